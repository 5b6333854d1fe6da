#include "engine/host/ioctl.h"

#include <errno.h>

#include "engine/host/drive.h"
#include "engine/host/landmarks.h"
#include "engine/host/panel.h"

enum { WRITE_MARKS_AT_ONCE = 35 }; /* MTWEOFI, which only the kernel's own header has */

/* The header has a macro that tests each bit of the status, and none that gives it. */
#define BIT(test) test(-1L)

/* By the density codes of SCSI, for nine tracks. Code 0 leaves the choice to the drive. */
static const struct {
	uint32_t bpi;
	long status;
} densities[] = { { 0 }, { 800, BIT(GMT_D_800) }, { 1600, BIT(GMT_D_1600) } };

static bool erase(struct device *device, size_t count, struct error *error)
{
	(void)count;
	return device_erase(device, error);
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
	struct settings settings = device->unit->transport.reel->settings;

	if (code >= (device->unit->transport.tracks == 9 ? COUNT(densities) : 1))
		return FAIL(
			error, EINVAL,
			"the density codes are 0, and on nine tracks 1 (800 bpi) and 2 (1600 bpi)");
	if (settings.density == densities[code].bpi)
		return true;
	settings.density = densities[code].bpi;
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
	{ .code = MTWEOF, .act = device_write_marks },
	{ .code = WRITE_MARKS_AT_ONCE, .act = device_write_marks },
	{ .code = MTERASE, .act = erase },
	{ .code = MTSETBLK, .act = set_block_size },
	{ .code = MTSETDENSITY, .act = set_density },
	{ .code = MTNOP },
};

static bool space(struct device *device, const struct operation *operation, size_t count,
		  struct error *error)
{
	const struct image *image = device->unit->transport.reel->image;

	if (device->writing && operation->ends_the_file) {
		if (!device_end_file(device, error))
			return false;
		count += operation->counts_that_mark;
	}

	const struct landing landing = operation->space(image, device_entry(device), count);

	/* Between the two marks that end the data, the second is the first of the two zeros. */
	device->ends_read = operation->code == MTEOM && landing.entry < image->count;
	if (!unit_sync(device->unit, error) || !device_move_to(device, landing.entry, error))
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
	return device_is_ready(device, error) &&
	       (!operation->space || space(device, operation, count, error)) &&
	       (!operation->act || operation->act(device, count, error));
}

void device_get_status(const struct device *device, struct mtget *status)
{
	*status = (struct mtget){
		.mt_type = MT_ISSCSI2, .mt_gstat = BIT(GMT_DR_OPEN), .mt_fileno = -1, .mt_blkno = -1
	};
	if (!device_is_ready(device, &(struct error){ 0 }))
		return;

	const struct reel *reel = device->unit->transport.reel;
	const size_t entry = device_entry(device);
	const size_t file = image_file_of(reel->image, entry);
	const size_t block = entry - reel->image->files[file].first;
	const uint32_t density = reel->image->tracks == 9 ? reel->settings.density : 0;

	status->mt_fileno = (int)file;
	status->mt_blkno = (int)block;
	status->mt_gstat = BIT(GMT_ONLINE) | BIT(GMT_IM_REP_EN) |
			   (entry == 0	 ? BIT(GMT_BOT)
			    : block == 0 ? BIT(GMT_EOF)
					 : 0) |
			   (entry >= end_of_data(reel->image) ? BIT(GMT_EOD) : 0) |
			   (device_is_past_marker(device) ? BIT(GMT_EOT) : 0) |
			   (reel->settings.ring ? 0 : BIT(GMT_WR_PROT));
	for (size_t code = 0; code < COUNT(densities); code++) {
		if (densities[code].bpi == density) {
			status->mt_dsreg = (long)code << MT_ST_DENSITY_SHIFT;
			status->mt_gstat |= densities[code].status;
		}
	}
}

bool device_get_position(const struct device *device, struct mtpos *position, struct error *error)
{
	if (!device_is_ready(device, error))
		return false;
	position->mt_blkno = (long)device_entry(device);
	return true;
}
