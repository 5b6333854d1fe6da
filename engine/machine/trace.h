/* The latest function words of a machine, with what came of each. */
#ifndef ENGINE_MACHINE_TRACE_H
#define ENGINE_MACHINE_TRACE_H

#include "formats/base/buffer.h"

#define NO_WORD UINT64_MAX

enum { TRACE_ROWS = 1024 };

enum status_state { STATUS_NONE, STATUS_PENDING, STATUS_PRESENT };

struct trace_row {
	uint64_t time_ns;
	uint64_t word; /* NO_WORD for a step of the computer's own */
	uint64_t status;
	uint64_t count;
	const char *mnemonic;
	enum status_state state;
	uint8_t unit; /* from 1; 0 for none */
	bool by_driver;
};

struct trace {
	uint64_t total;
	struct trace_row rows[TRACE_ROWS];
};

struct machine;

static inline struct trace_row *trace_row(struct trace *trace, uint64_t number)
{
	return &trace->rows[number % TRACE_ROWS];
}

/* Appends the meaning of a row's status, in words. */
void trace_explain(const struct machine *machine, const struct trace_row *row, struct buffer *out);

/* Appends the whole trace as a TSV table. */
void trace_show(const struct machine *machine, struct buffer *out);

#endif
