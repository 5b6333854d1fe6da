/*
 * A column list: CSV with a row for each field.
 *
 *     column,start,length,type,count,scale      in characters
 *     column,bit,bits,type,count,scale          in bits
 *
 * The headings come in any order, the last three are optional, and others are ignored.
 */
#include <csv.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "formats/base/spelling.h"
#include "formats/layouts/draft.h"

enum heading { COLUMN, START, LENGTH, BIT, BITS, TYPE, REPEATS, SCALE, HEADINGS };

static const char *const headings[HEADINGS] = {
	"column", "start", "length", "bit", "bits", "type", "count", "scale",
};

static const char separators[] = ",;\t|";

struct cell {
	char text[MAX_NAME + 2]; /* one over, so that a long name is refused and not cut */
	size_t at;
};

struct sheet {
	struct draft *draft; /* NULL if only the header is wanted */
	size_t at, cell_at;  /* of the byte being fed, and of the start of its cell */
	size_t cell_count;   /* so far in this row */
	struct cell cells[HEADINGS];

	size_t places[HEADINGS]; /* of each heading, from 1; 0 if it is missing */
	size_t header_at;
	bool has_header;
	uint32_t origin; /* the number of the first character */
	bool done, failed;
};

static void take_cell(void *bytes, size_t size, void *context)
{
	struct sheet *sheet = context;
	struct cell cell = { .at = sheet->cell_at };
	const char *text = bytes;

	for (; size > 0 && isspace((uint8_t)*text); size--)
		text++;
	while (size > 0 && isspace((uint8_t)text[size - 1]))
		size--;
	if (size > 0)
		memcpy(cell.text, text, MIN(size, sizeof(cell.text) - 1));
	sheet->cell_count++;
	sheet->cell_at = sheet->at + 1;
	for (size_t i = 0; i < HEADINGS; i++) {
		if (!sheet->has_header && !sheet->places[i] && !strcasecmp(cell.text, headings[i]))
			sheet->places[i] = sheet->cell_count;
		if (sheet->places[i] == sheet->cell_count)
			sheet->cells[i] = cell;
	}
}

/* Spreadsheets write a whole number as 5.0 if its column has a gap. */
static bool read_whole(struct sheet *sheet, enum heading heading, uint32_t least, uint32_t *number)
{
	const struct cell *cell = &sheet->cells[heading];
	const char *rest = cell->text;

	*number = read_count(&rest);
	if (rest > cell->text && (strcmp(rest, ".0") == 0 || strcmp(rest, ".00") == 0))
		rest = "";
	if (!*cell->text || *rest || *number < least || *number > MAX_EXTENT)
		return REFUSE(sheet->draft, cell->at,
			      "%s is a whole number from %u to %d, not '%s'", headings[heading],
			      least, MAX_EXTENT, cell->text);
	return true;
}

static bool read_type(struct sheet *sheet, struct field *field)
{
	const struct cell *cell = &sheet->cells[TYPE];
	struct spelling spelling = { .typed = cell->text };

	for (size_t i = 0; (field->type = field_type_at(i)); i++) {
		if (strcasecmp(field->type->name, *cell->text ? cell->text : text_type.name) == 0)
			return true;
		spelling_offer(&spelling, field->type->name);
	}
	return REFUSE(sheet->draft, cell->at, "no type is named '%s'; %s", cell->text,
		      spelling_advice(&spelling, "try text, number, zoned, packed or twos"));
}

static bool read_signed(const char *text, long most, int *number)
{
	char *end = NULL;
	const long value = strtol(text, &end, 10);

	*number = (int)value;
	return end > text && !*end && value >= -most && value <= most;
}

/* Some spreadsheets write a comma for the point. */
static bool read_factor(const char *text, struct factor *factor)
{
	const uint64_t too_many_digits = UINT64_C(100000000000000000);
	bool has_point = false;

	for (; *text && factor->digits < too_many_digits && factor->tens > -MAX_SCALE; text++) {
		if (strchr(".,", *text) && !has_point) {
			has_point = true;
		} else if (isdigit((uint8_t)*text)) {
			factor->digits = 10 * factor->digits + (uint64_t)(*text - '0');
			factor->tens -= has_point;
		} else {
			break;
		}
	}
	return !*text && factor->digits > 0;
}

/*
 * 2 is two decimal places; *0.25 and *2^-15 are factors, whose star may be left out. 1.0 could be
 * either, and is refused.
 */
static bool read_scale(struct sheet *sheet, struct field *field)
{
	const struct cell *cell = &sheet->cells[SCALE];
	const char *text = cell->text + (*cell->text == '*');
	const char *point = strpbrk(text, ".,");
	bool ok = false;

	if (!*cell->text)
		return true;
	if (strncmp(text, "2^", 2) == 0) {
		field->factor.digits = 1;
		ok = read_signed(text + 2, MAX_TWOS, &field->factor.twos);
	} else if (text > cell->text || (point && point[1 + strspn(point + 1, "0")])) {
		ok = read_factor(text, &field->factor);
	} else {
		ok = read_signed(text, MAX_SCALE, &field->scale);
	}
	if (!ok)
		return REFUSE(sheet->draft, cell->at,
			      "scale is a count of decimal places, such as 2, or a factor, "
			      "such as *10, *0.25 or *2^-15; not '%s'",
			      cell->text);
	if (field->type->is_text && (field->scale || field->factor.digits))
		return REFUSE(sheet->draft, cell->at, "type %s has no scale; give the field a type",
			      field->type->name);
	return true;
}

static bool read_place(struct sheet *sheet, struct field *field)
{
	const struct record_layout *layout = sheet->draft->layout;

	if (!read_whole(sheet, layout->in_bits ? BIT : START, sheet->origin, &field->offset))
		return false;
	if (!layout->in_bits && layout->field_count == 0)
		sheet->origin = field->offset == 1;
	field->offset -= sheet->origin;
	return read_whole(sheet, layout->in_bits ? BITS : LENGTH, 1, &field->size);
}

static bool add_fields(struct sheet *sheet)
{
	const struct cell *name = &sheet->cells[COLUMN];
	struct field field = { .trim_left = true };
	uint32_t count = 1;

	if (!*name->text)
		return REFUSE(sheet->draft, name->at, "this column has no name");
	if (!read_place(sheet, &field) || !read_type(sheet, &field) || !read_scale(sheet, &field) ||
	    (*sheet->cells[REPEATS].text && !read_whole(sheet, REPEATS, 1, &count)))
		return false;
	for (uint32_t i = 1; i <= count; i++, field.offset += field.size) {
		char numbered[sizeof(name->text) + sizeof("(4294967295)")];

		snprintf(numbered, sizeof(numbered), "%s(%u)", name->text, i);
		if (!draft_add_field(sheet->draft, name->at, &field,
				     count > 1 ? numbered : name->text))
			return false;
	}
	return true;
}

static bool has_both(const struct sheet *sheet, enum heading one, enum heading other)
{
	return sheet->places[one] && sheet->places[other];
}

/* Whatever comes before the header is a title. */
static void take_header(struct sheet *sheet)
{
	size_t known = 0;

	for (size_t i = 0; i < HEADINGS; i++)
		known += sheet->places[i] > 0;
	sheet->has_header = known > 1;
	sheet->done = sheet->has_header && !sheet->draft;
	if (!sheet->has_header)
		memset(sheet->places, 0, sizeof(sheet->places));
	if (!sheet->has_header || sheet->done)
		return;
	sheet->draft->layout->in_bits = !has_both(sheet, START, LENGTH);
	if (!sheet->places[COLUMN] ||
	    (sheet->draft->layout->in_bits && !has_both(sheet, BIT, BITS)))
		sheet->failed = !REFUSE(sheet->draft, sheet->header_at,
					"the header needs column,start,length or column,bit,bits");
}

static void take_row(int end, void *context)
{
	struct sheet *sheet = context;
	bool empty = true;

	(void)end;
	for (size_t i = 0; i < HEADINGS; i++) {
		empty &= !*sheet->cells[i].text;
		if (sheet->places[i] > sheet->cell_count)
			sheet->cells[i].at = sheet->at;
	}
	if (!sheet->has_header)
		take_header(sheet);
	else if (!empty)
		sheet->failed = !add_fields(sheet);
	memset(sheet->cells, 0, sizeof(sheet->cells));
	sheet->cell_count = 0;
	sheet->header_at = sheet->cell_at = sheet->at + 1;
}

/* The text is fed a byte at a time, since libcsv does not say where a cell was. */
static void read_sheet(struct sheet *sheet, const char *text, char separator)
{
	struct csv_parser parser;

	csv_init(&parser, CSV_REPALL_NL);
	csv_set_delim(&parser, (unsigned char)separator);
	while (text[sheet->at] && !sheet->done && !sheet->failed &&
	       csv_parse(&parser, text + sheet->at, 1, take_cell, take_row, sheet) == 1)
		sheet->at++;
	csv_free(&parser);
}

/* The separator with which the text has a header, or 0. */
static char find_separator(const char *text, unsigned *bid)
{
	for (const char *separator = separators; *separator; separator++) {
		struct sheet sheet = { 0 };

		read_sheet(&sheet, text, *separator);
		*bid = sheet.places[COLUMN] ? IS_MINE : sheet.has_header ? MAY_BE_MINE : 0;
		if (*bid)
			return *separator;
	}
	return '\0';
}

static unsigned bid(const char *text)
{
	unsigned sureness = 0;

	find_separator(text, &sureness);
	return sureness;
}

static bool parse(struct draft *draft)
{
	struct sheet sheet = { .draft = draft };
	unsigned sureness = 0;

	read_sheet(&sheet, draft->text, find_separator(draft->text, &sureness));
	if (!sheet.failed && draft->text[sheet.cell_at])
		return REFUSE(draft, sheet.cell_at, "this cell lacks its closing quote");
	return !sheet.failed;
}

const struct notation columns_notation = { "column list", .bid = bid, .parse = parse };
