/*
 * Every way of writing, with the disk failing at each step in turn, and with the power going
 * after each. Whatever was acknowledged must be there: in the live mount, and in the next.
 */
#include <fcntl.h>
#include <unistd.h>

#include "tests/disk.h"
#include "tests/support.h"

enum { MOST_PROMISES = 32, LUCKY_CUTS = 2, SEVEN_TRACK_UNIT = 13 };

/* What a node must hold, once the disk has taken `steps` steps. */
struct promise {
	size_t steps;
	const char *path;
	const char *least;
	const char *most; /* if it is still being written; it holds some beginning of this */
};

struct scenario {
	void (*prepare)(void);
	void (*act)(void);
	void (*inspect)(size_t steps); /* optional: looks at the directory */
};

static struct promise promises[MOST_PROMISES];
static size_t promise_count;
static bool watching;
static size_t refusals;
static const char *image;    /* its name, which chooses its container */
static const char *settings; /* for each load */
static const char *occasion;

static void promise(const char *path, const char *least, const char *most)
{
	ck_assert(promise_count < MOST_PROMISES);
	promises[promise_count++] =
		(struct promise){ watching ? disk_steps() : 0, path, least, most };
}

static bool acknowledged(int code)
{
	refusals += code != 0;
	return code == 0;
}

/* No kernel has been told a size here, so there is no need to wait until it forgets. */
static int operate(const char *line)
{
	room.leased_until_ns = 0;
	return panel(line);
}

static bool begins_with(const char *whole, const char *part)
{
	return strncmp(whole, part, strlen(part)) == 0;
}

static void check_promises(size_t steps, const char *where)
{
	struct buffer content = { 0 };

	for (const struct promise *made = promises; made < promises + promise_count; made++) {
		if (made->steps > steps)
			continue;

		const int code = try_read(made->path, &content);
		const char *got = buffer_text(&content);

		if (code || !begins_with(got, made->least) ||
		    !begins_with(made->most ? made->most : made->least, got))
			ck_abort_msg("%s, %s, %s: %s gives '%s' (%s), not '%s'", image, occasion,
				     where, made->path, got, strerror(code), made->least);
	}
	buffer_free(&content);
}

static int load_image(const char *ring)
{
	return operate(text("load %s ring=%s %s", image, ring, settings));
}

static void must_load(const char *ring)
{
	if (load_image(ring))
		ck_abort_msg("%s, %s: %s", image, occasion, value("status", "error"));
}

static const char *newest_file(void)
{
	return text("./files/%s.txt", value("./info", "files"));
}

static bool append(const char *lines)
{
	if (!acknowledged(put("./files/next.txt", lines)))
		return false;
	promise(newest_file(), lines, NULL);
	return true;
}

/* Flushes after each piece, so that the driver backs up over what it has acknowledged. */
static void append_in_pieces(const char *name, const char *result)
{
	static const char whole[] = "A\nB\nC\n";
	static const size_t ends[] = { 2, sizeof(whole) - 1 };
	int code = 0;
	struct handle *handle = open_node(name, O_WRONLY, &code);

	for (size_t i = 0, at = 0; handle && i < COUNT(ends); at = ends[i++]) {
		if (!acknowledged(write_node(handle, at, whole + at, ends[i] - at)) ||
		    !acknowledged(flush_node(handle)))
			break;
		promise(result ? result : newest_file(), text("%.*s", (int)ends[i], whole), whole);
	}
	if (handle)
		close_node(handle);
}

static void prepare_blank(void)
{
	OK(operate(text("new %s %s", image, settings)));
}

static void prepare_one_file(void)
{
	prepare_blank();
	ck_assert(append("OLD\n"));
}

static void prepare_cut_off(void)
{
	tape(image, "'OLD_ * =50000000414243");
	must_load("yes");
	promise("./files/1.txt", "OLD\n", NULL);
}

static void prepare_labelled(void)
{
	OK(operate(text("new %s labels=ibm %s", image, settings)));
	OK(put("./datasets/OLD.txt", "OLD\n"));
	promise("./datasets/0001-OLD.txt", "OLD\n", NULL);
}

/* The tape stands before a second file, which is about to be written over. */
static void prepare_mid_tape(void)
{
	prepare_one_file();
	OK(put("./files/next.txt", "LOST\nLOST\nLOST\n"));
	OK(control("rewind unit=1\nspace-file unit=1\n"));
}

/* As a crash leaves it when an acknowledged block has just been cut off. */
static void prepare_crashed(void)
{
	int code = 0;
	struct stat before;

	prepare_one_file();
	ck_assert(stat(image, &before) == 0);

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "ACK\n", 4));
	OK(flush_node(handle));
	OK(write_node(handle, 4, "MORE\n", 5));

	const char *journal = file_hex(text("%s.undo", image));

	close_node(handle);
	OK(operate("unload"));
	ck_assert(truncate(image, before.st_size + 2) == 0);
	save_hex(text("%s.undo", image), journal);
	must_load("no");
	promise("./files/2.txt", "ACK\n", NULL);
}

static void append_file(void)
{
	append("1\n2\n3\n");
}

static void continue_file(void)
{
	append_in_pieces("./files/next.txt", NULL);
}

static void continue_dataset(void)
{
	append_in_pieces("./datasets/NEW.txt", "./datasets/0002-NEW.txt");
}

static void write_by_control(void)
{
	unsigned records = 0;

	for (unsigned i = 0; i < 3; i++) {
		const char *data = text("DATA%04u", i);

		OK(put("data.bin", data));
		if (acknowledged(control("write unit=1\n")))
			promise(text("./records/2/%u.bin", ++records), data, NULL);
	}
	acknowledged(control("write-mark unit=1\nwrite-mark unit=1\n"));
}

/* A write through control must not get in under the journal that a failed append has left. */
static void append_then_control(void)
{
	continue_file();

	const unsigned long files = strtoul(value("./info", "files"), NULL, 10);

	OK(control("rewind unit=1\n"));
	for (unsigned long file = 0; file < files; file++)
		OK(control("space-file unit=1\n"));
	OK(put("data.bin", "DATA"));
	if (acknowledged(control("write unit=1\nwrite-mark unit=1\n")))
		promise(text("./records/%lu/1.bin", files + 1), "DATA", NULL);
}

static void apply_journal(void)
{
	if (acknowledged(operate("set ring=yes")))
		append("NEW\n");
}

static size_t copied_at;

static void prepare_copy(void)
{
	prepare_one_file();
	save("copy.aws.undo", "", 0);
}

static void copy(void)
{
	copied_at = acknowledged(operate("copy copy.aws")) ? disk_steps() : SIZE_MAX;
}

/* The copy is whole or is not there. */
static void inspect_copy(size_t steps)
{
	if (steps < copied_at && access("copy.aws", F_OK) != 0)
		return;
	ck_assert_msg(access("copy.aws.undo", F_OK) != 0, "%s: a stray journal", occasion);
	SAME(file_hex("copy.aws"), "04000000A0004F4C4420"
				   "000004004000"
				   "000000004000");
}

/* Runs the scenario from a clean start, and returns the number of steps that it took. */
static size_t perform(const struct scenario *scenario, size_t first_failure, size_t failures)
{
	disk_empty_directory();
	promise_count = refusals = 0;
	scenario->prepare();
	disk_watch();
	watching = true;
	disk_fail(first_failure, failures, first_failure % 2 ? ENOSPC : EIO);
	scenario->act();
	return disk_steps();
}

static void stop(void)
{
	OK(operate("unload"));
	disk_unwatch();
	watching = false;
}

/* The next mount holds all that was acknowledged, and so it does with a ring and another file. */
static void check_next_mount(const struct scenario *scenario, size_t steps, enum luck luck,
			     bool write_on)
{
	disk_lose_power(steps, luck);
	if (scenario->inspect)
		scenario->inspect(steps);
	must_load("no");
	check_promises(steps, "next mount");
	if (write_on) {
		must_load("yes");
		ck_assert_msg(append("LAST\n"), "%s, %s: %s", image, occasion,
			      value("status", "error"));
		must_load("no");
		check_promises(steps, "after writing on");
		promise_count--;
	}
	OK(operate("unload"));
}

static void sweep_failures(const struct scenario *scenario)
{
	const size_t steps = perform(scenario, 0, 0);
	size_t refused = 0;

	EQUAL(refusals, 0);
	stop();
	for (size_t turn = 0; turn < 2 * steps; turn++) {
		occasion = text("failing %s step %zu", turn % 2 ? "from" : "at", turn / 2);

		const size_t failed = perform(scenario, turn / 2, turn % 2 ? SIZE_MAX : 1);

		refused += refusals > 0;
		check_promises(failed, "live");
		/* The disk is well again. */
		disk_fail(0, 0, 0);
		OK(operate("set ring=yes"));
		ck_assert_msg(append("WELL\n"), "%s: %s", occasion, value("status", "error"));
		check_promises(SIZE_MAX, "live, later");

		const size_t recovered = disk_steps();

		stop();
		check_next_mount(scenario, failed, KEEP_ALL, false);
		check_next_mount(scenario, failed, KEEP_SOME, false);
		check_next_mount(scenario, recovered, KEEP_NOTHING, false);
		/* The power may go in the midst of putting things right, too. */
		check_next_mount(scenario, turn / 2 + roll((unsigned)(recovered - turn / 2)),
				 KEEP_SOME, false);
	}
	/* Only the removal of a copy's first name may fail without a word. */
	ck_assert(steps > 5 && refused >= 2 * steps - 1);
}

static void sweep_power(const struct scenario *scenario)
{
	const size_t steps = perform(scenario, 0, 0);

	EQUAL(refusals, 0);
	stop();
	for (size_t cut = 0; cut <= steps; cut++) {
		occasion = text("power lost after step %zu", cut);
		check_next_mount(scenario, cut, KEEP_NOTHING, false);
		check_next_mount(scenario, cut, KEEP_ALL, false);
		for (unsigned i = 0; i < LUCKY_CUTS; i++)
			check_next_mount(scenario, cut, KEEP_SOME, i == 0);
	}
}

static void sweep(struct scenario scenario, const char *name)
{
	image = name;
	settings = "recfm=fb lrecl=4 blksize=8";
	sweep_failures(&scenario);
	sweep_power(&scenario);
}

TEST(an_append_survives)
{
	use("mts500", SEVEN_TRACK_UNIT);
	sweep((struct scenario){ prepare_one_file, .act = append_file }, "a.p7b");
}

TEST(an_append_to_a_cut_off_reel_survives)
{
	sweep((struct scenario){ prepare_cut_off, .act = append_file }, "a.tap");
}

TEST(a_continued_append_survives)
{
	sweep((struct scenario){ prepare_one_file, .act = continue_file }, "a.tpc");
}

TEST(a_continued_first_file_survives)
{
	sweep((struct scenario){ prepare_blank, .act = continue_file }, "a.tap");
}

TEST(a_continued_data_set_survives)
{
	sweep((struct scenario){ prepare_labelled, .act = continue_dataset }, "a.het");
}

TEST(writes_through_control_survive)
{
	sweep((struct scenario){ prepare_mid_tape, .act = write_by_control }, "a.tap");
}

TEST(control_after_an_append_survives)
{
	sweep((struct scenario){ prepare_one_file, .act = append_then_control }, "a.aws");
}

TEST(a_copy_is_whole_or_absent)
{
	sweep((struct scenario){ prepare_copy, copy, inspect_copy }, "a.tap");
}

TEST(the_applying_of_a_journal_survives)
{
	sweep((struct scenario){ prepare_crashed, .act = apply_journal }, "a.tap");
}
