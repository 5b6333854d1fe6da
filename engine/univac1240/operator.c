#include "engine/univac1240/operator.h"

#include "engine/univac1240/printer.h"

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
	{ "computer", "36|30|24|18", .set = set_computer, .get = get_computer,
	  .whole_control = true },
	{ "cabinet", "1|2|3|4", .set = set_cabinet, .get = get_cabinet },
	{ "transport", "1|2|3|4", .set = set_transport, .get = get_transport },
	{ "automatic", "no|yes", .set = set_automatic, .get = get_automatic },
	{ "write_enable", "no|yes", .set = set_write_enable, .get = get_write_enable },
	{ "printer", "no|yes", .set = u1240_set_printer, .get = get_printer },
	{ "print", .set = u1240_print },
	{ 0 },
};
