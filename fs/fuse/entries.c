#include "fs/fuse/entries.h"

#include <errno.h>

bool node_of(fuse_req_t request, fuse_ino_t id, struct node *node)
{
	struct mount *mount = mount_of(request);

	if (ids_decode(&mount->ids, mount->room, id, node))
		return true;
	fuse_reply_err(request, ESTALE);
	return false;
}

bool make_entry(fuse_req_t request, const struct description *found, struct fuse_entry_param *entry)
{
	*entry = (struct fuse_entry_param){
		.ino = ids_remember(&mount_of(request)->ids, &found->node),
		/* If the few bits in the id come round again, this tells the two apart. */
		.generation = (uint32_t)found->node.generation,
		.attr = found->status,
		.attr_timeout = found->status_seconds,
		.entry_timeout = found->name_seconds,
	};
	return entry->ino != 0;
}
