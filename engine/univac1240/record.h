/*
 * One record of the operation in hand, passing the head.
 *
 * A record is read or written whole when the tape starts towards it, and its time runs out
 * afterwards. Only a master clear can come between, and u1240_cut_short() allows for that.
 */
#ifndef ENGINE_UNIVAC1240_RECORD_H
#define ENGINE_UNIVAC1240_RECORD_H

#include "engine/univac1240/state.h"

/* Table 4 */
uint64_t u1240_word_time_ns(const struct operation *operation);

/* Notes in the status what the tape met. */
void u1240_take_note(struct machine *machine, struct passage *passage);

/* Moves over a record or a mark. */
void u1240_move_over(struct machine *machine, enum direction direction, const struct sense *sense,
		     struct passage *passage);

/* The same in the operation's format, noting what it met. Returns the characters. */
struct run u1240_pass_record(struct machine *machine, enum direction direction,
			     struct passage *passage);

/* Gives the computer what it can take of the record just passed. */
void u1240_deliver(struct machine *machine, struct run run, const struct passage *passage);

/* These write after the gap that the operation asks for, and return the time taken. */
uint64_t u1240_write_record(struct machine *machine, struct unit *unit, struct run frames);

/* The ID code is the mark's one frame. Zeros leave nothing but the gap. */
uint64_t u1240_record_mark(struct machine *machine);

/* Keeps only the frames that have passed by now. Returns an errno if the image cannot follow. */
int u1240_cut_short(struct machine *machine);

#endif
