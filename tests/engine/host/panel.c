/* What an operator does at a unit, and what the panel and the position show. */
#include <fcntl.h>

#include "tests/support.h"

TEST(an_empty_unit_has_no_position_and_nothing_to_change)
{
	static const char *const lines[] = { "unload", "set trim=no", "defect 1:1" };

	SAME(cat("./position"),
	     "file=0\nrecord=0\nfeet=0.000\nbot=no\neot=no\nheld=no\nrewinding=no\n");
	for (size_t i = 0; i < COUNT(lines); i++)
		EQUAL(panel(lines[i]), ENOMEDIUM);
}

/* On the 1105, a block of 720 lines and its space are 4.8 inches. */
TEST(the_position_runs_from_the_load_point_to_the_marker)
{
	use("univac1105", 1);
	load("#720 #720 #720", "length=1");
	SAME(cat("./position"),
	     "file=1\nrecord=1\nfeet=0.000\nbot=yes\neot=no\nheld=no\nrewinding=no\n");
	OK(control("move-forward unit=1 count=3"));
	SAME(cat("./position"),
	     "file=1\nrecord=4\nfeet=1.200\nbot=no\neot=yes\nheld=yes\nrewinding=no\n");
}

TEST(a_new_reel_ends_the_rewind_and_the_interlock_of_the_old)
{
	use("univac1107", 1);
	load("#6", "");
	OK(control("read unit=1\nclock manual\nrewind-interlock unit=1"));
	load("#12", "");
	SAME(value("./position", "rewinding"), "no");
	SAME(value("./panel", "interlock"), "no");
}

TEST(a_reel_stays_on_while_a_function_is_using_it)
{
	load("'AAAA *", "");
	OK(control("clock manual\nread unit=1"));
	EQUAL(panel(text("load %s", value("./info", "image"))), EBUSY);
	EQUAL(panel("unload"), EBUSY);
	OK(control("wait 1s"));
	OK(panel("unload"));
}

TEST(a_load_that_fails_leaves_the_old_reel_writable_and_locked)
{
	OK(put("unit02/panel", "new taken.tap"));
	OK(panel("new own.tap\nload own.tap ring=yes"));
	EQUAL(panel("load taken.tap ring=yes"), EBUSY);
	EQUAL(put("unit03/panel", "load own.tap ring=yes"), EBUSY);
	OK(put("./files/next.bin", "AB"));
	SAME(file_hex("own.tap"), "020000004142020000000000000000000000");
}

TEST(six_bit_text_is_in_the_code_of_the_machine_unless_the_reel_says_otherwise)
{
	static const char *const letter_a[][2] = { { "univac1107", "06" }, { "univac1105", "24" } };

	for (size_t i = 0; i < COUNT(letter_a); i++) {
		use(letter_a[i][0], 1);
		load("", "ring=yes");
		OK(put("./files/next.txt", "A\n"));
		SAME(text("%.2s", cat("./files/1.oct")), letter_a[i][1]);
	}
}

TEST(only_a_setting_that_changes_the_recording_ends_an_append)
{
	static const struct {
		const char *setting;
		int code;
	} cases[] = {
		{ "ring=no", ESTALE },	   { "bit_order=reversed", ESTALE },
		{ "mode=binary", ESTALE }, { "parity=odd", ESTALE },
		{ "modulus=3", ESTALE },   { "character=octal", ESTALE },
		{ "trim=no", 0 },	   { "lrecl=6", 0 },
	};

	use("univac1240", 1);
	for (size_t i = 0; i < COUNT(cases); i++) {
		int code = 0;

		load("", "ring=yes");

		struct handle *handle = open_node("./files/next.bin", O_WRONLY, &code);

		OK(write_node(handle, 0, "\1\2\3", 3));
		OK(panel(text("set %s", cases[i].setting)));
		EQUAL(write_node(handle, 3, "\4\5\6", 3), cases[i].code);
		close_node(handle);
		SAME(value("./info", "bytes"), cases[i].code ? "3" : "6");
	}
}

TEST(a_flat_dump_is_not_cut_anew_under_a_function)
{
	static const char *const changes[][2] = {
		{ "lrecl", "7" }, { "recfm", "f" }, { "code", "ebcdic" }, { "prefix", "0" }
	};

	save("dump", text("%560s", "END"), 560);
	OK(panel("load dump container=raw"));
	OK(control("clock manual\nread unit=1"));
	for (size_t i = 0; i < COUNT(changes); i++) {
		EQUAL(panel(text("set %s=%s", changes[i][0], changes[i][1])), EBUSY);
		SAME(value("./panel", changes[i][0]), "auto");
	}
	OK(panel("set trim=no"));
}

TEST(a_flat_dump_is_as_if_newly_loaded_only_if_its_blocks_change)
{
	save("dump", text("%560s", "END"), 560);
	OK(panel("load dump container=raw blksize=80 code=ascii"));
	OK(control("read unit=1"));
	OK(panel("set code=ebcdic"));
	SAME(value("./position", "record"), "2");
	OK(panel("set blksize=140"));
	SAME(value("./position", "record"), "1");
	SAME(value("./info", "records"), "4");
}

TEST(a_new_density_measures_the_tape_anew)
{
	use("univac1107", 1);
	load("#1200", "");
	OK(control("read unit=1"));
	/* 1.05 inches of gap, and 4.8 or 9.6 of data. */
	SAME(value("./position", "feet"), "0.487");
	OK(panel("set density=125"));
	SAME(value("./position", "feet"), "0.887");
}

TEST(a_switch_takes_one_of_its_positions_and_a_button_none)
{
	static const char *const mistakes[][2] = {
		{ "set fault=none", "fault" },
		{ "set bypass=maybe", "bypass" },
		{ "set clear-buffer=no", "is a button" },
	};

	use("univac1105", 1);
	for (size_t i = 0; i < COUNT(mistakes); i++) {
		EQUAL(panel(mistakes[i][0]), EINVAL);
		HAS(value("./panel", "error"), mistakes[i][1]);
	}
	OK(panel("set BYPASS=on interlock=yes"));
	SAME(value("./panel", "bypass"), "yes");
	SAME(value("./panel", "interlock"), "yes");
	OK(panel("clear-buffer"));
	SAME(value("./panel", "bypass"), "no");
}

TEST(a_new_reel_resets_its_transport_and_a_new_setting_does_not)
{
	use("univac1240", 1);
	load("#6", "ring=yes");
	OK(control("rewind-clear unit=1"));
	OK(panel("set trim=no"));
	SAME(value("./panel", "write_enable"), "no");
	load("#6", "ring=yes");
	SAME(value("./panel", "write_enable"), "yes");
}
