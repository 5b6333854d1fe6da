/* The UNIVAC 1105: functions that overlap, or come in an order that the manual leaves free. */
#include "tests/support.h"

#define THREE_BLOCKS "#720 #720 #720 * *"

static void start(const char *objects)
{
	use("univac1105", 1);
	load(objects, "ring=yes");
}

static void offer(size_t words)
{
	static const char zeros[2 * 720];

	OK(try_write("data.bin", zeros, 6 * words));
}

TEST(stop_may_come_before_or_after_the_last_unloading)
{
	start(THREE_BLOCKS);
	OK(control("read-forward unit=1\nread-buffer\ner 120\nstop"));
	STATUS("buffer1_state", "load");
	SAME(value("./position", "record"), "2");
	OK(control("read-forward unit=1\nread-buffer\ner 120\nstop\nread-buffer\ner 120"));
	SAME(value("./position", "record"), "4");
	OK(control("rewind unit=1\nmove-forward unit=1 count=2"));
	OK(control("read-forward unit=1\nread-buffer\ner 120\nstop"));
	STATUS("mj6", "jump");
	SAME(value("./position", "record"), "4");
}

TEST(clear_buffer_takes_its_last_word_out_of_iob)
{
	start(THREE_BLOCKS);
	OK(control("read-forward unit=1 stop=yes\nread-buffer\ner 119\nclear-buffer"));
	STATUS("iob", "empty");
}

TEST(a_fixed_move_counts_blocks_and_not_blockettes)
{
	start("#120 #120 #120 #120 #120 #120 #360 #360 #360 * #720");
	OK(control("move-forward unit=1 count=2"));
	SAME(value("./position", "record"), "9");
	OK(control("move-backward unit=1"));
	SAME(value("./position", "record"), "7");
	OK(control("move-forward unit=1 count=3"));
	EQUAL(control("move-forward unit=1"), ENODATA);
}

TEST(external_writes_go_where_they_were_last_sent)
{
	start("* *");
	offer(240);
	OK(control("bypass\nwrite-high unit=1\new 120\nwrite-buffer buffer=2\new 100"));
	STATUS("buffer2_count", "100");
	EQUAL(control("bypass buffer=2\new 3"), EINVAL);
}

TEST(words_that_passed_the_head_outlast_a_fault)
{
	start(THREE_BLOCKS);
	offer(5);
	OK(control("bypass\nwrite-high unit=1 mode=variable\new 5\nwait 1ms"));
	STATUS("fault", "no-information");
	SAME(value("./info", "bytes"), "30");
}

/* The first word comes 17 ms after the function, and one more every 0.3 ms. */
TEST(the_counter_follows_the_tape)
{
	start("#720 #6000 *");
	OK(control("clock manual\nread-forward unit=1 stop=yes\nwait 35ms"));
	STATUS("buffer1_count", "60");
	OK(control("wait 1s\nclear-buffer\nread-forward unit=1 mode=variable\nwait 53.5ms"));
	STATUS("fault", "none");
	OK(control("wait 0.1ms"));
	STATUS("fault", "io");
}

TEST(an_early_read_buffer_locks_iob)
{
	start(THREE_BLOCKS);
	OK(control(
		"clock manual\nread-forward unit=1 stop=yes\nread-buffer\nwrite-buffer buffer=2"));
	STATUS("mj4", "next");
}

TEST(bypass_leaves_blockette_spaces_too)
{
	start("* *");
	offer(120);
	OK(control("bypass\nclock manual\n01 00646 10000\new 120"));
	EQUAL(now_ns(), (17 + 36 + 5 * 12) * 1000000L);
}
