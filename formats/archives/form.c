/* The framings that several formats share. */
#include "formats/archives/form.h"

#include <bsd/sys/endian.h>

/* After a loss, the first record is what is left of one. */
static bool cut_fixed(const struct member_form *form, const uint8_t *head, uint64_t offset,
		      struct record_cut *cut)
{
	(void)head;
	cut->length = form->lrecl ? form->lrecl - offset % form->lrecl : 0;
	return form->lrecl > 0;
}

static bool cut_described(const struct member_form *form, const uint8_t *head, uint64_t offset,
			  struct record_cut *cut)
{
	(void)form;
	(void)offset;
	cut->head = DESCRIPTOR_SIZE;
	cut->length = be16dec(head) - cut->head;
	cut->continues = head[2] & DESCRIPTOR_CONTINUES;
	return be16dec(head) >= cut->head &&
	       head[2] <= (DESCRIPTOR_CONTINUES | DESCRIPTOR_CONTINUED) && head[3] == 0;
}

static bool cut_counted(const struct member_form *form, const uint8_t *head, uint64_t offset,
			struct record_cut *cut)
{
	(void)form;
	(void)offset;
	cut->head = sizeof(uint16_t);
	cut->length = be16dec(head);
	return true;
}

const struct framing fixed_framing = { .kept = true, .cut = cut_fixed };
const struct framing descriptor_framing = { .head_size = DESCRIPTOR_SIZE,
					    .variable = true,
					    .cut = cut_described };
const struct framing halfword_framing = { .head_size = sizeof(uint16_t),
					  .variable = true,
					  .cut = cut_counted };
