/* The UNIVAC 1105: "Timing" and "Recording Standards". Times are in microseconds. */
#include "tests/engine/univac1105/program.h"

enum { START = 17000, DATA = 36000, SWITCH = 160, STOP = 8500, WORD = 300 };

TEST(a_block_ends_250_us_after_its_last_word_or_600_if_variable)
{
	start("#720 #720 #60", "");
	EQUAL(microseconds_of(READ_ONE_FIXED CLEAR_BUFFER_1), START + DATA + 250 + SWITCH + STOP);
	EQUAL(microseconds_of(READ_ONE_VARIABLE CLEAR_BUFFER_1),
	      START + DATA + 600 + SWITCH + STOP);
	EQUAL(microseconds_of(READ_ONE_VARIABLE), START + 10 * WORD + 600 + SWITCH + STOP);
}

TEST(the_computer_reads_a_word_in_16_us_and_writes_one_in_20)
{
	start("", "");
	offer_words(130);
	EQUAL(microseconds_of(LOAD_1), 2400);
	EQUAL(microseconds_of(UNLOAD_1), 1920);
	HAS(cat("trace"), "\ter\t120\t");
	EQUAL(microseconds_of("clock manual\n" WRITE_BUFFER_1 "ew"), 0);
	HAS(cat("trace"), "\tew\t10\t");
}

TEST(the_end_of_record_is_four_inches_of_dead_space)
{
	start("* #720", "");
	for (int blocks = 0; blocks <= 1; blocks++) {
		/* Five milliseconds to reach speed, then 40 of blank tape. */
		EQUAL(microseconds_of(READ_ONE_FIXED), 5000 + 40000 + 250 + SWITCH + STOP);
		STATUS("meaning", "end of record on TCU 1");
		OK(control(CLEAR_BUFFER_1 "-01 00004 10001"));
	}
	for (int lines = 796; lines <= 800; lines += 4) {
		start(text("%s #720", gap_of(lines)), "");
		EQUAL(control(CLEAR_BUFFER_1 READ_ONE_FIXED), lines == 800 ? ENODATA : 0);
	}
}

TEST(write_buffer_restarts_a_free_run_that_was_halted)
{
	start("", "ring=yes");
	offer_words(480);
	OK(control("clock manual\n" LOAD_1 "01 01006 10000\nwait 53159us"));
	STATUS("mj4", "jump");
	STATUS("meaning", "buffer 1 active");
	OK(control("wait 1us"));
	STATUS("interrupts", "1");
	STATUS("interrupted_by", "1");
	/* In time, the next block follows 48 ms after the last. */
	OK(control("wait 2339us\n" LOAD_1 "wait 45660us"));
	STATUS("interrupts", "1");
	OK(control("wait 1us\nwait 2340us"));
	STATUS("interrupts", "2");
	STATUS("tcu1", "halted");
	/* The lockout of 10 ms, 9.5 to the first word, the block and the switch. */
	OK(control(LOAD_1 "wait 55659us"));
	STATUS("interrupts", "2");
	OK(control("wait 1us\nwait 1s\n" LOAD_1 "wait 45659us"));
	STATUS("interrupts", "3");
	OK(control("wait 1us"));
	STATUS("interrupts", "4");
}

TEST(a_restart_takes_21_5_ms_with_the_wide_block_space)
{
	start("", "ring=yes");
	offer_words(240);
	OK(control(LOAD_1 "01 00106 10000\nwait 1s"));
	EQUAL(microseconds_of(LOAD_1), 21500 + DATA + SWITCH);
}

TEST(the_counter_follows_the_tape)
{
	start("#720 #6000 *", "ring=yes");
	OK(control("clock manual\n" READ_ONE_FIXED "wait 35ms"));
	STATUS("buffer1_count", "60");
	OK(control("wait 18400us"));
	STATUS("buffer1_count", "120");
	OK(control("wait 1s\n" CLEAR_BUFFER_1 "01 00062 10000\nwait 53599us"));
	STATUS("fault", "none");
	OK(control("wait 1us"));
	STATUS("fault", "io");
	offer_words(120);
	OK(control("clear\n" LOAD_1 WRITE_ONE_FIXED "wait 16ms"));
	STATUS("buffer1_count", "120");
	OK(control("wait 7ms\n" READ_COUNT_1 "er"));
	SAME(cat("data.oct"), "000014400000\n");
}

TEST(a_move_takes_48_ms_a_block_and_may_interrupt)
{
	start("", "");
	also_load(11, "#720 #720 #720");
	OK(control("clock manual\n02 01004 10002\nwait 100999us"));
	STATUS("mj5", "jump");
	STATUS("meaning", "buffer 2 active");
	STATUS("interrupts", "0");
	OK(control("wait 1us"));
	STATUS("interrupts", "1");
	STATUS("interrupted_by", "2");
	OK(control("clock auto\n02 00014 10001\n02 00004 10000"));
	STATUS("interrupts", "1");
	SAME(value("unit11/position", "record"), "2");
}

TEST(the_first_interrupt_is_never_lost)
{
	start("#720", "");
	also_load(11, "#720");
	OK(control("clock manual\n01 01602 10000\n02 01602 10000\nwait 1s"));
	STATUS("interrupts", "1");
	STATUS("interrupted_by", "1");
}

TEST(a_rewind_runs_at_reading_speed_and_frees_the_tcu)
{
	start("#720 #720", "");
	also_load(2, "#720");
	OK(control("01 00004 10002\nclock manual\n" REWIND_1 "wait 50ms\n" REWIND_1
		   "wait 45999us"));
	SAME(value("./position", "rewinding"), "yes");
	STATUS("tcu1", "stopped");
	OK(control("wait 1us"));
	SAME(value("./position", "rewinding"), "no");
	/* A read waits for the rewind of its own tape. */
	OK(control("01 00004 10001\nwait 1s\n" REWIND_1 READ_ONE_FIXED "wait 101409us"));
	STATUS("mj4", "jump");
	EQUAL(control("01 00200 20000"), EBUSY);
	HAS(value("status", "meaning"), "not done");
	OK(control("wait 1us"));
	STATUS("mj4", "next");
}

TEST(blockettes_1_2_inches_apart_read_as_variable_blocks)
{
	static const struct {
		const char *word, *records, *count, *feet;
	} spacings[] = { { "01 00606 10000", "1", "120", "0.400" },
			 { "01 00626 10000", "1", "120", "0.441" },
			 { "01 00646 10000", "6", "20", "0.900" },
			 { "01 00746 10000", "6", "20", "1.000" } };

	for (size_t i = 0; i < 2 * COUNT(spacings); i++) {
		const size_t row = i / 2;

		start("", "ring=yes");
		offer_words(120);
		OK(control(text(i % 2 ? BYPASS_1 "%s\new\n" : LOAD_1 "%s", spacings[row].word)));
		SAME(value("./info", "records"), spacings[row].records);
		SAME(value("./position", "feet"), spacings[row].feet);
		OK(control(CLEAR_BUFFER_1 REWIND_1 READ_ONE_VARIABLE));
		BUFFER("unload", spacings[row].count);
		OK(control(CLEAR_BUFFER_1 REWIND_1 READ_ONE_FIXED UNLOAD_1));

		const char *forward = cat("data.oct");

		HAS(forward, "000000000024 000000000025");
		OK(control("01 00612 10000\n" UNLOAD_1));
		SAME(cat("data.oct"), forward);
	}
}

TEST(the_density_setting_holds_for_what_is_read_and_written)
{
	start("#720", "ring=yes density=128");
	EQUAL(microseconds_of(READ_ONE_FIXED), START + 56250 + 250 + SWITCH + STOP);
	offer_words(120);
	OK(control(CLEAR_BUFFER_1 "write unit=1"));
	STATUS("mnemonic", "write-low");
	OK(panel("set density=200"));
	EQUAL(microseconds_of("01 00612 10000"), START + DATA + 250 + SWITCH + STOP);
}

TEST(another_setting_leaves_the_spacing_as_it_was_written)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control(LOAD_1 "01 00716 10000\n" REWIND_1));
	OK(panel("set trim=no"));
	EQUAL(microseconds_of(READ_ONE_FIXED), 29000 + 56250 + 250 + SWITCH + STOP);
}

TEST(in_bypass_the_computer_stalls_for_each_word)
{
	start("#720 #720 *", "ring=yes");
	OK(control(BYPASS_1 "clock manual\n" READ_FREE));
	EQUAL(microseconds_of("er 1"), START + WORD);
	EQUAL(microseconds_of("er 119"), 119L * WORD);
	EQUAL(microseconds_of("er"), 48000);
	EQUAL(microseconds_of("er"), 40000);
	offer_words(360);
	OK(control("wait 1s\n" WRITE_FREE));
	EQUAL(microseconds_of("ew 240"), START + DATA + 48000);
	OK(control(STOP_1 "wait 1s\n01 00646 10000"));
	EQUAL(microseconds_of("ew 20"), START + 20 * WORD);
	EQUAL(microseconds_of("ew 1"), 12000 + WORD);
	EQUAL(microseconds_of("ew"), 4 * 12000 + 99 * WORD);
}

TEST(in_bypass_a_word_must_be_taken_or_given_before_the_next_is_due)
{
	start("#18", "ring=yes");
	OK(control(BYPASS_1 "clock manual\n01 00062 10000\ner 1\nwait 599us"));
	STATUS("fault", "none");
	OK(control("wait 1us"));
	STATUS("fault", "iob-read");
	/* Nothing follows the last word, so that can wait. */
	OK(control("clear\n" REWIND_1 BYPASS_1 "01 00062 10000\ner 2\nwait 1ms\ner"));
	offer_words(2);
	OK(control("clear\n" BYPASS_1 "01 00066 10000\new 1\nwait 299us"));
	STATUS("fault", "none");
	OK(control("wait 1us"));
	STATUS("fault", "no-information");
	OK(control("clear\n" BYPASS_1 WRITE_FREE "wait 16999us"));
	STATUS("fault", "none");
	OK(control("wait 1us"));
	STATUS("fault", "no-information");
}

TEST(a_bad_spot_costs_the_time_of_its_tape_and_nothing_else)
{
	start("", "ring=yes");
	OK(panel("defect 1:1 kind=badspot frame=9"));
	offer_words(120);
	OK(control(LOAD_1));
	EQUAL(microseconds_of(WRITE_ONE_FIXED), START + DATA + 25000 + SWITCH + STOP);
	OK(control("01 00612 10000"));
	BUFFER("unload", "120");
}

TEST(a_variable_block_has_the_narrow_space_whatever_its_word_says)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control(LOAD_1));
	EQUAL(microseconds_of("01 00766 10000"), START + DATA + SWITCH + STOP);
	EQUAL(microseconds_of("01 00004 10000"), 5000 + STOP);
}

TEST(the_next_function_waits_for_the_tape_to_stop)
{
	start("#720 #720", "");
	OK(control("clock manual\n01 00004 10001\nwait 53ms\n" REWIND_1 "wait 56499us"));
	SAME(value("./position", "rewinding"), "yes");
	/* A master clear leaves nothing to wait for. */
	OK(control("wait 1s\n" READ_FREE "clear\n" READ_FREE));
	EQUAL(microseconds_of("clock auto"), START + DATA + 250 + SWITCH);
}

TEST(a_reel_of_1500_feet_holds_3750_blocks_and_one_of_2400_holds_6000)
{
	start("#720 #720 #720 #720 #720", "");
	OK(control("move-forward unit=1 count=5"));

	const double feet = strtod(value("./position", "feet"), NULL);

	ck_assert_double_eq(5 * 1500 / feet, 3750);
	ck_assert_double_eq(5 * 2400 / feet, 6000);
}

TEST(an_early_write_tape_starts_in_17_ms_whenever_write_buffer_comes)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control("clock manual\n" WRITE_ONE_FIXED "wait 10ms\n" LOAD_1));
	EQUAL(microseconds_of("clock auto"), START - 10000 + DATA + SWITCH + STOP);
}

TEST(a_halted_tape_is_locked_out_for_10_ms_and_restarts_in_9_5)
{
	start("", "ring=yes");
	offer_words(240);
	OK(control("clock manual\n" LOAD_1 WRITE_FREE));
	STATUS("meaning", "buffer 1 active");
	OK(control("wait 55500us\n" LOAD_1));
	EQUAL(microseconds_of("clock auto"), 10000 + 9500 + DATA + SWITCH);
}

TEST(a_bad_spot_is_skipped_in_reading_too)
{
	start("#720", "");
	OK(panel("defect 1:1 kind=badspot frame=9"));
	OK(control(READ_ONE_FIXED));
	BUFFER("unload", "120");
}

TEST(a_variable_block_has_no_blockette_spaces)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control(LOAD_1 "01 00666 10000"));
	SAME(value("./position", "feet"), "0.400");
}
