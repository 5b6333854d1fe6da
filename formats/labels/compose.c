/* Making IBM standard and ANSI labels. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/labels/columns.h"
#include "formats/labels/standard.h"

enum { LONGEST_SHORT_BLOCK = 32760, LONGEST_FIELD = 99999, UNLIMITED_LRECL = 99999 };

PRINTF_LIKE(3, 4) static void put_field(char *label, size_t offset, const char *format, ...)
{
	char field[LABEL_LENGTH + 1];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(field, LABEL_LENGTH + 1 - offset, format, arguments);
	va_end(arguments);
	for (size_t i = 0; field[i]; i++)
		label[offset + i] = field[i];
}

/* Appends the label and blanks it for the next. */
static void put_label(struct buffer *out, const struct code *code, char *label)
{
	for (size_t i = 0; i < LABEL_LENGTH; i++)
		buffer_fill(out, (uint8_t)code_encode(code, (uint8_t)label[i]), 1);
	memset(label, ' ', LABEL_LENGTH);
}

void compose_volume_labels(struct buffer *out, const struct code *code, const char *serial)
{
	const bool ansi = code->passes_utf8;
	char label[LABEL_LENGTH];

	memset(label, ' ', sizeof(label));
	put_field(label, 0, "VOL1%s", serial);
	put_field(label, ansi ? AT_ANSI_VERSION : AT_SECURITY, "%s", ansi ? "3" : "0");
	put_label(out, code, label);
	if (!ansi) {
		put_field(label, 0, "HDR1%076d", 0);
		put_label(out, code, label);
	}
}

static void put_date(char *label, size_t offset, time_t when)
{
	struct tm date;

	if (when == NO_DATE || !gmtime_r(&when, &date))
		put_field(label, offset, " 00000");
	else
		put_field(label, offset, "%c%02d%03d",
			  date.tm_year < 100 ? ' ' : '0' + date.tm_year / 100 - 1,
			  date.tm_year % 100, date.tm_yday + 1);
}

void compose_dataset_labels(struct buffer *out, const struct code *code, const char *kind,
			    const struct dataset *dataset)
{
	const bool ansi = code->passes_utf8;
	const struct recipe *recipe = &dataset->recipe;
	const struct record_format *format = recipe->format;
	const bool large = recipe->blksize > (ansi ? LONGEST_FIELD : LONGEST_SHORT_BLOCK);
	const bool undefined = format->label_letter == 'U';
	char label[LABEL_LENGTH];

	memset(label, ' ', sizeof(label));
	put_field(label, 0, "%s1%-17s%-6s0001%04u", kind, dataset->name, dataset->set,
		  dataset->sequence % 10000);
	if (ansi)
		put_field(label, AT_GENERATION, "000100");
	put_date(label, AT_CREATED, dataset->created);
	put_date(label, AT_EXPIRES, NO_DATE);
	put_field(label, AT_ACCESS, "%c%06" PRIu64 "REELFS", ansi ? ' ' : '0',
		  dataset->claimed_blocks % BLOCK_COUNT_WRAPS);
	if (!ansi && dataset->claimed_blocks >= BLOCK_COUNT_WRAPS)
		put_field(label, AT_IBM_MILLIONS_OF_BLOCKS, "%04" PRIu64,
			  dataset->claimed_blocks / BLOCK_COUNT_WRAPS);
	put_label(out, code, label);

	put_field(label, 0, "%s2%c%05u%05u", kind, format->label_letter,
		  large ? 0 : recipe->blksize,
		  undefined			  ? 0
		  : recipe->lrecl > LONGEST_FIELD ? UNLIMITED_LRECL
						  : recipe->lrecl);
	if (ansi)
		put_field(label, AT_ANSI_PREFIX, "00");
	else
		put_field(label, AT_IBM_DENSITY, "30REELFS  /REELFS");
	if (!undefined && (!ansi || format->label_letter == 'V'))
		label[AT_BLOCKING] = " BSR"[format->blocked + 2 * format->spanned];
	if (recipe->control)
		label[AT_CARRIAGE] = (char)toupper(*carriage_letter(recipe->control));
	if (large)
		put_field(label, AT_LARGE_BLKSIZE, "%010u", recipe->blksize);
	put_label(out, code, label);
}

bool label_accept_name(char *to, const char *name, size_t size, struct error *error)
{
	const size_t length = strlen(name);

	if (length == 0 || length > size)
		return FAIL(error, EINVAL, "'%s': the label has room for 1 to %zu characters", name,
			    size);
	for (size_t i = 0; i <= length; i++) {
		to[i] = (char)toupper((uint8_t)name[i]);
		if (!isalnum((uint8_t)name[i]) && !strchr(".-_#@$", name[i]))
			return FAIL(error, EINVAL,
				    "'%s': a name in a label takes letters, digits and . - _ # @ $",
				    name);
	}
	return true;
}
