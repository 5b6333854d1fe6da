#include "engine/mts500/faults.h"

#include "engine/mts500/counters.h"
#include "engine/mts500/interrupts.h"

static unsigned forced_status(const struct machine *machine)
{
	static const uint16_t statuses[] = {
		READY,
		REJECT_IDCW_PARITY,
		ALERT_TRANSMISSION,
		ALERT_BIT_IN_ERASE,
		ATTENTION_UNIT_CHECK,
		ATTENTION_BLANK_ON_WRITE,
		MPC_CONFIGURATION,
		MPC_MULTIPLE_DEVICES,
		MPC_ILLEGAL_NUMBER,
		MPC_TCA_MALFUNCTION,
		MPC_TCA_MALFUNCTION | 1,
		MPC_TCA_MALFUNCTION | 2,
		MPC_TCA_MALFUNCTION | 3,
		MPC_MTH_MALFUNCTION,
		MPC_MULTIPLE_BOT,
		MPC_TRANSMISSION,
		MPC_PE_BURST,
		MPC_PREAMBLE,
		MPC_DIAGNOSTIC,
		MPC_SKEW,
		MPC_POSTAMBLE,
	};

	return statuses[mts_state(machine)->forced_fault];
}

bool mts_set_fault(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	mts_state(unit->machine)->forced_fault = value;
	mts_state(unit->machine)->faulty_unit = unit;
	return true;
}

unsigned mts_get_fault(const struct unit *unit)
{
	return mts_state(unit->machine)->faulty_unit == unit
		       ? mts_state(unit->machine)->forced_fault
		       : 0;
}

/* Some failures of the hardware stop an instruction from starting; the others spoil its end. */
bool mts_stops_instruction(unsigned status)
{
	return status != READY && major_status(status) != DATA_ALERT &&
	       major_status(status) != MPC_DATA_ALERT;
}

/* A fault waits for the unit on whose panel it was raised; a data alert, for data to move. */
unsigned mts_fault_for(const struct machine *machine, const struct function *function,
		       const struct order *order)
{
	const unsigned fault = forced_status(machine);

	if (order->unit != mts_state(machine)->faulty_unit ||
	    (!mts_stops_instruction(fault) &&
	     !(function && function->flags & (FORWARD_READ | WRITES))))
		return READY;
	return fault;
}

void mts_suffer_fault(struct machine *machine, struct order *order, unsigned fault)
{
	uint8_t *memory = mts_hardware(machine)->memory;

	if (fault == ATTENTION_UNIT_CHECK && order->status == ATTENTION_PROTECTED)
		order->status |= fault;
	else
		order->status = mts_prevailing(order->status, fault);
	order->code = order->status == fault ? 0 : order->code;
	mts_state(machine)->forced_fault = 0;
	if (fault == ALERT_TRANSMISSION || fault == MPC_TRANSMISSION || fault == REJECT_IDCW_PARITY)
		memory[PSI_PARITY_COUNTERS + machine->port - 1]++;
	if ((fault & ~3U) == MPC_TCA_MALFUNCTION) {
		memory[OPI_IAI_COUNTERS + (fault & 1)]++;
		memory[ERROR_INTERRUPT_COUNTER]++;
	}
	if (order->unit) {
		mts_unit(order->unit)->device_fault |=
			fault == ATTENTION_UNIT_CHECK || fault == MPC_MTH_MALFUNCTION;
		mts_unit(order->unit)->multiple_bot |= fault == MPC_MULTIPLE_BOT;
	}
	if (order->unit && order->acted && !mts_stops_instruction(fault))
		mts_count(order->unit, order->input ? READ_ERRORS : WRITE_ERRORS);
	if (order->unit && major_status(fault) == DEVICE_ATTENTION) {
		mts_unit(order->unit)->readiness = UNIT_STANDBY;
		mts_announce(machine, machine->port, order->unit,
			     SPECIAL_MALFUNCTION | SPECIAL_STANDBY);
	}
}
