#include "engine/machine/trace.h"

#include <inttypes.h>

#include "engine/machine/machine.h"

void trace_explain(const struct machine *machine, const struct trace_row *row, struct buffer *out)
{
	if (row->state == STATUS_PRESENT)
		machine->type->explain(row->word, row->status, out);
	else
		buffer_puts(out, row->state == STATUS_PENDING ? "busy" : "no status");
}

void trace_show(const struct machine *machine, struct buffer *out)
{
	const struct controller *type = machine->type;
	const uint64_t total = machine->trace->total;

	buffer_puts(out, "time_ms\tby\tunit\tfunction\tmnemonic\tcount\tstatus\tmeaning\n");
	for (uint64_t number = total > TRACE_ROWS ? total - TRACE_ROWS : 0; number < total;
	     number++) {
		const struct trace_row *row = trace_row(machine->trace, number);

		buffer_printf(out, "%" PRIu64 ".%03" PRIu64 "\t%s\t",
			      row->time_ns / MILLISECONDS(1), row->time_ns / MICROSECONDS(1) % 1000,
			      row->by_driver ? "driver" : "program");
		if (row->unit)
			buffer_printf(out, "%u\t", row->unit);
		else
			buffer_puts(out, "-\t");
		if (row->word != NO_WORD)
			buffer_printf(out, "%0*" PRIo64, type->word_digits, row->word);
		else
			buffer_puts(out, "-");
		buffer_printf(out, "\t%s\t%" PRIu64 "\t", row->mnemonic, row->count);
		if (row->state == STATUS_PRESENT && type->status_digits)
			buffer_printf(out, "%0*" PRIo64 "\t", type->status_digits, row->status);
		else
			buffer_puts(out, "-\t");
		trace_explain(machine, row, out);
		buffer_puts(out, "\n");
	}
}
