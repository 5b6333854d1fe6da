#include "engine/tape/values.h"

#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <strings.h>

#include "formats/archives/format.h"
#include "formats/base/command.h"
#include "formats/base/unicode.h"
#include "formats/layouts/layout.h"

void setting_list_values(const struct setting *setting, struct buffer *out)
{
	buffer_puts(out, setting->values);
	if (setting->kind->list)
		setting->kind->list(out);
}

static bool choose_value(const struct assignment *assignment, unsigned *index, struct error *error)
{
	struct buffer values = { 0 };

	setting_list_values(assignment->setting, &values);

	const bool ok = choose(assignment->setting->key, assignment->value, buffer_text(&values),
			       index, error);

	buffer_free(&values);
	return ok;
}

static bool is_listed(const struct assignment *assignment, struct error *error)
{
	unsigned index = 0;

	return choose_value(assignment, &index, error);
}

static bool is_auto(const struct assignment *assignment)
{
	return strcasecmp(assignment->value, "auto") == 0;
}

/* A bool that is false for the default: "no|yes" or "yes|no". */
static bool set_flag(const struct assignment *assignment, struct error *error)
{
	bool yes = false;

	if (!parse_flag(assignment->setting->key, assignment->value, &yes, error))
		return false;
	*(bool *)assignment->field = yes != (assignment->setting->values[0] == 'y');
	return true;
}

/* A bool that is set by the second of two values. */
static bool set_either(const struct assignment *assignment, struct error *error)
{
	unsigned index = 0;

	if (!choose_value(assignment, &index, error))
		return false;
	*(bool *)assignment->field = index;
	return true;
}

static void show_bool(const struct setting *setting, const void *field, struct buffer *out)
{
	buffer_put_choice(out, setting->key, setting->values, *(const bool *)field);
}

/* An enum, in the order of the values. */
static bool set_choice(const struct assignment *assignment, struct error *error)
{
	return choose_value(assignment, assignment->field, error);
}

static void show_choice(const struct setting *setting, const void *field, struct buffer *out)
{
	buffer_put_choice(out, setting->key, setting->values, *(const unsigned *)field);
}

/* One of the listed digits, or 0 for auto. */
static bool set_digit(const struct assignment *assignment, struct error *error)
{
	unsigned index = 0;

	if (!choose_value(assignment, &index, error))
		return false;
	*(uint32_t *)assignment->field = index ? (uint32_t)(assignment->value[0] - '0') : 0;
	return true;
}

static bool parse_amount(const struct assignment *assignment, uint64_t least, uint32_t *amount,
			 struct error *error)
{
	const struct setting *setting = assignment->setting;
	uint64_t number = 0;

	if (!is_auto(assignment) &&
	    !parse_number(setting->key, assignment->value, least, setting->most, &number, error))
		return false;
	*amount = (uint32_t)number;
	return true;
}

/* A number, or 0 for auto. */
static bool set_number(const struct assignment *assignment, struct error *error)
{
	return parse_amount(assignment, 1, assignment->field, error);
}

static bool set_feet(const struct assignment *assignment, struct error *error)
{
	struct assignment feet = *assignment;

	if (strcasecmp(feet.value, "plastic") == 0)
		feet.value = "2400";
	else if (strcasecmp(feet.value, "metallic") == 0)
		feet.value = "1500";
	return set_number(&feet, error);
}

static void show_amount(const struct setting *setting, bool given, uint32_t amount,
			struct buffer *out)
{
	if (given)
		buffer_put_count(out, setting->key, amount);
	else
		buffer_put_pair(out, setting->key, "auto");
}

static void show_number(const struct setting *setting, const void *field, struct buffer *out)
{
	const uint32_t *number = field;

	show_amount(setting, *number, *number, out);
}

static bool set_optional(const struct assignment *assignment, struct error *error)
{
	struct optional *optional = assignment->field;

	if (!parse_amount(assignment, 0, &optional->value, error))
		return false;
	optional->given = !is_auto(assignment);
	return true;
}

static void show_optional(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct optional *optional = field;

	show_amount(setting, optional->given, optional->value, out);
}

static bool set_container(const struct assignment *assignment, struct error *error)
{
	if (!is_listed(assignment, error))
		return false;
	assignment->settings->container = container_named(assignment->value);
	return true;
}

static void show_container(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct container *const *container = field;

	buffer_put_pair(out, setting->key, *container ? (*container)->name : "auto");
}

static void list_containers(struct buffer *out)
{
	for (size_t i = 0; container_at(i); i++)
		buffer_printf(out, "|%s", container_at(i)->name);
}

static bool set_archive(const struct assignment *assignment, struct error *error)
{
	const struct archive_format *format = archive_format_named(assignment->value);

	if (!is_listed(assignment, error))
		return false;
	assignment->settings->archive =
		(struct archive_choice){ .format = format,
					 .none = !format && !is_auto(assignment) };
	return true;
}

static void show_archive(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct archive_choice *choice = field;

	buffer_put_pair(out, setting->key,
			choice->format ? choice->format->name
			: choice->none ? "none"
				       : "auto");
}

static void list_archives(struct buffer *out)
{
	for (size_t i = 0; archive_format_at(i); i++)
		buffer_printf(out, "|%s", archive_format_at(i)->name);
}

static bool set_code(const struct assignment *assignment, struct error *error)
{
	const char *name = assignment->value;
	const struct code *code = NULL;
	char table_name[PATH_MAX + 1];

	if (name[0] == '@' && name[1] != '/' && assignment->folder) {
		snprintf(table_name, sizeof(table_name), "@%s/%s", assignment->folder, name + 1);
		name = table_name;
	}
	if (!is_auto(assignment) && !(code = code_find(name, error)))
		return false;
	assignment->settings->recipe.code = code;
	return true;
}

static void show_code(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct code *const *code = field;

	buffer_put_pair(out, setting->key, *code ? (*code)->name : "auto");
}

static void list_codes(struct buffer *out)
{
	for (size_t i = 0; code_source_at(i); i++)
		buffer_printf(out, "|%s", code_source_at(i)->name);
	buffer_puts(out, "|ICONV-NAME|@FILE");
}

/* The format and the control of the recipe, which lie side by side. */
static bool set_format(const struct assignment *assignment, struct error *error)
{
	struct recipe *recipe = &assignment->settings->recipe;

	if (recipe_take_name(recipe, assignment->value))
		return true;
	if (!is_listed(assignment, error))
		return false;
	recipe->format = NULL;
	recipe->control = CARRIAGE_KEEP;
	return true;
}

static void show_format(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct recipe *recipe =
		(const void *)((const char *)field - offsetof(struct recipe, format));

	buffer_printf(out, "%s=%s%s\n", setting->key,
		      recipe->format ? recipe->format->name : "auto",
		      carriage_letter(recipe->control));
}

static void list_formats(struct buffer *out)
{
	for (size_t i = 0; record_format_at(i); i++)
		buffer_printf(out, "|%s", record_format_at(i)->name);
}

static bool set_layout(const struct assignment *assignment, struct error *error)
{
	const char *path = assignment->value;
	const bool none = is_auto(assignment) || strcasecmp(path, "none") == 0;
	const struct record_layout *layout = NULL;
	char whole_path[PATH_MAX + 1];

	if (path[0] != '/' && assignment->folder) {
		snprintf(whole_path, sizeof(whole_path), "%s/%s", assignment->folder, path);
		path = whole_path;
	}
	if (!none && !(layout = layout_find(path, error)))
		return false;
	assignment->settings->recipe.layout = layout;
	return true;
}

static void show_layout(const struct setting *setting, const void *field, struct buffer *out)
{
	const struct record_layout *const *layout = field;

	buffer_put_pair(out, setting->key, *layout ? (*layout)->path : "none");
}

const struct kind flag_kind = { .set = set_flag, .show = show_bool };
const struct kind either_kind = { .set = set_either, .show = show_bool };
const struct kind choice_kind = { .set = set_choice, .show = show_choice };
const struct kind digit_kind = { .set = set_digit, .show = show_number };
const struct kind number_kind = { .set = set_number, .show = show_number };
const struct kind feet_kind = { .set = set_feet, .show = show_number };
const struct kind optional_kind = { .set = set_optional, .show = show_optional };
const struct kind container_kind = { set_container, show_container, list_containers };
const struct kind archive_kind = { set_archive, show_archive, list_archives };
const struct kind code_kind = { set_code, show_code, list_codes };
const struct kind format_kind = { set_format, show_format, list_formats };
const struct kind layout_kind = { .set = set_layout, .show = show_layout };
