/* Tape Image Format. */
#include "tests/formats/image/samples.h"

/* The block C1C2 at 0, a mark at 14, the block C3 at 26, and a mark at 39. */
#define FIRST  "00000000 00000000 0E000000 C1C2 "
#define MARK   "01000000 00000000 1A000000 "
#define SECOND "00000000 0E000000 27000000 C3 "
#define LAST   "01000000 1A000000 33000000"

TEST(tif_is_read_in_either_byte_order)
{
	SAME(outline_hex(FIRST MARK SECOND LAST, NULL), "tif: 2 * 1 *");
	SAME(outline_hex("00000000 00000000 0000000E C1C2 00000001 00000000 0000001A", NULL),
	     "tif: 2 *");
	SAME(outline_hex("00000000 00000000 0E000000 C1C2", NULL), "tif: 2");
	SAME(outline_hex("01000000 00000000 0C000000 00000000 00000000 19000000 C1", NULL),
	     "tif: * 1");
}

TEST(tif_is_written_with_both_offsets)
{
	OK(panel("new x.tif"));
	OK(put("./files/next.bin", "AB"));
	OK(put("./files/next.bin", "C"));
	SAME(file_hex("x.tif"), "00000000000000000E000000414201000000000000001A000000"
				"000000000E0000002700000043010000001A00000033000000"
				"01000000270000003F000000");
	save_hex("big", "00000000 00000000 0000000E C1C2 00000001 00000000 0000001A");
	OK(panel("load big ring=yes"));
	OK(put("./files/next.bin", "C"));
	HAS(file_hex("big"), "000000000000000E0000002743000000010000001A00000033");
}

TEST(a_damaged_tif_header_costs_only_its_block)
{
	SAME(outline_hex(FIRST MARK "00000000 0E000000 77770000 C3 " LAST, NULL),
	     "tif: 2 * ?1 *; broken@26+13");
	SAME(outline_hex(FIRST MARK "02000000 0E000000 27000000 C3 " LAST, NULL),
	     "tif: 2 * ?1 *; broken@26+13");
	SAME(outline_hex(FIRST MARK "00000000 0E000000 28000000 C3 " LAST, NULL),
	     "tif: 2 * ?1 *; broken@26+13");
	SAME(outline_hex(FIRST "01000000 00000000 1B000000 " SECOND LAST, NULL),
	     "tif: 2 * 1 *; broken@14+12");
	SAME(outline_hex(FIRST MARK "00000000 0E000000 28000000 C3", NULL), "tif: 2 *; tail@26+13");
}

TEST(a_tif_image_is_written_up_to_4_gib)
{
	ck_assert(can_hold(&tif_container, 80, UINT32_MAX - 92));
	ck_assert(!can_hold(&tif_container, 81, UINT32_MAX - 92));
}

TEST(a_tif_mark_holds_no_data)
{
	SAME(outline_hex(FIRST MARK "01000000 0E000000 27000000 C3 " LAST, NULL),
	     "tif: 2 * ?1 *; broken@26+13");
}

TEST(a_wrong_tif_offset_is_noticed_even_if_it_leads_to_a_header)
{
	SAME(outline_hex(FIRST MARK "00000000 0E000000 33000000 C3 " LAST
				    "01000000 27000000 3F000000",
			 NULL),
	     "tif: 2 * ?1 *x2; broken@26+13");
}
