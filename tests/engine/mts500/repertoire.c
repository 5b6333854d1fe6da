/* Each mnemonic stands for the word of Tables 2-4 and 2-5. */
#include "tests/support.h"

static const char *const words[][2] = {
	{ "request-status", "000000700201" },
	{ "request-status unit=16", "002000700201" },
	{ "reset-status unit=0", "400000700201" },
	{ "request-device-status unit=2", "500200700000" },
	{ "reset-device-status unit=2", "510200700201" },
	{ "survey-devices", "570000700000" },
	{ "read-control-register unit=2", "260200700000" },
	{ "write-control-register unit=2", "160200700000" },
	{ "set-file-protect unit=2", "620200700201" },
	{ "set-file-permit unit=2", "630200700201" },
	{ "rewind unit=2", "700200700201" },
	{ "tape-load unit=2", "750200700201" },
	{ "rewind-unload unit=2", "720200700201" },
	{ "reserve-device unit=2", "660200700201" },
	{ "release-device unit=2", "670200700201" },
	{ "set-200 unit=2", "640200700201" },
	{ "set-556 unit=2", "610200700201" },
	{ "set-800 unit=2", "600200700201" },
	{ "set-1600 unit=2", "650200700201" },
	{ "space-record unit=2", "440200700201" },
	{ "space-record unit=2 count=64", "440200700200" },
	{ "backspace unit=2 count=63", "460200700277" },
	{ "backspace unit=2 count=1", "460200700201" },
	{ "space-file unit=2", "450200700201" },
	{ "backspace-file unit=2", "470200700201" },
	{ "erase unit=2", "540200700201" },
	{ "write-mark unit=2", "550200700201" },
	{ "read-binary unit=2", "050200700000" },
	{ "read-binary unit=2 retry=no", "050200702000" },
	{ "read-binary unit=2 threshold=low", "050200703100" },
	{ "read-binary unit=2 threshold=low retry=no", "050200702100" },
	{ "reread-binary unit=2", "070200700000" },
	{ "write-binary unit=2", "150200700000" },
	{ "write-binary unit=2 character=77", "150200701077" },
	{ "read-nine unit=2", "030200700000" },
	{ "write-nine unit=2", "130200700000" },
	{ "read-bcd unit=2", "040200700000" },
	{ "reread-bcd unit=2", "060200700000" },
	{ "write-bcd unit=2", "140200700000" },
	{ "read-ebcdic unit=2", "240200700000" },
	{ "write-ebcdic unit=2", "340200700000" },
	{ "read-ascii unit=2", "270200700000" },
	{ "write-ascii unit=2", "370200700000" },
	{ "read-ascii-ebcdic unit=2", "250200700000" },
	{ "write-ascii-ebcdic unit=2", "350200700000" },
	{ "diagnostic-mode unit=2", "310200700000" },
	{ "control-store-overlay", "100000700000" },
	{ "main-memory-overlay", "110000700000" },
	{ "suspend-controller", "000000704000" },
	{ "release-controller", "200000704000" },
	{ "initiate-read", "060000704000" },
	{ "initiate-write", "160000704000" },
	{ "read-memory-ascii", "020000724000" },
	{ "write-memory-ascii", "120000724000" },
	{ "read-memory-binary", "220000724000" },
	{ "write-memory-binary", "320000724000" },
	{ "write-control-store", "100000724000" },
	{ "read-lock-byte lock=63", "040000724077" },
	{ "write-lock-byte", "140000704000" },
	{ "conditional-write-lock-byte lock=0", "340000704000" },
};

TEST(a_mnemonic_and_its_word_are_one_instruction)
{
	for (size_t i = 0; i < COUNT(words); i++) {
		OK(control(text("-%s", words[i][0])));
		STATUS("function", words[i][1]);
		OK(control(text("-%s", words[i][1])));
		STATUS("mnemonic", text("%.*s", (int)strcspn(words[i][0], " "), words[i][0]));
	}
	HAS(cat("functions"), "\n05\tread-binary\tunit=N [retry=yes|no] [threshold=normal|low]\t");
}

TEST(arguments_out_of_range_issue_nothing)
{
	static const char *const lines[] = {
		"space-record unit=1 count=0",
		"space-record unit=1 count=65",
		"write unit=1 character=100",
		"read unit=1 character=1",
		"read-lock-byte lock=64",
		"write-lock-byte value=400",
		"survey-devices unit=1",
		"read-memory-ascii count=65536",
		"request-status unit=17",
		"channel 0",
		"channel 9",
		"channel",
		"dcw",
		"dcw words=0",
		"dcw words=4097",
		"clear-special now",
		"channel 3\ndcw words=1",
	};

	for (size_t i = 0; i < COUNT(lines); i++) {
		EQUAL(control(lines[i]), EINVAL);
		STATUS("function", "");
	}
}

TEST(a_directive_that_issues_nothing_does_not_fail_for_what_ends_meanwhile)
{
	static const char *const lines[] = { "channel 1", "latency 1us", "dcw words=1",
					     "clear-special", "clock auto" };

	load("", "");
	for (size_t i = 0; i < COUNT(lines); i++) {
		OK(control("clock manual\nread unit=1"));
		room_find(&room, "mts500")->clock.mode = CLOCK_AUTO;
		GIVES(lines[i], 0, "4302");
	}
}
