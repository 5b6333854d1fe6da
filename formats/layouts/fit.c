#include "formats/layouts/fit.h"

#include <ctype.h>
#include <errno.h>

#include "formats/layouts/row.h"

enum {
	TRIED_FIELDS = 20000, /* in one trial, so that a wide layout does not hold up a listing */
	SOUND_PERCENT = 90,   /* of the records; real files have a few bad ones */
};

struct trial {
	size_t fields, records;
	size_t sound;	/* records with a good decimal number and no bad field */
	size_t letters; /* counting digits too, in the fields that are made of characters */
};

static bool lengths_agree(const struct table_row *row, const struct recipe *recipe,
			  size_t longest_block, struct error *error)
{
	const char *unit = recipe->char_bits == 8 ? "bytes" : "frames";
	const size_t length = row_frames(row);

	if (recipe->format->fixed && recipe->lrecl && recipe->lrecl != length)
		return FAIL(error, EINVAL, "the layout is %zu %s long, but the records are %u",
			    length, unit, recipe->lrecl);
	if (recipe->format == &u_format && longest_block > length)
		return FAIL(error, EINVAL,
			    "the layout is %zu %s long, but the blocks are up to %zu; "
			    "if a block holds several records, set lrecl",
			    length, unit, longest_block);
	return true;
}

bool layout_fits(const struct recipe *recipe, size_t longest_block, struct error *error)
{
	const struct record_layout *layout = recipe->layout;
	struct table_row row = { 0 };
	bool ok = true;

	if (recipe->format->stream && recipe->code->bits != recipe->char_bits)
		return FAIL(error, EINVAL,
			    "the layout is laid on whole blocks, since lines in code %s are not "
			    "records; set lrecl if they are all of one length",
			    recipe->code->name);
	row_prepare(&row, layout, recipe->code, recipe_packed(recipe));
	for (size_t i = 0; ok && i < layout->field_count; i++)
		ok = row_suits(&row, &layout->fields[i], error) ||
		     FAIL_IN(error, "the layout's field %s cannot be read", layout->fields[i].name);
	ok = ok && lengths_agree(&row, recipe, longest_block, error);
	row_free(&row);
	return ok;
}

static void try_record(struct trial *trial, struct table_row *row, uint8_t *value)
{
	bool good = false;
	bool bad = false;

	for (const struct field *field = row->first; field < row->end; field++, trial->fields++) {
		const int size = row_put(row, field, value);

		bad |= size == VALUE_BAD;
		good |= size > 0 && (field->type == &packed_type || field->type == &zoned_type);
		for (int i = 0; i < size && !field->type->reads_bits; i++)
			trial->letters += isalnum(value[i]) != 0;
	}
	trial->records++;
	trial->sound += good && !bad;
}

static struct trial try_recipe(const struct recipe *recipe, const struct sample *sample)
{
	struct deblocker deblocker = { .recipe = recipe };
	struct buffer value = { 0 };
	struct trial trial = { 0 };
	struct table_row row = { 0 };
	struct segment segment;

	row_prepare(&row, recipe->layout, recipe->code, recipe_packed(recipe));
	for (size_t i = 0; i < sample->count && buffer_resize(&value, recipe->layout->room); i++) {
		deblocker_start(&deblocker, sample_block(sample, i), sample_length(sample, i));
		while (trial.fields < TRIED_FIELDS && recipe->format->next(&deblocker, &segment))
			for (size_t n = 0; n < segment.count && trial.fields < TRIED_FIELDS; n++) {
				row_load(&row, segment.chars + n * segment.length,
					 segment.length * recipe->char_bits, trial.records);
				try_record(&trial, &row, value.data);
			}
	}
	row_free(&row);
	buffer_free(&value);
	buffer_free(&deblocker.scratch);
	return trial;
}

void layout_guess_code(struct recipe *recipe, const struct sample *sample)
{
	static const char *const rivals[] = { "ebcdic", "ascii" };

	if (recipe->char_bits != 8 || recipe->format->own_code)
		return;

	size_t most_letters = try_recipe(recipe, sample).letters;

	for (size_t i = 0; i < COUNT(rivals); i++) {
		struct recipe rival = *recipe;

		rival.code = code_named(rivals[i]);

		const size_t letters = rival.code ? try_recipe(&rival, sample).letters : 0;

		if (letters > most_letters) {
			most_letters = letters;
			*recipe = rival;
		}
	}
}

void layout_guess_length(struct recipe *recipe, const struct sample *sample, size_t divisor)
{
	struct recipe blocked = *recipe;

	blocked.format = &fb_format;
	blocked.lrecl = recipe->layout->length;
	blocked.prefix = recipe->prefix_guessed ? 0 : recipe->prefix;
	blocked.prefix_guessed = blocked.zero_padding = false;
	if (!recipe->layout->kind->assumes_bytes || recipe->format->describes_itself ||
	    recipe->lrecl == blocked.lrecl || divisor % blocked.lrecl != 0)
		return;

	const struct trial trial = try_recipe(&blocked, sample);

	if (trial.sound > 0 && 100 * trial.sound >= SOUND_PERCENT * trial.records)
		*recipe = blocked;
}
