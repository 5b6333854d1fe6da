/* The MTS500's translators, checks, corrections and retries. */
#include "engine/tape/checks.h"
#include "tests/support.h"

#define TWENTY "'ABCDEFGHIJKLMNOPQRST"
#define ONCE   "050100702000"

TEST(bcd_follows_the_card_punches)
{
	use("mts500", 13);
	OK(panel("new bcd.tap"));
	OK(put("data.txt", "0A &-+/"));
	OK(control("141500700000"));
	SAME(file_hex("bcd.tap"), "070000000A715030603A110007000000");
	GIVES("rewind unit=13\n041500700000", 0, "4060");
	SAME(cat_hex("data.bin"), "0011101A2A3031");
	SAME(cat("data.txt"), "0A &-+/\n");
	GIVES("rewind unit=13\n061500700000", 0, "4060");
	GIVES("rewind unit=13\nread-binary unit=13", EIO, "4310");
	SAME(cat_hex("./files/1.bin"), "0A311030203A11");
	OK(put("data.txt", "A["));
	GIVES("write-bcd unit=13", EIO, "5324");
}

TEST(six_bit_translators_fold_case_and_flag_what_they_lack)
{
	load("e'Ab1[ xC14A 'Ab1 x417E", "");
	/* Code page 037 has its bracket where the control has none. */
	GIVES("240100700000", EIO, "5324");
	SAME(cat_hex("data.bin"), "1112013F");
	GIVES("read-ebcdic unit=1", EIO, "5324");
	GIVES("270100700000", 0, "4065");
	SAME(cat("data.txt"), "AB1\n");
	GIVES("read-ascii unit=1", EIO, "5324");
	SAME(cat("data.txt"), "A!\n");
	OK(panel("new out.tap"));
	OK(put("data.txt", "A[]^!"));
	OK(control("340100700000"));
	OK(put("data.oct", "212223000102"));
	OK(control("370100700000"));
	SAME(cat_hex("./files/1.bin"), "C1ADBD5F5A414243303132");
}

TEST(ascii_and_ebcdic_meet_at_eight_ones)
{
	OK(panel("new out.tap"));
	OK(put("data.bin", "aZ[|"));
	GIVES("350100700000", 0, "4004");
	OK(put("data.bin", "A\200"));
	GIVES("350100700000", 0, "4014");
	SAME(cat_hex("./files/1.bin"), "81E9AD4FC1FF");
	GIVES("rewind unit=1\n250100700000", 0, "4004");
	SAME(cat("data.oct"), "141132133174\n");
	GIVES("250100700000", EIO, "5324");
	SAME(cat_hex("data.bin"), "41FF");
}

TEST(mode_sends_numbered_files_through_a_translator)
{
	load("e'Hello,_world *", "mode=ebcdic");
	SAME(cat("./files/1.txt"), "HELLO, WORLD\n");
	HAS(cat("trace"), "read-ebcdic");
	OK(panel("set mode=ascii-ebcdic"));
	SAME(cat("./files/1.bin"), "Hello, world");
	OK(panel("set mtf506=no"));
	GIVES("250100700000", EINVAL, "4501");
	EQUAL(read_errno("./files/1.bin"), EINVAL);
	OK(panel("set mtf504=no mtf505=no"));
	GIVES("270100700000", EINVAL, "4501");
	GIVES("240100700000", EINVAL, "4501");
}

static void frames_of(uint16_t *frames, const uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		frames[i] = (uint16_t)(bytes[i] | !__builtin_parity(bytes[i]) << 8);
}

TEST(the_crc_and_lrc_match_known_vectors)
{
	static const struct {
		const char *bytes;
		size_t count;
		unsigned crc, lrc;
	} vectors[] = {
		{ "\0", 1, 0x157, 0x057 },
		{ "\xFF", 1, 0x014, 0x1EB },
		{ "123456789", 9, 0x0EB, 0x0DA },
		{ "\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9", 9, 0x0E4, 0x015 },
		{ "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x80", 19, 0x000, 0x080 },
	};
	uint16_t frames[32];

	for (size_t i = 0; i < COUNT(vectors); i++) {
		frames_of(frames, (const uint8_t *)vectors[i].bytes, vectors[i].count);
		EQUAL(check_crc(frames, vectors[i].count), vectors[i].crc);
		EQUAL(check_lrc(frames, vectors[i].count) ^ vectors[i].crc, vectors[i].lrc);
	}
}

TEST(the_track_in_error_is_found_unless_errors_cancel)
{
	static const struct {
		unsigned mask, flipped, found;
	} vectors[] = {
		{ 0x100, 1 << 0, 0x100 },  { 0x080, 1 << 5, 0x080 },  { 0x010, 7 << 3, 0x010 },
		{ 0x001, 1 << 17, 0x001 }, { 0x004, 0x10204, 0x004 }, { 0x020, 1 | 1 << 17, 0 },
	};
	uint16_t frames[18];

	for (size_t i = 0; i < COUNT(vectors); i++) {
		frames_of(frames, (const uint8_t *)"\0\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17\20\21",
			  18);
		for (size_t frame = 0; frame < 18; frame++)
			frames[frame] ^= vectors[i].flipped >> frame & 1 ? vectors[i].mask : 0;
		EQUAL(check_track_in_error(frames, 18, 0x1B2), vectors[i].found);
	}
}

TEST(phase_encoding_corrects_one_track_in_flight)
{
	load(TWENTY " *", "");
	OK(panel("defect 1:1 frame=2 frames=2 track=3\ndefect 1:1 frame=5 track=7"));
	GIVES(ONCE, 0, "4005");
	SAME(cat("data.bin"), "ABCDEFGHIJKLMNOPQRST");
	SAME(value("./counters", "corrections"), "1");
	/* Three frames kill a track, and then a second one is too many. */
	OK(panel("defect 1:1 frame=4 track=3"));
	GIVES("rewind unit=1\n" ONCE, EIO, "5320");
}

TEST(nrzi_names_the_track_and_corrects_the_next_read)
{
	load(TWENTY " *", "density=800");
	OK(panel("defect 1:1 frame=3 frames=3 track=2"));
	GIVES(ONCE, EIO, "5323");
	SAME(cat("data.bin"), "ABBEDFGHIJKLMNOPQRST");
	GIVES("backspace unit=1\n" ONCE, 0, "4005");
	SAME(cat("data.bin"), "ABCDEFGHIJKLMNOPQRST");
	OK(panel("defect 1:1 frame=3 frames=3 track=9"));
	GIVES("backspace unit=1\n" ONCE, EIO, "5320");
}

TEST(without_a_crc_there_is_only_parity)
{
	load(TWENTY " *", "density=556");
	OK(panel("defect 1:1 frames=1 track=1"));
	GIVES(ONCE, EIO, "4330");
	OK(panel("defect clear\ndefect 1:1 frames=2 track=1"));
	GIVES("rewind unit=1\n" ONCE, EIO, "4310");
	OK(panel("defect clear\ndefect 1:1 track=1\ndefect 1:1 track=2"));
	GIVES("rewind unit=1\n" ONCE, EIO, "4320");
}

TEST(the_control_tries_64_times)
{
	load(TWENTY " " TWENTY " " TWENTY " *", "");
	OK(panel("defect 1:1 kind=transient\ndefect 1:2 kind=permanent\ndefect 1:3 kind=weak"));
	GIVES("050100703000", 0, "4005");
	STATUS("tries", "2");
	GIVES("050100703000", EIO, "5320");
	STATUS("tries", "64");
	GIVES(ONCE, EIO, "5320");
	GIVES("backspace unit=1\n070100702000", 0, "4005");
	GIVES("backspace unit=1\n050100702100", 0, "4005");
	SAME(value("./counters", "read_errors"), "3");
}

TEST(a_write_is_read_back_and_not_corrected)
{
	OK(panel("new out.tap"));
	OK(panel("defect 1:1 track=3"));
	OK(put("data.bin", "ABCD"));
	GIVES("write unit=1", EIO, "4310");
	SAME(value("./counters", "write_errors"), "1");
	/* The driver erases past the flaw and writes again. */
	OK(panel("new other.tap\ndefect 1:1"));
	OK(put("./files/next.bin", "ABCD"));
	HAS(cat("trace"), "erase");
	SAME(cat("./files/1.bin"), "ABCD");
}

TEST(read_after_write_checks_the_crc)
{
	OK(panel("new x.tap density=800\ndefect 1:1 frame=3 frames=2 track=1\n"
		 "defect 1:1 frame=3 frames=2 track=2"));
	OK(put("data.bin", "HONEYWELL"));
	GIVES("write-binary unit=1", EIO, "5320");
}

TEST(an_untranslatable_lone_frame_is_not_passed_off_as_good)
{
	load("'~ 'AA *", "density=800 mode=ascii");
	EQUAL(read_errno("./records/1/1.bin"), EIO);
}

TEST(erasing_from_bot_begins_the_tape_in_a_new_mode)
{
	OK(panel("new x.tap density=1600"));
	OK(put("data.bin", "HONEYWELL"));
	GIVES("set-800 unit=1\nerase unit=1\nwrite-binary unit=1", 0, "4004");
}

TEST(a_fault_waits_for_its_unit_and_is_logged_there)
{
	load(TWENTY " *", "fault=skew");
	GIVES("request-status unit=2", ENOMEDIUM, "4204");
	GIVES("request-status unit=1", 0, "4007");
	GIVES("read unit=1", EIO, "5321");
	SAME(value("./counters", "read_errors"), "1");
	OK(panel("fault=unit-check"));
	GIVES("write-mark unit=1", EIO, "4215");
	OK(control("request-device-status unit=1"));
	ck_assert(strncmp(cat_hex("data.bin"), "82", 2) == 0);
}

TEST(busy_ranks_below_attention_and_suspend_lets_a_pair_finish)
{
	load(TWENTY " *", "");
	OK(control("reserve-device unit=1"));
	OK(panel("standby"));
	GIVES("channel 2\nread unit=1", ENOMEDIUM, "4204");
	GIVES("channel 2\nread-lock-byte lock=1\nchannel 1\nsuspend-controller\nchannel "
	      "2\ninitiate-read",
	      0, "4000");
}

TEST(only_a_reread_or_a_retry_lowers_the_threshold)
{
	use("mts500", 13);
	load("v01020304 *", "");
	OK(panel("defect 1:1 kind=weak"));
	GIVES("read-bcd unit=13 retry=no", EIO, "4330");
	GIVES("rewind unit=13\nreread-bcd unit=13 retry=no", 0, "4001");
	GIVES("rewind unit=13\nread-bcd unit=13", 0, "4001");
	STATUS("tries", "2");
	SAME(value("./counters", "records_read"), "3");
}

TEST(a_pe_track_dies_of_three_frames_in_a_row_and_no_fewer)
{
	load(TWENTY " *", "");
	OK(panel("defect 1:1 frame=1 frames=2 track=3\ndefect 1:1 frame=3 frames=2 track=4\n"
		 "defect 1:1 frame=6 frames=2 track=4\ndefect 1:1 frame=20 track=1"));
	GIVES(ONCE, 0, "4005");
	OK(panel("defect clear\ndefect 1:1 frame=1 frames=3 track=3"));
	GIVES("rewind unit=1\n" ONCE, 0, "4005");
	OK(panel("defect 1:1 frame=20 track=1"));
	GIVES("rewind unit=1\n" ONCE, EIO, "5320");
	SAME(value("./counters", "corrections"), "2");
}

TEST(a_write_is_checked_as_its_density_allows)
{
	static const char *const checks[][3] = {
		{ "1600", "frames=1", "5320" },
		{ "800", "frames=1 track=1", "4330" },
		{ "200", "frames=2 track=1", "4310" },
	};

	for (size_t i = 0; i < COUNT(checks); i++) {
		OK(panel(text("new %zu.tap density=%s\ndefect 1:1 %s", i, checks[i][0],
			      checks[i][1])));
		OK(put("data.bin", "HONEYWELL"));
		GIVES("write unit=1", EIO, checks[i][2]);
	}
}

TEST(the_driver_does_not_pass_off_eight_ones_as_written)
{
	OK(panel("new x.tap mode=ascii-ebcdic"));
	EQUAL(put("./files/next.bin", "A\200"), EIO);
}

TEST(a_correction_serves_only_the_read_after_the_one_that_named_its_track)
{
	load(TWENTY " " TWENTY " *", "density=800");
	OK(panel("defect 1:2 frame=1 track=2"));
	GIVES(ONCE "\n" ONCE, EIO, "5323");
	GIVES("backspace unit=1\n" ONCE, 0, "4005");
	SAME(cat("data.bin"), "ABCDEFGHIJKLMNOPQRST");
	GIVES("backspace unit=1\n" ONCE, EIO, "5323");
	/* If it does not hold, more than one track is bad. */
	OK(panel("defect 1:2 frame=9 track=5"));
	GIVES("backspace unit=1\n" ONCE, EIO, "5320");
}

TEST(a_flagged_record_is_not_offered_a_correction)
{
	load("!" TWENTY " *", "density=800");
	OK(panel("defect 1:1 track=2"));
	GIVES(ONCE, EIO, "4330");
}

TEST(a_weak_signal_does_not_pass_the_check_after_writing)
{
	OK(panel("new x.tap density=556\ndefect 1:1 kind=weak track=1\ndefect 1:2 kind=weak"));
	OK(put("data.bin", "HONEYWELL"));
	GIVES("write unit=1", EIO, "4330");
	GIVES("write-mark unit=1", EIO, "4310");
}

TEST(two_bad_bits_in_a_written_frame_show_along_the_tape)
{
	OK(panel("new x.tap density=800\ndefect 1:1 track=1\ndefect 1:1 track=2"));
	OK(put("data.bin", "HONEYWELL"));
	GIVES("write unit=1", EIO, "4320");
}
