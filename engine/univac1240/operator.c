/* The switches on the cabinets. */
#include "engine/univac1240/internal.h"

static bool set_cabinet(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	state_of(unit->machine)->cabinet_switches[unit->index / TRANSPORTS] = (uint8_t)(value + 1);
	return true;
}

static unsigned get_cabinet(const struct unit *unit)
{
	const unsigned number = state_of(unit->machine)->cabinet_switches[unit->index / TRANSPORTS];

	return number ? number - 1 : unit->index / TRANSPORTS;
}

static bool set_transport(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	state_of(unit->machine)->transport_switches[unit->index] = (uint8_t)(value + 1);
	return true;
}

static unsigned get_transport(const struct unit *unit)
{
	const unsigned number = state_of(unit->machine)->transport_switches[unit->index];

	return number ? number - 1 : unit->index % TRANSPORTS;
}

static bool set_write_enable(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	state_of(unit->machine)->write_disabled[unit->index] = !value;
	return true;
}

static unsigned get_write_enable(const struct unit *unit)
{
	return !state_of(unit->machine)->write_disabled[unit->index];
}

static bool set_automatic(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	state_of(unit->machine)->manual[unit->index] = !value;
	return true;
}

static unsigned get_automatic(const struct unit *unit)
{
	return !state_of(unit->machine)->manual[unit->index];
}

static bool set_computer(struct unit *unit, unsigned value, struct error *error)
{
	(void)error;
	state_of(unit->machine)->computer_shortfall = value;
	return true;
}

static unsigned get_computer(const struct unit *unit)
{
	return state_of(unit->machine)->computer_shortfall;
}

static unsigned get_printer(const struct unit *unit)
{
	return state_of(unit->machine)->printing == unit;
}

const struct panel_switch u1240_switches[] = {
	{ "computer", "36|30|24|18", set_computer, get_computer, true, false },
	{ "cabinet", "1|2|3|4", set_cabinet, get_cabinet, false, false },
	{ "transport", "1|2|3|4", set_transport, get_transport, false, false },
	{ "automatic", "no|yes", set_automatic, get_automatic, false, false },
	{ "write_enable", "no|yes", set_write_enable, get_write_enable, false, false },
	{ "printer", "no|yes", u1240_set_printer, get_printer, false, false },
	{ "print", .set = u1240_print },
	{ 0 },
};
