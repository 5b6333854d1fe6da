#include "fs/room/contents.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "engine/host/drive.h"
#include "formats/base/rank.h"
#include "formats/base/serial.h"

/* On the berth's shelf, where the other keys are the places of nodes. */
enum { CONTENTS_KEY = 0 };

struct parts {
	struct track_part *items;
	size_t count, capacity;
	uint64_t blocks;
	bool translated; /* by the control, so that no reader would get the archive's bytes */
};

struct search {
	const struct turn *turn;
	struct unit *unit;
	struct contents *contents;
	const struct pause *pause;
	struct error *error;
	struct parts unlabelled; /* the latest stretch of tape files that one archive could span */
	size_t first_unlabelled;
};

static void drop_from(struct contents *contents, size_t count)
{
	while (contents->count > count)
		saveset_free(contents->exhibits[--contents->count].saveset);
	contents->exhibits_listed = MIN(contents->exhibits_listed, count);
}

static void destroy(struct kept *kept)
{
	struct contents *contents = (struct contents *)kept;

	drop_from(contents, 0);
	if (contents->spool.open)
		close(contents->spool.fd);
	free(contents->exhibits);
	free(contents);
}

/* What comes next may be more of an archive, or the labels that end a data set. */
static bool is_outdated(const struct contents *contents, struct unit *unit,
			const struct exhibit *exhibit)
{
	const struct image *image = unit->transport.reel->image;
	const struct archive_format *format = exhibit->claim.format;
	const size_t last = exhibit->file + exhibit->file_count - 1;
	const size_t watched =
		last + (exhibit->dataset != NO_DATASET || (format && format->continues));
	const struct dataset *dataset = volume_dataset_of(unit_volume(unit), exhibit->file);

	return last > image->marks ||
	       image->files[MIN(watched, image->marks)].stamp > contents->revision ||
	       dataset != exhibit_part(unit, exhibit).dataset;
}

/* A write changes the tape from some place to its end. */
static void catch_up(struct contents *contents, struct unit *unit)
{
	const uint64_t revision = unit->transport.reel->image->revision;
	size_t count = contents->count;

	if (contents->revision == revision)
		return;
	while (count > 0 && is_outdated(contents, unit, &contents->exhibits[count - 1]))
		count--;
	drop_from(contents, count);
	contents->files_seen = count ? contents->exhibits[count - 1].file +
					       contents->exhibits[count - 1].file_count
				     : 0;
	contents->revision = revision;
}

static uint64_t generation_of(const struct turn *turn, struct unit *unit)
{
	const uint64_t of_set = set_generation(turn, unit);

	return MAX(unit->epoch, of_set);
}

/* The shelf is its only lasting user. */
static struct contents *find_contents(const struct turn *turn, struct unit *unit)
{
	struct shelf *shelf = &room_berth(turn->room, unit)->shelf;
	struct kept *found = unit->transport.reel
				     ? shelf_find(shelf, CONTENTS_KEY, generation_of(turn, unit))
				     : NULL;

	if (found) {
		found->users--;
		catch_up((struct contents *)found, unit);
	}
	return (struct contents *)found;
}

static struct contents *start_contents(const struct turn *turn, struct unit *unit)
{
	struct contents *contents = malloc(sizeof(*contents));

	if (!contents)
		return NULL;
	*contents = (struct contents){ .kept.destroy = destroy,
				       .revision = unit->transport.reel->image->revision };
	if (shelf_put(&room_berth(turn->room, unit)->shelf, &contents->kept, CONTENTS_KEY,
		      generation_of(turn, unit)))
		return contents;
	free(contents);
	return NULL;
}

const struct exhibit *exhibit_at(const struct turn *turn, struct unit *unit, size_t file)
{
	const struct contents *contents = find_contents(turn, unit);
	const size_t rank =
		contents ? RANK(contents->exhibits, contents->count, struct exhibit, file, file)
			 : 0;
	const struct exhibit *exhibit = rank ? &contents->exhibits[rank - 1] : NULL;

	return exhibit && file - exhibit->file < exhibit->file_count ? exhibit : NULL;
}

static bool add_part(void *context, struct unit *unit, size_t file)
{
	struct parts *parts = context;
	const struct image *image = unit->transport.reel->image;
	struct track_part *items =
		array_grow(parts->items, &parts->capacity, parts->count, sizeof(*items));

	if (!items)
		return false;
	parts->items = items;
	items[parts->count++] = (struct track_part){ image, file };
	parts->blocks += file_records(image, file);
	parts->translated |= !unit_manner(unit, file).verbatim;
	return true;
}

static struct saveset_settings saveset_settings_of(const struct settings *settings)
{
	return (struct saveset_settings){ .format = settings->archive.format,
					  .code = settings->recipe.code,
					  .keep_blanks = settings->keep_blanks,
					  .descriptors = settings->descriptors };
}

static bool recognise(const struct search *search, struct exhibit *exhibit,
		      const struct saveset_site *site, bool translated)
{
	const struct settings settings =
		reel_file_settings(search->unit->transport.reel, exhibit->file);
	const struct saveset_settings wanted = saveset_settings_of(&settings);

	return settings.archive.none || translated ||
	       saveset_recognise(site, &wanted, search->pause, &exhibit->claim, search->error);
}

static bool examine_dataset(const struct search *search, struct exhibit *exhibit, bool *is_empty)
{
	const struct part part = exhibit_part(search->unit, exhibit);
	struct parts parts = { 0 };
	bool ok = exhibit_each_file(search->turn, search->unit, exhibit, add_part, &parts) ||
		  FAIL_MEMORY(search->error);

	exhibit->file_count = part.dataset->file_count;
	exhibit->shown_before =
		part.dataset->section > 1 && !part_lacks_its_start(search->turn, part);
	*is_empty = parts.blocks == 0;
	ok = ok && recognise(search, exhibit,
			     &(struct saveset_site){ parts.items, parts.count, parts.count },
			     parts.translated);
	free(parts.items);
	return ok;
}

static bool is_unlabelled(const struct volume *volume, size_t file)
{
	return !volume_is_label_file(volume, file) && !volume_dataset_of(volume, file);
}

static bool find_stretch(struct search *search, size_t first)
{
	struct reel *reel = search->unit->transport.reel;
	const struct archive_choice choice = reel_file_settings(reel, first).archive;

	search->unlabelled.count = 0;
	search->first_unlabelled = first;
	for (size_t file = first;
	     file < reel->image->file_count && is_unlabelled(unit_volume(search->unit), file);
	     file++) {
		const struct archive_choice own = reel_file_settings(reel, file).archive;

		if (own.format != choice.format || own.none != choice.none)
			break;
		if (!add_part(&search->unlabelled, search->unit, file))
			return FAIL_MEMORY(search->error);
	}
	return true;
}

static bool examine_unlabelled(struct search *search, struct exhibit *exhibit)
{
	const struct parts *stretch = &search->unlabelled;

	if (exhibit->file - search->first_unlabelled >= stretch->count &&
	    !find_stretch(search, exhibit->file))
		return false;

	const size_t passed = exhibit->file - search->first_unlabelled;
	const struct saveset_site site = { stretch->items + passed, stretch->count - passed, 1 };
	const bool ok = recognise(search, exhibit, &site, stretch->translated);

	exhibit->file_count = MAX(exhibit->claim.part_count, 1);
	return ok;
}

/* Another caller may get there first during a pause, and then its result stands. */
static bool see_next_file(struct search *search)
{
	struct contents *contents = search->contents;
	const size_t file = contents->files_seen;
	const struct volume *volume = unit_volume(search->unit);
	const struct dataset *dataset = volume_dataset_of(volume, file);
	struct exhibit exhibit = { .file = file, .file_count = 1, .dataset = NO_DATASET };
	bool is_empty = !is_unlabelled(volume, file) ||
			file_records(search->unit->transport.reel->image, file) == 0;

	if (dataset && dataset->first_file == file)
		exhibit.dataset = (size_t)(dataset - volume->datasets);
	if (!pause_take(search->pause, search->error) ||
	    !(exhibit.dataset != NO_DATASET ? examine_dataset(search, &exhibit, &is_empty)
					    : is_empty || examine_unlabelled(search, &exhibit)))
		return false;
	if (contents->files_seen != file)
		return true;

	struct exhibit *exhibits = array_grow(contents->exhibits, &contents->capacity,
					      contents->count, sizeof(exhibit));

	if (!exhibits)
		return FAIL_MEMORY(search->error);
	exhibit.generation = serial_next();
	contents->exhibits = exhibits;
	exhibits[contents->count] = exhibit;
	contents->count += !is_empty;
	contents->files_seen += exhibit.file_count;
	return true;
}

static bool list_next_exhibit(const struct search *search)
{
	struct contents *contents = search->contents;
	const size_t index = contents->exhibits_listed;
	const struct exhibit exhibit = contents->exhibits[index];
	struct saveset *saveset = NULL;

	if (exhibit.claim.format && !exhibit.shown_before) {
		const struct settings settings =
			reel_file_settings(search->unit->transport.reel, exhibit.file);
		const struct saveset_settings wanted = saveset_settings_of(&settings);
		struct parts parts = { 0 };

		if (exhibit_each_file(search->turn, search->unit, &exhibit, add_part, &parts) ||
		    FAIL_MEMORY(search->error))
			saveset = saveset_list(parts.items, &exhibit.claim, &wanted,
					       &contents->spool, search->pause, search->error);
		free(parts.items);
		if (!saveset)
			return false;
	}
	if (contents->exhibits_listed == index)
		contents->exhibits[contents->exhibits_listed++].saveset = saveset;
	else
		saveset_free(saveset);
	return true;
}

const struct contents *contents_of(const struct turn *turn, struct unit *unit,
				   enum scrutiny scrutiny, const struct pause *pause,
				   struct error *error)
{
	struct search search = { turn, unit, find_contents(turn, unit), pause, .error = error };

	if (!search.contents)
		search.contents = start_contents(turn, unit);

	const struct contents *contents = search.contents;
	bool ok = contents || FAIL_MEMORY(error);

	while (ok && contents->files_seen < unit->transport.reel->image->file_count)
		ok = see_next_file(&search);
	while (ok && scrutiny == CONTENTS_LISTED && contents->exhibits_listed < contents->count)
		ok = list_next_exhibit(&search);
	free(search.unlabelled.items);
	return ok ? contents : NULL;
}
