/* Images that come down a pipe. */
#include "formats/image/stream.h"

#include <fcntl.h>
#include <unistd.h>

#include "tests/disk.h"
#include "tests/formats/image/samples.h"

/* What came, or the errno and its cause. */
static const char *drain(const char *path, const struct pause *pause)
{
	struct source source = { .fd = -1 };
	struct error error = { 0 };
	char bytes[16] = "";
	const bool ok = source_from_stream(&source, path, pause, &error) &&
			source_read(&source, 0, bytes, source.size, &error);

	source_close(&source);
	return ok ? text("%s", bytes) : text("%d %s", error.code, error.text);
}

struct writer {
	int fd;
	const char *rest;
};

/* Sends a byte at each pause, and hangs up after the last. An exclamation mark is Ctrl-C. */
static bool trickle(void *context, struct error *error)
{
	struct writer *writer = context;

	if (*writer->rest == '!')
		return FAIL(error, EINTR, "interrupted");
	if (*writer->rest) {
		EQUAL(write(writer->fd, writer->rest++, 1), 1);
		if (!*writer->rest)
			close(writer->fd);
	}
	return true;
}

static const char *drain_slowly(const char *bytes)
{
	struct writer writer = { .fd = open("pipe", O_RDWR), .rest = bytes };

	return drain("pipe", &(struct pause){ trickle, &writer });
}

TEST(a_slow_pipe_is_read_to_its_end_unless_that_is_interrupted)
{
	ck_assert(mkfifo("pipe", 0666) == 0);
	SAME(drain_slowly("A"), "A");
	SAME(drain_slowly("ABCDE"), "ABCDE");
	SAME(drain_slowly("AB!"), text("%d interrupted", EINTR));
}

TEST(the_standard_input_is_left_open)
{
	save("x", "ABC", 3);
	feed_standard_input("x");
	SAME(drain("-", NULL), "ABC");
	SAME(drain("-", NULL), text("%d nothing came from it", ENODATA));
}

TEST(a_stream_that_cannot_be_read_or_kept_says_why)
{
	const int terminal = posix_openpt(O_RDWR | O_NOCTTY);

	HAS(drain("missing", NULL), "No such file");
	HAS(drain(".", NULL), "cannot read it: Is a directory");
	ck_assert(dup2(terminal, STDIN_FILENO) == STDIN_FILENO);
	HAS(drain("-", NULL), "is a terminal");
	save("x", "ABC", 3);
	SAME(drain("x", NULL), "ABC");
	disk_watch();
	disk_fail(1, 1, ENOSPC);
	HAS(drain("x", NULL), "No space left");
}
