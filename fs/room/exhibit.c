#include "fs/room/exhibit.h"

#include "fs/room/names.h"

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
