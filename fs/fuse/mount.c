#include "fs/fuse/mount.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fs/fuse/caller.h"
#include "fs/fuse/files.h"
#include "fs/fuse/handshake.h"
#include "fs/fuse/loop.h"
#include "fs/fuse/operations.h"
#include "fs/room/log.h"

/* Until the mount is made, what libfuse has to say becomes part of the one line of failure. */
static struct error fuse_complaint;
static bool serving;

PRINTF_LIKE(2, 0)
static void on_fuse_message(enum fuse_log_level level, const char *format, va_list arguments)
{
	char text[sizeof(fuse_complaint.text)];

	if (level == FUSE_LOG_DEBUG) {
		vfprintf(stderr, format, arguments);
		return;
	}
	vsnprintf(text, sizeof(text), format, arguments);
	text[strcspn(text, "\n")] = '\0';
	if (serving)
		log_message((int)level, "%s", text);
	else if (!fuse_complaint.code)
		error_set(&fuse_complaint, EINVAL, "%s", text);
}

/* An image under the mount point would be hidden by its own mount. */
static bool check_images_stay_visible(const struct room *room, struct error *error)
{
	for (const struct unit *unit = room_next_unit(room, NULL); unit;
	     unit = room_next_unit(room, unit))
		if (unit->transport.reel &&
		    room_covers(room, unit->transport.reel->image->source.path))
			return FAIL(error, EINVAL,
				    "%s is under the mount point; mount on an empty directory",
				    unit->transport.reel->image->source.path);
	return true;
}

static const char without_fuse[] = "or use --list and --extract, which need no mount";

static bool explain_refusal(const char *path, struct error *error)
{
	if (access("/dev/fuse", R_OK | W_OK) < 0)
		return FAIL(
			error, EIO,
			"%s: cannot mount: /dev/fuse: %s; run 'chmod 666 /dev/fuse' as root, %s",
			path, strerror(errno), without_fuse);
	return FAIL(error, EIO, "%s: cannot mount: %s", path,
		    fuse_complaint.code ? fuse_complaint.text
					: "fusermount3 refused; it needs /dev/fuse and a directory "
					  "that you can write");
}

static bool attach(struct mount *mount, const struct mount_request *request, struct error *error)
{
	const char *path = request->path;
	struct room *room = mount->room;

	if (access("/dev/fuse", F_OK) < 0)
		return FAIL(error, ENODEV,
			    "there is no /dev/fuse; run 'modprobe fuse' as root, give the "
			    "container --device /dev/fuse, %s",
			    without_fuse);

	const bool made = mkdir(path, 0777) == 0;
	bool ok =
		made || errno == EEXIST ||
		FAIL(error, errno, "%s: cannot create the mount point: %s", path, strerror(errno));

	ok = ok && ((room->mount_point = realpath(path, NULL)) || FAIL_ERRNO(error, path)) &&
	     check_images_stay_visible(room, error);
	if (ok) {
		request->before(path);
		ok = fuse_session_mount(mount->session, room->mount_point) == 0 ||
		     explain_refusal(path, error);
	}
	if (!ok && made)
		rmdir(path);
	return ok;
}

static bool serve(struct mount *mount, bool foreground, struct error *error)
{
	if (fuse_set_signal_handlers(mount->session) != 0 || fuse_daemonize(foreground) != 0)
		return FAIL(error, EIO, "cannot start serving: %s", fuse_complaint.text);
	if (!foreground)
		log_to_syslog();
	serving = true;
	handshake_prepare(mount->session);

	const int code = loop_serve(mount->session);

	/* Before the mount goes, so that whoever waits for that finds the images whole. */
	close_all_files();
	fuse_remove_signal_handlers(mount->session);
	return !code || FAIL(error, code, "%s: %s", mount->room->mount_point, strerror(code));
}

/* The mount table shows the source. The user's own options come later, and so win. */
static struct fuse_session *new_session(struct mount *mount, const struct mount_request *request)
{
	struct fuse_args arguments = FUSE_ARGS_INIT(0, NULL);
	struct buffer source = { 0 };
	struct fuse_session *session = NULL;
	char *list = NULL;

	buffer_printf(&source, "fsname=%s", request->source);
	if (fuse_opt_add_opt(&list, "-osubtype=reelfs") == 0 &&
	    fuse_opt_add_opt_escaped(&list, buffer_text(&source)) == 0 &&
	    (!*request->options || fuse_opt_add_opt(&list, request->options) == 0) &&
	    fuse_opt_add_arg(&arguments, "reelfs") == 0 && fuse_opt_add_arg(&arguments, list) == 0)
		session = fuse_session_new(&arguments, &operations, sizeof(operations), mount);
	fuse_opt_free_args(&arguments);
	buffer_free(&source);
	free(list);
	return session;
}

bool mount_and_serve(struct room *room, const struct mount_request *request, struct error *error)
{
	static struct mount mount;

	mount = (struct mount){ .room = room, .max_read = request->max_read };
	fuse_set_log_func(on_fuse_message);
	mount.session = new_session(&mount, request);
	if (!mount.session)
		return FAIL(error, EINVAL, "%s", fuse_complaint.text);
	ids_init(&mount.ids);

	bool ok = attach(&mount, request, error);

	if (ok) {
		request->after(room, request->path);
		ok = serve(&mount, request->foreground, error);
		fuse_session_unmount(mount.session);
	}
	fuse_session_destroy(mount.session);
	ids_free(&mount.ids);
	return ok;
}

const char *mount_library_version(void)
{
	return fuse_pkgversion();
}
