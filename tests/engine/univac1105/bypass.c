/* The UNIVAC 1105: "Bypass Operation". */
#include "tests/engine/univac1105/program.h"

#define READ_VARIABLE_FREE "01 00062 10000\n"

TEST(a_bypassed_buffer_is_never_active_and_never_interrupts)
{
	start("#720 #720", "");
	OK(control("clock manual\n" BYPASS_1 "01 01004 10001"));
	STATUS("mj4", "next");
	STATUS("buffer1_bypass", "yes");
	OK(control("wait 1s"));
	STATUS("interrupts", "0");
	AT_RECORD("2");
}

TEST(every_other_buffer_function_and_both_clears_end_bypass)
{
	static const char *const ways[] = { WRITE_BUFFER_1, "read-count\ner", END_TRANSFER_1,
					    READ_BUFFER_1,  CLEAR_BUFFER_1,   "clear" };

	start("", "");
	for (size_t i = 0; i < COUNT(ways); i++) {
		OK(panel("set bypass=yes"));
		SAME(value("./panel", "bypass"), "yes");
		OK(control(ways[i]));
		SAME(value("./panel", "bypass"), "no");
	}
	OK(control(END_TRANSFER_1 BYPASS_1));
	OK(panel("clear-buffer"));
	STATUS("buffer1_bypass", "no");
	BUFFER("load", "0");
}

TEST(bypass_keeps_the_read_error_of_the_buffer)
{
	start("!#720 #720", "");
	OK(control("-" READ_ONE_FIXED BYPASS_1 READ_ONE_FIXED "er"));
	STATUS("mj6", "next");
}

TEST(bypass_chosen_during_a_write_outlasts_it)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control("clock manual\n" LOAD_1 WRITE_ONE_FIXED BYPASS_1 "wait 1s"));
	STATUS("buffer1_bypass", "yes");
}

TEST(backward_the_last_word_comes_first)
{
	start("#18", "");
	OK(control("01 00064 10001\n" BYPASS_1 "01 00672 10000\ner"));
	SAME(cat("data.oct"), "151617202122 071011121314 010203040506\n");
}

TEST(a_free_run_goes_on_until_stop_or_an_error_in_a_fixed_block)
{
	start("#720 #720 #726 #720 #8 #6", "");
	OK(control(BYPASS_1 READ_FREE "er 120\ner-ioa"));
	STATUS("tcu1", "reading");
	OK(control(STOP_1));
	AT_RECORD("2");
	/* Within a block, Stop waits for its end. */
	OK(control(READ_FREE "er 1\n" STOP_1 "er 119"));
	STATUS("tcu1", "stopped");
	OK(control(READ_FREE "er"));
	STATUS("words", "120");
	STATUS("ioa", "10");
	STATUS("tcu1", "stopped");
	OK(control("clock manual\n" READ_FREE STOP_1 "er 120\nclock auto"));
	STATUS("tcu1", "stopped");
	OK(control(READ_VARIABLE_FREE "er"));
	STATUS("ioa", "12");
	STATUS("tcu1", "reading");
	EQUAL(control("er 2"), ENODATA);
	STATUS("words", "1");
}

TEST(ioa_is_read_once_and_then_belongs_to_the_next_block)
{
	start("#6 #12 #6", "");
	OK(control(BYPASS_1 READ_VARIABLE_FREE "er\ner-ioa"));
	STATUS("ioa", "2");
	OK(control("er-ioa"));
	STATUS("ioa", "0");
	HAS(cat("trace"), "\ter-ioa\t1\t");
	OK(control("er\n" STOP_1 "clock manual\n" READ_VARIABLE_FREE));
	STATUS("ioa", "0");
	OK(control("er-ioa"));
	AT_RECORD("4");
	EQUAL(control("er-ioa 1"), EINVAL);
}

TEST(a_fixed_read_of_less_than_a_word_is_a_sprocket_error)
{
	start("#3 *", "");
	OK(control(BYPASS_1 READ_FREE));
	STATUS("ioa", "10");
	EQUAL(control(READ_FREE), ENODATA);
	STATUS("ioa", "4");
}

TEST(continuous_data_runs_to_the_end_of_record_or_to_stop)
{
	start("#12 #18 * #12 #12 * #6 #6", "");
	OK(control("switch-mode\n" BYPASS_1 READ_VARIABLE_FREE "er"));
	STATUS("words", "5");
	STATUS("ioa", "4");
	STATUS("tcu1", "stopped");
	OK(control("-" READ_VARIABLE_FREE READ_VARIABLE_FREE "er 1\n" STOP_1));
	STATUS("tcu1", "stopped");
	OK(control("switch-mode\n-" READ_VARIABLE_FREE READ_VARIABLE_FREE "er"));
	STATUS("words", "1");
}

TEST(continuous_mode_does_not_touch_fixed_blocks)
{
	start("#720 #720", "");
	OK(control("switch-mode\n" BYPASS_1 READ_FREE "er\ner 1\n" STOP_1));
	STATUS("tcu1", "reading");
}

TEST(fixed_blocks_are_cut_every_120_words)
{
	start("", "ring=yes");
	offer_words(500);
	OK(control(BYPASS_1 WRITE_FREE "ew 240\n" STOP_1));
	SAME(value("./info", "records"), "2");
	EQUAL(control(WRITE_ONE_FIXED "ew 121"), EINVAL);
	HAS(value("status", "error"), "after 120 words");
	/* Stop is no way to shorten one. */
	EQUAL(control(WRITE_FREE "ew 10\n" STOP_1), EIO);
	STATUS("fault", "no-information");
}

TEST(external_writes_go_where_they_were_last_sent)
{
	start("* *", "ring=yes");
	offer_words(240);
	EQUAL(control("ew"), EINVAL);
	OK(control("bypass\nwrite-high unit=1\new 120\nwrite-buffer buffer=2\new 100"));
	STATUS("buffer2_count", "100");
	EQUAL(control("ew 21"), EINVAL);
	HAS(value("status", "error"), "only 20 words");
	EQUAL(control("bypass buffer=2\new 3"), EINVAL);
}

TEST(one_side_may_use_its_buffer_while_the_other_is_bypassed)
{
	start("#12", "");
	also_load(11, numbered_blocks(1));
	OK(control(BYPASS_1 READ_VARIABLE_FREE "02 00602 10000\nread-buffer buffer=2\ner 120\ner"));
	SAME(cat("data.oct"), "010203040506 071011121314\n");
}

TEST(successive_external_reads_take_successive_words)
{
	start("#18", "");
	OK(control(BYPASS_1 READ_VARIABLE_FREE "er 1\ner 1"));
	SAME(cat("data.oct"), "071011121314\n");
}

TEST(words_are_recorded_in_order_however_the_external_writes_are_divided)
{
	start("", "ring=yes");
	offer_words(240);
	OK(control(BYPASS_1 WRITE_FREE "ew 100\new 140\n" STOP_1));
	SAME(value("./info", "bytes"), "1440");
	SAME(text("%.12s", cat("./records/1/2.oct")), "000000000171");
	offer_words(121);
	OK(control(WRITE_FREE "ew"));
	EQUAL(control(STOP_1), EIO);
	HAS(cat("./index"), "1\t4\t2166\t");
}

TEST(an_external_read_stalls_until_blank_tape_has_proved_to_be_the_end_of_record)
{
	static const char *const reads[] = { "er-ioa", "er" };

	for (size_t i = 0; i < COUNT(reads); i++) {
		start("*", "");
		OK(control("clock manual\n" BYPASS_1 READ_FREE "wait 20ms"));
		EQUAL(control(reads[i]), ENODATA);
		STATUS("ioa", "4");
		STATUS("words", "0");
		OK(control("clear"));
	}
}

TEST(a_stall_neither_waits_for_the_other_side_nor_makes_it_miss_its_start)
{
	start("#720", "");
	also_load(11, "#720 #720 #720");
	OK(control("clock manual\n02 00004 10003\n" BYPASS_1 READ_FREE "er 1"));
	STATUS("tcu2", "moving");
	OK(control("clear\nclock auto\n" REWIND_1 "02 00606 10000\n" BYPASS_1 READ_ONE_FIXED "er"));
	STATUS("fault", "none");
}
