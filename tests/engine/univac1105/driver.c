/* The UNIVAC 1105: mnemonics, and the program behind numbered files. */
#include "tests/engine/univac1105/program.h"

TEST(mnemonics_stand_for_the_words_of_the_tables)
{
	static const char *const words[][2] = {
		{ "write-high unit=1", "010000610000" },
		{ "write-high unit=1 block-space=2.4 blockette-space=0.1", "010012610000" },
		{ "write-low unit=11 blockette-space=1.2", "020005610000" },
		{ "write-low unit=1 stop=yes block-space=2.4", "010071610000" },
		{ "write-high unit=20 interrupt=yes", "020100720000" },
		{ "write-high unit=4 mode=variable stop=yes", "010066640000" },
		{ "read-forward unit=2 stop=yes", "010060220000" },
		{ "read-backward unit=3 mode=variable", "010007230000" },
		{ "move-forward unit=16", "020000460001" },
		{ "move-backward unit=3 mode=variable count=4095", "010007437777" },
		{ "rewind unit=10", "010020120000" },
		{ "rewind-interlock unit=1", "010040010000" },
		{ "stop", "010060000000" },
		{ "stop tcu=2", "020060000000" },
		{ "switch-mode", "010001000000" },
		{ "normal-gain", "010000150000" },
		{ "high-gain", "010000160000" },
		{ "low-gain tcu=2", "020000170000" },
		{ "bypass", "001000004000" },
		{ "read-count buffer=2", "002000000100" },
		{ "drum-zone zone=b", "000400100000" },
		{ "drum-zone", "000400000000" },
	};

	start("", "");
	for (size_t i = 0; i < COUNT(words); i++) {
		OK(control(text("clear\nclock manual\n-%s", words[i][0])));
		STATUS("function", words[i][1]);
	}
	STATUS("drum_zone", "a");
	HAS(cat("functions"), "\n010000200000\tread-forward\t");
	HAS(cat("functions"), "\n001000004000\tbypass\t");
}

TEST(what_selects_no_one_function_is_refused)
{
	static const char *const lines[] = {
		"03 00002 10000",
		"01 10002 10000",
		"00 30000 00400",
		"00 10000 00600",
		"00 10000 00000",
		"01 00000 10000",
		"01 00202 10000",
		"01 00003 30000",
		"03 04000 00000",
		"00 34000 00400",
		"00 00000 00000",
		"01 00676 10000",
		"move-forward unit=1 count=0",
		"move-forward unit=1 stop=yes",
		"rewind unit=1 interrupt=yes",
		"rewind unit=1 count=1",
		"read-forward unit=1 count=1",
		"move-forward unit=1 block-space=2.4",
		"1000000000000",
		"read-forward unit=1 block-space=2.4",
		"write-high unit=1 mode=variable block-space=2.4",
		"write-low unit=1 mode=variable",
		"er 0",
		"read unit=1 mode=fixed",
		"write unit=1",
	};

	start("#720", "ring=yes");
	for (size_t i = 0; i < COUNT(lines); i++)
		ck_assert_msg(control(lines[i]) == EINVAL, "%s was not refused", lines[i]);
	OK(put("data.bin", "A"));
	EQUAL(control("write unit=1"), EINVAL);
	EQUAL(control(WRITE_BUFFER_1 "ew"), EINVAL);
	HAS(value("status", "error"), "too wide for six bits");
	OK(put("data.oct", ""));
	EQUAL(control("ew"), EINVAL);
}

TEST(a_protected_or_interlocked_unit_does_not_start)
{
	start("#720", "");
	EQUAL(control(WRITE_FREE), EROFS);
	OK(control(REWIND_1 "01 00400 10000"));
	SAME(value("./panel", "interlock"), "yes");
	EQUAL(control(READ_FREE), ENOMEDIUM);
	EQUAL(control(REWIND_1), ENOMEDIUM);
	OK(panel("set interlock=no"));
	OK(control(READ_FREE));
	EQUAL(panel("unload"), EBUSY);
}

TEST(each_gain_cures_its_own_kind_of_defect)
{
	static const char *const gains[] = { "01 00001 50000", "01 00001 60000", "01 00001 70000" };

	start("#720 #720", "");
	OK(panel("defect 1:1 kind=weak\ndefect 1:2 kind=noise"));
	for (size_t i = 0; i < COUNT(gains); i++) {
		EQUAL(control(text("%s\n" REWIND_1 CLEAR_BUFFER_1 READ_ONE_FIXED, gains[i])),
		      i == 1 ? 0 : EIO);
		EQUAL(control(CLEAR_BUFFER_1 READ_ONE_FIXED), i == 2 ? 0 : EIO);
	}
}

/* The mnemonics of the trace, from the row after `rows`. */
static const char *steps_since(size_t *rows)
{
	const char *steps = "";
	char *rest = NULL;
	size_t row = 0;

	for (char *line = strtok_r(text("%s", cat("trace")), "\n", &rest); line;
	     line = strtok_r(NULL, "\n", &rest)) {
		char mnemonic[32];

		if (row++ > *rows && sscanf(line, "%*s %*s %*s %*s %31s", mnemonic) == 1)
			steps = text("%s%s%s", steps, *steps ? " " : "", mnemonic);
	}
	*rows = row - 1;
	return steps;
}

#define THROUGH_BUFFER "read-forward mj4 mj6 read-count er read-buffer er"
#define IN_BYPASS      "bypass read-forward er er-ioa clear-buffer"

TEST(the_driver_uses_the_buffer_where_a_block_fits)
{
	size_t rows = 0;

	start("#720 #6 #726 #7 * #720", "");
	cat("./records/1/1.bin");
	SAME(steps_since(&rows), THROUGH_BUFFER);
	HAS(cat("trace"), "010060210000");
	HAS(cat("trace"), "\ter\t1\t");
	cat("./records/1/2.bin");
	SAME(steps_since(&rows), THROUGH_BUFFER);
	cat("./records/1/3.bin");
	SAME(steps_since(&rows), IN_BYPASS);
	SAME(cat_hex("./records/1/4.bin"), "01020304050607");
	SAME(steps_since(&rows), IN_BYPASS);
	cat("./records/2/1.bin");
	SAME(steps_since(&rows), "bypass read-forward clear-buffer " THROUGH_BUFFER);
	cat("./records/1/4.bin");
	SAME(steps_since(&rows), "move-backward " IN_BYPASS);
	cat("./records/1/1.bin");
	SAME(steps_since(&rows), "rewind " THROUGH_BUFFER);
}

TEST(numbered_reads_go_round_a_buffer_that_is_bypassed)
{
	size_t rows = 0;

	start("#720", "bypass=yes");
	also_load(11, "#720");
	EQUAL(strlen(cat_hex("./files/1.bin")), 1440);
	SAME(steps_since(&rows), IN_BYPASS);
	SAME(value("./panel", "bypass"), "yes");
	cat("unit11/files/1.bin");
	SAME(steps_since(&rows), "read-forward mj5 mj7 read-count er read-buffer er");
}

TEST(the_driver_retries_at_each_gain_and_returns_to_normal)
{
	size_t rows = 0;

	start("#720 #726 #720", "");
	OK(panel("defect 1:1 kind=weak\ndefect 1:2 kind=noise\ndefect 1:3"));
	cat("./records/1/1.bin");
	SAME(steps_since(&rows),
	     THROUGH_BUFFER " read move-backward high-gain " THROUGH_BUFFER " normal-gain");
	cat("./records/1/2.bin");
	SAME(steps_since(&rows),
	     IN_BYPASS " read move-backward high-gain " IN_BYPASS
		       " read move-backward low-gain " IN_BYPASS " normal-gain");
	EQUAL(read_errno("./records/1/3.bin"), EIO);
	SAME(strstr(steps_since(&rows), "normal-gain"), "normal-gain " THROUGH_BUFFER " read");
	HAS(cat("./errors"), "read error on TCU 1");
}

TEST(the_driver_keeps_off_a_side_that_the_program_is_using)
{
	static const char *const uses[] = { READ_ONE_FIXED, WRITE_BUFFER_1 "ew 1", END_TRANSFER_1,
					    ("clock manual\n" READ_FREE) };

	for (size_t i = 0; i < COUNT(uses); i++) {
		start("#720", "");
		also_load(2, "#6");
		also_load(11, "#6");
		offer_words(1);
		OK(control(uses[i]));
		EQUAL(read_errno("unit02/files/1.bin"), EBUSY);
		EQUAL(control("read unit=2"), EBUSY);
		HAS(value("status", "error"), i < 3 ? "buffer 1 " : "TCU 1 ");
		OK(read_errno("unit11/files/1.bin"));
		OK(control("clear"));
	}
	EQUAL(control(READ_COUNT_1 "read unit=11"), EBUSY);
}

TEST(read_reports_a_short_word_and_blank_tape)
{
	start("", "");
	also_load(11, "#6 #7 * #6 #6");
	OK(control("bypass buffer=2\nswitch-mode tcu=2\nread unit=11"));
	STATUS("words", "1");
	EQUAL(control("read unit=11"), EIO);
	STATUS("meaning", "read error on TCU 2");
	EQUAL(control("read unit=11"), ENODATA);
	STATUS("meaning", "end of record on TCU 2");
	STATUS("words", "0");
	STATUS("buffer2_state", "load");
	OK(control("read unit=11"));
	STATUS("meaning", "ready");
}

TEST(write_chooses_fixed_variable_or_bypass_by_the_length)
{
	static const struct {
		unsigned words;
		const char *steps, *function;
	} blocks[] = { { 1, "write-buffer ew end-transfer write-high", "010066610000" },
		       { 120, "write-buffer ew write-high", "010060610000" },
		       { 121, "bypass write-high ew stop clear-buffer", "001000002000" } };
	size_t rows = 0;

	start("", "ring=yes");
	for (size_t i = 0; i < COUNT(blocks); i++) {
		offer_words(blocks[i].words);
		OK(control("write unit=1"));
		SAME(steps_since(&rows), blocks[i].steps);
		STATUS("function", blocks[i].function);
	}
	SAME(value("./info", "bytes"), "1452");
	OK(control("write-mark unit=1"));
	STATUS("unit", "1");
}

TEST(backspace_and_space_file_stop_at_blank_tape)
{
	start("#6 #6 * * #6", "");
	EQUAL(control("backspace unit=1"), ENODATA);
	OK(control("read unit=1\nbackspace unit=1"));
	AT_RECORD("1");
	for (int file = 2; file <= 3; file++) {
		OK(control("space-file unit=1"));
		SAME(value("./position", "file"), text("%d", file));
	}
	EQUAL(control("space-file unit=1"), ENODATA);
	AT_RECORD("2");
	start("* #6", "");
	EQUAL(control("space-file unit=1\nbackspace unit=1"), ENODATA);
	SAME(value("./position", "file"), "1");
}

TEST(a_far_block_is_reached_in_moves_of_4095)
{
	struct buffer objects = { 0 };

	for (int i = 0; i < 3 * 4095 + 2; i++)
		buffer_puts(&objects, "#6 ");
	start(buffer_text(&objects), "");
	buffer_free(&objects);
	for (int moves = 1; moves <= 3; moves++) {
		OK(control(REWIND_1));

		const long long before_ns = now_ns();

		cat(text("./records/1/%d.bin", moves * 4095 + 2));
		HAS(cat("trace"), text("010006417777\tmove-forward\t%d\t", moves));
		/* Every block takes 12.3 ms, and every function 13.5 to start and stop. */
		EQUAL((now_ns() - before_ns) / 1000,
		      (moves * 4095L + 2) * 12300 + (moves + 2) * 13500L + 760 + 32);
	}
}

TEST(space_file_and_numbered_files_get_past_long_gaps)
{
	const char *gap = gap_of(800);

	start(text("#6 %s * %s #12 * #18", gap, gap), "");
	OK(control("space-file unit=1"));
	SAME(value("./position", "file"), "2");
	OK(control(REWIND_1));
	SAME(cat("./files/2.oct"), "010203040506 071011121314\n");
}

TEST(the_common_mnemonics_fail_as_their_functions_do)
{
	start("!#726 #6", "ring=yes length=1");
	EQUAL(control("read unit=1"), EIO);
	OK(control("read unit=1"));
	offer_words(600);
	EQUAL(control("write unit=1"), ENOSPC);
	HAS(value("status", "error"), "end of the tape");
	EQUAL(control("read unit=2"), ENOMEDIUM);
	EQUAL(control("read unit=1 count=2"), EINVAL);
}

TEST(a_numbered_file_is_written_in_whole_blocks_of_720)
{
	start("", "ring=yes");
	OK(try_write("./files/next.bin", (char[1446]){ 0 }, 1446));
	HAS(cat("./index"), "1\t3\t1446\t6\t720\t");
	start("v010203040506", "");
	HAS(cat("./errors"), "it has even parity, and is being read with odd");
	EQUAL(read_errno("./files/1.bin"), EIO);
}

TEST(the_driver_moves_back_by_the_blocks_between)
{
	start("#6 #6 #6 #6 #6 #6", "");
	cat("./records/1/6.bin");
	cat("./records/1/4.bin");
	HAS(cat("trace"), "\t010007410003\tmove-backward\t");
}

TEST(the_driver_reads_over_each_blank_stretch)
{
	start("* * * * #6", "");
	cat("./records/5/1.bin");
	/* Each read takes 13.5 ms to start and stop. A blank stretch is 40, and the block 12.3. */
	EQUAL(now_ns() / 1000, 5 * 13500 + 4 * 40000 + 12300 + 760 + 32);
}

TEST(a_short_word_is_written_and_is_no_error_on_a_second_reading)
{
	start("", "ring=yes");
	OK(put("./files/next.bin", "\1"));
	OK(panel("defect 1:1 kind=transient"));
	SAME(cat_hex("./files/1.bin"), "01");
}

TEST(a_protected_reel_takes_no_blank_stretch)
{
	start("#6", "");
	EQUAL(control("write-mark unit=1"), EROFS);
	HAS(value("status", "error"), "protected");
}

TEST(backspace_at_the_load_point_moves_nothing)
{
	size_t rows = 0;

	start("#6", "");
	EQUAL(control("backspace unit=1"), ENODATA);
	SAME(steps_since(&rows), "backspace");
}
