/* Any bytes as a path of the command line, and so as a zip or a tar of images. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "formats/image/collection.h"
#include "tests/fuzz/rig.h"

static bool take(void *context, struct image *image, const char *path, struct error *error)
{
	const char *name = basename(path);

	(void)context;
	(void)error;
	if (!name[0] || name[0] == '.' || strchr(path, '\n'))
		abort();
	image_close(image);
	return true;
}

static void warn(void *context, const char *path, const char *text)
{
	(void)context;
	if (!path[0] || !text[0])
		abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const int fd = memfd_create("collection", 0);
	struct buffer path = { 0 };
	struct error error;

	if (fd < 0 || !write_fully(fd, 0, data, size))
		abort();
	buffer_printf(&path, "/proc/self/fd/%d", fd);
	collection_open(&(const char *){ buffer_text(&path) }, 1, &(struct image_options){ 0 },
			&(struct collector){ take, warn, NULL }, &error);
	buffer_free(&path);
	close(fd);
	return 0;
}
