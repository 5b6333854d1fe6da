/* What a driver's errand leaves behind, the way it takes, and when a read can be skipped. */
#include "engine/host/drive.h"

#include "tests/support.h"

static struct unit *unit_of(const char *controller, unsigned number)
{
	return &room_find(&room, controller)->units[number - 1];
}

/* The mnemonics and counts of the functions that reading a node takes. */
static const char *way_to(const char *node)
{
	const size_t before = strlen(cat("trace"));
	const char *way = "";
	char *rest = NULL;

	cat_hex(node);
	for (char *row = strtok_r(text("%s", cat("trace") + before), "\n", &rest); row;
	     row = strtok_r(NULL, "\n", &rest)) {
		char mnemonic[32];
		char count[16];

		ck_assert(sscanf(row, "%*s %*s %*s %*s %31s %15s", mnemonic, count) == 2);
		way = text("%s%s%s:%s", way, *way ? " " : "", mnemonic, count);
	}
	return way;
}

TEST(the_driver_takes_the_shorter_way_by_files_and_then_records)
{
	load("#6 #6 #6 #6 #6 #6 #6 #6 * #6 * #6 * #6 #6 #6 #6 *", "tracks=9");
	SAME(way_to("./records/1/1.bin"), "read-binary:1");
	SAME(way_to("./records/1/3.bin"), "space-record:1 read-binary:1");
	SAME(way_to("./records/1/6.bin"), "space-record:2 read-binary:1");
	SAME(way_to("./records/1/4.bin"), "backspace:3 read-binary:1");
	SAME(way_to("./records/1/2.bin"), "rewind:1 space-record:1 read-binary:1");
	SAME(way_to("./records/4/4.bin"), "space-file:3 space-record:3 read-binary:1");
	SAME(way_to("./records/2/1.bin"), "backspace-file:2 backspace:1 read-binary:1");
	SAME(way_to("./records/4/1.bin"), "space-file:2 read-binary:1");
	SAME(way_to("./records/1/8.bin"), "backspace-file:3 backspace:1 read-binary:1");
	OK(control("rewind unit=1"));
	SAME(way_to("./records/1/1.oct"), "read-binary:1");
	SAME(way_to("./records/1/1.txt"), "rewind:1 read-binary:1");
}

TEST(a_run_of_spacing_has_the_time_of_its_first_function)
{
	load("#1600 #1600 #1600 #1600 #1600 *", "tracks=9");
	OK(control("wait 1ms"));
	cat_hex("./records/1/5.bin");
	HAS(cat("trace"), "\n1.000\tdriver\t1\t440100700201\tspace-record\t4\t");
	HAS(cat("trace"), "\n53.840\tdriver\t1\t050100703000\t");
}

TEST(the_driver_crosses_any_number_of_long_gaps)
{
	OK(panel("new x.tap density=200"));
	for (int record = 1; record <= 6; record++) {
		for (int i = 0; i < 36; i++)
			OK(control("erase unit=1"));
		OK(put("data.bin", text("R%d", record)));
		OK(control("write unit=1"));
	}
	OK(control("rewind unit=1"));
	SAME(cat("./records/1/6.bin"), "R6");
	SAME(cat("./records/1/4.bin"), "R4");
	SAME(cat("./files/1.bin"), "R1R2R3R4R5R6");
}

TEST(on_the_manual_clock_browsing_takes_no_time)
{
	load("#1600 #1600 *", "tracks=9");
	cat_hex("./records/1/1.bin");
	EQUAL(now_ns(), 13210000);
	OK(control("clock manual"));
	cat_hex("./records/1/2.bin");
	EQUAL(now_ns(), 13210000);
}

TEST(the_driver_works_by_channel_1_and_leaves_other_units_running)
{
	load("'AAAA *", "");
	use("mts500", 2);
	load("'BBBB *", "");
	OK(control("clock manual\nchannel 2\nread unit=2"));
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	SAME(cat("unit01/files/1.bin"), "AAAA");
	STATUS("meaning", "busy");
	GIVES("wait 1s", 0, "4005");

	struct unit *unit = unit_of("mts500", 1);
	struct drive drive;
	struct error error;

	unit->machine->port = 2;
	ck_assert(drive_begin(&drive, unit, ERRAND_READ, &error));
	EQUAL(unit->machine->port, 1);
	drive_end(&drive);
	EQUAL(unit->machine->port, 2);
}

TEST(a_rehearsal_works_on_a_busy_unit_and_leaves_no_trace)
{
	struct unit *unit = unit_of("mts500", 1);
	struct drive drive;
	struct error error;
	struct run run;

	load("'AAAA 'BBBB 'CCCC *", "");
	OK(control("clock manual\nread unit=1"));

	const struct manner manner = unit_manner(unit, 0);
	const char *before =
		text("%s%s%s%s", cat("trace"), cat("status"), cat("./position"), cat("./counters"));

	ck_assert(drive_begin(&drive, unit, ERRAND_REHEARSE, &error));
	EQUAL(drive_read(&drive, 2, &manner, &run, &error), READ_GOOD);
	ck_assert_mem_eq(run.chars, "CCCC", 4);
	drive_end(&drive);
	SAME(text("%s%s%s%s", cat("trace"), cat("status"), cat("./position"), cat("./counters")),
	     before);
	ck_assert(unit->engaged);
	OK(control("wait 1s\nclock auto\nread unit=1"));
	SAME(value("./counters", "records_read"), "2");
}

TEST(a_failed_errand_says_why)
{
	struct unit *unit = unit_of("mts500", 1);
	struct drive drive;
	struct error error;
	struct run run;

	load("!'AAAA", "");

	const struct manner manner = unit_manner(unit, 0);

	ck_assert(!drive_begin(&drive, unit, ERRAND_WRITE, &error));
	EQUAL(error.code, EROFS);
	ck_assert(drive_begin(&drive, unit, ERRAND_READ, &error));
	EQUAL(drive_read(&drive, 0, &manner, &run, &error), READ_BAD);
	SAME(error.text, "device data alert, lateral parity");
	EQUAL(drive_read(&drive, 1, &manner, &run, &error), READ_FAILED);
	SAME(error.text, "device data alert, blank tape on read");
	EQUAL(error.code, EIO);
	ck_assert(!drive_write(&drive, 1, NULL, 0, &error));
	HAS(error.text, "is protected");
	drive_end(&drive);
	/* An NRZI unit cannot even space over PE tape. */
	use("mts500", 13);
	load("#6 #6 *", "density=1600");
	unit = unit_of("mts500", 13);
	OK(panel("set ring=yes"));
	ck_assert(drive_begin(&drive, unit, ERRAND_WRITE, &error));
	ck_assert(!drive_write(&drive, 2, NULL, 0, &error));
	HAS(error.text, "incompatible mode");
	EQUAL(drive_read(&drive, 1, &manner, &run, &error), READ_FAILED);
	drive_end(&drive);
}

/* For each entry of a file, and then for the file, whether it reads plainly. */
static const char *plainness(const char *controller, unsigned number, size_t file)
{
	struct unit *unit = unit_of(controller, number);
	const struct image *image = unit->transport.reel->image;
	const struct manner manner = unit_manner(unit, file);
	const char *flags = "";

	for (size_t entry = image->files[file].first; entry < file_end(image, file); entry++)
		flags = text("%s%d", flags, unit_reads_plainly(unit, &manner, entry));
	return text("%s %d", flags, unit_reads_file_plainly(unit, &manner, file));
}

TEST(a_read_is_plain_if_nothing_can_change_it)
{
	static const char *const settings[] = { "density=800", "length=100", "mode=ascii" };

	load("'AA 'BB * 'CC !'DD * 'EE 'FF *", "");
	OK(panel("defect 3:1"));
	SAME(plainness("mts500", 1, 0), "11 1");
	SAME(plainness("mts500", 1, 1), "10 0");
	SAME(plainness("mts500", 1, 2), "01 0");
	for (size_t i = 0; i < COUNT(settings); i++) {
		load("'AA *", settings[i]);
		SAME(plainness("mts500", 1, 0), "0 0");
	}
}

TEST(a_read_is_plain_only_in_the_parity_that_the_unit_will_use)
{
	static const struct {
		const char *controller, *settings;
		unsigned unit;
		const char *files;
	} cases[] = {
		{ "mts500", "", 13, "1 1,1 1,11 1,0 0" },
		{ "mts500", "parity=odd", 13, "1 1,0 0,10 0,0 0" },
		{ "mts500", "parity=even", 13, "0 0,1 1,01 0,0 0" },
		{ "univac1107", "", 1, "1 1,0 0,10 0,0 0" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const char *files = "";

		use(cases[i].controller, cases[i].unit);
		load("p010203040506 * v010203040506 * p010203040506 v010203040506 * x010203040507 "
		     "*",
		     text("tracks=7 %s", cases[i].settings));
		for (size_t file = 0; file < 4; file++)
			files = text("%s%s%s", files, file ? "," : "",
				     plainness(cases[i].controller, cases[i].unit, file));
		SAME(files, cases[i].files);
	}
}

TEST(one_frame_is_enough_to_have_the_wrong_parity)
{
	use("mts500", 13);
	load("v010203040506 p01 v01 *", "tracks=7 parity=even");
	SAME(plainness("mts500", 13, 0), "101 0");
}

TEST(a_read_that_is_rejected_keeps_its_errno)
{
	load("'AAAA *", "mode=ascii mtf504=no");
	EQUAL(read_errno("./files/1.bin"), EINVAL);
}

TEST(on_the_real_clock_the_time_of_an_errand_is_owed_by_its_unit)
{
	struct unit *unit = unit_of("univac1107", 1);
	struct drive drive;
	struct error error;
	struct run run;

	use("univac1107", 1);
	load("#6", "");
	OK(control("wait 1s\nclock real"));

	const struct manner manner = unit_manner(unit, 0);

	ck_assert(drive_begin(&drive, unit, ERRAND_READ, &error));
	EQUAL(drive_read(&drive, 0, &manner, &run, &error), READ_GOOD);
	drive_end(&drive);
	/* The leader, the start, the gap and a word. */
	EQUAL(unit->owed_ns, 1000 * (2500000 + 5000 + 10500 + 240ULL));
}

TEST(an_image_that_was_renamed_can_still_be_read)
{
	load("'AB *", "");
	OK(rename(value("./info", "image"), "elsewhere.tap"));
	SAME(cat("./files/1.bin"), "AB");
}

TEST(reading_a_block_that_is_known_to_be_bad_adds_nothing_to_the_errors)
{
	use("univac1107", 1);
	load("!p010203040506 * v010203040506", "");

	const char *before = cat("./errors");

	EQUAL(read_errno("./files/1.bin"), EIO);
	EQUAL(read_errno("./files/2.bin"), EIO);
	SAME(cat("./errors"), before);
}
