#include "engine/mts500/operator.h"

#include <errno.h>

#include "engine/host/panel.h"
#include "engine/mts500/console.h"
#include "engine/mts500/faults.h"
#include "engine/mts500/interrupts.h"
#include "engine/mts500/motion.h"
#include "engine/mts500/unit.h"
#include "formats/base/serial.h"

/*
 * Keeps the seven-track units within what the control can drive. While a room is being
 * configured, those that are there only by default give way.
 */
static bool fit_seven_track_units(struct machine *machine, struct error *error)
{
	const struct mts_hardware *hardware = mts_hardware(machine);
	const unsigned most = (hardware->mtc501 ? 0U : 2U) + (hardware->lacks[MTF503] ? 0U : 2U);
	unsigned fitted = 0;

	for (unsigned i = 0; i < machine->unit_count; i++)
		fitted += is_seven_track_model(hardware->models[i]);
	for (unsigned i = machine->unit_count; machine->configuring && fitted > most && i-- > 0;) {
		if (is_seven_track_model(hardware->models[i]) && !hardware->model_chosen[i] &&
		    !machine->units[i].transport.reel) {
			mts_fit_unit(&machine->units[i], MTH505);
			fitted--;
		}
	}
	return fitted <= most ||
	       FAIL(error, EINVAL, "an %s %s MTF503 drives at most %u seven-track units",
		    hardware->mtc501 ? "MTC501" : "MTC502",
		    hardware->lacks[MTF503] ? "without" : "with", most);
}

static unsigned get_unit_model(const struct unit *unit)
{
	return mts_hardware(unit->machine)->models[unit->index];
}

static bool set_unit_model(struct unit *unit, unsigned value, struct error *error)
{
	const enum unit_model was = get_unit_model(unit);

	if (unit->transport.reel &&
	    (value == NO_UNIT || is_seven_track_model(value) != is_seven_track_model(was)))
		return FAIL(error, EBUSY, "unload the reel first");
	mts_hardware(unit->machine)->model_chosen[unit->index] = true;
	mts_fit_unit(unit, value);
	if (fit_seven_track_units(unit->machine, error))
		return true;
	mts_fit_unit(unit, was);
	return false;
}

static bool set_control_model(struct unit *unit, unsigned value, struct error *error)
{
	struct machine *machine = unit->machine;

	mts_hardware(machine)->mtc501 = value == 0;
	machine->unit_count = value == 0 ? UNITS / 2 : UNITS;
	return fit_seven_track_units(machine, error);
}

static bool set_mtf503(struct unit *unit, unsigned value, struct error *error)
{
	mts_hardware(unit->machine)->lacks[MTF503] = !value;
	return fit_seven_track_units(unit->machine, error);
}

/* Taking a translator out changes what mode= reads on every unit. */
#define TRANSLATOR(name, feature)                                                                  \
	static bool set_##name(struct unit *unit, unsigned value, struct error *error)             \
	{                                                                                          \
		(void)error;                                                                       \
		mts_hardware(unit->machine)->lacks[feature] = !value;                              \
		for (unsigned i = 0; i < UNITS; i++)                                               \
			unit->machine->units[i].epoch = serial_next();                             \
		return true;                                                                       \
	}                                                                                          \
	static unsigned get_##name(const struct unit *unit)                                        \
	{                                                                                          \
		return !mts_hardware(unit->machine)->lacks[feature];                               \
	}

TRANSLATOR(mtf504, MTF504)
TRANSLATOR(mtf505, MTF505)
TRANSLATOR(mtf506, MTF506)

#define SETUP(name, index)                                                                         \
	static bool set_##name(struct unit *unit, unsigned value, struct error *error)             \
	{                                                                                          \
		(void)error;                                                                       \
		mts_hardware(unit->machine)->setup[index] = value;                                 \
		return true;                                                                       \
	}

SETUP(switch0, BYPASS_LOGIC_TEST)
SETUP(switch1, LOOP_ON_LOGIC_TEST)
SETUP(boot_adapter, BOOT_ADAPTER)
SETUP(switch4, INHIBIT_TIMER)
SETUP(boot_density, BOOT_DENSITY)
SETUP(boot_tracks, BOOT_TRACKS)
SETUP(memory, HALF_MEMORY)
SETUP(switch14, BYPASS_ERROR_INTERRUPT)
SETUP(switch15, SPARE_SWITCH)
SETUP(ports, SECOND_PORTS)

static bool set_boot(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	if (value || mts_hardware(unit->machine)->boot_unit == unit->index)
		mts_hardware(unit->machine)->boot_unit = value ? unit->index : 0;
	return true;
}

static unsigned get_boot(const struct unit *unit)
{
	return mts_hardware(unit->machine)->boot_unit == unit->index;
}

static bool is_at_hand(const struct unit *unit, struct error *error)
{
	if (unit->engaged)
		return FAIL(error, EBUSY, "the unit is in the middle of an instruction");
	return unit_has_reel(unit, error);
}

static bool press_standby(struct unit *unit, unsigned value, struct error *error)
{
	struct mts_unit *state = mts_unit(unit);

	(void)value;
	if (!is_at_hand(unit, error))
		return false;
	if (state->readiness == UNIT_READY)
		state->readiness = UNIT_STANDBY;
	if (state->after_motion == UNIT_READY)
		state->after_motion = UNIT_STANDBY;
	return true;
}

static bool press_ready(struct unit *unit, unsigned value, struct error *error)
{
	struct mts_unit *state = mts_unit(unit);

	(void)value;
	if (!is_at_hand(unit, error))
		return false;
	if (state->readiness == UNIT_UNLOADED ||
	    (unit_is_rewinding(unit) && state->after_motion == UNIT_UNLOADED))
		return FAIL(error, EINVAL, "the tape is not threaded; press 'load' first");
	state->after_motion = UNIT_READY;
	if (state->readiness == UNIT_STANDBY && !unit_is_rewinding(unit)) {
		state->readiness = UNIT_READY;
		mts_announce(unit->machine, FIRST_CHANNEL, unit, SPECIAL_READY);
	}
	return true;
}

static bool press_load(struct unit *unit, unsigned value, struct error *error)
{
	(void)value;
	if (!is_at_hand(unit, error))
		return false;
	if (mts_unit(unit)->readiness == UNIT_READY || unit_is_rewinding(unit))
		return FAIL(error, EBUSY, "LOAD/REWIND works only on a unit at rest in standby");
	mts_start_motion(unit, UNIT_STANDBY, FIRST_CHANNEL);
	return true;
}

static bool set_state(struct unit *unit, unsigned value, struct error *error)
{
	if (value > UNIT_STANDBY)
		return FAIL(error, EINVAL, "state can be set to ready or standby");
	return (value == UNIT_READY ? press_ready : press_standby)(unit, value, error);
}

static unsigned get_state(const struct unit *unit)
{
	return unit->transport.reel ? mts_unit(unit)->readiness : UNIT_UNLOADED;
}

const struct panel_switch mts_switches[] = {
	{ "model", "MTC501|MTC502", .set = set_control_model, .whole_control = true,
	  .configuration_only = true },
	{ "mtf503", "no|yes", .set = set_mtf503, .whole_control = true,
	  .configuration_only = true },
	{ "mtf504", "no|yes", .set = set_mtf504, .get = get_mtf504, .whole_control = true },
	{ "mtf505", "no|yes", .set = set_mtf505, .get = get_mtf505, .whole_control = true },
	{ "mtf506", "no|yes", .set = set_mtf506, .get = get_mtf506, .whole_control = true },
	{ "fault", FAULTS, .set = mts_set_fault, .get = mts_get_fault },
	{ "model", "MTH501|MTH502|MTH504|MTH505|none", .set = set_unit_model,
	  .get = get_unit_model },
	{ "boot", "no|yes", .set = set_boot, .get = get_boot },
	{ "state", "ready|standby|unloaded|loading", .set = set_state, .get = get_state },
	{ "standby", .set = press_standby },
	{ "ready", .set = press_ready },
	{ "load", .set = press_load },

	/* The `console` node shows these. */
	{ "power", "no|yes", .set = mts_set_power, .whole_control = true },
	{ "online", "no|yes", .set = mts_set_on_line, .whole_control = true },
	{ "test", "no|yes", .set = mts_set_test_mode, .whole_control = true },
	{ "initialize", .set = mts_press_initialize, .whole_control = true },
	{ "start", .set = mts_press_start, .whole_control = true },
	{ "interrupt", .set = mts_press_interrupt, .whole_control = true },
	{ "ports", "1|2", .set = set_ports, .whole_control = true },
	{ "memory", "4K|2K", .set = set_memory, .whole_control = true },
	{ "boot_adapter", "auto|1|2", .set = set_boot_adapter, .whole_control = true },
	{ "boot_density", "auto|556|800", .set = set_boot_density, .whole_control = true },
	{ "boot_tracks", "auto|7|9", .set = set_boot_tracks, .whole_control = true },
	{ "switch0", "no|yes", .set = set_switch0, .whole_control = true },
	{ "switch1", "no|yes", .set = set_switch1, .whole_control = true },
	{ "switch4", "no|yes", .set = set_switch4, .whole_control = true },
	{ "switch14", "no|yes", .set = set_switch14, .whole_control = true },
	{ "switch15", "no|yes", .set = set_switch15, .whole_control = true },
	{ 0 },
};
