/* For tests of the tape node, which they hold open as a program would. */
#ifndef TESTS_ENGINE_HOST_TAPE_H
#define TESTS_ENGINE_HOST_TAPE_H

#include <fcntl.h>
#include <sys/mtio.h>
#include <unistd.h>

#include "tests/support.h"

#define OWNER (&(struct caller){ .uid = getuid() })

static const struct {
	const char *controller;
	unsigned unit;
} units[] = {
	{ "mts500", 1 },     { "mts500", 13 },	  { "univac1240", 1 },
	{ "univac1107", 1 }, { "univac1105", 1 },
};

static struct handle *device;

static inline int open_tape(int flags)
{
	int code = 0;

	device = open_node("./tape", flags, &code);
	return code;
}

static inline int close_tape(void)
{
	const int code = flush_node(device);

	close_node(device);
	return code;
}

/* Entries 0 to 8. Each block is 6 times its number long. */
static inline void start(size_t i, const char *settings, int flags)
{
	use(units[i].controller, units[i].unit);
	load("#6 #12 * #18 #24 #30 * #36 *", text("tracks=%d %s", i ? 7 : 9, settings));
	OK(open_tape(flags));
}

static inline int mt(short operation, int count)
{
	return call_control(device, MTIOCTOP, &(struct mtop){ operation, count }, OWNER);
}

static inline struct mtget status(void)
{
	struct mtget got;

	OK(call_control(device, MTIOCGET, &got, OWNER));
	return got;
}

static inline long tell(void)
{
	struct mtpos got;

	OK(call_control(device, MTIOCPOS, &got, OWNER));
	return got.mt_blkno;
}

/* The length of the next block, or minus the errno. */
static inline int next(size_t size)
{
	struct bytes bytes;
	const int code = read_node(device, 0, size, &bytes);

	return code ? -code : (int)bytes.size;
}

static inline int record(size_t size)
{
	return write_node(device, 0, text("%0*d", (int)size, 0), size); /* 060 fits six bits */
}

/* The lengths of the blocks, and a star for each mark. */
static inline const char *shape(void)
{
	const struct image *image = describe("./info").node.unit->transport.reel->image;
	const char *all = "";

	for (size_t entry = 0; entry < image->count; entry++)
		all = entry_is_mark(image, entry) ? text("%s *", all)
						  : text("%s %zu", all, entry_length(image, entry));
	return all + (*all != 0);
}

#endif
