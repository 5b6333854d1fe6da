/*
 * The queue of special status words, and the counters.
 *
 *    0   3     8 12   17     19      24 25 26  29          35
 *  | 1 | channel | device | control | its events | unit events |
 */
#include <inttypes.h>
#include <string.h>

#include "engine/mts500/internal.h"
#include "formats/base/unicode.h"

void mts_announce(struct machine *machine, unsigned port, const struct unit *unit, unsigned event)
{
	struct mts_state *state = mts_state(machine);

	if (state->special_count == SPECIAL_QUEUE)
		memmove(state->specials, state->specials + 1,
			--state->special_count * sizeof(state->specials[0]));
	state->specials[state->special_count++] =
		port << 27 | (unit ? (unit->index + 1) << 18 : 1U << 16) | event;
}

static void show_special(const struct machine *machine, const struct unit *unit, struct buffer *out)
{
	static const struct {
		unsigned event;
		const char *name;
	} events[] = {
		{ SPECIAL_OVERLAID, "ITRs overlaid" },
		{ SPECIAL_RELEASED, "control released" },
		{ SPECIAL_SUSPENDED, "control suspended" },
		{ SPECIAL_REWOUND, "rewind complete" },
		{ SPECIAL_UNLOADED, "unload complete" },
		{ SPECIAL_READY, "ready" },
		{ SPECIAL_STANDBY, "standby" },
		{ SPECIAL_LOADED, "loaded" },
		{ SPECIAL_UNIT_RELEASED, "unit released" },
		{ SPECIAL_MALFUNCTION, "malfunction" },
	};
	const struct mts_state *state = mts_state(machine);

	(void)unit;
	buffer_puts(out, "word\tdevice\tmeaning\n");
	for (size_t i = 0; i < state->special_count; i++) {
		const uint32_t word = state->specials[i];

		buffer_printf(out, "%012" PRIo64 "\t%u\t", UINT64_C(1) << 35 | word,
			      word >> 18 & 077);

		const size_t start = out->size;

		for (size_t j = 0; j < COUNT(events); j++)
			if (word & events[j].event)
				explain_add(out, start, events[j].name);
		buffer_puts(out, "\n");
	}
}

static void show_unit_counters(const struct machine *machine, const struct unit *unit,
			       struct buffer *out)
{
	static const char *const names[COUNTERS] = {
		"records_read",	      "records_written",     "write_errors", "read_errors",
		"read_timing_errors", "write_timing_errors", "corrections",
	};

	for (size_t i = 0; i < COUNTERS; i++)
		buffer_put_count(out, names[i], mts_hardware(machine)->counters[unit->index][i]);
}

static void show_control_counters(const struct machine *machine, const struct unit *unit,
				  struct buffer *out)
{
	const struct mts_hardware *hardware = mts_hardware(machine);

	(void)unit;
	for (unsigned i = 0; i < 4; i++)
		buffer_printf(out, "psi_parity%u=%u\n", i + 1,
			      hardware->memory[PSI_PARITY_COUNTERS + i]);
	for (unsigned i = 0; i < 4; i++)
		buffer_printf(out, "opi_psi%u=%u\n", i + 1, hardware->memory[OPI_PSI_COUNTERS + i]);
	for (unsigned i = 0; i < 2; i++)
		buffer_printf(out, "opi_iai%u=%u\n", i + 1, hardware->memory[OPI_IAI_COUNTERS + i]);
	buffer_put_count(out, "error_interrupts", hardware->memory[ERROR_INTERRUPT_COUNTER]);
	buffer_put_count(out, "control_store_words", hardware->control_store.size / 2);
	buffer_put_count(out, "diagnostic_bytes", hardware->diagnostic.size);
}

const struct report mts_reports[] = {
	{ "special", false, NULL, show_special },
	{ "counters", false, NULL, show_control_counters },
	{ "counters", true, NULL, show_unit_counters },
	{ 0 },
};
