#include "tests/disk.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/param.h>
#include <sys/uio.h>
#include <unistd.h>

#include "tests/support.h"

enum { MOST_STEPS = 400, MOST_FILES = 40, MOST_BYTES = 4096, LONGEST_NAME = 32, NO_FILE = -1 };

enum action { NOTHING, WRITE, CUT, SYNC, FAILED_SYNC, NAME, SYNC_NAMES };

struct step {
	enum action action;
	int file; /* for NAME, the one that `name` now leads to */
	size_t offset, size;
	size_t data;		     /* where a write's bytes lie in the log's own */
	char name[LONGEST_NAME];     /* given, or taken away if there is NO_FILE */
	char old_name[LONGEST_NAME]; /* taken away at the same instant */
};

static struct {
	bool watching;
	struct step steps[MOST_STEPS];
	size_t count;
	size_t preamble; /* the steps that stand for what was there at the start */
	uint8_t data[16 * MOST_BYTES];
	size_t data_size;
	ino_t inodes[MOST_FILES];
	int files;
	size_t first_failure, failures;
	int code;
} disk;

static struct step *add_step(enum action action, int file)
{
	if (disk.count == MOST_STEPS)
		abort();
	disk.steps[disk.count] = (struct step){ action, .file = file };
	return &disk.steps[disk.count++];
}

static void add_write(int file, size_t offset, const void *bytes, size_t size)
{
	if (offset + size > MOST_BYTES || disk.data_size + size > sizeof(disk.data))
		abort();
	*add_step(WRITE, file) = (struct step){ WRITE, file, offset, size, .data = disk.data_size };
	memcpy(disk.data + disk.data_size, bytes, size);
	disk.data_size += size;
}

static void add_name(int file, const char *path, const char *old_path)
{
	struct step *step = add_step(NAME, file);

	snprintf(step->name, LONGEST_NAME, "%s", basename(path));
	snprintf(step->old_name, LONGEST_NAME, "%s", basename(old_path));
}

/* The file that has this name or, if that is empty, descriptor. Inode numbers are used again. */
static int file_at(int fd, const char *path, bool is_new)
{
	struct stat status;
	int file = disk.files - 1;

	if (fstatat(fd, path, &status, AT_EMPTY_PATH) < 0 || disk.files == MOST_FILES)
		abort();
	if (is_new) {
		disk.inodes[disk.files] = status.st_ino;
		return disk.files++;
	}
	while (file >= 0 && disk.inodes[file] != status.st_ino)
		file--;
	return file;
}

size_t disk_steps(void)
{
	return disk.count - disk.preamble;
}

/* Whether the step about to be taken is to fail. If so, it sets errno. */
static bool is_doomed(void)
{
	if (!disk.watching || disk_steps() < disk.first_failure ||
	    disk_steps() - disk.first_failure >= disk.failures)
		return false;
	errno = disk.code;
	return true;
}

static int refuse(enum action action, int file)
{
	add_step(action, file);
	errno = disk.code;
	return -1;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved */

int open(const char *path, int flags, ...)
{
	va_list arguments;

	if (!(flags & O_CREAT) && (flags & O_TMPFILE) != O_TMPFILE)
		return openat(AT_FDCWD, path, flags);
	va_start(arguments, flags);

	const mode_t mode = va_arg(arguments, mode_t);

	va_end(arguments);
	if (is_doomed())
		return refuse(NOTHING, NO_FILE);

	const int fd = openat(AT_FDCWD, path, flags, mode);

	if (fd >= 0 && disk.watching)
		add_name(file_at(fd, "", true), path, "");
	return fd;
}

ssize_t pwrite(int fd, const void *bytes, size_t size, off_t offset)
{
	const bool doomed = is_doomed();
	const struct iovec piece = { (void *)bytes, doomed ? size / 2 : size };
	const ssize_t count = pwritev(fd, &piece, 1, offset);

	if (count >= 0 && disk.watching)
		add_write(file_at(fd, "", false), (size_t)offset, bytes, (size_t)count);
	if (doomed)
		errno = disk.code;
	return doomed ? -1 : count;
}

int ftruncate(int fd, off_t size)
{
	char self[40];

	if (is_doomed())
		return refuse(NOTHING, NO_FILE);
	if (disk.watching)
		add_step(CUT, file_at(fd, "", false))->offset = (size_t)size;
	snprintf(self, sizeof(self), "/proc/self/fd/%d", fd);
	return truncate(self, size);
}

int fdatasync(int fd)
{
	if (!disk.watching)
		return fcntl(fd, F_GETFD) < 0 ? -1 : 0;
	if (is_doomed())
		return refuse(FAILED_SYNC, file_at(fd, "", false));
	add_step(SYNC, file_at(fd, "", false));
	return 0;
}

int fsync(int fd)
{
	if (!disk.watching || file_at(fd, "", false) != NO_FILE)
		return fdatasync(fd);
	if (is_doomed())
		return refuse(NOTHING, NO_FILE);
	add_step(SYNC_NAMES, NO_FILE);
	return 0;
}

static int note_name(int result, const char *path, const char *old_path)
{
	if (result == 0 && disk.watching)
		add_name(file_at(AT_FDCWD, path, false), path, old_path);
	return result;
}

int link(const char *from, const char *to)
{
	return is_doomed() ? refuse(NOTHING, NO_FILE)
			   : note_name(linkat(AT_FDCWD, from, AT_FDCWD, to, 0), to, "");
}

int rename(const char *from, const char *to)
{
	return is_doomed() ? refuse(NOTHING, NO_FILE)
			   : note_name(renameat(AT_FDCWD, from, AT_FDCWD, to), to, from);
}

int unlink(const char *path)
{
	if (is_doomed())
		return refuse(NOTHING, NO_FILE);

	const int result = unlinkat(AT_FDCWD, path, 0);

	if (result == 0 && disk.watching)
		add_name(NO_FILE, path, "");
	return result;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static void for_each_name(void (*visit)(const char *name))
{
	DIR *directory = opendir(".");

	for (const struct dirent *entry = NULL; directory && (entry = readdir(directory));)
		if (entry->d_name[0] != '.')
			visit(entry->d_name);
	if (directory)
		closedir(directory);
}

static void take_as_synced(const char *name)
{
	uint8_t bytes[MOST_BYTES];
	const int fd = open(name, O_RDONLY);
	const int file = file_at(fd, "", true);
	const ssize_t size = read(fd, bytes, sizeof(bytes));

	close(fd);
	add_name(file, name, "");
	add_write(file, 0, bytes, (size_t)MAX(size, 0));
	add_step(SYNC, file);
}

void disk_watch(void)
{
	disk.count = disk.data_size = disk.failures = 0;
	disk.files = 0;
	for_each_name(take_as_synced);
	add_step(SYNC_NAMES, NO_FILE);
	disk.preamble = disk.count;
	disk.watching = true;
}

void disk_unwatch(void)
{
	disk.watching = false;
}

void disk_fail(size_t first, size_t count, int code)
{
	disk.first_failure = first;
	disk.failures = count;
	disk.code = code;
}

/* Whether a sync before step `end` has made step `at` sure. */
static bool is_synced(size_t at, size_t end)
{
	const struct step *step = &disk.steps[at];

	for (const struct step *later = step + 1; later < disk.steps + end; later++) {
		const bool same_file = step->action != NAME && later->file == step->file;

		if (step->action == NAME ? later->action == SYNC_NAMES
					 : same_file && later->action == SYNC)
			return true;
		if (step->action == WRITE && same_file && later->action == FAILED_SYNC)
			return false;
	}
	return false;
}

struct aftermath {
	struct {
		uint8_t bytes[MOST_BYTES]; /* zeros past `size` */
		size_t size;
	} files[MOST_FILES];
	const struct step *names[MOST_STEPS]; /* NULL where one was taken away */
	size_t name_count;
};

static struct aftermath aftermath;

/* Keeps bytes [from, to) of a write, in a file that is made long enough for `reach` of them. */
static void keep_write(const struct step *step, size_t from, size_t to, size_t reach)
{
	size_t *size = &aftermath.files[step->file].size;

	memcpy(aftermath.files[step->file].bytes + step->offset + from,
	       disk.data + step->data + from, to - from);
	*size = MAX(*size, step->offset + reach);
}

static void keep(const struct step *step)
{
	if (step->action == WRITE) {
		keep_write(step, 0, step->size, step->size);
	} else if (step->action == CUT) {
		memset(aftermath.files[step->file].bytes + step->offset, 0,
		       MOST_BYTES - step->offset);
		aftermath.files[step->file].size = step->offset;
	} else if (step->action == NAME) {
		for (size_t i = 0; i < aftermath.name_count; i++)
			if (aftermath.names[i] &&
			    (!strcmp(aftermath.names[i]->name, step->name) ||
			     !strcmp(aftermath.names[i]->name, step->old_name)))
				aftermath.names[i] = NULL;
		if (step->file != NO_FILE)
			aftermath.names[aftermath.name_count++] = step;
	}
}

static void keep_in_part(const struct step *step)
{
	enum { NONE, FIRST_PART, LAST_PART, ZEROS, FATES };
	const size_t split = roll((unsigned)step->size + 1);
	const unsigned fate = roll(FATES);

	if (fate == FIRST_PART)
		keep_write(step, 0, split, roll(2) ? split : step->size);
	else if (fate != NONE)
		keep_write(step, fate == ZEROS ? step->size : split, step->size, step->size);
}

static void remove_if_lost(const char *name)
{
	for (size_t i = 0; i < aftermath.name_count; i++)
		if (aftermath.names[i] && strcmp(aftermath.names[i]->name, name) == 0)
			return;
	unlink(name);
}

void disk_lose_power(size_t steps, enum luck luck)
{
	const size_t end = disk.preamble + steps;

	memset(aftermath.files, 0, (size_t)disk.files * sizeof(aftermath.files[0]));
	aftermath.name_count = 0;
	for (size_t at = 0; at < end; at++) {
		if (luck == KEEP_ALL || is_synced(at, end) || (luck == KEEP_SOME && roll(2)))
			keep(&disk.steps[at]);
		else if (luck == KEEP_SOME && disk.steps[at].action == WRITE)
			keep_in_part(&disk.steps[at]);
	}
	/* A file that stays is written over, and so keeps its inode number. */
	for_each_name(remove_if_lost);
	for (size_t i = 0; i < aftermath.name_count; i++) {
		const struct step *named = aftermath.names[i];
		const int fd = named ? open(named->name, O_WRONLY | O_CREAT, 0644) : -1;

		if (named &&
		    (pwrite(fd, aftermath.files[named->file].bytes,
			    aftermath.files[named->file].size, 0) < 0 ||
		     ftruncate(fd, (off_t)aftermath.files[named->file].size) < 0 || close(fd) < 0))
			abort();
	}
}

void disk_empty_directory(void)
{
	aftermath.name_count = 0;
	for_each_name(remove_if_lost);
}
