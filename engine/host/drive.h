/*
 * Running a controller's driver on behalf of numbered files.
 *
 * Between drive_begin() and drive_end() the program's state is set aside and the driver has the
 * control to itself. Afterwards the program finds its status, data, selections and modes as it
 * left them, and a tape that it was holding back in place. The machine is locked meanwhile, so
 * nothing slow belongs there.
 *
 * The real clock is not moved, or one reader would make the others wait. The time goes to the
 * unit's `owed_ns` instead.
 */
#ifndef ENGINE_HOST_DRIVE_H
#define ENGINE_HOST_DRIVE_H

#include "engine/machine/machine.h"

enum errand {
	ERRAND_READ,
	ERRAND_WRITE,
	ERRAND_REHEARSE, /* to learn what a read would give, leaving no trace at all */
};

struct drive {
	struct unit *unit;
	enum errand errand;
	bool for_the_program;
	struct error complaint;
	struct {
		struct channel channel;
		struct clock clock;
		struct transport transport;
		struct trace_row outcome;
		struct trace *trace;
		struct error *complaint;
		int outcome_errno;
		unsigned port;
		bool engaged;
	} program;
};

bool drive_available(struct unit *unit, enum errand errand, struct error *error);

/* On failure there is nothing to end. */
bool drive_begin(struct drive *drive, struct unit *unit, enum errand errand, struct error *error);
void drive_end(struct drive *drive);

/* On the real clock, how long this drive has taken so far. Otherwise 0. */
uint64_t drive_elapsed_ns(const struct drive *drive);

/* Moves the tape to just before an entry. */
bool drive_seek(struct drive *drive, size_t entry, struct error *error);

/* Has the tape stay where the driver leaves it, as if the program had moved it there. */
void drive_for_the_program(struct drive *drive);

/* `run` is valid until the next call. `error` is set unless the verdict is READ_GOOD. */
enum verdict drive_read(struct drive *drive, size_t entry, const struct manner *manner,
			struct run *run, struct error *error);

/* Notes in `errors` why drive_read() did not give READ_GOOD. */
void note_bad_read(struct unit *unit, size_t entry, const struct error *error);

/* Writes a block at an entry, or a mark if `chars` is NULL. */
bool drive_write(struct drive *drive, size_t entry, const uint8_t *chars, size_t count,
		 struct error *error);

/* Syncs what a program wrote. What could not be synced is taken off the tape. */
bool unit_sync(struct unit *unit, struct error *error);

struct manner unit_manner(struct unit *unit, size_t file);

/* Whether a block has stored parity that this unit will find wrong. */
bool unit_rejects_parity(const struct unit *unit, size_t entry);

/* Whether a read is sure to succeed and give just the data bits that the image holds. */
bool unit_reads_plainly(const struct unit *unit, const struct manner *manner, size_t entry);
bool unit_reads_file_plainly(struct unit *unit, const struct manner *manner, size_t file);

#endif
