/* The ioctls of the tape node, against st(4). */
#include "tests/disk.h"
#include "tests/engine/host/tape.h"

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
	/* The codes and the bits are for nine tracks. */
	OK(panel("set density=800"));
	ck_assert(status().mt_gstat == 0x45010000 && status().mt_dsreg == 0);
	OK(mt(MTSETDENSITY, 0));
	SAME(value("./panel", "density"), "auto");
	OK(close_tape());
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
		{ MTBSR, 3, "6 12 * 48" },   { MTLOAD, 0, "6 12 * 48 *" },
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
	EQUAL(status().mt_blkno, -1);
	EQUAL(call_control(device, MTIOCPOS, &(struct mtpos){ 0 }, OWNER), ENOMEDIUM);
	OK(mt(MTLOAD, 1));
	EQUAL(next(99), 6);
	OK(mt(MTUNLOAD, 1));
	OK(close_tape());
	start(0, "", O_RDONLY);
	EQUAL(next(99), 6);
	OK(close_tape());
}

TEST(going_off_line_after_a_write_ends_the_file_first)
{
	static const short operations[] = { MTOFFL, MTUNLOAD };

	for (size_t n = 0; n < COUNT(operations); n++) {
		start(0, "ring=yes", O_RDWR);
		OK(record(48));
		OK(mt(operations[n], 1));
		SAME(shape(), "48 *");
		OK(close_tape());
	}
}

TEST(a_spacing_that_cannot_end_the_file_does_not_move)
{
	start(0, "ring=yes", O_RDWR);
	OK(record(48));
	disk_watch();
	disk_fail(0, 1, ENOSPC);
	EQUAL(mt(MTREW, 1), ENOSPC);
	EQUAL(tell(), 1);
	OK(close_tape());
}

TEST(a_spacing_is_refused_while_the_unit_is_busy)
{
	start(0, "", O_RDONLY);
	OK(control("clock manual\nread unit=1"));
	EQUAL(mt(MTFSF, 1), EBUSY);
	OK(close_tape());
}

TEST(a_written_mark_stands_for_that_of_the_close)
{
	enum { MTWEOFI_OF_LINUX = 35 };
	static const struct {
		short operation;
		int count;
		const char *shape;
	} cases[] = { { MTWEOF, 0, "48 *" },
		      { MTWEOF, 1, "48 *" },
		      { MTWEOFI_OF_LINUX, 3, "48 * * *" } };

	for (size_t n = 0; n < COUNT(cases); n++) {
		start(0, "ring=yes", O_RDWR);
		OK(record(48));
		OK(mt(cases[n].operation, cases[n].count));
		OK(close_tape());
		SAME(shape(), cases[n].shape);
	}
}

TEST(a_mark_that_the_control_refuses_at_the_end_of_tape_is_not_claimed)
{
	use("univac1240", 1);
	load("#9000 #6", "ring=yes length=1");
	OK(open_tape(O_RDWR));
	OK(mt(MTFSR, 1));
	ck_assert(GMT_EOT(status().mt_gstat));
	EQUAL(mt(MTWEOF, 1), ENOSPC);
	OK(close_tape());
	SAME(shape(), "9000 6");
}

TEST(the_end_of_data_is_the_end_of_the_image_unless_two_marks_end_it)
{
	static const struct {
		const char *objects;
		long end;
	} tapes[] = { { "", 0 }, { "*", 1 }, { "* *", 1 }, { "* 'A", 2 }, { "* 'A *", 3 } };

	for (size_t n = 0; n < COUNT(tapes); n++) {
		load(tapes[n].objects, "");
		OK(open_tape(O_RDONLY));
		OK(mt(MTEOM, 1));
		EQUAL(tell(), tapes[n].end);
		EQUAL(next(9) | next(9), 0);
		EQUAL(next(9), -EIO);
		OK(close_tape());
	}
}

TEST(a_spacing_that_falls_short_says_what_it_met)
{
	static const struct {
		short operation;
		int count;
		long to;
		const char *met;
	} cases[] = {
		{ MTFSR, 2, 1, "a tape mark" },
		{ MTFSR, 2, 2, "the end of the recording" },
		{ MTBSR, 2, 0, "a tape mark" },
		{ MTBSR, 1, 0, "the load point" },
		{ MTSEEK, 3, 2, "the end of the recording" },
	};

	load("* 'A", "");
	OK(open_tape(O_RDONLY));
	for (size_t n = 0; n < COUNT(cases); n++) {
		EQUAL(mt(cases[n].operation, cases[n].count), EIO);
		HAS(value("status", "error"), cases[n].met);
		EQUAL(tell(), cases[n].to);
	}
	OK(mt(MTSEEK, 2));
	OK(close_tape());
}

TEST(erase_takes_a_gap_that_lay_before_the_next_block)
{
	load("'AB =FEFFFFFF 'CD *", "ring=yes");
	OK(open_tape(O_RDWR));
	OK(mt(MTFSR, 2));
	OK(mt(MTBSR, 1));
	OK(mt(MTERASE, 1));
	OK(close_tape());
	SAME(file_hex(value("./info", "image")), "02000000414202000000");
}

TEST(erase_fails_with_the_disk_or_on_a_busy_unit)
{
	start(0, "ring=yes", O_RDWR);
	disk_watch();
	disk_fail(0, 1, EIO);
	EQUAL(mt(MTERASE, 1), EIO);
	OK(control("clock manual\nread unit=1"));
	EQUAL(mt(MTERASE, 1), EBUSY);
	OK(close_tape());
}

TEST(a_rewind_at_the_load_point_is_issued_and_nothing_else)
{
	start(0, "", O_RDONLY);

	const size_t before = strlen(cat("trace"));

	OK(mt(MTREW, 1));

	const char *added = cat("trace") + before;

	HAS(added, "\trewind\t");
	SAME(strchr(added, '\n'), "\n");
	OK(close_tape());
}
