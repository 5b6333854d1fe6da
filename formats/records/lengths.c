/* Guessing the length of fixed records that no label gives. */
#include <sys/param.h>

#include "formats/base/unicode.h"
#include "formats/records/columns.h"
#include "formats/records/guess.h"

/* Of the blocks, one and a sixteenth of the rest may be noise, or cut short. */
static bool nearly_all(size_t count, const struct sample *sample)
{
	enum { MISFIT_SHARE = 16 };

	return count > 0 && count + 1 + sample->count / MISFIT_SHARE >= sample->count;
}

static uint32_t line_frames(const struct recipe *recipe, const struct sample *sample,
			    size_t divisor, uint32_t usual)
{
	const struct code *code = recipe->code;
	const size_t longest = sample_longest(sample);

	if (longest <= LONGEST_PRINT_LINE)
		return 0;
	if (code->bits == recipe->char_bits)
		return columns_line_length(&sample->chars, code->blank, divisor, usual, longest);

	/* Characters packed across frames: find the line in characters, and answer in frames. */
	const struct group_size group = packed_group(recipe_packed(recipe));
	struct buffer unpacked = { 0 };

	if (divisor % group.frames)
		return 0;
	packed_decode(&unpacked, recipe_packed(recipe), sample->chars.data,
		      sample->chars.size * recipe->char_bits);

	const size_t line = columns_line_length(&unpacked, code->blank,
						divisor / group.frames * group.chars, 0, 0);

	buffer_free(&unpacked);
	return line % group.chars ? 0 : (uint32_t)(line / group.chars * group.frames);
}

/* The line of the full blocks, if nearly all the others are whole lines too. */
static uint32_t line_of_most_blocks(const struct recipe *recipe, const struct sample *sample,
				    uint32_t usual)
{
	const size_t full = sample_commonest_length(sample);
	struct sample alike = { 0 };
	size_t fitting = 0;

	for (size_t i = 0; i < sample->count; i++)
		if (sample_length(sample, i) == full)
			sample_add(&alike, sample_block(sample, i), full);

	const uint32_t line = line_frames(recipe, &alike, full, usual);

	buffer_free(&alike.chars);
	for (size_t i = 0; line && i < sample->count; i++)
		fitting += sample_length(sample, i) % line == 0;
	return nearly_all(fitting, sample) ? line : 0;
}

uint32_t guess_line_length(const struct recipe *recipe, const struct sample *sample, size_t divisor,
			   uint32_t usual)
{
	const uint32_t line = line_frames(recipe, sample, divisor, usual);

	if (line >= SHORTEST_BLOCK)
		return line;

	/* One noise block, or a last block cut short, leaves the lengths no useful divisor. */
	const uint32_t most = line_of_most_blocks(recipe, sample, usual);

	return most ? most : line;
}

static bool is_text(const struct code *code, uint8_t character)
{
	return !unicode_is_control(code->points[character]) &&
	       code->points[character] != NO_CHARACTER;
}

/* A block of whole lines and `spare` characters more. */
struct spared {
	size_t line, spare;
	size_t blocks;	 /* that are so */
	size_t padded;	 /* of those, that end in so many zeros */
	size_t prefixed; /* that start with what is not text, though a line later there is text */
};

static struct spared count_spared(const struct code *code, const struct sample *sample, size_t line)
{
	struct spared found = { .line = line, .spare = sample_longest(sample) % line };

	for (size_t i = 0; i < sample->count; i++) {
		const uint8_t *chars = sample_block(sample, i);
		const size_t length = sample_length(sample, i);
		bool padded = true;
		bool prefixed = false;

		if (length < line || length % line != found.spare)
			continue;
		for (size_t at = 0; at < found.spare; at++) {
			padded = padded && chars[length - 1 - at] == 0;
			prefixed |= !is_text(code, chars[at]) && is_text(code, chars[at + line]);
		}
		found.blocks++;
		found.padded += padded;
		found.prefixed += prefixed;
	}
	return found;
}

/* Whether the lines, without what is spare, fall into columns better than the recipe's do. */
static bool reads_better(const struct recipe *recipe, const struct sample *sample,
			 const struct spared *found, size_t prefix)
{
	const int blank = recipe->code->blank;
	const size_t rival = recipe->lrecl;
	struct buffer lines = { 0 };

	for (size_t i = 0; i < sample->count; i++)
		if (sample_length(sample, i) % found->line == found->spare)
			buffer_append(&lines, sample_block(sample, i) + prefix,
				      sample_length(sample, i) - found->spare);

	const double regularity = columns_regularity(&lines, blank, found->line);
	const size_t longest = sample_longest(sample);
	const size_t count = longest / found->line;
	/* Ten cards and ten spare characters may be ten lines of 81. */
	const bool beats_longer_lines =
		longest % count ||
		regularity > columns_regularity(&sample->chars, blank, longest / count);
	/* A rival that holds several lines is as regular as they are, and is not compared. */
	const bool beats_rival = rival == 0 || rival >= 2 * found->line ||
				 regularity > columns_regularity(&sample->chars, blank, rival);
	const bool better = beats_longer_lines && beats_rival &&
			    columns_beyond_chance(&lines, regularity, found->line);

	buffer_free(&lines);
	return better;
}

bool guess_spare_characters(struct recipe *recipe, const struct sample *sample, uint32_t usual)
{
	enum { MOST_SPARE = 16 };
	const size_t longest = sample_longest(sample);
	uint32_t lines[CUSTOMARY];

	columns_customary(lines, usual);
	for (size_t i = 0; recipe->code->bits == recipe->char_bits && i < CUSTOMARY; i++) {
		if (!lines[i] || longest / lines[i] < 2 || longest % lines[i] == 0 ||
		    longest % lines[i] > MOST_SPARE)
			continue;

		const struct spared found = count_spared(recipe->code, sample, lines[i]);
		const bool prefixed = nearly_all(found.prefixed, sample);
		/* Zeros that are blanks or digits may be data. */
		const bool padded =
			!prefixed && found.padded == found.blocks && !is_text(recipe->code, 0);

		if (nearly_all(found.blocks, sample) && (prefixed || padded) &&
		    reads_better(recipe, sample, &found, padded ? 0 : found.spare)) {
			recipe->lrecl = lines[i];
			recipe->zero_padding = padded;
			recipe->prefix = padded ? 0 : (uint32_t)found.spare;
			return true;
		}
	}
	return false;
}

enum { FEWEST_STEADY = 3 };

/*
 * Columns in which most rows have what the row above has, zeros and runs aside. One that counts
 * the rows is evidence enough by itself.
 */
static size_t steady_columns(const struct buffer *chars, size_t length)
{
	const uint8_t *data = chars->data;
	const size_t rows = chars->size / length;
	size_t steady = 0;

	for (size_t column = 0; column < length; column++) {
		size_t same = 0;
		size_t counted = 0;

		for (size_t at = length + column; at < rows * length; at += length) {
			same += data[at] == data[at - length] && data[at] &&
				data[at] != data[at - 1];
			counted += data[at] == data[at - length] + 1;
		}
		steady += 2 * counted > rows ? FEWEST_STEADY : 2 * same > rows;
	}
	return steady;
}

/* Object cards begin with 02 and their type, and most decks end each card with their name. */
uint32_t guess_binary_cards(const struct recipe *recipe, const struct sample *sample,
			    size_t divisor)
{
	enum { FEWEST_CARDS = 4 };

	/* Decks for a punch have a character before each card, which chooses the stacker. */
	for (uint32_t card = CARD; recipe->char_bits == 8 && card <= CARD + 1; card++) {
		bool found = divisor % card == 0 && sample_longest(sample) > card &&
			     sample->chars.size / card >= FEWEST_CARDS &&
			     steady_columns(&sample->chars, card) >= FEWEST_STEADY;

		for (uint32_t part = 2; found && part < card; part++)
			found = card % part || steady_columns(&sample->chars, part) == 0;
		if (found)
			return card;
	}
	return 0;
}
