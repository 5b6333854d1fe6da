/* What a signal does to a call that is under way. */
#include <fcntl.h>
#include <unistd.h>

#include "tests/support.h"

static enum interruption signal_sent;

static enum interruption as_sent(const struct caller *caller)
{
	(void)caller;
	return signal_sent;
}

#define SIGNALLED (&(struct caller){ .pid = getpid(), .uid = getuid(), .interruption = as_sent })

static void make_long_reel(const char *path)
{
	struct buffer image = { 0 };

	for (unsigned i = 0; i < 100000; i++)
		buffer_append(&image, "\4\0\0\0CARD\4\0\0\0\0\0\0\0", i % 20 ? 12 : 16);
	for (unsigned i = 0; i < 300000; i++)
		buffer_append(&image, "\4\0\0\0CARD\4\0\0\0", 12);
	save(path, image.data, image.size);
	buffer_free(&image);
}

/* Returns the count that was taken, or minus the errno. */
static int send(struct handle *handle, const void *lines, size_t size)
{
	struct bytes bytes = { lines, size };
	const int code = call_write(handle, 0, &bytes, SIGNALLED);

	return code ? -code : (int)bytes.size;
}

static int send_to(const char *path, const char *lines)
{
	int code = 0;
	struct handle *handle = open_node(path, O_WRONLY, &code);
	const int result = send(handle, lines, strlen(lines));

	close_node(handle);
	return result;
}

static int look_up(const char *directory, const char *name)
{
	const struct node node = describe(directory).node;

	return call_look_up(&node, name, SIGNALLED, &(struct description){ 0 });
}

TEST(every_long_job_can_be_given_up_and_leaves_nothing_behind)
{
	make_long_reel("long.tap");
	signal_sent = GIVEN_UP;
	EQUAL(send_to("./panel", "load long.tap\n"), -EINTR);
	SAME(list("/reels"), "");
	OK(panel("load long.tap ring=yes"));
	EQUAL(look_up("./files", "5001.jsonl"), EINTR);
	EQUAL(look_up(".", "index"), EINTR);
	EQUAL(look_up(".", "errors"), EINTR);
	EQUAL(look_up(".", "map.svg"), EINTR);
	EQUAL(send_to("./panel", "-copy copy.tap\n"), -EINTR);
	ck_assert(access("copy.tap", F_OK) < 0);

	int code = 0;
	struct handle *handle = open_node("./files/next.bin", O_WRONLY, &code);
	const uint64_t size = 1 << 30;

	EQUAL(call_change(&handle->node, &size, SIGNALLED, &(struct description){ 0 }), EINTR);
	close_node(handle);
	ck_assert(exists("./files/5001.bin") && !exists("./files/5002.bin"));
}

TEST(a_stop_does_not_end_a_job)
{
	make_long_reel("long.tap");
	signal_sent = INTERRUPTED;
	EQUAL(send_to("./panel", "load long.tap\n"), 14);
	OK(look_up(".", "map.svg"));
}

TEST(lines_that_ran_before_a_job_was_given_up_are_counted)
{
	make_long_reel("long.tap");
	signal_sent = GIVEN_UP;
	EQUAL(send_to("./panel", "new x.tap\nload long.tap\n"), 10);
	SAME(list("/reels"), "x.tap");
}

TEST(an_interrupted_script_goes_on_and_runs_no_line_twice)
{
	static const char narrow[] = "write-mark unit=1\r\nwait 30ms\nwrite-mark unit=1\n";
	uint8_t wide[2 * sizeof(narrow)] = { 0 };

	for (size_t i = 0; narrow[i]; i++)
		wide[2 * i] = (uint8_t)narrow[i];
	OK(control("clock real"));
	for (size_t width = 1; width <= 2; width++) {
		const uint8_t *script = width == 1 ? (const uint8_t *)narrow : wide;
		const size_t size = strlen(narrow) * width;
		int code = 0;

		OK(panel(text("new %zu.tap", width)));

		struct handle *handle = open_node("control", O_WRONLY, &code);

		signal_sent = INTERRUPTED;

		const int taken = send(handle, script, size);

		ck_assert(taken > 0 && (size_t)taken < size);
		signal_sent = NOT_INTERRUPTED;
		EQUAL(send(handle, script + taken, size - (size_t)taken), size - (size_t)taken);
		OK(flush_node(handle));
		close_node(handle);
		SAME(value("./info", "marks"), "2");
	}
}

TEST(a_wait_is_kept_over_a_stop_and_forgiven_after_a_kill)
{
	int code = 0;

	OK(control("clock real"));

	struct handle *handle = open_node("control", O_WRONLY, &code);

	signal_sent = INTERRUPTED;
	EQUAL(send(handle, "wait 3600s\nclear\n", 17), 11);
	EQUAL(send(handle, "clear\n", 6), -EINTR);
	signal_sent = GIVEN_UP;
	EQUAL(send(handle, "clear\n", 6), -EINTR);
	close_node(handle);
	OK(control("clear"));
}

TEST(an_interrupted_read_gives_its_bytes_and_charges_nobody_else)
{
	struct bytes bytes;
	int code = 0;

	load("#60000 #60000 #60000 * *", "density=200 tracks=9");
	OK(control("clock real"));

	struct handle *handle = open_node("./files/1.bin", O_RDONLY, &code);

	/* A block is 25 feet, which is over a second of tape, so a read stops after each. */
	signal_sent = INTERRUPTED;
	for (uint64_t offset = 0; offset < 180000; offset += 60000) {
		OK(call_read(handle, offset, 131072, SIGNALLED, &bytes));
		EQUAL(bytes.size, 60000);
	}
	close_node(handle);
	EQUAL(clock_follow_wall(room_find(&room, "mts500")), 0);
}
