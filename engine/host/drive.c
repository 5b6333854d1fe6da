#include "engine/host/drive.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

static bool is_free(struct unit *unit, enum errand errand, struct error *error)
{
	if (!unit_is_ready(unit, errand == ERRAND_WRITE, error))
		return false;
	if (unit->engaged || unit_is_rewinding(unit))
		return FAIL(error, EBUSY, "the unit is busy");
	return unit->machine->type->driver->available(unit, errand == ERRAND_WRITE, error);
}

bool drive_available(struct unit *unit, enum errand errand, struct error *error)
{
	lock_take(&unit->machine->lock);

	const bool ready = is_free(unit, errand, error);

	lock_release(&unit->machine->lock);
	if (!ready)
		return false;

	const struct source *source = &unit->transport.reel->image->source;

	return errand == ERRAND_WRITE ? source_fit_to_write(source, error)
				      : source_unchanged(source, error);
}

static void exchange_states(struct machine *machine)
{
	void *const state = machine->state;

	machine->state = machine->state_set_aside;
	machine->state_set_aside = state;
}

bool drive_begin(struct drive *drive, struct unit *unit, enum errand errand, struct error *error)
{
	struct machine *machine = unit->machine;

	if (errand != ERRAND_REHEARSE && !drive_available(unit, errand, error))
		return false;
	lock_take(&machine->lock);
	drive->unit = unit;
	drive->errand = errand;
	drive->for_the_program = false;
	drive->complaint.code = 0;
	drive->program.channel = machine->channel;
	drive->program.clock = machine->clock;
	drive->program.transport = unit->transport;
	drive->program.outcome = machine->outcome;
	drive->program.trace = machine->trace;
	drive->program.complaint = machine->complaint;
	drive->program.outcome_errno = machine->outcome_errno;
	drive->program.port = machine->port;
	drive->program.engaged = unit->engaged;

	exchange_states(machine);
	memset(machine->state, 0, machine->type->state_size);
	machine->channel = (struct channel){ 0 };
	machine->clock.running = 0;
	machine->complaint = &drive->complaint;
	machine->port = 1;
	machine->driving = true;
	unit->engaged = false;
	unit->transport.appending = errand == ERRAND_WRITE;
	if (errand == ERRAND_REHEARSE) {
		machine->trace = NULL;
		machine->head->rehearsal = true;
	}
	if (machine->type->driver->prepare)
		machine->type->driver->prepare(unit);
	return true;
}

/* Explains the driver's last function, which failed. */
static bool explain_failure(const struct drive *drive, int code, struct error *error)
{
	const struct machine *machine = drive->unit->machine;
	struct buffer meaning = { 0 };

	if (drive->complaint.code) {
		*error = drive->complaint;
		return false;
	}
	trace_explain(machine, &machine->outcome, &meaning);
	error_set(error, code && code != ENODATA ? code : EIO, "%s", buffer_text(&meaning));
	buffer_free(&meaning);
	return false;
}

static bool moved(struct place from, struct place to)
{
	return from.entry != to.entry || from.past_gap != to.past_gap;
}

bool drive_seek(struct drive *drive, size_t entry, struct error *error)
{
	struct unit *unit = drive->unit;
	struct place *place = &unit->transport.place;

	if (drive->errand == ERRAND_REHEARSE)
		*place = (struct place){ .entry = entry, .past_gap = true };
	/* Each call gets as far as the next long gap, and there are no more calls than gaps. */
	for (size_t calls = unit->transport.reel->image->gap_count * 2 + 4; place->entry != entry;
	     calls--) {
		const struct place before = *place;

		unit->machine->type->driver->approach(unit, entry);
		if (!moved(before, *place) || calls == 0)
			return explain_failure(drive, unit->machine->outcome_errno, error);
	}
	return true;
}

void drive_for_the_program(struct drive *drive)
{
	drive->for_the_program = true;
	drive->unit->transport.appending = false;
}

static void put_tape_back(struct drive *drive)
{
	struct transport *transport = &drive->unit->transport;
	struct transport was = drive->program.transport;
	struct error ignored;

	if (was.place.entry > transport->reel->image->count)
		was.place =
			(struct place){ .entry = transport->reel->image->count, .past_gap = true };
	if (drive->errand != ERRAND_REHEARSE && was.held && !drive->for_the_program) {
		drive_seek(drive, was.place.entry, &ignored);
	} else if (drive->errand != ERRAND_REHEARSE) {
		was.place = transport->place;
		was.last_motion = transport->last_motion;
		was.layout = transport->layout;
		was.held = drive->for_the_program && !transport_at_load_point(transport);
	}
	*transport = was;
}

uint64_t drive_elapsed_ns(const struct drive *drive)
{
	const struct clock *clock = &drive->unit->machine->clock;

	return clock->mode == CLOCK_REAL ? clock->now_ns - drive->program.clock.now_ns : 0;
}

void drive_end(struct drive *drive)
{
	struct machine *machine = drive->unit->machine;

	put_tape_back(drive);

	const uint64_t elapsed_ns = drive_elapsed_ns(drive);
	const uint64_t now_ns = machine->clock.now_ns;

	machine->clock = drive->program.clock;
	if (drive->errand != ERRAND_REHEARSE && machine->clock.mode == CLOCK_AUTO)
		machine->clock.now_ns = now_ns;
	exchange_states(machine);
	machine->channel = drive->program.channel;
	machine->outcome = drive->program.outcome;
	machine->trace = drive->program.trace;
	machine->complaint = drive->program.complaint;
	machine->outcome_errno = drive->program.outcome_errno;
	machine->port = drive->program.port;
	machine->driving = false;
	machine->head->rehearsal = false;
	drive->unit->engaged = drive->program.engaged;
	if (drive->errand != ERRAND_REHEARSE)
		drive->unit->owed_ns += elapsed_ns;
	lock_release(&machine->lock);
}

enum verdict drive_read(struct drive *drive, size_t entry, const struct manner *manner,
			struct run *run, struct error *error)
{
	struct unit *unit = drive->unit;
	struct machine *machine = unit->machine;
	const struct place *place = &unit->transport.place;
	struct place before;
	enum verdict verdict = READ_FAILED;

	if (!drive_seek(drive, entry, error))
		return READ_FAILED;
	/* A long gap before the block reads as blank tape, once. */
	do {
		before = *place;
		machine->channel.input = (struct run){ .shape = manner->shape };
		verdict = machine->type->driver->read(unit, manner);
	} while (verdict == READ_FAILED && place->entry == entry && place->past_gap &&
		 !before.past_gap);

	*run = machine->channel.input;
	if (verdict == READ_GOOD && machine->head->altered) {
		error_set(error, EIO, "a defect changed the data in a way that no check detects");
		return READ_BAD;
	}
	if (verdict != READ_GOOD)
		explain_failure(drive, verdict == READ_BAD ? EIO : machine->outcome_errno, error);
	return verdict;
}

bool drive_write(struct drive *drive, size_t entry, const uint8_t *chars, size_t count,
		 struct error *error)
{
	struct unit *unit = drive->unit;
	const struct driver *driver = unit->machine->type->driver;

	if (!drive_seek(drive, entry, error))
		return false;
	if (chars ? driver->write(unit, chars, count) : driver->write_mark(unit))
		return true;
	return explain_failure(drive, unit->machine->outcome_errno, error);
}

bool unit_sync(struct unit *unit, struct error *error)
{
	struct transport *transport = &unit->transport;
	struct image *image = transport->reel ? transport->reel->image : NULL;

	if (!image || record_sync(image, error))
		return true;
	if (transport->place.entry >= image->count)
		transport->place = (struct place){ .entry = image->count, .past_gap = true };
	return false;
}

struct manner unit_manner(struct unit *unit, size_t file)
{
	return unit->machine->type->driver->manner(unit, file);
}

bool unit_rejects_parity(const struct unit *unit, size_t entry)
{
	const struct reel *reel = unit->transport.reel;
	const unsigned flags = entry_flags(reel->image, entry);
	const bool wants_even =
		!unit->machine->type->odd_parity_only && reel_parity(reel, entry) == PARITY_EVEN;

	return reel->image->parity_stored && entry_length(reel->image, entry) > 0 &&
	       (flags & ENTRY_MIXED || wants_even != ((flags & ENTRY_EVEN) != 0));
}

void note_bad_read(struct unit *unit, size_t entry, const struct error *error)
{
	struct reel *reel = unit->transport.reel;

	/* What the image itself shows is in `errors` already. */
	if (!(entry_flags(reel->image, entry) & ENTRY_BAD) && !unit_rejects_parity(unit, entry))
		reel_note(reel, entry, "read", error->text);
}

static bool reel_is_plain(const struct reel *reel, const struct manner *manner)
{
	return manner->verbatim && !reel->settings.density && !reel->settings.length_feet;
}

bool unit_reads_plainly(const struct unit *unit, const struct manner *manner, size_t entry)
{
	const struct reel *reel = unit->transport.reel;

	return reel_is_plain(reel, manner) && !(entry_flags(reel->image, entry) & ENTRY_BAD) &&
	       !unit_rejects_parity(unit, entry) &&
	       !defects_next(&reel->defects, reel->image, entry, NULL);
}

bool unit_reads_file_plainly(struct unit *unit, const struct manner *manner, size_t file)
{
	struct reel *reel = unit->transport.reel;
	const struct file_summary summary = catalog_summary(&reel->catalog, file);
	const enum parity parity =
		unit->machine->type->odd_parity_only ? PARITY_ODD : reel->settings.parity;

	for (size_t i = 0; i < reel->defects.count; i++)
		if (reel->defects.items[i].file == file)
			return false;
	if (reel->image->parity_stored && parity != PARITY_AUTO &&
	    summary.even != (parity == PARITY_EVEN ? file_records(reel->image, file) : 0))
		return false;
	return reel_is_plain(reel, manner) && summary.bad == 0;
}
