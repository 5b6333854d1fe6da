/* The UNIVAC 1105: its function words, and its buffers in normal operation. */
#include "engine/univac1105/status.h"
#include "tests/engine/univac1105/program.h"

TEST(every_word_of_the_tables_is_understood)
{
	static const char *const words[][3] = {
		{ "01 00006 10000", "write-high", "1" },
		{ "01 00106 10000", "write-high", "1" },
		{ "01 00026 10000", "write-high", "1" },
		{ "01 00126 10000", "write-high", "1" },
		{ "01 00046 10000", "write-high", "1" },
		{ "01 00146 10000", "write-high", "1" },
		{ "01 00616 10000", "write-low", "1" },
		{ "01 00716 10000", "write-low", "1" },
		{ "02 00036 10000", "write-low", "11" },
		{ "02 00136 10000", "write-low", "11" },
		{ "02 00056 10000", "write-low", "11" },
		{ "02 00156 10000", "write-low", "11" },
		{ "02 01007 20000", "write-high", "20" },
		{ "01 00002 10000", "read-forward", "1" },
		{ "01 00602 20000", "read-forward", "2" },
		{ "01 00012 70000", "read-backward", "7" },
		{ "02 00612 10000", "read-backward", "11" },
		{ "02 00004 60003", "move-forward", "16" },
		{ "01 00014 10003", "move-backward", "1" },
		{ "01 00666 40000", "write-high", "4" },
		{ "02 00062 30000", "read-forward", "13" },
		{ "01 00072 30000", "read-backward", "3" },
		{ "01 00074 30002", "move-backward", "3" },
		{ "01 00600 00000", "stop", "0" },
		{ "00 20000 04000", "bypass", "0" },
		{ "00 20000 02000", "clear-buffer", "0" },
		{ "00 20000 01000", "end-transfer", "0" },
		{ "00 20000 00400", "write-buffer", "0" },
		{ "00 20000 00100", "read-count", "0" },
		{ "-00 20000 00200", "read-buffer", "0" },
		{ "01 00200 10000", "rewind", "1" },
		{ "01 00400 10000", "rewind-interlock", "1" },
		{ "01 00001 60000", "high-gain", "0" },
		{ "01 00070 00000", "switch-mode", "0" },
		{ "00 04001 00000", "drum-zone", "0" },
	};

	for (unsigned unit = 1; unit <= 20; unit++)
		OK(put(text("/univac1105/unit%02u/panel", unit), text("new %u.tap", unit)));
	use("univac1105", 1);
	for (size_t i = 0; i < COUNT(words); i++) {
		OK(control(text("clear\nclock manual\n%s", words[i][0])));
		STATUS("mnemonic", words[i][1]);
		STATUS("unit", words[i][2]);
	}
	STATUS("drum_zone", "b");
	EQUAL(control("01 00604 10001"), EINVAL);
	EQUAL(control("01 00002 00000"), EINVAL);
	EQUAL(control("00 00002 10000"), EINVAL);
	EQUAL(control(READ_FREE), ENOMEDIUM);
}

TEST(the_buffer_switches_when_full_and_when_empty)
{
	start("", "ring=yes");
	offer_words(120);
	OK(control(WRITE_BUFFER_1 "ew 119"));
	BUFFER("load", "119");
	OK(control("ew"));
	BUFFER("unload", "120");
	OK(control("01 00606 10000"));
	BUFFER("load", "0");
	OK(control("01 00200 10000\n" READ_ONE_FIXED READ_COUNT_1 "er"));
	BUFFER("unload", "120");
	SAME(cat("data.oct"), "000017000000\n");
	OK(control(READ_BUFFER_1 "er 2"));
	SAME(cat("data.oct"), "000000000001 000000000002\n");
	BUFFER("unload", "117");
	OK(control(CLEAR_BUFFER_1));
	BUFFER("load", "0");
	EQUAL(control("er"), ENODATA);
}

TEST(end_transfer_makes_a_variable_block)
{
	start("", "ring=yes");
	offer_words(3);
	OK(control(WRITE_BUFFER_1 "ew\n" END_TRANSFER_1));
	BUFFER("unload", "3");
	OK(control("01 00666 10000\n01 00672 10000\n" READ_BUFFER_1 "er 3"));
	SAME(cat("data.oct"), "000000000001 000000000002 000000000003\n");
	BUFFER("load", "0");
}

TEST(the_counter_tells_short_and_long_blocks_apart)
{
	static const char *const counts[][2] = { { "714", "119" }, { "719", "119" },
						 { "721", "121" }, { "726", "126" },
						 { "727", "127" }, { "2000", "127" } };

	for (size_t i = 0; i < COUNT(counts); i++) {
		start(text("#%s #720", counts[i][0]), "");
		EQUAL(control(READ_FREE), EIO);
		BUFFER("unload", counts[i][1]);
		STATUS("mj6", "next");
		STATUS("tcu1", "stopped");
		OK(control("clear"));
	}
	start("#720 #120 #120 #120 #120 #120 #120", "");
	OK(panel("defect 1:1"));
	EQUAL(control(READ_ONE_FIXED), EIO);
	BUFFER("unload", "120");
	OK(control(CLEAR_BUFFER_1 READ_ONE_FIXED));
	BUFFER("unload", "120");
	STATUS("mj6", "jump");
}

TEST(the_end_of_record_looks_like_a_block_of_no_words)
{
	start("* #720", "");
	EQUAL(control("01 01002 10000"), ENODATA);
	BUFFER("unload", "0");
	STATUS("mj6", "next");
	STATUS("mj7", "jump");
	STATUS("interrupts", "1");
}

TEST(a_free_run_takes_48_ms_a_block)
{
	start("#720 #720 #720 #720", "");
	OK(control("clock manual\n" READ_FREE "wait 53409us"));
	STATUS("mj4", "jump");
	OK(control("wait 1us"));
	STATUS("mj4", "next");
	OK(control(READ_BUFFER_1 "er 120\nwait 47999us"));
	STATUS("mj4", "jump");
	OK(control("wait 1us"));
	BUFFER("unload", "120");

	const long long before = now_ns();

	OK(control("clock auto\n" READ_BUFFER_1 "er\n" READ_BUFFER_1 "er"));
	STATUS("mj4", "next");
	EQUAL(240 * 1000000000LL / (now_ns() - before), 2500);
}

TEST(the_automatic_controller_stops_locks_out_and_restarts)
{
	start("#720 #720 #720", "");
	OK(control("clock manual\n" READ_FREE "wait 53410us\nwait 2339us"));
	STATUS("tcu1", "reading");
	OK(control("wait 1us"));
	STATUS("tcu1", "halted");
	/* Ten milliseconds of lockout, 9.5 to the first word, and the block. */
	OK(control(READ_BUFFER_1 "er\nwait 55909us"));
	STATUS("mj4", "jump");
	OK(control("wait 1us\nwait 1s\n" READ_BUFFER_1 "er\nwait 45909us"));
	STATUS("mj4", "jump");
	OK(control("wait 1us"));
	STATUS("mj4", "next");
	OK(control(STOP_1 CLEAR_BUFFER_1 "01 00014 10001\nwait 61499us")); /* 8.5 to stop, 17, 36 */
	STATUS("mj4", "jump");
	OK(control("wait 1us"));
	STATUS("mj4", "next");
}

TEST(spacing_and_density_set_the_time_of_a_write)
{
	static const struct {
		const char *word;
		long long microseconds;
	} writes[] = { { "01 00606 10000", 17000 + 36000 },
		       { "01 00706 10000", 29000 + 36000 },
		       { "01 00626 10000", 17000 + 41000 },
		       { "01 00646 10000", 17000 + 96000 },
		       { "01 00616 10000", 17000 + 56250 } };

	start("", "ring=yes");
	for (size_t i = 0; i < COUNT(writes); i++) {
		offer_words(120);
		OK(control(WRITE_BUFFER_1 "ew"));

		const long long before = now_ns();

		OK(control(writes[i].word));
		EQUAL((now_ns() - before) / 1000, writes[i].microseconds + 160 + 8500);
	}
}

TEST(an_interrupt_within_half_a_millisecond_is_lost)
{
	start("#720 #720", "");
	use("univac1105", 11);
	load("#720 #720", "");
	OK(control("clock manual\n01 01602 10000\nwait 499us\n02 01602 10000\nwait 1s"));
	STATUS("interrupts", "1");
	STATUS("interrupts_lost", "1");
	STATUS("mj5", "next");
	OK(control("clear\n01 01602 10000\nwait 500us\n02 01602 10000\nwait 1s"));
	STATUS("interrupts", "2");
}

TEST(a_suspended_unloading_loses_a_word)
{
	start("", "");
	offer_words(5);
	OK(control(WRITE_BUFFER_1 "ew 2\n" READ_COUNT_1 "er\n" WRITE_BUFFER_1
				  "ew\n" END_TRANSFER_1));
	SAME(cat("data.oct"), "000000200000\n");
	OK(control(READ_BUFFER_1 "er 2\n00 20000 00400\n" READ_BUFFER_1 "er"));
	SAME(cat("data.oct"), "000000000004 000000000005\n");
}

TEST(bypass_reports_through_ioa_and_leaves_the_buffer_alone)
{
	start("#1200 #8 #12 * #720 #719", "");
	OK(panel("defect 1:3\ndefect 2:1"));
	offer_words(2);
	OK(control(WRITE_BUFFER_1 "ew\n" END_TRANSFER_1 BYPASS_1 "01 00062 10000\ner-ioa"));
	STATUS("ioa", "0");
	STATUS("mj4", "next");
	OK(control("er 200\ner-ioa"));
	STATUS("ioa", "2");
	EQUAL(control("er\ner-ioa"), EIO);
	STATUS("ioa", "12");
	EQUAL(control("er\ner-ioa"), EIO);
	STATUS("ioa", "22");
	EQUAL(control("er-ioa"), ENODATA);
	STATUS("ioa", "4");
	EQUAL(control(READ_FREE "er 120\ner-ioa"), EIO);
	STATUS("ioa", "1");
	EQUAL(control(READ_FREE "er\ner-ioa"), EIO);
	STATUS("ioa", "10");
	OK(control(READ_BUFFER_1 "er"));
	SAME(cat("data.oct"), "000000000001 000000000002\n");
}

TEST(bypass_writes_long_blocks_and_reads_continuous_data)
{
	start("", "ring=yes");
	offer_words(300);
	EQUAL(control(BYPASS_1 "01 00666 10000"), EINVAL);
	OK(control("01 00066 10000\new 180\n" STOP_1 "01 00606 10000\new"));
	HAS(cat("./index"), "1\t2\t1800\t720\t1080\t");
	OK(control("01 00200 10000\n01 00070 00000\n01 00062 10000\ner"));
	STATUS("words", "300");
}

TEST(text_is_excess_three_in_blockettes)
{
	start("", "ring=yes");
	OK(put("./files/next.txt", "A1\nTHE SECOND LINE\nTHREE\nFOUR\nFIVE\nAND THE SIXTH\n"));
	ck_assert(strncmp(cat("./files/1.oct"), "240401010101 ", 13) == 0);
	OK(panel(text("load %s", value("./info", "image"))));
	HAS(cat("./index"), "1\t1\t720\t");
	SAME(cat("./files/1.txt"), "A1\nTHE SECOND LINE\nTHREE\nFOUR\nFIVE\nAND THE SIXTH\n");
}

static void check_invariants(const struct state_1105 *state, const struct machine *machine)
{
	for (const struct side *side = state->sides; side < state->sides + SIDES; side++) {
		const struct core_buffer *buffer = &side->buffer;

		ck_assert(buffer->sent <= buffer->held && buffer->held <= BLOCK_LINES &&
			  buffer->count <= 127);
		ck_assert(buffer->state == UNLOAD ||
			  (buffer->count < BUFFER_WORDS && buffer->sent == 0));
		ck_assert(buffer->count > BUFFER_WORDS ||
			  (size_t)buffer->count * WORD_CHARS == buffer->held - buffer->sent);
		ck_assert(!state->fault || side->tcu.motion == IDLE || side->tcu.single);
		ck_assert(!side->tcu.bypassing || !u1105_is_active(side));
		ck_assert(side->tcu.motion == IDLE || side->tcu.unit->engaged);
	}
	ck_assert(!machine->units[0].engaged || state->sides[0].tcu.motion != IDLE);
}

TEST(random_functions_never_break_the_buffers_invariants)
{
	static const unsigned tape_bits[] = {
		READ_FORWARD,	   READ_BACKWARD, READ_FORWARD, WRITE_HIGH, MOVE_FORWARD | 2,
		MOVE_BACKWARD | 1, REWIND,	  STOP,		SWITCH_MODE
	};
	static const char *const others[] = { "er",
					      "er 7",
					      "ew",
					      "ew 30",
					      "er-ioa",
					      "stop-computer",
					      "wait 3ms",
					      "wait 40ms",
					      "clock manual",
					      "clock auto",
					      "read unit=1",
					      "write unit=11",
					      "backspace unit=1",
					      "space-file unit=11" };
	struct machine *machine = room_find(&room, "univac1105");
	const struct state_1105 *state = machine->state;

	for (unsigned step = 0; step < 3000; step++) {
		const unsigned side = roll(SIDES);
		const unsigned bits = tape_bits[roll(COUNT(tape_bits))] | (roll(2) ? VARIABLE : 0) |
				      (roll(3) ? 0 : STOP) | (roll(2) ? INTERRUPT : 0);

		for (unsigned unit = 1; step % 300 == 0 && unit <= 11; unit += 10) {
			use("univac1105", unit);
			OK(control("clear"));
			load("#720 #60 #719 #730 * #720 #720 #1440 * *", "ring=yes");
		}
		OK(try_write("data.bin", (char[900]){ 0 }, 6UL * (1 + roll(150))));
		switch (state->fault && roll(2) ? 3 : roll(3)) {
		case 0:
			control(text("%llo", (unsigned long long)tape_word(
						     &machine->units[(size_t)side * UNITS_PER_SIDE],
						     bits)));
			break;
		case 1:
			control(text("%llo",
				     (unsigned long long)buffer_word(side, READ_COUNT << roll(6))));
			break;
		case 2:
			control(others[roll(COUNT(others))]);
			break;
		default:
			OK(control("clear"));
		}
		if (roll(8) == 0)
			cat("status");
		check_invariants(state, machine);
	}
}
