/* Where the tape goes, at what density, and how long it takes. At 125 ips an inch takes 8 ms. */
#include "tests/support.h"

static long long time_of(const char *lines)
{
	const long long start = now_ns();

	control(lines);
	return now_ns() - start;
}

static const char *where(void)
{
	return text("%s:%s", value("./position", "file"), value("./position", "record"));
}

/* The first three bits of byte 2 of Request Device Status. */
static unsigned density_of(unsigned unit)
{
	static const unsigned densities[8] = { [0] = 1600, [4] = 800, [6] = 200, [7] = 556 };

	OK(control(text("request-device-status unit=%u", unit)));
	return densities[strtol(text("%.1s", cat_hex("data.bin") + 4), NULL, 16) >> 1];
}

TEST(a_record_takes_its_frames_its_framing_and_a_gap)
{
	/* An inch of data, 0.6 inch of gap, and 41 frames each of preamble and postamble. */
	load("#1600 *", "tracks=9");
	EQUAL(time_of("read unit=1"), 13210000);
	/* A mark has three inches of its own. */
	EQUAL(time_of("read unit=1"), 29210000);
	/* The CRC and the LRC each follow three blank frames. */
	load("#800 *", "tracks=9 density=800");
	EQUAL(time_of("read unit=1"), 12880000);
	load("#200 *", "tracks=9 density=200");
	EQUAL(time_of("read unit=1"), 12960000);
	EQUAL(time_of("backspace unit=1"), 12960000);
	use("mts500", 13);
	load("#800 *", "");
	EQUAL(time_of("read unit=13"), 14040000);
}

TEST(erasing_loading_and_retrying_take_their_time)
{
	load("!#1600 *", "tracks=9 ring=yes");
	EQUAL(time_of("read unit=1"), (64 + 63) * 13210000L);
	EQUAL(time_of("erase unit=1"), 68000000);
	OK(control("rewind-unload unit=1"));
	EQUAL(time_of("tape-load unit=1"), 10000000000);
	EQUAL(time_of("rewind unit=1"), 0);
}

TEST(the_tape_runs_25_feet_into_the_blank)
{
	OK(panel("new x.tap"));
	EQUAL(time_of("read unit=1"), 2400000000);
	STATUS("status", "430200000000");
	HAS(cat("./position"), "feet=25.000\nbot=no\neot=no\nheld=yes");
	GIVES("request-status unit=1", 0, "4302");
	EQUAL(time_of("space-file unit=1"), 2400000000);
	STATUS("status", "430200000000");
	GIVES("space-record unit=1 count=3", ENODATA, "430200000003");
	SAME(value("./position", "feet"), "75.000");
	EQUAL(time_of("rewind unit=1"), 1800000000);
	OK(control("-read unit=1"));
	EQUAL(time_of("backspace unit=1"), 2400000000);
	STATUS("status", "400600000001");
	/* No reel is longer than 2,400 feet. */
	for (int i = 0; i < 100; i++)
		OK(control("-read unit=1"));
	SAME(value("./position", "feet"), "2400.000");
}

TEST(out_in_the_blank_a_backspace_finds_the_last_record_and_a_write_follows_it)
{
	load("#1600", "tracks=9 ring=yes");
	EQUAL(time_of("space-file unit=1"), 13210000 + 2400000000L);
	EQUAL(read_errno("./files/1.bin"), 0);
	SAME(value("./position", "feet"), "25.137");
	EQUAL(time_of("backspace unit=1"), 13210000 + 2400000000L);
	SAME(where(), "1:1");
	OK(put("data.bin", "NEXT"));
	GIVES("-space-file unit=1\nwrite unit=1", 0, "4004");
	SAME(value("./position", "feet"), "0.192");
	GIVES("rewind unit=1\nread unit=1\nread unit=1", 0, "4004");
	SAME(cat("data.bin"), "NEXT");
}

TEST(spacing_checks_nothing_and_wears_nothing_off)
{
	load("!'AAAA 'BBBB *", "");
	OK(panel("defect 1:2 kind=transient\ndefect 1:3"));
	GIVES("space-record unit=1 count=2", 0, "4005");
	GIVES("space-record unit=1", ENODATA, "4423");
	GIVES("-backspace unit=1\nbackspace unit=1\nread unit=1 retry=no", EIO, "5320");
}

TEST(spacing_stops_at_a_lone_nrzi_frame)
{
	load("'AAAA x13 'BBBB x25 'CCCC * x01 *", "tracks=9 density=800");
	GIVES("space-record unit=1 count=5", ENODATA, "442300000003");
	GIVES("space-file unit=1", 0, "4445");
	SAME(where(), "1:5");
	GIVES("space-file unit=1", 0, "4423");
	SAME(where(), "2:1");
	GIVES("space-file unit=1", 0, "4401");
	GIVES("backspace unit=1 count=2", ENODATA, "440100000001");
	GIVES("backspace-file unit=1", 0, "4423");
	/* Twice 4 frames and 1, each with its check characters and a gap. */
	EQUAL(time_of("backspace-file unit=1"), 2 * 4880000 + 50000);
	STATUS("status", "444500000000");
	SAME(where(), "1:4");
	GIVES("backspace-file unit=1\nbackspace-file unit=1", 0, "4007");
	OK(panel("defect 1:2 kind=badspot"));
	GIVES("space-record unit=1 count=2", EIO, "4477");
}

TEST(a_lone_frame_is_a_record_in_pe_and_to_numbered_files)
{
	load("'AAAA x13 'BBBB * x13 'CCCC *", "tracks=9");
	GIVES("space-record unit=1 count=3", 0, "4005");
	GIVES("backspace-file unit=1\nspace-file unit=1\nread unit=1", 0, "4005");
	OK(control("rewind unit=1\nset-800 unit=1"));
	SAME(list("./records"), "0001 0002");
	SAME(cat("./records/2/2.bin"), "CCCC");
	SAME(cat("./records/1/3.bin"), "BBBB");
	SAME(cat("./files/1.bin"), "AAAA\023BBBB");
}

TEST(each_density_instruction_selects_its_density)
{
	static const unsigned instructions[][2] = { { 064, 200 }, { 061, 556 }, { 060, 800 },
						    { 043, 556 }, { 042, 800 }, { 065, 1600 } };

	load("'AAAA *", "");
	for (size_t i = 0; i < COUNT(instructions); i++) {
		GIVES(text("%02o0100700201", instructions[i][0]), 0, "4007");
		EQUAL(density_of(1), instructions[i][1]);
	}
}

TEST(a_density_stays_until_another_instruction)
{
	load("'AAAA *", "");
	OK(control("set-200 unit=1"));
	load("'BBBB *", "");
	EQUAL(density_of(1), 200);
	OK(control("clear"));
	EQUAL(density_of(1), 200);
	/* A reel's own density lasts as long as the reel, and other settings leave it alone. */
	load("'CCCC *", "density=555");
	EQUAL(density_of(1), 556);
	OK(control("set-800 unit=1"));
	OK(panel("set trim=no"));
	EQUAL(density_of(1), 800);
	OK(panel("set density=1600"));
	EQUAL(density_of(1), 1600);
	OK(panel("unload"));
	EQUAL(density_of(1), 800);
	/* Another kind of unit starts afresh. */
	use("mts500", 13);
	load("#6 *", "density=1600");
	EQUAL(density_of(13), 800);
	OK(control("set-200 unit=13"));
	OK(panel("unload\nset model=MTH505"));
	load("'AAAA *", "");
	EQUAL(density_of(13), 1600);
}

TEST(a_tape_remembers_the_mode_that_it_was_written_in)
{
	OK(panel("new x.tap"));
	OK(put("data.bin", "HONEYWELL"));
	GIVES("set-1600 unit=1\nwrite unit=1\nrewind unit=1\nset-800 unit=1\nread unit=1", EIO,
	      "5210");
	GIVES("space-file unit=1", EIO, "5210");
	SAME(cat("./files/1.bin"), "HONEYWELL");
	OK(put("./files/next.bin", "MORE"));
	GIVES("rewind unit=1\nset-1600 unit=1\nread unit=1", 0, "4004");
	/* Writing from BOT, or the operator's word, makes it another tape. */
	OK(put("data.bin", "NRZI"));
	GIVES("rewind unit=1\nset-800 unit=1\nwrite unit=1\nrewind unit=1\nread unit=1", 0, "4004");
	GIVES("rewind unit=1\nset-1600 unit=1\nread unit=1", EIO, "5210");
	OK(panel("set density=1600"));
	GIVES("read unit=1", 0, "4004");
}

TEST(each_record_remembers_its_nrzi_density)
{
	static const unsigned densities[] = { 200, 800, 800, 556, 200 };

	OK(panel("new x.tap"));
	for (size_t i = 0; i < COUNT(densities); i++) {
		OK(put("data.bin", text("R%zu", i)));
		OK(control(text("set-%u unit=1\nwrite unit=1", densities[i])));
	}
	OK(control("rewind unit=1\nset-800 unit=1"));
	for (size_t i = 0; i < COUNT(densities); i++)
		GIVES("read unit=1 retry=no", densities[i] == 800 ? 0 : EIO,
		      densities[i] == 800 ? "4004" : "4310");
	SAME(cat("./files/1.bin"), "R0R1R2R3R4");
	HAS(cat("trace"), "driver\t1\t610100700201\tset-556");
	EQUAL(density_of(1), 800);
	OK(put("data.bin", "NEW"));
	GIVES("backspace unit=1 count=2\nwrite unit=1\nwrite-mark unit=1\nrewind unit=1", 0, "40");
	GIVES("space-record unit=1 count=3\nread unit=1", 0, "4004");
}

TEST(a_slow_computer_misses_a_word)
{
	/* At 200,000 frames a second, a word passes in 4.5 frames or in four nine-bit bytes. */
	static const char *const limits[][3] = { { "binary", "22.5us", "22.501us" },
						 { "nine", "20us", "20.001us" } };

	OK(panel("new x.tap"));
	for (size_t i = 0; i < COUNT(limits); i++) {
		for (int late = 0; late < 2; late++) {
			OK(put("data.bin", "12345"));
			OK(control(text("latency %s", limits[i][1 + late])));
			GIVES(text("write-%s unit=1", limits[i][0]), late ? EIO : 0,
			      late ? "4301" : "4004");
			GIVES(text("backspace unit=1\nread-%s unit=1", limits[i][0]),
			      late ? EIO : 0, late ? "4301" : "4004");
			SAME(cat("data.bin"), "12345");
		}
	}
	OK(put("data.bin", "1234"));
	GIVES("latency 1s\nwrite unit=1\nbackspace unit=1\nread unit=1", 0, "4004");
	SAME(cat("./counters"), "records_read=5\nrecords_written=5\nwrite_errors=0\nread_errors=0\n"
				"read_timing_errors=2\nwrite_timing_errors=2\ncorrections=0\n");
}

TEST(rewinding_and_spacing_end_the_write_mode)
{
	OK(panel("new x.tap"));
	GIVES("write-mark unit=1\nspace-record unit=1", EINVAL, "4520");
	GIVES("backspace-file unit=1\nread unit=1", ENODATA, "4423");
	GIVES("write-mark unit=1\n-backspace unit=1\nread unit=1", ENODATA, "4423");
	GIVES("rewind unit=1\nrequest-status unit=1", 0, "4006");
}

TEST(space_file_finds_a_lone_frame_beyond_a_long_gap)
{
	OK(panel("new x.tap density=200"));
	for (int i = 0; i < 36; i++)
		OK(control("erase unit=1"));
	GIVES("write unit=1 character=25\nrewind unit=1\nspace-file unit=1", 0, "4425");
}

TEST(spacing_reads_a_lone_frame_at_the_normal_threshold)
{
	load("x13 *", "tracks=9 density=800");
	OK(panel("defect 1:1 kind=weak track=1"));
	GIVES("space-record unit=1", ENODATA, "4427");
}

TEST(a_retry_does_not_go_back_over_erased_tape)
{
	OK(panel("new x.tap"));
	OK(try_write("data.bin", (uint8_t[1600]){ 0 }, 1600));
	OK(control("erase unit=1\nwrite unit=1\nrewind unit=1"));
	OK(panel("defect 1:1 kind=transient"));
	EQUAL(time_of("read unit=1"), 68000000 + 3 * 13210000);
}
