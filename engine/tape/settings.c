#include "engine/tape/settings.h"

#include <errno.h>
#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "formats/base/bounds.h"
#include "formats/base/command.h"
#include "formats/base/unicode.h"

enum kind {
	FLAG,	  /* a bool; yes or no */
	NEGATION, /* a bool that is set by "no" */
	EITHER,	  /* a bool that is set by the second of two values */
	CHOICE,	  /* the index of the value */
	LISTED,	  /* one of the listed numbers, or 0 for auto */
	NUMBER,	  /* or 0 for auto */
	CONTAINER,
	CODE,
	FORMAT,
};

/* NOLINTNEXTLINE(bugprone-sizeof-expression): some fields are pointers */
#define FIELD(name) offsetof(struct settings, name), sizeof(((struct settings *)0)->name)

static const struct setting {
	const char *key;
	enum kind kind;
	size_t offset, size;
	const char *values;
	uint64_t most;
} table[] = {
	{ "ring", FLAG, FIELD(ring), .values = "no|yes" },
	{ "container", CONTAINER, FIELD(container), .values = "auto" },
	{ "tracks", LISTED, FIELD(tracks), .values = "auto|7|9" },
	{ "parity", CHOICE, FIELD(parity), .values = "auto|odd|even" },
	{ "bit_order", EITHER, FIELD(reversed), .values = "normal|reversed" },
	{ "density", NUMBER, FIELD(density), "auto|BITS-PER-INCH", 100000 },
	{ "length", NUMBER, FIELD(length_feet), "auto|FEET|plastic|metallic", 1000000 },
	{ "code", CODE, FIELD(recipe.code), .values = "auto" },
	{ "recfm", FORMAT, FIELD(recipe.format), .values = "auto" },
	{ "lrecl", NUMBER, FIELD(recipe.lrecl), "auto|LENGTH", MAX_SPANNED },
	{ "blksize", NUMBER, FIELD(recipe.blksize), "auto|LENGTH", MAX_BLOCK },
	{ "trim", NEGATION, FIELD(keep_blanks), .values = "yes|no" },
	{ "on_error", EITHER, FIELD(carry_on), .values = "fail|continue" },
	{ "mode", CHOICE, FIELD(mode), .values = "auto|binary|nine|bcd|ebcdic|ascii|ascii-ebcdic" },
	{ "modulus", LISTED, FIELD(modulus), .values = "auto|3|4|5|6" },
	{ "character", EITHER, FIELD(redundant_octal), .values = "bioctal|octal" },
};

static const struct setting *find(const char *key)
{
	for (size_t i = 0; i < COUNT(table); i++)
		if (strcasecmp(key, table[i].key) == 0)
			return &table[i];
	return NULL;
}

bool settings_has_key(const char *key)
{
	return find(key) != NULL;
}

static void list_values(const struct setting *setting, struct buffer *out)
{
	buffer_puts(out, setting->values);
	for (size_t i = 0; setting->kind == CONTAINER && container_at(i); i++)
		buffer_printf(out, "|%s", container_at(i)->name);
	for (size_t i = 0; setting->kind == FORMAT && record_format_at(i); i++)
		buffer_printf(out, "|%s", record_format_at(i)->name);
	for (size_t i = 0; setting->kind == CODE && code_source_at(i); i++)
		buffer_printf(out, "|%s", code_source_at(i)->name);
	if (setting->kind == CODE)
		buffer_puts(out, "|ICONV-NAME|@FILE");
}

static bool choose_value(const struct setting *setting, const char *value, unsigned *index,
			 struct error *error)
{
	struct buffer values = { 0 };

	list_values(setting, &values);

	const bool ok = choose(setting->key, value, buffer_text(&values), index, error);

	buffer_free(&values);
	return ok;
}

static bool set_code(struct settings *settings, const char *name, const char *folder,
		     struct error *error)
{
	char table_name[PATH_MAX + 1];

	if (name[0] == '@' && name[1] != '/' && folder) {
		snprintf(table_name, sizeof(table_name), "@%s/%s", folder, name + 1);
		name = table_name;
	}
	if (strcasecmp(name, "auto") == 0) {
		settings->recipe.code = NULL;
		return true;
	}

	const struct code *code = code_find(name, error);

	if (code)
		settings->recipe.code = code;
	return code != NULL;
}

static bool parse_amount(const struct setting *setting, const char *value, uint32_t *amount,
			 struct error *error)
{
	enum { PLASTIC_FEET = 2400, METALLIC_FEET = 1500 };
	const bool length = strcmp(setting->key, "length") == 0;
	uint64_t number = 0;

	if (length && strcasecmp(value, "plastic") == 0)
		number = PLASTIC_FEET;
	else if (length && strcasecmp(value, "metallic") == 0)
		number = METALLIC_FEET;
	else if (strcasecmp(value, "auto") != 0 &&
		 !parse_number(setting->key, value, 1, setting->most, &number, error))
		return false;
	*amount = (uint32_t)number;
	return true;
}

static bool set_listed(struct settings *settings, const struct setting *setting, const char *value,
		       struct error *error)
{
	void *field = (char *)settings + setting->offset;
	unsigned index = 0;

	if (!choose_value(setting, value, &index, error))
		return false;
	if (setting->kind == EITHER)
		*(bool *)field = index;
	else if (setting->kind == CHOICE)
		*(unsigned *)field = index;
	else if (setting->kind == LISTED)
		*(unsigned *)field = index ? (unsigned)(value[0] - '0') : 0;
	else if (setting->kind == CONTAINER)
		settings->container = container_named(value);
	else
		settings->recipe.format = record_format_named(value);
	return true;
}

bool settings_set(struct settings *settings, const char *key, const char *value, const char *folder,
		  struct error *error)
{
	const struct setting *setting = find(key);
	struct spelling spelling = { .typed = key };
	bool flag = false;

	if (!setting) {
		settings_offer_keys(&spelling);
		return FAIL(error, EINVAL, "no setting is named '%s'; %s", key,
			    spelling_advice(&spelling, "reelfs --help lists them"));
	}

	void *field = (char *)settings + setting->offset;

	switch (setting->kind) {
	case FLAG:
	case NEGATION:
		if (!parse_flag(setting->key, value, &flag, error))
			return false;
		*(bool *)field = flag == (setting->kind == FLAG);
		return true;
	case NUMBER:
		return parse_amount(setting, value, field, error);
	case CODE:
		return set_code(settings, value, folder, error);
	default:
		return set_listed(settings, setting, value, error);
	}
}

void settings_copy_key(struct settings *to, const struct settings *from, const char *key)
{
	const struct setting *setting = find(key);

	if (setting)
		memcpy((char *)to + setting->offset, (const char *)from + setting->offset,
		       setting->size);
}

static void show(const struct settings *settings, const struct setting *setting, struct buffer *out)
{
	const void *field = (const char *)settings + setting->offset;
	const struct recipe *recipe = &settings->recipe;

	switch (setting->kind) {
	case FLAG:
	case NEGATION:
	case EITHER:
		buffer_put_choice(out, setting->key, setting->values, *(const bool *)field);
		break;
	case CHOICE:
		buffer_put_choice(out, setting->key, setting->values, *(const unsigned *)field);
		break;
	case LISTED:
	case NUMBER:
		if (*(const uint32_t *)field)
			buffer_put_count(out, setting->key, *(const uint32_t *)field);
		else
			buffer_put_pair(out, setting->key, "auto");
		break;
	case CONTAINER:
		buffer_put_pair(out, setting->key,
				settings->container ? settings->container->name : "auto");
		break;
	case CODE:
		buffer_put_pair(out, setting->key, recipe->code ? recipe->code->name : "auto");
		break;
	case FORMAT:
		buffer_put_pair(out, setting->key, recipe->format ? recipe->format->name : "auto");
		break;
	}
}

void settings_show(const struct settings *settings, struct buffer *out)
{
	for (size_t i = 0; i < COUNT(table); i++)
		show(settings, &table[i], out);
}

void settings_offer_keys(struct spelling *spelling)
{
	for (size_t i = 0; i < COUNT(table); i++)
		spelling_offer(spelling, table[i].key);
}

void settings_help(struct buffer *out)
{
	enum { WIDTH = 79, INDENT = 8 };

	for (size_t i = 0; i < COUNT(table); i++) {
		struct buffer values = { 0 };
		size_t column = 0;

		buffer_printf(&values, "    %s=", table[i].key);
		list_values(&table[i], &values);
		for (const char *rest = buffer_text(&values); *rest;) {
			const size_t length = strcspn(rest + 1, "|") + 1;

			if (column + length > WIDTH) {
				buffer_printf(out, "\n%*s", INDENT, "");
				column = INDENT;
			}
			buffer_append(out, rest, length);
			column += length;
			rest += length;
		}
		buffer_puts(out, "\n");
		buffer_free(&values);
	}
}

bool settings_need_new_index(const struct settings *from, const struct settings *to)
{
	return from->container != to->container || from->tracks != to->tracks ||
	       (to->container == &raw_container && from->recipe.blksize != to->recipe.blksize);
}
