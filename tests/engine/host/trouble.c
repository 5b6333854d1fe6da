/* An image that is cut short behind the back of a UNIVAC control. */
#include <unistd.h>

#include "tests/support.h"

static void load_and_cut(const char *controller, const char *objects)
{
	use(controller, 1);
	load(objects, "ring=yes");
	OK(truncate(value("./info", "image"), 2));
	OK(put("data.oct", "1 2 3"));
}

TEST(a_function_that_cannot_reach_the_image_fails_and_says_why)
{
	static const struct {
		const char *controller, *lines, *status;
	} functions[] = {
		{ "univac1105", "read-forward unit=1", "" },
		{ "univac1105", "read unit=1", "" },
		{ "univac1105", "bypass\nread-forward unit=1", "" },
		{ "univac1105", "write unit=1", "" },
		{ "univac1105", "write-mark unit=1", "" },
		{ "univac1105", "bypass\nwrite-high unit=1 mode=variable\new\nstop", "" },
		{ "univac1107", "read unit=1", "74" },
		{ "univac1107", "write unit=1", "74" },
		{ "univac1107", "write-mark unit=1", "" },
		{ "univac1240", "read unit=1", "40000" },
		{ "univac1240", "search-2 unit=1", "40000" },
		{ "univac1240", "write unit=1", "40000" },
		{ "univac1240", "write-xirg unit=1", "40000" },
		{ "univac1240", "write-mark unit=1", "40000" },
		{ "univac1240", "write-mark-xirg unit=1", "40000" },
	};

	for (size_t i = 0; i < COUNT(functions); i++) {
		load_and_cut(functions[i].controller, "#720 #720");
		GIVES(functions[i].lines, EIO, functions[i].status);
		HAS(value("status", "error"), "changed");
		OK(control("clear"));
	}
}

TEST(the_1105_takes_it_for_a_read_error_and_not_the_end_of_record)
{
	load_and_cut("univac1105", "#720");
	EQUAL(control("read-forward unit=1"), EIO);
	STATUS("meaning", "read error on TCU 1, not done");
	STATUS("tcu1", "stopped");
}

TEST(the_printer_stops_at_it)
{
	load_and_cut("univac1240", "#120");
	OK(panel("set printer=yes"));
	STATUS("printer", "stopped by a read error");
}
