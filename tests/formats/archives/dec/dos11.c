#include "tests/formats/archives/shelf.h"

/* ERR.ERR of [1,1], dated day 54 of 1985. */
static const char err_label[] = "2222 0000 2222 0101 9b00 ce3a 0000";

static void member(const char *label, const char *data)
{
	draft_hex(label);
	end_block();
	buffer_puts(&draft, data);
	draft_pad(512);
	end_blocks(512);
	end_file();
}

TEST(each_tape_file_is_a_member_under_its_owner)
{
	member(err_label, "ONE\r\nTWO\r\n");
	member("9306 6f19 0000 c8c7 9b00 0000 862d", "");
	member("4006 0000 800c 0101 9b00 0000", "\1\2\4\5");
	SAME(shelve(9), "dos-11");
	SAME(names(), "1,1/ 1,1/ERR.ERR 199,200/ 199,200/ABCDB1GKN 1,1/A.B");
	SAME(tape_name("1,1/ERR.ERR"), "[1,1]ERR.ERR");
	SAME(date_text("1,1/ERR.ERR"), "1985-02-23 00:00:00");
	SAME(date_text("1,1/A.B"), "none");
	SAME(ready("1,1/ERR.ERR"), "ONE\nTWO\n");
	SAME(ready("199,200/ABCDB1GKN"), "");
	EQUAL(bytes_of("1,1/ERR.ERR", GUISE_ORIGINAL)->size, 512);
	EQUAL(bytes_of("1,1/A.B", GUISE_READY)->size, 512);
}
END_TEST

TEST(a_file_without_a_label_ends_the_run)
{
	member(err_label, "A");
	member("2222 0000 00fa 0101 9b00 ce3a 0000", "B");
	member(err_label, "C");
	SAME(shelve(9), "dos-11");
	SAME(names(), "1,1/ 1,1/ERR.ERR");
	EQUAL(shelved()->track.part_count, 1);
}
END_TEST

TEST(a_short_line_of_text_is_no_label)
{
	member("48454c4c4f2c20574f524c442121", "A");
	SAME(shelve(9), "none");
	for (unsigned usual = 0; usual < 2; usual++) {
		draft_hex(usual ? err_label : "2222 0000 2222 0101 3c00 ce3a 0000");
		end_block();
		draft_text("ascii", "A CARD", 80);
		SAME(shelve(9), usual ? "dos-11" : "none");
	}
	member("2222 0000 2222 0101 3c00 ce3a 0000", "A");
	SAME(shelve(9), "dos-11");
}
END_TEST

TEST(the_last_word_adds_only_to_a_name_of_six_characters)
{
	/* In RADIX-50, ABC is 0693, DEF 19ce, DE 19c8 and GKN 2d86. */
	member("9306 ce19 0000 0101 9b00 0000 862d", "");
	member("9306 ce19 800c 0101 9b00 0000", "");
	member("9306 c819 0000 0101 9b00 0000 862d", "");
	member("9306 ce19 0000 0101 9b00 0000 00fa", "");
	shelve(9);
	SAME(names(), "1,1/ 1,1/ABCDEFGKN 1,1/ABCDEF.B 1,1/ABCDE 1,1/ABCDEF");
}
END_TEST

TEST(a_label_has_a_name_in_radix_50_and_nine_bits_of_protection)
{
	static const struct {
		const char *label, *format;
	} cases[] = {
		{ "fff9 fff9 fff9 0101 ff01 0000 0000", "dos-11" },
		{ "00fa 0000 0000 0101 9b00 0000 0000", "none" },
		{ "2222 00fa 0000 0101 9b00 0000 0000", "none" },
		{ "2222 0000 00fa 0101 9b00 0000 0000", "none" },
		{ "3f06 0000 0000 0101 9b00 0000 0000", "none" }, /* starts with a blank */
		{ "2222 0000 0000 0101 0002 0000 0000", "none" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		member(cases[i].label, "A");
		SAME(shelve(9), cases[i].format);
	}
}
END_TEST

TEST(a_first_file_whose_label_is_damaged_is_left_over_when_the_format_is_named)
{
	member("ffff 0000 2222 0101 9b00 ce3a 0000", "A");
	member(err_label, "B");
	shelf_settings.format = archive_format_named("dos-11");
	shelve(9);
	SAME(names(), "1,1/ 1,1/ERR.ERR");
	EQUAL(strlen(leftover()) / 2, 14 + 512);
}
END_TEST
