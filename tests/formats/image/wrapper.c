/* Compressed images: whole, padded, cut off and corrupt. */
#include <archive.h>
#include <archive_entry.h>
#include <unistd.h>

#include "formats/image/open.h"
#include "tests/formats/image/samples.h"

enum { CARD = 80, FRAMED = CARD + 8, CARDS = 3200 };

static const char *const summed[] = { "gzip", "bzip2", "xz", "zstd", "lzip" };

/* A SIMH image of cards that are random enough not to pack into nothing. */
static struct buffer cards(size_t count)
{
	struct buffer image = { 0 };

	for (size_t i = 0; i < count; i++) {
		buffer_append(&image, "P\0\0", 4);
		for (size_t column = 0; column < CARD; column++)
			buffer_fill(&image, column < 32 ? (uint8_t)('A' + roll(26)) : ' ', 1);
		buffer_append(&image, "P\0\0", 4);
	}
	return image;
}

static la_ssize_t collect(struct archive *archive, void *out, const void *bytes, size_t size)
{
	(void)archive;
	buffer_append(out, bytes, size);
	return (la_ssize_t)size;
}

/* Adds a member to `out`, as libarchive's writer makes it. */
static void pack(struct buffer *out, const char *kind, const uint8_t *bytes, size_t size)
{
	struct archive *archive = archive_write_new();
	struct archive_entry *entry = archive_entry_new();

	if (strcmp(kind, "zip") == 0) {
		archive_write_set_format_zip(archive);
	} else {
		archive_write_set_format_raw(archive);
		EQUAL(archive_write_add_filter_by_name(archive, kind), ARCHIVE_OK);
		archive_write_set_filter_option(archive, NULL, "compression-level", "1");
	}
	archive_write_set_bytes_per_block(archive, 0);
	archive_write_open(archive, out, NULL, collect, NULL);
	archive_entry_set_pathname(entry, "a.tap");
	archive_entry_set_filetype(entry, AE_IFREG);
	EQUAL(archive_write_header(archive, entry), ARCHIVE_OK);
	archive_write_data(archive, bytes, size);
	archive_entry_free(entry);
	EQUAL(archive_write_free(archive), ARCHIVE_OK);
}

/* Loads the bytes, and gives the counts of records and of bad ones, and whether it is faulted. */
static const char *verdict(const struct buffer *bytes)
{
	save("packed", bytes->data, bytes->size);
	OK(panel("load packed"));
	return text("%s %s %s", value("./info", "records"), value("./info", "bad_records"),
		    strstr(cat("./errors"), "\twrapper\t") ? "damaged" : "clean");
}

TEST(members_and_padding_are_read_and_other_trailing_bytes_reported)
{
	struct buffer image = cards(20);
	struct buffer packed = { 0 };

	for (size_t i = 0; i < COUNT(summed); i++) {
		buffer_clear(&packed);
		pack(&packed, summed[i], image.data, 1000);

		const size_t first = packed.size;

		pack(&packed, summed[i], image.data + 1000, image.size - 1000);
		SAME(verdict(&packed), "20 0 clean");
		SAME(value("./info", "compression"), summed[i]);
		buffer_fill(&packed, 0, 3);
		SAME(verdict(&packed), "20 0 clean");
		buffer_fill(&packed, 0x1A, 50);
		SAME(verdict(&packed), "20 0 clean");
		packed.data[first] ^= 1;
		if (strcmp(summed[i], "xz") != 0)
			SAME(verdict(&packed), "11 0 damaged");
	}
	buffer_free(&packed);
	buffer_free(&image);
}

TEST(each_gzip_member_is_held_to_its_own_trailer)
{
	struct buffer image = cards(20);
	struct buffer packed = { 0 };
	size_t ends[2];

	for (size_t half = 0; half < 2; half++) {
		pack(&packed, "gzip", image.data + half * 10 * FRAMED, 10UL * FRAMED);
		ends[half] = packed.size;
		buffer_fill(&packed, 0, 512);
	}
	SAME(verdict(&packed), "20 0 clean");
	for (size_t i = 0; i < 4; i++) {
		uint8_t *sum_or_size = packed.data + ends[i / 2] - (i % 2 ? 4 : 8);

		*sum_or_size ^= 1;
		SAME(verdict(&packed), "20 20 damaged");
		HAS(cat("./errors"), "gzip: the checksum does not match");
		*sum_or_size ^= 1;
	}
	packed.data[ends[0] + 512 + 10] |= 6; /* a kind of deflate block that does not exist */
	SAME(verdict(&packed), "10 10 damaged");
	buffer_free(&packed);
	buffer_free(&image);
}

TEST(a_cut_costs_only_what_follows_it)
{
	static const char *const kinds[] = { "gzip", "bzip2", "xz", "zstd", "lzip", "zip" };
	struct buffer image = cards(CARDS);
	struct buffer packed = { 0 };

	for (size_t i = 0; i < COUNT(kinds); i++) {
		buffer_clear(&packed);
		pack(&packed, kinds[i], image.data, image.size);
		packed.size = packed.size * 5 / 6;
		HAS(verdict(&packed), " 0 damaged");
		HAS(cat("./errors"), "cut off");

		const char *read = cat("./files/1.bin");

		ck_assert_uint_gt(strlen(read), (size_t)CARDS / 4 * CARD);
		for (size_t card = 0; read[card * CARD]; card++)
			ck_assert_mem_eq(read + card * CARD, image.data + card * FRAMED + 4, CARD);
	}
	buffer_free(&packed);
	buffer_free(&image);
}

TEST(a_wrong_sum_is_not_taken_for_a_cut)
{
	struct buffer image = cards(CARDS);
	struct buffer packed = { 0 };

	pack(&packed, "lzip", image.data, image.size);
	packed.data[packed.size - 20] ^= 1;
	verdict(&packed);
	SAME(value("./info", "bad_records"), value("./info", "records"));
	buffer_clear(&packed);
	pack(&packed, "zip", image.data, image.size);
	packed.data[packed.size / 2] ^= 1;
	verdict(&packed);
	SAME(value("./info", "bad_records"), value("./info", "records"));
	buffer_free(&packed);
	buffer_free(&image);
}

TEST(layers_and_skippable_frames_are_taken_off)
{
	struct buffer image = cards(20);
	struct buffer once = { 0 };
	struct buffer twice = { 0 };

	pack(&once, "gzip", image.data, image.size);
	pack(&twice, "gzip", once.data, once.size);
	SAME(verdict(&twice), "20 0 clean");
	twice.data[twice.size - 8] ^= 1;
	SAME(verdict(&twice), "20 20 damaged");
	buffer_clear(&once);
	buffer_append(&once, "\x5A\x2A\x4D\x18\3\0\0\0ABC", 11);
	pack(&once, "zstd", image.data, image.size);
	SAME(verdict(&once), "20 0 clean");
	buffer_free(&twice);
	buffer_free(&once);
	buffer_free(&image);
}

TEST(a_plain_image_may_begin_like_a_compressed_one)
{
	static const struct {
		const char *container, *length;
		size_t header, block, trailer;
	} cases[] = {
		{ "simh", "\x1F\x8B\x08\0", 4, 559903 + 1, 4 },
		{ "tpc", "\x1F\x9D", 2, 40223 + 1, 0 },
	};
	struct buffer image = { 0 };

	/* As the third byte of a file from compress, 0x90 is right and 'A' is wrong. */
	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		buffer_clear(&image);
		buffer_append(&image, cases[i / 2].length, cases[i / 2].header);
		buffer_fill(&image, i % 2 ? 0x90 : 'A', cases[i / 2].block);
		buffer_append(&image, cases[i / 2].length, cases[i / 2].trailer);
		buffer_fill(&image, 0, 2 * cases[i / 2].header);
		SAME(verdict(&image), "1 0 clean");
		OK(panel(text("load packed ring=yes container=%s", cases[i / 2].container)));
		SAME(value("./info", "compression"), "none");
	}
	save("words", "BZh is how it begins", 20);
	EQUAL(panel("load words"), EINVAL);
	HAS(cat("status"), "bzip2");
	OK(panel("load words container=raw"));
	SAME(cat("./files/1.bin"), "BZh is how it begins");
	HAS(cat("./errors"), "\twrapper\t");
	buffer_free(&image);
}

static bool count_down(void *pauses_left, struct error *error)
{
	return (*(int *)pauses_left)-- > 0 || FAIL(error, EINTR, "interrupted");
}

TEST(opening_can_be_interrupted_at_any_pause)
{
	struct buffer image = cards(20);
	struct buffer packed = { 0 };
	struct error error;
	int left = 0;
	const struct image_options options = { .pause = &(struct pause){ count_down, &left } };

	for (size_t i = 0; i < 2; i++) {
		struct image *opened = NULL;
		int allowed = 0;

		buffer_clear(&packed);
		pack(&packed, summed[i], image.data, image.size);
		save("packed", packed.data, packed.size);
		for (left = 0; !(opened = image_open("packed", &options, &error)); left = ++allowed)
			ck_assert_msg(error.code == EINTR, "pause %d: %s", allowed, error.text);
		ck_assert(allowed > 0 && opened->count == 20 && opened->flaw_count == 0);
		ck_assert(!opened->source.pause);
		image_close(opened);
	}
	buffer_free(&packed);
	buffer_free(&image);
}

TEST(zstd_frames_are_joined_and_their_padding_passed_over)
{
	/* One block as the zstd program packs it, then eight zeros as a run, then padding. */
	save_hex("a.zst", "28B52FFD240A51000002000000414202000000D1F83CA6 28B52FFD200843000000 "
			  "1A1A1A1A1A1A1A1A1A1A");
	OK(panel("load a.zst"));
	SAME(cat("./files/1.bin"), "AB");
	SAME(value("./info", "marks"), "2");
	ck_assert(!strstr(cat("./errors"), "wrapper"));
}

TEST(zstd_may_have_a_long_window)
{
	/* RFC 8878: a window of 256 MiB, and one raw block. */
	save_hex("a.zst", "28B52FFD 00 90 710000 02000000 4142 02000000 00000000");
	OK(panel("load a.zst"));
	SAME(cat("./files/1.bin"), "AB");
	ck_assert(!strstr(cat("./errors"), "wrapper"));
}

TEST(a_wrong_zstd_sum_spoils_every_record)
{
	save_hex("a.zst", "28B52FFD2004 210000 02000000 28B52FFD2006 310000 414202000000 "
			  "28B52FFD240A51000002000000414202000000D1F83CA7");
	HAS(outline_file("a.zst", (struct image_options){ .tracks = 9 }), "simh: ?2");
}

TEST(what_follows_the_compressed_data_is_counted)
{
	static const char *const kinds[] = { "gzip", "zstd", "bzip2" };

	for (size_t i = 0; i < COUNT(kinds); i++) {
		tape("x", "'AB *");
		compress_file("x", kinds[i]);
		poke_hex("x", size_of("x"), "000077");
		OK(panel("load x"));
		HAS(cat("./errors"), "the last 3 bytes cannot be unpacked");
		SAME(cat("./files/1.bin"), "AB");
	}
}

TEST(a_skippable_frame_may_have_any_of_sixteen_numbers_and_lie_anywhere)
{
	static const char block[] = "28B52FFD240A51000002000000414202000000D1F83CA6";

	SAME(outline_hex(text("512A4D18 00000000 %s 5F2A4D18 01000000 77 %s", block, block), NULL),
	     "simh: 2x2");
	SAME(outline_hex(text("%s 502A4D19 00000000 %s", block, block), NULL),
	     "simh: 2; wrapper@10+0");
	SAME(outline_hex(text("%s 602A4D18 00000000 %s", block, block), NULL),
	     "simh: 2; wrapper@10+0");
}

TEST(an_image_from_compress_is_told_from_a_simh_length)
{
	tape("x", "'AB *");
	compress_file("x", "compress");
	OK(panel("load x"));
	SAME(value("./info", "compression"), "compress");
	SAME(cat("./files/1.bin"), "AB");
	tape("y", "#40223 *");
	SAME(outline_file("y", (struct image_options){ .container = &raw_container, .tracks = 9 }),
	     "raw: 10240x3 9516");
}

TEST(an_empty_compressed_file_is_a_blank_tape_and_a_bare_header_is_refused)
{
	SAME(outline_hex("1F8B0800000000000003 0300 00000000 00000000", NULL), "simh:");
	HAS(outline_hex("1F8B080000000000", NULL), "nothing can be unpacked from it as gzip");
	HAS(outline_hex("504B0304 00000000 0000", NULL), "nothing can be unpacked from it as zip");
	HAS(outline_hex("4C5A4950 77777777 7777", NULL), "lzip header is damaged");
}

TEST(a_zip_from_macos_holds_one_image)
{
	tape("a", "xC1C2 *");
	bundle("x.zip", "__MACOSX/a=a link=nowhere a");
	SAME(outline_file("x.zip", (struct image_options){ 0 }), "simh: 2 *");
}

TEST(a_zstd_run_may_outlast_its_input)
{
	/* RFC 8878: two blocks that each repeat one byte 131,072 times. */
	save_hex("a.zst", "28B52FFD 00 58 020010C1 030010C1");
	SAME(outline_file("a.zst", (struct image_options){ .container = &raw_container,
							   .block_size = 65536 }),
	     "raw: 65536x4");
}
