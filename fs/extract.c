/*
 * Every name is made relative to an open directory, exclusively and without following a link. So
 * nothing is overwritten, and nothing lands outside the destination, whatever is there already.
 */
#include "fs/extract.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "formats/base/prose.h"
#include "fs/paths.h"
#include "fs/room/log.h"

enum { PIECE = 1024 * 1024 };

struct extraction {
	struct caller caller;
	int destination, folder;  /* the top, and the directory being filled */
	struct buffer path;	  /* of the entry being saved */
	size_t path_start;	  /* where its part within the destination begins */
	struct shelf first_names; /* of files with several, by inode number */
	uint64_t files, bytes;
	bool failed;
};

struct first_name {
	struct kept kept;
	char path[];
};

static void complain(struct extraction *job, const char *what)
{
	log_message(LOG_ERR, "%s: %s", buffer_text(&job->path), what);
	job->failed = true;
}

static void complain_of(struct extraction *job, int code)
{
	complain(job, code == EEXIST ? "it exists, and is never overwritten" : strerror(code));
}

static void show_progress(const struct extraction *job)
{
	struct buffer line = { 0 };

	if (!log_progress_is_due())
		return;
	prose_put_count(&line, job->files, "file");
	buffer_puts(&line, ", ");
	prose_put_size(&line, job->bytes);
	log_progress_line("extracting: %s", buffer_text(&line));
	buffer_free(&line);
}

/* Returns the errno of a failure to write. `*whole` is cleared by a failure to read. */
static int pour(struct extraction *job, struct handle *handle, uint64_t size, int fd, bool *whole)
{
	uint64_t offset = 0;

	for (struct bytes piece = { .size = 1 }; piece.size > 0; offset += piece.size) {
		int code = call_read(handle, offset, PIECE, &job->caller, &piece);

		if (code == EIO && !handle->salvaging) {
			handle->salvaging = true;
			code = call_read(handle, offset, PIECE, &job->caller, &piece);
		}
		*whole = *whole && !code && !handle->salvaging;
		if (!write_fully(fd, offset, piece.data, piece.size))
			return errno;
		job->bytes += piece.size;
		show_progress(job);
	}
	*whole = *whole && offset == size;
	return 0;
}

static void destroy_name(struct kept *kept)
{
	free(kept);
}

static void remember_name(struct extraction *job, ino_t inode)
{
	const char *path = buffer_text(&job->path) + job->path_start;
	struct first_name *name =
		job->path.failed ? NULL : malloc(sizeof(*name) + strlen(path) + 1);

	if (!name)
		return;
	name->kept = (struct kept){ .users = 1, .destroy = destroy_name };
	memcpy(name->path, path, strlen(path) + 1);
	shelf_put(&job->first_names, &name->kept, inode, 0);
	kept_release(&name->kept);
}

/* Where links cannot be made, the file is simply saved again. */
static bool link_to_first_name(struct extraction *job, const char *name, ino_t inode)
{
	struct first_name *first = (struct first_name *)shelf_find(&job->first_names, inode, 0);
	const bool linked =
		first && linkat(job->destination, first->path, job->folder, name, 0) == 0;

	if (first)
		kept_release(&first->kept);
	return linked;
}

static int write_file(struct extraction *job, const char *name, const struct description *found,
		      struct handle *handle, bool *whole)
{
	const struct stat *status = &found->status;
	const int fd = openat(job->folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
			      status->st_mode & 0777);

	if (fd < 0)
		return errno;

	int code = pour(job, handle, (uint64_t)status->st_size, fd, whole);

	/* Not every filesystem keeps times, and the bytes matter more. */
	futimens(fd, (struct timespec[]){ status->st_mtim, status->st_mtim });
	if (close(fd) < 0 && !code)
		code = errno;
	*whole = *whole && !code;
	return code;
}

static int save_file(struct extraction *job, const char *name, const struct description *found)
{
	const bool has_other_names = found->status.st_nlink > 1;
	bool whole = !found->flawed;
	struct handle handle;

	job->files++;
	if (has_other_names && link_to_first_name(job, name, found->status.st_ino))
		return 0;

	int code = call_open(&handle, &found->node, O_RDONLY, &job->caller);

	if (code)
		return code;
	code = write_file(job, name, found, &handle, &whole);
	call_release(&handle);
	if (!code && !whole)
		complain(job,
			 "incomplete: part of it is damaged or missing; this is the best reading");
	if (!code && whole && has_other_names)
		remember_name(job, found->status.st_ino);
	return code;
}

static int save_link(const struct extraction *job, const char *name,
		     const struct description *found)
{
	const struct timespec when = found->status.st_mtim;
	struct buffer target = { 0 };
	int code = call_read_link(&found->node, &job->caller, &target);

	if (!code && symlinkat(buffer_text(&target), job->folder, name) < 0)
		code = errno;
	if (!code)
		utimensat(job->folder, name, (struct timespec[]){ when, when },
			  AT_SYMLINK_NOFOLLOW);
	buffer_free(&target);
	return code;
}

static entry_function save;

static int save_directory(struct extraction *job, const char *name, const struct description *found)
{
	const struct timespec when = found->status.st_mtim;
	const int above = job->folder;
	const bool made = mkdirat(above, name, 0777) == 0;

	if (!made && errno != EEXIST)
		return errno;

	const int folder = openat(above, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

	if (folder < 0)
		return errno == ENOTDIR || errno == ELOOP ? EEXIST : errno;
	job->folder = folder;

	const int code = each_entry(&found->node, save, job);

	job->folder = above;
	if (made)
		futimens(folder, (struct timespec[]){ when, when });
	close(folder);
	if (found->flawed)
		complain(job,
			 "incomplete: part of the tape is damaged or missing, so files may be too");
	return code;
}

static void save(void *context, const char *name, const struct description *found, int code)
{
	struct extraction *job = context;
	const size_t length = job->path.size;

	buffer_printf(&job->path, "/%s", name);
	if (found)
		code = S_ISDIR(found->status.st_mode)	? save_directory(job, name, found)
		       : S_ISLNK(found->status.st_mode) ? save_link(job, name, found)
							: save_file(job, name, found);
	if (code)
		complain_of(job, code);
	job->path.size = length;
}

/* Without a mount, this is the only way to learn what `errors` says of them. */
static void warn_of_archives(struct room *room, struct unit *unit)
{
	enum { MOST_WARNINGS = 10 };
	static const char kind[] = "\tarchive\t";
	struct buffer errors = { 0 };

	read_unit_report(room, unit, &errors_node, &errors);

	const char *row = buffer_text(&errors);

	for (int i = 0; i < MOST_WARNINGS && (row = strstr(row, kind)); i++) {
		row += strlen(kind);
		log_message(LOG_WARNING, "%s: %.*s", room_notice(room, unit).name,
			    (int)strcspn(row, "\n"), row);
	}
	buffer_free(&errors);
}

bool extract_reels(struct room *room, const char *top, const char *destination)
{
	struct extraction job = { .caller = own_caller(), .path_start = strlen(destination) + 1 };
	const bool there = mkdir(destination, 0777) == 0 || errno == EEXIST;

	job.folder = job.destination =
		there ? open(destination, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
	if (job.destination < 0) {
		log_message(LOG_ERR, "%s: %s; the last argument is the directory to extract into",
			    destination, strerror(errno));
		return false;
	}
	buffer_puts(&job.path, destination);
	for (struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit)) {
		const struct notice notice = room_notice(room, unit);
		struct description found;

		if (!notice.loaded)
			continue;

		const int code = find_reel_directory(room, top, unit, &found);

		save(&job, notice.name, code ? NULL : &found, code);
		warn_of_archives(room, unit);
	}
	log_progress_end();
	close(job.destination);
	shelf_clear(&job.first_names);
	buffer_free(&job.path);
	return !job.failed;
}
