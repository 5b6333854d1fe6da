/* A Multics standard tape as one run of words: the data of its records, each once. */
#ifndef FORMATS_ARCHIVES_HONEYWELL_REEL_H
#define FORMATS_ARCHIVES_HONEYWELL_REEL_H

#include "formats/archives/format.h"
#include "formats/records/multics.h"

/* False if there is no such block, or it is no standard record. */
bool multics_record(struct stream *stream, size_t number, struct stream_block *block,
		    struct multics_header *header);

/*
 * Appends the data from block `number` to the end of its reel. What is missing is lost at its true
 * size, so that all else keeps its place. Returns the number of the block after.
 */
size_t multics_join(struct listing *listing, size_t number, struct splice *words);

#endif
