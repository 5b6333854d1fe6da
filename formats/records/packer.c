#include "formats/records/packer.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "formats/codes/text.h"

static bool pack_record(struct packer *packer, const uint8_t *chars, size_t count,
			struct error *error)
{
	const struct recipe *recipe = packer->blocker.recipe;
	size_t padding = 0;

	while (recipe->ansi_padding && recipe->format->fixed && padding < count &&
	       chars[padding] == '^')
		padding++;
	if (padding > 0 && padding == count)
		return FAIL(error, EINVAL, "a record of nothing but ^ would read back as padding");
	return recipe->format->pack(&packer->blocker, chars, count, error);
}

/* The length to which a line of `count` characters is filled with blanks. */
static size_t padded_length(const struct packer *packer, size_t count, size_t capacity)
{
	const struct recipe *recipe = packer->blocker.recipe;
	const unsigned bits = recipe->code->bits;

	if (recipe->format->fixed)
		return capacity;
	if (recipe->format != &u_format)
		return count;
	if (bits == ASCII7_BITS)
		return MAX(count, 1);

	/* A block cannot be empty, and its last frame or word should hold no stray zeros. */
	const size_t unit = (size_t)recipe->char_bits * MAX(packer->word_frames, 1);

	return MIN(capacity, (MAX(count, 1) * bits + unit - 1) / unit * unit / bits);
}

static bool encode_line(struct packer *packer, const struct line *line, struct error *error)
{
	const struct recipe *recipe = packer->blocker.recipe;
	const struct code *code = recipe->code;
	const size_t capacity = packed_capacity(recipe_packed(recipe), recipe_capacity(recipe));
	const char *end = code->bits == ASCII7_BITS ? "\r\n" : "\n";
	struct buffer *chars = &packer->chars;

	buffer_clear(chars);
	if (!text_encode(chars, code, line->text, line->size, recipe->format->stream, error) ||
	    (recipe->format->stream && !text_encode(chars, code, end, strlen(end), true, error)))
		return false;
	if (chars->size > capacity)
		return FAIL(error, EINVAL,
			    "%zu characters are too long for a record of %zu; raise lrecl",
			    chars->size, capacity);

	const size_t padding = padded_length(packer, chars->size, capacity) - chars->size;

	if (padding && code->blank < 0)
		return FAIL(error, EINVAL, "code %s has no blank to fill the record with",
			    code->name);
	buffer_fill(chars, (uint8_t)code->blank, padding);
	return !chars->failed || FAIL_MEMORY(error);
}

static bool pack_line(struct packer *packer, const struct line *line, struct error *error)
{
	const struct recipe *recipe = packer->blocker.recipe;
	struct buffer *record = &packer->record;

	if (!encode_line(packer, line, error))
		return FAIL_IN(error, "line %" PRIu64, line->number);
	if (recipe->code->bits == recipe->char_bits)
		return pack_record(packer, packer->chars.data, packer->chars.size, error);

	const size_t group = packed_group(recipe_packed(recipe)).chars;

	/* The next line of a stream must start on a frame. */
	if (recipe->format->stream)
		buffer_fill(&packer->chars, 0, (group - packer->chars.size % group) % group);
	buffer_clear(record);
	packed_encode(record, recipe_packed(recipe), packer->chars.data, packer->chars.size);
	if (recipe->format->fixed && record->size < recipe->lrecl)
		buffer_fill(record, 0, recipe->lrecl - record->size);
	return record->failed || packer->chars.failed
		       ? FAIL_MEMORY(error)
		       : pack_record(packer, record->data, record->size, error);
}

static bool feed_bytes(struct packer *packer, const uint8_t *bytes, size_t count,
		       struct error *error)
{
	const struct recipe *recipe = packer->blocker.recipe;
	const size_t size = MIN(recipe_capacity(recipe), recipe->blksize);
	struct buffer *record = &packer->record;

	for (size_t at = 0; recipe->char_bits < 8 && at < count; at++)
		if (bytes[at] >> recipe->char_bits)
			return FAIL(error, EINVAL,
				    "byte %" PRIu64 " is 0x%02X, too wide for six bits",
				    packer->bytes_taken + at + 1, bytes[at]);
	packer->bytes_taken += count;
	while (count > 0) {
		const size_t taken = MIN(count, size - record->size);

		buffer_append(record, bytes, taken);
		bytes += taken;
		count -= taken;
		if (record->failed)
			return FAIL_MEMORY(error);
		if (record->size < size)
			break;
		if (!pack_record(packer, record->data, size, error))
			return false;
		buffer_clear(record);
	}
	return true;
}

bool packer_feed(struct packer *packer, const uint8_t *bytes, size_t count, struct error *error)
{
	struct line line;

	if (!packer->text)
		return feed_bytes(packer, bytes, count, error);
	if (!lines_feed(&packer->lines, bytes, count, error))
		return false;
	while (lines_next(&packer->lines, &line))
		if (!pack_line(packer, &line, error))
			return false;
	/* A last line with no end is packed only at close, whose error a shell would ignore. */
	return !lines_peek(&packer->lines, &line) || encode_line(packer, &line, error) ||
	       FAIL_IN(error, "line %" PRIu64, line.number);
}

bool packer_emit_rest(const struct packer *packer, struct error *error)
{
	struct packer copy = { .text = packer->text,
			       .word_frames = packer->word_frames,
			       .blocker = packer->blocker };
	struct line line;

	copy.blocker.block = (struct buffer){ 0 };
	buffer_append(&copy.blocker.block, packer->blocker.block.data, packer->blocker.block.size);
	lines_copy(&copy.lines, &packer->lines);

	bool ok = !copy.lines.text.failed || FAIL_MEMORY(error);

	while (ok && copy.text && lines_last(&copy.lines, &line))
		ok = pack_line(&copy, &line, error);
	if (ok && !copy.text && packer->record.size > 0)
		ok = pack_record(&copy, packer->record.data, packer->record.size, error);
	ok = ok && blocker_flush(&copy.blocker, error);
	packer_free(&copy);
	return ok;
}

void packer_free(struct packer *packer)
{
	lines_free(&packer->lines);
	buffer_free(&packer->blocker.block);
	buffer_free(&packer->record);
	buffer_free(&packer->chars);
}
