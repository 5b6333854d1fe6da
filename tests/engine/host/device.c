/* The tape node against st(4): opening, reading, writing and closing, on every controller. */
#include "tests/disk.h"
#include "tests/engine/host/tape.h"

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

TEST(a_last_block_without_a_mark_is_followed_by_two_zeros_as_well)
{
	load("'AB", "ring=yes");
	OK(open_tape(O_RDWR));
	EQUAL(next(9), 2);
	for (int written = 0; written <= 1; written++) {
		EQUAL(next(9) | next(9), 0);
		EQUAL(next(9), -EIO);
		OK(record(3));
	}
	OK(close_tape());
}

TEST(a_tape_that_is_being_read_keeps_its_place_when_a_file_is_appended)
{
	static const int reads[] = { 1, 0, 2, 0, 3 };

	load("'A * 'BB * *", "ring=yes");
	OK(open_tape(O_RDONLY));
	for (size_t n = 0; n < COUNT(reads); n++) {
		EQUAL(next(9), reads[n]);
		OK(put("./files/next.bin", "CCC"));
	}
	OK(close_tape());
}

TEST(a_busy_unit_neither_reads_nor_passes_a_mark)
{
	static const char *const tapes[] = { "'A 'B", "'A *" };

	for (size_t n = 0; n < COUNT(tapes); n++) {
		load(tapes[n], "");
		OK(open_tape(O_RDONLY));
		OK(control("clock manual\nread unit=1"));
		EQUAL(next(9), -EBUSY);
		OK(control("clock auto"));
		OK(close_tape());
	}
}

TEST(on_error_continue_gives_a_best_reading_but_never_an_empty_one)
{
	load("!'A 'B", "on_error=continue");
	OK(open_tape(O_RDONLY));
	EQUAL(next(9), 1);
	OK(close_tape());
	use("univac1105", 1);
	load("=0000008000000080 #6", "on_error=continue");
	OK(open_tape(O_RDONLY));
	EQUAL(next(9), -EIO);
	EQUAL(next(9), 6);
	OK(close_tape());
}

TEST(only_the_bytes_of_the_block_must_fit_six_bits)
{
	start(2, "ring=yes", O_RDWR);
	EQUAL(write_node(device, 0, "\100\1", 2), EINVAL);
	OK(write_node(device, 0, "\77\77\100", 2));
	OK(close_tape());
	SAME(shape(), "2 *");
}

TEST(a_tape_that_only_browsing_took_past_the_marker_can_be_written)
{
	load("'A:30000 *", "ring=yes length=1");
	EQUAL(strlen(cat("./records/1/1.bin")), 30000);
	OK(open_tape(O_RDWR));
	OK(record(3));
	OK(close_tape());
	SAME(shape(), "3 *");
}

TEST(no_mark_follows_a_block_that_somebody_else_has_written)
{
	start(0, "ring=yes", O_RDWR);
	OK(record(48));
	OK(put("data.bin", "ABCD"));
	OK(control("write unit=1"));
	EQUAL(close_tape(), EIO);
	SAME(shape(), "48 4");
}

TEST(a_full_disk_fails_a_write_or_the_mark_of_a_close)
{
	start(0, "ring=yes", O_RDWR);
	OK(mt(MTEOM, 1));
	disk_watch();
	disk_fail(0, 1, ENOSPC);
	EQUAL(record(48), ENOSPC);
	OK(record(7));
	disk_fail(disk_steps(), 1, ENOSPC);
	EQUAL(close_tape(), ENOSPC);
	SAME(shape(), "6 12 * 18 24 30 * 36 * 7");
}

TEST(a_new_index_is_refused_only_while_the_tape_is_where_the_node_left_it)
{
	start(0, "ring=yes", O_RDWR);
	OK(mt(MTFSR, 1));
	OK(close_tape());
	EQUAL(panel("set container=simh"), EBUSY);
	OK(control("read unit=1"));
	OK(panel("set container=simh"));
	OK(control("read unit=1"));
	OK(panel("set container=auto"));
}

TEST(a_busy_unit_is_not_written)
{
	start(0, "ring=yes", O_RDWR);
	OK(control("clock manual\nread unit=1"));
	EQUAL(record(48), EBUSY);
	OK(close_tape());
}

TEST(a_failed_sync_takes_the_file_off_the_tape_and_the_next_goes_in_its_place)
{
	load("'AB *", "ring=yes");
	OK(open_tape(O_RDWR));
	OK(mt(MTEOM, 1));
	OK(record(48));
	disk_watch();
	disk_fail(1, 1, EIO); /* the mark is the step before */
	EQUAL(flush_node(device), EIO);
	SAME(shape(), "2 *");
	OK(flush_node(device));
	OK(record(7));
	OK(close_tape());
	SAME(shape(), "2 * 7 *");
}
