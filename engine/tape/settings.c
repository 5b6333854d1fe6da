#include "engine/tape/settings.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "engine/tape/values.h"
#include "formats/base/bounds.h"

/* NOLINTBEGIN(bugprone-sizeof-expression): some fields are pointers */
#define END_OF(name) (offsetof(struct settings, name) + sizeof(((struct settings *)0)->name))
#define FIELDS(first, last)                                                                        \
	offsetof(struct settings, first), END_OF(last) - offsetof(struct settings, first)
#define FIELD(name) FIELDS(name, name)

static const struct setting table[] = {
	{ "ring", &flag_kind, FIELD(ring), .values = "no|yes" },
	{ "container", &container_kind, FIELD(container), .values = "auto" },
	{ "tracks", &digit_kind, FIELD(tracks), .values = "auto|7|9" },
	{ "parity", &choice_kind, FIELD(parity), .values = "auto|odd|even" },
	{ "bit_order", &either_kind, FIELD(reversed), .values = "normal|reversed" },
	{ "density", &number_kind, FIELD(density), "auto|BITS-PER-INCH", .most = 100000 },
	{ "length", &feet_kind, FIELD(length_feet), "auto|FEET|plastic|metallic", .most = 1000000 },
	{ "code", &code_kind, FIELD(recipe.code), "auto", .reach = ANY_FILE },
	{ "recfm", &format_kind, FIELDS(recipe.format, recipe.control), "auto",
	  .reach = DATA_FILE },
	{ "lrecl", &number_kind, FIELD(recipe.lrecl), "auto|LENGTH", .most = MAX_SPANNED,
	  .reach = DATA_FILE },
	{ "blksize", &number_kind, FIELD(recipe.blksize), "auto|LENGTH", .most = MAX_BLOCK },
	{ "trim", &flag_kind, FIELD(keep_blanks), "yes|no", .reach = ANY_FILE },
	{ "on_error", &either_kind, FIELD(carry_on), "fail|continue", .reach = ANY_FILE },
	{ "mode", &choice_kind, FIELD(mode),
	  .values = "auto|binary|nine|bcd|ebcdic|ascii|ascii-ebcdic" },
	{ "modulus", &digit_kind, FIELD(modulus), .values = "auto|3|4|5|6" },
	{ "character", &either_kind, FIELD(redundant_octal), .values = "bioctal|octal" },
	{ "prefix", &optional_kind, FIELD(prefix), "auto|LENGTH", .most = MAX_BLOCK,
	  .reach = DATA_FILE },
	{ "packing", &choice_kind, FIELD(recipe.packing), "auto|binary|core-dump|ansi-ascii",
	  .reach = ANY_FILE },
	{ "carriage", &choice_kind, FIELD(carriage), "keep|label|asa|machine", .reach = DATA_FILE },
	{ "descriptors", &flag_kind, FIELD(descriptors), "no|yes", .reach = ANY_FILE },
	{ "layout", &layout_kind, FIELD(recipe.layout), "none|FILE", .reach = DATA_FILE },
	{ "guard", &flag_kind, FIELD(no_guard), "yes|no", .reach = ANY_FILE },
	{ "archive", &archive_kind, FIELD(archive), "auto|none", .reach = DATA_FILE },
};
/* NOLINTEND(bugprone-sizeof-expression) */

static const struct setting *find(const char *key)
{
	for (size_t i = 0; i < COUNT(table); i++)
		if (strcasecmp(key, table[i].key) == 0)
			return &table[i];
	return NULL;
}

static const void *field_of(const struct settings *settings, const struct setting *setting)
{
	return (const char *)settings + setting->offset;
}

bool settings_has_key(const char *key)
{
	return find(key) != NULL;
}

bool settings_key_is_for_files(const char *key, struct error *error)
{
	const struct setting *setting = find(key);
	struct buffer keys = { 0 };

	if (setting && setting->reach != WHOLE_REEL)
		return true;
	for (size_t i = 0; i < COUNT(table); i++)
		if (table[i].reach != WHOLE_REEL)
			buffer_printf(&keys, "%s%s", keys.size ? ", " : "", table[i].key);
	error_set(error, EINVAL, "%s cannot be set for one file or data set; these can: %s", key,
		  buffer_text(&keys));
	buffer_free(&keys);
	return false;
}

void settings_pass_over_labels(struct settings *settings)
{
	for (size_t i = 0; i < COUNT(table); i++)
		if (table[i].reach == DATA_FILE)
			memset((char *)settings + table[i].offset, 0, table[i].size);
}

bool settings_set(struct settings *settings, const char *key, const char *value, const char *folder,
		  struct error *error)
{
	const struct setting *setting = find(key);
	struct spelling spelling = { .typed = key };

	if (!setting) {
		settings_offer_keys(&spelling);
		return FAIL(error, EINVAL, "no setting is named '%s'; %s", key,
			    spelling_advice(&spelling, "reelfs --help lists them"));
	}

	const struct assignment assignment = {
		.setting = setting,
		.settings = settings,
		.field = (char *)settings + setting->offset,
		.value = value,
		.folder = folder,
	};

	return setting->kind->set(&assignment, error);
}

void settings_copy_key(struct settings *to, const struct settings *from, const char *key)
{
	const struct setting *setting = find(key);

	if (setting)
		memcpy((char *)to + setting->offset, field_of(from, setting), setting->size);
}

void settings_show_key(const struct settings *settings, const char *key, struct buffer *out)
{
	const struct setting *setting = find(key);

	if (setting)
		setting->kind->show(setting, field_of(settings, setting), out);
}

void settings_show(const struct settings *settings, struct buffer *out)
{
	for (size_t i = 0; i < COUNT(table); i++)
		settings_show_key(settings, table[i].key, out);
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
		setting_list_values(&table[i], &values);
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
