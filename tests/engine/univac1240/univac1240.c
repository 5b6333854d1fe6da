/* The UNIVAC 1240: its function words and operations. */
#include "tests/engine/univac1240/program.h"

#define WORDS "o000015010101 o000035020202 * o000025030303 o000014040404 * *"

TEST(tables_1_and_2_give_the_cabinet_and_the_transport)
{
	static const int cabinets[] = { 4, 1, 2, 3, 4, 1, 2, 3 };
	static const int transports[] = { 0, 1, 2, 3, 4, 1, 2, 3 };

	use("univac1240", 1);
	for (unsigned address = 0; address < 0100; address++) {
		const int cabinet = cabinets[address >> 3], transport = transports[address & 7];

		OK(control(text("4000%02o", address)));
		STATUS("unit", text("%d", transport ? 4 * (cabinet - 1) + transport : 0));
	}
	OK(control("577711"));
	STATUS("unit", "1");
	GIVES("400010\n002300", ENOMEDIUM, "4000040000");
}

TEST(read_assembles_words_by_modulus)
{
	start("#60 *", "");
	GIVES("000300", 0, "0000000000");
	ck_assert(strncmp(cat("data.oct"), "010203 040506 ", 14) == 0);
	OK(control("100300\n002300"));
	ck_assert(strncmp(cat("data.oct"), "0102030405 0607101112 ", 22) == 0);
	GIVES("002300", ENODATA, "0002000020");
	GIVES("002300", ENODATA, "0000400004");
}

TEST(a_short_word_is_an_incorrect_frame_count)
{
	start("#7 *", "");
	GIVES("003300", EIO, "0040000400");
	SAME(cat("data.oct"), "010203040506 070000000000\n");
	SAME(cat_hex("./files/1.bin"), "01020304050607");
	HAS(cat("./errors"), "1\t1\t0\tpartial-word");
}

TEST(a_parity_error_halts_a_read_unless_ignored)
{
	start("#9 *", "");
	OK(panel("defect 1:1 frame=5 track=1"));
	GIVES(operation(000), EIO, "0030000300");
	SAME(cat("data.oct"), "010203\n");
	GIVES(operation(020), EIO, "0034000340");
	GIVES(operation(002), EIO, "0030000300");
	SAME(cat("data.oct"), "010203 040406 071011\n");
	/* An error on the way back ends a backspace-read before it reads. */
	GIVES(operation(022), EIO, "0034000340");
	OK(panel("defect clear\ndefect 1:1 frame=2 kind=badspot"));
	GIVES(operation(002), EIO, "0050000500");
}

TEST(both_parities_are_checked)
{
	start("v010203 p010203 *", "");
	GIVES("000100", 0, "0000000000");
	GIVES("000100", EIO, "0020000200");
	GIVES("rewind\nread\nread", 0, "0000000000");
}

TEST(selective_read_keeps_words_that_end_in_the_id)
{
	start("o010125020226030325 *", "");
	OK(control("004325"));
	SAME(cat("data.oct"), "010125 030325\n");
}

TEST(files_are_spaced_in_both_directions)
{
	start(WORDS, "");
	GIVES(operation(020), EINVAL, "4000140001");
	GIVES(operation(003), 0, "0002000020");
	OK(control(operation(000)));
	GIVES(operation(021), 0, "0004000040");
	GIVES(operation(023), 0, "0006000060");
	SAME(value("./position", "record"), "3");
	GIVES(operation(022), 0, "0000000000");
	SAME(cat("data.oct"), "000035 020202\n");
	GIVES(operation(023), 0, "0004100041");
}

static const char *search(unsigned code, const char *key)
{
	OK(put("data.oct", key));
	control(operation(code));
	return cat("data.oct");
}

TEST(type_one_search_follows_the_worked_example)
{
	start("o000025 o000014 o000035 o000015 * *", "");
	SAME(search(004, "15"), "000035\n");
	SAME(search(004, "15"), "000015\n");
	SAME(search(006, "15"), "");
	STATUS("status", "0002000020");
}

TEST(searches_stop_at_a_mark_only_within_a_file)
{
	start(WORDS, "");
	SAME(search(007, "14"), "");
	SAME(value("./position", "file"), "2");
	OK(control("rewind"));
	SAME(search(005, "14"), "000014 040404\n");
	STATUS("status", "0000000000");
	SAME(search(026, "20"), "000025 030303\n");
	SAME(search(027, "15"), "");
	STATUS("status", "0006000060");
	OK(control("space-file"));
	SAME(search(024, "11"), "000035 020202\n");
	SAME(search(025, "15"), "000015 010101\n");
	SAME(search(025, "77"), "");
	STATUS("status", "0004100041");
}

TEST(a_search_ends_at_an_error_or_for_want_of_a_key)
{
	start(WORDS, "");
	GIVES(operation(005), EIO, "0200002000");
	OK(panel("defect 1:2 frame=5 track=1"));
	SAME(search(005, "14"), "");
	STATUS("status", "0030000300");
	SAME(value("./position", "record"), "3");
}

TEST(table_3_every_modulus_with_every_computer)
{
	static const char *const computers[] = { "18", "24", "30", "36" };
	static const char frames[] = "010203040506";

	start("", "ring=yes");
	for (unsigned width = 3; width <= 6; width++) {
		for (unsigned modulus = 3; modulus <= 6; modulus++) {
			const unsigned kept = width < modulus ? width : modulus;

			OK(panel(text("set computer=%s", computers[width - 3])));
			OK(put("data.oct", frames + 12 - 2UL * width));
			OK(control(text("rewind\n%06o", 040300 | (modulus - 3) << 9)));
			SAME(cat_hex("./records/1/1.bin"),
			     text("%.*s%s", 2 * (int)(modulus - kept), "000000",
				  frames + 12 - 2UL * kept));
			OK(control(text("%06o", 0110300 | (modulus - 3) << 9)));
			SAME(cat("data.oct"), text("%s\n", frames + 12 - 2UL * kept));
		}
	}
}

TEST(redundant_octal_records_each_digit_twice)
{
	start("", "ring=yes");
	OK(put("data.oct", "012347"));
	GIVES("040500", 0, "0000000000");
	SAME(cat("./records/1/1.oct"), "701122334477\n");
	OK(control("110500"));
	SAME(cat("data.oct"), "012347\n");
	OK(panel("set character=octal"));
	SAME(cat("./files/1.oct"), "012347\n");
	load("o112133445566", "");
	GIVES("000500", EIO, "0020000200");
}

static double inches(void)
{
	return 12 * strtod(value("./position", "feet"), NULL);
}

TEST(writes_leave_normal_or_extended_gaps)
{
	start("", "ring=yes");
	for (unsigned code = 010; code <= 013; code++) {
		const double before = inches();

		OK(put("data.oct", "010203"));
		GIVES(operation(code), 0, "0000000000");
		ck_assert_double_eq_tol(inches() - before, code & 1 ? 3.5 : 0.75, 0.04);
	}
	GIVES("060117", 0, "0002000020");
	GIVES("064117", 0, "0002000020");
	GIVES("060100", 0, "0000000000");

	const double before = inches();

	GIVES(operation(011), EIO, "0200002000");
	ck_assert_double_eq_tol(inches() - before, 3.5, 0.04);
	SAME(value("./info", "records"), "4");
	SAME(value("./info", "marks"), "2");
	GIVES(operation(016), EINVAL, "4000040000");
	GIVES(operation(017), EINVAL, "4000040000");
}

TEST(a_write_halts_at_an_error_unless_told_to_ignore_it)
{
	start("", "ring=yes");
	OK(panel("defect 1:1 frame=2 track=1\ndefect 1:2 frame=2 track=1"));
	OK(put("data.oct", "010203 040506"));
	GIVES(operation(010), EIO, "0030000300");
	OK(put("data.oct", "010203 040506"));
	GIVES(operation(012), EIO, "0030000300");
	OK(panel("defect clear"));
	SAME(cat_hex("./files/1.bin"), "0102010203040506");
}

TEST(rewinds_report_at_their_start)
{
	for (unsigned code = 030; code <= 037; code++) {
		start(WORDS, "ring=yes");
		OK(control("space-file"));
		GIVES(operation(code), 0, code & 4 ? "0000000000" : "0004000040");
		SAME(value("./position", "record"), code & 4 ? "2" : "1");
		SAME(value("./panel", "write_enable"), code & 1 ? "no" : "yes");
	}
	GIVES("write-mark", EROFS, "4001040010");
	OK(panel("set write_enable=yes"));
	GIVES("write-mark", 0, "0002000020");
	GIVES("clock manual\nrewind\nwait 222us\nread", EBUSY, "4004040040");
	OK(control("wait 1s\nrewind\nwait 222us"));
	STATUS("status", "0004100041");
}

TEST(the_interrupt_must_be_acknowledged)
{
	start(WORDS, "");
	OK(control("ack manual\n000300"));
	STATUS("interrupt", "pending");
	EQUAL(control("000300"), EBUSY);
	OK(control("400011\nack\n000300\n200000\n-000300"));
	SAME(value("./position", "file"), "2");
}

TEST(master_clear_stops_a_search_where_it_is)
{
	start("#60 #60 #60 #60 #60 *", "");
	OK(put("data.oct", "77"));
	OK(control("clock manual\n024300\nwait 17ms"));
	EQUAL(control("000300"), EBUSY);
	OK(control("200000\nwait 1s"));
	SAME(value("./position", "record"), "3");
}

TEST(switches_renumber_transports_and_pair_cabinets)
{
	start("o010101", "ring=yes transport=2");
	OK(put("unit02/panel", "new second.tap"));
	OK(control("400012\n000300"));
	SAME(cat("data.oct"), "010101\n");
	GIVES("400011\n000300", ENOMEDIUM, "40000");
	OK(put("unit06/panel", "new twin.tap cabinet=1"));
	OK(put("data.oct", "070707"));
	GIVES("400012\n040300", EINVAL, "40000");
	GIVES("050300", 0, "0000000000");
	SAME(cat("./files/1.oct"), "010101\n070707\n");
	SAME(cat("unit06/files/1.oct"), "070707\n");
	OK(panel("set automatic=no"));
	GIVES("050300", ENOMEDIUM, "40000");
}

TEST(the_tape_runs_low_and_then_out)
{
	start("#3000 #3000 #600000 #60000 #6", "length=101");
	GIVES("003300", 0, "0000000000");
	GIVES("003300", 0, "0000200002");
	OK(control("003300"));
	GIVES("003300", 0, "0000200002");
	OK(panel("new short.tap length=1"));
	OK(try_write("data.bin", (char[60000]){ 0 }, 60000));
	GIVES("043300", ENOSPC, "0010600106");
	/* Twelve inches to the marker and half a second more, less the gap, at 555.5 an inch. */
	SAME(value("./info", "bytes"), "37500");
	GIVES("003300", ENOSPC, "4000640006");
	control("100300");
	SAME(value("./position", "bot"), "yes");
}

TEST(the_clock_gives_both_transfer_rates)
{
	start("#30 #62530 #30 #22530", "");
	for (int low = 0; low < 2; low++) {
		const long long start_ns = now_ns();

		control(low ? "000200" : "000300");

		const long long middle_ns = now_ns();

		control(low ? "000200" : "000300");
		ck_assert_double_eq_tol((double)(now_ns() - middle_ns - (middle_ns - start_ns)),
					1e9, 10);
	}
}

TEST(only_selected_words_can_come_too_fast)
{
	start("o000001000000000000000001 *", "");
	GIVES("latency 144us\nread-selective modulus=3 id=1", 0, "0000000000");
	SAME(cat("data.oct"), "000001 000001\n");
	GIVES("rewind\nlatency 145us\nread-selective modulus=3 id=1", EIO, "0100001000");
	GIVES("rewind\nlatency 267us\nread modulus=6 density=low", 0, "0000000000");
}

TEST(master_clear_stops_spacing_between_records)
{
	start("#600 #600 #600 *", "");
	OK(control("clock manual\nspace-file\nwait 10ms\nmaster-clear\nwait 1s"));
	SAME(value("./position", "record"), "2");
}

TEST(a_rewind_starts_with_low_tape_still_showing)
{
	start("#6000 *", "length=100");
	GIVES("read\nrewind", 0, "0004200042");
}

TEST(a_record_reads_only_at_the_density_that_it_was_written_at)
{
	start("", "ring=yes");
	for (int high = 0; high <= 1; high++) {
		OK(put("data.oct", "010203"));
		GIVES(high ? "040300" : "040200", 0, "0000000000");
	}
	GIVES("rewind\n000300", EIO, "0020000200");
	GIVES("000200", EIO, "0020000200");
	GIVES("rewind\n000200\n000300", 0, "0000000000");
	/* Mnemonics and numbered files choose the right one. */
	OK(control("backspace\nbackspace\nread\nread"));
	SAME(cat("./files/1.oct"), "010203\n010203\n");
}
