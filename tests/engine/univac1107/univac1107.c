/* The UNISERVO IIA subsystem of the UNIVAC 1107. */
#include "tests/support.h"

#define BLOCKS "o010101010101020202020202 o030303030303040404040404 * o050505050505 * *"

static void start(const char *objects, const char *settings)
{
	use("univac1107", 1);
	load(objects, settings);
}

static const char *word(unsigned code)
{
	return text("%02o0000000001", code);
}

TEST(every_read_code_reads_and_only_some_interrupt)
{
	for (unsigned gain = 1; gain <= 3; gain++) {
		for (unsigned interrupt = 0; interrupt <= 010; interrupt += 010) {
			start(BLOCKS, "");
			OK(control(word(040 + gain + interrupt)));
			STATUS("status", interrupt ? "400000000000" : "");
			SAME(cat("data.oct"), "010101010101 020202020202\n");
			OK(control(word(060 + gain + interrupt)));
			SAME(cat("data.oct"), "020202020202 010101010101\n");
			OK(control(text("%s\n030303030303", word(044 + gain + interrupt))));
			STATUS("status", interrupt ? "400000000000" : "");
			SAME(cat("data.oct"), "030303030303 040404040404\n");
			OK(control(text("%s\n020202020202", word(064 + gain + interrupt))));
			SAME(cat("data.oct"), "020202020202 010101010101\n");
			SAME(value("./position", "bot"), "yes");
		}
	}
}

TEST(a_master_bit_selects_the_unit)
{
	use("univac1107", 12);
	load(BLOCKS, "");
	GIVES("520000004000", 0, "40");
	GIVES("520000000000", EINVAL, "54");
	GIVES("520000004001", EINVAL, "54");
	GIVES("000000004000", EINVAL, "50");
	GIVES("440000004000", EINVAL, "50");
	GIVES("420000000001", ENOMEDIUM, "74");
}

TEST(blank_tape_is_the_end_of_a_file)
{
	start(BLOCKS, "");
	GIVES(text("%s\n777777777777", word(056)), ENODATA, "34");
	GIVES(word(042), 0, "");
	GIVES(word(042), ENODATA, "340000000000");
	/* 876 frames at 250 to the inch are just over 3.5 inches. */
	for (int words = 218; words <= 219; words++) {
		const char *gap = "=";

		for (int i = 0; i < words; i++)
			gap = text("%sFEFFFFFF", gap);
		start(text("#6 %s #12", gap), "");
		GIVES("read unit=1\nread unit=1", words == 219 ? ENODATA : 0,
		      words == 219 ? "34" : "40");
		OK(control("rewind unit=1"));
		SAME(cat("./records/1/2.oct"), "010203040506 071011121314\n");
	}
}

TEST(errors_are_reported_after_the_whole_block)
{
	start("#12 #8 #12", "");
	OK(panel("defect 1:1 frame=2 track=1\ndefect 1:3 frame=2 track=1"));
	GIVES(word(042), EIO, "60");
	STATUS("words", "2");
	GIVES(word(042), EIO, "70");
	STATUS("characters", "8");
	GIVES(text("%s\n777777777777", word(046)), EIO, "60");
	STATUS("words", "1");
}

TEST(writes_obey_the_inhibit_ring_and_the_reel)
{
	start("", "");
	OK(put("data.oct", "010203040506"));
	GIVES(word(012), EROFS, "74");
	OK(panel("set ring=yes length=1"));
	for (unsigned i = 0; i < 4; i++) {
		OK(put("data.oct", "010203040506"));
		GIVES(word((unsigned[]){ 001, 011, 002, 012 }[i]), 0, i % 2 ? "40" : "");
	}
	OK(put("data.bin", "\1\2\3"));
	GIVES(word(012), EIO, "30");
	OK(try_write("data.bin", (char[3000]){ 0 }, 3000));
	GIVES(word(002), ENOSPC, "44");
	OK(panel("set length=metallic"));
	SAME(value("./panel", "length"), "1500");
	OK(panel("set length=plastic density=50"));
	SAME(value("./panel", "length"), "2400");
	EQUAL(put("./files/next.txt", "A\n"), EROFS);
}

TEST(an_interlock_is_cleared_at_the_panel)
{
	start(BLOCKS, "");
	GIVES(text("read unit=1\n%s\nread unit=1\n%s", word(020), word(030)), 0, "40");
	for (unsigned code = 021; code <= 031; code += 010) {
		OK(control(word(code)));
		GIVES(word(042), ENOMEDIUM, "74");
		EQUAL(read_errno("./files/1.bin"), ENOMEDIUM);
		OK(panel("set interlock=no"));
		OK(control(word(042)));
	}
}

TEST(one_function_at_a_time_but_any_number_of_rewinds)
{
	start("#60000 #6", "");
	use("univac1107", 2);
	load("#60000 #6", "");
	OK(control(
		"read unit=1\nread unit=2\nclock manual\nrewind unit=1\nrewind unit=2\nwait 2s"));
	SAME(value("unit01/position", "rewinding"), "yes");
	SAME(value("unit02/position", "rewinding"), "yes");
	GIVES("wait 1s\nread unit=1\nread unit=2", EBUSY, "20");
	GIVES(word(023), 0, "");
	GIVES("read unit=2\n330000000000", 0, "40");
	OK(control("clock auto\nsearch unit=1"));
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	GIVES("terminate", 0, "40");
	STATUS("awaits_identifier", "no");
}

TEST(bootstrap_rewinds_and_reads_its_own_unit)
{
	start(BLOCKS, "");
	GIVES("read unit=1\nread unit=1\n400000000000", 0, "");
	SAME(cat("data.oct"), "010101010101 020202020202\n");
	use("univac1107", 5);
	load("#6", "bootstrap=yes");
	GIVES("500000000000", 0, "40");
	SAME(cat("data.oct"), "010203040506\n");
}

TEST(a_bad_spot_splits_a_word_and_loses_nothing)
{
	start("", "ring=yes");
	OK(panel("defect 1:1 kind=badspot frame=8"));
	OK(put("data.oct", "010203040506 111213141516"));
	GIVES("write unit=1", 0, "40");
	STATUS("bad_spot", "word 2, three characters before and three after");
	GIVES("rewind unit=1\nread unit=1", 0, "40");
	SAME(cat("data.oct"), "010203040506 111213141516\n");
}

TEST(the_driver_retries_at_the_other_gains)
{
	start("#6 #6 #6 *", "");
	OK(panel("defect 1:1 kind=weak\ndefect 1:2 kind=noise"));
	GIVES("read unit=1", EIO, "60");
	GIVES("rewind unit=1\nread unit=1 gain=high\nread unit=1 gain=low\nrewind unit=1", 0, "40");
	SAME(cat("./files/1.oct"), "010203040506\n010203040506\n010203040506\n");
	HAS(cat("trace"), "driver\t1\t530000000001");
	HAS(cat("trace"), "driver\t1\t510000000001");
}

TEST(the_clock_gives_the_rates_and_capacities_of_table_1)
{
	static const struct {
		unsigned density;
		long long word_us;
		double blocks_in_100_feet;
	} rows[] = { { 250, 240, 12.1 }, { 125, 480, 6.1 }, { 50, 1200, 0 } };

	for (size_t i = 0; i < COUNT(rows); i++) {
		start("#24576 #6 #12", text("density=%u", rows[i].density));

		long long before = now_ns();

		OK(control("read unit=1"));
		/* The leader, starting and stopping, the gap, and the data. */
		EQUAL((now_ns() - before) / 1000, 2500000 + 5000 + 10500 + 4096 * rows[i].word_us);
		if (rows[i].blocks_in_100_feet > 0)
			ck_assert_double_eq_tol(100 / strtod(value("./position", "feet"), NULL),
						rows[i].blocks_in_100_feet, 0.05);
		before = now_ns();
		OK(control("read unit=1\nread-backward unit=1"));
		EQUAL((now_ns() - before) / 1000, 600000 + 2 * (15500 + rows[i].word_us));
	}
}

TEST(nothing_is_written_past_the_end_of_the_tape)
{
	use("univac1107", 1);
	OK(panel("new short.tap length=1"));
	for (int i = 0; i < 2; i++) {
		OK(try_write("data.bin", (char[6000]){ 0 }, 6000));
		GIVES(word(012), ENOSPC, "44");
	}
	SAME(value("./info", "records"), "1");
}

TEST(a_backward_search_checks_the_word_that_it_compares)
{
	start("o000000000005 #18 *", "");
	OK(panel("defect 1:2 frame=1 track=1\ndefect 1:2 frame=14 track=1"));
	OK(control("read unit=1\n-read unit=1"));
	GIVES("search-backward unit=1\n5", EIO, "60");
}

TEST(the_leader_is_passed_only_after_a_rewind)
{
	start(BLOCKS, "");
	OK(control("read unit=1\nread-backward unit=1"));

	const long long before_ns = now_ns();

	/* Reversing, starting, a gap, and twelve characters of 40 us. */
	OK(control("read unit=1"));
	EQUAL(now_ns() - before_ns, 600000000 + 5000000 + 10500000 + 480000);
}

TEST(once_a_search_has_its_identifier_words_are_functions_again)
{
	start(BLOCKS, "");
	OK(control("clock manual\nsearch unit=1\n030303030303"));
	STATUS("awaits_identifier", "no");
	GIVES(word(042), EBUSY, "20");
}

TEST(the_inhibit_ring_forbids_blank_tape_too)
{
	start(BLOCKS, "");
	EQUAL(control("write-mark unit=1"), EROFS);
	HAS(value("status", "error"), "protected");
}

TEST(the_unused_bits_of_a_function_word_are_discarded)
{
	start(BLOCKS, "");
	GIVES("527777770001", 0, "400000000000");
	STATUS("words", "2");
}

TEST(only_terminate_and_bootstrap_are_taken_during_another_function)
{
	static const unsigned refused[] = { 001, 002, 020, 021, 042, 046, 062, 066 };

	start(BLOCKS, "ring=yes");
	OK(control("clock manual\nread unit=1"));
	for (size_t i = 0; i < COUNT(refused); i++)
		GIVES(word(refused[i]), EBUSY, "20");
	OK(control("latency 1us"));
	GIVES(word(033), 0, "40");
}

TEST(there_are_twelve_units_and_any_can_be_the_bootstrap_unit)
{
	use("univac1107", 12);
	ck_assert(!exists("unit13"));
	OK(panel("set bootstrap=yes interlock=yes"));
	SAME(value("./panel", "bootstrap"), "yes");
	SAME(value("./panel", "interlock"), "yes");
}

TEST(a_line_of_text_is_14_words_whatever_the_block)
{
	start("", "ring=yes blksize=840");
	OK(put("./files/next.txt", "A\nB\n"));
	SAME(value("./info", "bytes"), "168");
}
