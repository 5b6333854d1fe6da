#include "engine/tape/defects.h"

#include <bsd/string.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "formats/base/bounds.h"

#define KINDS "permanent|transient|weak|noise|badspot"

enum { MOST_DEFECTS = 10000 };

static void parse_place(struct command *command, const char *text, struct defect *defect)
{
	char file[32];
	char *colon =
		text && strlcpy(file, text, sizeof(file)) < sizeof(file) ? strchr(file, ':') : NULL;

	if (!colon) {
		command_mistake(command, "say where, as FILE:RECORD, or say clear");
		return;
	}
	*colon = '\0';
	defect->file = command_decimal(command, "the file", file, 1, MAX_FILES, 1) - 1;
	defect->record = command_decimal(command, "the record", colon + 1, 1, MAX_ENTRIES, 1) - 1;
}

static bool check_place(const struct image *image, const struct defect *defect, struct error *error)
{
	const bool file_exists = defect->file <= image->marks;
	const size_t records = file_exists ? file_records(image, defect->file) : 0;

	if (defect->record < records) {
		const size_t length =
			entry_length(image, image->files[defect->file].first + defect->record);

		return defect->frame < length ||
		       FAIL(error, EINVAL, "that record has only %zu frames", length);
	}
	if (image->source.writable || (defect->file < image->marks && defect->record == records))
		return true;
	return FAIL(error, EINVAL, "the reel has no record %zu in file %zu", defect->record + 1,
		    defect->file + 1);
}

bool defects_command(struct defects *defects, const struct image *image, struct command *command,
		     struct error *error)
{
	const char *place = command_word(command);
	struct defect defect = { 0 };

	command->usage = "FILE:RECORD kind=" KINDS " [frame=N] [frames=N] [track=N], or clear";
	if (place && strcasecmp(place, "clear") == 0) {
		if (!command_done(command, error))
			return false;
		defects->count = 0;
		return true;
	}
	parse_place(command, place, &defect);
	defect.kind = command_choice(command, "kind", KINDS, DEFECT_PERMANENT);
	defect.frame = command_number(command, "frame", 1, MAX_BLOCK, 1) - 1;
	defect.frames = command_number(command, "frames", 1, MAX_BLOCK, 1);
	defect.track = (unsigned)command_number(command, "track", 1, image->tracks, 0);
	if (!command_done(command, error) || !check_place(image, &defect, error))
		return false;
	if (defects->count == MOST_DEFECTS)
		return FAIL(error, EINVAL, "the reel has its limit of %d defects", MOST_DEFECTS);

	struct defect *items =
		array_grow(defects->items, &defects->capacity, defects->count, sizeof(defect));

	if (!items)
		return FAIL_MEMORY(error);
	defects->items = items;
	items[defects->count++] = defect;
	return true;
}

void defects_show(const struct defects *defects, struct buffer *out)
{
	static const char *const kinds[] = { "permanent", "transient", "weak", "noise", "badspot" };

	buffer_printf(out, "defects=%zu\n", defects->count);
	for (size_t i = 0; i < defects->count; i++) {
		const struct defect *defect = &defects->items[i];

		buffer_printf(out, "defect%zu='%zu:%zu kind=%s frame=%zu frames=%zu", i + 1,
			      defect->file + 1, defect->record + 1, kinds[defect->kind],
			      defect->frame + 1, defect->frames);
		if (defect->track)
			buffer_printf(out, " track=%u", defect->track);
		buffer_puts(out, "'\n");
	}
}

struct defect *defects_next(const struct defects *defects, const struct image *image, size_t entry,
			    const struct defect *after)
{
	if (defects->count == 0)
		return NULL;

	const size_t file = image_file_of(image, entry);
	const size_t record = entry - image->files[file].first;

	for (size_t i = after ? (size_t)(after - defects->items) + 1 : 0; i < defects->count; i++)
		if (defects->items[i].file == file && defects->items[i].record == record)
			return &defects->items[i];
	return NULL;
}

void defects_erase(struct defects *defects, const struct image *image, size_t entry)
{
	struct defect *defect = NULL;

	while ((defect = defects_next(defects, image, entry, NULL)))
		*defect = defects->items[--defects->count];
}

bool defect_shows(const struct defect *defect, enum gain gain)
{
	switch (defect->kind) {
	case DEFECT_TRANSIENT:
		return !defect->spent;
	case DEFECT_WEAK:
		return gain != GAIN_HIGH;
	case DEFECT_NOISE:
		return gain != GAIN_LOW;
	default:
		return true;
	}
}

uint16_t defect_mask(const struct defect *defect, unsigned tracks)
{
	/* From the reference edge. Nine-track tape keeps its busiest bits in the middle. */
	static const uint16_t nine[] = { 0x04, 0x01, 0x10, 0x100, 0x20, 0x40, 0x80, 0x02, 0x08 };

	if (defect->track == 0)
		return tracks == 9 ? (uint16_t)(nine[0] | nine[1] | nine[2]) : 07;
	return tracks == 9 ? nine[defect->track - 1] : (uint16_t)(1U << (defect->track - 1));
}
