#include "fs/options.h"

#include "tests/support.h"

static struct options options;

/* The arguments have spaces between them. Returns the error's text. */
static const char *parse(const char *line)
{
	char *arguments[16] = { text("reelfs") };
	char *rest = NULL;
	struct error error;
	int count = 1;

	for (char *word = strtok_r(text("%s", line), " ", &rest); word;
	     word = strtok_r(NULL, " ", &rest))
		arguments[count++] = word;
	options_free(&options);
	return options_parse(&options, count, arguments, &error) ? "" : text("%s", error.text);
}

TEST(options_may_come_anywhere_and_in_either_form)
{
	SAME(parse("a.tap -oring=yes,ro, -s -o uid=7,gid=8,umask=027,nofail,x-y - -f -- -mnt"), "");
	ck_assert(options.settings.ring && options.foreground && !options.help && !options.version);
	EQUAL(options.image_count, 2);
	SAME(text("%s %s %s", options.paths[0], options.paths[1], options.directory),
	     "a.tap - -mnt");
	ck_assert(options.appearance.user == 7 && options.appearance.group == 8);
	EQUAL(options.appearance.mask, 027);
	SAME(buffer_text(&options.for_fuse), "ro");
}

TEST(a_backslash_quotes_a_comma_or_starts_an_octal_byte)
{
	SAME(parse("-o config=a\\,b\\040c\\\\d\\,fsname=x\\,y,fsname=p\\,q,max_read=8192 -d mnt"),
	     "");
	SAME(options.config, "a,b c\\d,fsname=x,y");
	SAME(buffer_text(&options.for_fuse), "fsname=p\\,q,max_read=8192,debug");
	ck_assert(options.max_read == 8192 && options.foreground);
}

TEST(a_mistake_is_named)
{
	HAS(parse("mnt -o"), "-o needs its options");
	HAS(parse("-o umask=8 mnt"), "umask is an octal number");
	HAS(parse("-o umask=1000 mnt"), "umask is an octal number");
	HAS(parse("-o uid=root mnt"), "uid is a number");
	HAS(parse("-o unask=0 mnt"), "did you mean");
	HAS(parse("-x mnt"), "no option is named");
	HAS(parse("-f"), "no mount point");
	HAS(parse("--list"), "no image is given");
	HAS(parse("--extract x.tap"), "usage: reelfs --extract");
	HAS(parse("--extract -o config=x"), "no directory is given");
	HAS(parse("--list --extract x.tap out"), "one at a time");
	HAS(parse("--originals x.tap mnt"), "goes with --extract");
	SAME(parse("--list a b"), "");
	ck_assert(options.task == TASK_LIST && options.image_count == 2);
	SAME(parse("a --originals --extract b"), "");
	ck_assert(options.task == TASK_EXTRACT && options.originals && options.image_count == 1);
	SAME(parse("--help"), "");
	SAME(parse("-V"), "");
}
