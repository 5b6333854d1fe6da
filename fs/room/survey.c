#include "fs/room/survey.h"

bool survey_reel(struct survey *survey, const struct turn *turn, struct unit *unit,
		 const struct pause *pause, struct error *error)
{
	struct reel *reel = unit->transport.reel;
	const struct image *image = reel->image;

	*survey = (struct survey){
		.records = image->count - image->marks,
		.bytes = image->entries[image->count].frames_before,
		.compression = image->source.wrapper[0] ? image->source.wrapper : "none",
	};
	for (size_t file = 0; file < image->file_count; file++) {
		survey->bad_records += catalog_summary(&reel->catalog, file).bad;
		if (!pause_take(pause, error))
			return false;
	}

	const struct volume *volume = unit_volume(unit);
	const struct code *given = reel->settings.recipe.code;
	const struct code *code = given ? given : volume->code;

	for (size_t i = 0; i < volume->dataset_count; i++)
		if (dataset_lack(turn, (struct part){ unit, &volume->datasets[i] }))
			survey->incomplete_datasets++;
	survey->labels = volume->standard ? volume->standard : "none";
	survey->code = (code ? code : catalog_reel_code(&reel->catalog).code)->name;
	survey->suggestion = catalog_suggestion(&reel->catalog, given);
	return true;
}
