#include "formats/records/columns.h"

#include <sys/param.h>

enum {
	SHORTEST_LINE = 10,
	SHORTEST_PROSE = 48, /* a shorter length may be that of a field */
	LONG_LINE = 512,
	LONGEST_LINE = 4096,
	COLUMN_SAMPLE = 32768,
	FEWEST_ROWS = 4,
};

/* A regularity that is plain to the eye. */
#define CLEAR 0.2
/* Chance does not bring (regularity * characters)^2 / columns this high. */
#define FAINT_BUT_SURE 1000.0
/* A length with this share of the best regularity is as good as the best. */
#define ALIKE 0.9
/* One that divides the best needs only this share, since lines may repeat in a pattern. */
#define REPEATING 0.6

void columns_customary(uint32_t lengths[CUSTOMARY], uint32_t usual)
{
	enum { CARD_IN_WORDS = 84, PRINT_LINE = 120 };

	lengths[0] = usual;
	lengths[1] = CARD;
	lengths[2] = CARD_IN_WORDS;
	lengths[3] = PRINT_LINE;
}

double columns_regularity(const struct buffer *chars, int blank, size_t length)
{
	const size_t size = MIN(chars->size, COLUMN_SAMPLE) / length * length;
	const double rows = (double)size / (double)length;
	uint32_t blanks[LONGEST_LINE] = { 0 };
	double all = 0;
	double within = 0;

	for (size_t row = 0; row < size; row += length)
		for (size_t column = 0; column < length; column++)
			blanks[column] += chars->data[row + column] == blank;
	for (size_t column = 0; column < length; column++) {
		all += blanks[column];
		within += blanks[column] * (1 - blanks[column] / rows);
	}

	const double total = all * (1 - all / (double)size);

	if (size <= length || total <= 0)
		return 0;
	return 1 - within / total * (double)(size - 1) / (double)(size - length);
}

static bool rows_end_blank(const struct buffer *chars, int blank, size_t length)
{
	size_t padded = 0;

	for (size_t end = length; end <= chars->size; end += length)
		padded += chars->data[end - 1] == blank;
	return 2 * padded * length >= chars->size;
}

static bool divides(size_t length, size_t divisor)
{
	return length > 0 && length <= LONGEST_LINE && divisor % length == 0;
}

/* Full lines of prose show their columns faintly, but in a large sample far beyond chance. */
bool columns_beyond_chance(const struct buffer *chars, double regularity, size_t length)
{
	const double excess = regularity * (double)MIN(chars->size, COLUMN_SAMPLE);

	return regularity >= CLEAR ||
	       (length >= SHORTEST_PROSE && excess * excess > FAINT_BUT_SURE * (double)length);
}

/* The shortest length that divides `whole` and is at least so regular. */
static uint32_t shortest_part(const double *regularity, size_t whole, double enough)
{
	uint32_t length = SHORTEST_LINE;

	while (length < whole && !(divides(length, whole) && regularity[length] >= enough))
		length++;
	return length;
}

/* Multiples of the true length do as well as it does, and better if the lines repeat. */
static uint32_t choose_line(const double *regularity, size_t best, size_t divisor,
			    const uint32_t customary[CUSTOMARY])
{
	const double alike = ALIKE * regularity[best];
	const double repeating =
		MAX(regularity[best] >= CLEAR ? CLEAR : 0, REPEATING * regularity[best]);

	/* In a table of equal fields, any multiple of the field may come out best. */
	for (size_t i = 0; i < CUSTOMARY; i++) {
		const uint32_t line = customary[i];

		if (!divides(line, divisor) || regularity[line] < (best % line ? alike : repeating))
			continue;

		const uint32_t part = shortest_part(regularity, line, ALIKE * regularity[line]);

		return i > 0 && part >= SHORTEST_PROSE ? part : line;
	}

	/* What could itself be a line is divided only if its parts are alike. */
	const uint32_t part = shortest_part(regularity, best, repeating);

	for (size_t line = MIN(best, LONGEST_PRINT_LINE); part < SHORTEST_PROSE && line > part;
	     line--)
		if (line % part == 0 && divides(line, best))
			return shortest_part(regularity, line, ALIKE * regularity[line]);
	return part;
}

/* The line of at most `limit` characters that the columns show, or 0. */
static uint32_t line_by_columns(const struct buffer *chars, int blank, size_t divisor,
				const uint32_t customary[CUSTOMARY], size_t limit)
{
	double regularity[LONGEST_LINE + 1] = { 0 };
	size_t best = 0;

	for (size_t length = SHORTEST_LINE; length <= MIN(limit, divisor); length++) {
		regularity[length] =
			divides(length, divisor) ? columns_regularity(chars, blank, length) : 0;
		if (regularity[length] > regularity[best] &&
		    (chars->size >= FEWEST_ROWS * length || length == CARD ||
		     length == customary[0]))
			best = length;
	}
	return columns_beyond_chance(chars, regularity[best], best)
		       ? choose_line(regularity, best, divisor, customary)
		       : 0;
}

/* Where text fills most lines, the few that are padded still end in step. */
static uint32_t line_by_padding(const struct buffer *chars, int blank, size_t divisor,
				const uint32_t customary[CUSTOMARY])
{
	enum { PADDING = 4 };
	struct buffer ends = { 0 };
	size_t run = 0;

	if (!buffer_resize(&ends, MIN(chars->size, COLUMN_SAMPLE)))
		return 0;
	for (size_t i = 0; i < ends.size; i++) {
		ends.data[i] = run >= PADDING && chars->data[i] != blank;
		run = chars->data[i] == blank ? run + 1 : 0;
	}

	const uint32_t line = line_by_columns(&ends, 1, divisor, customary, LONG_LINE);

	buffer_free(&ends);
	return line >= SHORTEST_PROSE ? line : 0;
}

uint32_t columns_line_length(const struct buffer *chars, int blank, size_t divisor, uint32_t usual,
			     size_t longest)
{
	uint32_t customary[CUSTOMARY];

	columns_customary(customary, usual);

	uint32_t line = line_by_columns(chars, blank, divisor, customary, LONG_LINE);

	/* Long records come second, since a few lines that repeat look like one. */
	if (divisor > LONG_LINE && (!line || line > LONGEST_PRINT_LINE))
		line = line_by_columns(chars, blank, divisor, customary, LONGEST_LINE);
	if (!line && divisor >= SHORTEST_PROSE)
		line = line_by_padding(chars, blank, divisor, customary);
	if (line)
		return line;
	for (size_t i = 0; i < CUSTOMARY; i++)
		if (divides(customary[i], divisor) && rows_end_blank(chars, blank, customary[i]))
			return customary[i];
	return divides(CARD, divisor) && longest > (size_t)2 * CARD ? CARD : 0;
}
