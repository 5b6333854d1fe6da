/* Numbered files: their names, and reading them from anywhere. */
#include <fcntl.h>

#include "tests/support.h"

TEST(numbers_are_padded_and_any_padding_is_found)
{
	load("* 'A * * 'B * * *", "");
	SAME(list("./records"), "0001 0002 0003 0004");
	SAME(cat("./files/00000002.bin"), "A");
	SAME(cat("./files/3.txt"), "");
	ck_assert(!exists("./files/0.bin") && !exists("./files/5.bin") && !exists("./files/2.dat"));
	ck_assert(!exists("./records/2/2.bin") &&
		  !exists("./records/2/99999999999999999999999.bin"));
	OK(panel("unload"));
	SAME(list("./files"), "");
}

TEST(an_open_file_goes_stale_and_never_mixes_reels)
{
	struct bytes bytes;
	int code = 0;

	load("'OLD * *", "ring=yes");

	struct handle *handle = open_node("./files/1.bin", O_RDONLY, &code);

	OK(put("./files/next.bin", "MORE"));
	OK(read_node(handle, 0, 10, &bytes));
	load("'NEW * *", "");
	EQUAL(read_node(handle, 0, 10, &bytes), ESTALE);
	EQUAL(call_stat(&handle->node, &(struct caller){ 0 }, &(struct description){ 0 }), ESTALE);
	close_node(handle);
}

TEST(an_image_changed_from_outside_is_an_error)
{
	load("'OLD * *", "ring=yes");
	SAME(cat("./files/1.bin"), "OLD");
	tape(value("./info", "image"), "'NEWER * *");
	EQUAL(read_errno("./files/1.bin"), EIO);
	EQUAL(put("./files/next.bin", "MORE"), EIO);
	HAS(cat("./errors"), "changed from outside");
}

TEST(a_read_from_anywhere_equals_a_read_from_the_start)
{
	static const char *const settings[] = { "recfm=vbs blksize=300", "recfm=fb lrecl=400",
						"recfm=stream", "recfm=s blksize=5000" };
	static const char *const suffixes[] = { "txt", "jsonl", "bin", "oct" };
	struct buffer lines = { 0 };
	struct buffer whole = { 0 };

	for (unsigned i = 0; i < 30000; i++)
		buffer_printf(&lines, "%0*u\n", (int)roll(roll(20) ? 20 : 400), i);
	for (size_t i = 0; i < COUNT(settings) * COUNT(suffixes); i++) {
		const char *path = text("./files/1.%s", suffixes[i % COUNT(suffixes)]);
		struct bytes piece;
		int code = 0;

		if (i % COUNT(suffixes) == 0) {
			OK(panel(text("new %zu.tap %s", i, settings[i / COUNT(suffixes)])));
			OK(try_write("./files/next.txt", lines.data, lines.size));
			ck_assert(strcmp(cat(path), buffer_text(&lines)) == 0);
		}
		OK(try_read(path, &whole));

		struct handle *handle = open_node(path, O_RDONLY, &code);

		for (int round = 0; round < 100; round++) {
			const size_t offset = roll((unsigned)whole.size);
			const size_t size = 1 + roll(9000);

			OK(read_node(handle, offset, size, &piece));
			EQUAL(piece.size, size < whole.size - offset ? size : whole.size - offset);
			ck_assert(memcmp(piece.data, whole.data + offset, piece.size) == 0);
		}
		close_node(handle);
	}
	buffer_free(&lines);
	buffer_free(&whole);
}
