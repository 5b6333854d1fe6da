/*
 * The blocks of a VMS saveset, in the order of their numbers, each as good as it can be had.
 *
 * After each group of data blocks comes their exclusive OR, from which any one can be rebuilt. A
 * block that failed while it was being written is on the tape again, under the same number.
 */
#ifndef FORMATS_ARCHIVES_DEC_VMS_BLOCKS_H
#define FORMATS_ARCHIVES_DEC_VMS_BLOCKS_H

#include "formats/archives/format.h"

enum { VMS_BLOCK_HEADER = 256, VMS_RECORD_HEADER = 16 };

struct vms_block {
	uint64_t at;
	size_t size;
	uint64_t missing; /* how many blocks just before it are lost */
};

struct vms_blocks {
	struct listing *listing;
	size_t block_size;
	size_t group_size; /* 0 unless the caller learns it from the saveset's summary */

	struct vms_copy *copies;
	size_t count, capacity;
	size_t next;
	uint64_t due;	      /* the number of the next block */
	size_t group_start;   /* among the copies */
	uint64_t group_first; /* by number */
};

unsigned vms_bid(struct stream *stream);

void vms_blocks_start(struct vms_blocks *blocks, struct listing *listing);

/* Gives the next data block. */
bool vms_blocks_next(struct vms_blocks *blocks, struct vms_block *block);
void vms_blocks_free(struct vms_blocks *blocks);

#endif
