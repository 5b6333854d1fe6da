#include "engine/host/panel.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "engine/host/append.h"
#include "formats/base/serial.h"
#include "formats/base/unicode.h"

bool unit_has_reel(const struct unit *unit, struct error *error)
{
	return unit->transport.reel ||
	       FAIL(error, ENOMEDIUM, "no reel is mounted; 'load PATH' or 'new PATH' mounts one");
}

static bool is_idle(const struct unit *unit, struct error *error)
{
	return !unit->engaged ||
	       FAIL(error, EBUSY, "a function is in progress; write 'wait' or 'clear' to control");
}

static void change_reel(struct unit *unit, struct reel *reel)
{
	struct transport *transport = &unit->transport;
	struct reel *old = transport->reel;

	lock_take(&unit->machine->lock);
	*transport = (struct transport){ .reel = reel,
					 .head = transport->head,
					 .tracks = transport->tracks,
					 .recording = transport->recording };
	clock_cancel(&unit->machine->clock, unit_timer(unit));
	unit->epoch = serial_next();
	unit->load_count++;
	unit->interlocked = false;
	unit->machine->type->reel_changed(unit, false);
	lock_release(&unit->machine->lock);
	if (old != reel)
		reel_close(old);
}

static bool same_file(const struct reel *one, const struct reel *other)
{
	const struct stat *a = &one->image->source.seen;
	const struct stat *b = &other->image->source.seen;

	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool unit_load(struct unit *unit, struct reel *reel, const struct settings *settings,
	       struct error *error)
{
	const struct controller *type = unit->machine->type;
	struct reel *old = unit->transport.reel;
	struct error ignored;

	if (!is_idle(unit, error))
		return false;
	append_detach(unit);

	/* The lock on an image that is being loaded again is this unit's own. */
	const bool own_lock = old && old->settings.ring && same_file(old, reel);

	if (own_lock)
		image_set_writable(old->image, false, &ignored);
	if (!reel_configure(reel, settings, error)) {
		if (own_lock)
			reel_configure(old, &old->settings, &ignored);
		return false;
	}
	if (reel->image->tracks == 7) {
		reel->catalog.native = code_named(type->native_code);
		reel->catalog.usual_lrecl = type->usual_lrecl;
	}
	change_reel(unit, reel);
	return true;
}

bool unit_unload(struct unit *unit, struct error *error)
{
	if (!unit_has_reel(unit, error) || !is_idle(unit, error))
		return false;
	append_detach(unit);
	change_reel(unit, NULL);
	return true;
}

bool unit_recut(struct unit *unit, struct error *error)
{
	struct reel *reel = unit->transport.reel;

	if (!reel->image->container->unframed)
		return true;
	if (!is_idle(unit, error))
		return false;
	append_detach(unit);

	const uint64_t revision = reel->image->revision;
	const bool ok = reel_cut(reel, NULL, error);

	if (reel->image->revision != revision)
		change_reel(unit, reel);
	return ok;
}

static bool same_records(const struct settings *one, const struct settings *other)
{
	return one->recipe.code == other->recipe.code &&
	       one->recipe.format == other->recipe.format &&
	       one->recipe.lrecl == other->recipe.lrecl &&
	       one->recipe.blksize == other->recipe.blksize &&
	       one->prefix.given == other->prefix.given && one->prefix.value == other->prefix.value;
}

bool unit_configure(struct unit *unit, const struct settings *settings, struct error *error)
{
	if (!unit_has_reel(unit, error))
		return false;

	struct reel *reel = unit->transport.reel;

	const struct settings was = reel->settings;

	/* One file must not be written in two ways. */
	if (settings->ring != was.ring || settings->reversed != was.reversed ||
	    settings->mode != was.mode || settings->parity != was.parity ||
	    settings->modulus != was.modulus || settings->redundant_octal != was.redundant_octal)
		append_detach(unit);
	if (!reel_configure(reel, settings, error))
		return false;
	if (!same_records(settings, &was) && !unit_recut(unit, error)) {
		reel_configure(reel, &was, &(struct error){ 0 });
		return false;
	}
	if (settings->density != was.density)
		unit->transport.layout.count = 0;
	unit->epoch = serial_next();
	lock_take(&unit->machine->lock);
	unit->machine->type->reel_changed(unit, true);
	lock_release(&unit->machine->lock);
	return true;
}

bool unit_change_defects(struct unit *unit, struct command *command, struct error *error)
{
	struct reel *reel = unit->transport.reel;

	if (!unit_has_reel(unit, error) ||
	    !defects_command(&reel->defects, reel->image, command, error))
		return false;
	unit->epoch = serial_next();
	return true;
}

const struct panel_switch *panel_find_switch(const struct controller *type, const char *name,
					     bool whole_control)
{
	const struct panel_switch *found = NULL;

	for (const struct panel_switch *which = type->switches; which->name; which++)
		if (strcasecmp(name, which->name) == 0 &&
		    (!found || which->whole_control == whole_control))
			found = which;
	return found;
}

bool panel_parse_switch(const struct panel_switch *which, const char *value, unsigned *position,
			struct error *error)
{
	bool on = true;

	if (which->values && strcmp(which->values, "no|yes") != 0)
		return choose(which->name, value ? value : "", which->values, position, error);
	if (value && !parse_flag(which->name, value, &on, error))
		return false;
	*position = on;
	return on || which->values ||
	       FAIL(error, EINVAL, "%s is a button, and takes no value", which->name);
}

void panel_show(const struct unit *unit, struct buffer *out)
{
	const struct reel *reel = unit->transport.reel;

	buffer_put_pair(out, "error",
			unit->machine->complaint->code ? unit->machine->complaint->text : "");
	buffer_put_pair(out, "image", reel ? reel->image->source.path : "");
	if (reel) {
		settings_show(&reel->settings, out);
		overrides_show(&reel->overrides, out);
		defects_show(&reel->defects, out);
	}
	for (const struct panel_switch *which = unit->machine->type->switches; which->name; which++)
		if (which->get)
			buffer_put_choice(out, which->name, which->values, which->get(unit));
}

void unit_show_position(const struct unit *unit, struct buffer *out)
{
	const struct transport *transport = &unit->transport;
	const struct reel *reel = transport->reel;
	const size_t entry = transport->place.entry;
	const size_t file = reel ? image_file_of(reel->image, entry) : 0;
	const uint64_t distance =
		reel ? transport_position(transport, unit->machine->clock.now_ns) : 0;
	const uint64_t thousandths = distance / (FEET(1) / 1000);

	buffer_put_count(out, "file", reel ? file + 1 : 0);
	buffer_put_count(out, "record", reel ? entry - reel->image->files[file].first + 1 : 0);
	buffer_printf(out, "feet=%" PRIu64 ".%03" PRIu64 "\n", thousandths / 1000,
		      thousandths % 1000);
	buffer_put_flag(out, "bot", reel && distance == 0);
	buffer_put_flag(out, "eot", reel && transport_tape_left(transport) == 0);
	buffer_put_flag(out, "held", transport->held);
	buffer_put_flag(out, "rewinding", unit_is_rewinding(unit));
}
