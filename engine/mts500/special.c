#include "engine/mts500/special.h"

#include <string.h>

#include "engine/mts500/interrupts.h"
#include "engine/mts500/microcode.h"

enum { OP_CONDITIONAL_LOCK = 034 };

/*
 * Control word, in 16-bit words of the control's
 *
 *    0     15 16   31 32  35
 *  | address | count | fill |
 */
enum { CONTROL_BYTES = 4, CONTROL_WORD_FILL = 017 };

#define NINTH_BITS UINT64_C(0400400400400)

static struct shape memory_shape(const struct function *function)
{
	return function->flags & PACKED ? SHAPE_PACKED_BYTES : SHAPE_NINE_BIT_BYTES;
}

/* Takes `count` bytes from the mnemonic's arguments, or else from the head of the output. */
static bool take_parameters(struct machine *machine, struct shape shape, uint8_t *bytes,
			    size_t count)
{
	struct order *order = mts_order(machine);
	const struct parameters *given = &order->parameters;
	struct run run = { .chars = given->bytes, .count = given->count, .shape = shape };

	if (!given->count && !mts_take(machine, &run))
		return false;
	if (run.count < count) {
		order->status = MPC_INCONSISTENT;
		return false;
	}
	memcpy(bytes, run.chars, count);
	/* A packed control word on its own leaves half a byte of fill, which is not data. */
	if (machine->channel.output_form == FORM_OCT && run.count == CONTROL_BYTES + 1)
		count = run.count;
	if (!given->count)
		channel_consume(machine, &run, count);
	order->acted = true;
	return true;
}

void mts_suspend(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_state(machine)->suspended_by = machine->port;
	mts_announce(machine, machine->port, NULL, SPECIAL_SUSPENDED);
}

void mts_release_control(struct machine *machine, const struct function *function)
{
	(void)function;
	mts_state(machine)->suspended_by = 0;
	mts_announce(machine, machine->port, NULL, SPECIAL_RELEASED);
}

/* Whether the bytes of a control word name words that there are. */
static bool set_range(struct pair *pair, const uint8_t bytes[CONTROL_BYTES], size_t store_size)
{
	pair->address = 2 * halfword(bytes);
	pair->size = 2 * halfword(bytes + 2);
	return pair->size > 0 && pair->address + pair->size <= store_size;
}

/*
 * The control word is packed, even where the data is in nine-bit bytes. A word that makes sense
 * only as four nine-bit bytes is taken as those.
 */
static bool take_control_word(struct machine *machine, struct pair *pair, size_t store_size)
{
	struct run run = { .shape = SHAPE_PACKED_BYTES };
	uint8_t packed[CONTROL_BYTES];
	uint8_t spread[CONTROL_BYTES];

	if (!mts_take(machine, &run))
		return false;

	const uint64_t word = words_get(run.shape, run.chars, run.count, 0);

	for (size_t i = 0; i < CONTROL_BYTES; i++)
		packed[i] = (uint8_t)bits_field(run.chars, run.count, 8, 8 * i, 8);
	if (!take_parameters(machine, SHAPE_NINE_BIT_BYTES, spread, CONTROL_BYTES))
		return false;
	if (!(word & CONTROL_WORD_FILL) && set_range(pair, packed, store_size))
		return true;
	return !(word & NINTH_BITS) && set_range(pair, spread, store_size);
}

void mts_address_memory(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct pair *pair = &mts_channel(machine)->pair;
	const size_t store_size =
		function->flags & MICROCODE ? CONTROL_STORE_SIZE : mts_memory_size(machine);
	const bool given_as_words =
		!order->parameters.count && machine->channel.output_form == FORM_OCT;
	uint8_t bytes[CONTROL_BYTES];
	bool consistent = false;

	if (given_as_words && !(function->flags & PACKED))
		consistent = take_control_word(machine, pair, store_size);
	else if (take_parameters(machine, memory_shape(function), bytes, CONTROL_BYTES))
		consistent = set_range(pair, bytes, store_size);
	if (!consistent)
		order->status = MPC_INCONSISTENT;
}

void mts_address_lock(struct machine *machine, const struct function *function)
{
	struct mts_channel *channel = mts_channel(machine);

	(void)function;
	channel->pair.address = LOCK_BYTES + channel->order.idcw.tally;
	channel->pair.size = 1;
	if (channel->order.idcw.tally >= LOCK_BYTE_COUNT)
		channel->order.status = MPC_INCONSISTENT;
}

void mts_initiate_read(struct machine *machine, const struct function *function)
{
	const struct pair *pair = &mts_channel(machine)->pair;

	(void)function;
	if (pair->first->flags & WRITES)
		mts_order(machine)->status = MPC_ILLEGAL_PROCEDURE;
	else
		mts_give(machine,
			 &(struct run){ .chars = mts_hardware(machine)->memory + pair->address,
					.count = pair->size,
					.shape = memory_shape(pair->first) });
}

void mts_initiate_write(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	const struct pair *pair = &mts_channel(machine)->pair;
	struct run run = { .shape = memory_shape(pair->first) };

	(void)function;
	if (!(pair->first->flags & WRITES)) {
		order->status = MPC_ILLEGAL_PROCEDURE;
		return;
	}
	if (!mts_take(machine, &run))
		return;
	order->acted = run.count >= pair->size;
	if (!order->acted)
		order->status = MPC_INCONSISTENT;
	else if (pair->first->flags & MICROCODE)
		order->status = mts_write_control_store(machine, pair, &run);
	else
		memcpy(mts_hardware(machine)->memory + pair->address, run.chars, pair->size);
	channel_consume(machine, &run, run.count);
}

void mts_write_lock(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	uint8_t *lock = &mts_hardware(machine)->memory[LOCK_BYTES + order->idcw.tally];
	uint8_t value = 0;

	if (order->idcw.tally >= LOCK_BYTE_COUNT)
		order->status = MPC_INCONSISTENT;
	else if (!take_parameters(machine, SHAPE_NINE_BIT_BYTES, &value, 1))
		return;
	else if (function->code == OP_CONDITIONAL_LOCK && *lock)
		order->status = MPC_LOCKED_OUT;
	else
		*lock = value;
}
