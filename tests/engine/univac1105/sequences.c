/* The UNIVAC 1105: functions that overlap, or come in an order that the manual leaves free. */
#include "tests/engine/univac1105/program.h"

TEST(unloading_is_suspended_by_a_move_a_rewind_or_a_write_at_the_cost_of_a_word)
{
	static const char *const third_steps[] = { "01 00200 20000", "01 00004 20001",
						   "02 00014 10000", "02 00006 10000" };

	for (size_t i = 0; i < COUNT(third_steps); i++) {
		start("", "");
		also_load(2, "#720");
		also_load(11, "");
		offer_words(5);
		OK(control(WRITE_BUFFER_1 "ew\n" END_TRANSFER_1 READ_BUFFER_1 "er 2"));
		STATUS("iob", "full");
		OK(control(text("%s\n" READ_BUFFER_1 "er", third_steps[i])));
		SAME(cat("data.oct"), "000000000004 000000000005\n");
		OK(control("clear"));
	}
}

TEST(clear_buffer_takes_only_its_own_word_out_of_iob)
{
	start("#720", "");
	OK(control(READ_ONE_FIXED READ_BUFFER_1 "er 118\nclear-buffer buffer=2\ner 1"));
	STATUS("iob", "full");
	OK(control(CLEAR_BUFFER_1));
	STATUS("iob", "empty");
}

TEST(more_external_reads_than_words_fail_and_give_what_there_is)
{
	start("#12", "");
	EQUAL(control(READ_ONE_VARIABLE READ_BUFFER_1 "er 3"), ENODATA);
	STATUS("words", "2");
}

TEST(a_fixed_move_counts_blocks_and_not_blockettes)
{
	start("#120 #120 #120 #120 #120 #120 #360 #360 #360 * #720", "");
	OK(control("move-forward unit=1 count=2"));
	AT_RECORD("9");
	OK(control("move-backward unit=1"));
	AT_RECORD("7");
	OK(control("move-forward unit=1 count=3"));
	EQUAL(control("move-forward unit=1"), ENODATA);
	OK(control("move-backward unit=1"));
	SAME(value("./position", "file"), "2");
	EQUAL(control("move-backward unit=1 count=9"), ENODATA);
	SAME(value("./position", "bot"), "yes");
}

TEST(a_fixed_block_is_whole_from_its_714th_line)
{
	start("#714 #713 #7 #6", "");
	OK(control("move-forward unit=1"));
	AT_RECORD("2");
	OK(control("move-forward unit=1"));
	AT_RECORD("4");
	/* What is left at the end counts as a block, however short. */
	OK(control("move-forward unit=1\n" REWIND_1 "01 00064 10001\n" READ_ONE_FIXED));
	AT_RECORD("4");
}

TEST(a_move_runs_through_blank_tape_and_stops_beside_its_last_block)
{
	start("* #6 * * #6 * #6 *", "");
	for (int blocks = 1; blocks <= 3; blocks++) {
		static const char *const files[] = { NULL, "2", "4", "5" };

		OK(control(text(REWIND_1 "01 00064 1000%d", blocks)));
		SAME(value("./position", "file"), files[blocks]);
		AT_RECORD("2");
	}
	OK(control("01 00074 10003"));
	SAME(value("./position", "file"), "2");
	EQUAL(control("01 00064 10004"), ENODATA);
	SAME(value("./position", "file"), "6");
}

TEST(a_short_block_leaves_the_end_of_record_for_the_next_read)
{
	start("#120 * #720", "");
	EQUAL(control(READ_ONE_FIXED), EIO);
	BUFFER("unload", "20");
	EQUAL(control(UNLOAD_1), ENODATA);
	EQUAL(control(READ_ONE_FIXED), ENODATA);
	STATUS("meaning", "end of record on TCU 1");
}

TEST(a_variable_block_that_is_no_whole_words_is_a_read_error)
{
	start("#8 #720", "");
	EQUAL(control("01 00062 10000"), EIO);
	STATUS("mj6", "next");
	STATUS("tcu1", "stopped");
	OK(control(READ_BUFFER_1 "er"));
	SAME(cat("data.oct"), "010203040506\n");
	/* Backward, words are counted off from the other end. */
	OK(control("-01 00672 10000\n" READ_BUFFER_1 "er"));
	SAME(cat("data.oct"), "030405060710\n");
	OK(control("01 00064 10001\nclock manual\n" READ_ONE_VARIABLE));
	STATUS("mj6", "jump");
}

TEST(an_early_read_buffer_or_read_count_takes_effect_when_the_block_is_in)
{
	start(numbered_blocks(3), "");
	OK(control("clock manual\n" READ_FREE READ_BUFFER_1));
	STATUS("iob", "empty");
	OK(control("er 120\n" READ_COUNT_1 "clock auto\ner"));
	SAME(cat("data.oct"), "000017000000\n");
	OK(control(STOP_1 UNLOAD_1));
	EQUAL(block_read(), 2);
}

TEST(an_early_read_buffer_locks_iob_against_the_other_side)
{
	for (int side = 1; side <= 2; side++) {
		start("#720", "");
		also_load(11, "#720");
		OK(control(text("clear\nclock manual\n0%d 00602 10000\nread-buffer buffer=%d", side,
				side)));
		EQUAL(microseconds_of(text("write-buffer buffer=%d", 3 - side)), 53410);
	}
}

TEST(write_tape_may_come_before_write_buffer)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control(WRITE_ONE_FIXED));
	STATUS("mj4", "next");
	OK(control(LOAD_1));
	SAME(value("./info", "records"), "1");
}

TEST(read_tape_may_come_while_the_last_block_is_being_unloaded)
{
	start(numbered_blocks(2), "");
	OK(control(READ_ONE_FIXED READ_BUFFER_1 READ_ONE_FIXED "er 120\n" UNLOAD_1));
	EQUAL(block_read(), 2);
}

TEST(a_move_stops_on_the_near_side_of_a_long_gap)
{
	start(text("#720 %s #720 %s", gap_of(800), gap_of(800)), "");
	EQUAL(control("01 00004 10001\n" READ_ONE_FIXED), ENODATA);
	OK(control(CLEAR_BUFFER_1 "01 00004 10001\n01 00014 10001\n" READ_ONE_FIXED));
	EQUAL(control("01 00004 10001"), ENODATA);
	/* Two blocks of 4.8 inches, and the four between them. */
	SAME(value("./position", "feet"), "1.133");
}

TEST(unloading_leaves_nothing_behind_for_the_next_block)
{
	start("#60 #60 #60", "");
	OK(control(READ_ONE_VARIABLE READ_BUFFER_1 "er 3\n" CLEAR_BUFFER_1));
	STATUS("iob", "empty");
	EQUAL(control("er"), ENODATA);
	OK(control(READ_ONE_VARIABLE READ_BUFFER_1 "er\n" READ_ONE_VARIABLE));
	STATUS("words", "10");
	STATUS("iob", "empty");
	EQUAL(control("er"), ENODATA);
	BUFFER("unload", "10");
}

TEST(the_count_comes_in_the_u_address)
{
	start("#378", "");
	OK(control(READ_ONE_VARIABLE READ_COUNT_1 "er"));
	SAME(cat("data.oct"), "000007700000\n");
}

TEST(a_request_that_was_cleared_is_not_served_later)
{
	start("#720", "");
	OK(control("clock manual\n" READ_ONE_FIXED READ_COUNT_1 CLEAR_BUFFER_1 "wait 1s"));
	STATUS("iob", "empty");
}

TEST(text_is_in_the_code_of_the_tape_that_is_being_written)
{
	start("", "ring=yes code=fieldata");
	OK(put("data.txt", "ABCDEF"));
	OK(control("01 00666 10000\n" WRITE_BUFFER_1 "ew\n" END_TRANSFER_1));
	SAME(cat("./files/1.oct"), "060710111213\n");
}

TEST(what_is_left_of_a_partly_unloaded_buffer_can_be_written)
{
	start("", "ring=yes");
	offer_words(5);
	OK(control(WRITE_BUFFER_1 "ew\n" END_TRANSFER_1 READ_BUFFER_1 "er 2\n01 00666 10000"));
	SAME(cat("./files/1.oct"), "000000000004 000000000005\n");
}

TEST(ew_without_a_count_sends_only_what_fits)
{
	start("", "");
	offer_words(250);
	OK(control(WRITE_BUFFER_1 "ew 100\new"));
	BUFFER("unload", "120");
	EQUAL(control(CLEAR_BUFFER_1 WRITE_BUFFER_1 "ew 100\new 21"), EIO);
	BUFFER("unload", "120");
}

TEST(read_count_does_not_restart_a_halted_tape)
{
	start("#720 #720", "");
	OK(control("clock manual\n" READ_FREE "wait 1s\n" READ_COUNT_1 "er"));
	STATUS("tcu1", "halted");
}

TEST(the_end_of_record_must_be_cleared_before_the_next_read)
{
	start("* #720", "");
	EQUAL(control(READ_ONE_FIXED), ENODATA);
	EQUAL(control(READ_ONE_FIXED), EIO);
	STATUS("fault", "io");
}

TEST(a_block_of_any_length_counts_127_at_most)
{
	start("#1000", "");
	EQUAL(control(READ_ONE_FIXED), EIO);
	BUFFER("unload", "127");
	STATUS("meaning", "read error on TCU 1");
}

TEST(the_keys_of_the_status_are_those_of_two_sides)
{
	const char *keys = "";

	start("", "");
	for (const char *line = strstr(cat("status"), "mj4"); *line; line = strchr(line, '\n') + 1)
		keys = text("%s%.*s ", keys, (int)strcspn(line, "="), line);
	SAME(keys, "mj4 mj5 mj6 mj7 ioa fault buffer1_state buffer1_count buffer1_bypass tcu1 "
		   "buffer2_state buffer2_count buffer2_bypass tcu2 iob interrupts "
		   "interrupts_lost interrupted_by drum_zone transfer_fault1 transfer_fault2 ");
}

TEST(a_fixed_move_counts_a_single_line_as_a_block_and_blank_tape_as_none)
{
	start("#1 * * #720 #1", "");
	OK(control("move-forward unit=1 count=2"));
	SAME(value("./position", "file"), "3");
	AT_RECORD("2");
	OK(control("move-forward unit=1 count=1"));
	OK(control("move-backward unit=1 count=2"));
	SAME(value("./position", "bot"), "yes");
	start("#360 #360 #720", "");
	OK(control("move-forward unit=1 count=2\nmove-backward unit=1 count=2"));
	SAME(value("./position", "bot"), "yes");
}
