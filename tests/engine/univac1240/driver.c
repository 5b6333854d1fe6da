/* The UNIVAC 1240: mnemonics, switches, and the program behind numbered files. */
#include "fs/room/config.h"
#include "tests/engine/univac1240/program.h"

TEST(every_code_of_table_5_has_its_mnemonic)
{
	static const char *const table[] = {
		"read",		  "read-selective",    "read-ignore",
		"space-file",	  "search-1",	       "search-2",
		"search-file-1",  "search-file-2",     "write",
		"write-xirg",	  "write-ignore",      "write-xirg-ignore",
		"write-mark",	  "write-mark-xirg",   "unknown",
		"unknown",	  "backspace",	       "backspace",
		"backspace-read", "backspace-file",    "backsearch-1",
		"backsearch-2",	  "backsearch-file-1", "backsearch-file-2",
		"rewind",	  "rewind-clear",      "rewind",
		"rewind-clear",	  "rewind-read",       "rewind-read-clear",
		"rewind-read",	  "rewind-read-clear",
	};

	use("univac1240", 1);
	for (unsigned code = 0; code < COUNT(table); code++) {
		OK(control(text("-%s", operation(code))));
		STATUS("mnemonic", table[code]);
	}
	HAS(cat("functions"), "\n03\tspace-file\t");
}

TEST(arguments_fill_the_fields_of_the_instruction_word)
{
	static const char *const words[][2] = {
		{ "read", "003300" },
		{ "read modulus=3", "000300" },
		{ "read modulus=5 density=low", "002200" },
		{ "read density=200 parity=even", "003000" },
		{ "read density=556 character=octal", "003700" },
		{ "read-selective modulus=4 id=77", "005377" },
		{ "write-mark", "060117" },
		{ "write-mark-xirg id=25 density=low", "064025" },
		{ "rewind", "140000" },
		{ "rewind-read modulus=5", "162300" },
		{ "select unit=7", "400023" },
		{ "select unit=16", "400044" },
		{ "master-clear", "200000" },
	};
	static const char *const mistakes[] = {
		"read modulus=2",   "read modulus=7",	 "read density=800", "read id=1",
		"read unit=17",	    "write-mark id=100", "rewind modulus=3", "select",
		"master-clear now", "ack twice",	 "latency",
	};

	use("univac1240", 1);
	for (size_t i = 0; i < COUNT(words); i++) {
		OK(control(text("-%s", words[i][0])));
		STATUS("function", words[i][1]);
	}
	for (size_t i = 0; i < COUNT(mistakes); i++)
		ck_assert_msg(control(mistakes[i]) == EINVAL, "%s was not refused", mistakes[i]);
	STATUS("address", "44");
	OK(panel("set computer=24"));
	SAME(value("./panel", "computer"), "24");
	OK(control("-read unit=2"));
	STATUS("function", "001300");
	STATUS("address", "12");
}

TEST(a_mnemonic_takes_its_format_from_the_record_that_it_will_meet)
{
	static const char *const words[][2] = {
		{ "read unit=1", "001100" },
		{ "backspace", "101100" },
		{ "space-file", "015100" },
		{ "read", "002300" },
		{ "backspace", "102300" },
		{ "backspace", "101" },
		{ "space-file\nrewind-read", "161100" },
	};

	use("univac1240", 1);
	load("v01020304 * p0102030405", "ring=yes");
	for (size_t i = 0; i < COUNT(words); i++) {
		control(words[i][0]);
		HAS(value("status", "function"), words[i][1]);
	}
	OK(put("data.bin", "\1\2\3\4\5"));
	OK(control("write parity=odd"));
	STATUS("function", "042300");
	OK(put("data.oct", "1 2 3"));
	OK(control("write parity=odd"));
	STATUS("function", "043300");
	OK(panel("set modulus=3 density=200"));
	OK(put("data.bin", "\1\2\3\4\5"));
	OK(control("write parity=odd"));
	STATUS("function", "040200");
}

TEST(every_status_bit_is_explained)
{
	static const char *const outcomes[][2] = {
		{ "100300", "improper condition, load point" },
		{ "040300", "improper condition, no write enable" },
		{ "000300", "completed" },
		{ "100300", "completed, last motion backward" },
		{ "001300", "incorrect frame count" },
		{ "000300", "lateral parity error, longitudinal parity error" },
		{ "latency 1ms\n000300", "input timing error" },
		{ "024300", "output timing error, tape mark" },
		{ "000300", "completed, end of tape" },
		{ "400011", "no interrupt" },
	};

	start("#6 #6 #6 *", "");
	OK(panel("defect 1:2 track=1"));
	for (size_t i = 0; i < COUNT(outcomes); i++) {
		control(outcomes[i][0]);
		STATUS("meaning", outcomes[i][1]);
	}
	start("#6", "length=100");
	control("latency 0us\nread");
	STATUS("meaning", "completed, low tape");
}

TEST(the_panel_shows_the_address_switches)
{
	use("univac1240", 7);
	SAME(value("./panel", "cabinet"), "2");
	SAME(value("./panel", "transport"), "3");
	SAME(value("./panel", "automatic"), "yes");
	OK(panel("set cabinet=4 transport=1 automatic=no"));
	SAME(value("unit05/panel", "cabinet"), "4");
	SAME(value("./panel", "transport"), "1");
	SAME(value("./panel", "automatic"), "no");
	OK(control("400041"));
	STATUS("unit", "5");
}

TEST(the_driver_finds_a_transport_whatever_its_switches_say)
{
	start("#6 *", "ring=yes transport=3 cabinet=2 computer=18");
	SAME(cat("./files/1.oct"), "010203040506\n");
	OK(panel("set write_enable=no\nset trim=no"));
	EQUAL(put("./files/next.txt", "A\n"), EROFS);
	OK(read_errno("./files/1.bin"));
	OK(panel("set automatic=no"));
	EQUAL(read_errno("./files/1.bin"), ENOMEDIUM);
	load("#6", "");
	SAME(value("./panel", "write_enable"), "yes");
}

TEST(the_driver_waits_for_an_operation_on_another_transport)
{
	start("#6", "");
	use("univac1240", 2);
	load("#6", "");
	OK(control("clock manual\n000300"));
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	OK(control("wait 1s"));
	OK(read_errno("./files/1.bin"));
}

TEST(words_of_a_numbered_file_are_as_wide_as_its_records_allow)
{
	start("#3 * #4 * #5 * #12 * #7", "");
	SAME(cat("./files/1.oct"), "010203\n");
	SAME(cat("./files/2.oct"), "01020304\n");
	SAME(cat("./files/3.oct"), "0102030405\n");
	SAME(cat("./files/4.oct"), "010203040506 071011121314\n");
	SAME(cat("./files/5.oct"), "010203040506 070000000000\n");
	OK(panel("set modulus=4"));
	SAME(cat("./files/4.oct"), "01020304 05060710 11121314\n");
	start("o1122334455667770", "character=octal");
	SAME(cat("./files/1.oct"), "12345670\n");
}

static int times_in_trace(const char *mnemonic)
{
	const char *field = text("\t%s\t", mnemonic);
	int times = 0;

	for (const char *at = strstr(cat("trace"), field); at; at = strstr(at + 1, field))
		times++;
	return times;
}

TEST(the_driver_reads_three_times_and_the_last_ignores_errors)
{
	start("#6 #6", "on_error=continue");
	OK(panel("defect 1:2 track=1"));
	SAME(cat_hex("./files/1.bin"), "010203040506000203040506");
	EQUAL(times_in_trace("read"), 1 + 2);
	EQUAL(times_in_trace("read-ignore"), 1);
	EQUAL(times_in_trace("backspace"), 2);
}

TEST(the_driver_writes_again_beyond_an_extended_gap)
{
	start("#6 *", "ring=yes");
	OK(panel("defect 2:1 track=1\ndefect 2:2 track=1"));
	OK(put("./files/next.bin", "\1\2\3\4\5"));
	SAME(cat_hex("./files/2.bin"), "0102030405");
	EQUAL(times_in_trace("write"), 1);
	EQUAL(times_in_trace("write-xirg"), 1);
	EQUAL(times_in_trace("write-mark-xirg"), 1);
	HAS(cat("trace"), "\t060117\t");
}

TEST(a_narrow_computer_gets_the_low_end_of_each_word)
{
	start("#15 #14", "computer=24");
	GIVES("003300", EIO, "0040000400");
	SAME(cat_hex("data.bin"), "03040506090A0B0C0F");
	GIVES("007300", EIO, "0040000400");
	STATUS("characters", "0");
	GIVES("rewind\n007300", EIO, "0040000400");
	SAME(cat_hex("data.bin"), "0F");
}

TEST(the_octal_format_has_odd_parity_and_these_frames)
{
	use("univac1240", 1);
	OK(panel("new octal.p7b"));
	OK(put("data.oct", "01234567"));
	GIVES("400011\n041500", 0, "0000000000");
	/* 70, 11, 22 and so on to 77, with the parity bit, and P7B's flag on the first. */
	SAME(file_hex("octal.p7b"), "B849525B646D767F");
	start("o112233445566112233445567 o11223344556611", "");
	GIVES("000500", EIO, "0020000200");
	SAME(cat("data.oct"), "123456\n");
	GIVES("000500", EIO, "0040000400");
	SAME(cat("data.oct"), "123456 100000\n");
}

TEST(a_write_says_why_it_has_no_words)
{
	start("", "ring=yes");
	GIVES("write", EIO, "0200002000");
	HAS(value("status", "error"), "no words");
	OK(put("data.bin", "A"));

	const long long before_ns = now_ns();

	GIVES("write", EINVAL, "0200002000");
	EQUAL(now_ns() - before_ns, 2000000 + 222000); /* the start, and the interrupt */
	HAS(value("status", "error"), "too wide");
}

TEST(acknowledging_by_hand_lasts_until_it_is_turned_off)
{
	start("#6 #6 #6 #6", "");
	OK(control("ack manual\nread\nack\nread"));
	EQUAL(control("read"), EBUSY);
	HAS(value("status", "error"), "awaits");
	OK(control("ack auto\nread\nread"));
	STATUS("interrupt", "none");
}

TEST(a_search_finds_a_record_whose_error_lies_past_its_first_word)
{
	for (int frame = 3; frame <= 4; frame++) {
		start("#9", "");
		OK(panel(text("defect 1:1 frame=%d track=6", frame)));
		OK(put("data.oct", "010203"));
		GIVES(operation(004), EIO, "0030000300");
		SAME(cat("data.oct"), frame == 4 ? "010203\n" : "");
		/* Going backward, the error is met first. */
		OK(put("data.oct", "010203"));
		GIVES(operation(024), EIO, "0034000340");
		STATUS("words", "0");
	}
}

TEST(an_improper_condition_names_its_unit_and_its_cause)
{
	start("#6000", "ring=yes automatic=no");
	EQUAL(control("read"), ENOMEDIUM);
	STATUS("error", "unit 1 is not in automatic");
	OK(panel("set automatic=yes"));
	GIVES("rewind-read", 0, "0000000000");
	EQUAL(control("clock manual\nrewind\nwait 1ms\nread"), EBUSY);
	STATUS("error", "unit 1 is rewinding");
	OK(control("clock auto"));
	/* Every cabinet that answers must be able to write. */
	OK(put("unit05/panel", "set cabinet=1"));
	EQUAL(control("write-ignore"), ENOMEDIUM);
	OK(put("unit05/panel", "new second.tap"));
	OK(put("unit13/panel", "set cabinet=1"));
	OK(put("data.oct", "1"));
	EQUAL(control("write-ignore"), ENOMEDIUM);
	HAS(value("status", "error"), "unit 13 ");
	OK(put("unit13/panel", "new third.tap"));
	OK(control("write-ignore"));
	SAME(value("unit13/info", "records"), "1");
	OK(put("unit13/panel", "unload"));
}

TEST(numbered_files_are_written_in_print_lines_or_blocks_of_7200)
{
	start("", "ring=yes");
	OK(put("./files/next.txt", "A\nB\n"));
	OK(try_write("./files/next.bin", (char[7206]){ 0 }, 7206));
	HAS(cat("./index"), "1\t2\t240\t120\t120\t");
	HAS(cat("./index"), "2\t2\t7206\t6\t7200\t");
}

TEST(a_narrow_computer_has_zeros_put_before_each_of_its_words)
{
	start("", "ring=yes computer=18");
	OK(put("data.bin", "\1\2\3\4"));
	OK(control("write modulus=4"));
	SAME(cat_hex("./files/1.bin"), "0001020300040000");
}

TEST(a_mnemonic_chooses_no_modulus_wider_than_the_computer)
{
	start("#12", "computer=24");
	OK(control("read"));
	SAME(cat("data.oct"), "01020304 05060710 11121314\n");
}

TEST(a_word_in_the_octal_format_has_twice_the_frames)
{
	start("o112233445566112233", "character=octal modulus=3");
	HAS(cat("./errors"), "partial-word");
}

TEST(no_transport_answers_to_a_number_that_none_in_its_cabinet_is_set_to)
{
	start("", "transport=2");
	STATUS("unit", "0");
}

TEST(the_word_size_belongs_to_the_section_of_the_control)
{
	static const char ini[] = "[univac1240]\ncomputer=30\n";
	struct error error;

	room_free(&room);
	room_init(&room);
	save("room.ini", ini, strlen(ini));
	ck_assert(config_load(&room, "room.ini", &error));
	room_open(&room);
	SAME(value("/univac1240/unit16/panel", "computer"), "30");
}

TEST(a_mnemonic_without_a_unit_goes_to_the_last_address)
{
	use("univac1240", 6);
	load("#6", "density=556");
	GIVES("select unit=6\nread", 0, "0000000000");
	STATUS("unit", "6");
	STATUS("function", "003300");
}

TEST(the_driver_spaces_by_files_and_rewinds_without_clearing_write_enable)
{
	start("#6 #6 * #6 *", "");
	cat_hex("./records/2/1.bin");
	cat_hex("./records/1/1.bin");
	EQUAL(times_in_trace("space-file"), 1);
	EQUAL(times_in_trace("rewind"), 1);
}

TEST(a_line_of_text_has_120_characters_whatever_the_block)
{
	start("", "ring=yes blksize=1200");
	OK(put("./files/next.txt", "A\nB\n"));
	SAME(value("./info", "bytes"), "240");
}
