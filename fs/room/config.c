#include "fs/room/config.h"

#include <bsd/string.h>
#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "fs/room/log.h"
#include "fs/room/request.h"

struct parser {
	struct room *room;
	struct line_reader *text;
	const char *folder;
	bool open_images;
	uint64_t line;
	uint64_t failed_line; /* 0 until there is an error */
	struct error *error;

	/* The section being read. Its reel is mounted when it ends, so keys come in any order. */
	struct machine *machine;
	struct unit *unit; /* NULL in a controller's own section */
	uint64_t section_line, image_line;
	char image[PATH_MAX];
	struct changes changes;
};

static bool failed_at(struct parser *parser, uint64_t line)
{
	parser->failed_line = line;
	return false;
}

static bool mount_reel(struct parser *parser)
{
	struct settings settings = parser->room->defaults;

	changes_apply(&parser->changes, &settings);

	struct reel *reel = reel_open(parser->image, &settings, parser->unit->transport.tracks,
				      log_progress, parser->error);

	return reel && room_mount(parser->room, parser->unit, reel, &settings, parser->error);
}

static bool end_section(struct parser *parser)
{
	if (parser->changes.key_count > 0 && !parser->image[0]) {
		error_set(parser->error, EINVAL,
			  "%s is a setting of a reel, and this section has no image",
			  parser->changes.keys[0]);
		return failed_at(parser, parser->section_line);
	}
	if (parser->image[0] && parser->unit->absent) {
		error_set(parser->error, EINVAL, "the unit is not installed, so it takes no image");
		return failed_at(parser, parser->image_line);
	}
	if (parser->image[0] && parser->open_images && !mount_reel(parser))
		return failed_at(parser, parser->image_line);
	if (parser->unit && !changes_set_switches(&parser->changes, parser->unit, parser->error))
		return failed_at(parser, parser->section_line);
	parser->image[0] = '\0';
	parser->changes = (struct changes){ 0 };
	return true;
}

/* A controller is named for its type, perhaps with a dash and anything after it. */
static bool choose_machine(struct parser *parser, char *name)
{
	char type_name[sizeof(parser->machine->name)];

	for (char *c = name; *c; c++)
		*c = (char)tolower((uint8_t)*c);
	if (strlen(name) >= sizeof(type_name) ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_")])
		return FAIL(parser->error, EINVAL,
			    "a controller's name is up to 31 letters, digits and dashes");
	snprintf(type_name, sizeof(type_name), "%.*s", (int)strcspn(name, "-"), name);

	const struct controller *type = controller_named(type_name, parser->error);

	parser->machine = room_find(parser->room, name);
	if (type && !parser->machine)
		parser->machine = room_add(parser->room, type, name, parser->error);
	return type && parser->machine;
}

static bool start_section(struct parser *parser, const char *line)
{
	char inside[128];
	char *rest = NULL;
	uint64_t number = 0;

	if (!strchr(line, ']'))
		return FAIL(parser->error, EINVAL, "the section's name lacks its ']'");
	snprintf(inside, sizeof(inside), "%.*s", (int)strcspn(line + 1, "]"), line + 1);

	char *name = strtok_r(inside, " \t/.:", &rest);
	const char *unit = name ? strtok_r(NULL, " \t/.:", &rest) : NULL;

	parser->section_line = parser->line;
	parser->unit = NULL;
	if (!name || (unit && (strncasecmp(unit, "unit", 4) != 0 || strtok_r(NULL, " \t", &rest))))
		return FAIL(parser->error, EINVAL,
			    "a section is [CONTROLLER] or [CONTROLLER/unitNN]");
	if (!choose_machine(parser, name) ||
	    (unit && !parse_number("the unit", unit + 4, 1, parser->machine->unit_count, &number,
				   parser->error)))
		return false;
	parser->unit = unit ? &parser->machine->units[number - 1] : NULL;
	return true;
}

/* Gives inih a line at a time. It is silent about empty sections, so sections are met here. */
static char *next_line(char *to, int size, void *context)
{
	struct parser *parser = context;
	struct line line;

	if (parser->failed_line || !lines_last(parser->text, &line))
		return NULL;
	parser->line = line.number;
	/* To inih, an indented line would continue the one before. */
	for (; line.size > 0 && isblank((uint8_t)*line.text); line.size--)
		line.text++;
	if (line.size >= (size_t)size || memchr(line.text, '\0', line.size)) {
		error_set(parser->error, EINVAL, "the line is too long, or is not text");
		failed_at(parser, parser->line);
		return NULL;
	}
	memcpy(to, line.text, line.size);
	to[line.size] = '\0';
	if (to[0] == '[' && (!end_section(parser) ||
			     (!start_section(parser, to) && !failed_at(parser, parser->line))))
		return NULL;
	return to;
}

static bool take_image(struct parser *parser, const char *value)
{
	if (parser->image[0] || parser->unit->transport.reel)
		return FAIL(parser->error, EINVAL, "this unit already has an image");
	parser->image_line = parser->line;
	return path_from(parser->image, parser->folder, value, parser->error);
}

static bool needs_a_unit(struct parser *parser, const char *key)
{
	return FAIL(parser->error, EINVAL, "%s belongs in a unit's section, such as [%s/unit01]",
		    key, parser->machine->name);
}

static bool take_key(struct parser *parser, const char *key, const char *value)
{
	struct changes *changes = &parser->changes;

	if (!parser->machine)
		return FAIL(parser->error, EINVAL, "'%s' comes before any [section]", key);
	if (strcasecmp(key, "image") == 0)
		return parser->unit ? take_image(parser, value) : needs_a_unit(parser, key);
	if (!parser->unit && settings_has_key(key))
		return needs_a_unit(parser, key);

	const size_t had = changes->switch_count;

	if (!changes_add(changes, parser->machine->type, !parser->unit, key, value, parser->folder,
			 parser->error))
		return false;
	if (changes->switch_count == had)
		return true;

	/* What the hardware is comes before its reel; how its switches stand, after. */
	const struct panel_switch *which = changes->switches[had].which;

	if (parser->unit && !which->whole_control && strcmp(which->name, "model") != 0)
		return true;
	if (!parser->unit && !which->whole_control)
		return needs_a_unit(parser, key);
	changes->switch_count = had;
	return which->set(parser->unit ? parser->unit : parser->machine->units,
			  changes->switches[had].position, parser->error);
}

static int on_key(void *context, const char *section, const char *key, const char *value)
{
	struct parser *parser = context;
	const size_t length = strlen(value);
	const bool quoted = length >= 2 && (value[0] == '"' || value[0] == '\'') &&
			    value[length - 1] == value[0];
	char bare[PATH_MAX];

	(void)section;
	snprintf(bare, sizeof(bare), "%.*s", (int)(quoted ? length - 2 : length), value + quoted);
	return take_key(parser, key, bare) || failed_at(parser, parser->line);
}

bool config_parse(struct room *room, struct line_reader *text, const char *name, const char *folder,
		  bool open_images, struct error *error)
{
	static char comment_starts[] = ";#";
	struct parser parser = { room, text, folder, open_images, .error = error };

	ini_max_line = PATH_MAX;
	ini_stop_on_first_error = true;
	ini_inline_comment_prefixes = comment_starts;

	const int complaint = ini_parse_stream(next_line, &parser, on_key, &parser);

	if (complaint && !parser.failed_line) {
		error_set(error, EINVAL, "a line is [section], key = value, or a comment");
		failed_at(&parser, parser.line);
	}
	if (parser.failed_line || !end_section(&parser))
		return FAIL_IN(error, "%s:%" PRIu64, name, parser.failed_line);
	for (unsigned i = 0; i < room->machine_count; i++)
		for (unsigned j = room->machines[i]->unit_count; j < MAX_UNITS; j++)
			if (room->machines[i]->units[j].transport.reel)
				return FAIL(error, EINVAL, "%s: the model of %s has no unit %u",
					    name, room->machines[i]->name, j + 1);
	return room->machine_count > 0 ||
	       FAIL(error, EINVAL, "%s: it names no controller; start with a line such as [%s]",
		    name, controller_at(0)->name);
}

bool config_load(struct room *room, const char *path, struct error *error)
{
	struct line_reader text = { 0 };
	char folder[PATH_MAX];

	strlcpy(folder, path, sizeof(folder));

	const bool ok = lines_load(&text, path, error) &&
			config_parse(room, &text, path, dirname(folder), true, error);

	lines_free(&text);
	return ok;
}
