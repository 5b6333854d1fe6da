/*
 * ANSI D and S. Descriptors are ASCII digits, and each length counts its descriptor.
 *
 *     D   length (4)
 *     S   position | length (4)
 *
 * A circumflex where a descriptor is due ends the block. Some systems pad with zeros instead.
 */
#include <ctype.h>

#include "formats/records/format.h"

enum { DIGITS = 4 };

/* Whole, first, middle, last: the last two are the other way round from IBM's. */
static const uint8_t positions[] = { SEGMENT_WHOLE, SEGMENT_BEGINS, 0, SEGMENT_ENDS };

static bool only_zeros(const uint8_t *chars, size_t count)
{
	while (count > 0 && chars[count - 1] == 0)
		count--;
	return count == 0;
}

static bool next(struct deblocker *deblocker, struct segment *segment)
{
	const size_t descriptor = deblocker->recipe->format->record_overhead;
	const uint8_t *word = deblocker->chars + deblocker->at;
	const size_t left = deblocker->size - deblocker->at;
	size_t value = 0;
	size_t digits = 0;

	if (left == 0 || word[0] == '^' ||
	    (!word[0] && deblocker->at > 0 && only_zeros(word, left)))
		return false;
	for (; digits < descriptor && digits < left && isdigit(word[digits]); digits++)
		value = value * 10 + (word[digits] - (size_t)'0');

	const size_t position = value / 10000;
	const size_t length = value % 10000;

	if (digits < descriptor || position >= COUNT(positions) || length < descriptor ||
	    length > left)
		return deblocker_give_up(deblocker, segment, deblocker->at,
					 "a record's count field does not fit its block");
	deblocker->at += descriptor;
	return deblocker_yield(deblocker, segment, length - descriptor, positions[position]);
}

static void describe_record(struct buffer *block, size_t length, unsigned flags)
{
	(void)flags;
	buffer_printf(block, "%04zu", length + DIGITS);
}

static void describe_segment(struct buffer *block, size_t length, unsigned flags)
{
	size_t position = 0;

	while (positions[position] != flags)
		position++;
	buffer_printf(block, "%zu%04zu", position, length + DIGITS + 1);
}

static bool pack(struct blocker *blocker, const uint8_t *chars, size_t count, struct error *error)
{
	return blocker_pack_described(
		blocker, chars, count,
		blocker->recipe->format->spanned ? describe_segment : describe_record, error);
}

const struct record_format d_format = {
	.name = "d",
	.label_letter = 'D',
	.blocked = true,
	.describes_itself = true,
	.next = next,
	.record_overhead = DIGITS,
	.pack = pack,
};

const struct record_format s_format = {
	.name = "s",
	.label_letter = 'S',
	.blocked = true,
	.spanned = true,
	.describes_itself = true,
	.next = next,
	.record_overhead = DIGITS + 1,
	.pack = pack,
};
