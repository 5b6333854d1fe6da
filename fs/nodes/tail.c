/* tail.bin: the bytes at the end of an image that are no block. */
#include <errno.h>
#include <sys/param.h>

#include "fs/nodes/node.h"

static uint64_t tail_size(const struct node *node)
{
	const struct reel *reel = node_reel(node);

	return reel ? reel->image->source.size - reel->image->tail_offset : 0;
}

static bool has_tail(const struct node *node)
{
	return tail_size(node) > 0;
}

static int measure(const struct node *node, struct facts *facts)
{
	facts->size = tail_size(node);
	return 0;
}

static int read_tail(struct handle *handle, uint64_t offset, size_t size, struct bytes *out)
{
	const struct node *node = &handle->node;
	const struct image *image = node_reel(node)->image;
	struct error error;

	if (offset >= tail_size(node))
		return 0;
	size = MIN(size, tail_size(node) - offset);
	if (!buffer_resize(&handle->text, size))
		return ENOMEM;
	if (!source_read(&image->source, image->tail_offset + offset, handle->text.data, size,
			 &error) ||
	    !source_unchanged(&image->source, &error))
		return error.code;
	*out = (struct bytes){ handle->text.data, size };
	return 0;
}

const struct node_type tail_node = {
	.kind = NODE_TAIL,
	.mode = S_IFREG | 0444,
	.reach = REACH_REEL,
	.of_the_reel = true,
	.exists = has_tail,
	.generation = node_reel_generation,
	.measure = measure,
	.read = read_tail,
};
