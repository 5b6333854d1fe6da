/* The UNIVAC 1240: "Write Tape Mark". Any first frame but zeros makes a mark. */
#include "tests/engine/univac1240/program.h"

#define LONE_FRAME "p010101 v25 p020202 * p030303"

TEST(the_id_code_is_the_frame_of_the_mark)
{
	use("univac1240", 1);
	OK(panel("new marks.p7b"));
	GIVES("400011\n060125", 0, "0002000020");
	GIVES("write-mark id=1", 0, "0002000020");
	GIVES("write-mark", 0, "0002000020");
	/* P7B adds 80 to the first frame of a block, and 40 is the bit that makes it even. */
	SAME(file_hex("marks.p7b"), "D5C18F");
	for (int i = 0; i < 3; i++)
		GIVES("backspace", ENODATA, "0006000060");
}

TEST(a_lone_frame_reads_as_a_mark_in_either_parity)
{
	start(LONE_FRAME, "");
	GIVES("000300\n000300", ENODATA, "0002000020");
	STATUS("characters", "0");
	GIVES("110100", ENODATA, "0002000020");
	OK(panel("defect 1:2 track=1"));
	GIVES("100100", EIO, "0036000360");
	start("o00 !o25 o2525", "");
	GIVES("000300", EIO, "0040000400");
	GIVES("000300", EIO, "0022000220");
	GIVES("000300", EIO, "0040000400");
}

TEST(spacing_stops_at_a_lone_frame_on_every_clock)
{
	for (int manual = 0; manual <= 1; manual++) {
		start("p010101 v00 v25 p020202 * v25 p030303 v25", "");
		OK(control(manual ? "clock manual" : "clock auto"));
		for (int backward = 0; backward <= 1; backward++) {
			static const char *const stops[2][4] = { { "1:4", "2:1", "2:2", "2:4" },
								 { "2:3", "2:1", "1:5", "1:3" } };

			for (size_t i = 0; i < 4; i++) {
				GIVES(backward ? "116300\nwait 1s" : "016300\nwait 1s", 0,
				      backward ? "0006000060" : "0002000020");
				SAME(text("%s:%s", value("./position", "file"),
					  value("./position", "record")),
				     stops[backward][i]);
			}
		}
		GIVES("116300\nwait 1s", 0, "0004100041");
	}
}

TEST(a_search_within_a_file_ends_at_a_lone_frame)
{
	start(LONE_FRAME, "");
	OK(put("data.oct", "020202"));
	GIVES(operation(007), ENODATA, "0002000020");
	AT_RECORD("3");
	OK(put("data.oct", "020202"));
	GIVES(text("rewind\n%s", operation(005)), 0, "0000000000");
}

TEST(numbered_files_go_by_the_marks_of_the_image)
{
	start(LONE_FRAME, "");
	SAME(cat_hex("./files/2.bin"), "030303");
	SAME(cat_hex("./files/1.bin"), "01010115020202");
}

TEST(a_mark_is_checked_after_it_is_written)
{
	start("", "ring=yes");
	OK(panel("defect 1:1 track=1"));
	GIVES("write-mark", EIO, "0022000220");
}

TEST(a_file_of_nothing_but_lone_frames_is_spaced_a_frame_at_a_time)
{
	start("v25 v26 * v27", "");
	OK(control("space-file"));
	AT_RECORD("2");
	OK(control("space-file\nspace-file\nspace-file"));
	GIVES("space-file", ENODATA, "0000400004");
	OK(control("backspace-file\nbackspace-file\nbackspace-file"));
	AT_RECORD("2");
}

TEST(spacing_checks_no_parity)
{
	start("!#6 !o25", "");
	GIVES("space-file", 0, "0002000020");
}

TEST(a_lone_frame_at_the_load_point_ends_a_backward_space)
{
	start("v25 p010203", "tracks=7");
	GIVES("-read\n-read\nbackspace-file", 0, "0006000060");
}
