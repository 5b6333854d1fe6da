/*
 * A unit as Linux's no-rewind tape device in variable-block mode, st(4), on top of the driver.
 *
 * It works as a program does: the tape stays where it is left, and is held there. A unit that is
 * not held counts as being at its load point, wherever browsing has left the tape.
 */
#ifndef ENGINE_HOST_DEVICE_H
#define ENGINE_HOST_DEVICE_H

#include "engine/machine/machine.h"

/* One for each unit. Zero-initialise it. */
struct device {
	struct unit *unit; /* while it is open */
	bool writable;
	uint32_t load_count; /* of the reel that the rest is about */
	bool offline;
	unsigned ends_read; /* in a row, at the end of the data */

	bool writing; /* the last operation was a write, so a mark is owed */
	bool marked;  /* and has been written, for a close that may not be the last */

	/* Where the last motion left the tape, and what the image was then. */
	size_t left_at;
	bool left_at_end; /* on purpose, so it stays at the end if a file is appended meanwhile */
	uint64_t revision;
};

/* With `patient`, as O_NONBLOCK asks, it opens even if the unit is not ready. */
bool device_open(struct device *device, struct unit *unit, bool writable, bool patient,
		 struct error *error);

/* Replaces `out` with the next block, if it has at most `size` bytes; with nothing at a mark. */
bool device_read(struct device *device, size_t size, struct buffer *out, struct error *error);
bool device_write(struct device *device, const uint8_t *bytes, size_t size, struct error *error);

/* Whether the device has moved the tape from its load point, and it is still there. */
bool device_is_away(const struct device *device, const struct unit *unit);

/* After a write, records a mark and syncs. If writing goes on, that mark is taken back. */
bool device_flush(struct device *device, struct error *error);
void device_close(struct device *device);

/* The rest is for ioctl.c. All that follow device_is_ready() need it to have succeeded. */

bool device_is_ready(const struct device *device, struct error *error);

/* The entry that the next read or write would meet. */
size_t device_entry(const struct device *device);
bool device_is_past_marker(const struct device *device);
bool device_move_to(struct device *device, size_t entry, struct error *error);

/* A flush whose mark stays. */
bool device_end_file(struct device *device, struct error *error);

/* Both sync. Erasing takes all that lies ahead. */
bool device_write_marks(struct device *device, size_t count, struct error *error);
bool device_erase(struct device *device, struct error *error);

#endif
