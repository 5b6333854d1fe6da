/* The UNIVAC 1105: "EF Stop" halts the tape, and does nothing else. */
#include "tests/engine/univac1105/program.h"

TEST(stop_keeps_a_bad_block_and_its_error_for_the_reread)
{
	start(numbered_blocks(3), "");
	OK(panel("defect 1:2 kind=transient frame=9 track=2"));
	OK(control(READ_FREE UNLOAD_1));
	for (int stopped = 0; stopped <= 1; stopped++) {
		STATUS("mj6", "next");
		BUFFER("unload", "120");
		OK(control(STOP_1));
	}
	OK(control(CLEAR_BUFFER_1 "01 00014 10001\n" READ_ONE_FIXED UNLOAD_1));
	EQUAL(block_read(), 2);
}

TEST(stop_after_the_last_unloading_reads_no_more)
{
	start(numbered_blocks(3), "");
	OK(control("01 01002 10000\n" UNLOAD_1 UNLOAD_1 STOP_1));
	EQUAL(block_read(), 2);
	BUFFER("load", "0");
	STATUS("tcu1", "stopped");
	STATUS("interrupts", "2");
	AT_RECORD("3");
	OK(control(READ_FREE UNLOAD_1 STOP_1));
	EQUAL(block_read(), 3);
	STATUS("mj6", "jump");
	OK(panel("unload"));
}

TEST(stop_before_the_last_unloading_leaves_that_block_to_unload)
{
	for (int tests_first = 0; tests_first <= 1; tests_first++) {
		start(numbered_blocks(3), "");
		OK(control("clear\n01 01002 10000\n" UNLOAD_1));
		if (tests_first)
			STATUS("mj4", "next");
		OK(control(STOP_1 STOP_1 READ_COUNT_1 "er"));
		SAME(cat("data.oct"), "000017000000\n");
		OK(control(UNLOAD_1));
		EQUAL(block_read(), 2);
		BUFFER("load", "0");
		STATUS("tcu1", "stopped");
		STATUS("interrupts", "2");
		AT_RECORD("3");
		EQUAL(control(READ_BUFFER_1), EIO);
		STATUS("fault", "select");
	}
}

TEST(a_block_found_before_stop_can_be_copied_or_skipped)
{
	start(numbered_blocks(5), "");
	also_load(2, "");
	OK(control(READ_FREE UNLOAD_1));
	STATUS("mj4", "next");
	OK(control(STOP_1 "01 00606 20000"));
	EQUAL(cat("unit02/files/1.bin")[719], 2);
	OK(control(READ_FREE UNLOAD_1 "wait 48ms\n" STOP_1 CLEAR_BUFFER_1 READ_FREE UNLOAD_1));
	EQUAL(block_read(), 5);
}

TEST(mj6_ends_a_loop_at_the_end_of_record)
{
	int blocks = 0;

	start(numbered_blocks(3), "");
	OK(control(READ_FREE));
	while (strcmp(value("status", "mj6"), "jump") == 0) {
		BUFFER("unload", "120");
		STATUS("time_ns", text("%d", 53410000 + 48000000 * blocks));
		OK(control(UNLOAD_1));
		EQUAL(block_read(), ++blocks);
	}
	EQUAL(blocks, 3);
	BUFFER("unload", "0");
}

TEST(read_buffer_leaves_a_read_error_for_mj6_to_tell)
{
	start("#720 !#720 *", "");
	OK(control(READ_FREE UNLOAD_1 UNLOAD_1));
	STATUS("mj6", "next");
	EQUAL(control(READ_FREE), ENODATA);
	EQUAL(control(READ_BUFFER_1), ENODATA);
	OK(control(READ_COUNT_1 "er"));
	SAME(cat("data.oct"), "000000000000\n");
}

TEST(only_its_own_side_makes_a_free_run_go_on)
{
	start(numbered_blocks(2), "");
	OK(control(READ_FREE UNLOAD_1 "clear-buffer buffer=2\ndrum-zone\nhigh-gain tcu=2"));
	ck_assert(exists("status"));
	AT_RECORD("2");
	/* The end of record stops the tape, so these need no Stop. */
	OK(control(UNLOAD_1 CLEAR_BUFFER_1 REWIND_1));
	BUFFER("load", "0");
}

TEST(the_second_side_runs_free_as_the_first_does)
{
	start("", "");
	also_load(11, numbered_blocks(2));
	OK(control("02 00002 10000\nread-buffer buffer=2\ner 120"));
	STATUS("buffer2_state", "unload");
	OK(control("read-buffer buffer=2\ner 120"));
	EQUAL(block_read(), 2);
	STATUS("mj7", "next");
	STATUS("mj6", "jump");
}

TEST(a_stopped_tape_gives_no_block_once_the_program_has_gone_on)
{
	static const char *const since[] = { CLEAR_BUFFER_1, REWIND_1, "" };

	for (size_t i = 0; i < COUNT(since); i++) {
		start(numbered_blocks(2), "");
		OK(control(text("clear\n" READ_FREE UNLOAD_1 STOP_1 "%s", since[i])));
		if (!*since[i])
			load(numbered_blocks(2), "");
		EQUAL(control(READ_BUFFER_1), EIO);
		STATUS("fault", "select");
	}
}

TEST(on_the_manual_clock_stop_takes_effect_where_the_tape_is)
{
	start(numbered_blocks(4), "");
	/* Straight after Read Tape, it lets one block through. */
	OK(control("clock manual\n" READ_FREE STOP_1 "wait 1s\n" UNLOAD_1 "wait 1s"));
	AT_RECORD("2");
	/* The next block starts 11.59 ms after the buffer has switched. */
	OK(control(READ_FREE "wait 53410us\n" UNLOAD_1 "wait 11589us\n" STOP_1 "wait 1s"));
	BUFFER("load", "0");
	AT_RECORD("3");
	EQUAL(control(READ_BUFFER_1), EIO);
	OK(control("clear\n" READ_FREE "wait 53410us\n" UNLOAD_1 "wait 11590us\n" STOP_1
		   "wait 1s"));
	BUFFER("unload", "120");
	STATUS("tcu1", "stopped");
	AT_RECORD("5");
}

TEST(stop_lets_a_loaded_buffer_be_written)
{
	start("", "ring=yes");
	offer_words(480);
	OK(control("clock manual\n" LOAD_1 WRITE_FREE STOP_1 "wait 1s"));
	STATUS("tcu1", "stopped");
	OK(control(LOAD_1 WRITE_FREE "wait 53160us\n" LOAD_1 STOP_1 "wait 1s"));
	STATUS("tcu1", "stopped");
	SAME(value("./info", "records"), "3");
	OK(control(LOAD_1 WRITE_FREE "wait 53160us\n" WRITE_BUFFER_1 STOP_1 "wait 1s"));
	STATUS("fault", "none");
	SAME(value("./info", "records"), "4");
}

TEST(stop_does_not_cut_a_move_short)
{
	start(numbered_blocks(3), "");
	OK(control("clock manual\n01 00004 10002\nwait 50ms\n" STOP_1));
	STATUS("tcu1", "moving");
}
