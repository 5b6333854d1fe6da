/* The UNIVAC 1240: times, a slow computer, and Master Clear. Times are in microseconds. */
#include "tests/engine/univac1240/program.h"

/* A gap of 3/4 inch, and after the data three blank frames and the longitudinal parity. */
enum { START = 2000, GAP = 6667, FRAME = 16, CHECK = 4 * FRAME, INTERRUPT = 222 };
enum { RECORD_OF_60 = GAP + 60 * FRAME + CHECK };

#define NEAR(got, expected) ck_assert_double_eq_tol((double)(got), (double)(expected), 1.5)

static void offer_frames(size_t count)
{
	uint8_t frames[6000];

	for (size_t i = 0; i < count; i++)
		frames[i] = (i + 1) % 64;
	OK(try_write("data.bin", frames, count));
}

TEST(each_operation_takes_its_start_its_tape_and_222_us)
{
	start("#60 #60 *", "ring=yes");
	NEAR(microseconds_of(operation(000)), START + RECORD_OF_60 + INTERRUPT);
	NEAR(microseconds_of(operation(022)), 2 * (START + RECORD_OF_60) + INTERRUPT);
	NEAR(microseconds_of(operation(034)),
	     RECORD_OF_60 / 2.0 + START + RECORD_OF_60 + INTERRUPT);
	NEAR(microseconds_of(operation(003)),
	     START + RECORD_OF_60 + GAP + FRAME + CHECK + INTERRUPT);
	NEAR(microseconds_of(operation(000)), START + 500000 + INTERRUPT);
	offer_frames(60);
	NEAR(microseconds_of(operation(010)), START + RECORD_OF_60 + INTERRUPT);
	offer_frames(60);
	NEAR(microseconds_of(operation(011)), START + 31111 + 60 * FRAME + CHECK + INTERRUPT + 3);
	NEAR(microseconds_of("064117"), START + 31111 + FRAME + CHECK + INTERRUPT + 3);
	/* An image counts erased tape in fours of frames. */
	ck_assert_double_eq_tol((double)microseconds_of("060100"), START + GAP + INTERRUPT, CHECK);
	OK(put("data.oct", "010203"));
	OK(control("rewind\n000300"));
	NEAR(microseconds_of(operation(025)), 2 * (START + RECORD_OF_60) + INTERRUPT);
}

TEST(table_4_sets_how_slow_the_computer_may_be)
{
	static const int microseconds[2][2][4] = { { { 133, 177, 222, 267 }, { 48, 64, 80, 96 } },
						   { { 266, 355, 444, 534 },
						     { 96, 128, 160, 192 } } };

	start("", "ring=yes");
	for (unsigned format = 0; format < 16; format++) {
		const unsigned octal = format >> 3, high = format >> 2 & 1, modulus = format & 3;
		const unsigned bits = modulus << 9 | octal << 8 | 0200 | high << 6;
		const int limit = microseconds[octal][high][modulus];

		OK(put("data.oct", "1 2 3"));
		GIVES(text("rewind\nlatency %dus\n%06o\n%06o", limit, 040000 | bits,
			   0110000 | bits),
		      0, "0000000000");
		STATUS("words", "3");
		GIVES(text("latency %dus\n%06o", limit + 1, 0110000 | bits), EIO, "0100001000");
		STATUS("words", "1");
		OK(put("data.oct", "1 2 3"));
		GIVES(text("%06o", 040000 | bits), EIO, "0200002000");
	}
}

/* A word of modulus 3 has 48 us, the interrupt follows in 222, and the first word has 2 ms. */
TEST(a_word_that_misses_the_interrupt_too_ends_the_record_normally)
{
	static const struct {
		const char *latency, *status, *bytes;
		bool words_are_left;
	} computers[] = {
		{ "270us", "0200002000", "3", false },
		{ "271us", "0000000000", "3", true },
		{ "2ms", "0000000000", "3", true },
		{ "2001us", "0200002000", "0", true },
		{ "1s from=2", "0000000000", "3", true },
		{ "1s from=3", "0000000000", "6", true },
		{ "49us from=3", "0200002000", "6", false },
		{ "49us from=4", "0000000000", "9", false },
	};

	for (size_t i = 0; i < COUNT(computers); i++) {
		start("", "ring=yes");
		OK(put("data.oct", "1 2 3"));
		GIVES(text("latency %s\n-040300", computers[i].latency), 0, computers[i].status);
		SAME(value("./info", "bytes"), computers[i].bytes);
		OK(control("latency 0us\n-040300"));
		SAME(value("./info", "bytes"),
		     computers[i].words_are_left ? "9" : computers[i].bytes);
	}
}

TEST(a_read_loses_what_follows_the_first_late_word)
{
	start("#12 #12", "");
	GIVES("latency 49us from=3\n000300", EIO, "0100001000");
	STATUS("words", "3");
	GIVES("latency 49us from=4\n000300", 0, "0000000000");
}

TEST(master_clear_ends_a_write_at_the_frame_under_the_head)
{
	static const struct {
		int wait;
		const char *bytes, *records;
	} moments[] = { { START - 1, "60", "1" },
			{ START + GAP + FRAME - 2, "0", "0" },
			{ START + GAP + FRAME, "1", "1" },
			{ START + GAP + 5000 * FRAME, "5000", "1" },
			{ START + GAP + 6000 * FRAME - 2, "5999", "1" },
			{ START + GAP + 6000 * FRAME, "6000", "1" },
			{ START + GAP + 6000 * FRAME + CHECK + 100, "6000", "1" } };

	for (size_t i = 0; i < COUNT(moments); i++) {
		start("#60", "ring=yes");
		offer_frames(6000);
		OK(control(
			text("clock manual\n040300\nwait %dus\n200000\nwait 1s", moments[i].wait)));
		STATUS("meaning", "no interrupt");
		SAME(value("./info", "bytes"), moments[i].bytes);
		SAME(value("./info", "records"), moments[i].records);
	}
}

TEST(master_clear_cuts_both_tapes_of_a_twin_write_and_a_mark_not_yet_reached)
{
	start("", "ring=yes");
	OK(put("unit05/panel", "new twin.tap cabinet=1"));
	offer_frames(60);
	OK(control(text("clock manual\n050300\nwait %dus", START + GAP + 4 * FRAME)));
	EQUAL(put("unit05/panel", "unload"), EBUSY);
	OK(control("clear"));
	SAME(cat_hex("./files/1.bin"), "01020304");
	SAME(cat_hex("unit05/files/1.bin"), "01020304");
	OK(put("unit05/panel", "set cabinet=2"));
	OK(control("060117\nwait 5ms\n200000"));
	SAME(value("./info", "marks"), "0");
	OK(control(text("060117\nwait %dus\n200000", START + GAP + FRAME)));
	SAME(value("./info", "marks"), "1");
}

TEST(master_clear_ends_a_read_with_the_words_that_have_passed)
{
	start("#600 * #600", "");
	OK(control("clock manual\n000300\nwait 5ms\n200000"));
	STATUS("words", "0");
	AT_RECORD("1");
	OK(control(text("000300\nwait %dus\n200000", START + GAP + 7 * FRAME)));
	SAME(cat("data.oct"), "010203 040506\n");
	AT_RECORD("2");
	OK(control("000300\nwait 5ms\n200000"));
	AT_RECORD("2");
	OK(control("000300\nwait 1s\n000300\nwait 1s\n100300\nwait 5ms\n200000"));
	STATUS("words", "200");
	AT_RECORD("2");
}

TEST(master_clear_leaves_a_rewind_running_but_not_its_read)
{
	start("#6000", "");
	OK(control("read\nclock manual\nrewind-read\nwait 1ms\nmaster-clear"));
	SAME(value("./position", "rewinding"), "yes");
	OK(control("wait 1s"));
	AT_RECORD("1");
}

TEST(low_tape_starts_100_feet_from_the_end)
{
	/* A gap and 6,246 frames with their four for the check are exactly one foot. */
	for (int frames = 6245; frames <= 6246; frames++) {
		start(text("#%d", frames), "length=101");
		GIVES("-000300", 0, frames == 6246 ? "0000200002" : "0040000400");
	}
}

TEST(the_end_of_the_tape_ends_a_space_a_search_and_a_long_read)
{
	start("#9000 #6 *", "length=1");
	GIVES("space-file", ENOSPC, "0000600006");
	AT_RECORD("2");
	GIVES("backspace-file", 0, "0004300043");
	OK(put("data.oct", "77"));
	GIVES("search-2", ENOSPC, "0000600006");
	/* Twelve inches and half a second more, less the gap, are 37,500 frames. */
	start("#37500", "length=1");
	GIVES("000300", 0, "0000600006");
	start("#37503", "length=1");
	GIVES("000300", EIO, "0010600106");
	STATUS("characters", "37500");
	GIVES("100300", 0, "0004200042");
	start("", "length=1 ring=yes");
	OK(control("064117\n064117\n064117"));
	GIVES("064117", ENOSPC, "0002600026");
}

TEST(master_clear_during_a_bare_gap_costs_no_record)
{
	static const char *const gaps[] = { "060100", "040300" };

	for (size_t i = 0; i < COUNT(gaps); i++) {
		start("#6", "ring=yes");
		OK(control(text("clock auto\nread\nclock manual\n%s\nwait 3ms\n200000", gaps[i])));
		SAME(value("./info", "records"), "1");
	}
}

TEST(master_clear_does_not_lengthen_a_write_that_an_error_halted)
{
	start("", "ring=yes");
	OK(panel("defect 1:1 frame=5 track=1"));
	offer_frames(60);
	OK(control(text("clock manual\n040300\nwait %dus\n200000", START + GAP + 8 * FRAME)));
	SAME(value("./info", "bytes"), "5");
}

TEST(backward_motion_is_free_beyond_the_end_of_tape_marker)
{
	for (int search = 0; search <= 1; search++) {
		start("#9000 #3 #3", "");
		OK(control("read\nread\nread"));
		OK(panel("set length=1"));
		OK(put("data.oct", "77"));
		control(search ? "backsearch-2" : "clock manual\nbackspace-file\nclock auto");
		STATUS("status", "0004300043");
	}
}

TEST(a_short_last_word_is_selected_as_if_filled_with_zeros)
{
	start("o0101000202020303", "");
	GIVES("004300", EIO, "0040000400");
	SAME(cat("data.oct"), "010100 030300\n");
	GIVES("rewind\nlatency 97us\n004300", EIO, "0140001400");
	GIVES("rewind\n004301", EIO, "0040000400");
	STATUS("words", "0");
}

TEST(a_reel_of_low_density_is_measured_and_written_at_it)
{
	start("#2246 *", "density=200 ring=yes");
	OK(control("-read"));
	SAME(value("./position", "feet"), "1.000");
	OK(put("./files/next.txt", "A\n"));
	HAS(cat("trace"), "\t060017\t");
}

TEST(a_rewind_runs_at_225_inches_a_second)
{
	start("#6246", "");
	OK(control("read"));

	const long long before_ns = now_ns();

	OK(control("rewind"));
	EQUAL(now_ns() - before_ns, 12 * 1000000000LL / 225);
}

TEST(a_record_is_written_in_the_time_that_it_takes_to_read)
{
	start("", "ring=yes");
	offer_frames(60);

	const long long before_ns = now_ns();

	OK(control("write modulus=3"));

	const long long written_ns = now_ns();

	OK(control("backspace"));
	EQUAL(written_ns - before_ns, now_ns() - written_ns);
}

TEST(the_driver_takes_as_long_as_the_program_to_reach_a_record)
{
	start("#60 #60 #60 #60 #60", "");
	cat_hex("./records/1/5.bin");

	const long long driver_ns = now_ns();

	OK(control("rewind"));

	const long long before_ns = now_ns();

	OK(control("read\nread\nread\nread\nread"));
	EQUAL(now_ns() - before_ns, driver_ns);
}

TEST(a_record_of_one_frame_has_one_gap)
{
	start("", "ring=yes");
	OK(put("./files/next.bin", "\1"));
	SAME(file_hex(value("./info", "image")), "010000000100010000000000000000000000");
}

TEST(a_mark_has_not_passed_until_its_frame_has)
{
	static const char *const instructions[] = { "000300", "060117" };

	for (size_t i = 0; i < COUNT(instructions); i++) {
		start("*", "ring=yes");
		OK(control(text("clock manual\n%s\nwait %dus\n200000", instructions[i],
				START + GAP + FRAME - 2)));
		SAME(value("./position", "file"), "1");
		AT_RECORD("1");
	}
}
