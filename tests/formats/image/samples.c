#include "tests/formats/image/samples.h"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

static uint8_t content[1 << 20];

/* Reads the start of a file into `content`. */
static size_t read_content(const char *path, size_t most)
{
	const int fd = open(path, O_RDONLY);
	const ssize_t size = read(fd, content, most);

	ck_assert(size >= 0 && close(fd) == 0);
	return (size_t)size;
}

static void add_member(struct archive *archive, const char *name, const char *path)
{
	struct archive_entry *entry = archive_entry_new();
	const bool missing = access(path, F_OK) < 0;
	const bool sparse = strstr(name, "sparse");
	const size_t size = missing ? 0 : read_content(path, sizeof(content));

	archive_entry_set_pathname(entry, name);
	archive_entry_set_filetype(entry, missing ? AE_IFLNK : AE_IFREG);
	archive_entry_set_symlink(entry, missing ? path : NULL);
	archive_entry_set_size(entry, missing ? 0 : size_of(path));
	archive_entry_set_mtime(entry, 86400, 0);
	if (sparse)
		archive_entry_sparse_add_entry(entry, 1024, 512);
	ck_assert(archive_write_header(archive, entry) >= ARCHIVE_WARN);
	archive_write_data(archive, content, size);
	archive_entry_free(entry);
}

void bundle(const char *path, const char *members)
{
	struct archive *archive = archive_write_new();

	ck_assert(archive_write_set_format_filter_by_ext(archive, path) == ARCHIVE_OK);
	archive_write_set_bytes_in_last_block(archive, 1);
	ck_assert(archive_write_open_filename(archive, path) == ARCHIVE_OK);
	for (char *rest = text("%s", members); rest;) {
		char *file = strsep(&rest, " ");
		const char *name = strsep(&file, "=");

		add_member(archive, name, file ? file : name);
	}
	archive_write_free(archive);
}

void compress_file(const char *path, const char *filter)
{
	struct archive *archive = archive_write_new();

	archive_write_set_format_raw(archive);
	EQUAL(archive_write_add_filter_by_name(archive, filter), ARCHIVE_OK);
	archive_write_set_filter_option(archive, NULL, "compression-level", "1");
	archive_write_set_bytes_in_last_block(archive, 1);
	EQUAL(archive_write_open_filename(archive, "compressed"), ARCHIVE_OK);
	add_member(archive, "data", path);
	archive_write_free(archive);
	EQUAL(rename("compressed", path), 0);
}

void poke_hex(const char *path, off_t offset, const char *hex)
{
	save_hex("poked", hex);

	const size_t size = read_content("poked", sizeof(content));
	const int fd = open(path, O_WRONLY | O_CREAT, 0666);

	ck_assert(pwrite(fd, content, size, offset) == (ssize_t)size && close(fd) == 0);
}

off_t size_of(const char *path)
{
	struct stat status;

	ck_assert(stat(path, &status) == 0);
	return status.st_size;
}

void folder(const char *path)
{
	ck_assert(mkdir(path, 0777) == 0);
}

void feed_standard_input(const char *path)
{
	const size_t size = read_content(path, PIPE_BUF);
	int ends[2];

	ck_assert(pipe(ends) == 0 && write(ends[1], content, size) == (ssize_t)size &&
		  dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
	close(ends[0]);
	close(ends[1]);
}

void give_up_privileges(void)
{
	struct __user_cap_header_struct self = { .version = _LINUX_CAPABILITY_VERSION_3 };
	const struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = { 0 };

	EQUAL(syscall(SYS_capset, &self, none), 0);
}

struct image *opened(const char *path, struct image_options options)
{
	struct error error;
	struct image *image = image_open(path, &options, &error);

	ck_assert_msg(image, "%s: %s", path, error.text);
	return image;
}

bool can_hold(const struct container *container, size_t length, uint64_t offset)
{
	struct buffer out = { 0 };
	struct error error;
	uint8_t *frames = calloc(length, 1);
	const bool held = container->encode(
		&(struct encoding){ .offset = offset, .out = &out },
		&(struct object){ .kind = OBJECT_BLOCK, .length = length }, frames, &error);

	buffer_free(&out);
	free(frames);
	return held;
}
