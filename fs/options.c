#include "fs/options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const usages[] = {
	[TASK_MOUNT] = "reelfs [-f] [-o OPTION,...] [IMAGE...] MOUNTPOINT",
	[TASK_LIST] = "reelfs --list [-o OPTION,...] IMAGE...",
	[TASK_EXTRACT] = "reelfs --extract [--originals] [-o OPTION,...] IMAGE... DIRECTORY",
};

/* What libfuse, fusermount3 and mount(8) understand. */
static const char *const fuse_options[] = {
	"allow_other", "allow_root", "auto_unmount", "default_permissions",
	"fsname",      "subtype",    "max_read",     "ro",
	"rw",	       "suid",	     "nosuid",	     "dev",
	"nodev",       "exec",	     "noexec",	     "async",
	"sync",	       "dirsync",    "atime",	     "noatime",
	"context",     "fscontext",  "defcontext",   "rootcontext",
	"debug",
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

static bool set_config(struct options *options, const char *value, struct error *error)
{
	free(options->config);
	return (options->config = strdup(value)) || FAIL_MEMORY(error);
}

static bool set_controller(struct options *options, const char *value, struct error *error)
{
	return (options->controller = controller_named(value, error)) != NULL;
}

static bool parse_unsigned(const char *key, const char *value, unsigned *field, struct error *error)
{
	uint64_t number = 0;
	const bool ok = parse_number(key, value, 0, UINT32_MAX, &number, error);

	*field = (unsigned)number;
	return ok;
}

static bool set_user(struct options *options, const char *value, struct error *error)
{
	return parse_unsigned("uid", value, &options->appearance.user, error);
}

static bool set_group(struct options *options, const char *value, struct error *error)
{
	return parse_unsigned("gid", value, &options->appearance.group, error);
}

static bool set_mask(struct options *options, const char *value, struct error *error)
{
	char *end = NULL;
	const unsigned long mask = strtoul(value, &end, 8);

	options->appearance.mask = (mode_t)mask;
	return (*value && !*end && mask <= 0777) ||
	       FAIL(error, EINVAL, "umask is an octal number up to 777, not '%s'", value);
}

static bool set_max_read(struct options *options, const char *value, struct error *error)
{
	return parse_unsigned("max_read", value, &options->max_read, error);
}

static const struct {
	const char *key;
	bool (*set)(struct options *options, const char *value, struct error *error);
} own_options[] = {
	{ "config", set_config }, { "controller", set_controller },
	{ "uid", set_user },	  { "gid", set_group },
	{ "umask", set_mask },	  { "max_read", set_max_read },
};

static bool unknown_option(const char *key, struct error *error)
{
	struct spelling spelling = { .typed = key };

	settings_offer_keys(&spelling);
	for (size_t i = 0; i < COUNT(own_options); i++)
		spelling_offer(&spelling, own_options[i].key);
	for (size_t i = 0; i < COUNT(fuse_options); i++)
		spelling_offer(&spelling, fuse_options[i]);
	return FAIL(error, EINVAL, "no option is named '%s'; %s", key,
		    spelling_advice(&spelling, "reelfs --help lists them"));
}

static void pass_to_fuse(struct options *options, const char *option)
{
	struct buffer *list = &options->for_fuse;

	buffer_puts(list, list->size ? "," : "");
	for (const char *c = option; *c; c++)
		buffer_printf(list, "%s%c", strchr(",\\", *c) ? "\\" : "", *c);
}

static bool take_option(struct options *options, const char *option, struct error *error)
{
	const size_t length = strcspn(option, "=");
	const char *value = option[length] ? option + length + 1 : "";
	char key[48];

	snprintf(key, sizeof(key), "%.*s", (int)length, option);

	const bool for_fuse = is_among(key, fuse_options, COUNT(fuse_options));

	options->foreground |= strcmp(key, "debug") == 0;
	if (for_fuse)
		pass_to_fuse(options, option);
	for (size_t i = 0; i < COUNT(own_options); i++)
		if (strcmp(key, own_options[i].key) == 0)
			return own_options[i].set(options, value, error);
	if (settings_has_key(key))
		return settings_set(&options->settings, key, value, NULL, error);
	return for_fuse || !*key || strncmp(key, "x-", 2) == 0 ||
	       is_among(key, idle_options, COUNT(idle_options)) || unknown_option(key, error);
}

/* As in every FUSE filesystem, a backslash quotes a character or starts three octal digits. */
static const char *take_character(const char *from, struct buffer *to)
{
	if (from[0] == '\\' && from[1] <= '3' && strspn(from + 1, "01234567") >= 3) {
		buffer_fill(to, (uint8_t)((from[1] & 7) << 6 | (from[2] & 7) << 3 | (from[3] & 7)),
			    1);
		return from + 4;
	}
	from += from[0] == '\\' && from[1];
	buffer_append(to, from, 1);
	return from + 1;
}

static bool take_options(struct options *options, const char *list, struct error *error)
{
	struct buffer option = { 0 };
	bool ok = list || FAIL(error, EINVAL, "-o needs its options after it; see reelfs --help");

	for (; ok && *list; list += *list == ',') {
		buffer_clear(&option);
		while (*list && *list != ',')
			list = take_character(list, &option);
		ok = take_option(options, buffer_text(&option), error);
	}
	buffer_free(&option);
	return ok;
}

static bool is(const char *argument, const char *one, const char *other)
{
	return strcmp(argument, one) == 0 || strcmp(argument, other) == 0;
}

static bool take_task(struct options *options, enum task task, struct error *error)
{
	if (options->task != TASK_MOUNT && options->task != task)
		return FAIL(error, EINVAL, "--list and --extract are given one at a time");
	options->task = task;
	return true;
}

static bool take_flag(struct options *options, const char *flag, struct error *error)
{
	if (is(flag, "-h", "--help"))
		options->help = true;
	else if (is(flag, "-V", "--version"))
		options->version = true;
	else if (is(flag, "--list", "--extract"))
		return take_task(options, strcmp(flag, "--list") == 0 ? TASK_LIST : TASK_EXTRACT,
				 error);
	else if (strcmp(flag, "--originals") == 0)
		options->originals = true;
	else if (strcmp(flag, "-f") == 0)
		options->foreground = true;
	else if (strcmp(flag, "-d") == 0)
		return take_option(options, "debug", error);
	else if (strcmp(flag, "-s") != 0)
		return FAIL(error, EINVAL,
			    "no option is named '%s'; settings are given as -o KEY=VALUE (see "
			    "reelfs --help)",
			    flag);
	return true;
}

/* Takes the directory from the end of the paths, and checks that the task has what it needs. */
static bool sort_paths(struct options *options, struct error *error)
{
	if (options->originals && options->task != TASK_EXTRACT)
		return FAIL(error, EINVAL, "--originals goes with --extract");
	if (options->task != TASK_LIST && options->image_count > 0)
		options->directory = options->paths[--options->image_count];
	if (options->task == TASK_MOUNT)
		return options->directory ||
		       FAIL(error, EINVAL, "no mount point is given; usage: %s",
			    usages[TASK_MOUNT]);
	if (options->image_count == 0 && !options->config)
		return FAIL(error, EINVAL, "no image is given; usage: %s", usages[options->task]);
	return options->task == TASK_LIST || options->directory ||
	       FAIL(error, EINVAL, "no directory is given; usage: %s", usages[TASK_EXTRACT]);
}

bool options_parse(struct options *options, int count, char **arguments, struct error *error)
{
	bool only_paths = false;

	*options = (struct options){
		.appearance = { .user = getuid(), .group = getgid() },
		.paths = calloc((size_t)count, sizeof(char *)),
	};

	bool ok = options->paths || FAIL_MEMORY(error);

	for (int i = 1; ok && i < count; i++) {
		char *argument = arguments[i];

		if (only_paths || argument[0] != '-' || !argument[1])
			options->paths[options->image_count++] = argument;
		else if (strcmp(argument, "--") == 0)
			only_paths = true;
		else if (argument[1] == 'o')
			ok = take_options(options, argument[2] ? argument + 2 : arguments[++i],
					  error);
		else
			ok = take_flag(options, argument, error);
	}
	ok = ok && (options->help || options->version || sort_paths(options, error));
	return ok && (!options->for_fuse.failed || FAIL_MEMORY(error));
}

void options_free(struct options *options)
{
	free(options->paths);
	free(options->config);
	buffer_free(&options->for_fuse);
}

void options_print_help(void)
{
	struct buffer text = { 0 };

	buffer_printf(&text, "usage: %s\n       %s\n       %s\n\n", usages[TASK_MOUNT],
		      usages[TASK_LIST], usages[TASK_EXTRACT]);
	buffer_puts(&text,
		    "Shows what is on magnetic-tape images as files. An IMAGE may also be a\n"
		    "directory, a zip or a tar of images, or - for standard input.\n"
		    "Unmount with: fusermount3 -u MOUNTPOINT\n\n"
		    "    --list           say what is on each reel, without mounting\n"
		    "    --extract        copy it out into DIRECTORY, without mounting\n"
		    "    --originals      and as the tape's own bytes, with no text converted\n"
		    "    -f               stay in the foreground\n"
		    "    -d               the same, and show each FUSE request\n"
		    "    -h, --help       show this text\n"
		    "    -V, --version    show the version\n\n"
		    "Options for -o:\n"
		    "    config=FILE\n"
		    "    controller=");
	for (size_t i = 0; controller_at(i); i++)
		buffer_printf(&text, "%s%s", i ? "|" : "", controller_at(i)->name);
	buffer_puts(&text, "\n    uid=NUMBER, gid=NUMBER, umask=OCTAL\n"
			   "    allow_other, auto_unmount, ro and the other usual FUSE options\n\n"
			   "Reel settings for -o, each with its default first:\n");
	settings_help(&text);
	buffer_puts(&text, "\nSee reelfs(1) and reelfs(5).\n");
	fputs(buffer_text(&text), stdout);
	buffer_free(&text);
}
