#include <fcntl.h>
#include <unistd.h>

#include "formats/image/open.h"
#include "tests/formats/archives/scripted.h"

static struct track track;
static struct stream stream;

/* Runs the stream along all the files of a tape, which is given as to tape(). */
static void run_along(const char *objects, unsigned tracks, enum lens lens)
{
	static struct image *image;
	const struct image_options options = { .container = container_named("simh"),
					       .tracks = tracks };
	struct error error;

	stream_free(&stream);
	if (image)
		image_close(image);
	unlink("x.tap");
	tape("x.tap", objects);
	image = image_open("x.tap", &options, &error);
	ck_assert_msg(image, "%s", error.text);
	track_reset(&track, lens);
	for (size_t file = 0; file < image->file_count && image->files[file].first < image->count;
	     file++)
		ck_assert(track_add(&track, (struct track_part){ .image = image, .file = file }));
	stream = (struct stream){ .track = &track };
}

static void two_files(void)
{
	run_along("'ABCD 'EFGH !'IJKL 'MN * 'OP 'QR *", 9, LENS_FRAMES);
}

TEST(the_blocks_of_all_files_lie_end_to_end)
{
	static const struct {
		const char *bytes;
		unsigned at;
		bool bad, begins_file;
	} expected[] = { { "ABCD", 0, .begins_file = true }, { "EFGH", .at = 4 },
			 { "IJKL", 8, .bad = true },	     { "MN", .at = 12 },
			 { "OP", 14, .begins_file = true },  { "QR", .at = 16 } };
	struct stream_block block;

	two_files();
	for (size_t i = 0; i < COUNT(expected); i++) {
		ck_assert(stream_block(&stream, i, &block));
		SAME(text("%.*s", (int)block.size, block.bytes), expected[i].bytes);
		EQUAL(block.at, expected[i].at);
		EQUAL(block.bad, expected[i].bad);
		EQUAL(block.begins_file, expected[i].begins_file);
		EQUAL(stream_block_end(&stream, block.at), block.at + block.size);
		EQUAL(stream_block_end(&stream, block.at + block.size - 1), block.at + block.size);

		size_t next = i;

		EQUAL(stream_file_end(&stream, &next), i < 4 ? 14 : 18);
		EQUAL(next, i < 4 ? 4 : 6);
	}
	ck_assert(!stream_block(&stream, COUNT(expected), &block));
	EQUAL(stream_block_end(&stream, 18), 18);
	EQUAL(stream_block_end(&stream, 99), 99);
}
END_TEST

TEST(any_bytes_can_be_had_and_are_bad_if_they_touch_a_bad_block)
{
	static const char all[] = "ABCDEFGHIJKLMNOPQR";

	two_files();
	for (size_t at = 0; at < 20; at++) {
		for (size_t size = 0; size < 20; size++) {
			const uint8_t *bytes = stream_peek(&stream, at, size);

			if ((at + size > 18 ? bytes != NULL
					    : !bytes || memcmp(bytes, all + at, size) != 0) ||
			    stream_is_bad(&stream, at, size) !=
				    (size > 0 && at < 12 && at + size > 8))
				ck_abort_msg("%zu bytes at %zu", size, at);
		}
	}
}
END_TEST

TEST(the_search_for_a_header_starts_afresh_after_a_short_block)
{
	static const unsigned cases[][3] = {
		/* at, unit, next */
		{ 0, 2, 2 },   { 2, 2, 4 },   { 12, 4, 14 }, { 13, 4, 14 },
		{ 17, 2, 18 }, { 18, 4, 22 }, { 12, 3, 15 }, /* the first block is no whole number
								of units, so blocks mean nothing */
	};

	two_files();
	for (size_t i = 0; i < COUNT(cases); i++)
		EQUAL(stream_next_unit(&stream, cases[i][0], cases[i][1]), cases[i][2]);
}
END_TEST

TEST(after_its_first_failure_a_stream_seems_to_be_at_its_end)
{
	struct patience patience = { .allowed = 1 };
	const struct pause pause = pause_with(&patience);
	struct stream_block block;
	size_t size = 0;

	two_files();
	stream.pause = &pause;
	ck_assert(stream_block(&stream, 0, &block));
	ck_assert(!stream_block(&stream, 1, &block));
	ck_assert(!stream_locate(&stream, 0, &block));
	ck_assert(!stream_peek(&stream, 0, 0) && !stream_piece(&stream, 0, &size));
	EQUAL(stream_size(&stream), 0);
	ck_assert(!stream_has_memory(&stream, false));
	EQUAL(stream.error.code, EINTR);
	EQUAL(patience.taken, 2);
}
END_TEST

TEST(a_stream_is_cut_off_if_its_last_file_has_no_mark)
{
	run_along("'AB * 'CD", 9, LENS_FRAMES);
	ck_assert(stream_is_cut_off(&stream));
	run_along("'AB * 'CD *", 9, LENS_FRAMES);
	ck_assert(!stream_is_cut_off(&stream));
}
END_TEST

TEST(every_packing_gives_the_same_words)
{
	static const struct {
		const char *objects;
		unsigned tracks;
		enum lens lens;
	} cases[] = {
		{ "x830a1c48faffffffffff01", 9, LENS_CORE_DUMP },
		{ "x41424344457f7f7f7fff01", 9, LENS_ANSI_ASCII },
		{ "x830a1c48afffffffff01", 9, LENS_BINARY },
		{ "p40605034221277777777777701", 7, LENS_BINARY },
		{ "p406050342212 p777777777777", 7, LENS_CORE_DUMP },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		run_along(cases[i].objects, cases[i].tracks, cases[i].lens);
		EQUAL(stream_size(&stream), 2 * WORD);

		const uint8_t *words = stream_peek(&stream, 0, 2 * WORD);

		EQUAL(left_half(word_at(words, 0)), 0406050);
		EQUAL(right_half(word_at(words, 0)), 0342212);
		EQUAL(word_at(words, 1), 0777777777777);
		EQUAL(right_half(word_at(words, 1)), 0777777);
	}
}
END_TEST

TEST(bytes_are_swapped_within_each_block)
{
	run_along("'ABCDE 'FG", 9, LENS_SWAPPED);
	ck_assert_mem_eq(stream_peek(&stream, 0, 7), "BADCEGF", 7);
}
END_TEST

static struct buffer asked;

/* Notes the entry that is wanted, and has none past number 4. */
static bool note_entry(void *context, size_t part, size_t entry, struct delivery *delivery,
		       struct error *error)
{
	(void)context;
	(void)part;
	buffer_printf(&asked, "%zu", entry);
	*delivery = (struct delivery){ .chars = (const uint8_t *)"??", .count = 2 };
	return entry <= 4 || FAIL(error, ENXIO, "not ready");
}

/* Four chunks, which took 4, 7, 10 and 12 bytes of the tape. The spool lacks the last. */
static void unpacked_tape(void)
{
	static const unsigned tape_ends[] = { 4, 7, 10, 12 };
	static struct chunk chunks[COUNT(tape_ends)];
	static struct spool spool;

	run_along("'AB 'CD 'EF 'GH 'IJ 'KL *", 9, LENS_FRAMES);
	for (size_t i = 0; i < COUNT(chunks); i++) {
		chunks[i] = (struct chunk){ .spooled_at = draft.size, .tape_end = tape_ends[i] };
		buffer_fill(&draft, (uint8_t)('a' + i), i < 3 ? UNPACKED_CHUNK : 0);
	}
	save("spool", draft.data, draft.size);
	spool = (struct spool){ .open = true, .fd = open("spool", O_RDONLY) };
	track.spool = &spool;
	track.chunks = chunks;
	track.unpacked_size = draft.size + 1;
}

TEST(unpacked_bytes_take_the_blocks_behind_them_through_the_drive)
{
	static const char *const blocks[] = { "01", "123", "34" };

	unpacked_tape();
	stream.supply.get = note_entry;
	for (size_t i = 0; i < COUNT(blocks); i++) {
		const uint64_t at = UNPACKED_BASE + i * UNPACKED_CHUNK;

		buffer_clear(&asked);
		EQUAL(*stream_peek(&stream, at, 1), 'a' + i);
		SAME(buffer_text(&asked), blocks[i]);
		EQUAL(track_block_at(&track, at), asked.data[asked.size - 1] - '0');
	}
	ck_assert(!stream_peek(&stream, UNPACKED_BASE + track.unpacked_size - 1, 1));
	EQUAL(stream.error.code, ENXIO);
}
END_TEST

TEST(unpacked_bytes_fail_if_the_job_is_interrupted_or_the_spool_is_short)
{
	struct patience patience = { .allowed = 0 };
	const struct pause pause = pause_with(&patience);
	size_t size = 0;

	unpacked_tape();
	ck_assert(!stream_piece(&stream, UNPACKED_BASE + track.unpacked_size - 1, &size));
	EQUAL(stream.error.code, EIO);
	stream.error.code = 0;
	stream.pause = &pause;
	ck_assert(!stream_piece(&stream, UNPACKED_BASE, &size));
	EQUAL(stream.error.code, EINTR);
}
END_TEST

TEST(a_block_that_cannot_be_read_gives_no_bytes_even_to_rebuild_another)
{
	struct rebuilt rebuilt = { .at = REBUILT_BASE, .size = 2, .source_count = 2 };
	size_t sources[] = { 0, 5 }, size = 0;

	run_along("'AB 'CD 'EF 'GH 'IJ 'KL *", 9, LENS_FRAMES);
	track.rebuilt = &rebuilt;
	track.rebuilt_count = 1;
	track.sources = sources;
	stream.supply.get = note_entry;
	EQUAL(track_block_at(&track, REBUILT_BASE), 0);
	ck_assert(!stream_piece(&stream, REBUILT_BASE, &size));
	stream.error.code = 0;
	ck_assert(!stream_piece(&stream, 10, &size));
	EQUAL(stream.error.code, ENXIO);
}
END_TEST
