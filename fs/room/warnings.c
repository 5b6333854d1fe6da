#include "fs/room/warnings.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/param.h>
#include <syslog.h>

#include "engine/host/drive.h"
#include "formats/containers/temporary.h"
#include "formats/layouts/fit.h"
#include "formats/layouts/layout.h"
#include "fs/room/log.h"
#include "fs/room/names.h"
#include "fs/room/sets.h"
#include "fs/views/view.h"

/* Ends a warning with a path that can be pasted, and gives it. */
static void warn(const struct room *room, const struct reel *reel, struct buffer *text)
{
	if (room->mount_point)
		buffer_printf(text, "; see %s/reels/%s/errors", room->mount_point, reel->name);
	log_message(LOG_WARNING, "%s: %s", reel->image->source.path, buffer_text(text));
	buffer_free(text);
}

bool reel_has_losses(const struct reel *reel)
{
	const struct image *image = reel->image;
	const size_t old_data = image_old_data(image);

	for (size_t i = 0; i < image->flaw_count; i++) {
		const struct flaw *flaw = &image->flaws[i];

		if (!flaw->harmless && strcmp(flaw->kind, "journal") != 0 &&
		    (flaw->entry < old_data || strcmp(flaw->kind, "wrapper") == 0))
			return true;
	}
	return false;
}

static void warn_of_damage(const struct room *room, const struct reel *reel)
{
	const struct image *image = reel->image;
	struct buffer text = { 0 };
	const size_t old_data = image_old_data(image);
	size_t bad = 0;

	for (size_t entry = 0; entry < MIN(image->count, old_data); entry++)
		bad += (entry_flags(image, entry) & (ENTRY_BAD | ENTRY_MIXED)) != 0;
	for (size_t i = 0; i < image->flaw_count; i++) {
		const struct flaw *flaw = &image->flaws[i];

		if (strcmp(flaw->kind, "journal") == 0) {
			buffer_puts(&text, flaw->detail);
			warn(room, reel, &text);
		}
	}
	if (bad)
		buffer_printf(&text, "%zu bad record%s%s", bad, bad == 1 ? "" : "s",
			      reel->settings.carry_on || !room->mount_point
				      ? ""
				      : "; reads stop there (-o on_error=continue reads on)");
	else if (reel_has_losses(reel))
		buffer_puts(&text, "damaged or cut off");
	if (old_data != SIZE_MAX)
		buffer_printf(&text, "%sold data after the end of the tape, from file %zu on",
			      text.size ? "; " : "", image_file_of(image, old_data) + 1);
	if (text.size)
		warn(room, reel, &text);
}

static void warn_of_incomplete_datasets(const struct turn *turn, struct unit *unit)
{
	const struct volume *volume = unit_volume(unit);
	struct buffer text = { 0 };
	char name[NAME_MAX + 1];
	size_t incomplete = 0;

	for (size_t i = 0; i < volume->dataset_count; i++) {
		const char *lack = dataset_lack(turn, (struct part){ unit, &volume->datasets[i] });

		if (lack && incomplete++ == 0) {
			dataset_name(name, volume, i);
			buffer_printf(&text, "data set %s is incomplete: %s", name, lack);
		}
	}
	if (incomplete > 1)
		buffer_printf(&text, " (and %zu more)", incomplete - 1);
	if (incomplete)
		warn(turn->room, unit->transport.reel, &text);
}

/* Once is enough, and only if the folder has been needed. */
static void warn_of_temporary_folder(const struct image *image)
{
	static atomic_flag checked = ATOMIC_FLAG_INIT;
	struct error error;

	if ((image->source.temporary || image->unpacked_count > 0) &&
	    !atomic_flag_test_and_set(&checked) && !temporary_folder_usable(&error))
		log_message(LOG_WARNING, "%s", error.text);
}

bool file_fits_its_layout(struct unit *unit, size_t file, struct error *error)
{
	struct reel *reel = unit->transport.reel;

	if (!reel_file_settings(reel, file).recipe.layout || file_records(reel->image, file) == 0)
		return true;

	const struct manner manner = unit_manner(unit, file);
	const struct recipe recipe = file_presentation(unit, file, &manner, FORM_CSV).recipe;
	const bool guessed = catalog_decision(&reel->catalog, file).format_by == BY_GUESS;

	return layout_fits(&recipe, guessed ? catalog_summary(&reel->catalog, file).longest : 0,
			   error);
}

static void warn_of_encoding(const struct record_layout *layout)
{
	struct error error;

	if (!layout_is_legible(layout, &error))
		log_message(LOG_WARNING, "%s: %s", layout->path, error.text);
}

void warn_of_layouts(const struct room *room, struct unit *unit)
{
	/* Each file that is looked at must be sampled, and this may not hold up the mount. */
	enum { MOST_FILES = 200 };
	struct reel *reel = unit->transport.reel;
	struct buffer text = { 0 };
	const struct record_layout *last = NULL;
	struct error error;
	size_t misfits = 0;

	for (size_t file = 0, seen = 0; reel && file < reel->image->file_count && seen < MOST_FILES;
	     file++) {
		const struct record_layout *layout = reel_file_settings(reel, file).recipe.layout;

		if (!layout)
			continue;
		if (layout != last)
			warn_of_encoding(layout);
		last = layout;
		seen++;
		if (!file_fits_its_layout(unit, file, &error) && misfits++ == 0)
			buffer_printf(&text, "file %zu: %s", file + 1, error.text);
	}
	if (misfits > 1)
		buffer_printf(&text, " (and other files do not fit)");
	if (misfits)
		warn(room, reel, &text);
}

static void warn_of_code_table(const struct code *code, const struct code **last)
{
	struct error error;

	if (code && code != *last && !code_is_whole(code, &error)) {
		log_message(LOG_WARNING, "%s", error.text);
		*last = code;
	}
}

void warn_of_code_tables(struct unit *unit)
{
	struct reel *reel = unit->transport.reel;
	const struct code *last = NULL;

	if (!reel)
		return;
	warn_of_code_table(reel->settings.recipe.code, &last);
	for (size_t file = 0; file < reel->image->file_count; file++)
		warn_of_code_table(reel_file_settings(reel, file).recipe.code, &last);
}

void warn_of_reel(struct turn *turn, struct unit *unit)
{
	set_gather(turn, unit);
	if (!unit->transport.reel)
		return;
	warn_of_temporary_folder(unit->transport.reel->image);
	warn_of_damage(turn->room, unit->transport.reel);
	warn_of_incomplete_datasets(turn, unit);
	warn_of_layouts(turn->room, unit);
	warn_of_code_tables(unit);
}

void warn_of_every_reel(struct room *room)
{
	const struct caller nobody = { 0 };
	struct turn turn;

	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit)) {
		turn_init(&turn, room, &nobody);
		turn_add_unit(&turn, unit);
		turn_take(&turn);
		warn_of_reel(&turn, unit);
		turn_leave(&turn);
	}
}
