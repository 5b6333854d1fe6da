#include "engine/mts500/microcode.h"

#include <errno.h>
#include <string.h>

#include "engine/mts500/interrupts.h"

enum { WORD_BYTES = 2, FIRMWARE_TAIL = 2 * WORD_BYTES };

static uint64_t plain_sum(const uint8_t *bytes, size_t size)
{
	uint64_t sum = 0;

	for (size_t at = 0; at < size; at += WORD_BYTES)
		sum += halfword(bytes + at);
	return sum;
}

/* Whether the word that follows `size` bytes is their check word. */
static bool check_word_follows(const uint8_t *bytes, size_t size)
{
	uint64_t sum = plain_sum(bytes, size);

	while (sum >> 16)
		sum = (sum & UINT16_MAX) + (sum >> 16);
	return (uint16_t)(sum + halfword(bytes + size)) == 0;
}

/* The size of the whole words in a run, less a tail. */
static size_t size_before(const struct run *run, size_t tail)
{
	const size_t size = run->count - run->count % WORD_BYTES;

	return size > tail ? size - tail : 0;
}

/* These two give the size of the microcode, or 0 if the run is not of their form. */
static size_t size_as_firmware(const struct run *run)
{
	const size_t size = size_before(run, FIRMWARE_TAIL);

	return size && halfword(run->chars + size + WORD_BYTES) == 0 &&
			       check_word_follows(run->chars, size)
		       ? size
		       : 0;
}

static size_t size_as_plainly_summed(const struct run *run)
{
	const size_t size = size_before(run, WORD_BYTES);

	return size && (uint16_t)plain_sum(run->chars, size) == halfword(run->chars + size) ? size
											    : 0;
}

static unsigned store(struct machine *machine, size_t address, const uint8_t *bytes, size_t size)
{
	struct buffer *control_store = &mts_hardware(machine)->control_store;

	if (control_store->size < address + size)
		buffer_fill(control_store, 0, address + size - control_store->size);
	if (control_store->failed) {
		mts_order(machine)->code = machine_complain(machine, ENOMEM, "out of memory");
		return MPC_INCONSISTENT;
	}
	memcpy(control_store->data + address, bytes, size);
	return READY;
}

static unsigned overlay_control_store(struct machine *machine, const uint8_t *bytes, size_t size)
{
	buffer_clear(&mts_hardware(machine)->control_store);
	mts_announce(machine, machine->port, NULL, SPECIAL_OVERLAID);
	return store(machine, 0, bytes, size);
}

void mts_overlay(struct machine *machine, const struct function *function)
{
	struct order *order = mts_order(machine);
	const size_t room =
		function->flags & MICROCODE ? CONTROL_STORE_SIZE : mts_memory_size(machine);
	struct run run = { .shape = SHAPE_NINE_BIT_BYTES };

	if (!mts_take(machine, &run))
		return;

	const bool too_long = size_before(&run, FIRMWARE_TAIL) > room;
	size_t size = size_as_firmware(&run);

	if (size == 0) {
		run.shape = SHAPE_PACKED_BYTES;
		if (!mts_take(machine, &run))
			return;
		size = size_as_plainly_summed(&run);
	}
	order->acted = run.count > 0;
	if (too_long || size > room || size_before(&run, WORD_BYTES) == 0)
		order->status = MPC_INCONSISTENT;
	else if (size == 0)
		order->status = MPC_SUM_CHECK;
	else if (function->flags & MICROCODE)
		order->status = overlay_control_store(machine, run.chars, size);
	else
		memcpy(mts_hardware(machine)->memory, run.chars, size);
	channel_consume(machine, &run, run.count);
}

unsigned mts_write_control_store(struct machine *machine, const struct pair *pair,
				 const struct run *run)
{
	if (run->count < pair->size + WORD_BYTES || !check_word_follows(run->chars, pair->size))
		return MPC_SUM_CHECK;
	return store(machine, pair->address, run->chars, pair->size);
}
