#include "engine/univac1105/recording.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"

#define DEAD_SPACE_NIN MILS(4000)

enum { BLOCKETTES = BLOCK_LINES / BLOCKETTE_LINES };

static struct spaces *spaces_of(const struct unit *unit)
{
	return &hardware_of(unit->machine)->spaces[unit->index];
}

/* A blockette space as long as a block space divides the records of the image too. */
static bool blockettes_stand_apart(const struct unit *unit)
{
	return spaces_of(unit)->blockette_nin == BLOCK_SPACE_NIN;
}

void u1105_set_recording(struct unit *unit, uint32_t density, bool wide_space, unsigned blockette)
{
	static const uint64_t blockette_spaces[] = { 0, MILS(100), BLOCK_SPACE_NIN };
	const struct spaces spaces = { (wide_space ? 2 : 1) * BLOCK_SPACE_NIN,
				       blockette_spaces[blockette] };

	*spaces_of(unit) = spaces;
	unit->transport.recording = (struct recording){
		.density = density,
		.pitch_nin = pitch_for(density),
		/* The records of a block have equal shares of its spaces. */
		.gap_nin = (spaces.block_nin + (BLOCKETTES - 1) * spaces.blockette_nin) /
			   (blockettes_stand_apart(unit) ? BLOCKETTES : 1),
		.mark_nin = DEAD_SPACE_NIN - BLOCK_SPACE_NIN,
		.speed_tenths = 1000,
		.rewind_tenths = 1000,
	};
}

uint64_t u1105_space_ns(const struct unit *unit)
{
	return transport_travel_ns(&unit->transport, spaces_of(unit)->block_nin);
}

uint64_t u1105_blockette_space_ns(const struct unit *unit)
{
	return transport_travel_ns(&unit->transport, spaces_of(unit)->blockette_nin);
}

uint64_t u1105_lines_ns(const struct tcu *tcu, size_t lines)
{
	const struct transport *transport = &tcu->unit->transport;

	return transport_travel_ns(transport, lines * transport->recording.pitch_nin);
}

/* With fixed blocks, a space before line 714 is taken for one between blockettes. */
static bool block_is_whole(const struct tcu *tcu)
{
	if (tcu->variable)
		return !tcu->continuous || tcu->lines >= MAX_BLOCK;
	return tcu->lines >= SHORTEST_FIXED_BLOCK;
}

/* Keeps the block in forward order, whichever way its pieces arrive. */
static void add_piece(struct buffer *block, const struct passage *passage, enum direction direction)
{
	const size_t had = block->size;

	buffer_append(block, passage->chars, passage->count);
	if (direction == BACKWARD && had && !block->failed) {
		memmove(block->data + passage->count, block->data, had);
		memcpy(block->data, passage->chars, passage->count);
	}
}

uint64_t u1105_gather(struct machine *machine, struct side *side)
{
	struct tcu *tcu = &side->tcu;
	struct transport *transport = &tcu->unit->transport;
	struct buffer *block = passing_block(machine, side);
	const struct sense sense = {
		.parity = PARITY_ODD,
		.gain = tcu->gain,
		.blank_nin = DEAD_SPACE_NIN,
		.sees_bad_spots = true,
		.skim = machine->channel.discard,
	};
	uint64_t elapsed_ns = 0;
	struct passage passage = { .met = MET_BLANK };
	size_t pieces = 0;

	buffer_clear(block);
	tcu->lines = 0;
	tcu->parity_error = false;
	state_of(machine)->last_read = tcu->unit;
	while ((pieces == 0 || !block_is_whole(tcu)) &&
	       (tcu->direction == BACKWARD || transport_tape_left(transport))) {
		const struct place before = transport->place;

		transport_pass(transport, tcu->direction, &sense, &passage);
		elapsed_ns += passage.elapsed_ns;
		if (passage.met != MET_BLOCK) {
			if (pieces > 0) /* the end of record is left for the next read to find */
				transport->place = before;
			break;
		}
		add_piece(block, &passage, tcu->direction);
		tcu->lines = block->size;
		tcu->parity_error |= passage.lateral_error || block->failed;
		pieces++;
	}
	tcu->blank = pieces == 0;
	tcu->code = passage.met == MET_TROUBLE ? machine_trouble(machine) : 0;
	return elapsed_ns - MIN(elapsed_ns, u1105_space_ns(tcu->unit));
}

uint64_t u1105_record(struct machine *machine, struct side *side, const uint8_t *chars,
		      size_t count)
{
	struct tcu *tcu = &side->tcu;
	struct transport *transport = &tcu->unit->transport;
	const struct sense sense = { .parity = PARITY_ODD, .sees_bad_spots = true };
	const size_t piece = blockettes_stand_apart(tcu->unit) ? BLOCKETTE_LINES : count;
	struct passage passage = { .met = MET_BLOCK };
	uint64_t elapsed_ns = 0;

	for (size_t at = 0; at < count && passage.met != MET_TROUBLE; at += piece) {
		transport_write(transport, chars + at, MIN(piece, count - at), &sense, &passage);
		elapsed_ns += passage.elapsed_ns;
	}
	if (passage.met == MET_TROUBLE)
		tcu->code = machine_trouble(machine);
	else if (transport_tape_left(transport) == 0)
		tcu->code =
			machine_complain(machine, ENOSPC, "the block ran past the end of the tape");
	return elapsed_ns - MIN(elapsed_ns, u1105_space_ns(tcu->unit));
}
