/* Files that are called tapes, and are none of ours. */
#include <unistd.h>

#include "tests/formats/image/samples.h"

#define SPECTRUM_HEADER "1300 00 03 44454D4F202020202020 0200 0080 0080 02 "
#define SPECTRUM_DATA	"0400 FF 0102 FC "

static void check_named(const char *refusal, const char *name)
{
	HAS(refusal, name);
	ck_assert_msg(!strstr(refusal, "container="), "%s", refusal);
}

TEST(a_spectrum_tape_is_not_taken_for_tpc)
{
	check_named(outline_hex(SPECTRUM_HEADER SPECTRUM_DATA, NULL), "ZX Spectrum");
	check_named(outline_hex(SPECTRUM_HEADER "FF7F FF", NULL), "ZX Spectrum");
	check_named(outline_hex(SPECTRUM_DATA SPECTRUM_DATA, NULL), "ZX Spectrum");
	check_named(outline_hex(text("0201 FF %s FF", copies("C1", 256)), NULL), "ZX Spectrum");
	SAME(outline_hex(SPECTRUM_HEADER SPECTRUM_DATA, "tpc"), "tpc: 19 4");
}

TEST(tpc_that_is_only_somewhat_like_it_still_mounts)
{
	SAME(outline_hex("1300 00 03 44454D4F202020202020 0200 0080 0080 83 00 0000", NULL),
	     "tpc: 19 *");
	SAME(outline_hex(text("1300 %s 0200 C1C2 0000", copies("00", 20)), NULL), "tpc: 19 2 *");
	SAME(outline_hex("0400 FFFFFFFF 0000", NULL), "tpc: 4 *");
	SAME(outline_hex("0400 00C1C100 0000", NULL), "tpc: 4 *");
}

TEST(cassettes_are_named_by_their_signatures)
{
	check_named(outline_hex("4336342D544150452D524157 01000000 02000000 3030", NULL),
		    "Commodore");
	check_named(outline_hex("16161624 00008000 0505 0501 00 4100", NULL), "Oric");
	check_named(outline_hex("5A585461706521 1A 0114", NULL), "ZX Spectrum");
	check_named(outline_hex("1FA6DEBACC137D74 D3D3", NULL), "MSX");
}

TEST(a_dectape_is_known_by_its_size_or_name)
{
	static const off_t sizes[] = { 380292, 377344, 295936, 591872 };

	for (size_t i = 0; i < COUNT(sizes); i++) {
		save("x.tap", "Not a chain of blocks", 21);
		ck_assert(truncate("x.tap", sizes[i]) == 0);
		check_named(outline_file("x.tap", (struct image_options){ .container = NULL }),
			    "DECtape");
	}
	save("x.tu56", "Not a chain of blocks", 21);
	check_named(outline_file("x.tu56", (struct image_options){ 0 }), "DECtape");
}

TEST(paper_tape_is_known_by_its_leader_its_text_or_its_name)
{
	static const char *const leaders[] = { "00", "80" };

	for (size_t i = 0; i < COUNT(leaders); i++)
		check_named(
			outline_hex(text("%s 4200 3E01 2A17 0F3C", copies(leaders[i], 8)), NULL),
			"paper tape");
	check_named(outline_hex("D4C1D0C5 00 8D8A", NULL), "paper tape");
	check_named(outline_hex("D44150C5 8D0A C5 4E 44 8D0A", NULL), "paper tape");
	save("x.ptp", "Not a chain of blocks", 21);
	check_named(outline_file("x.ptp", (struct image_options){ 0 }), "paper tape");
	HAS(outline_hex(text("%s 4200 3E01", copies("80", 7)), NULL), "container=");
	HAS(outline_hex(text("%s 4200 3E01", copies("20", 8)), NULL), "container=");
	HAS(outline_hex("D44350C5 8D0A 8D8A", NULL), "container=");
}

TEST(an_image_that_holds_together_mounts_whatever_its_name_or_first_bytes)
{
	tape("x.ptp", "xC1C2 *");
	SAME(outline_file("x.ptp", (struct image_options){ 0 }), "simh: 2 *");
	/* Its first 21 bytes are also a Spectrum header, with the right check. */
	SAME(outline_hex(text("13000000 C1C1%s 00 13000000", copies("00", 17)), NULL), "simh: 19");
}

TEST(a_roll_of_paper_tape_has_more_than_leader_and_is_not_endless)
{
	const struct image_options options = { 0 };

	HAS(outline_hex(copies("80", 8), NULL), "container=");
	check_named(outline_hex(text("%s 42", copies("80", 8)), NULL), "paper tape");
	HAS(outline_hex("D4C1D0C5", NULL), "container=");
	HAS(outline_hex("43C1D0C5 8D8A", NULL), "container=");
	check_named(outline_hex("D4C1D0C5 8D8A", NULL), "paper tape");
	save_hex("x", "D4C1D0C5 8D8A");
	ck_assert(truncate("x", 128L * 1024) == 0);
	check_named(outline_file("x", options), "paper tape");
	ck_assert(truncate("x", 128L * 1024 + 1) == 0);
	HAS(outline_file("x", options), "container=");
}
