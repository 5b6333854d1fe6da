#include "engine/mts500/admission.h"

#include <errno.h>

#include "engine/mts500/console.h"
#include "engine/mts500/unit.h"

static unsigned check_translator(const struct unit *unit, enum mode mode)
{
	const bool *lacks = mts_hardware(unit->machine)->lacks;

	if ((mode == MODE_ASCII && lacks[MTF504]) || (mode == MODE_EBCDIC && lacks[MTF505]) ||
	    (mode == MODE_ASCII_EBCDIC && lacks[MTF506]) ||
	    (mode == MODE_BCD && is_nine_track(unit)))
		return REJECT_OPERATION;
	return mode > MODE_BINARY && mode != MODE_BCD && !is_nine_track(unit) ? REJECT_NINE_TRACK
									      : READY;
}

static unsigned check_other_channels(const struct unit *unit)
{
	const unsigned reserved_by = mts_unit(unit)->reserved_by;

	if (reserved_by && reserved_by != unit->machine->port)
		return BUSY_RESERVED;
	return unit->engaged ? BUSY_ALTERNATE_CHANNEL : READY;
}

/* Writing from BOT starts the tape afresh in the unit's mode. */
static bool mode_is_incompatible(const struct unit *unit, unsigned flags)
{
	const uint32_t recorded = mts_recorded_density(unit);

	return recorded && flags & (FORWARD_READ | BACKSPACES | WRITES) &&
	       (recorded >= PE_DENSITY) != is_phase_encoded(unit) &&
	       !(flags & WRITES && transport_at_load_point(&unit->transport));
}

/* These hold whether or not the tape is moving. */
static unsigned check_reel(const struct unit *unit, unsigned flags)
{
	if (flags & WRITES && mts_is_protected(unit))
		return ATTENTION_PROTECTED;
	return mode_is_incompatible(unit, flags) ? MPC_INCOMPATIBLE_MODE : READY;
}

static unsigned check_place(const struct unit *unit, unsigned flags)
{
	if (flags & BACKSPACES && transport_at_load_point(&unit->transport))
		return REJECT_AT_BOT;
	return flags & FORWARD_READ && mts_unit(unit)->wrote_last ? REJECT_READ_AFTER_WRITE : READY;
}

static unsigned check_unit(const struct unit *unit, unsigned flags)
{
	if (unit->absent)
		return ATTENTION_NO_SUCH_UNIT;

	const unsigned condition = mts_unit_condition(unit);
	const unsigned status = mts_prevailing(check_translator(unit, flags & MODE_BITS),
					       check_other_channels(unit));

	if (flags & ANY_STATE)
		return status;
	if (condition == ATTENTION_STANDBY)
		return mts_prevailing(status, condition);

	const bool at_rest = condition == READY && !unit->engaged;

	return mts_prevailing(mts_prevailing(status, check_reel(unit, flags)),
			      at_rest ? check_place(unit, flags) : condition);
}

static bool suits_channel_instruction(const struct idcw *idcw, unsigned flags)
{
	if (idcw->channel == CHANNEL_NO_DATA)
		return !(flags & TAKES_DATA);
	if (idcw->channel == CHANNEL_CHARACTER)
		return has_flags(flags, WRITES_RECORD);
	if (is_steered_read(idcw))
		return has_flags(flags, READS_RECORD);
	return idcw->channel == CHANNEL_RECORD || is_special(idcw);
}

static unsigned check_procedure(struct machine *machine, const struct function *function,
				const struct idcw *idcw)
{
	const unsigned suspended_by = mts_state(machine)->suspended_by;
	const bool in_pair = mts_channel(machine)->pair.first != NULL;

	if (suspended_by && suspended_by != machine->port && !in_pair)
		return MPC_SUSPENDED;
	if (!idcw->valid || has_flags(function->flags, SECOND_OF_TWO) != in_pair ||
	    (function->flags & NEEDS_SUSPEND && !suspended_by))
		return MPC_ILLEGAL_PROCEDURE;
	if (!suits_channel_instruction(idcw, function->flags)) {
		machine_complain(machine, EINVAL, "%s cannot have channel instruction %02o; use 00",
				 function->mnemonic, idcw->channel);
		return MPC_ILLEGAL_PROCEDURE;
	}
	return function->flags & FIRST_OF_TWO && !idcw->continues ? MPC_NO_CONTINUE : READY;
}

unsigned mts_admit(struct machine *machine, const struct function *function, struct order *order)
{
	const unsigned flags = function ? function->flags : TO_EITHER;
	const unsigned device = order->idcw.device;
	unsigned status =
		function ? check_procedure(machine, function, &order->idcw) : REJECT_OPERATION;

	if (device == 0 && function && function->code == OP_READ_BINARY && mts_may_boot(machine)) {
		order->unit = &machine->units[mts_hardware(machine)->boot_unit];
		if (status == READY)
			status = mts_prepare_boot(order->unit);
	} else if (device > machine->unit_count ||
		   (device ? flags & TO_CONTROL : !(flags & (TO_CONTROL | TO_EITHER)))) {
		return function ? REJECT_DEVICE : REJECT_OPERATION | REJECT_DEVICE;
	} else if (device) {
		order->unit = &machine->units[device - 1];
	}
	return order->unit ? mts_prevailing(status, check_unit(order->unit, flags)) : status;
}
