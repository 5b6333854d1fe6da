/* A byte stream with its own line ends, cut into blocks anywhere. Its records are its lines. */
#include <string.h>
#include <sys/param.h>

#include "formats/base/unicode.h"
#include "formats/records/format.h"

enum { LONGEST_LINE = 65536 }; /* a longer one ends with its block */

static const uint8_t *find_line_end(const struct recipe *recipe, const uint8_t *chars, size_t count)
{
	const struct code *code = recipe->code;
	const uint32_t end = recipe->return_ends_line ? '\r' : '\n';

	if (code->passes_utf8)
		return memchr(chars, (int)end, count);
	for (size_t i = 0; i < count; i++)
		if (code->points[chars[i]] == end || code->points[chars[i]] == NEXT_LINE)
			return chars + i;
	return NULL;
}

/* Packed text is taken a block at a time, or two if a return and its line feed may lie in both. */
static bool next_packed(struct deblocker *deblocker, struct segment *segment)
{
	const struct recipe *recipe = deblocker->recipe;
	const struct group_size group = packed_group(recipe_packed(recipe));
	const size_t size = deblocker->size;
	bool ends = true;

	if (recipe->code->bits == ASCII7_BITS && size % group.frames == 0) {
		const size_t words = packed_count(recipe->packing, recipe->char_bits, size);
		const uint64_t last = packed_word(recipe->packing, recipe->char_bits,
						  deblocker->chars, size, words - 1);

		ends = (last >> 1 & 0177) != '\r';
	}
	return deblocker_yield(deblocker, segment, size,
			       SEGMENT_STREAM | (ends ? SEGMENT_ENDS : 0U));
}

static bool next(struct deblocker *deblocker, struct segment *segment)
{
	const struct recipe *recipe = deblocker->recipe;
	const uint8_t *chars = deblocker->chars + deblocker->at;
	const size_t left = deblocker->size - deblocker->at;

	if (left == 0)
		return false;
	if (recipe->code->bits != recipe->char_bits)
		return next_packed(deblocker, segment);

	const uint8_t *end = find_line_end(recipe, chars, left);
	const size_t length = end ? (size_t)(end - chars) + 1 : left;

	/* The memo is the length of the line so far. Padding ends a line too. */
	deblocker->memo += length;
	if (end || chars[left - 1] == 0 || deblocker->memo >= LONGEST_LINE)
		deblocker->memo = 0;
	return deblocker_yield(deblocker, segment, length,
			       SEGMENT_STREAM | (deblocker->memo ? 0U : SEGMENT_ENDS));
}

static bool pack(struct blocker *blocker, const uint8_t *chars, size_t count, struct error *error)
{
	while (count > 0) {
		if (!blocker_make_room(blocker, 1, error))
			return false;

		const size_t length = MIN(count, blocker->recipe->blksize - blocker->block.size);

		buffer_append(&blocker->block, chars, length);
		chars += length;
		count -= length;
	}
	return true;
}

const struct record_format stream_format = {
	.name = "stream",
	.label_letter = 'U',
	.blocked = true,
	.stream = true,
	.next = next,
	.pack = pack,
};
