#include "engine/mts500/faults.h"

#include "engine/mts500/counters.h"
#include "engine/mts500/interrupts.h"

/* What an instruction does, as far as a fault is concerned. */
enum exposure {
	ADDRESSING_UNIT = 1 << 0,
	ERASING = 1 << 1,
	RECORDING = 1 << 2, /* a record or a mark */
	SENDING_RECORD = 1 << 3,
	STARTING_PE_TAPE = 1 << 4,
	READING_PE_RECORD = 1 << 5,
	WRITING_PE_RECORD = 1 << 6,
	DIAGNOSING = 1 << 7,
	TALKING_TO_CONTROL = 1 << 8, /* with a special control instruction */
};

/* In the order of FAULTS. */
static const struct fault {
	unsigned status;
	unsigned strikes;
} faults[] = {
	{ .status = READY },
	{ REJECT_IDCW_PARITY, ADDRESSING_UNIT },
	{ ALERT_TRANSMISSION, SENDING_RECORD },
	{ ALERT_BIT_IN_ERASE, ERASING },
	{ ATTENTION_UNIT_CHECK, ADDRESSING_UNIT },
	{ ATTENTION_BLANK_ON_WRITE, RECORDING },
	{ MPC_CONFIGURATION, ADDRESSING_UNIT },
	{ MPC_MULTIPLE_DEVICES, ADDRESSING_UNIT },
	{ MPC_ILLEGAL_NUMBER, ADDRESSING_UNIT },
	{ MPC_TCA_MALFUNCTION, ADDRESSING_UNIT },
	{ MPC_TCA_MALFUNCTION | 1, ADDRESSING_UNIT },
	{ MPC_TCA_MALFUNCTION | 2, ADDRESSING_UNIT },
	{ MPC_TCA_MALFUNCTION | 3, ADDRESSING_UNIT },
	{ MPC_MTH_MALFUNCTION, ADDRESSING_UNIT },
	{ MPC_MULTIPLE_BOT, ADDRESSING_UNIT },
	{ MPC_TRANSMISSION, TALKING_TO_CONTROL },
	{ MPC_PE_BURST, STARTING_PE_TAPE },
	{ MPC_PREAMBLE, READING_PE_RECORD | WRITING_PE_RECORD },
	{ MPC_DIAGNOSTIC, DIAGNOSING },
	{ MPC_SKEW, READING_PE_RECORD | RECORDING },
	{ MPC_POSTAMBLE, READING_PE_RECORD | WRITING_PE_RECORD },
	{ NO_ANSWER, ADDRESSING_UNIT },
};

bool mts_set_fault(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	mts_unit(unit)->fault = (uint8_t)value;
	return true;
}

unsigned mts_get_fault(const struct unit *unit)
{
	return mts_unit(unit)->fault;
}

static const struct fault *fault_of(const struct unit *unit)
{
	return &faults[mts_unit(unit)->fault];
}

static unsigned exposure_of_write(const struct function *function, const struct unit *unit)
{
	unsigned exposure = function->code == OP_ERASE ? ERASING : RECORDING;

	if (function->flags & TAKES_DATA)
		exposure |= SENDING_RECORD | (is_phase_encoded(unit) ? WRITING_PE_RECORD : 0U);
	if (is_phase_encoded(unit) && transport_at_load_point(&unit->transport))
		exposure |= STARTING_PE_TAPE;
	return exposure;
}

static bool record_lies_ahead(const struct transport *transport)
{
	const struct image *image = transport->reel->image;

	return transport->place.entry < image->count &&
	       !entry_is_mark(image, transport->place.entry);
}

/* Of an instruction that is going to run on the unit. */
static unsigned exposure_of(const struct function *function, const struct unit *unit)
{
	if (function->flags & WRITES)
		return exposure_of_write(function, unit);
	if (has_flags(function->flags, READS_RECORD) && is_phase_encoded(unit) &&
	    record_lies_ahead(&unit->transport))
		return READING_PE_RECORD;
	return function->code == OP_DIAGNOSTIC_MODE ? DIAGNOSING : 0;
}

struct unit *mts_faulty_unit(struct machine *machine, const struct function *function,
			     const struct order *order)
{
	const bool runs = function && order->status == READY;

	if (order->unit && mts_unit(order->unit)->fault) {
		const unsigned exposure =
			ADDRESSING_UNIT | (runs ? exposure_of(function, order->unit) : 0);

		return fault_of(order->unit)->strikes & exposure ? order->unit : NULL;
	}
	/* The control has no panel in the tree, so any unit's will do. */
	if (runs && function->flags & SPECIAL)
		for (unsigned i = 0; i < UNITS; i++)
			if (fault_of(&machine->units[i])->strikes & TALKING_TO_CONTROL)
				return &machine->units[i];
	return NULL;
}

bool mts_fault_stops_instruction(const struct unit *faulty)
{
	const unsigned major = major_status(fault_of(faulty)->status);

	return major != DATA_ALERT && major != MPC_DATA_ALERT;
}

static void log_in_control(const struct machine *machine, unsigned status)
{
	enum { IAI_PORT = 3 };
	struct mts_hardware *hardware = mts_hardware(machine);
	const unsigned channel = machine->port - 1;

	if (status == ALERT_TRANSMISSION || status == MPC_TRANSMISSION ||
	    status == REJECT_IDCW_PARITY)
		hardware->memory[PSI_PARITY_COUNTERS + channel]++;
	if (status == NO_ANSWER)
		hardware->memory[OPI_PSI_COUNTERS + channel]++;
	if ((status | IAI_PORT) == (MPC_TCA_MALFUNCTION | IAI_PORT)) {
		hardware->memory[OPI_IAI_COUNTERS + status % ADAPTERS]++;
		if (!hardware->setup[BYPASS_ERROR_INTERRUPT])
			hardware->memory[ERROR_INTERRUPT_COUNTER]++;
	}
}

static void log_in_unit(const struct unit *unit, unsigned status)
{
	struct mts_unit *state = mts_unit(unit);

	state->device_fault |= status == ATTENTION_UNIT_CHECK || status == MPC_MTH_MALFUNCTION;
	state->multiple_bot |= status == MPC_MULTIPLE_BOT;
	if (major_status(status) == DEVICE_ATTENTION) {
		state->readiness = UNIT_STANDBY;
		mts_announce(unit->machine, unit->machine->port, unit,
			     SPECIAL_MALFUNCTION | SPECIAL_STANDBY);
	}
}

void mts_suffer_fault(struct unit *faulty, unsigned flags, struct order *order)
{
	const unsigned status = fault_of(faulty)->status;

	/* A write that had nothing to write met no fault. */
	if (order->abandoned ||
	    (order->unit && !order->acted && !mts_fault_stops_instruction(faulty)))
		return;
	if (status == ATTENTION_UNIT_CHECK && order->status == ATTENTION_PROTECTED)
		order->status |= status;
	else
		order->status = mts_prevailing(order->status, status);
	if (order->unit && order->acted && flags & (FORWARD_READ | WRITES))
		mts_count(faulty, flags & WRITES ? WRITE_ERRORS : READ_ERRORS);
	log_in_control(faulty->machine, status);
	log_in_unit(faulty, status);
	mts_unit(faulty)->fault = 0;
}
