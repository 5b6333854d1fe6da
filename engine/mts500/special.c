#include "engine/mts500/special.h"

#include <string.h>

#include "engine/mts500/interrupts.h"

enum { OP_MAIN_MEMORY_OVERLAY = 011, OP_CONDITIONAL_LOCK = 034 };

static struct shape memory_shape(const struct function *function)
{
	return function->flags & PACKED ? SHAPE_PACKED_BYTES : SHAPE_NINE_BIT_BYTES;
}

static size_t halfword(const uint8_t *bytes)
{
	return (size_t)bytes[0] << 8 | bytes[1];
}

/* Takes `count` bytes from the mnemonic's arguments, or else from the head of the output. */
static bool take_parameters(struct machine *machine, struct shape shape, uint8_t *bytes,
			    size_t count)
{
	const struct mts_state *state = mts_state(machine);
	struct run run = { state->parameters, state->parameter_count, shape, NULL };

	if (!state->parameter_count && !mts_take(machine, &run))
		return false;
	if (run.count < count) {
		mts_order(machine)->status = MPC_INCONSISTENT;
		return false;
	}
	memcpy(bytes, run.chars, count);
	if (!state->parameter_count)
		channel_consume(machine, &run, count);
	mts_order(machine)->acted = true;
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

/* Its four bytes are an address and a count, both of 16-bit words. */
void mts_address_memory(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	uint8_t bytes[4];

	if (!take_parameters(machine, memory_shape(function), bytes, sizeof(bytes)))
		return;
	order->address = 2 * halfword(bytes);
	order->byte_count = 2 * halfword(bytes + 2);
	if (order->byte_count == 0 || order->address + order->byte_count > MEMORY_SIZE)
		order->status = MPC_INCONSISTENT;
	else
		order->awaiting = function;
}

void mts_address_lock(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);

	order->address = LOCK_BYTES + order->idcw.tally;
	order->byte_count = 1;
	if (order->idcw.tally >= LOCK_BYTE_COUNT)
		order->status = MPC_INCONSISTENT;
	else
		order->awaiting = function;
}

void mts_initiate_read(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);

	(void)function;
	if (order->awaiting->flags & WRITES)
		order->status = MPC_ILLEGAL_PROCEDURE;
	else
		mts_give(machine,
			 &(struct run){ mts_hardware(machine)->memory + order->address,
					order->byte_count, memory_shape(order->awaiting), NULL });
}

void mts_initiate_write(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct run run = { .shape = memory_shape(order->awaiting) };

	(void)function;
	if (!(order->awaiting->flags & WRITES)) {
		order->status = MPC_ILLEGAL_PROCEDURE;
	} else if (mts_take(machine, &run)) {
		order->acted = run.count >= order->byte_count;
		if (order->acted)
			memcpy(mts_hardware(machine)->memory + order->address, run.chars,
			       order->byte_count);
		else
			order->status = MPC_INCONSISTENT;
		channel_consume(machine, &run, run.count);
	}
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

/* The overlay is 16-bit words, the last of them the sum of the others. It is never executed. */
void mts_overlay(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	struct mts_hardware *hardware = mts_hardware(machine);
	struct run run = { .shape = SHAPE_PACKED_BYTES };
	size_t sum = 0;

	if (!mts_take(machine, &run))
		return;

	const size_t size = run.count < 2 ? 0 : run.count / 2 * 2 - 2;

	for (size_t at = 0; at < size; at += 2)
		sum += halfword(run.chars + at);
	order->acted = run.count > 0;
	if (size == 0 || size > MEMORY_SIZE) {
		order->status = MPC_INCONSISTENT;
	} else if ((sum & UINT16_MAX) != halfword(run.chars + size)) {
		order->status = MPC_SUM_CHECK;
	} else if (function->code == OP_MAIN_MEMORY_OVERLAY) {
		memcpy(hardware->memory, run.chars, size);
	} else {
		buffer_clear(&hardware->control_store);
		buffer_append(&hardware->control_store, run.chars, size);
		mts_announce(machine, machine->port, NULL, SPECIAL_OVERLAID);
	}
	channel_consume(machine, &run, run.count);
}
