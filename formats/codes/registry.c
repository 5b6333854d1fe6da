#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/base/kernels.h"
#include "formats/base/spelling.h"
#include "formats/base/unicode.h"
#include "formats/codes/code.h"

/* Of codes that read a tape equally well, the guess takes the earliest. */
static const struct code_source sources[] = {
	{ "ascii", 8, .fill = code_fill_ascii },
	{ "ebcdic", 8, .fill = code_fill_ebcdic },
	{ "ascii-mark", 8, .fill = code_fill_ascii_mark, .rare = true },
	{ "fieldata", 6, .chart = fieldata_chart },
	{ "fieldata-1469", 6, .chart = fieldata_1469_chart, .never_guessed = true },
	{ "ibm-bcd", 6, .chart = ibm_bcd_chart, .even_parity = true },
	{ "ibm-fortran", 6, .chart = ibm_fortran_chart, .even_parity = true },
	{ "ibm-7090", 6, .chart = ibm_7090_chart },
	{ "gbcd", 6, .chart = gbcd_chart },
	{ "xs3", 6, .chart = xs3_chart },
	{ "xs3-1004", 6, .chart = xs3_1004_chart },
	{ "cdc", 6, .chart = cdc_chart },
	{ "sixbit", 6, .chart = sixbit_chart },
	{ "bic", 6, .chart = bic_chart },
	{ "bcl", 6, .chart = bcl_chart, .even_parity = true },
	{ "ascii9", 9, .fill = code_fill_ascii },
	{ "ascii7", ASCII7_BITS, .fill = code_fill_ascii7 },
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const struct code *known;
static const struct code *_Atomic built_in[COUNT(sources)];

const struct code_source *code_source_at(size_t index)
{
	return index < COUNT(sources) ? &sources[index] : NULL;
}

static void fill_from_chart(struct code *code, const char *chart)
{
	for (size_t i = 0; i < 64; i++) {
		uint32_t point = 0;

		chart += utf8_decode((const uint8_t *)chart, strlen(chart), &point);
		code->points[i] = point - CONTROL_PICTURES < ' ' ? point - CONTROL_PICTURES : point;
	}
}

static void derive(struct code *code)
{
	memset(code->from_ascii, -1, sizeof(code->from_ascii));
	for (int16_t i = 255; i >= 0; i--) {
		const uint32_t point = code->points[i];
		const uint32_t shown = unicode_visible(point);

		if (point < 128)
			code->from_ascii[point] = i;
		code->narrow[i] = shown < 128 ? (uint8_t)shown : NOT_NARROW;
		code->glyph_sizes[i] = (uint8_t)utf8_encode(code->glyphs[i], shown);
	}
	code->blank = code->from_ascii[' '];
}

static bool is_same(const struct code *one, const struct code *other)
{
	return strcmp(one->name, other->name) == 0 && one->bits == other->bits &&
	       one->doubtful_line == other->doubtful_line &&
	       memcmp(one->points, other->points, sizeof(one->points)) == 0;
}

static const struct code *intern(const struct code *code, struct error *error)
{
	const size_t name_size = strlen(code->name) + 1;

	pthread_mutex_lock(&lock);

	const struct code *found = known;

	while (found && !is_same(found, code))
		found = found->next;

	struct code *copy = found ? NULL : malloc(sizeof(*copy) + name_size);

	if (copy) {
		*copy = *code;
		copy->name = memcpy(copy + 1, code->name, name_size);
		derive(copy);
		copy->next = known;
		found = known = copy;
	}
	pthread_mutex_unlock(&lock);
	if (!found)
		error_set(error, ENOMEM, "out of memory");
	return found;
}

static const struct code *build(const struct code_source *source, const char *argument,
				struct error *error)
{
	struct code code = { .name = source->name, .bits = source->bits };

	for (size_t i = 0; i < COUNT(code.points); i++)
		code.points[i] = NO_CHARACTER;
	if (source->chart)
		fill_from_chart(&code, source->chart);
	else if (!source->fill(&code, argument, error))
		return NULL;
	return intern(&code, error);
}

static void explain_unknown(const char *name, struct error *error)
{
	struct spelling spelling = { .typed = name };

	for (size_t i = 0; i < COUNT(sources); i++) {
		const char *dash = strchr(sources[i].name, '-');

		/* The name without its maker is likelier than a slip of the finger. */
		if (dash && strcasecmp(name, dash + 1) == 0)
			spelling = (struct spelling){ .typed = sources[i].name };
		spelling_offer(&spelling, sources[i].name);
	}
	error_set(error, EINVAL, "no code is named '%s'; %s", name,
		  spelling_advice(&spelling, "reelfs --help lists them"));
}

const struct code *code_find(const char *name, struct error *error)
{
	for (size_t i = 0; i < COUNT(sources); i++) {
		if (strcasecmp(name, sources[i].name) != 0)
			continue;
		if (!built_in[i])
			built_in[i] = build(&sources[i], name, error);
		return built_in[i];
	}
	if (name[0] == '@')
		return build(&(struct code_source){ name, .fill = code_fill_from_file }, name + 1,
			     error);

	const struct code *code =
		build(&(struct code_source){ name, 8, .fill = code_fill_iconv }, name, error);

	if (!code && error->code == ENOENT)
		explain_unknown(name, error);
	return code;
}

const struct code *code_named(const char *name)
{
	struct error ignored;

	return code_find(name, &ignored);
}

int code_encode(const struct code *code, uint32_t point)
{
	if (point >= 'a' && point <= 'z' && code->from_ascii[point] < 0)
		return code->from_ascii[point - 'a' + 'A'];
	if (point < 128)
		return code->from_ascii[point];
	for (int i = 0; i < 256 && point != NO_CHARACTER; i++)
		if (code->points[i] == point)
			return i;
	return -1;
}
