#include "engine/univac1240/printer.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine/host/panel.h"
#include "engine/univac1240/format.h"
#include "formats/codes/text.h"

enum { LINE = 120, PRINTER_MODULUS = 5 };

/* Prints a record. Returns why the printer stops after it, or NULL. */
static const char *print_record(struct buffer *paper, const struct run *run, bool trim)
{
	static const uint8_t five_spaces[PRINTER_MODULUS] = { 05, 05, 05, 05, 05 };
	const struct code *type_wheel = code_named("fieldata-1469");

	if (run->count == sizeof(five_spaces) && memcmp(run->chars, five_spaces, run->count) == 0)
		return "stopped by a record of five spaces";
	for (size_t at = 0; at < run->count; at += LINE) {
		const size_t count = MIN(LINE, run->count - at);

		text_decode(paper, type_wheel, run->chars + at,
			    trim ? text_trimmed(type_wheel, run->chars + at, count) : count, false);
		buffer_puts(paper, "\n");
	}
	return run->count < LINE ? "stopped by a short record" : NULL;
}

static const char *print_next(struct unit *unit)
{
	struct machine *machine = unit->machine;
	struct transport *transport = &unit->transport;
	struct buffer *paper = &hardware_of(machine)->listing;
	const size_t entry = transport->place.entry;
	struct format format = u1240_format_for(unit, entry);
	const struct sense sense = u1240_sense(unit, &format);
	struct passage passage;

	format.modulus = PRINTER_MODULUS;
	transport_pass(transport, FORWARD, &sense, &passage);
	u1240_recognise_mark(machine, &passage);
	if (machine->clock.mode != CLOCK_MANUAL)
		clock_wait(machine, START_NS + passage.elapsed_ns, false);

	const struct run run = u1240_assemble(machine, &format, &passage);

	if (passage.met == MET_TROUBLE || passage.lateral_error || passage.longitudinal_error) {
		reel_note(transport->reel, entry, "print", "the printer stopped at this record");
		return "stopped by a read error";
	}
	if (passage.met == MET_BLANK)
		return "stopped at the end of the recording";
	if (passage.met == MET_BLOCK)
		return print_record(paper, &run, !transport->reel->settings.keep_blanks);
	buffer_puts(paper, "\f");
	return "stopped by a tape mark";
}

static bool is_automatic(const struct unit *unit, struct error *error)
{
	return !state_of(unit->machine)->manual[unit->index] ||
	       FAIL(error, ENOMEDIUM, "the unit is not in automatic; write 'set automatic=yes'");
}

bool u1240_print(struct unit *unit, unsigned value, struct error *error)
{
	struct hardware_1240 *hardware = hardware_of(unit->machine);

	(void)value;
	if (state_of(unit->machine)->printing != unit)
		return FAIL(error, EINVAL,
			    "the unit is not in printer mode; write 'set printer=yes'");
	if (!is_automatic(unit, error))
		return false;
	do
		hardware->printer_stop = print_next(unit);
	while (!hardware->printer_stop);
	return !hardware->listing.failed || FAIL_MEMORY(error);
}

bool u1240_set_printer(struct unit *unit, unsigned on, struct error *error)
{
	struct state_1240 *state = state_of(unit->machine);
	const struct unit *busy = state->operation.unit;

	if (!on) {
		state->printing = state->printing == unit ? NULL : state->printing;
		return true;
	}
	if (!unit_has_reel(unit, error) || !is_automatic(unit, error))
		return false;
	if ((busy && busy->engaged) || unit_is_rewinding(unit))
		return FAIL(error, EBUSY, "an operation is in progress");
	state->printing = unit;
	buffer_clear(&hardware_of(unit->machine)->listing);
	/* The operator starts a listing with the tape at its load point. */
	transport_skip(&unit->transport, (struct place){ 0 });
	return u1240_print(unit, 1, error);
}

static bool is_printing(const struct unit *unit)
{
	return state_of(unit->machine)->printing == unit;
}

static void show_listing(const struct machine *machine, const struct unit *unit, struct buffer *out)
{
	(void)unit;
	buffer_append(out, hardware_of(machine)->listing.data, hardware_of(machine)->listing.size);
}

const struct report u1240_reports[] = {
	{ "listing", .per_unit = true, .present = is_printing, .show = show_listing },
	{ 0 },
};
