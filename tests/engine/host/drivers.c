/* What holds on every controller: the common mnemonics, positioning, and browsing. */
#include <fcntl.h>

#include "tests/support.h"

static const struct {
	const char *name;
	unsigned unit;
} units[] = { { "mts500", 13 }, { "univac1240", 6 }, { "univac1107", 2 }, { "univac1105", 12 } };

static unsigned unit_number;

static void use_number(size_t i)
{
	unit_number = units[i].unit;
	use(units[i].name, unit_number);
}

static int run(const char *mnemonic)
{
	return control(text("%s unit=%u", mnemonic, unit_number));
}

static const char *where(void)
{
	return text("%s:%s", value("./position", "file"), value("./position", "record"));
}

TEST(the_common_mnemonics_mean_the_same_everywhere)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		use_number(i);
		EQUAL(run("read"), ENOMEDIUM);
		load("", "");
		OK(put("data.oct", "010203040506"));
		EQUAL(run("write"), EROFS);
		EQUAL(run("write-mark"), EROFS);
		OK(panel("set ring=yes"));
		OK(run("write"));
		OK(run("write-mark"));
		OK(try_write("data.bin", (char[1200]){ 7 }, 1200));
		OK(run("write"));
		OK(run("write-mark"));
		OK(run("rewind"));
		OK(run("read"));
		SAME(cat("data.oct"), "010203040506\n");
		EQUAL(run("read"), ENODATA);
		EQUAL(run("backspace"), ENODATA);
		OK(run("backspace"));
		SAME(where(), "1:1");
		OK(run("space-file"));
		OK(run("read"));
		STATUS("characters", "1200");
		OK(run("space-file"));
		EQUAL(run("read"), ENODATA);
		EQUAL(run("space-file"), ENODATA);
		OK(run("-read"));
	}
}

TEST(browsing_leaves_a_program_as_it_was)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		use_number(i);
		load("#6 #12 * #18 #24 #30 * *", "");
		OK(run("read"));

		const char *before =
			text("%s%s%s", cat("status"), cat("data.oct"), cat("./position"));

		SAME(value("./position", "held"), "yes");
		EQUAL(strlen(cat_hex("./files/2.bin")), 2L * 72);
		SAME(text("%s%s%s", cat("status"), cat("data.oct"), cat("./position")), before);
		OK(run("read"));
		STATUS("characters", "12");
		OK(run("rewind"));
		cat("./records/2/2.bin");
		SAME(where(), "2:3");
		SAME(value("./position", "held"), "no");
	}
}

TEST(measuring_moves_nothing_even_through_defects)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		int code = 0;

		use_number(i);
		load("#6 #12 *", "on_error=continue");
		OK(panel("defect 1:1 kind=transient\ndefect 1:2 kind=badspot frame=3"));

		const char *before = text("%s%s", cat("trace"), cat("./position"));
		struct handle *handle = open_node("./files/1.jsonl", O_RDONLY, &code);

		OK(code);
		close_node(handle);
		SAME(text("%s%s", cat("trace"), cat("./position")), before);
		HAS(cat("./files/1.jsonl"), "\"length\":6,\"ok\":true");
	}
}

TEST(bad_data_stops_a_read_at_the_byte_before_it)
{
	struct buffer content = { 0 };

	for (size_t i = 0; i < COUNT(units); i++) {
		use_number(i);
		load("#6000 #12 !#18 #24 * #6 *", "");
		EQUAL(try_read("./files/1.bin", &content), EIO);
		EQUAL(content.size, 6012);
		EQUAL(strlen(cat_hex("./records/1/4.bin")), 48);
		/* Two tracks in two frames get past both kinds of parity. */
		OK(panel("defect 2:1 frames=2 track=1\ndefect 2:1 frames=2 track=2"));
		EQUAL(try_read("./files/2.bin", &content), EIO);
		HAS(cat("./errors"), "no check detects");
		OK(panel("set on_error=continue"));
		EQUAL(strlen(cat_hex("./files/1.bin")), 2L * 6054);
		SAME(cat_hex("./files/2.bin"), "020103040506");
	}
	buffer_free(&content);
}

static const char *random_objects(unsigned count)
{
	const char *objects = "#6";

	for (unsigned i = 0; i < count; i++)
		objects = text("%s %s", objects, roll(5) ? text("#%u", 6 * (1 + roll(40))) : "*");
	return text("%s #6", objects);
}

/* Issues singly, as a program, each word that the trace shows the driver to have issued. */
static void replay(const char *trace, size_t rows_before)
{
	char *rest = NULL;
	size_t row = 0;

	for (char *line = strtok_r(text("%s", trace), "\n", &rest); line;
	     line = strtok_r(NULL, "\n", &rest)) {
		char word[16];
		char mnemonic[32];
		char count[16];

		if (row++ < rows_before ||
		    sscanf(line, "%*s %*s %*s %15s %31s %15s", word, mnemonic, count) != 3)
			continue;
		if (strcmp(mnemonic, "er") == 0)
			control("er");
		for (long i = strtol(count, NULL, 10); i > 0 && word[0] != '-'; i--)
			control(word);
	}
}

TEST(a_run_of_spacing_equals_issuing_it_singly)
{
	for (size_t i = 0; i < COUNT(units); i++) {
		struct error error;
		struct machine *twin =
			room_add(&room, controller_named(units[i].name, &error), NULL, &error);
		const char *objects = random_objects(150);

		use(twin->name, units[i].unit);
		load(objects, "");
		use_number(i);
		load(objects, "");

		const struct image *image = twin->units[unit_number - 1].transport.reel->image;

		for (int round = 0; round < 40; round++) {
			const size_t file = roll((unsigned)image->file_count);
			size_t rows = 0;

			if (file_records(image, file) == 0)
				continue;
			use_number(i);
			for (const char *c = cat("trace"); *c; c++)
				rows += *c == '\n';
			cat(text("./records/%zu/%u.bin", file + 1,
				 1 + roll((unsigned)file_records(image, file))));

			const char *trace = cat("trace");
			const char *place = text("%s %s", where(), value("./position", "feet"));
			const long long time_ns = now_ns();

			use(twin->name, unit_number);
			replay(trace, rows);
			SAME(text("%s %s", where(), value("./position", "feet")), place);
			EQUAL(now_ns(), time_ns);
		}
	}
}

TEST(a_far_record_costs_no_more_function_words)
{
	struct buffer objects = { 0 };

	for (int i = 0; i < 20000; i++)
		buffer_puts(&objects, "#6 ");
	for (size_t i = 0; i < COUNT(units); i++) {
		use_number(i);
		load(buffer_text(&objects), "");
		SAME(cat("./records/1/20000.oct"), "010203040506\n");
		ck_assert(room_find(&room, units[i].name)->trace->total < 12);
	}
	buffer_free(&objects);
}

TEST(control_lines_are_forgiving_and_mistakes_are_named)
{
	load("'AAAA 'BBBB 'CCCC *", "");
	OK(control("\xEF\xBB\xBF# comment\r\n\r\n\tREAD  Unit = 1 # more\r\n"));
	OK(try_write("control",
		     "\xFF\xFEr\0e\0a\0d\0 \0u\0n\0i\0t\0=\0"
		     "1\0",
		     24));
	SAME(cat("data.bin"), "BBBB");
	EQUAL(control("raed unit=1\nread unit=1"), EINVAL);
	HAS(cat("status"), "did you mean 'read'");
	SAME(value("./position", "record"), "3");
	EQUAL(control("read"), EINVAL);
	EQUAL(control("read unit=17"), EINVAL);
	EQUAL(control("read unit=1 speed=9"), EINVAL);
	EQUAL(control("050100700008"), EINVAL);
	EQUAL(control("0501007000000"), EINVAL);
	EQUAL(control("wait 5"), EINVAL);
	EQUAL(control("clock fast"), EINVAL);
	SAME(value("./position", "record"), "3");
}
