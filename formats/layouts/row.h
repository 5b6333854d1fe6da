/*
 * Reading the fields of one record after another. Zero-initialise a row, and release it with
 * row_free(). Running out of memory makes values null, and row_failed() true.
 */
#ifndef FORMATS_LAYOUTS_ROW_H
#define FORMATS_LAYOUTS_ROW_H

#include "formats/codes/packed.h"
#include "formats/layouts/layout.h"

struct table_row {
	const struct record_layout *layout;
	const struct code *code;
	struct packed packed;
	bool fixed_bytes; /* every field is whole bytes at one place, and suits its type */

	/* The record. Words that were padded on tape are now end to end. */
	const uint8_t *units;
	unsigned unit_bits;
	size_t bits;
	bool plain;			 /* `fixed_bytes`, and the record has them all */
	const struct field *first, *end; /* those that this record holds */

	struct buffer occurrences, views, refuted; /* how each of the layout's stands */
	struct buffer words, piece, value;
};

/* Says how the records that follow are to be read. It is quick if nothing has changed. */
void row_prepare(struct table_row *row, const struct record_layout *layout, const struct code *code,
		 struct packed packed);

/*
 * Takes the first `bits` bits of some frames, which must stay until the next call and have
 * BUFFER_SLACK bytes to spare. `number` counts records from 0.
 */
void row_load(struct table_row *row, const uint8_t *frames, size_t bits, uint64_t number);

/* The slow path of row_put(), which is the one to call. */
int row_put_carefully(struct table_row *row, const struct field *field, uint8_t *to);

/* Writes a field's value in its room at `to`, and returns its size, VALUE_NULL or VALUE_BAD. */
static inline int row_put(struct table_row *row, const struct field *field, uint8_t *to)
{
	if (row->plain) {
		const struct field_type *type = field->type;
		const int size =
			type->put(to, field, row->units + field->offset,
				  (size_t)field->size << (type->reads_bits ? 3 : 0), row->code);

		if (size != VALUE_BAD)
			return size;
	}
	return row_put_carefully(row, field, to);
}

/* Whether the field counts a table, and is outside the table's bounds. */
bool row_refutes(const struct table_row *row, const struct field *field);

/* Appends what a field holds: in hexadecimal if it is made of bytes, and otherwise in octal. */
void row_show_bits(struct table_row *row, const struct field *field, struct buffer *out);

/* Whether the field's type can read it in the row's code. If not, `error` says why. */
bool row_suits(const struct table_row *row, const struct field *field, struct error *error);

/* How many frames the layout's longest record takes. */
size_t row_frames(const struct table_row *row);

bool row_failed(const struct table_row *row);
void row_free(struct table_row *row);

#endif
