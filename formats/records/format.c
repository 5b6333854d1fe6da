/* The registry of record formats, and what they share. */
#include "formats/records/format.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

/* Those that describe themselves are tried in this order. */
static const struct record_format *const formats[] = {
	&multics_format, &gcos_format, &v_format, &vb_format, &vs_format, &vbs_format,
	&d_format,	 &s_format,    &f_format, &fb_format, &u_format,  &stream_format,
};

const struct record_format *record_format_at(size_t index)
{
	return index < COUNT(formats) ? formats[index] : NULL;
}

const struct record_format *record_format_named(const char *name)
{
	for (size_t i = 0; i < COUNT(formats); i++)
		if (strcasecmp(name, formats[i]->name) == 0)
			return formats[i];
	return NULL;
}

const char *carriage_letter(enum carriage control)
{
	return control == CARRIAGE_ASA ? "a" : control == CARRIAGE_MACHINE ? "m" : "";
}

bool recipe_take_name(struct recipe *recipe, const char *name)
{
	static const enum carriage controls[] = { CARRIAGE_KEEP, CARRIAGE_ASA, CARRIAGE_MACHINE };

	for (size_t i = 0; i < COUNT(formats); i++) {
		const struct record_format *format = formats[i];
		const size_t length = strlen(format->name);

		if (strncasecmp(name, format->name, length) != 0)
			continue;

		const bool printable = format->pack && !format->stream;
		const char *rest = name + length;

		/* "Standard" promises that only the last block is short, which a reader ignores. */
		rest += format->fixed && (*rest == 's' || *rest == 'S');
		for (size_t j = 0; j < (printable ? COUNT(controls) : 1); j++) {
			if (strcasecmp(rest, carriage_letter(controls[j])) == 0) {
				recipe->format = format;
				recipe->control = controls[j];
				return true;
			}
		}
	}
	return false;
}

void deblocker_start(struct deblocker *deblocker, const uint8_t *chars, size_t size)
{
	const size_t prefix = MIN(size, deblocker->recipe->prefix);

	/* An empty block may have no memory at all, and C forbids even NULL + 0. */
	deblocker->chars = size ? chars + prefix : (const uint8_t *)"";
	deblocker->size = size - prefix;
	deblocker->at = 0;
}

bool deblocker_yield(struct deblocker *deblocker, struct segment *segment, size_t length,
		     unsigned flags)
{
	*segment = (struct segment){ .chars = deblocker->chars + deblocker->at,
				     .length = length,
				     .count = 1,
				     .flags = flags };
	deblocker->at += length;
	return true;
}

bool deblocker_give_up(struct deblocker *deblocker, struct segment *segment, size_t from,
		       const char *fault)
{
	deblocker->at = from;
	deblocker_yield(deblocker, segment, deblocker->size - from, SEGMENT_WHOLE);
	segment->fault = fault;
	return true;
}

bool recipe_is_transparent(const struct recipe *recipe)
{
	const struct record_format *format = recipe->format;

	return !format->describes_itself && (!recipe->prefix || recipe->prefix_guessed) &&
	       !(format->fixed && recipe->ansi_padding);
}

void recipe_translate(struct recipe *recipe, const struct code *code)
{
	/* Translation spoils descriptors, and a six-bit code has no line ends. */
	if (recipe->format->describes_itself || (recipe->format->stream && code->bits == 6))
		recipe->format = &u_format;
	recipe->code = code;
	recipe->even_code = NULL;
	recipe->char_bits = code->bits;
	recipe->ansi_padding = false;
}

size_t recipe_capacity(const struct recipe *recipe)
{
	const struct record_format *format = recipe->format;

	if (format->stream)
		return MAX_SPANNED;
	return recipe->lrecl - (format->spanned ? 0 : format->record_overhead);
}

bool blocker_flush(struct blocker *blocker, struct error *error)
{
	const struct record_format *format = blocker->recipe->format;
	struct buffer *block = &blocker->block;

	if (block->failed)
		return FAIL_MEMORY(error);
	if (block->size == 0)
		return true;
	if (format->seal)
		format->seal(block);

	const bool ok = blocker->emit(blocker->context, block->data, block->size, error);

	buffer_clear(block);
	return ok;
}

bool blocker_make_room(struct blocker *blocker, size_t size, struct error *error)
{
	const struct recipe *recipe = blocker->recipe;

	if ((!recipe->format->blocked || blocker->block.size + size > recipe->blksize) &&
	    !blocker_flush(blocker, error))
		return false;
	if (blocker->block.size == 0)
		buffer_fill(&blocker->block, 0, recipe->format->block_overhead);
	return true;
}

bool blocker_pack_described(struct blocker *blocker, const uint8_t *chars, size_t count,
			    void (*describe)(struct buffer *block, size_t length, unsigned flags),
			    struct error *error)
{
	enum { LONGEST_SEGMENT = 9994 }; /* what four decimal digits can describe */
	const struct record_format *format = blocker->recipe->format;
	size_t done = 0;

	do {
		size_t length = count - done;

		if (!blocker_make_room(blocker,
				       format->record_overhead +
					       (format->spanned ? MIN(length, 1) : length),
				       error))
			return false;
		if (format->spanned)
			length = MIN(MIN(length, LONGEST_SEGMENT), blocker->recipe->blksize -
									   blocker->block.size -
									   format->record_overhead);
		describe(&blocker->block, length,
			 (done == 0 ? SEGMENT_BEGINS : 0U) |
				 (done + length == count ? SEGMENT_ENDS : 0U));
		buffer_append(&blocker->block, chars + done, length);
		done += length;
	} while (done < count);
	return true;
}
