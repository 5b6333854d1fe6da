#include "formats/records/blocking.h"

#include <errno.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

enum {
	IBM_BLOCK = 32760,
	ANSI_BLOCK = 2048,
	ANSI_RECORD = 9999,
	STREAM_BLOCK = 512,
	RECORDS_TO_A_BLOCK = 10,
};

static bool complete_fixed(struct recipe *recipe, uint32_t usual_lrecl, struct error *error)
{
	const bool blocked = recipe->format->blocked;

	if (!recipe->lrecl) {
		recipe->lrecl = recipe->blksize && (!blocked || recipe->blksize < usual_lrecl)
					? recipe->blksize
					: usual_lrecl;
		recipe->blksize -= recipe->blksize % recipe->lrecl;
	}
	if (!blocked)
		recipe->blksize = recipe->lrecl;
	if (!recipe->blksize)
		recipe->blksize =
			recipe->lrecl * MAX(1, MIN(RECORDS_TO_A_BLOCK, IBM_BLOCK / recipe->lrecl));
	return recipe->blksize % recipe->lrecl == 0 ||
	       FAIL(error, EINVAL, "blksize=%u is not a multiple of lrecl=%u", recipe->blksize,
		    recipe->lrecl);
}

static bool complete_described(struct recipe *recipe, struct error *error)
{
	const struct record_format *format = recipe->format;
	const bool ibm = format->block_overhead > 0;
	const uint32_t longest = format->spanned ? (uint32_t)MAX_SPANNED
				 : ibm		 ? IBM_BLOCK
						 : ANSI_RECORD;

	if (recipe->char_bits != 8)
		return FAIL(error, EINVAL, "recfm=%s needs eight-bit characters", format->name);
	if (!recipe->blksize)
		recipe->blksize = MAX(ibm ? IBM_BLOCK : ANSI_BLOCK,
				      format->spanned ? 0 : recipe->lrecl + format->block_overhead);
	if (recipe->blksize <= format->block_overhead + format->record_overhead)
		return FAIL(error, EINVAL, "blksize=%u leaves no room for data", recipe->blksize);
	if (!recipe->lrecl)
		recipe->lrecl = format->spanned
					? longest
					: MIN(longest, recipe->blksize - format->block_overhead);
	if (recipe->lrecl <= format->record_overhead || recipe->lrecl > longest)
		return FAIL(error, EINVAL, "with recfm=%s, lrecl is from %u to %u", format->name,
			    format->record_overhead + 1, longest);
	return format->spanned || recipe->lrecl + format->block_overhead <= recipe->blksize ||
	       FAIL(error, EINVAL, "a record of lrecl=%u does not fit in blksize=%u", recipe->lrecl,
		    recipe->blksize);
}

/* Each block of packed text is read by itself, so none may end within a word. */
static bool complete_stream(struct recipe *recipe, struct error *error)
{
	const uint32_t group =
		recipe->code ? (uint32_t)packed_group(recipe_packed(recipe)).frames : 1;

	if (!recipe->blksize)
		recipe->blksize = STREAM_BLOCK - STREAM_BLOCK % group;
	return recipe->blksize % group == 0 ||
	       FAIL(error, EINVAL, "a stream in code %s needs a blksize that is a multiple of %u",
		    recipe->code->name, group);
}

bool recipe_complete(struct recipe *recipe, uint32_t usual_lrecl, struct error *error)
{
	const struct record_format *format = recipe->format;

	if (!format->pack)
		return FAIL(error, EINVAL, "recfm=%s can be read but not written", format->name);
	if (recipe->code)
		recipe->packing =
			packed_for_writing(recipe->code, recipe->char_bits, recipe->packing)
				.packing;
	if (format->fixed)
		return complete_fixed(recipe, usual_lrecl, error);
	if (format->describes_itself)
		return complete_described(recipe, error);
	if (format->stream && !complete_stream(recipe, error))
		return false;
	if (!recipe->blksize)
		recipe->blksize = IBM_BLOCK;
	recipe->lrecl = recipe->lrecl ? MIN(recipe->lrecl, recipe->blksize) : recipe->blksize;
	return true;
}
