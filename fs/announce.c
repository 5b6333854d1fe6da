#include "fs/announce.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/vfs.h>
#include <syslog.h>
#include <unistd.h>

#include "formats/base/prose.h"
#include "formats/base/unicode.h"
#include "fs/room/log.h"
#include "fs/room/sets.h"
#include "fs/room/warnings.h"

void warn_of_what_is_hidden(const char *path)
{
	enum { FUSE_MAGIC = 0x65735546 };
	DIR *folder = opendir(path);
	struct statfs filesystem;
	bool has_entries = false;
	bool has_reels = false;

	if (!folder)
		return;
	for (const struct dirent *entry = NULL; !has_reels && (entry = readdir(folder));) {
		has_entries |= strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
		has_reels = strcmp(entry->d_name, "reels") == 0;
	}
	closedir(folder);
	if (has_reels && statfs(path, &filesystem) == 0 && filesystem.f_type == FUSE_MAGIC)
		log_message(LOG_WARNING,
			    "%s already holds a reelfs mount, which this one covers; each needs "
			    "its own 'fusermount3 -u %s'",
			    path, path);
	else if (has_entries)
		log_message(LOG_WARNING,
			    "%s is not empty; what is in it is hidden until 'fusermount3 -u %s'",
			    path, path);
}

bool check_mount_point(const char *path, bool has_images, struct error *error)
{
	struct stat status;

	if (stat(path, &status) < 0) {
		if (errno == ENOTCONN)
			return FAIL(error, errno,
				    "%s: an earlier mount is still there; run: fusermount3 -u %s",
				    path, path);
		return errno == ENOENT || FAIL_ERRNO(error, path);
	}
	if (S_ISDIR(status.st_mode))
		return true;
	return FAIL(error, ENOTDIR,
		    "%s is a file, but the last argument is the mount point: reelfs %s DIRECTORY",
		    path, has_images ? "IMAGE..." : path);
}

static void put_reel(struct buffer *out, const struct unit *unit, const char *path)
{
	const struct reel *reel = unit->transport.reel;
	const struct volume *volume = unit_volume(unit);

	buffer_printf(out, "%s tracks, ", reel->image->tracks == 7 ? "Seven" : "Nine");
	if (*volume->serial)
		buffer_printf(out, "volume %s, ", volume->serial);
	if (volume->standard)
		prose_put_count(out, volume->dataset_count, "data set");
	else
		prose_put_count(out, reel->image->file_count, "tape file");
	buffer_puts(out, ": ");
	buffer_put_visible(out, path);
	buffer_puts(out, "/contents/");
	buffer_put_visible(out, reel->name);
	buffer_puts(out, "\n");
}

/* Nothing is being served yet, so no turn is needed. */
void announce_mount(struct room *room, const char *path)
{
	enum { MOST_NAMED = 10 };
	struct buffer lines = { 0 };
	size_t reels = 0;

	warn_of_every_reel(room);
	for (const struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit))
		if (unit->transport.reel && ++reels <= MOST_NAMED)
			put_reel(&lines, unit, path);
	if (reels > MOST_NAMED) {
		buffer_clear(&lines);
		prose_put_count(&lines, reels, "reel");
		buffer_printf(&lines, ", listed in %s/catalog: %s/contents\n", path, path);
	}
	if (reels == 0 && !room->configured)
		log_message(LOG_NOTICE, "%s: mounted with no reels", path);
	if (isatty(STDOUT_FILENO))
		fputs(buffer_text(&lines), stdout);
	fflush(stdout);
	buffer_free(&lines);
}
