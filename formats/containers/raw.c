/*
 * A flat dump: one tape file with no framing. It is cut here into blocks of one size, and a layer
 * that knows its records may cut it again (recut.h).
 */
#include <errno.h>
#include <sys/param.h>

#include "formats/containers/container.h"

static struct object parse(struct probe *probe, uint64_t offset)
{
	const uint64_t length = MIN(probe->dialect.block_size, probe->source->size - offset);

	return (struct object){ .kind = OBJECT_BLOCK, .size = length, .length = length };
}

/* Marks take no room, and only those that end the tape can be read back. */
static bool encode(const struct encoding *encoding, const struct object *object,
		   const uint8_t *frames, struct error *error)
{
	const uint32_t size = encoding->dialect.block_size;

	if (object->kind == OBJECT_MARK)
		return true;
	if (encoding->offset > 0 && !encoding->after_block)
		return FAIL(error, EINVAL, "a raw image cannot hold a second tape file");
	if (encoding->offset % size != 0 || object->length > size)
		return FAIL(error, EINVAL,
			    "a raw image cannot hold block lengths: all but the last must be "
			    "blksize=%u",
			    size);
	buffer_append(encoding->out, frames, object->length);
	return true;
}

const struct container raw_container = {
	.name = "raw",
	.suffixes = "",
	.unframed = true,
	.parse = parse,
	.encode = encode,
};
