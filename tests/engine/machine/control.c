/* The lines of `control`, and what `status`, `functions` and `trace` say of them. */
#include "tests/support.h"

#define TRACE_HEADING "time_ms\tby\tunit\tfunction\tmnemonic\tcount\tstatus\tmeaning\n"

TEST(status_is_empty_until_there_is_a_function_and_after_a_clear)
{
	HAS(cat("status"), "function=\nstatus=\nmeaning='no status'\nerror=\nmnemonic=\nunit=0\n"
			   "characters=0\nwords=0\nclock=auto\ntime_ns=0\n");
	load("#1600 *", "tracks=9");
	OK(control("clock manual\nread unit=1"));
	HAS(cat("status"), "function=050100700000\nstatus=\nmeaning=busy\n");
	OK(control("wait 1s\nclear"));
	HAS(cat("status"),
	    "function=\nstatus=\nmeaning='no status'\nerror=\nmnemonic=clear\nunit=0\n"
	    "characters=1600\nwords=356\nclock=manual\ntime_ns=1000000000\n");
}

TEST(a_dash_excuses_a_status_and_not_a_mistake)
{
	OK(control("-read unit=1\n-770100700000"));
	EQUAL(control("-read unit=99"), EINVAL);
	EQUAL(control("-raed"), EINVAL);
	EQUAL(control("-read unit=1 \xFF"), EINVAL);
	ck_assert(!strstr(value("status", "error"), "line"));
	EQUAL(control("\nclear now"), EINVAL);
	HAS(value("status", "error"), "line 2");
	/* A comment changes nothing, and the next good line takes the error away. */
	OK(control("# nothing"));
	HAS(value("status", "error"), "line 2");
	OK(control("wait 1us"));
	STATUS("error", "");
}

TEST(a_misspelt_line_is_offered_a_mnemonic_or_a_directive)
{
	static const char *const slips[][2] = { { "eraze", "erase" },
						{ "clokc", "clock" },
						{ "latencey", "latency" } };

	for (size_t i = 0; i < COUNT(slips); i++) {
		EQUAL(control(slips[i][0]), EINVAL);
		HAS(value("status", "error"), text("the mts500 has no '%s", slips[i][0]));
		HAS(value("status", "error"), slips[i][1]);
	}
	EQUAL(control("07 1x"), EINVAL);
	HAS(value("status", "error"), "1x");
	EQUAL(control("clock"), EINVAL);
	EQUAL(control("clock auto now"), EINVAL);
	EQUAL(control("latency"), EINVAL);
}

TEST(time_directives_do_not_fail_for_what_ends_meanwhile)
{
	load("", "");
	GIVES("clock manual\nread unit=1\nwait 3s", 0, "4302");
	GIVES("read unit=1\nclock auto", 0, "4302");
	OK(control("clock manual\nread unit=1\nclear"));
}

TEST(status_tells_the_time_of_the_last_line)
{
	load("#1600 *", "tracks=9");
	cat_hex("./files/1.bin");
	OK(control("# no line"));
	STATUS("time_ns", "0");
	OK(control("wait 1ms"));
	STATUS("time_ns", "14210000");
}

TEST(functions_lists_the_repertoire_and_then_the_directives)
{
	const char *functions = cat("functions");

	HAS(functions, "code\tmnemonic\targuments\tsummary\n00\trequest-status\t[unit=N]\t");
	HAS(functions, "\n57\tsurvey-devices\t-\t");
	HAS(functions, "\n-\tlatency\tTIME\t");
	HAS(functions, "\n-\tclear\t-\t");
}

TEST(the_trace_has_a_row_for_each_function)
{
	SAME(cat("trace"), TRACE_HEADING);
	load("#1600 #1600 *", "tracks=9 ring=yes");
	OK(control("wait 1.0015s\nrequest-status\nclear"));
	cat_hex("./records/1/1.bin");
	OK(control("clock manual\nread unit=1"));
	SAME(cat("trace"), TRACE_HEADING
	     "1001.500\tprogram\t-\t000000700201\trequest-status\t1\t400002000000\tready\n"
	     "1001.500\tprogram\t-\t-\tclear\t1\t-\tno status\n"
	     "1001.500\tdriver\t1\t050100703000\tread-binary\t1\t400400000000\tready, nine-track "
	     "unit\n"
	     "1014.710\tprogram\t1\t050100700000\tread-binary\t1\t-\tbusy\n");
}

static void fill_trace(size_t rows)
{
	struct buffer lines = { 0 };

	buffer_puts(&lines, "channel 2\n");
	for (size_t i = 0; i < rows; i++)
		buffer_puts(&lines, "reset-status\n");
	OK(control(buffer_text(&lines)));
	buffer_free(&lines);
}

TEST(the_trace_keeps_its_last_1024_rows)
{
	load("'AAAA 'BBBB *", "");
	OK(control("clock manual\nread unit=1"));
	fill_trace(1023);
	OK(control("wait 1s"));
	HAS(cat("trace"), TRACE_HEADING "0.000\tprogram\t1\t050100700000\tread-binary\t1\t4005");
	/* The end of a function whose row is gone must not land in another's. */
	OK(control("read unit=1"));
	fill_trace(1024);
	GIVES("wait 1s", 0, "4005");
	ck_assert(!strstr(cat("trace"), "\t4005"));
	EQUAL(strlen(cat("trace")),
	      strlen(TRACE_HEADING) + 1024 * strlen("1000.000\tprogram\t-\t400000700201\treset-"
						    "status\t1\t400002000000\tready\n"));
}

TEST(a_unit_that_is_not_ready_is_named_with_its_remedy)
{
	use("mts500", 12);
	EQUAL(control("read unit=12"), ENOMEDIUM);
	HAS(value("status", "error"), "unit 12 has no reel");
	load("'AAAA *", "");
	EQUAL(control("erase unit=12"), EROFS);
	HAS(value("status", "error"), "unit 12 is protected");
	OK(control("read unit=12"));
	STATUS("error", "");
}

TEST(a_function_word_has_up_to_twelve_digits)
{
	OK(control("-7 01"));
	STATUS("function", "000000000701");
	EQUAL(control("0 400000 700201"), EINVAL);
	STATUS("error", "a function word has at most 12 digits, not 13");
}

TEST(a_comment_may_follow_a_word_directly)
{
	OK(control("reset-status# of the control"));
	STATUS("function", "400000700201");
}

TEST(a_step_that_is_no_function_is_traced_with_its_unit)
{
	struct machine *machine = room_find(&room, "mts500");

	machine_note(machine, "look", &machine->units[11]);
	HAS(cat("trace"), "\tprogram\t12\t-\tlook\t");
}
