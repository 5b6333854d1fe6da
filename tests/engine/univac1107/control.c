/* The UNIVAC 1107: the whole repertoire and Table 2, its timing, and a slow computer. */
#include "tests/support.h"

/* Table 1, in microseconds. */
enum { START = 5000, GAP = 10500, WORD = 240, LEADER = 2500000, REVERSAL = 600000, BLANK = 35000 };

static void start(const char *objects, const char *settings)
{
	use("univac1107", 1);
	load(objects, settings);
}

static long long microseconds_of(const char *lines)
{
	const long long before_ns = now_ns();

	control(lines);
	EQUAL((now_ns() - before_ns) % 1000, 0); /* as in every figure of the manual */
	return (now_ns() - before_ns) / 1000;
}

TEST(exactly_the_codes_of_the_repertoire_are_legal)
{
	static const char *const repertoire[][2] = {
		{ "write", "01 11 02 12" },
		{ "rewind", "20 30" },
		{ "rewind-interlock", "21 31" },
		{ "terminate", "23 33" },
		{ "bootstrap", "40 50" },
		{ "read", "41 42 43 51 52 53" },
		{ "read-backward", "61 62 63 71 72 73" },
		{ "search", "45 46 47 55 56 57" },
		{ "search-backward", "65 66 67 75 76 77" },
	};

	use("univac1107", 1);
	for (unsigned code = 0; code < 0100; code++) {
		const char *mnemonic = "unknown";

		for (size_t i = 0; i < COUNT(repertoire); i++)
			if (strstr(repertoire[i][1], text("%02o", code)))
				mnemonic = repertoire[i][0];
		OK(control(text("-%02o0000000001", code)));
		STATUS("mnemonic", mnemonic);
	}
	HAS(cat("functions"), "\n02\twrite\t");
}

TEST(mnemonics_stand_for_the_codes_of_the_repertoire)
{
	static const char *const words[][2] = {
		{ "write unit=1", "120000000001" },
		{ "write unit=2 density=125 interrupt=no", "010000000002" },
		{ "write unit=3 density=high", "120000000004" },
		{ "write unit=4 density=low", "110000000010" },
		{ "write unit=5", "110000000020" },
		{ "rewind unit=12 interrupt=no", "200000004000" },
		{ "rewind-interlock unit=1", "310000000001" },
		{ "terminate", "330000000000" },
		{ "bootstrap interrupt=no", "400000000000" },
		{ "read unit=1 gain=low", "510000000001" },
		{ "read-backward unit=1 gain=high", "730000000001" },
		{ "search unit=1", "560000000001" },
		{ "search-backward unit=1 interrupt=no", "660000000001" },
	};

	use("univac1107", 5);
	load("", "density=125");
	for (size_t i = 0; i < COUNT(words); i++) {
		OK(control(text("-%s", words[i][0])));
		STATUS("function", words[i][1]);
	}
	EQUAL(control("read unit=13"), EINVAL);
	EQUAL(control("read unit=5 density=125"), EINVAL);
	EQUAL(control("backspace unit=5 gain=low"), EINVAL);
}

TEST(every_status_of_table_2_is_explained)
{
	static const struct {
		const char *lines;
		int code;
		const char *status, *meaning;
	} outcomes[] = {
		{ "read unit=1", 0, "40", "normal completion" },
		{ "read unit=1", EIO, "60", "parity error" },
		{ "read unit=1", EIO, "70", "character count error in the control unit" },
		{ "read unit=1", ENODATA, "34", "end of file" },
		{ "write unit=1", EIO, "30", "character count error in the synchronizer" },
		{ "read unit=1\nread unit=1", ENOSPC, "44", "end of tape" },
		{ "030000000001", EINVAL, "50", "illegal function code" },
		{ "420000000003", EINVAL, "54", "tape unit select error" },
		{ "read unit=2", ENOMEDIUM, "74", "interlock error" },
		{ "clock manual\nread-backward unit=1\nrewind unit=1", EBUSY, "20",
		  "sequence error" },
	};

	start("#6 !#6 #7 * #3000 #6", "ring=yes length=1");
	for (size_t i = 0; i < COUNT(outcomes); i++) {
		GIVES(outcomes[i].lines, outcomes[i].code, outcomes[i].status);
		STATUS("meaning", outcomes[i].meaning);
		if (outcomes[i].code == ENOSPC)
			STATUS("words", "0");
	}
}

TEST(the_end_of_file_takes_35_ms_and_a_reversal_600)
{
	start("#6 * #6", "");
	EQUAL(microseconds_of("read-backward unit=1"), START);
	STATUS("status", "340000000000");
	EQUAL(microseconds_of("read unit=1"), LEADER + START + GAP + WORD);
	EQUAL(microseconds_of("read unit=1"), START + BLANK);
	EQUAL(microseconds_of("read unit=1"), START + GAP + WORD);
	EQUAL(microseconds_of("read unit=1"), START + BLANK);
	EQUAL(microseconds_of("backspace unit=1"), REVERSAL + START + GAP + WORD);
	EQUAL(microseconds_of("rewind unit=1"), GAP + WORD + BLANK + LEADER);
	OK(control("read unit=1"));
	EQUAL(microseconds_of("rewind unit=1"), REVERSAL + GAP + WORD + LEADER);
}

TEST(a_function_waits_for_the_rewind_of_its_unit)
{
	enum { ONE_BLOCK = START + GAP + WORD, REWIND = REVERSAL + GAP + WORD + LEADER };

	start("#6", "ring=yes");
	OK(control("read unit=1"));
	EQUAL(microseconds_of("bootstrap"), REWIND + LEADER + ONE_BLOCK);
	OK(control("clock manual\nrewind unit=1\nwait 1s\nrewind unit=1\nread unit=1"));
	STATUS("meaning", "busy");
	EQUAL(panel("unload"), EBUSY);
	EQUAL(microseconds_of("clock auto"), REWIND - 1000000 + LEADER + ONE_BLOCK);
	EQUAL(microseconds_of("clock manual\nrewind unit=1\nwrite-mark unit=1"), REWIND + BLANK);
	STATUS("unit", "1");
}

TEST(a_write_runs_at_25_or_12_5_kc)
{
	start("#6", "ring=yes");
	OK(control("read unit=1"));
	for (int low = 0; low <= 1; low++) {
		OK(put("data.oct", "1 2 3"));
		EQUAL(microseconds_of(low ? "010000000001" : "020000000001"),
		      START + GAP + 3 * (low ? 480 : 240));
	}
	OK(panel("set trim=no"));
	EQUAL(microseconds_of("backspace unit=1"), REVERSAL + START + GAP + 3 * 480);
}

TEST(a_computer_slower_than_the_tape_loses_the_rest_of_a_block)
{
	static const int rates[][2] = { { 250, 240 }, { 125, 480 }, { 50, 1200 } };

	for (size_t i = 0; i < COUNT(rates); i++) {
		start("#24 #24 #6 #24 !#24 #24", text("density=%d", rates[i][0]));
		GIVES(text("latency %dus\nread unit=1", rates[i][1]), 0, "40");
		GIVES(text("latency %dus\nread unit=1", rates[i][1] + 1), EIO, "30");
		SAME(cat("data.oct"), "010203040506\n");
		GIVES("read unit=1", 0, "40");
		GIVES("latency 2ms from=3\nread unit=1", EIO, "30");
		STATUS("words", "3");
		GIVES("read unit=1", EIO, "60");
		GIVES("latency 2ms from=4\nread unit=1", 0, "40");
	}
	EQUAL(strlen(cat_hex("./records/1/1.bin")), 48);
	EQUAL(control("latency 1ms from=0"), EINVAL);
}

TEST(a_write_ends_where_the_computer_falls_behind)
{
	static const struct {
		const char *latency, *status, *words;
	} computers[] = { { "240us", "40", "3" },
			  { "241us", "30", "1" },
			  { "241us from=1", "30", "1" },
			  { "241us from=3", "30", "2" },
			  { "241us from=4", "40", "3" } };

	for (size_t i = 0; i < COUNT(computers); i++) {
		start("", "ring=yes");
		OK(put("data.oct", "1 2 3"));
		GIVES(text("latency %s\n-write unit=1", computers[i].latency), 0,
		      computers[i].status);
		OK(control("latency 0us\nread-backward unit=1"));
		STATUS("words", computers[i].words);
	}
}

TEST(a_write_takes_its_words_once_and_says_why_it_has_none)
{
	start("", "ring=yes");
	OK(put("data.oct", "1"));
	GIVES("write unit=1\nwrite unit=1", EIO, "30");
	HAS(value("status", "error"), "no words");
	OK(put("data.bin", "A"));
	GIVES("write unit=1", EINVAL, "30");
	EQUAL(microseconds_of("write unit=1"), START);
	SAME(value("./info", "records"), "1");
}

TEST(an_interrupted_function_frees_its_unit_and_leaves_no_status)
{
	static const char *const endings[] = { "clear", "230000000000", "400000000000\nwait 9s" };

	for (size_t i = 0; i < COUNT(endings); i++) {
		start("#6", "");
		use("univac1107", 2);
		load("#6", "");
		OK(control("clock manual\nread unit=2"));
		EQUAL(read_errno("unit01/files/1.bin"), EBUSY);
		EQUAL(control("backspace unit=1"), EBUSY);
		EQUAL(control("write-mark unit=1"), EBUSY);
		EQUAL(control("space-file unit=1"), EBUSY);
		OK(control(text("%s\nwait 9s", endings[i])));
		SAME(value("./position", "record"), "1");
		ck_assert(!strstr(cat("trace"), "busy"));
		OK(panel("unload"));
	}
}

TEST(a_search_takes_only_a_word_in_octal_for_its_identifier)
{
	start("#6 o230000000000 #6", "");
	OK(control("search unit=1"));
	STATUS("awaits_identifier", "yes");
	EQUAL(control("read unit=1"), EBUSY);
	GIVES("230000000000", 0, "40");
	STATUS("awaits_identifier", "no");
	SAME(value("./position", "record"), "3");
	GIVES("search unit=1\nbootstrap", 0, "40");
	SAME(value("./position", "record"), "2");
}

/* Frames 1 to 6 are the first word going forward, and 13 to 18 going backward. */
TEST(a_search_stops_at_a_parity_error_only_in_the_word_that_it_compares)
{
	static const struct {
		bool backward;
		int frame;
		const char *status;
	} defects[] = {
		{ false, 6, "60" }, { false, 7, "34" }, { true, 12, "34" }, { true, 13, "60" }
	};

	for (size_t i = 0; i < COUNT(defects); i++) {
		start("#18", "");
		OK(panel(text("defect 1:1 frame=%d track=1", defects[i].frame)));
		GIVES(defects[i].backward ? "-read unit=1\nsearch-backward unit=1\n-5"
					  : "search unit=1\n-5",
		      0, defects[i].status);
	}
}

TEST(spacing_keeps_the_last_input)
{
	start("#6 #12 * #18", "");
	OK(control("read unit=1\nspace-file unit=1\n-backspace unit=1\nbackspace unit=1"));
	STATUS("words", "1");
	OK(control("read unit=1"));
	STATUS("words", "2");
	OK(control("space-file unit=1\nread unit=1"));
	STATUS("words", "3");
	STATUS("bad_spot", "");
}

TEST(one_unit_at_a_time_is_the_bootstrap_unit)
{
	start("#6", "");
	OK(put("unit03/panel", "set bootstrap=yes"));
	OK(put("unit02/panel", "set bootstrap=no"));
	SAME(value("unit03/panel", "bootstrap"), "yes");
	SAME(value("unit01/panel", "bootstrap"), "no");
	GIVES("bootstrap", ENOMEDIUM, "74");
	OK(put("unit03/panel", "set bootstrap=no"));
	GIVES("bootstrap", 0, "40");
}

TEST(a_bad_spot_takes_its_time_and_is_reported_once)
{
	start("#6 #12 #6", "");
	OK(panel("defect 1:2 kind=badspot frame=6"));
	OK(control("read unit=1"));
	EQUAL(microseconds_of("read unit=1"), START + GAP + 2 * WORD + 25000);
	HAS(value("status", "bad_spot"), "word 1,");
	OK(control("read unit=1"));
	STATUS("bad_spot", "");
}

TEST(numbered_files_keep_short_words_and_the_density_of_the_reel)
{
	start("#7 *", "ring=yes density=125");
	SAME(cat_hex("./files/1.bin"), "01020304050607");
	OK(put("./files/next.txt", "A\n"));
	HAS(cat("trace"), "driver\t1\t110000000001");
	EQUAL(strlen(cat("./files/2.bin")), 84);
}

TEST(even_parity_is_an_error)
{
	start("v010203040506", "");
	HAS(cat("./errors"), "it has even parity, and is being read with odd");
	GIVES("read unit=1", EIO, "60");
	EQUAL(read_errno("./files/1.bin"), EIO);
}

TEST(numbered_files_are_written_in_card_images_or_blocks_of_7200)
{
	start("", "ring=yes");
	OK(put("./files/next.txt", "A\nB\n"));
	OK(try_write("./files/next.bin", (char[7206]){ 0 }, 7206));
	HAS(cat("./index"), "1\t2\t168\t84\t84\t");
	HAS(cat("./index"), "2\t2\t7206\t6\t7200\t");
}

TEST(the_driver_gives_up_after_trying_every_gain)
{
	const char *tries = "";

	start("!#6", "");
	EQUAL(read_errno("./records/1/1.bin"), EIO);
	for (const char *at = strstr(cat("trace"), "0000000001\t"); at;
	     at = strstr(at + 1, "0000000001\t"))
		tries = text("%s%.2s ", tries, at - 2);
	HAS(tries, "52 72 53 72 51 72 52 ");
	ck_assert(!strstr(tries, "72 52 72"));
}

TEST(space_file_ends_in_a_long_gap_as_at_a_mark)
{
	const char *gap = "=";

	for (int i = 0; i < 219; i++)
		gap = text("%sFEFFFFFF", gap);
	start(text("#6 %s #12 !#6", gap), "");
	GIVES("space-file unit=1", 0, "34");
	SAME(value("./position", "record"), "2");
	GIVES("space-file unit=1", ENODATA, "34");
}

TEST(a_short_word_comes_last_in_a_backward_read)
{
	start("#7", "");
	GIVES("-read unit=1\nread-backward unit=1", EIO, "70");
	SAME(cat_hex("data.bin"), "02030405060701");
}
