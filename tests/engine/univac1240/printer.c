/* The UNIVAC 1240: printing off line on the 1469. */
#include "tests/engine/univac1240/program.h"

/* A record of so many characters: `first` in octal, and then spaces. */
static const char *line(const char *first, int length)
{
	char spaces[2 * 240 + 1] = "";

	for (int i = 0; i < 2 * length - (int)strlen(first); i++)
		spaces[i] = i % 2 ? '5' : '0';
	return text("o%s%s", first, spaces);
}

TEST(every_code_of_table_6_has_its_symbol)
{
	const char *codes = "";

	for (unsigned code = 0; code < 0100; code++)
		codes = text("%s%02o", codes, code);
	start(line(codes, 120), "");
	OK(panel("set printer=yes"));
	SAME(cat("./listing"),
	     "|↑₈[] ABCDEFGHIJKLMNOPQRSTUVWXYZ)-+<=>≤{☆(≥:}∨,≠0123456789∧;/.→×\n");
}

TEST(the_printer_says_why_it_stopped)
{
	static const char *const stops[][2] = {
		{ "stopped by a tape mark", "A\nB\n\f" },
		{ "stopped by a short record", "C\n" },
		{ "stopped by a record of five spaces", "" },
		{ "stopped by a short record", "    D\n" },
		{ "stopped by a short record", "\n" },
		{ "stopped by a read error", "" },
		{ "stopped by a read error", "" },
		{ "stopped by a tape mark", "\f" },
		{ "stopped at the end of the recording", "E\n\n" },
	};
	const char *paper = "";

	start(text("%s %s * %s o0505050505 o0505050511 %s !%s %s o25 %s", line("06", 120),
		   line("07", 120), line("10", 119), line("", 6), line("", 120), line("", 120),
		   line("12", 240)),
	      "");
	OK(panel("defect 2:6 frames=2 track=1\nset printer=yes"));
	for (size_t i = 0; i < COUNT(stops); i++) {
		paper = text("%s%s", paper, stops[i][1]);
		STATUS("printer", stops[i][0]);
		SAME(cat("./listing"), paper);
		OK(panel("print"));
	}
	HAS(cat("./errors"), "the printer stopped at this record");
}

TEST(a_listing_starts_at_the_load_point_and_takes_the_time_of_its_tape)
{
	start(text("%s *", line("06", 120)), "trim=no");
	OK(control("read"));

	const long long before_ns = now_ns();

	OK(panel("set printer=yes"));
	/* Two starts, two gaps, and 121 frames with their eight for the checks. */
	EQUAL((now_ns() - before_ns) / 1000, 4000 + 13333 + 129 * 16);
	OK(control("clock manual"));
	OK(panel("set printer=yes"));
	EQUAL((now_ns() - before_ns) / 1000, 4000 + 13333 + 129 * 16);
	SAME(cat("./listing"), text("%-120s\n\f", "A"));
}

TEST(printer_mode_belongs_to_one_transport_and_its_reel)
{
	start("* *", "");
	EQUAL(panel("print"), EINVAL);
	EQUAL(put("unit02/panel", "set printer=yes"), ENOMEDIUM);
	OK(panel("set printer=yes"));
	GIVES("002300", EBUSY, "40000");
	OK(put("unit02/panel", "set printer=no\nnew other.tap"));
	SAME(value("./panel", "printer"), "yes");
	SAME(value("unit02/panel", "printer"), "no");
	ck_assert(!exists("unit02/listing") && !exists("listing"));
	OK(panel("set automatic=no"));
	EQUAL(panel("print"), ENOMEDIUM);
	EQUAL(panel("set printer=yes"), ENOMEDIUM);
	OK(panel("set printer=no automatic=yes"));
	STATUS("printer", "(no such key)");
	OK(panel("set printer=yes\nunload"));
	SAME(value("./panel", "printer"), "no");
}

TEST(the_printer_waits_for_an_operation_or_a_rewind)
{
	start("#6000 *", "");
	OK(control("clock manual\nread"));
	EQUAL(panel("set printer=yes"), EBUSY);
	OK(control("wait 1s\nrewind\nwait 1ms"));
	EQUAL(panel("set printer=yes"), EBUSY);
}

TEST(the_rest_of_a_long_record_is_a_line_of_its_own)
{
	start(text("%s %s07 *", line("1011121314", 200), line("06", 120)), "");
	OK(panel("set printer=yes"));
	SAME(cat("./listing"), "CDEFG\n\nA\nB\n\f");
}

TEST(a_reel_of_low_density_is_printed_at_it)
{
	start(line("06", 46), "density=200");
	OK(panel("set printer=yes"));
	/* The gap, and a quarter of an inch of frames with their four for the check. */
	SAME(value("./position", "feet"), "0.083");
}
