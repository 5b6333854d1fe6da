/* AWS and HET. */
#include <bzlib.h>
#include <libdeflate.h>
#include <unistd.h>

#include "formats/image/fetch.h"
#include "formats/image/recorder.h"
#include "tests/formats/image/samples.h"

#define BLOCK "02000000A000C1C2 "
#define MARK  "000002004000 "
/* ABC, as zlib packs it. */
#define ZLIB_ABC "789C7374720600018D00C7 "

TEST(an_aws_block_runs_from_its_first_chunk_to_its_last)
{
	SAME(outline_hex("020000008000C1C2 010002000000C3 010001002000C4 000001004000", NULL),
	     "aws: 4 *");
	SAME(outline_hex("000000004000 000000004000", NULL), "aws: *x2");
	SAME(outline_hex(text("01010000A000%s 000001014000", copies("C1", 257)), NULL),
	     "aws: 257 *");
	SAME(outline_hex(BLOCK MARK "020000008000C1C2", NULL), "aws: 2 *; tail@14+8");
	SAME(outline_hex(BLOCK MARK "03000000A000C1C2", NULL), "aws: 2 *; tail@14+8");
	HAS(outline_hex("02000100A000C1C2", NULL), "not a tape image");
}

TEST(a_bad_aws_header_is_mended_from_the_next)
{
	static const char *const headers[] = { "02000000A800", "02000000A300", "02000000A001",
					       "02000000A180", "020000002000", "020000004000",
					       "01000000A000", "02000000E000" };

	for (size_t i = 0; i < COUNT(headers); i++)
		SAME(outline_hex(text(BLOCK MARK "%s C3C4" MARK BLOCK MARK, headers[i]), NULL),
		     "aws: 2 * ?2 * 2 *; broken@14+8");
	SAME(outline_hex(BLOCK MARK "000000004800" BLOCK MARK, NULL),
	     "aws: 2 *x2 2 *; broken@14+6");
}

TEST(any_compressed_block_makes_it_het)
{
	static const char *const flags[] = { "A100", "A080" };

	for (size_t i = 0; i < COUNT(flags); i++) {
		save_hex("x.tap", text(BLOCK "0B000200%s" ZLIB_ABC "00000B004000", flags[i]));
		SAME(outline_file("x.tap", (struct image_options){ 0 }), "het: 2 3 *");
		OK(panel("load x.tap"));
		SAME(cat_hex("./files/1.bin"), "C1C2414243");
	}
	SAME(outline_hex(BLOCK "03000200A100C1C2C3 000003004000", NULL), "het: 2 ?3 *; broken@8+9");
}

TEST(a_het_image_is_continued_in_its_own_compression)
{
	char plain[] = "ABC";
	char packed[64];
	unsigned size = sizeof(packed);
	const char *hex = "";
	const char *line = copies("A", 400);

	EQUAL(BZ2_bzBuffToBuffCompress(packed, &size, plain, 3, 1, 0, 0), BZ_OK);
	for (unsigned i = 0; i < size; i++)
		hex = text("%s%02X", hex, (uint8_t)packed[i]);
	save_hex("x.het", text("%02X000000A200%s 0000%02X004000", size, hex, size));
	OK(panel("load x.het ring=yes"));
	OK(put("./files/next.bin", line));
	HAS(file_hex("x.het") + 2 * (size + 12UL), "0000A200425A68");
	OK(panel("new y.het"));
	OK(put("./files/next.bin", line));
	HAS(file_hex("y.het"), "0000A10078");
	OK(panel("load x.het"));
	SAME(cat("./files/1.bin"), "ABC");
	SAME(cat("./files/2.bin"), line);
	OK(panel("load y.het"));
	SAME(cat("./files/1.bin"), line);
}

TEST(long_blocks_are_written_in_chunks_or_refused)
{
	load("#258 #65536 #3 *", "tracks=9");
	OK(panel("copy x.aws"));

	const char *hex = file_hex("x.aws");

	SAME(text("%.12s", hex), "02010000A000");
	SAME(text("%.12s", hex + 2UL * 264), "FFFF02018000");
	SAME(hex + 2UL * (270 + 65535), "0100FFFF20000003000100A000010203000003004000");
	EQUAL(panel("copy x.tpc"), EINVAL);
	EQUAL(panel("copy x.fkt"), EINVAL);
	load("#65535 *", "tracks=9");
	OK(panel("copy x.tpc"));
	OK(panel("copy x.fkt"));
	SAME(outline_file("x.tpc", (struct image_options){ 0 }), "tpc: 65535 *");
	SAME(outline_file("x.fkt", (struct image_options){ 0 }), "faketape: 65535 *");
}

TEST(chunks_that_disagree_about_compression_make_a_bad_block)
{
	static const char *const blocks[] = { "0B0000008100" ZLIB_ABC "02000B002000C1C2" MARK,
					      "020000008000C1C2 0B0002002100" ZLIB_ABC
					      "00000B004000" };

	for (size_t i = 0; i < COUNT(blocks); i++)
		SAME(outline_hex(text(BLOCK MARK "%s" BLOCK MARK, blocks[i]), NULL),
		     "aws: 2 * ?25 * 2 *; lost@14+25");
}

TEST(a_block_of_any_length_is_mended_from_the_next_header)
{
	static const unsigned lengths[] = { 1, 300, 65535 };

	for (size_t i = 0; i < COUNT(lengths); i++) {
		save_hex("x", BLOCK MARK "77770000A800");
		poke_hex("x", 20 + lengths[i],
			 text("0000%02X%02X4000", lengths[i] & 255, lengths[i] >> 8));
		SAME(outline_file("x", (struct image_options){ .tracks = 9 }),
		     text("aws: 2 * ?%u *; broken@14+%u", lengths[i], 6 + lengths[i]));
	}
}

TEST(data_that_looks_like_the_next_header_does_not_end_a_broken_block)
{
	SAME(outline_hex(BLOCK MARK "77770000A800 C1C2" MARK "C3C4 00000A004000", NULL),
	     "aws: 2 * ?10 *; broken@14+16");
}

TEST(zeros_are_no_middle_chunks)
{
	SAME(outline_hex(BLOCK MARK "020000008000C1C2 000000000000 010000002000C3 000001004000",
			 NULL),
	     "aws: 2 * ?21 *; lost@14+21");
}

TEST(a_block_that_has_been_cut_short_does_not_unpack)
{
	static const uint8_t stored[] = { 2, 0, 0, 0, 0x80, 0, 'A', 'B', 1, 0, 2, 0, 0x20, 0, 'C' };
	struct unpacker unpacker = { 0 };
	struct buffer out = { 0 };

	for (size_t size = 0; size <= sizeof(stored); size++) {
		buffer_clear(&out);
		EQUAL(aws_container.unpack(&unpacker, stored, size, &out), size == sizeof(stored));
	}
	SAME(buffer_text(&out), "ABC");
	buffer_free(&out);
	unpacker_free(&unpacker);
}

/* Whether a block of zeros that zlib has packed into one chunk can be had back. */
static bool zeros_unpack(size_t length)
{
	static uint8_t stored[6 + 65535] = { [4] = 0xA1 };
	struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(1);
	uint8_t *zeros = calloc(length, 1);
	const size_t size = libdeflate_zlib_compress(deflater, zeros, length, stored + 6, 65535);
	struct unpacker unpacker = { 0 };
	struct buffer out = { 0 };

	stored[0] = size & 255;
	stored[1] = size >> 8;

	const bool unpacks = het_container.unpack(&unpacker, stored, 6 + size, &out);

	buffer_free(&out);
	unpacker_free(&unpacker);
	free(zeros);
	libdeflate_free_compressor(deflater);
	return unpacks;
}

TEST(a_het_block_is_read_up_to_16_mib_and_written_up_to_2)
{
	ck_assert(zeros_unpack(16 << 20) && !zeros_unpack((16 << 20) + 1));
	ck_assert(can_hold(&het_container, 2 << 20, 0) &&
		  !can_hold(&het_container, (2 << 20) + 1, 0));
}

TEST(blocks_come_back_as_written_and_are_packed_only_if_they_shrink)
{
	static uint8_t frames[70000];
	struct fetcher fetcher = { 0 };
	struct error error;

	for (size_t i = 0; i < sizeof(frames); i++)
		frames[i] = (uint8_t)(i / 300);
	for (unsigned method = 0; method <= 2; method++) {
		const char *path = text("%u.%s", method, method ? "het" : "aws");
		struct image *image = image_create(path, &(struct image_options){ 0 }, &error);

		image->dialect.bzip2 = method == 2;
		ck_assert(record_frames(image, (struct place){ 0 }, frames, 3, 0, &error));
		SAME(file_hex(path), "03000000A000000000");
		ck_assert(record_frames(image, (struct place){ .entry = 1 }, frames, sizeof(frames),
					0, &error));
		EQUAL(size_of(path) < 10000, method != 0);
		ck_assert_mem_eq(fetch_frames(&fetcher, image, 1, &error), frames, sizeof(frames));
		image_close(image);
	}
	fetcher_free(&fetcher);
}

TEST(a_block_is_not_written_if_the_length_before_it_cannot_be_read)
{
	struct error error;

	save_hex("x.aws", BLOCK);

	struct image *image = opened("x.aws", (struct image_options){ 0 });
	const struct encoding encoding = { .source = &image->source,
					   .offset = 8,
					   .after_block = true };

	ck_assert(truncate("x.aws", 0) == 0);
	ck_assert(!aws_container.encode(&encoding, &(struct object){ .kind = OBJECT_MARK }, NULL,
					&error));
	image_close(image);
}

TEST(a_last_chunk_may_be_empty)
{
	SAME(outline_hex("020000008000C1C2 000002002000", NULL), "aws: 2");
}
