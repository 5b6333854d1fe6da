/* The `defect` line of the panel. */
#include "tests/support.h"

TEST(the_panel_shows_each_defect_as_it_was_given)
{
	load("#6 * #6 #6", "tracks=9");
	OK(panel("defect 2:1\ndefect 2:2 kind=weak frame=6 frames=3 track=9"));
	SAME(value("./panel", "defects"), "2");
	SAME(value("./panel", "defect1"), "2:1 kind=permanent frame=1 frames=1");
	SAME(value("./panel", "defect2"), "2:2 kind=weak frame=6 frames=3 track=9");
	EQUAL(panel("defect clear all"), EINVAL);
	OK(panel("defect CLEAR"));
	SAME(value("./panel", "defects"), "0");
}

TEST(a_defect_must_lie_on_the_recording_unless_the_reel_can_be_written)
{
	static const char *const beyond[][2] = { { "1:3", "no record 3 in file 1" },
						 { "2:3", "no record 3 in file 2" },
						 { "3:1", "no record 1 in file 3" } };

	load("#6 * #12 #18", "tracks=9");
	OK(panel("defect 1:2\ndefect 2:2 frame=18"));
	EQUAL(panel("defect 2:1 frame=13"), EINVAL);
	HAS(value("./panel", "error"), "only 12 frames");
	for (size_t i = 0; i < COUNT(beyond); i++) {
		OK(panel("set ring=no"));
		EQUAL(panel(text("defect %s", beyond[i][0])), EINVAL);
		HAS(value("./panel", "error"), beyond[i][1]);
		OK(panel(text("set ring=yes\ndefect %s", beyond[i][0])));
	}
}

TEST(a_defect_line_that_makes_no_sense_is_refused)
{
	static const char *const lines[] = {
		"",
		"1",
		"0:1",
		"1:0",
		"1:x",
		"1:1 frame=0",
		"1:1 frames=0",
		"1:1 track=0",
		"1:1 track=8",
		"1:1 kind=odd",
		"00000000000000000000000000001:12",
	};

	use("univac1240", 1);
	load("#6", "ring=yes");
	for (size_t i = 0; i < COUNT(lines); i++)
		ck_assert_msg(panel(text("defect %s", lines[i])) == EINVAL, "%s was not refused",
			      lines[i]);
	SAME(value("./panel", "defects"), "0");
}

TEST(a_reel_holds_ten_thousand_defects)
{
	struct buffer lines = { 0 };

	load("#6", "");
	for (int i = 0; i < 10000; i++)
		buffer_puts(&lines, "defect 1:1\n");
	OK(panel(buffer_text(&lines)));
	EQUAL(panel("defect 1:1"), EINVAL);
	buffer_free(&lines);
}

TEST(a_defect_strikes_its_own_record_of_its_own_file)
{
	load("#6 #6 * #6 #6 *", "tracks=9");
	OK(panel("defect 2:2 frame=1 frames=1"));
	EQUAL(read_errno("./records/1/2.bin"), 0);
	EQUAL(read_errno("./records/2/1.bin"), 0);
	EQUAL(read_errno("./records/2/2.bin"), EIO);
}
