#include "tests/formats/records/rig.h"

#include <ctype.h>

static struct sample kept;

static const char *finished(struct buffer *parts)
{
	const char *whole = text("%s", buffer_text(parts));

	buffer_free(parts);
	return whole;
}

struct recipe recipe_for(const char *code, const char *format)
{
	return (struct recipe){ .code = code_named(code),
				.format = format ? record_format_named(format) : NULL,
				.char_bits = 8 };
}

const struct sample *sample_of_text(const char *blocks)
{
	buffer_free(&kept.chars);
	kept = (struct sample){ 0 };
	while (*blocks) {
		const size_t length = strcspn(blocks, "|");

		sample_add(&kept, (const uint8_t *)blocks, length);
		blocks += length + (blocks[length] == '|');
	}
	for (size_t i = 0; i < kept.chars.size; i++)
		if (kept.chars.data[i] == '~')
			kept.chars.data[i] = 0;
	return &kept;
}

const struct sample *sample_of_tape(const char *objects)
{
	struct fetcher fetcher = { 0 };
	struct error error;

	tape("sample.tap", objects);

	struct image *image = image_open(
		"sample.tap",
		&(struct image_options){ .container = container_named("simh"), .tracks = 9 },
		&error);

	ck_assert(image);
	buffer_free(&kept.chars);
	sample_take(&kept, &fetcher, image, 0, image->count, 1000000);
	fetcher_free(&fetcher);
	image_close(image);
	return &kept;
}

static void show_chars(struct buffer *out, const uint8_t *chars, size_t count)
{
	for (size_t i = 0; i < count; i++)
		buffer_printf(out, chars[i] < 0x80 && isprint(chars[i]) ? "%c" : "<%02X>",
			      chars[i]);
}

static void show_segment(struct buffer *out, const struct recipe *recipe,
			 const struct segment *segment, size_t index)
{
	buffer_printf(out, "%s%s%s%s", out->size ? " " : "", segment->fault ? "!" : "",
		      segment->flags & SEGMENT_STREAM ? "~" : "",
		      segment->flags & SEGMENT_BEGINS ? "[" : "");
	if (!recipe->format->own_code)
		show_chars(out, segment->chars + index * segment->length, segment->length);
	for (size_t bit = 0; bit + 3 <= segment->bits; bit += 3)
		buffer_printf(out, "%o",
			      (unsigned)bits_field(segment->chars, segment->length,
						   recipe->char_bits, bit, 3));
	buffer_printf(out, "%s%s", segment->flags & SEGMENT_ENDS ? "]" : "",
		      segment->code ? segment->code->name : "");
}

const char *segments_of(struct recipe recipe, const struct sample *sample)
{
	struct deblocker deblocker = { .recipe = &recipe };
	struct buffer out = { 0 };
	struct segment segment;

	for (size_t i = 0; i < sample->count; i++) {
		deblocker_start(&deblocker, sample_block(sample, i), sample_length(sample, i));
		while (recipe.format->next(&deblocker, &segment))
			for (size_t index = 0; index < segment.count; index++)
				show_segment(&out, &recipe, &segment, index);
	}
	buffer_free(&deblocker.scratch);
	return finished(&out);
}

const char *word_block(const char *octal, size_t words, bool seven_track)
{
	struct buffer block = { 0 };

	buffer_puts(&block, seven_track ? "o" : "x");
	for (size_t i = 0; i < words; i++) {
		char *rest = NULL;

		buffer_printf(&block, seven_track ? "%012llo" : "%09llX",
			      strtoull(octal, &rest, 8));
		octal = rest;
	}
	buffer_fill(&block, '0', !seven_track && words % 2);
	return finished(&block);
}

const char *ragged_lines(unsigned count, unsigned width, unsigned shortest, unsigned longest)
{
	static const char *const words[] = { "THE ",  "OF ",	  "PROGRAM ", "IS ",
					     "WORK ", "LICENSE ", "A ",	      "COUNT " };
	struct buffer lines = { 0 };

	while (count-- > 0) {
		const size_t start = lines.size;
		const size_t filled = shortest + roll(longest - shortest + 1);

		while (lines.size < start + filled)
			buffer_puts(&lines, words[roll(COUNT(words))]);
		lines.size = start + filled;
		buffer_fill(&lines, ' ', width - filled);
	}
	return finished(&lines);
}
