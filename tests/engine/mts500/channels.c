/* Channel instructions, the DCW, and the four ports of the two link adapters. */
#include "tests/support.h"

TEST(with_no_data_a_read_checks_the_record_and_delivers_nothing)
{
	load("'AAAA 'BBBB !'CCCC 'DDDD *", "");
	GIVES("read unit=1\n050100700200", 0, "400500000000");
	STATUS("characters", "0");
	STATUS("status2", "000000000000");
	GIVES("050100700200", EIO, "4310");
	GIVES("500100700200", 0, "4005");
	STATUS("characters", "0");
	OK(control("read unit=1"));
	SAME(cat("data.bin"), "DDDD");
}

TEST(a_channel_instruction_must_suit_its_operation)
{
	static const struct {
		unsigned operation;
		uint64_t accepted; /* a bit for each channel instruction */
	} kinds[] = {
		{ 005, 1 << 000 | 1 << 002 | UINT64_C(0xFFFF) << 020 },
		{ 015, 1 << 000 | 1 << 010 },
		{ 044, 1 << 000 | 1 << 002 },
		{ 055, 1 << 000 | 1 << 002 },
		{ 050, 1 << 000 | 1 << 002 },
		{ 031, 1 << 000 },
	};

	for (size_t i = 0; i < COUNT(kinds); i++) {
		for (unsigned channel = 0; channel < 0100; channel++) {
			const bool special = channel >= 040 && channel < 060;

			control(text("%02o010070%02o00", kinds[i].operation, channel));
			/* The unit is empty, so nothing that is accepted is a reject. */
			SAME(text("%o %o %d", kinds[i].operation, channel,
				  strncmp(value("status", "status"), special ? "4501" : "5501",
					  4) != 0),
			     text("%o %o %d", kinds[i].operation, channel,
				  (int)(kinds[i].accepted >> channel & 1)));
		}
	}
	HAS(value("status", "error"), "diagnostic-mode cannot have channel instruction 77");
}

TEST(a_single_character_record_is_written_from_the_tally)
{
	use("mts500", 13);
	OK(panel("new x.tap"));
	OK(put("data.bin", "\1\2"));
	GIVES("151500701017\nwrite-bcd unit=13 character=21\nwrite unit=13", 0, "4000");
	SAME(cat_hex("./files/1.bin"), "0F310102");
	GIVES("rewind unit=13\nread unit=13", ENODATA, "4417");
	GIVES("read-bcd unit=13", ENODATA, "4461");
}

TEST(a_nine_bit_write_may_start_and_end_inside_a_word)
{
	static const char *const records[][2] = { { "00", "ABCDEFGH" },
						  { "10", "ABCDE" },
						  { "30", "ABCDEFG" },
						  { "01", "BCDEFGH" },
						  { "23", "DEF" } };

	OK(panel("new x.tap"));
	for (size_t i = 0; i < COUNT(records); i++) {
		OK(put("data.bin", "ABCDEFGH"));
		OK(control(text("1301007000%s", records[i][0])));
		SAME(cat(text("./records/1/%zu.bin", i + 1)), records[i][1]);
	}
	/* Packed data has no positions, and bytes that end inside a word already say where. */
	OK(put("data.bin", "ABCDEFGH"));
	OK(control("150100700011"));
	SAME(cat("./records/1/6.bin"), "ABCDEFGH");
	OK(put("data.bin", "ABCDEF"));
	OK(control("130100700010"));
	SAME(cat("./records/1/7.bin"), "ABCDEF");
	GIVES("130100700011", EINVAL, "4301");
}

TEST(a_dcw_limits_the_next_input_of_its_channel)
{
	const char *record = "x0123456789ABCDEF01FFFFFFFFFFFFFFFFFF";

	load(text("%s %s %s %s %s %s *", record, record, record, record, record, record), "");
	GIVES("dcw words=2\nrequest-status unit=1\nchannel 2\nread unit=1", 0, "4005");
	STATUS("words", "4");
	GIVES("read unit=1", 0, "4005");
	SAME(cat("data.oct"), "002215053170 465363367401\n");
	STATUS("status2", "000002040000");
	STATUS("dropped", "2");
	OK(control("dcw words=3\nread unit=1"));
	SAME(cat_hex("data.bin"), "0123456789ABCDEF01FFFFFFFFF0");
	OK(control("dcw words=1\nread-nine unit=1"));
	SAME(cat_hex("data.bin"), "01234567");
	OK(control("dcw words=4096\nread unit=1"));
	STATUS("status2", "000004047774");
	STATUS("dropped", "0");
	OK(control("read unit=1"));
	STATUS("status2", "000004040000");
	GIVES("dcw words=4096\nread unit=1", ENODATA, "4423");
	STATUS("status2", "000000040000");
}

TEST(second_ports_exist_once_they_are_cabled)
{
	GIVES("channel 3\nrequest-status", EINVAL, "5502");
	HAS(value("status", "error"), "ports=2");
	OK(panel("set ports=2"));
	SAME(value("console", "ports"), "2");
	GIVES("channel 3\nrequest-status\nchannel 4\nrequest-status", 0, "4000");
	GIVES("channel 8\nrequest-status", EINVAL, "5502");
	GIVES("channel 5\nrequest-status", EINVAL, "5502");
	/* A unit is reserved to the port, and not to the adapter. */
	load("'AAAA *", "");
	GIVES("channel 3\nreserve-device unit=1\nchannel 1\nread unit=1", EBUSY, "4140");
	GIVES("channel 3\nrelease-device unit=1\nrelease-device unit=1", 0, "4007");
	STATUS("special", "2");
	HAS(cat("special"), "403001000002\t1\tunit released");
}

static void load_two_units(void)
{
	use("mts500", 2);
	load("#1600 #1600 *", "tracks=9");
	use("mts500", 1);
	load("#1600 #1600 *", "tracks=9 ports=2");
	OK(control("clock manual"));
}

TEST(two_adapters_work_at_the_same_time)
{
	load_two_units();
	OK(control("read unit=1\nchannel 4\nread unit=2"));
	GIVES("channel 4\nrequest-status", EBUSY, "");
	STATUS("error", "channel 4 is busy with an instruction");
	GIVES("wait 13.21ms\nrequest-status unit=2\nchannel 4\nrequest-status unit=1", 0, "4005");
}

TEST(the_ports_of_one_adapter_take_turns)
{
	static const unsigned turns[][2] = { { 1, 3 }, { 4, 2 } };

	load_two_units();
	for (size_t i = 0; i < COUNT(turns); i++) {
		OK(control(text("channel %u\nread unit=1\nchannel %u\nread unit=2", turns[i][0],
				turns[i][1])));
		STATUS("meaning", "busy");
		EQUAL(control(text("channel %u\nrequest-status", turns[i][1])), EBUSY);
		OK(control("wait 13ms"));
		SAME(value("unit02/position", "record"), text("%zu", i + 1));
		OK(control("wait 13ms"));
		STATUS("meaning", "busy");
		STATUS("unit", "2");
		GIVES("wait 0.42ms", 0, "4005");
		SAME(value("unit02/position", "record"), text("%zu", i + 2));
	}
	ck_assert(!strstr(cat("trace"), "\tbusy"));
	/* A waiting instruction keeps its arguments, and the descriptor its channel. */
	OK(control("read unit=1\nchannel 3\nwrite-lock-byte lock=1 value=101\nchannel 2\nwait "
		   "1s\nsuspend-controller"));
	STATUS("suspended_by", "2");
	OK(control("channel 2\nread-lock-byte lock=1\ninitiate-read"));
	SAME(cat("data.bin"), "A");
}

TEST(numbered_files_respect_a_reservation_by_another_channel)
{
	load("'AAAA * *", "ring=yes");
	OK(control("channel 2\n660100700201"));
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	EQUAL(put("./files/next.txt", "HELLO\n"), EBUSY);
	/* It outlasts the reel, but not a master clear. */
	load("'BBBB * *", "ring=yes");
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	OK(control("clear\nreserve-device unit=1"));
	SAME(cat("./files/1.bin"), "BBBB");
	OK(control("set-file-protect unit=1"));
	EQUAL(put("./files/next.txt", "HELLO\n"), EROFS);
	SAME(cat("./records/1/1.bin"), "BBBB");
}

TEST(a_dcw_of_just_the_right_size_changes_nothing)
{
	load("x0123456789 *", "tracks=9");
	OK(control("dcw words=2\nread unit=1"));
	SAME(cat_hex("data.bin"), "0123456789");
	STATUS("status2", "000002040000");
}
