/* The UNIVAC 1105: "Fault Detection". */
#include "tests/engine/univac1105/program.h"

#define INDICATORS(first, second)                                                                  \
	do {                                                                                       \
		STATUS("transfer_fault1", first);                                                  \
		STATUS("transfer_fault2", second);                                                 \
	} while (0)

TEST(faults_latch_until_master_clear)
{
	static const struct {
		const char *lines, *fault, *meaning, *transfer_fault;
	} ways[] = {
		{ END_TRANSFER_1 WRITE_BUFFER_1, "select", "select fault", "no" },
		{ READ_BUFFER_1, "select", "select fault", "no" },
		{ LOAD_1 "ew 1", "select", "select fault", "no" },
		{ WRITE_BUFFER_1 "ew 121", "select", "select fault", "no" },
		{ "01 00004 10001\n" READ_ONE_VARIABLE, "io", "buffer IO fault", "yes" },
		{ READ_ONE_FIXED READ_ONE_FIXED, "io", "buffer IO fault", "yes" },
		{ WRITE_BUFFER_1 "ew 1\n" READ_ONE_FIXED, "io", "buffer IO fault", "yes" },
		{ READ_ONE_FIXED READ_BUFFER_1 READ_COUNT_1, "iob-read", "IOB read fault", "yes" },
		{ BYPASS_1 READ_FREE "wait 1ms\ner", "iob-read", "IOB read fault", "yes" },
		{ WRITE_ONE_FIXED "wait 17ms\n" STOP_1, "no-information", "no information fault",
		  "yes" },
		{ WRITE_BUFFER_1 "ew 119\n" END_TRANSFER_1 WRITE_ONE_FIXED, "no-information",
		  "no information fault", "yes" },
		{ END_TRANSFER_1 "01 00666 10000", "no-information", "no information fault",
		  "yes" },
		{ READ_FREE "stop-computer", "transfer", "transfer fault", "yes" },
	};

	for (size_t i = 0; i < COUNT(ways); i++) {
		start("#720 #732", "ring=yes");
		offer_words(121);
		EQUAL(control(ways[i].lines), EIO);
		STATUS("fault", ways[i].fault);
		HAS(value("status", "meaning"), ways[i].meaning);
		STATUS("tcu1", "stopped");
		INDICATORS(ways[i].transfer_fault, "no");
		EQUAL(control(CLEAR_BUFFER_1), EIO);
		EQUAL(control("read unit=1"), EIO);
		EQUAL(read_errno("./files/1.bin"), EBUSY);
		OK(control("clear"));
		STATUS("fault", "none");
		INDICATORS("no", "no");
	}
}

TEST(the_panel_raises_the_faults_of_broken_hardware)
{
	start("", "");
	OK(panel("set fault=address"));
	STATUS("meaning", "address fault");
	INDICATORS("no", "no");
	OK(panel("set fault=write"));
	STATUS("fault", "address");
	OK(control("clear"));
	OK(put("unit11/panel", "set fault=write"));
	STATUS("fault", "write");
	STATUS("meaning", "write fault");
	INDICATORS("no", "yes");
}

TEST(one_word_too_many_is_a_read_error_and_two_are_a_fault)
{
	start("#726 #732", "");
	EQUAL(control(READ_ONE_VARIABLE), EIO);
	STATUS("fault", "none");
	STATUS("mj6", "next");
	BUFFER("unload", "121");
	EQUAL(control(CLEAR_BUFFER_1 READ_ONE_VARIABLE), EIO);
	STATUS("fault", "io");
	STATUS("buffer1_count", "120");
}

TEST(a_fault_lets_the_other_tape_finish_its_block)
{
	start(numbered_blocks(3), "");
	OK(control("clock manual\n01 01002 10000\nwait 30ms"));
	EQUAL(control("read-buffer buffer=2"), EIO);
	STATUS("fault", "select");
	INDICATORS("yes", "no");
	STATUS("tcu1", "reading");
	OK(control("wait 23410us"));
	STATUS("tcu1", "stopped");
	BUFFER("unload", "120");
	STATUS("interrupts", "0");
	AT_RECORD("2");
}

TEST(a_stopped_computer_takes_no_word_that_it_had_asked_for)
{
	start(numbered_blocks(3), "");
	EQUAL(control("clock manual\n" READ_FREE "wait 30ms\n" READ_BUFFER_1 "stop-computer"), EIO);
	OK(control("wait 1s"));
	STATUS("iob", "empty");
	BUFFER("unload", "120");
}

TEST(a_computer_stop_ends_a_write_with_its_block)
{
	start("", "");
	also_load(11, "");
	offer_words(120);
	OK(control("clock manual\nwrite-buffer buffer=2\new\n02 00006 10000\nwait 30ms"));
	EQUAL(control("stop-computer"), EIO);
	HAS(value("status", "error"), "transfer fault");
	INDICATORS("no", "yes");
	OK(control("wait 23160us"));
	STATUS("tcu2", "stopped");
	STATUS("buffer2_state", "load");
	SAME(value("unit11/info", "bytes"), "720");
}

TEST(a_computer_stop_is_no_fault_unless_tape_is_read_or_written)
{
	start(numbered_blocks(3), "");
	EQUAL(control("stop-computer now"), EINVAL);
	OK(control("clock manual\nstop-computer\n01 00004 10001\nstop-computer\nwait 1s"));
	/* The Automatic Tape Controller has stopped this one. */
	OK(control(READ_FREE "wait 1s\nstop-computer\n" UNLOAD_1 "wait 1s"));
	STATUS("fault", "none");
	AT_RECORD("4");
	EQUAL(control("read-buffer buffer=2"), EIO);
	INDICATORS("no", "no");
	STATUS("tcu1", "stopped");
}

TEST(a_move_outlasts_a_fault)
{
	start(numbered_blocks(3), "");
	EQUAL(control("clock manual\n01 00004 10002\nread-buffer buffer=2"), EIO);
	STATUS("tcu1", "moving");
	INDICATORS("no", "no");
	OK(control("wait 101ms"));
	STATUS("tcu1", "stopped");
}

TEST(words_that_passed_the_head_in_bypass_stay_on_the_tape)
{
	static const char *const endings[] = { "wait 1ms", "read-buffer buffer=2", "clear" };

	for (size_t i = 0; i < COUNT(endings); i++) {
		start("", "ring=yes");
		offer_words(5);
		OK(control(text("clear\n" BYPASS_1 "01 00066 10000\new 5\n-%s", endings[i])));
		STATUS("tcu1", "stopped");
		SAME(value("./info", "bytes"), "30");
	}
}

TEST(both_sides_cannot_use_iob_in_bypass_at_once)
{
	for (int writing = 0; writing <= 1; writing++) {
		start("#720", "ring=yes");
		also_load(11, "#720");
		OK(control(text("clock manual\n" BYPASS_1 "bypass buffer=2\n%s"
				"02 00004 10001\nwait 1ms",
				writing ? WRITE_FREE : READ_FREE)));
		STATUS("tcu2", "moving");
		OK(control(text("clear\n" BYPASS_1 "bypass buffer=2\n%s",
				writing ? WRITE_FREE : READ_FREE)));
		EQUAL(control("read unit=11"), EBUSY);
		EQUAL(control("02 00002 10000"), EIO);
		STATUS("fault", "iob-read");
		INDICATORS("yes", "yes");
		OK(control("clear"));
	}
}

TEST(write_buffer_is_a_select_fault_while_tape_fills_the_buffer)
{
	start("#720", "");
	EQUAL(control("clock manual\n" READ_FREE END_TRANSFER_1 WRITE_BUFFER_1), EIO);
	STATUS("fault", "select");
	STATUS("buffer1_state", "load");
	offer_words(1);
	EQUAL(control("clear\n" WRITE_BUFFER_1 READ_FREE "ew"), EIO);
	BUFFER("load", "0");
}

TEST(a_write_past_the_end_of_the_tape_stops_the_run)
{
	start("", "ring=yes length=1");
	offer_words(360);
	/* Each block takes 4.8 inches. */
	OK(control(WRITE_FREE LOAD_1 LOAD_1));
	STATUS("tcu1", "writing");
	EQUAL(control(LOAD_1), ENOSPC);
	STATUS("tcu1", "stopped");
	HAS(value("status", "error"), "end of the tape");
	EQUAL(control(READ_ONE_FIXED), ENODATA);
	OK(control(CLEAR_BUFFER_1 "01 00612 10000"));
}
