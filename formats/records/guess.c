#include "formats/records/guess.h"

#include <string.h>
#include <sys/param.h>

#include "formats/base/words.h"

enum {
	CARD = 80,
	SHORTEST_LINE = 10,
	LONGEST_PRINT_LINE = 136,
	LONG_LINE = 512,
	LONGEST_LINE = 4096
};
enum { CUSTOMARY = 4, COLUMN_SAMPLE = 32768, SHORTEST_PROSE = 48 };

struct parse_tally {
	size_t sound_blocks;
	size_t segments;
	bool spans;
};

static struct parse_tally parse_sample(const struct recipe *recipe, const struct sample *sample)
{
	struct deblocker deblocker = { .recipe = recipe };
	struct parse_tally tally = { 0 };
	struct segment segment;

	for (size_t i = 0; i < sample->count; i++) {
		bool sound = true;

		deblocker_start(&deblocker, sample_block(sample, i), sample_length(sample, i));
		while (recipe->format->next(&deblocker, &segment)) {
			sound = sound && !segment.fault;
			tally.segments += !segment.fault;
			tally.spans |= (segment.flags & SEGMENT_WHOLE) != SEGMENT_WHOLE;
		}
		tally.sound_blocks += sound;
	}
	buffer_free(&deblocker.scratch);
	return tally;
}

bool format_fits(const struct recipe *recipe, const struct sample *sample, unsigned percent)
{
	return parse_sample(recipe, sample).sound_blocks * 100 >= sample->count * percent;
}

/* Binary data can pass for one GCOS block, but then the count would not be of nearly all of it. */
static bool gcos_counts_hold(const struct sample *sample, unsigned char_bits)
{
	const uint64_t first =
		bits_field(sample_block(sample, 0), sample_length(sample, 0), char_bits, 0, 36);
	const size_t words = sample_length(sample, 0) * char_bits / 36;

	return first >> 18 == 1 || (sample->count > 2 && (first & 0777777) + 2 >= words);
}

const struct record_format *guess_described_format(const struct sample *sample, unsigned char_bits)
{
	for (size_t i = 0; sample->count > 0 && record_format_at(i); i++) {
		const struct recipe recipe = { .format = record_format_at(i),
					       .char_bits = char_bits };
		const struct record_format *format = recipe.format;

		if (!format->describes_itself || (char_bits != 8 && !format->own_code))
			continue;

		const struct parse_tally tally = parse_sample(&recipe, sample);

		if (tally.sound_blocks * 10 < sample->count * 9 ||
		    (format == &gcos_format && !gcos_counts_hold(sample, char_bits)) ||
		    (tally.segments == 0 && !format->own_code))
			continue;
		if ((format->blocked || tally.segments <= tally.sound_blocks) &&
		    (format->spanned || !tally.spans))
			return format;
	}
	return NULL;
}

void sample_records(struct buffer *out, const struct recipe *recipe, const struct sample *sample,
		    size_t limit)
{
	struct deblocker deblocker = { .recipe = recipe };
	struct segment segment;

	for (size_t i = 0; i < sample->count; i++) {
		/* Whole pairs of words, so that packed characters stay in step. */
		const size_t end = out->size + (limit / sample->count / 18 + 1) * 18;

		deblocker_start(&deblocker, sample_block(sample, i), sample_length(sample, i));
		while (out->size < end && recipe->format->next(&deblocker, &segment))
			buffer_append(out, segment.chars,
				      MIN(segment.length * segment.count, end - out->size));
	}
	buffer_free(&deblocker.scratch);
}

bool guess_return_ends_line(const struct recipe *recipe, const struct sample *sample)
{
	const struct buffer *chars = &sample->chars;

	return recipe->code->passes_utf8 && recipe->char_bits == 8 && chars->size > 0 &&
	       !memchr(chars->data, '\n', chars->size) && memchr(chars->data, '\r', chars->size);
}

bool guess_stream(const struct recipe *recipe, const struct sample *sample)
{
	const struct code *code = recipe->code;
	const uint32_t end = guess_return_ends_line(recipe, sample) ? '\r' : '\n';
	size_t line_ends = 0;
	size_t text = 0;
	size_t other = 0;

	if (code->bits != 8 || recipe->char_bits != 8)
		return false;
	for (size_t i = 0; i < sample->chars.size; i++) {
		const uint32_t point = code->points[sample->chars.data[i]];

		if (point == end || point == 0x85)
			line_ends++;
		else if ((point >= ' ' && point < 0x7F) || (point >= '\t' && point <= '\r'))
			text++;
		else if (point != 0)
			other++;
	}
	return line_ends > 0 && line_ends * 400 >= text &&
	       other * (code->passes_utf8 ? 2 : 20) <= text;
}

/*
 * Laid out in rows of the right length, blanks fall into columns. This is the share of their
 * variance that the column explains, less what chance would give so few rows.
 */
static double column_regularity(const struct sample *sample, int blank, size_t length)
{
	const size_t size = MIN(sample->chars.size, COLUMN_SAMPLE) / length * length;
	const double rows = (double)size / (double)length;
	uint32_t blanks[LONGEST_LINE] = { 0 };
	double all = 0;
	double within = 0;

	for (size_t row = 0; row < size; row += length)
		for (size_t column = 0; column < length; column++)
			blanks[column] += sample->chars.data[row + column] == blank;
	for (size_t column = 0; column < length; column++) {
		all += blanks[column];
		within += blanks[column] * (1 - blanks[column] / rows);
	}

	const double total = all * (1 - all / (double)size);

	if (size <= length || total <= 0)
		return 0;
	return 1 - within / total * (double)(size - 1) / (double)(size - length);
}

static bool rows_end_blank(const struct sample *sample, int blank, size_t length)
{
	size_t padded = 0;

	for (size_t end = length; end <= sample->chars.size; end += length)
		padded += sample->chars.data[end - 1] == blank;
	return 2 * padded * length >= sample->chars.size;
}

static bool divides(size_t length, size_t divisor)
{
	return length > 0 && length <= LONGEST_LINE && divisor % length == 0;
}

/* Full lines of prose show their columns faintly, but in a large sample far beyond chance. */
static bool beyond_chance(const struct sample *sample, double regularity, size_t length)
{
	const double excess = regularity * (double)MIN(sample->chars.size, COLUMN_SAMPLE);

	return regularity >= 0.2 ||
	       (length >= SHORTEST_PROSE && excess * excess > 1000.0 * (double)length);
}

/* The line of at most `limit` characters that the columns show, or 0. */
static uint32_t line_by_columns(const struct sample *sample, int blank, size_t divisor,
				const uint32_t customary[CUSTOMARY], size_t limit)
{
	double regularity[LONGEST_LINE + 1] = { 0 };
	size_t best = 0;

	for (size_t length = SHORTEST_LINE; length <= MIN(limit, divisor); length++) {
		regularity[length] =
			divides(length, divisor) ? column_regularity(sample, blank, length) : 0;
		if (regularity[length] > regularity[best] &&
		    (sample->chars.size >= 4 * length || length == CARD || length == customary[0]))
			best = length;
	}
	if (!beyond_chance(sample, regularity[best], best))
		return 0;

	/* Multiples of the true length do as well as it does, and better if the lines repeat. */
	const double enough = MAX(regularity[best] >= 0.2 ? 0.2 : 0, 0.6 * regularity[best]);

	/* In a table of equal fields every multiple of the field does, and any may come out best.
	 */
	for (size_t i = 0; i < CUSTOMARY; i++)
		if (divides(customary[i], divisor) &&
		    regularity[customary[i]] >=
			    (best % customary[i] ? 0.9 * regularity[best] : enough))
			return customary[i];
	for (uint32_t length = SHORTEST_LINE; length < best; length++)
		if (divides(length, best) && regularity[length] >= enough)
			return length;
	return (uint32_t)best;
}

/* Where text fills most lines, the few that are padded still end in step. */
static uint32_t line_by_padding(const struct sample *sample, int blank, size_t divisor,
				const uint32_t customary[CUSTOMARY])
{
	enum { PADDING = 4 };
	struct sample ends = { 0 };
	size_t run = 0;

	if (!buffer_resize(&ends.chars, MIN(sample->chars.size, COLUMN_SAMPLE)))
		return 0;
	for (size_t i = 0; i < ends.chars.size; i++) {
		ends.chars.data[i] = run >= PADDING && sample->chars.data[i] != blank;
		run = sample->chars.data[i] == blank ? run + 1 : 0;
	}

	const uint32_t line = line_by_columns(&ends, 1, divisor, customary, LONG_LINE);

	buffer_free(&ends.chars);
	return line >= SHORTEST_PROSE ? line : 0;
}

static uint32_t line_length(const struct sample *sample, int blank, size_t divisor, uint32_t usual,
			    size_t longest)
{
	const uint32_t customary[CUSTOMARY] = { usual, CARD, 84, 120 };
	uint32_t line = line_by_columns(sample, blank, divisor, customary, LONG_LINE);

	/* Long records come second, since a few lines that repeat look like one. */
	if (divisor > LONG_LINE && (!line || line > LONGEST_PRINT_LINE))
		line = line_by_columns(sample, blank, divisor, customary, LONGEST_LINE);
	if (!line && divisor >= SHORTEST_PROSE)
		line = line_by_padding(sample, blank, divisor, customary);
	if (line)
		return line;
	for (size_t i = 0; i < COUNT(customary); i++)
		if (divides(customary[i], divisor) && rows_end_blank(sample, blank, customary[i]))
			return customary[i];
	return divides(CARD, divisor) && longest > (size_t)2 * CARD ? CARD : 0;
}

static uint32_t line_frames(const struct recipe *recipe, const struct sample *sample,
			    size_t divisor, uint32_t usual)
{
	const struct code *code = recipe->code;
	size_t longest = 0;

	for (size_t i = 0; i < sample->count; i++)
		longest = MAX(longest, sample_length(sample, i));
	if (longest <= LONGEST_PRINT_LINE)
		return 0;
	if (code->bits == recipe->char_bits)
		return line_length(sample, code->blank, divisor, usual, longest);
	if (divisor * recipe->char_bits % code->bits)
		return 0;

	/* Characters packed across frames: find the line in characters, and answer in frames. */
	struct sample unpacked = { 0 };

	bits_regroup(&unpacked.chars, code->bits, sample->chars.data, recipe->char_bits,
		     sample->chars.size * recipe->char_bits);

	const uint32_t bits =
		code->bits *
		line_length(&unpacked, code->blank, divisor * recipe->char_bits / code->bits, 0, 0);

	buffer_free(&unpacked.chars);
	return bits % recipe->char_bits ? 0 : bits / recipe->char_bits;
}

static size_t commonest_length(const struct sample *sample)
{
	size_t commonest = 0;
	size_t most = 1;

	for (size_t i = 0; i + most < sample->count; i++) {
		size_t alike = 0;

		for (size_t other = i; other < sample->count; other++)
			alike += sample_length(sample, other) == sample_length(sample, i);
		if (alike > most) {
			most = alike;
			commonest = sample_length(sample, i);
		}
	}
	return commonest;
}

/* The line of the full blocks, if nearly all the others are whole lines too. */
static uint32_t line_of_most_blocks(const struct recipe *recipe, const struct sample *sample,
				    uint32_t usual)
{
	const size_t full = commonest_length(sample);
	struct sample even = { 0 };
	size_t misfits = 0;

	for (size_t i = 0; full > LONGEST_PRINT_LINE && i < sample->count; i++) {
		if (sample_length(sample, i) != full)
			continue;
		buffer_append(&even.chars, sample_block(sample, i), full);
		even.starts[++even.count] = even.chars.size;
	}

	const uint32_t line = even.chars.failed ? 0 : line_frames(recipe, &even, full, usual);

	buffer_free(&even.chars);
	for (size_t i = 0; line && i < sample->count; i++)
		misfits += sample_length(sample, i) % line != 0;
	return misfits <= 1 + sample->count / 16 ? line : 0;
}

uint32_t guess_line_length(const struct recipe *recipe, const struct sample *sample, size_t divisor,
			   uint32_t usual)
{
	enum { NOISE = 18 };
	const uint32_t line = line_frames(recipe, sample, divisor, usual);

	if (line >= NOISE)
		return line;

	/* One noise block, or a last block cut short, leaves the lengths no useful divisor. */
	const uint32_t most = line_of_most_blocks(recipe, sample, usual);

	return most ? most : line;
}
