/* reelfs: set the room up, and then mount it, list it or extract from it. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/announce.h"
#include "fs/extract.h"
#include "fs/fuse/mount.h"
#include "fs/list.h"
#include "fs/options.h"
#include "fs/room/config.h"
#include "fs/room/log.h"
#include "fs/room/placing.h"
#include "fs/room/warnings.h"

static bool furnish(struct room *room, const struct options *options, struct error *error)
{
	room->defaults = options->settings;
	room->configured = options->config;
	room->appearance = options->appearance;
	if (options->config && !config_load(room, options->config, error))
		return false;
	for (size_t i = 0; !options->config && controller_at(i); i++)
		if (!room_add(room, controller_at(i), NULL, error))
			return false;
	if (!room_place_all(room, (const char *const *)options->paths, options->image_count,
			    options->controller, error))
		return false;
	room_open(room);
	return true;
}

static bool mount_room(struct room *room, struct options *options, struct error *error)
{
	char *first_image = options->image_count ? realpath(options->paths[0], NULL) : NULL;
	const struct mount_request request = {
		.path = options->directory,
		.source = first_image ? first_image : "reelfs",
		.options = buffer_text(&options->for_fuse),
		.max_read = options->max_read,
		.foreground = options->foreground,
		.before = warn_of_what_is_hidden,
		.after = announce_mount,
	};
	const bool ok = check_mount_point(request.path, options->image_count > 0, error) &&
			furnish(room, options, error) && mount_and_serve(room, &request, error);

	free(first_image);
	return ok;
}

/* Listing and extracting name their own failures as they go, and leave `error` without a code. */
static bool run(struct room *room, struct options *options, struct error *error)
{
	if (options->task == TASK_MOUNT)
		return mount_room(room, options, error);
	if (!furnish(room, options, error))
		return false;
	error->code = 0;
	if (options->task == TASK_LIST)
		return list_reels(room, stdout);
	warn_of_every_reel(room);
	return extract_reels(room, options->originals ? "originals" : "contents",
			     options->directory);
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
	static struct room room;
	struct options options;
	struct error error;

	if (!occupy_standard_streams())
		return EXIT_FAILURE;
	prepare_process();
	room_init(&room);

	bool ok = options_parse(&options, count, arguments, &error);

	if (ok && options.help)
		options_print_help();
	else if (ok && options.version)
		printf("reelfs %s (libfuse %s)\n", REELFS_VERSION, mount_library_version());
	else if (ok)
		ok = run(&room, &options, &error);
	if (!ok && error.code)
		log_message(LOG_ERR, "%s", error.text);
	room_free(&room);
	options_free(&options);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
