#include "fs/room/contents.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "engine/host/drive.h"
#include "formats/base/serial.h"
#include "fs/room/names.h"

/* On the berth's shelf, where the other keys are the places of nodes. */
enum { CONTENTS_KEY = 0 };

struct parts {
	struct track_part *items;
	size_t count, capacity;
	uint64_t blocks;
	bool translated; /* by the control, so that no reader would get the archive's bytes */
};

struct survey {
	const struct turn *turn;
	struct unit *unit;
	struct contents *contents;
	const struct pause *pause;
	struct error *error;
	struct parts unlabelled; /* the latest stretch of tape files that one archive could span */
	size_t first_unlabelled;
};

struct part exhibit_part(struct unit *unit, const struct exhibit *exhibit)
{
	return (struct part){ unit, exhibit->dataset == NO_DATASET
					    ? NULL
					    : &unit_volume(unit)->datasets[exhibit->dataset] };
}

bool exhibit_each_file(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit,
		       bool (*take)(void *context, struct unit *unit, size_t file), void *context)
{
	for (size_t i = 0; exhibit->dataset == NO_DATASET && i < exhibit->file_count; i++)
		if (!take(context, unit, exhibit->file + i))
			return false;
	for (struct part part = exhibit_part(unit, exhibit); part.dataset;
	     part = part_after(turn, part))
		for (size_t i = 0; i < part.dataset->file_count; i++)
			if (!take(context, part.unit, part.dataset->first_file + i))
				return false;
	return true;
}

const char *exhibit_kind(const struct exhibit *exhibit)
{
	return exhibit && exhibit->claim.format ? exhibit->claim.format->name : "-";
}

void exhibit_name(char name[NAME_MAX + 1], const struct unit *unit, const struct exhibit *exhibit)
{
	if (exhibit->dataset == NO_DATASET)
		name_put_number(name, exhibit->file, unit->transport.reel->image->file_count,
				FILE_DIGITS);
	else
		dataset_name(name, unit_volume(unit), exhibit->dataset);
}

enum form exhibit_form(struct unit *unit, const struct exhibit *exhibit, enum guise guise)
{
	const enum form bytes = exhibit->dataset == NO_DATASET ? FORM_BIN : FORM_DATA;

	if (guise == GUISE_ORIGINAL || exhibit->claim.format)
		return bytes;

	const struct decision decision =
		catalog_decision(&unit->transport.reel->catalog, exhibit->file);

	if (decision.recipe.layout)
		return FORM_CSV;
	return decision.binary ? bytes : FORM_TXT;
}

time_t exhibit_date(struct unit *unit, const struct exhibit *exhibit, const struct member *member)
{
	const struct dataset *dataset = exhibit_part(unit, exhibit).dataset;

	if (member && member->date != NO_DATE)
		return member->date;
	return dataset ? dataset->created : NO_DATE;
}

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

static bool recognise(const struct survey *survey, struct exhibit *exhibit,
		      const struct saveset_site *site, bool translated)
{
	const struct settings settings =
		reel_file_settings(survey->unit->transport.reel, exhibit->file);
	const struct saveset_settings wanted = saveset_settings_of(&settings);

	return settings.archive.none || translated ||
	       saveset_recognise(site, &wanted, survey->pause, &exhibit->claim, survey->error);
}

static bool examine_dataset(const struct survey *survey, struct exhibit *exhibit, bool *is_empty)
{
	const struct part part = exhibit_part(survey->unit, exhibit);
	struct parts parts = { 0 };
	bool ok = exhibit_each_file(survey->turn, survey->unit, exhibit, add_part, &parts) ||
		  FAIL_MEMORY(survey->error);

	exhibit->file_count = part.dataset->file_count;
	exhibit->shown_before =
		part.dataset->section > 1 && !part_lacks_its_start(survey->turn, part);
	*is_empty = parts.blocks == 0;
	ok = ok && recognise(survey, exhibit,
			     &(struct saveset_site){ parts.items, parts.count, parts.count },
			     parts.translated);
	free(parts.items);
	return ok;
}

static bool is_unlabelled(const struct volume *volume, size_t file)
{
	return !volume_is_label_file(volume, file) && !volume_dataset_of(volume, file);
}

static bool find_stretch(struct survey *survey, size_t first)
{
	struct reel *reel = survey->unit->transport.reel;
	const struct archive_choice choice = reel_file_settings(reel, first).archive;

	survey->unlabelled.count = 0;
	survey->first_unlabelled = first;
	for (size_t file = first;
	     file < reel->image->file_count && is_unlabelled(unit_volume(survey->unit), file);
	     file++) {
		const struct archive_choice own = reel_file_settings(reel, file).archive;

		if (own.format != choice.format || own.none != choice.none)
			break;
		if (!add_part(&survey->unlabelled, survey->unit, file))
			return FAIL_MEMORY(survey->error);
	}
	return true;
}

static bool examine_unlabelled(struct survey *survey, struct exhibit *exhibit)
{
	const struct parts *stretch = &survey->unlabelled;

	if (exhibit->file - survey->first_unlabelled >= stretch->count &&
	    !find_stretch(survey, exhibit->file))
		return false;

	const size_t passed = exhibit->file - survey->first_unlabelled;
	const struct saveset_site site = { stretch->items + passed, stretch->count - passed, 1 };
	const bool ok = recognise(survey, exhibit, &site, stretch->translated);

	exhibit->file_count = MAX(exhibit->claim.part_count, 1);
	return ok;
}

/* Another caller may get there first during a pause, and then its result stands. */
static bool see_next_file(struct survey *survey)
{
	struct contents *contents = survey->contents;
	const size_t file = contents->files_seen;
	const struct volume *volume = unit_volume(survey->unit);
	const struct dataset *dataset = volume_dataset_of(volume, file);
	struct exhibit exhibit = { .file = file, .file_count = 1, .dataset = NO_DATASET };
	bool is_empty = !is_unlabelled(volume, file) ||
			file_records(survey->unit->transport.reel->image, file) == 0;

	if (dataset && dataset->first_file == file)
		exhibit.dataset = (size_t)(dataset - volume->datasets);
	if (!pause_take(survey->pause, survey->error) ||
	    !(exhibit.dataset != NO_DATASET ? examine_dataset(survey, &exhibit, &is_empty)
					    : is_empty || examine_unlabelled(survey, &exhibit)))
		return false;
	if (contents->files_seen != file)
		return true;

	struct exhibit *exhibits = array_grow(contents->exhibits, &contents->capacity,
					      contents->count, sizeof(exhibit));

	if (!exhibits)
		return FAIL_MEMORY(survey->error);
	exhibit.generation = serial_next();
	contents->exhibits = exhibits;
	exhibits[contents->count] = exhibit;
	contents->count += !is_empty;
	contents->files_seen += exhibit.file_count;
	return true;
}

static bool list_next_exhibit(const struct survey *survey)
{
	struct contents *contents = survey->contents;
	const size_t index = contents->exhibits_listed;
	const struct exhibit exhibit = contents->exhibits[index];
	struct saveset *saveset = NULL;

	if (exhibit.claim.format && !exhibit.shown_before) {
		const struct settings settings =
			reel_file_settings(survey->unit->transport.reel, exhibit.file);
		const struct saveset_settings wanted = saveset_settings_of(&settings);
		struct parts parts = { 0 };

		if (exhibit_each_file(survey->turn, survey->unit, &exhibit, add_part, &parts) ||
		    FAIL_MEMORY(survey->error))
			saveset = saveset_list(parts.items, &exhibit.claim, &wanted,
					       &contents->spool, survey->pause, survey->error);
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
	struct survey survey = { turn, unit, find_contents(turn, unit), pause, .error = error };

	if (!survey.contents)
		survey.contents = start_contents(turn, unit);

	const struct contents *contents = survey.contents;
	bool ok = contents || FAIL_MEMORY(error);

	while (ok && contents->files_seen < unit->transport.reel->image->file_count)
		ok = see_next_file(&survey);
	while (ok && scrutiny == CONTENTS_LISTED && contents->exhibits_listed < contents->count)
		ok = list_next_exhibit(&survey);
	free(survey.unlabelled.items);
	return ok ? contents : NULL;
}

/* Bytes that are no block, where a file still lacks its mark, are most likely its next block. */
static bool is_sound(void *context, struct unit *unit, size_t file)
{
	struct reel *reel = unit->transport.reel;
	const struct image *image = reel->image;

	(void)context;
	for (size_t i = image->flaw_count;
	     file == image->marks && i-- > 0 && image->flaws[i].entry == image->count;)
		if (!image->flaws[i].harmless)
			return false;
	return catalog_summary(&reel->catalog, file).bad == 0;
}

bool exhibit_lacks_data(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit)
{
	const struct part part = exhibit_part(unit, exhibit);

	return part.dataset && dataset_lack(turn, part);
}

bool exhibit_is_whole(const struct turn *turn, struct unit *unit, const struct exhibit *exhibit)
{
	return exhibit_each_file(turn, unit, exhibit, is_sound, NULL) &&
	       !exhibit_lacks_data(turn, unit, exhibit);
}
