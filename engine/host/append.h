/*
 * Adding a tape file or a labelled data set to the end of a reel, through the driver.
 *
 * Data is acknowledged by append_flush(): the image is then complete, ends in two marks and is
 * synced. If more data follows, the driver backs up over that ending and goes on. Any failure
 * puts the image back as the last flush left it, and fails every later call too.
 */
#ifndef ENGINE_HOST_APPEND_H
#define ENGINE_HOST_APPEND_H

#include "engine/machine/machine.h"

struct append_request {
	bool text;
	size_t number;	  /* from 1: the file or data set that this must become; 0 for the next */
	const char *name; /* of the data set; NULL for a plain tape file */
};

/* Writes nothing yet. A failure is also left in the machine's status. */
struct append *append_open(struct unit *unit, const struct append_request *request,
			   struct error *error);

bool append_write(struct append *append, const uint8_t *bytes, size_t count, struct error *error);
bool append_flush(struct append *append, struct error *error);

/* Fails the append for a reason of the caller's. */
void append_abandon(struct append *append, struct error *error);

/* Flushes and frees. Text that ends in part of a character is reported in the status. */
void append_close(struct append *append);

/* Flushes whatever is being appended on a unit. */
void append_settle(struct unit *unit);

/* Flushes whatever is being appended on a unit, and fails any later write to it. */
void append_detach(struct unit *unit);

#endif
