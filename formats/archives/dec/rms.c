#include "formats/archives/dec/rms.h"

#include <bsd/sys/endian.h>

enum { TYPE, CONTROL, RECORD_SIZE, END_BLOCK = 8, FIRST_FREE_BYTE = 12, PREFIX_SIZE = 15 };
enum { UNDEFINED, FIXED, VARIABLE, VFC, STREAM, STREAM_LF, STREAM_CR };
enum { FORTRAN = 1, LINES = 2, PRINT = 4, WITHIN_BLOCKS = 8 };
enum { USUAL_PREFIX = 2, NEXT_BLOCK = 0xFFFF };

static size_t rest_of_block(uint64_t offset)
{
	return DISK_BLOCK - offset % DISK_BLOCK;
}

static bool cut_variable(const struct member_form *form, const uint8_t *head, uint64_t offset,
			 struct record_cut *cut)
{
	(void)form;
	cut->filler = le16dec(head) == NEXT_BLOCK;
	cut->head = cut->filler ? 0 : sizeof(uint16_t);
	cut->length = cut->filler ? rest_of_block(offset) : le16dec(head);
	cut->tail = cut->length % 2;
	return true;
}

/* Records start on even bytes. After a loss, the first is what is left of one. */
static bool cut_padded(const struct member_form *form, const uint8_t *head, uint64_t offset,
		       struct record_cut *cut)
{
	const size_t slot = form->lrecl + form->lrecl % 2;

	(void)head;
	cut->tail = form->lrecl % 2;
	cut->length = slot - offset % slot - cut->tail;
	return true;
}

static bool cut_within_blocks(const struct member_form *form, const uint8_t *head, uint64_t offset,
			      struct record_cut *cut)
{
	cut_padded(form, head, offset % DISK_BLOCK, cut);
	if (cut->length > rest_of_block(offset))
		*cut = (struct record_cut){ .length = rest_of_block(offset), .filler = true };
	return true;
}

static const struct framing variable = {
	.head_size = sizeof(uint16_t), .variable = true, .kept = true, .cut = cut_variable
};
static const struct framing padded = { .kept = true, .cut = cut_padded };
static const struct framing within_blocks = { .kept = true, .cut = cut_within_blocks };

uint64_t rms_length(const uint8_t *attributes)
{
	const uint64_t end = (uint64_t)le16dec(attributes + END_BLOCK) << 16 |
			     le16dec(attributes + END_BLOCK + 2);

	return end ? (end - 1) * DISK_BLOCK + le16dec(attributes + FIRST_FREE_BYTE) : UINT64_MAX;
}

struct member_form rms_form(const uint8_t *attributes, const struct code *code)
{
	const unsigned type = attributes[TYPE], control = attributes[CONTROL];
	const uint32_t size = le16dec(attributes + RECORD_SIZE);
	const bool lined = control & (FORTRAN | LINES | PRINT);
	struct member_form form = { .code = code, .return_ends_line = type == STREAM_CR };

	/* The high half is set for relative and indexed files. */
	if (type > STREAM_CR)
		return (struct member_form){ 0 };
	if (type == VARIABLE || type == VFC)
		form.framing = &variable;
	/* Records of a disk block are how a file from another system is kept, line ends and all. */
	if (type == FIXED && size > 0 && size != DISK_BLOCK)
		form.framing =
			control & WITHIN_BLOCKS && size < DISK_BLOCK ? &within_blocks : &padded;
	if (type == VFC)
		form.prefix = attributes[PREFIX_SIZE] ? attributes[PREFIX_SIZE] : USUAL_PREFIX;
	form.lrecl = size;
	form.own_line_ends = !lined;
	form.fortran_carriage = form.framing && control & FORTRAN;
	form.verbatim = !form.framing && !lined && type <= FIXED;
	return form;
}
