#include "engine/host/device.h"

#include <errno.h>

#include "engine/host/drive.h"
#include "engine/host/landmarks.h"
#include "engine/host/panel.h"

enum { ENDS_BEFORE_AN_ERROR = 2 };
enum { WRITE_MARKS_AT_ONCE = 35 }; /* MTWEOFI, which only the kernel's own header has */

/* The density codes of SCSI, for nine tracks. Code 0 leaves the choice to the drive. */
static const uint32_t densities[] = { 0, 800, 1600 };

static struct reel *reel_of(const struct device *device)
{
	return device->unit->transport.reel;
}

static bool is_ready(const struct device *device, struct error *error)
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

static size_t here(const struct device *device)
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

static bool is_past_marker(const struct device *device)
{
	return here(device) > 0 && transport_tape_left(&device->unit->transport) == 0;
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
	if (is_ready(device, error) ? unit_is_ready(unit, writable, error) : patient)
		return true;
	device->unit = NULL;
	return false;
}

static bool move_to(struct device *device, size_t entry, struct error *error)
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
	if (!is_ready(device, error))
		return false;

	const struct image *image = reel_of(device)->image;
	const size_t entry = here(device);

	if (entry < image->count && !entry_is_mark(image, entry))
		return read_block(device, entry, size, out, error);
	if (entry < image->count && move_to(device, entry + 1, error))
		return true;
	/* A control that goes no further than the end-of-tape marker has met the end there. */
	if (entry < image->count && !is_past_marker(device))
		return false;
	stop_writing(device);
	device->ends_read += device->ends_read <= ENDS_BEFORE_AN_ERROR;
	return device->ends_read <= ENDS_BEFORE_AN_ERROR ||
	       FAIL(error, EIO, "the tape is at the end of the recorded data");
}

/* Writes a block, or a mark for NULL. */
static bool put(struct device *device, const uint8_t *bytes, size_t size, struct error *error)
{
	const size_t entry = here(device);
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
	if (!is_ready(device, error))
		return false;

	const unsigned bits = unit_manner(device->unit, NO_ENTRY).shape.char_bits;

	for (size_t i = 0; bits < 8 && i < size; i++)
		if (bytes[i] >> bits)
			return FAIL(error, EINVAL,
				    "byte %zu of the block is 0x%02X, too wide for six bits", i + 1,
				    bytes[i]);
	if (is_past_marker(device))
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

	return (image->revision == device->revision && here(device) == image->count) ||
	       FAIL(error, EIO,
		    "the tape was moved or written from elsewhere, so no mark was written");
}

bool device_flush(struct device *device, struct error *error)
{
	if (!device->writing || device->marked)
		return !device->writable || unit_sync(device->unit, error);
	if (!is_ready(device, error)) {
		stop_writing(device);
		return false;
	}

	const bool in_place = is_after_own_write(device, error);

	device->marked = in_place && put(device, NULL, 0, error);

	/* Some controls write nothing past the marker, so there the tape's end must end the file.
	 */
	const bool ended =
		device->marked || (in_place && error->code == ENOSPC && is_past_marker(device));
	const bool ok = unit_sync(device->unit, error) && ended;

	if (!ok || !device->marked)
		stop_writing(device);
	return ok;
}

void device_close(struct device *device)
{
	device_flush(device, &(struct error){ 0 });
	stop_writing(device);
	device->unit = NULL;
}

static bool may_write(const struct device *device, struct error *error)
{
	return device->writable || FAIL(error, EACCES, "the tape node is not open for writing");
}

static bool write_marks(struct device *device, size_t count, struct error *error)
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
static bool erase(struct device *device, size_t count, struct error *error)
{
	struct unit *unit = device->unit;
	const size_t entry = here(device);
	struct passage passage;
	struct drive drive;

	(void)count;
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

static bool go_offline(struct device *device, size_t count, struct error *error)
{
	(void)count;
	(void)error;
	device->offline = true;
	return true;
}

static bool set_block_size(struct device *device, size_t size, struct error *error)
{
	(void)device;
	return size == 0 || FAIL(error, EINVAL, "blocks are variable, so the block size must be 0");
}

static bool set_density(struct device *device, size_t code, struct error *error)
{
	struct settings settings = reel_of(device)->settings;

	if (code >= (device->unit->transport.tracks == 9 ? COUNT(densities) : 1))
		return FAIL(
			error, EINVAL,
			"the density codes are 0, and on nine tracks 1 (800 bpi) and 2 (1600 bpi)");
	if (settings.density == densities[code])
		return true;
	settings.density = densities[code];
	return unit_configure(device->unit, &settings, error);
}

static const struct operation {
	spacing_rule *space; /* first, if there is one */
	bool (*act)(struct device *device, size_t count, struct error *error);
	short code;
	bool ends_the_file; /* after a write, a mark is written first */
	bool counts_that_mark;
} operations[] = {
	{ .code = MTFSF, .space = forward_past_marks },
	{ .code = MTFSFM, .space = forward_up_to_mark },
	{ .code = MTBSF,
	  .space = back_past_marks,
	  .ends_the_file = true,
	  .counts_that_mark = true },
	{ .code = MTBSFM,
	  .space = back_up_to_mark,
	  .ends_the_file = true,
	  .counts_that_mark = true },
	{ .code = MTFSR, .space = forward_over_records },
	{ .code = MTBSR, .space = back_over_records },
	{ .code = MTEOM, .space = to_end_of_data },
	{ .code = MTSEEK, .space = to_block, .ends_the_file = true },
	{ .code = MTREW, .space = to_load_point, .ends_the_file = true },
	{ .code = MTLOAD, .space = to_load_point, .ends_the_file = true },
	{ .code = MTOFFL, .space = to_load_point, .act = go_offline, .ends_the_file = true },
	{ .code = MTUNLOAD, .space = to_load_point, .act = go_offline, .ends_the_file = true },
	{ .code = MTWEOF, .act = write_marks },
	{ .code = WRITE_MARKS_AT_ONCE, .act = write_marks },
	{ .code = MTERASE, .act = erase },
	{ .code = MTSETBLK, .act = set_block_size },
	{ .code = MTSETDENSITY, .act = set_density },
	{ .code = MTNOP },
};

static bool space(struct device *device, const struct operation *operation, size_t count,
		  struct error *error)
{
	const struct image *image = reel_of(device)->image;

	if (device->writing && operation->ends_the_file) {
		if (!device_flush(device, error))
			return false;
		stop_writing(device);
		count += operation->counts_that_mark;
	}

	const struct landing landing = operation->space(image, here(device), count);

	/* Between the two marks that end the data, the second is the first of the two zeros. */
	device->ends_read = operation->code == MTEOM && landing.entry < image->count;
	if (!unit_sync(device->unit, error) || !move_to(device, landing.entry, error))
		return false;
	device->left_at_end = operation->code == MTEOM;
	return !landing.short_by || FAIL(error, EIO, "the spacing met %s", landing.short_by);
}

bool device_operate(struct device *device, const struct mtop *wanted, struct error *error)
{
	const struct operation *operation = operations;
	const size_t count = (size_t)wanted->mt_count;

	while (operation < operations + COUNT(operations) && operation->code != wanted->mt_op)
		operation++;
	if (operation == operations + COUNT(operations) || wanted->mt_count < 0)
		return FAIL(error, EINVAL, "a tape of this kind has no operation %d with count %d",
			    wanted->mt_op, wanted->mt_count);
	if (operation->code == MTLOAD)
		device->offline = false;
	return is_ready(device, error) &&
	       (!operation->space || space(device, operation, count, error)) &&
	       (!operation->act || operation->act(device, count, error));
}

/* The header has a macro that tests each bit, and none that gives it. */
#define BIT(test) test(-1L)

void device_get_status(const struct device *device, struct mtget *status)
{
	*status = (struct mtget){
		.mt_type = MT_ISSCSI2, .mt_gstat = BIT(GMT_DR_OPEN), .mt_fileno = -1, .mt_blkno = -1
	};
	if (!is_ready(device, &(struct error){ 0 }))
		return;

	const struct reel *reel = reel_of(device);
	const size_t entry = here(device);
	const size_t file = image_file_of(reel->image, entry);
	const size_t block = entry - reel->image->files[file].first;
	const uint32_t density = reel->image->tracks == 9 ? reel->settings.density : 0;

	status->mt_fileno = (int)file;
	status->mt_blkno = (int)block;
	for (long code = 1; code < (long)COUNT(densities); code++)
		if (densities[code] == density)
			status->mt_dsreg = code << MT_ST_DENSITY_SHIFT;
	status->mt_gstat = BIT(GMT_ONLINE) | BIT(GMT_IM_REP_EN) |
			   (entry == 0	 ? BIT(GMT_BOT)
			    : block == 0 ? BIT(GMT_EOF)
					 : 0) |
			   (entry >= end_of_data(reel->image) ? BIT(GMT_EOD) : 0) |
			   (is_past_marker(device) ? BIT(GMT_EOT) : 0) |
			   (reel->settings.ring ? 0 : BIT(GMT_WR_PROT)) |
			   (density == densities[1]   ? BIT(GMT_D_800)
			    : density == densities[2] ? BIT(GMT_D_1600)
						      : 0);
}

bool device_get_position(const struct device *device, struct mtpos *position, struct error *error)
{
	if (!is_ready(device, error))
		return false;
	position->mt_blkno = (long)here(device);
	return true;
}
