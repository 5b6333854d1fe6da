#include "engine/mts500/counters.h"

#include "formats/base/unicode.h"

void mts_count(const struct unit *unit, enum counter counter)
{
	if (!unit->transport.head->rehearsal)
		mts_hardware(unit->machine)->counters[unit->index][counter]++;
}

void mts_show_unit_counters(const struct machine *machine, const struct unit *unit,
			    struct buffer *out)
{
	static const char *const names[COUNTERS] = {
		"records_read",	      "records_written",     "write_errors", "read_errors",
		"read_timing_errors", "write_timing_errors", "corrections",
	};

	for (size_t i = 0; i < COUNTERS; i++)
		buffer_put_count(out, names[i], mts_hardware(machine)->counters[unit->index][i]);
}

void mts_show_control_counters(const struct machine *machine, const struct unit *unit,
			       struct buffer *out)
{
	const struct mts_hardware *hardware = mts_hardware(machine);

	(void)unit;
	for (unsigned i = 0; i < CHANNELS; i++)
		buffer_printf(out, "psi_parity%u=%u\n", i + 1,
			      hardware->memory[PSI_PARITY_COUNTERS + i]);
	for (unsigned i = 0; i < CHANNELS; i++)
		buffer_printf(out, "opi_psi%u=%u\n", i + 1, hardware->memory[OPI_PSI_COUNTERS + i]);
	for (unsigned i = 0; i < ADAPTERS; i++)
		buffer_printf(out, "opi_iai%u=%u\n", i + 1, hardware->memory[OPI_IAI_COUNTERS + i]);
	buffer_put_count(out, "error_interrupts", hardware->memory[ERROR_INTERRUPT_COUNTER]);
	buffer_put_count(out, "control_store_words", hardware->control_store.size / 2);
	buffer_put_count(out, "diagnostic_bytes", hardware->diagnostic.size);
}
