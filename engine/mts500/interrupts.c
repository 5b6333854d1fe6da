#include "engine/mts500/interrupts.h"

#include <inttypes.h>
#include <string.h>

enum { CHANNEL_SHIFT = 27, DEVICE_SHIFT = 18, FROM_CONTROL = 1 << 16 };

static void enqueue(struct mts_state *state, struct special_word word)
{
	if (state->special_count == SPECIAL_QUEUE)
		memmove(state->specials, state->specials + 1,
			--state->special_count * sizeof(state->specials[0]));
	state->specials[state->special_count++] = word;
}

void mts_announce(struct machine *machine, unsigned port, const struct unit *unit, unsigned event)
{
	const uint32_t source = unit ? (unit->index + 1) << DEVICE_SHIFT : FROM_CONTROL;

	enqueue(mts_state(machine),
		(struct special_word){ .bits = port << CHANNEL_SHIFT | source | event });
}

void mts_announce_switches(struct machine *machine, uint16_t switches)
{
	const uint32_t nine_bit_bytes = (switches & 0xFF00U) << 1 | (switches & 0xFFU);

	enqueue(mts_state(machine),
		(struct special_word){ .bits = FIRST_CHANNEL << CHANNEL_SHIFT | nine_bit_bytes,
				       .test = true });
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
		const uint32_t word = state->specials[i].bits;

		buffer_printf(out, "%012" PRIo64 "\t%u\t", UINT64_C(1) << 35 | word,
			      word >> DEVICE_SHIFT & 077);

		const size_t start = out->size;

		for (size_t j = 0; j < COUNT(events); j++)
			if (word & events[j].event && !state->specials[i].test)
				explain_add(out, start, events[j].name);
		buffer_puts(out, state->specials[i].test ? "operator interrupt\n" : "\n");
	}
}
