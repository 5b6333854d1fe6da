#include "formats/records/guess.h"

#include <string.h>
#include <sys/param.h>

#include "formats/base/unicode.h"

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
	const uint64_t first = bits_field(sample_block(sample, 0), sample_length(sample, 0),
					  char_bits, 0, WORD_BITS);
	const size_t words = sample_length(sample, 0) * char_bits / WORD_BITS;

	return first >> 18 == 1 || (sample->count > 2 && (first & 0777777) + 2 >= words);
}

const struct record_format *guess_described_format(const struct sample *sample, unsigned char_bits)
{
	enum { SOUND_PERCENT = 90 /* of the blocks; the others may be damaged */ };

	for (size_t i = 0; sample->count > 0 && record_format_at(i); i++) {
		const struct recipe recipe = { .format = record_format_at(i),
					       .char_bits = char_bits };
		const struct record_format *format = recipe.format;

		if (!format->describes_itself || (char_bits != 8 && !format->own_code))
			continue;

		const struct parse_tally tally = parse_sample(&recipe, sample);

		if (tally.sound_blocks * 100 < sample->count * SOUND_PERCENT ||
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
	/* Whole words on either width of tape, so that packed characters stay in step. */
	enum { IN_STEP = 18, PADDED_IN_STEP = 4 * PACKED_FRAMES };
	const size_t step =
		packing_is_padded(recipe->packing, recipe->char_bits) ? PADDED_IN_STEP : IN_STEP;
	struct deblocker deblocker = { .recipe = recipe };
	struct segment segment;

	for (size_t i = 0; i < sample->count; i++) {
		const size_t end = out->size + (limit / sample->count / step + 1) * step;

		deblocker_start(&deblocker, sample_block(sample, i), sample_length(sample, i));
		while (out->size < end && recipe->format->next(&deblocker, &segment))
			buffer_append(out, segment.chars,
				      MIN(segment.length * segment.count, end - out->size));
	}
	buffer_free(&deblocker.scratch);
}

static bool extends_ascii(const struct code *code)
{
	return code->bits == 8 && code->points['A'] == 'A';
}

bool guess_return_ends_line(const struct recipe *recipe, const struct sample *sample)
{
	const struct buffer *chars = &sample->chars;

	return extends_ascii(recipe->code) && recipe->char_bits == 8 && chars->size > 0 &&
	       !memchr(chars->data, '\n', chars->size) && memchr(chars->data, '\r', chars->size);
}

static bool has_line_ends(const struct code *code, const struct buffer *chars, uint32_t end)
{
	/* Characters of text to each of the others. Chance gives EBCDIC far more line ends. */
	enum { TEXT_TO_A_LINE = 400, TEXT_TO_OTHER_IN_ASCII = 2, TEXT_TO_OTHER = 20 };
	const bool ascii = (code->blank & 0x7F) == ' ';
	size_t line_ends = 0;
	size_t text = 0;
	size_t other = 0;

	for (size_t i = 0; i < chars->size; i++) {
		const uint32_t point = code->points[chars->data[i]];

		if (point == end || point == NEXT_LINE)
			line_ends++;
		else if ((point >= ' ' && point < 0x7F) || (point >= '\t' && point <= '\r') ||
			 (ascii && point >= 0xA0 && point != NO_CHARACTER))
			text++;
		else if (point != 0)
			other++;
	}
	return line_ends > 0 && line_ends * TEXT_TO_A_LINE >= text &&
	       other * (ascii ? TEXT_TO_OTHER_IN_ASCII : TEXT_TO_OTHER) <= text;
}

bool guess_stream(const struct recipe *recipe, const struct sample *sample)
{
	const struct code *code = recipe->code;
	struct buffer unpacked = { 0 };

	if (code->bits != ASCII7_BITS)
		return code->bits == 8 && recipe->char_bits == 8 &&
		       has_line_ends(code, &sample->chars,
				     guess_return_ends_line(recipe, sample) ? '\r' : '\n');
	packed_decode(&unpacked, recipe_packed(recipe), sample->chars.data,
		      sample->chars.size * recipe->char_bits);

	/* The PDP-10 has no other kind of text, so a line end anywhere is enough. */
	const bool stream = unpacked.size > 0 && memmem(unpacked.data, unpacked.size, "\r\n", 2);
	const bool lines = stream || has_line_ends(code, &unpacked, '\n');

	buffer_free(&unpacked);
	return lines;
}
