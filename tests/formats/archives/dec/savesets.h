/* Hand-built savesets of VMS BACKUP. */
#ifndef TESTS_FORMATS_ARCHIVES_DEC_SAVESETS_H
#define TESTS_FORMATS_ARCHIVES_DEC_SAVESETS_H

#include "tests/formats/archives/shelf.h"

enum { VMS_BLOCK = 2048, VMS_MOST_BLOCKS = 104 };
enum { FIXED = 1, VARIABLE, VFC, STREAM, STREAM_LF, STREAM_CR, INDEXED = 0x20 };
enum { FORTRAN = 1, LINES = 2, PRINT = 4, WITHIN_BLOCKS = 8 };

extern uint8_t vms_blocks[VMS_MOST_BLOCKS][VMS_BLOCK];
extern size_t vms_count;
extern size_t vms_group; /* the data blocks to each XOR block */

/* Starts a saveset. */
void vms_summary(void);

/* Makes a record of the draft. */
void vms_record(unsigned type, uint32_t address);
void vms_attributes(const char *name, unsigned type, unsigned control, unsigned size,
		    size_t length);
void vms_file(const char *name, unsigned type, unsigned control, unsigned size, const char *bytes,
	      size_t length);

#define VMS_FILE(name, type, control, size, bytes)                                                 \
	vms_file(name, type, control, size, bytes, sizeof(bytes) - 1)

void vms_close_block(bool last);

/* Gives a block the CRCs for what it now holds. */
void vms_seal(uint8_t *block);

/*
 * Shelves the blocks. Each is kept, or by its letter in `fates` missing, wrong, flagged, short,
 * headless, or flagged and then written again.
 */
const char *vms_write(const char *fates);

/* Closes the last block, and shelves them all. */
const char *vms_finish(void);

#endif
