/* reelfs: set the room up, mount it, and serve until it is unmounted. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/fuse/mount.h"
#include "fs/options.h"
#include "fs/room/config.h"
#include "fs/room/log.h"
#include "fs/room/placing.h"
#include "fs/room/warnings.h"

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
	room->appearance = options->appearance;
	if (options->config && !config_load(room, options->config, error))
		return false;
	for (size_t i = 0; !options->config && controller_at(i); i++)
		if (!room_add(room, controller_at(i), NULL, error))
			return false;
	if (!room_place_all(room, (const char *const *)options->paths, options->path_count - 1,
			    options->controller, error))
		return false;
	room_open(room);
	return true;
}

static bool run(struct options *options, struct error *error)
{
	static struct room room;
	char *first_image = options->path_count > 1 ? realpath(options->paths[0], NULL) : NULL;
	const struct mount_request request = {
		.path = options->paths[options->path_count - 1],
		.source = first_image ? first_image : "reelfs",
		.options = buffer_text(&options->for_fuse),
		.max_read = options->max_read,
		.foreground = options->foreground,
		.announce = warn_of_every_reel,
	};

	room_init(&room);

	const bool ok = check_mount_point(options, request.path, error) &&
			furnish(&room, options, error) && mount_and_serve(&room, &request, error);

	room_free(&room);
	free(first_image);
	return ok;
}

/* If a standard stream were closed, an image could take its number, and get our messages. */
static bool occupy_standard_streams(void)
{
	int fd = -1;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	if (fd >= 0)
		close(fd);
	for (fd = 0; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			return false;
	return true;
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
}

int main(int count, char **arguments)
{
	struct options options;
	struct error error;

	if (!occupy_standard_streams())
		return EXIT_FAILURE;
	prepare_process();

	bool ok = options_parse(&options, count, arguments, &error);

	if (ok && options.help)
		options_print_help();
	else if (ok && options.version)
		printf("reelfs %s (libfuse %s)\n", REELFS_VERSION, mount_library_version());
	else if (ok)
		ok = run(&options, &error);
	if (!ok)
		log_message(LOG_ERR, "%s", error.text);
	options_free(&options);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
