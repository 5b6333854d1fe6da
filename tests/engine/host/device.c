/* The tape node against st(4), on every controller. */
#include <fcntl.h>
#include <sys/mtio.h>
#include <unistd.h>

#include "tests/support.h"

#define OWNER (&(struct caller){ .uid = getuid() })

static const struct {
	const char *controller;
	unsigned unit;
} units[] = {
	{ "mts500", 1 },     { "mts500", 13 },	  { "univac1240", 1 },
	{ "univac1107", 1 }, { "univac1105", 1 },
};

static struct handle *device;

static int open_tape(int flags)
{
	int code = 0;

	device = open_node("./tape", flags, &code);
	return code;
}

static int close_tape(void)
{
	const int code = flush_node(device);

	close_node(device);
	return code;
}

/* Entries 0 to 8. Each block is 6 times its number long. */
static void start(size_t i, const char *settings, int flags)
{
	use(units[i].controller, units[i].unit);
	load("#6 #12 * #18 #24 #30 * #36 *", text("tracks=%d %s", i ? 7 : 9, settings));
	OK(open_tape(flags));
}

static int mt(short operation, int count)
{
	return call_control(device, MTIOCTOP, &(struct mtop){ operation, count }, OWNER);
}

static struct mtget status(void)
{
	struct mtget got;

	OK(call_control(device, MTIOCGET, &got, OWNER));
	return got;
}

static long tell(void)
{
	struct mtpos got;

	OK(call_control(device, MTIOCPOS, &got, OWNER));
	return got.mt_blkno;
}

/* The length of the next block, or minus the errno. */
static int next(size_t size)
{
	struct bytes bytes;
	const int code = read_node(device, 0, size, &bytes);

	return code ? -code : (int)bytes.size;
}

static int record(size_t size)
{
	return write_node(device, 0, text("%0*d", (int)size, 0), size); /* 060 fits six bits */
}

/* The lengths of the blocks, and a star for each mark. */
static const char *shape(void)
{
	const struct image *image = describe("./info").node.unit->transport.reel->image;
	const char *all = "";

	for (size_t entry = 0; entry < image->count; entry++)
		all = entry_is_mark(image, entry) ? text("%s *", all)
						  : text("%s %zu", all, entry_length(image, entry));
	return all + (*all != 0);
}

TEST(a_read_gives_a_block_a_mark_gives_nothing_and_the_end_gives_nothing_twice)
{
	static const int reads[] = { 6, 12, 0, 18, 24, 30, 0, 36, 0, 0, 0, -EIO, -EIO };

	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "", O_RDONLY);
		for (size_t n = 0; n < COUNT(reads); n++) {
			EQUAL(next(36), reads[n]);
			SAME(cat_hex("./records/1/1.bin"),
			     "010203040506"); /* browsing is harmless */
			OK(close_tape());
			OK(open_tape(O_RDONLY));
		}
		HAS(value("status", "error"), "end of the recorded data");
		OK(mt(MTBSF, 1));
		EQUAL(next(36) | next(36) | next(36), 0);
		OK(close_tape());
	}
}

TEST(a_block_that_is_too_long_or_bad_is_passed)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "", O_RDONLY);
		OK(panel("defect 2:1"));
		EQUAL(next(5), -ENOMEM);
		HAS(value("status", "error"), "has 6 bytes");
		EQUAL(next(12), 12);
		EQUAL(next(12), 0);
		EQUAL(next(99), -EIO);
		EQUAL(next(99), 24);
		HAS(cat("./errors"), "2\t1\t");
		OK(panel("set on_error=continue"));
		OK(mt(MTBSR, 2));
		EQUAL(next(99), 18);
		room.longest_whole_read = 23;
		EQUAL(next(99), -ENOMEM);
		room.longest_whole_read = SIZE_MAX;
		OK(close_tape());
	}
}

TEST(each_spacing_lands_where_the_manual_page_says)
{
	static const struct {
		short operation;
		int from, count, to, code;
	} cases[] = {
		{ MTFSF, 1, 0, 1, 0 },	     { MTFSF, 1, 1, 3, 0 },
		{ MTFSF, 2, 3, 9, 0 },	     { MTFSF, 3, 3, 9, EIO },
		{ MTFSFM, 0, 2, 6, 0 },	     { MTFSFM, 1, 0, 1, 0 },
		{ MTFSFM, 7, 2, 9, EIO },    { MTBSF, 5, 1, 2, 0 },
		{ MTBSF, 9, 3, 2, 0 },	     { MTBSF, 5, 0, 5, 0 },
		{ MTBSF, 5, 2, 0, EIO },     { MTBSFM, 8, 2, 3, 0 },
		{ MTBSFM, 5, 0, 5, 0 },	     { MTBSFM, 1, 1, 0, EIO },
		{ MTFSR, 3, 3, 6, 0 },	     { MTFSR, 3, 4, 7, EIO },
		{ MTFSR, 9, 1, 9, EIO },     { MTBSR, 6, 3, 3, 0 },
		{ MTBSR, 6, 4, 2, EIO },     { MTBSR, 1, 2, 0, EIO },
		{ MTEOM, 1, 1, 9, 0 },	     { MTREW, 7, 1, 0, 0 },
		{ MTSEEK, 0, 10, 9, EIO },   { MTNOP, 4, 1, 4, 0 },
		{ MTSETBLK, 4, 0, 4, 0 },    { MTSETBLK, 4, 512, 4, EINVAL },
		{ MTFSS, 4, 1, 4, EINVAL },  { MTFSF, 4, -1, 4, EINVAL },
		{ MTWEOF, 4, 1, 4, EACCES }, { MTERASE, 4, 1, 4, EACCES },
	};

	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "ring=yes", O_RDONLY);
		for (size_t n = 0; n < COUNT(cases); n++) {
			OK(mt(MTSEEK, cases[n].from));
			EQUAL(mt(cases[n].operation, cases[n].count), cases[n].code);
			ck_assert_msg(tell() == cases[n].to, "unit %zu, case %zu: %ld", i, n,
				      tell());
			SAME(value("./position", "held"), cases[n].to ? "yes" : "no");
		}
		EQUAL(call_control(device, 0x5401, NULL, OWNER), EINVAL);
		OK(close_tape());
	}
}

TEST(the_tape_starts_at_its_load_point_wherever_browsing_left_it)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "", O_RDONLY);
		OK(mt(MTREW, 1));
		HAS(cat("trace"), "rewind");
		cat("./files/3.bin");
		EQUAL(tell(), 0);
		EQUAL(next(99), 6);
		OK(close_tape());
	}
	ck_assert(!strstr(list("."), "tape"));
}

TEST(status_gives_the_file_the_block_and_the_state)
{
	start(0, "", O_RDONLY);
	EQUAL(status().mt_type, MT_ISSCSI2);
	EQUAL(status().mt_gstat, 0x45010000); /* BOT, WR_PROT, ONLINE, IM_REP_EN */
	OK(panel("set ring=yes"));
	OK(mt(MTFSF, 1));
	EQUAL(status().mt_gstat, 0x81010000); /* EOF */
	OK(mt(MTFSR, 2));
	ck_assert(status().mt_fileno == 1 && status().mt_blkno == 2 && status().mt_dsreg == 0);
	OK(mt(MTSETDENSITY, 1));
	ck_assert(status().mt_gstat == 0x01210000 && status().mt_dsreg == 1 << 24);
	OK(mt(MTSETDENSITY, 2));
	ck_assert(status().mt_gstat == 0x01410000 && status().mt_dsreg == 2 << 24);
	SAME(value("./panel", "density"), "1600");
	EQUAL(mt(MTSETDENSITY, 3), EINVAL);
	OK(mt(MTSETDENSITY, 0));
	OK(mt(MTEOM, 1));
	EQUAL(status().mt_gstat, 0x89010000); /* EOF, EOD */
	OK(close_tape());
	start(2, "", O_RDONLY);
	EQUAL(mt(MTSETDENSITY, 1), EINVAL);
	OK(close_tape());
}

TEST(a_write_ends_the_tape_and_however_many_closes_leave_one_mark)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "ring=yes", O_RDWR);
		OK(mt(MTSEEK, 4));
		OK(flush_node(device));
		SAME(shape(), "6 12 * 18 24 30 * 36 *");
		OK(record(48));
		SAME(shape(), "6 12 * 18 48");
		OK(flush_node(device));
		OK(flush_node(device));
		SAME(shape(), "6 12 * 18 48 *");
		ck_assert(!device->node.unit->transport.reel->image->source.unsynced);
		EQUAL(tell(), 5);
		OK(record(7));
		OK(close_tape());
		OK(open_tape(O_WRONLY));
		OK(record(720));
		OK(flush_node(device));
		OK(mt(MTWEOF, 2));
		OK(close_tape());
		SAME(shape(), "6 12 * 18 48 7 * 720 * *");
		SAME(cat("./records/2/3.bin"), "0000000");
	}
}

TEST(moving_back_after_a_write_ends_the_file_first)
{
	static const struct {
		short operation;
		long to;
		const char *shape;
	} cases[] = {
		{ MTREW, 0, "6 12 * 48 *" }, { MTSEEK, 1, "6 12 * 48 *" },
		{ MTBSF, 2, "6 12 * 48 *" }, { MTBSFM, 3, "6 12 * 48 *" },
		{ MTBSR, 3, "6 12 * 48" },
	};

	for (size_t n = 0; n < COUNT(cases); n++) {
		start(0, "ring=yes", O_RDWR);
		OK(mt(MTFSF, 1));
		OK(record(48));
		OK(mt(cases[n].operation, 1));
		EQUAL(tell(), cases[n].to);
		OK(close_tape());
		SAME(shape(), cases[n].shape);
	}
}

TEST(the_end_of_data_lies_between_two_last_marks)
{
	load("'A * *", "ring=yes");
	OK(open_tape(O_RDWR));
	OK(mt(MTEOM, 1));
	ck_assert(tell() == 2 && GMT_EOD(status().mt_gstat));
	EQUAL(next(9) | next(9), 0);
	EQUAL(next(9), -EIO);
	OK(mt(MTEOM, 1));
	OK(record(3));
	OK(close_tape());
	SAME(shape(), "1 * 3 *");
}

TEST(the_block_that_meets_the_end_of_tape_counts_and_the_next_is_refused)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		size_t written = 0;
		int code = 0;

		start(i, "ring=yes length=30", O_RDWR);
		while (written < 2000 && (code = record(720)) == 0)
			written++;
		EQUAL(code, ENOSPC);
		ck_assert(GMT_EOT(status().mt_gstat));
		OK(close_tape());
		SAME(value("./info", "records"), text("%zu", written));
		OK(open_tape(O_RDONLY));
		OK(mt(MTREW, 1));
		for (; written > 0; written--)
			EQUAL(next(720), 720);
		EQUAL(next(720), 0);
		OK(close_tape());
	}
}

TEST(a_tape_left_at_its_end_stays_there_when_a_file_is_appended)
{
	load("'A * *", "ring=yes");
	OK(open_tape(O_RDWR));
	OK(mt(MTEOM, 1));
	for (int round = 0; round < 2; round++) {
		OK(put("./files/next.bin", "BB"));
		OK(record(3));
		OK(close_tape());
		OK(open_tape(O_RDWR));
	}
	EQUAL(panel("set container=simh"), EBUSY);
	OK(mt(MTREW, 1));
	OK(put("./files/next.bin", "CCCC"));
	EQUAL(next(9), 1);
	OK(mt(MTREW, 1));
	OK(close_tape());
	OK(panel("set container=simh"));
	SAME(shape(), "1 * 2 * 3 * 2 * 3 * 4 * *");
}

TEST(closing_syncs_even_when_no_mark_is_owed)
{
	start(0, "ring=yes", O_RDWR);
	OK(record(3));
	EQUAL(next(9), 0);
	OK(flush_node(device));
	ck_assert(!device->node.unit->transport.reel->image->source.unsynced);
	OK(close_tape());
}

TEST(erase_takes_all_that_lies_ahead_and_leaves_no_gap)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		start(i, "ring=yes", O_RDWR);
		OK(mt(MTFSF, 1));
		OK(mt(MTERASE, 1));
		EQUAL(tell(), 3);
		OK(close_tape());
		SAME(file_hex(value("./info", "image")),
		     "0600000001020304050606000000"
		     "0C0000000102030405060708090A0B0C0C00000000000000");
	}
}

TEST(what_cannot_be_written_is_refused_with_its_cause)
{
	start(2, "ring=yes", O_RDWR);
	EQUAL(write_node(device, 0, "\1\100", 2), EINVAL);
	HAS(value("status", "error"), "byte 2 of the block is 0x40");
	room.longest_whole_write = 47;
	EQUAL(record(48), EINVAL);
	HAS(value("status", "error"), "at most 47 bytes");
	EQUAL(mt(MTWEOF, 65536), EINVAL);

	int code = 0;
	struct handle *append = open_node("./files/next.bin", O_WRONLY, &code);

	OK(write_node(append, 0, "\1", 1));
	EQUAL(record(47), EBUSY);
	close_node(append);
	OK(close_tape());
	SAME(shape(), "6 12 * 18 24 30 * 36 * 1 * *");
	OK(panel("set ring=no"));
	EQUAL(open_tape(O_WRONLY), EROFS);
}

TEST(no_mark_is_written_where_somebody_else_has_moved_the_tape)
{
	start(0, "ring=yes", O_RDWR);
	OK(mt(MTFSF, 1));
	OK(record(48));
	OK(control("rewind unit=1"));
	EQUAL(close_tape(), EIO);
	SAME(shape(), "6 12 * 48");
	OK(open_tape(O_RDWR));
	OK(record(48));
	load("'NEW * *", "ring=yes");
	EQUAL(record(48), EIO);
	EQUAL(close_tape(), EIO);
	SAME(shape(), "3 * *");
}

TEST(an_empty_or_offline_unit_opens_only_without_blocking)
{
	EQUAL(open_tape(O_RDONLY), ENOMEDIUM);
	start(0, "", O_RDONLY);
	OK(mt(MTFSF, 1));
	OK(mt(MTOFFL, 1));
	EQUAL(next(99), -ENOMEDIUM);
	OK(close_tape());
	EQUAL(open_tape(O_RDONLY), ENOMEDIUM);
	OK(open_tape(O_RDONLY | O_NONBLOCK));
	ck_assert(status().mt_gstat == 0x00040000 && status().mt_fileno == -1); /* DR_OPEN */
	OK(mt(MTLOAD, 1));
	EQUAL(next(99), 6);
	OK(mt(MTUNLOAD, 1));
	OK(close_tape());
	start(0, "", O_RDONLY);
	EQUAL(next(99), 6);
	OK(close_tape());
}

static enum interruption at_once(const struct caller *caller)
{
	(void)caller;
	return GIVEN_UP;
}

TEST(it_serves_one_program_and_strangers_only_without_the_ring)
{
	const struct caller stranger = { .uid = getuid() + 1, .interruption = at_once };
	const struct node node = describe("./tape").node;
	struct handle other;

	start(0, "", O_RDONLY);
	EQUAL(call_open(&other, &node, O_RDONLY, &stranger), EBUSY);
	OK(close_tape());
	OK(call_open(&other, &node, O_RDONLY, &stranger));
	EQUAL(call_control(&other, MTIOCTOP, &(struct mtop){ MTSETDENSITY, 1 }, &stranger), EACCES);
	call_release(&other);
	OK(panel("set ring=yes"));
	EQUAL(call_open(&other, &node, O_RDONLY, &stranger), EACCES);
}
