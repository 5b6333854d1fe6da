/* data.bin, data.oct and data.txt. */
#include <errno.h>
#include <fcntl.h>

#include "fs/nodes/node.h"

static void show_input(const struct node *node, struct buffer *out)
{
	channel_show_input(node->unit->machine, node->form, out);
}

static int put_output(const struct node *node, bool replace, struct bytes bytes)
{
	struct machine *machine = node->unit->machine;
	struct error error;

	if (channel_put_output(&machine->channel, node->form, replace, bytes.data, bytes.size,
			       &error))
		return 0;
	machine_tell(machine, &error);
	return error.code;
}

/* `>` starts the output afresh, and `>>` adds to it. */
static int open_data(struct handle *handle, int flags)
{
	return handle->writing && (flags & O_TRUNC || (flags & (O_ACCMODE | O_APPEND)) == O_WRONLY)
		       ? put_output(&handle->node, true, (struct bytes){ 0 })
		       : 0;
}

static bool could_be_octal(struct bytes bytes)
{
	for (size_t i = 0; i < bytes.size; i++)
		if (bytes.data[i] > '7' && bytes.data[i] < 0x80)
			return false;
	return true;
}

static int write_data(struct handle *handle, uint64_t offset, struct bytes *bytes)
{
	(void)offset;
	/* Widths and codes are known only when a function takes the output; this much is now. */
	if (handle->node.form == FORM_OCT && !could_be_octal(*bytes))
		return machine_complain(handle->node.unit->machine, EINVAL,
					"data.oct takes octal digits and spaces");
	return put_output(&handle->node, false, *bytes);
}

const struct node_type data_node = {
	.kind = NODE_DATA,
	.mode = S_IFREG | 0644,
	.reach = REACH_MACHINE,
	.show = show_input,
	.open = open_data,
	.write = write_data,
};
