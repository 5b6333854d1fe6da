/* reelfs: set the room up, mount it, and serve until it is unmounted. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/fuse/handshake.h"
#include "fs/fuse/operations.h"
#include "fs/nodes/appending.h"
#include "fs/options.h"
#include "fs/room/config.h"
#include "fs/room/log.h"
#include "fs/room/operator.h"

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

static bool check_mount_point(const struct options *options, const char *path, struct error *error)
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
		    path, options->path_count > 1 ? "IMAGE..." : path);
}

static bool furnish(struct room *room, const struct options *options, struct error *error)
{
	room->defaults = options->settings;
	if (options->config && !config_load(room, options->config, error))
		return false;
	for (size_t i = 0; !options->config && controller_at(i); i++)
		if (!room_add(room, controller_at(i), NULL, error))
			return false;
	for (size_t i = 0; i + 1 < options->path_count; i++)
		if (!room_place(room, options->paths[i], options->controller, error))
			return false;
	room_open(room);
	return true;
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

static bool attach(struct mount *mount, const char *path, struct error *error)
{
	struct room *room = &mount->room;

	if (access("/dev/fuse", F_OK) < 0)
		return FAIL(error, ENODEV,
			    "there is no /dev/fuse; run 'modprobe fuse' as root, or give the "
			    "container --device /dev/fuse");

	const bool made = mkdir(path, 0777) == 0;
	bool ok =
		made || errno == EEXIST ||
		FAIL(error, errno, "%s: cannot create the mount point: %s", path, strerror(errno));

	ok = ok && ((room->mount_point = realpath(path, NULL)) || FAIL_ERRNO(error, path)) &&
	     check_images_stay_visible(room, error);
	if (ok && fuse_session_mount(mount->session, room->mount_point) != 0)
		ok = FAIL(error, EIO, "%s: cannot mount: %s", path,
			  fuse_complaint.code ? fuse_complaint.text
					      : "fusermount3 refused; it needs /dev/fuse and a "
						"directory that you can write");
	if (!ok && made)
		rmdir(path);
	return ok;
}

static int loop(struct fuse_session *session)
{
#if FUSE_USE_VERSION >= 312
	/* Threads sleep on the real clock, and others must be left to hear an interruption. */
	enum { MOST_THREADS = 256, MOST_IDLE_THREADS = 8 };
	struct fuse_loop_config *config = fuse_loop_cfg_create();

	if (!config)
		return -ENOMEM;
	fuse_loop_cfg_set_max_threads(config, MOST_THREADS);
	fuse_loop_cfg_set_idle_threads(config, MOST_IDLE_THREADS);

	const int result = fuse_session_loop_mt(session, config);

	fuse_loop_cfg_destroy(config);
	return result;
#else
	return fuse_session_loop_mt(session, &(struct fuse_loop_config){ .max_idle_threads = 8 });
#endif
}

static bool serve(struct mount *mount, bool foreground, struct error *error)
{
	if (fuse_set_signal_handlers(mount->session) != 0 || fuse_daemonize(foreground) != 0)
		return FAIL(error, EIO, "cannot start serving: %s", fuse_complaint.text);
	if (!foreground)
		log_to_syslog();
	serving = true;
	handshake_prepare(mount->session);

	const int result = loop(mount->session);

	/* Before the mount goes, so that whoever waits for that finds the images whole. */
	appending_finish_all(&mount->room);
	fuse_remove_signal_handlers(mount->session);
	return result >= 0 ||
	       FAIL(error, -result, "%s: %s", mount->room.mount_point, strerror(-result));
}

static bool run(struct options *options, struct error *error)
{
	const char *mount_point = options->paths[options->path_count - 1];
	static struct mount mount;

	if (!check_mount_point(options, mount_point, error))
		return false;
	mount.session =
		fuse_session_new(&options->for_fuse, &operations, sizeof(operations), &mount);
	if (!mount.session)
		return FAIL(error, EINVAL, "%s", fuse_complaint.text);
	room_init(&mount.room);

	bool ok = furnish(&mount.room, options, error) && attach(&mount, mount_point, error);

	if (ok) {
		ok = serve(&mount, options->foreground, error);
		fuse_session_unmount(mount.session);
	}
	fuse_session_destroy(mount.session);
	room_free(&mount.room);
	return ok;
}

/* Each image keeps a descriptor, and a full disk must be an error and not a signal. */
static void prepare_process(void)
{
	struct rlimit files;

	if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
	signal(SIGXFSZ, SIG_IGN);
	fuse_set_log_func(on_fuse_message);
}

int main(int count, char **arguments)
{
	struct options options;
	struct error error;

	prepare_process();

	bool ok = options_parse(&options, count, arguments, &error);

	if (ok && options.help)
		options_print_help();
	else if (ok && options.version)
		printf("reelfs %s (libfuse %s)\n", REELFS_VERSION, fuse_pkgversion());
	else if (ok)
		ok = run(&options, &error);
	if (!ok)
		log_message(LOG_ERR, "%s", error.text);
	options_free(&options);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
