#include "engine/mts500/console.h"

#include <errno.h>
#include <string.h>

#include "engine/mts500/interrupts.h"
#include "engine/mts500/unit.h"
#include "formats/base/unicode.h"

enum { SWITCH_COUNT = 16 };

/* Whatever was under way ends without a status. */
static void drop_orders(struct machine *machine)
{
	struct mts_channel *channels = mts_state(machine)->channels;

	for (unsigned adapter = 0; adapter < ADAPTERS; adapter++)
		clock_cancel(&machine->clock, adapter);
	for (unsigned i = 0; i < CHANNELS; i++) {
		if (channels[i].phase != PHASE_IDLE)
			machine_finish_silently(machine, &channels[i].order.ticket, EIO);
		channels[i] = (struct mts_channel){ 0 };
	}
}

void mts_initialize(struct machine *machine)
{
	struct mts_state *state = mts_state(machine);

	drop_orders(machine);
	for (unsigned i = 0; i < UNITS; i++) {
		machine->units[i].engaged = false;
		state->units[i].reserved_by = 0;
		state->units[i].fault = 0;
		state->units[i].last_status = READY;
		state->units[i].correction_track = 0;
	}
	state->last = (struct order){ 0 };
	state->suspended_by = 0;
	state->special_count = 0;
	state->initialized = true;
	state->halted = false;
}

static bool has_power(const struct machine *machine, struct error *error)
{
	return !mts_state(machine)->switched_off ||
	       FAIL(error, EIO, "the control is switched off; write 'set power=yes' to a panel");
}

bool mts_is_running(const struct machine *machine, struct error *error)
{
	if (!has_power(machine, error))
		return false;
	if (mts_state(machine)->off_line)
		return FAIL(error, EIO,
			    "the control is off line; write 'set online=yes' to a panel");
	return !mts_state(machine)->halted ||
	       FAIL(error, EIO, "the control is halted; write 'start' to a panel");
}

bool mts_may_boot(const struct machine *machine)
{
	const unsigned choice = mts_hardware(machine)->setup[BOOT_ADAPTER];

	return mts_state(machine)->initialized &&
	       (choice == BOOT_AUTO || choice == BOOT_FIRST_CHOICE + mts_adapter(machine));
}

unsigned mts_prepare_boot(struct unit *unit)
{
	const unsigned *setup = mts_hardware(unit->machine)->setup;

	if (setup[BOOT_TRACKS] == (is_nine_track(unit) ? BOOT_FIRST_CHOICE : BOOT_SECOND_CHOICE))
		return MPC_CONFIGURATION;
	/* PE tape makes itself known by its identification burst, whatever the switch says. */
	if (setup[BOOT_DENSITY] != BOOT_AUTO && unit->transport.reel &&
	    transport_at_load_point(&unit->transport) && mts_recorded_density(unit) != PE_DENSITY)
		mts_select_density(unit, setup[BOOT_DENSITY] == BOOT_FIRST_CHOICE ? 556 : 800);
	return READY;
}

/* Switch 0 is the top bit, and a switch that is up is a one. */
static uint16_t configuration(const struct machine *machine)
{
	const struct mts_hardware *hardware = mts_hardware(machine);
	const unsigned *setup = hardware->setup;
	const unsigned boot_device = hardware->boot_unit + 1;
	const bool up[SWITCH_COUNT] = {
		[0] = setup[BYPASS_LOGIC_TEST],
		[1] = setup[LOOP_ON_LOGIC_TEST],
		[2] = setup[BOOT_ADAPTER] == BOOT_SECOND_CHOICE,
		[3] = !hardware->mtc501, /* two link adapters */
		[4] = setup[INHIBIT_TIMER],
		[5] = boot_device & 4,
		[6] = boot_device & 2,
		[7] = boot_device & 1,
		[10] = !hardware->mtc501, /* dual channel */
		[11] = setup[BOOT_DENSITY] == BOOT_SECOND_CHOICE,
		[12] = setup[BOOT_TRACKS] == BOOT_SECOND_CHOICE,
		[13] = setup[HALF_MEMORY],
		[14] = setup[BYPASS_ERROR_INTERRUPT],
		[15] = setup[SPARE_SWITCH],
	};
	unsigned word = 0;

	for (size_t i = 0; i < SWITCH_COUNT; i++)
		word = word << 1 | up[i];
	return (uint16_t)word;
}

/* Main memory and the control store keep nothing without power. */
bool mts_set_power(struct unit *unit, unsigned value, struct error *error)
{
	struct mts_hardware *hardware = mts_hardware(unit->machine);

	(void)error;
	mts_state(unit->machine)->switched_off = !value;
	if (!value) {
		mts_initialize(unit->machine);
		memset(hardware->memory, 0, sizeof(hardware->memory));
		memset(hardware->counters, 0, sizeof(hardware->counters));
		buffer_clear(&hardware->control_store);
	}
	return true;
}

bool mts_set_on_line(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	mts_state(unit->machine)->off_line = !value;
	return true;
}

bool mts_set_test_mode(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	mts_state(unit->machine)->test_mode = value;
	return true;
}

bool mts_press_initialize(struct unit *unit, unsigned value, struct error *error)
{
	(void)value;
	if (!has_power(unit->machine, error))
		return false;
	mts_initialize(unit->machine);
	mts_state(unit->machine)->halted = true;
	return true;
}

bool mts_press_start(struct unit *unit, unsigned value, struct error *error)
{
	struct mts_state *state = mts_state(unit->machine);

	(void)value;
	state->halted = state->halted && state->off_line;
	return mts_is_running(unit->machine, error);
}

bool mts_press_interrupt(struct unit *unit, unsigned value, struct error *error)
{
	(void)value;
	if (!mts_is_running(unit->machine, error))
		return false;
	if (!mts_state(unit->machine)->test_mode)
		return FAIL(
			error, EINVAL,
			"OPERATOR INTERRUPT works only in test mode; write 'set test=yes' first");
	mts_announce_switches(unit->machine, configuration(unit->machine));
	return true;
}

void mts_show_console(const struct machine *machine, const struct unit *unit, struct buffer *out)
{
	const struct mts_state *state = mts_state(machine);
	const bool trouble = state->halted || state->off_line;

	(void)unit;
	buffer_put_flag(out, "power", !state->switched_off);
	buffer_put_flag(out, "online", !state->off_line);
	buffer_put_flag(out, "test", state->test_mode);
	buffer_put_flag(out, "ready", !state->switched_off && !trouble);
	buffer_put_flag(out, "trouble", !state->switched_off && trouble);
	buffer_put_flag(out, "halted", state->halted);
	buffer_put_count(out, "ports", 1 + mts_hardware(machine)->setup[SECOND_PORTS]);
	buffer_puts(out, "switches=");
	for (unsigned bit = 1U << (SWITCH_COUNT - 1); bit; bit >>= 1)
		buffer_puts(out, configuration(machine) & bit ? "1" : "0");
	buffer_puts(out, "\n");
}
