/* Recognising containers, and what is made of damage. */
#include <libdeflate.h>
#include <unistd.h>

#include "tests/formats/outline.h"

#define NO_ERRORS "file\trecord\toffset\tkind\tdetail\n"

static void load_hex(const char *hex, const char *settings)
{
	unlink("x.tap");
	save_hex("x.tap", hex);
	OK(panel(text("load x.tap %s", settings)));
}

/* The block ABC and two marks. */
static const char *const abc[][2] = {
	{ "simh", "030000004142430003000000 00000000 00000000" },
	{ "e11", "0300000041424303000000 00000000 00000000" },
	{ "tpc", "030041424300 0000 0000" },
	{ "aws", "03000000A000414243 000003004000 000000004000" },
	{ "het", "0B000000A100789C7374720600018D00C7 00000B004000 000000004000" },
	{ "faketape",
	  "303030303030303330303033414243 303030333030303030303033 303030303030303030303030" },
};

TEST(each_container_is_recognised_by_content)
{
	for (size_t i = 0; i < COUNT(abc); i++) {
		load_hex(abc[i][1], "");
		SAME(value("./info", "container"), abc[i][0]);
		SAME(list("./records"), "0001");
		SAME(cat("./files/1.bin"), "ABC");
		SAME(cat("./errors"), NO_ERRORS);
	}
	use("univac1240", 1);
	load_hex("F17233 8F 8F0F", "");
	SAME(value("./info", "container"), "p7b");
	SAME(cat_hex("./files/1.bin"), "313233");
	SAME(value("./info", "marks"), "2");
}

TEST(each_container_is_written_as_it_is_read)
{
	for (size_t i = 0; i < COUNT(abc); i++) {
		char *expected = text("%s", abc[strcmp(abc[i][0], "het") ? i : i - 1][1]);

		for (char *space = strchr(expected, ' '); space; space = strchr(space, ' '))
			memmove(space, space + 1, strlen(space));
		OK(panel(text("new %zu.tap container=%s", i, abc[i][0])));
		OK(put("./files/next.bin", "ABC"));
		SAME(file_hex(text("%zu.tap", i)), expected);
	}
}

TEST(no_setting_sticks_to_the_next_reel)
{
	load_hex(abc[2][1], "container=tpc code=cp500 on_error=continue");
	load_hex(abc[0][1], "");
	SAME(value("./panel", "container"), "auto");
	SAME(cat("./files/1.txt"), "ABC\n");
}

TEST(what_is_no_tape_is_refused_with_a_hint)
{
	static const char *const texts[] = { "Dear reader,\nthis is a letter.\n",
					     "%PDF-1.4\n%\xE2\xE3\xCF\xD3\n1 0 obj\n<<>>\n",
					     "\xEF\xBB\xBFname,value\r\n",
					     "\xC8\xC5\xD3\xD3\xD6\x40\xE6\xD6\xD9\xD3\xC4" };
	uint8_t noise[4096];

	for (size_t i = 0; i < 200; i++) {
		for (size_t at = 0; at < sizeof(noise); at++)
			noise[at] = (uint8_t)roll(256);
		save("x.tap", i < COUNT(texts) ? (const void *)texts[i] : noise,
		     i < COUNT(texts) ? strlen(texts[i]) : sizeof(noise));
		EQUAL(panel("load x.tap"), EINVAL);
		HAS(value("status", "error"), "not a tape image");
		HAS(value("status", "error"), "container=");
	}
	OK(panel("load x.tap container=raw blksize=1000"));
	HAS(cat("./index"), "1\t5\t4096\t96\t1000");
	OK(panel("set blksize=3000"));
	HAS(cat("./index"), "1\t2\t4096\t1096\t3000");
}

TEST(simh_may_mix_padding_or_be_big_endian)
{
	load_hex("02000000414202000000 0300000041424303000000 00000000 00000000", "");
	SAME(cat("./files/1.bin"), "ABABC");
	load_hex("00000002414200000002 000000034142430000000003 00000000 00000000", "ring=yes");
	SAME(cat("./files/1.bin"), "ABABC");
	SAME(cat("./errors"), NO_ERRORS);
	OK(put("./files/next.bin", "CD"));
	HAS(file_hex("x.tap"), "00000002434400000002");
}

TEST(extended_simh_objects_are_stepped_over)
{
	load("=020000E04869020000E0 'AB =01000070 =0200001058580200001000000080 =00000080 'CD * "
	     "=FFFFFFFF5A5A",
	     "on_error=continue");
	SAME(cat("./files/1.bin"), "ABCD");
	SAME(value("./info", "bad_records"), "1");
	SAME(cat("./tail.bin"), "ZZ");
}

TEST(an_aws_block_may_come_in_chunks)
{
	load_hex("020000008000414201000200200043000001004000", "");
	SAME(list("./records/1"), "000001.bin 000001.oct 000001.txt");
	SAME(cat("./files/1.bin"), "ABC");
}

TEST(tiny_blocks_need_no_comment)
{
	load("'A 'AB 'ABC 'ABCD 'ABCDE * *", "");
	SAME(cat("./errors"), NO_ERRORS);
	load("x2B00003000 * *", "");
	SAME(cat_hex("./files/1.bin"), "2B00003000");
}

TEST(a_tpc_overrun_is_reported_with_its_offset)
{
	load_hex("020041420000FF7F4344", "container=tpc");
	SAME(cat("./files/1.bin"), "AB");
	HAS(cat("./errors"), "\t6\ttail\t");
	SAME(cat_hex("./tail.bin"), "FF7F4344");
}

TEST(the_chain_is_found_again_after_a_broken_length)
{
	static const char *const broken[] = { "=02000000434403000000", "=77665500434402000000",
					      "=00000000434402000000" };

	for (size_t i = 0; i < COUNT(broken); i++) {
		load(text("'AB %s %s * 'EF * *", i == 2 ? "" : "*", broken[i]), "");
		HAS(cat("./errors"), "\tbroken\t");
		EQUAL(read_errno(i == 2 ? "./files/1.bin" : "./files/2.bin"), EIO);
		SAME(cat(i == 2 ? "./files/2.bin" : "./files/3.bin"), "EF");
		OK(panel("set on_error=continue"));
		SAME(cat(i == 2 ? "./records/1/2.bin" : "./files/2.bin"), "CD");
	}
	load("'AB =DEADBEEFDEADBEEFDEAD * 'EF * *", "on_error=continue");
	SAME(cat_hex("./records/1/2.bin"), "DEADBEEFDEADBEEFDEAD");
	SAME(cat("./files/2.bin"), "EF");
	load("=0909090909090909 'AB:80 'CD:80 'EF:80 * *", "");
	SAME(value("./info", "records"), "4");
	load_hex("02000000A0004142 FF000200A0004344 000002004000 02000000A0004546 000002004000",
		 "on_error=continue");
	SAME(cat("./files/1.bin"), "ABCD");
	SAME(cat("./files/2.bin"), "EF");
}

TEST(whatever_one_byte_does_the_other_records_survive)
{
	const char *objects = "";
	struct buffer content = { 0 };

	for (int i = 0; i < 8; i++)
		objects = text("%s e'CARD_%d:80", objects, i);
	for (size_t at = 3UL * 88; at < 4UL * 88; at += at % 88 == 3 ? 81 : 1) {
		for (int bit = 0; bit < 8; bit++) {
			tape("x.tap", text("%s * *", objects));

			FILE *image = fopen("x.tap", "r+");
			const int byte = fseek(image, (long)at, SEEK_SET) ? 0 : fgetc(image);

			fseek(image, (long)at, SEEK_SET);
			fputc(byte ^ 1 << bit, image);
			fclose(image);
			OK(panel("load x.tap"));
			EQUAL(try_read("./records/1/4.txt", &content), EIO);
			SAME(cat("./records/1/8.txt"), "CARD 7\n");
		}
	}
	buffer_free(&content);
}

TEST(a_half_gap_is_passed_in_both_directions)
{
	load("'AB =FFFFFEFFFFFF 'CD * *", "");
	SAME(cat("./files/1.bin"), "ABCD");
	OK(control("backspace unit=1 count=2\nread unit=1"));
	SAME(cat("data.bin"), "AB");
}

static void put_chunks(struct buffer *image, const uint8_t *bytes, size_t size, size_t each,
		       uint8_t method)
{
	size_t previous = 0;

	for (size_t at = 0; at < size; at += previous) {
		const size_t length = size - at < each ? size - at : each;

		buffer_append(
			image,
			(uint8_t[]){ length & 255, length >> 8, previous & 255, previous >> 8,
				     (at ? 0 : 0x80) | (at + length == size ? 0x20 : 0) | method,
				     0 },
			6);
		buffer_append(image, bytes + at, length);
		previous = length;
	}
	save("x.tap", image->data, image->size);
	buffer_free(image);
}

TEST(one_large_block_is_the_same_in_every_container)
{
	enum { SIZE = 262144 };
	static uint8_t block[SIZE];
	static uint8_t packed[SIZE];
	struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(6);
	struct buffer content = { 0 };

	for (size_t i = 0; i < SIZE; i++)
		block[i] = (i + 1) % 64;

	const size_t packed_size = libdeflate_zlib_compress(deflater, block, SIZE, packed, SIZE);

	for (int form = 0; form < 3; form++) {
		if (form == 0)
			tape("x.tap", "#262144");
		else
			put_chunks(&(struct buffer){ 0 }, form == 1 ? block : packed,
				   form == 1 ? SIZE : packed_size,
				   form == 1 ? 65535 : packed_size / 2 + 1, form == 2);
		OK(panel("load x.tap tracks=9"));
		OK(try_read("./records/1/1.bin", &content));
		ck_assert(content.size == SIZE && memcmp(content.data, block, SIZE) == 0);
	}
	packed[packed_size / 2] ^= 0x55;
	put_chunks(&(struct buffer){ 0 }, packed, packed_size, 65535, 1);
	OK(panel("load x.tap tracks=9"));
	EQUAL(try_read("./files/1.bin", &content), EIO);
	libdeflate_free_compressor(deflater);
	buffer_free(&content);
}

TEST(stored_parity_is_checked)
{
	use("univac1240", 1);
	load("x404040404001 x404040404041", "tracks=7 parity=odd");
	SAME(cat_hex("./records/1/1.bin"), "000000000001");
	EQUAL(read_errno("./records/1/2.bin"), EIO);
	HAS(cat("./errors"), "1\t2\t14\tparity");
}

static const char *tracks_of(const char *objects)
{
	static int serial;
	const char *path = text("guess%d", serial++);
	struct error error;

	tape(path, objects);
	ck_assert(room_place_all(&room, &path, 1, NULL, &error));
	for (const struct unit *unit = room_next_unit(&room, NULL);;
	     unit = room_next_unit(&room, unit))
		if (unit->transport.reel && strcmp(unit->transport.reel->name, path) == 0)
			return unit->machine->name;
}

TEST(uniform_parity_by_chance_is_not_seven_tracks)
{
	SAME(tracks_of("'________ 'ABD 'CEF_I *"), "mts500");
	SAME(tracks_of("'12345_67890 *"), "mts500");
	SAME(tracks_of("e'_:80 *"), "mts500");
	SAME(tracks_of("'ABCDEFGHIJKLM:2000 'NOPQRSTUVWXYZ:2000 *"), "mts500");
	SAME(tracks_of("p151221212405 *"), "univac1240");
	SAME(tracks_of("o151221212405 *"), "univac1240");
}

TEST(megabytes_of_zeros_make_no_files)
{
	tape("x.tap", "'AB * *");
	ck_assert(truncate("x.tap", 64 << 20) == 0);
	OK(panel("load x.tap"));
	SAME(list("./records"), "0001");
	HAS(cat("./errors"), "\tpadding\t");
	save_hex("x.bcd", "F172338F");
	ck_assert(truncate("x.bcd", 1 << 20) == 0);
	use("univac1240", 1);
	OK(panel("load x.bcd"));
	SAME(list("./records"), "0001");
}

TEST(a_limit_is_named_when_it_is_passed)
{
	save_hex("x.tap", "02000004");
	ck_assert(truncate("x.tap", 4 + 0x04000002) == 0);

	FILE *image = fopen("x.tap", "a");

	ck_assert(fwrite("\2\0\0\4", 4, 1, image) == 1 && fclose(image) == 0);
	EQUAL(panel("load x.tap"), EFBIG);
	HAS(cat("status"), "limit of 64 MiB");
}

TEST(copy_says_what_the_target_cannot_hold)
{
	load("'ABC !'DEF * * 'GH *", "on_error=continue");
	OK(panel("copy whole.e11"));
	EQUAL(panel("copy part.aws"), EINVAL);
	HAS(cat("status"), "cannot hold the error flag");
	EQUAL(panel("copy part.p7b"), EINVAL);
	EQUAL(access("part.aws", F_OK), -1);
	OK(panel("copy part.aws lossy=yes"));
	HAS(cat("./errors"), "1 error flag");
	EQUAL(panel("copy part.aws lossy=yes"), EEXIST);
	SAME(file_hex("whole.e11"), "03000000414243030000000300008044454603000080000000000000000002"
				    "00000047480200000000000000");
	use("univac1240", 1);
	load("p0102 v0102 *", "");
	OK(panel("copy seven.p7b"));
	SAME(file_hex("seven.p7b"), "8102C1428F");
}

TEST(a_stray_high_bit_spoils_only_its_block)
{
	const char *frames = "";

	for (int i = 0; i < 640; i++)
		frames = text("%s%02o", frames, i % 64);

	const char *const reels[] = { "#3000 x014203 #3000 *", "#3000 x018203 #3000 *",
				      text("p%s x018204 p%s *", frames, frames) };

	for (size_t i = 0; i < COUNT(reels); i++)
		SAME(tracks_of(reels[i]), "univac1240");
	SAME(tracks_of(text("'%s x451A *", copies("0123456789+-.,*/()$_", 100))), "mts500");
	SAME(tracks_of("#30 o20 x42 'A *"), "mts500");
	SAME(tracks_of(text("#30 %s x42 *", copies("'_:84 ", 12))), "univac1240");
	SAME(tracks_of("#3000 'VOL #3000 *"), "mts500");
	use("univac1240", 4);
	for (size_t i = 0; i < 2 * COUNT(reels); i++) {
		load(reels[i / 2], i % 2 ? "tracks=7" : "");
		SAME(value("./info", "bad_records"), "1");
		EQUAL(read_errno("./records/1/2.bin"), EIO);
		EQUAL(read_errno("./records/1/3.bin"), 0);
		HAS(cat("./errors"), "\twidth\t");
	}
}

TEST(figures_with_stored_parity_are_seven_tracks)
{
	SAME(tracks_of(text("p%s *", copies("60616263646566677071", 30))), "univac1240");
	SAME(tracks_of(text("'%s *", copies("0123456789E", 30))), "mts500");
	SAME(tracks_of(text("'TITLE_OF_RUN %s *", copies("'0.0000 ", 100))), "mts500");
}

/* Loads a TPC image of blocks of one frame repeated, less its last `cut` bytes. */
static void load_tpc(const unsigned *lengths, size_t count, uint8_t frame, size_t cut)
{
	struct buffer image = { 0 };

	for (size_t i = 0; i < count; i++) {
		buffer_append(&image, (uint8_t[]){ lengths[i] & 255, lengths[i] >> 8 }, 2);
		buffer_fill(&image, frame, lengths[i]);
	}
	unlink("x.tap");
	save("x.tap", image.data, image.size - cut);
	buffer_free(&image);
	OK(panel("load x.tap"));
	SAME(value("./info", "container"), "tpc");
}

TEST(tpc_blocks_may_vary_in_length)
{
	static const unsigned cut[] = { 2784, 2766, 2730, 2748, 1512, 2682, 2778, 2760, 2772 };
	static const unsigned labelled[] = { 80, 80, 80, 0,  2640, 0,	80,   80,  0,
					     80, 80, 0,	 60, 284,  296, 2032, 3220 };
	static const unsigned unmarked[] = { 0x29D2, 0x18C0, 0x0AFE };

	load_tpc((unsigned[]){ 900, 900, 900, 900, 900, 301, 40 }, 7, 0xC1, 0);
	SAME(value("./info", "records"), "7");
	load_tpc(labelled, COUNT(labelled), 0xC1, 100);
	use("univac1240", 1);
	load_tpc(cut, COUNT(cut), 1, 100);
	load_tpc(unmarked, COUNT(unmarked), 1, 0);
	SAME(value("./info", "records"), "3");
}

TEST(a_wrong_tpc_length_makes_no_good_record)
{
	const char *good = copies("040041424344", 4);

	load_hex(text("%s 060041424344 0400 41424344 0000", good), "container=tpc");
	EQUAL(read_errno("./records/1/4.bin"), 0);
	EQUAL(read_errno("./records/1/5.bin"), EIO);
	HAS(cat("./errors"), "1\t5\t24\tbroken");
	load_hex(text("%s 02004142 0600 040041424344 4545", good), "container=tpc");
	SAME(value("./info", "bad_records"), "2");
	load_hex(text("%s 040041", good), "container=tpc");
	SAME(value("./info", "bad_records"), "0");
}

TEST(damage_at_the_very_start_costs_one_record)
{
	const char *frames = copies("7233", 20);
	const char *const images[][2] = {
		{ text("00040014%s00000014 %s 00000000", copies("C1", 20),
		       copies(text("00000014%s00000014", copies("C2", 20)), 3)),
		  "simh" },
		{ text("71%s %s 8F", frames, copies(text("F1%s", frames), 3)), "p7b" },
	};

	for (size_t i = 0; i < 2 * COUNT(images); i++) {
		use(i < 2 ? "mts500" : "univac1240", 1);
		load_hex(images[i / 2][0], i % 2 ? text("container=%s", images[i / 2][1]) : "");
		SAME(value("./info", "container"), images[i / 2][1]);
		SAME(value("./info", "records"), "4");
		SAME(value("./info", "bad_records"), "1");
		EQUAL(read_errno("./records/1/2.bin"), 0);
	}
}
