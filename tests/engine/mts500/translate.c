/* Every code of every translator (Appendix B), by the mappings that Multics used. */
#include "tests/support.h"

/* clang-format off */
static const char six_bit_characters[] =
	"0123456789[#@:>? ABCDEFGHI&.](<\\"
	"^JKLMNOPQR-$*);'+/STUVWXYZ_,%=\"!";

static const char ebcdic_of_six_bit[] =
	"F0F1F2F3F4F5F6F7F8F9AD7B7C7A6E6F40C1C2C3C4C5C6C7C8C9504BBD4D4CE0"
	"5FD1D2D3D4D5D6D7D8D9605B5C5D5E7D4E61E2E3E4E5E6E7E8E96D6B6C7E7F5A";

static const char ebcdic_of_ascii[] =
	"00010203372D2E2F1605250B0C0D0E0F101112133C3D322618193F271C1D1E1F"
	"405A7F7B5B6C507D4D5D5C4E6B604B61F0F1F2F3F4F5F6F7F8F97A5E4C7E6E6F"
	"7CC1C2C3C4C5C6C7C8C9D1D2D3D4D5D6D7D8D9E2E3E4E5E6E7E8E9ADE0BD5F6D"
	"79818283848586878889919293949596979899A2A3A4A5A6A7A8A9C04FD0A107";

/* By the card rule. Code 12, the bracket, has no frame of its own. */
static const uint8_t bcd_of_six_bit[64] = {
	012, 001, 002, 003, 004, 005, 006, 007, 010, 011, 012, 013, 014, 015, 016, 017,
	020, 061, 062, 063, 064, 065, 066, 067, 070, 071, 060, 073, 074, 075, 076, 077,
	052, 041, 042, 043, 044, 045, 046, 047, 050, 051, 040, 053, 054, 055, 056, 057,
	072, 021, 022, 023, 024, 025, 026, 027, 030, 031, 032, 033, 034, 035, 036, 037,
};
/* clang-format on */

enum { NONE = -1, BRACKET = 012 };

static int hex_at(const char *hex, size_t index)
{
	return (int)strtol(text("%.2s", hex + 2 * index), NULL, 16);
}

static int ascii_of_ebcdic(int frame)
{
	for (int ascii = 0; ascii < 128; ascii++)
		if (hex_at(ebcdic_of_ascii, (size_t)ascii) == frame)
			return ascii;
	return NONE;
}

/* Lower case folds, and the braces and the bar stand in for the brackets and the caret. */
static int six_bit_of_ascii(int ascii)
{
	const int folded = ascii >= 'a' && ascii <= 'z' ? ascii - 'a' + 'A'
			   : ascii == '{'		? '['
			   : ascii == '}'		? ']'
			   : ascii == '|'		? '^'
							: ascii;
	const char *at = folded > 0 ? strchr(six_bit_characters, folded) : NULL;

	return at ? (int)(at - six_bit_characters) : NONE;
}

static int six_bit_of_ebcdic(int frame)
{
	return six_bit_of_ascii(ascii_of_ebcdic(frame));
}

static void offer_codes_below(size_t count)
{
	uint8_t codes[256];

	for (size_t i = 0; i < count; i++)
		codes[i] = (uint8_t)i;
	OK(try_write("data.bin", codes, count));
}

/* Reads each of the 256 frames, twice over in a record of its own. */
static void check_reading(const char *mnemonic, int (*expect)(int frame), int stand_in)
{
	struct buffer objects = { 0 };

	for (unsigned frame = 0; frame < 256; frame++)
		buffer_printf(&objects, "x%02X%02X ", frame, frame);
	load(buffer_text(&objects), "tracks=9");
	buffer_free(&objects);
	for (int frame = 0; frame < 256; frame++) {
		const int code = expect(frame);
		const int shown = code == NONE ? stand_in : code;

		GIVES(text("%s unit=1", mnemonic), code == NONE ? EIO : 0,
		      code == NONE ? "5324" : "40");
		SAME(cat_hex("data.bin"), text("%02X%02X", shown, shown));
	}
}

TEST(read_ascii_gives_six_bit_code_or_77)
{
	check_reading("read-ascii", six_bit_of_ascii, 077);
}

TEST(read_ebcdic_gives_six_bit_code_or_77)
{
	check_reading("read-ebcdic", six_bit_of_ebcdic, 077);
}

TEST(read_ascii_ebcdic_gives_ascii_or_eight_ones)
{
	check_reading("read-ascii-ebcdic", ascii_of_ebcdic, 0xFF);
}

TEST(all_64_codes_are_written_as_ascii_and_as_ebcdic)
{
	OK(panel("new x.tap"));
	offer_codes_below(64);
	GIVES("370100700000", 0, "4004");
	SAME(cat("./records/1/1.bin"), six_bit_characters);
	offer_codes_below(64);
	GIVES("340100700000", 0, "4004");
	SAME(cat_hex("./records/1/2.bin"), ebcdic_of_six_bit);
}

TEST(ascii_is_written_as_ebcdic_and_the_rest_as_eight_ones)
{
	const char *all = ebcdic_of_ascii;

	OK(panel("new x.tap"));
	offer_codes_below(128);
	GIVES("350100700000", 0, "4004");
	SAME(cat_hex("./records/1/1.bin"), ebcdic_of_ascii);
	offer_codes_below(256);
	GIVES("350100700000", 0, "4014");
	STATUS("meaning", "ready, ASCII alert");
	for (int i = 0; i < 128; i++)
		all = text("%sFF", all);
	SAME(cat_hex("./records/1/2.bin"), all);
}

TEST(every_code_but_the_bracket_survives_bcd)
{
	use("mts500", 13);
	OK(panel("new x.tap"));
	for (uint8_t code = 0; code < 64; code++) {
		const int back = code == BRACKET ? 0 : code;

		OK(try_write("data.bin", (uint8_t[]){ code, code, code, code }, 4));
		GIVES("write-bcd unit=13", code == BRACKET ? EIO : 0,
		      code == BRACKET ? "5324" : "4000");
		EQUAL(hex_at(cat_hex(text("./records/1/%d.bin", code + 1)), 3),
		      bcd_of_six_bit[code]);
		GIVES("backspace unit=13\nread-bcd unit=13", 0, "4000");
		EQUAL(hex_at(cat_hex("data.bin"), 3), back);
	}
}

TEST(frame_00_is_a_code_alert_to_a_program_and_itself_to_the_driver)
{
	use("mts500", 13);
	load("v01000100 *", "");
	GIVES("read-bcd unit=13", EIO, "5324");
	SAME(cat_hex("data.bin"), "010A010A");
	SAME(cat_hex("./files/1.bin"), "01000100");
	OK(panel("set mode=bcd"));
	EQUAL(read_errno("./files/1.bin"), EIO);
	OK(panel("new x.tap parity=even"));
	EQUAL(try_write("./files/next.bin", "\1\0\1", 3), EINVAL);
	OK(put("./files/next.bin", "\12\20\60\72"));
	SAME(cat_hex("./files/1.bin"), "0A10303A");
	GIVES("rewind unit=13\nread unit=13", 0, "4000");
	SAME(cat("data.txt"), "0 &+\n");
}

TEST(each_translator_needs_its_tracks_and_its_feature)
{
	static const char *const options[][2] = { { "ascii", "mtf504" },
						  { "ebcdic", "mtf505" },
						  { "ascii-ebcdic", "mtf506" } };

	load("'1111 *", "ring=yes");
	OK(put("unit13/panel", "new seven.tap"));
	GIVES("read-bcd unit=1", EINVAL, "4501");
	GIVES("write-bcd unit=1", EINVAL, "4501");
	GIVES("write-nine unit=13", EINVAL, "4540");
	for (size_t i = 0; i < COUNT(options); i++) {
		GIVES(text("read-%s unit=13", options[i][0]), EINVAL, "4540");
		GIVES(text("write-%s unit=13", options[i][0]), EINVAL, "4540");
		OK(panel(text("set %s=no", options[i][1])));
		SAME(value("./panel", options[i][1]), "no");
		for (size_t j = 0; j < COUNT(options); j++)
			EQUAL(control(text("rewind unit=1\nread-%s unit=1", options[j][0])) ==
				      EINVAL,
			      i == j);
		OK(panel(text("set %s=yes", options[i][1])));
		SAME(value("./panel", options[i][1]), "yes");
	}
}

TEST(the_mode_of_a_reel_chooses_its_read_and_its_write)
{
	static const struct {
		unsigned unit;
		const char *mode, *read, *write;
	} modes[] = {
		{ 1, "auto", "05", "15" },	   { 1, "binary", "05", "15" },
		{ 1, "nine", "03", "13" },	   { 13, "bcd", "04", "14" },
		{ 1, "ebcdic", "24", "34" },	   { 1, "ascii", "27", "37" },
		{ 1, "ascii-ebcdic", "25", "35" },
	};

	for (size_t i = 0; i < COUNT(modes); i++) {
		const unsigned unit = modes[i].unit;

		use("mts500", unit);
		OK(panel(text("new %zu.tap mode=%s", i, modes[i].mode)));
		OK(put("data.bin", "\1\2\3"));
		OK(control(text("write unit=%u", unit)));
		STATUS("function", text("%s%02o00700000", modes[i].write, unit));
		OK(control(text("rewind unit=%u\nread unit=%u", unit, unit)));
		STATUS("function", text("%s%02o00700000", modes[i].read, unit));
		SAME(cat_hex("data.bin"), "010203");
		SAME(cat_hex("./files/1.bin"), "010203");
	}
}
