/* What the program can learn, having no status word: jumps, the counter and interrupts. */
#ifndef ENGINE_UNIVAC1105_STATUS_H
#define ENGINE_UNIVAC1105_STATUS_H

#include "engine/univac1105/state.h"

/* Whether MJ4 or MJ5 would jump. */
bool u1105_is_active(const struct side *side);

/* The Buffer Word Counter, which follows the tape while a block is passing. */
unsigned u1105_word_counter(const struct machine *machine, const struct side *side);

/* Signals the end of activity, if the function asked for that. */
void u1105_interrupt(struct machine *machine, const struct side *side);

/* These end a row of the trace with the conditions as they stand. `code` is an errno. */
void u1105_report(struct machine *machine, const struct ticket *ticket, int code);
void u1105_report_read(struct machine *machine, const struct unit *unit, const char *name,
		       int code);
void u1105_note_external(struct machine *machine, const char *name, size_t words);

void u1105_explain(uint64_t word, uint64_t status, struct buffer *out);
void u1105_show_status(const struct machine *machine, struct buffer *out);

#endif
