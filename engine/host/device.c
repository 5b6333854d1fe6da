#include "engine/host/device.h"

#include <errno.h>

#include "engine/host/drive.h"
#include "engine/host/landmarks.h"
#include "engine/host/panel.h"

enum { ENDS_BEFORE_AN_ERROR = 2 };

static struct reel *reel_of(const struct device *device)
{
	return device->unit->transport.reel;
}

bool device_is_ready(const struct device *device, struct error *error)
{
	if (device->load_count != device->unit->load_count)
		return FAIL(error, EIO, "the reel was changed while the tape node was open");
	if (device->offline)
		return FAIL(error, ENOMEDIUM, "the unit is off line; 'mt load' brings it back");
	return unit_is_ready(device->unit, false, error);
}

bool device_is_away(const struct device *device, const struct unit *unit)
{
	return device->load_count == unit->load_count && unit->transport.held &&
	       unit->transport.place.entry == device->left_at;
}

size_t device_entry(const struct device *device)
{
	const struct transport *transport = &device->unit->transport;
	const struct image *image = reel_of(device)->image;
	const size_t entry = transport->held ? transport->place.entry : 0;

	if (entry != device->left_at)
		return entry;
	if (image->revision != device->revision)
		return device->left_at_end ? end_of_data(image) : entry;
	return entry - device->marked; /* the mark of an early close is yet to be passed */
}

bool device_is_past_marker(const struct device *device)
{
	return device_entry(device) > 0 && transport_tape_left(&device->unit->transport) == 0;
}

static void end(struct device *device, struct drive *drive, bool at_end)
{
	drive_end(drive);
	device->left_at = device->unit->transport.place.entry;
	device->left_at_end = at_end;
	device->revision = reel_of(device)->image->revision;
}

static bool begin(const struct device *device, struct drive *drive, enum errand errand,
		  struct error *error)
{
	if (!drive_begin(drive, device->unit, errand, error))
		return false;
	drive_for_the_program(drive);
	return true;
}

static void stop_writing(struct device *device)
{
	device->writing = device->marked = false;
}

bool device_open(struct device *device, struct unit *unit, bool writable, bool patient,
		 struct error *error)
{
	if (device->unit)
		return FAIL(error, EBUSY, "another program has the tape node open");
	if (device->load_count != unit->load_count)
		*device = (struct device){ .load_count = unit->load_count };
	device->unit = unit;
	device->writable = writable;
	if (device_is_ready(device, error) ? unit_is_ready(unit, writable, error) : patient)
		return true;
	device->unit = NULL;
	return false;
}

bool device_move_to(struct device *device, size_t entry, struct error *error)
{
	struct drive drive;

	if (!begin(device, &drive, ERRAND_READ, error))
		return false;
	stop_writing(device);
	if (entry == 0) /* a rewind is issued even at the load point */
		device->unit->machine->type->driver->approach(device->unit, 0);

	const bool ok = drive_seek(&drive, entry, error);

	end(device, &drive, false);
	return ok;
}

static bool read_block(struct device *device, size_t entry, size_t size, struct buffer *out,
		       struct error *error)
{
	struct reel *reel = reel_of(device);
	const size_t file = image_file_of(reel->image, entry);
	const struct manner manner = unit_manner(device->unit, file);
	const bool carry_on = reel_file_settings(reel, file).carry_on;
	struct drive drive;
	struct run run;

	if (!begin(device, &drive, ERRAND_READ, error))
		return false;
	stop_writing(device);
	device->ends_read = 0;

	const enum verdict verdict = drive_read(&drive, entry, &manner, &run, error);
	bool ok = verdict == READ_GOOD || (verdict == READ_BAD && carry_on && run.count > 0);

	if (verdict != READ_GOOD) {
		note_bad_read(device->unit, entry, error);
		drive_seek(&drive, entry + 1, &(struct error){ 0 });
	}
	if (ok && run.count > size)
		ok = FAIL(error, ENOMEM, "the block has %zu bytes, and the read can take %zu",
			  run.count, size);
	if (ok)
		buffer_append(out, run.chars, run.count);
	end(device, &drive, false);
	return ok && (!out->failed || FAIL_MEMORY(error));
}

bool device_read(struct device *device, size_t size, struct buffer *out, struct error *error)
{
	buffer_clear(out);
	if (!device_is_ready(device, error))
		return false;

	const struct image *image = reel_of(device)->image;
	const size_t entry = device_entry(device);

	if (entry < image->count && !entry_is_mark(image, entry))
		return read_block(device, entry, size, out, error);
	if (entry < image->count && device_move_to(device, entry + 1, error))
		return true;
	/* A control that goes no further than the end-of-tape marker has met the end there. */
	if (entry < image->count && !device_is_past_marker(device))
		return false;
	stop_writing(device);
	device->ends_read += device->ends_read <= ENDS_BEFORE_AN_ERROR;
	return device->ends_read <= ENDS_BEFORE_AN_ERROR ||
	       FAIL(error, EIO, "the tape is at the end of the recorded data");
}

/* Writes a block, or a mark for NULL. */
static bool put(struct device *device, const uint8_t *bytes, size_t size, struct error *error)
{
	const size_t entry = device_entry(device);
	struct drive drive;

	if (!begin(device, &drive, ERRAND_WRITE, error))
		return false;
	device->marked = false;
	device->ends_read = 0;

	const struct image *image = reel_of(device)->image;
	const uint64_t revision = image->revision;
	bool ok = drive_write(&drive, entry, bytes, size, error);

	/* A control reports the end-of-tape marker after it has written. */
	ok = ok ||
	     (error->code == ENOSPC && image->revision != revision && image->count == entry + 1);
	end(device, &drive, ok);
	return ok;
}

bool device_write(struct device *device, const uint8_t *bytes, size_t size, struct error *error)
{
	if (!device_is_ready(device, error))
		return false;

	const unsigned bits = unit_manner(device->unit, NO_ENTRY).shape.char_bits;

	for (size_t i = 0; bits < 8 && i < size; i++)
		if (bytes[i] >> bits)
			return FAIL(error, EINVAL,
				    "byte %zu of the block is 0x%02X, too wide for six bits", i + 1,
				    bytes[i]);
	if (device_is_past_marker(device))
		return FAIL(error, ENOSPC, "the tape is past its end-of-tape marker");
	if (!put(device, bytes, size, error))
		return false;
	device->writing = true;
	return true;
}

/* A mark must never be laid over what somebody else has since written or moved to. */
static bool is_after_own_write(const struct device *device, struct error *error)
{
	const struct image *image = reel_of(device)->image;

	return (image->revision == device->revision && device_entry(device) == image->count) ||
	       FAIL(error, EIO,
		    "the tape was moved or written from elsewhere, so no mark was written");
}

bool device_flush(struct device *device, struct error *error)
{
	if (!device->writing || device->marked)
		return !device->writable || unit_sync(device->unit, error);
	if (!device_is_ready(device, error)) {
		stop_writing(device);
		return false;
	}

	const bool in_place = is_after_own_write(device, error);

	device->marked = in_place && put(device, NULL, 0, error);

	/* Some controls write no mark past the marker. The end of the tape then ends the file. */
	const bool ended = device->marked ||
			   (in_place && error->code == ENOSPC && device_is_past_marker(device));
	const bool ok = unit_sync(device->unit, error) && ended;

	if (!ok || !device->marked)
		stop_writing(device);
	return ok;
}

bool device_end_file(struct device *device, struct error *error)
{
	const bool ok = device_flush(device, error);

	stop_writing(device);
	return ok;
}

void device_close(struct device *device)
{
	device_end_file(device, &(struct error){ 0 });
	device->unit = NULL;
}

static bool may_write(const struct device *device, struct error *error)
{
	return device->writable || FAIL(error, EACCES, "the tape node is not open for writing");
}

bool device_write_marks(struct device *device, size_t count, struct error *error)
{
	enum { MOST_MARKS = 65535 };
	bool ok = may_write(device, error) &&
		  (count <= MOST_MARKS ||
		   FAIL(error, EINVAL, "at most %d marks are written at once", MOST_MARKS));

	for (size_t i = 0; ok && i < count; i++) {
		ok = put(device, NULL, 0, error);
		device->writing = device->writing && !ok;
	}
	return unit_sync(device->unit, error) && ok;
}

/* No control has a function that erases to the end, so the trace shows a step of the computer's. */
bool device_erase(struct device *device, struct error *error)
{
	struct unit *unit = device->unit;
	const size_t entry = device_entry(device);
	struct passage passage;
	struct drive drive;

	if (!may_write(device, error) || !begin(device, &drive, ERRAND_WRITE, error))
		return false;
	stop_writing(device);

	bool ok = drive_seek(&drive, entry, error);

	if (ok) {
		machine_note(unit->machine, "erase-rest", unit);
		unit->transport.place.past_gap = false;
		transport_erase(&unit->transport, 0, &passage);
		ok = passage.met != MET_TROUBLE;
		if (!ok)
			*error = unit->machine->head->trouble;
	}
	end(device, &drive, ok);
	return ok && unit_sync(unit, error);
}
