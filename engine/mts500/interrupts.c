#include "engine/mts500/interrupts.h"

#include <inttypes.h>
#include <string.h>

void mts_announce(struct machine *machine, unsigned port, const struct unit *unit, unsigned event)
{
	struct mts_state *state = mts_state(machine);

	if (state->special_count == SPECIAL_QUEUE)
		memmove(state->specials, state->specials + 1,
			--state->special_count * sizeof(state->specials[0]));
	state->specials[state->special_count++] =
		port << 27 | (unit ? (unit->index + 1) << 18 : 1U << 16) | event;
}

void mts_show_special(const struct machine *machine, const struct unit *unit, struct buffer *out)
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
