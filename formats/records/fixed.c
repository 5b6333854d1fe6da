/* F and FB: records of one length, one or several to a block. U: each block is a record. */
#include "formats/records/format.h"

static bool only(uint8_t padding, const uint8_t *chars, size_t count)
{
	while (count > 0 && chars[count - 1] == padding)
		count--;
	return count == 0;
}

static bool next_fixed(struct deblocker *deblocker, struct segment *segment)
{
	const struct recipe *recipe = deblocker->recipe;
	const uint8_t *chars = deblocker->chars + deblocker->at;
	const size_t left = deblocker->size - deblocker->at;
	const size_t length = recipe->lrecl ? recipe->lrecl : left;

	if (left == 0 || (recipe->ansi_padding && only('^', chars, left)) ||
	    (recipe->zero_padding && left < length && only(0, chars, left)))
		return false;
	if (left < length)
		return deblocker_give_up(deblocker, segment, deblocker->at,
					 "the block is not a whole number of logical records");

	size_t count = left / length;

	while (recipe->ansi_padding && count > 1 && only('^', chars + (count - 1) * length, length))
		count--;
	deblocker_yield(deblocker, segment, length, SEGMENT_WHOLE);
	deblocker->at += (count - 1) * length;
	segment->count = count;
	return true;
}

static bool next_undefined(struct deblocker *deblocker, struct segment *segment)
{
	return deblocker->at < deblocker->size &&
	       deblocker_yield(deblocker, segment, deblocker->size, SEGMENT_WHOLE);
}

static bool pack(struct blocker *blocker, const uint8_t *chars, size_t count, struct error *error)
{
	if (!blocker_make_room(blocker, count, error))
		return false;
	buffer_append(&blocker->block, chars, count);
	return true;
}

const struct record_format f_format = {
	.name = "f",
	.label_letter = 'F',
	.fixed = true,
	.next = next_fixed,
	.pack = pack,
};

const struct record_format fb_format = {
	.name = "fb",
	.label_letter = 'F',
	.blocked = true,
	.fixed = true,
	.next = next_fixed,
	.pack = pack,
};

const struct record_format u_format = {
	.name = "u",
	.label_letter = 'U',
	.next = next_undefined,
	.pack = pack,
};
