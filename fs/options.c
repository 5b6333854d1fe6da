#include "fs/options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEY_HELP, KEY_VERSION, KEY_FOREGROUND, KEY_DEBUG, KEY_IGNORED };

/* What libfuse, fusermount3 and mount(8) understand. */
static const char *const fuse_options[] = {
	"allow_other", "allow_root", "auto_unmount", "default_permissions",
	"fsname",      "subtype",    "max_read",     "ro",
	"rw",	       "suid",	     "nosuid",	     "dev",
	"nodev",       "exec",	     "noexec",	     "async",
	"sync",	       "dirsync",    "atime",	     "noatime",
	"context",     "fscontext",  "defcontext",   "rootcontext",
};

/* These mean something to mount(8) only, or nothing on a tape. */
static const char *const idle_options[] = {
	"defaults", "auto",    "noauto",   "user",	 "users",	"nouser",   "owner",
	"nofail",   "_netdev", "relatime", "nodiratime", "strictatime", "nonempty", "comment",
};

static bool is_among(const char *key, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (strcmp(key, names[i]) == 0)
			return true;
	return false;
}

static bool unknown_option(const char *key, struct error *error)
{
	struct spelling spelling = { .typed = key };

	settings_offer_keys(&spelling);
	spelling_offer(&spelling, "controller");
	spelling_offer(&spelling, "config");
	for (size_t i = 0; i < COUNT(fuse_options); i++)
		spelling_offer(&spelling, fuse_options[i]);
	return FAIL(error, EINVAL, "no option is named '%s'; %s", key,
		    spelling_advice(&spelling, "reelfs --help lists them"));
}

/* As fuse_opt wants it: 1 passes the option on to libfuse, 0 takes it, -1 is an error. */
static int take_option(struct options *options, const char *option)
{
	const size_t length = strcspn(option, "=");
	const char *value = option[length] ? option + length + 1 : "";
	char key[48];
	bool ok = true;

	snprintf(key, sizeof(key), "%.*s", (int)length, option);
	if (is_among(key, fuse_options, COUNT(fuse_options)))
		return 1;
	if (strcmp(key, "config") == 0) {
		free(options->config);
		ok = (options->config = strdup(value)) || FAIL_MEMORY(options->error);
	} else if (strcmp(key, "controller") == 0) {
		ok = (options->controller = controller_named(value, options->error)) != NULL;
	} else if (settings_has_key(key)) {
		ok = settings_set(&options->settings, key, value, NULL, options->error);
	} else if (*key && strncmp(key, "x-", 2) != 0 &&
		   !is_among(key, idle_options, COUNT(idle_options))) {
		ok = unknown_option(key, options->error);
	}
	return ok ? 0 : -1;
}

static int take_argument(void *context, const char *argument, int key, struct fuse_args *kept)
{
	struct options *options = context;

	(void)kept;
	options->help |= key == KEY_HELP;
	options->version |= key == KEY_VERSION;
	options->foreground |= key == KEY_FOREGROUND || key == KEY_DEBUG;
	if (key == FUSE_OPT_KEY_NONOPT)
		return (options->paths[options->path_count++] = strdup(argument)) ? 0 : -1;
	if (key == FUSE_OPT_KEY_OPT && argument[0] == '-') {
		error_set(options->error, EINVAL,
			  "no option is named '%s'; settings are given as -o KEY=VALUE (see reelfs "
			  "--help)",
			  argument);
		return -1;
	}
	return key == FUSE_OPT_KEY_OPT ? take_option(options, argument) : key == KEY_DEBUG;
}

/* The mount table shows the first image as the source. Given first, the user's own names win. */
static bool name_the_mount(struct options *options)
{
	char *source = NULL;
	char *list = NULL;
	char *image = options->path_count > 1 ? realpath(options->paths[0], NULL) : NULL;
	const bool ok = asprintf(&source, "fsname=%s", image ? image : "reelfs") >= 0 &&
			fuse_opt_add_opt(&list, "-osubtype=reelfs") == 0 &&
			fuse_opt_add_opt_escaped(&list, source) == 0 &&
			fuse_opt_insert_arg(&options->for_fuse, 1, list) == 0;

	free(image);
	free(source);
	free(list);
	return ok;
}

bool options_parse(struct options *options, int count, char **arguments, struct error *error)
{
	static const struct fuse_opt flags[] = {
		FUSE_OPT_KEY("-h", KEY_HELP),
		FUSE_OPT_KEY("--help", KEY_HELP),
		FUSE_OPT_KEY("-V", KEY_VERSION),
		FUSE_OPT_KEY("--version", KEY_VERSION),
		FUSE_OPT_KEY("-f", KEY_FOREGROUND),
		FUSE_OPT_KEY("-d", KEY_DEBUG),
		FUSE_OPT_KEY("debug", KEY_DEBUG),
		FUSE_OPT_KEY("-s", KEY_IGNORED),
		FUSE_OPT_END,
	};

	*options = (struct options){
		.paths = calloc((size_t)count, sizeof(char *)),
		.for_fuse = FUSE_ARGS_INIT(count, arguments),
		.error = error,
	};
	error_set(error, EINVAL, "-o needs its options after it; see reelfs --help");
	if (!options->paths)
		return FAIL_MEMORY(error);
	if (fuse_opt_parse(&options->for_fuse, options, flags, take_argument) != 0)
		return false;
	if (!options->help && !options->version && options->path_count == 0)
		return FAIL(error, EINVAL,
			    "no mount point is given; usage: reelfs [-f] [-o OPTION,...] "
			    "[IMAGE...] MOUNTPOINT");
	return name_the_mount(options) || FAIL_MEMORY(error);
}

void options_free(struct options *options)
{
	while (options->path_count > 0)
		free(options->paths[--options->path_count]);
	free(options->paths);
	free(options->config);
	fuse_opt_free_args(&options->for_fuse);
}

void options_print_help(void)
{
	struct buffer text = { 0 };

	buffer_puts(&text, "usage: reelfs [-f] [-o OPTION,...] [IMAGE...] MOUNTPOINT\n\n"
			   "Mounts magnetic-tape images behind emulated tape subsystems.\n"
			   "Unmount with: fusermount3 -u MOUNTPOINT\n\n"
			   "    -f               stay in the foreground\n"
			   "    -d               the same, and show each FUSE request\n"
			   "    -h, --help       show this text\n"
			   "    -V, --version    show the version\n\n"
			   "Options for -o:\n"
			   "    config=FILE\n"
			   "    controller=");
	for (size_t i = 0; controller_at(i); i++)
		buffer_printf(&text, "%s%s", i ? "|" : "", controller_at(i)->name);
	buffer_puts(&text,
		    "\n    allow_other, auto_unmount, ro and the other usual FUSE options\n\n"
		    "Reel settings for -o, each with its default first:\n");
	settings_help(&text);
	buffer_puts(&text, "\nSee reelfs(1) and reelfs(5).\n");
	fputs(buffer_text(&text), stdout);
	buffer_free(&text);
}
