#include "fs/room/config.h"

#include <bsd/string.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/base/ini.h"
#include "fs/room/log.h"
#include "fs/room/request.h"

/* Settings for some files. They wait for the end, since their unit's section may come later. */
struct file_section {
	struct unit *unit;
	uint64_t line;
	struct changes changes;
};

struct parser {
	struct room *room;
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

	struct file_section *file_sections;
	size_t file_section_count, file_section_capacity;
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
				      log_progress, NULL, parser->error);

	return reel && room_mount(parser->room, parser->unit, reel, &settings, parser->error);
}

static bool end_file_section(struct parser *parser)
{
	struct file_section *sections =
		array_grow(parser->file_sections, &parser->file_section_capacity,
			   parser->file_section_count, sizeof(*sections));

	if (!sections)
		return FAIL_MEMORY(parser->error);
	parser->file_sections = sections;
	sections[parser->file_section_count++] =
		(struct file_section){ parser->unit, parser->section_line, parser->changes };
	parser->changes = (struct changes){ 0 };
	return true;
}

static bool end_section(struct parser *parser)
{
	if (parser->changes.selection.scope)
		return end_file_section(parser) || failed_at(parser, parser->section_line);
	if (parser->changes.key_count > 0 && !parser->image[0]) {
		error_set(parser->error, EINVAL,
			  "%s is a setting of a reel, and this section has no image",
			  parser->changes.keys[0]);
		return failed_at(parser, parser->section_line);
	}

	const bool has_image = parser->unit && parser->image[0];

	if (has_image && parser->unit->absent) {
		error_set(parser->error, EINVAL, "the unit is not installed, so it takes no image");
		return failed_at(parser, parser->image_line);
	}
	if (has_image && parser->open_images && !mount_reel(parser))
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

/* "file2", or "dataset2-9". */
static bool choose_files(struct parser *parser, const char *part)
{
	const size_t letters = strcspn(part, "0123456789");
	char word[SETTING_KEY_SIZE];

	snprintf(word, sizeof(word), "%.*s", (int)letters, part);
	if (!scope_named(word))
		return FAIL(parser->error, EINVAL,
			    "after the unit comes fileN or datasetN, not '%s'", part);
	return selection_parse(&parser->changes.selection, scope_named(word), part + letters,
			       parser->error);
}

static bool start_section(struct parser *parser, char *inside)
{
	static const char separators[] = " \t/.:";
	char *rest = NULL;
	char *name = strtok_r(inside, separators, &rest);
	const char *unit = name ? strtok_r(NULL, separators, &rest) : NULL;
	const char *files = unit ? strtok_r(NULL, separators, &rest) : NULL;
	uint64_t number = 0;

	parser->section_line = parser->line;
	parser->unit = NULL;
	if (!name || (unit && strncasecmp(unit, "unit", 4) != 0) ||
	    (files && strtok_r(NULL, separators, &rest)))
		return FAIL(parser->error, EINVAL,
			    "a section is [CONTROLLER], [CONTROLLER/unitNN] or "
			    "[CONTROLLER/unitNN/fileN]");
	if (!choose_machine(parser, name) ||
	    (unit && !parse_number("the unit", unit + 4, 1, parser->machine->unit_count, &number,
				   parser->error)))
		return false;
	parser->unit = unit ? &parser->machine->units[number - 1] : NULL;
	return !files || choose_files(parser, files);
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
		return parser->unit && !changes->selection.scope ? take_image(parser, value)
								 : needs_a_unit(parser, key);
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

static bool take_line(struct parser *parser, const struct line *line)
{
	struct ini_line parts;

	parser->line = line->number;
	if (!ini_split(&parts, line, parser->error))
		return failed_at(parser, parser->line);
	if (parts.section && !end_section(parser))
		return false;
	return (parts.section ? start_section(parser, parts.section)
			      : !parts.key || take_key(parser, parts.key, parts.value)) ||
	       failed_at(parser, parser->line);
}

static bool take_lines(struct parser *parser, struct line_reader *text)
{
	struct line line;

	while (lines_last(text, &line))
		if (!take_line(parser, &line))
			return false;
	if (!end_section(parser))
		return false;
	for (size_t i = 0; parser->open_images && i < parser->file_section_count; i++) {
		const struct file_section *section = &parser->file_sections[i];

		if (!section->unit->transport.reel)
			error_set(parser->error, EINVAL,
				  "the unit's own section gives it no image");
		else if (changes_set_files(&section->changes, section->unit, parser->error))
			continue;
		return failed_at(parser, section->line);
	}
	return true;
}

bool config_parse(struct room *room, struct line_reader *text, const char *name, const char *folder,
		  bool open_images, struct error *error)
{
	struct parser parser = { room, folder, open_images, .error = error };
	const bool ok = take_lines(&parser, text);

	free(parser.file_sections);
	if (!ok)
		return FAIL_IN(error, "%s:%" PRIu64, name, parser.failed_line);
	for (unsigned i = 0; i < room->machine_count; i++)
		for (unsigned j = room->stations[i]->machine->unit_count; j < MAX_UNITS; j++)
			if (room->stations[i]->machine->units[j].transport.reel)
				return FAIL(error, EINVAL, "%s: the model of %s has no unit %u",
					    name, room->stations[i]->machine->name, j + 1);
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
