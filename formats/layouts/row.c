#include "formats/layouts/row.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "formats/layouts/draft.h"
#include "formats/layouts/types/decimal.h"

enum { ASCII7_PER_WORD = WORD_BITS / ASCII7_BITS };

/* After a count that makes no sense, nobody can say where the fields are. */
#define LOST UINT32_MAX

struct occurrence_state {
	uint32_t count; /* of its table; LOST if that is bad */
	uint32_t slide; /* how far what follows has moved up */
	bool present;
};

struct view_state {
	bool chosen, area_chosen, applies;
};

struct span {
	size_t first, bits;
};

static struct occurrence_state *occurrence_states(const struct table_row *row)
{
	return (void *)row->occurrences.data;
}

static struct view_state *view_states(const struct table_row *row)
{
	return (void *)row->views.data;
}

static bool is_in_padded_words(const struct table_row *row)
{
	return packing_is_padded(row->packed.packing, row->packed.frame_bits) &&
	       (row->layout->in_bits || row->code->bits != 8);
}

/* The bit at which an offset in the layout's unit lies. */
static size_t bit_at(const struct table_row *row, size_t offset)
{
	if (row->layout->in_bits)
		return offset;
	if (row->code->bits == ASCII7_BITS)
		return offset * ASCII7_BITS + offset / ASCII7_PER_WORD;
	return offset * row->code->bits;
}

static struct span span_at(const struct table_row *row, size_t offset, size_t size)
{
	const size_t first = bit_at(row, offset);

	return (struct span){ first, bit_at(row, offset + size) - first };
}

/* What a type is given as its size. */
static size_t size_for_type(const struct table_row *row, const struct field *field, size_t bits)
{
	if (field->type->reads_bits)
		return bits;
	if (row->code->bits == ASCII7_BITS)
		return (bits - bits / WORD_BITS) / ASCII7_BITS;
	return bits / row->code->bits;
}

bool row_suits(const struct table_row *row, const struct field *field, struct error *error)
{
	const size_t size =
		size_for_type(row, field, span_at(row, field->offset, field->size).bits);

	if (field->type->reads_bits && row->layout->kind->assumes_bytes && row->code->bits != 8)
		return FAIL(error, EINVAL, "its size is known only for eight-bit codes, not for %s",
			    row->code->name);
	if (size == 0)
		return FAIL(error, EINVAL, "it is narrower than a character of %s",
			    row->code->name);
	return field_type_takes(field->type, size, error);
}

size_t row_frames(const struct table_row *row)
{
	const size_t bits = bit_at(row, row->layout->length);

	return is_in_padded_words(row) ? howmany(bits, WORD_BITS) * PACKED_FRAMES
				       : howmany(bits, row->packed.frame_bits);
}

/* Sets `at` to where the field is in this record. False if it is not in it. */
static bool locate(const struct table_row *row, const struct field *field, struct span *at)
{
	const struct occurrence_state *states = occurrence_states(row);
	const uint32_t slide = states[field->after].slide;

	if (!states[field->within].present || slide == LOST)
		return false;

	const size_t offset = field->offset - slide;
	const uint32_t spare = field->type == &text_type ? field->size : field->spare;

	*at = span_at(row, offset, field->size);
	if (at->first >= row->bits || bit_at(row, offset + field->size - spare) > row->bits)
		return false;
	at->bits = MIN(at->bits, row->bits - at->first);
	return true;
}

/* A span as `count` pieces of `width` bits, one to a byte. NULL if memory ran out. */
static const uint8_t *cut(struct table_row *row, struct span at, unsigned width, size_t count)
{
	if (width == row->unit_bits && at.first % width == 0)
		return row->units + at.first / width;
	buffer_resize(&row->piece, 0);
	if (width != ASCII7_BITS)
		bits_append(&row->piece, width, row->units, row->unit_bits, at.first, at.bits);
	for (size_t bit = at.first;
	     width == ASCII7_BITS && row->piece.size < count && !row->piece.failed; bit += width) {
		bit += bit % WORD_BITS == WORD_BITS - 1;
		buffer_fill(&row->piece,
			    (uint8_t)bits_field(row->units, howmany(row->bits, row->unit_bits),
						row->unit_bits, bit, width),
			    1);
	}
	return row->piece.failed ? NULL : row->piece.data;
}

/* A field that was never filled in holds only blanks, or the lowest or highest character. */
static bool is_unfilled(struct table_row *row, struct span at)
{
	const unsigned width = row->code->bits;
	const size_t count = size_for_type(row, &(struct field){ .type = &text_type }, at.bits);
	const uint8_t *chars = count ? cut(row, at, width, count) : NULL;

	return chars && memcmp(chars, chars + 1, count - 1) == 0 &&
	       (*chars == row->code->blank || *chars == 0 ||
		*chars == MIN((1U << width) - 1, 0xFF));
}

/* The value, whether or not the field's view applies. */
static int put_value(struct table_row *row, const struct field *field, uint8_t *to)
{
	struct error ignored;
	struct span at;

	if (!locate(row, field, &at))
		return VALUE_NULL;
	if (!row->fixed_bytes && !row_suits(row, field, &ignored))
		return VALUE_BAD;

	const size_t size = size_for_type(row, field, at.bits);
	const uint8_t *from = cut(row, at, field->type->reads_bits ? 8 : row->code->bits, size);
	const int made = from ? field->type->put(to, field, from, size, row->code) : VALUE_NULL;

	return made == VALUE_BAD && is_unfilled(row, at) ? VALUE_NULL : made;
}

bool row_refutes(const struct table_row *row, const struct field *field)
{
	return row->refuted.data[field - row->layout->fields];
}

int row_put_carefully(struct table_row *row, const struct field *field, uint8_t *to)
{
	if (row_failed(row) || !view_states(row)[field->view].applies)
		return VALUE_NULL;

	const int size = row_refutes(row, field) ? VALUE_BAD : put_value(row, field, to);

	return size == VALUE_BAD && field->quiet ? VALUE_NULL : size;
}

/* The value as a string, with no zeros to end a fraction: empty if it is null, NULL if bad. */
static const char *value_of(struct table_row *row, const struct field *field)
{
	uint8_t *to = buffer_resize(&row->value, field_room(field));
	const int size = to ? put_value(row, field, to) : VALUE_BAD;

	if (size == VALUE_BAD)
		return NULL;
	row->value.size = (size_t)MAX(size, 0);
	if (!field->type->is_text)
		row->value.size = decimal_trimmed(to, row->value.size);
	return buffer_text(&row->value);
}

/* Programs leave the count of an empty table at 0 or blank, whatever its lower bound. */
static uint32_t count_of(struct table_row *row, const struct occurrence *occurrence)
{
	const char *digits = value_of(row, &row->layout->fields[occurrence->counter]);

	if (!digits)
		return LOST;

	const uint32_t count = read_count(&digits);
	const bool in_bounds =
		count == 0 || (count >= occurrence->least && count <= occurrence->most);

	return in_bounds && !*digits ? count : LOST;
}

static void count_occurrences(struct table_row *row)
{
	struct occurrence_state *states = occurrence_states(row);

	for (size_t i = 1; i < row->layout->occurrence_count; i++) {
		const struct occurrence *occurrence = &row->layout->occurrences[i];
		const bool counts = states[occurrence->within].present;
		const uint32_t count = counts ? count_of(row, occurrence) : 0;
		const uint32_t slide = states[occurrence->after].slide;
		const bool present = count != LOST && occurrence->index < count;

		states[i] = (struct occurrence_state){ .count = count,
						       .slide = slide,
						       .present = present };
		if (count == LOST)
			states[i].slide = LOST;
		else if (counts && !present && slide != LOST)
			states[i].slide += occurrence->size;
	}
}

static void choose_views(struct table_row *row)
{
	const struct record_layout *layout = row->layout;
	struct view_state *states = view_states(row);
	bool holds = true;

	memset(states + 1, 0, (layout->view_count - 1) * sizeof(*states));
	for (size_t i = 0; i < layout->test_count; i++) {
		const struct test *test = &layout->tests[i];
		const char *value = holds ? value_of(row, &test->field) : NULL;

		holds = value && strcmp(value, test->value) == 0;
		if (test->needs_next)
			continue;
		states[test->view].chosen |= holds;
		states[layout->views[test->view].area].area_chosen |= holds;
		holds = true;
	}
	for (size_t i = 1; i < layout->view_count; i++) {
		const struct alternative *view = &layout->views[i];

		states[i].applies =
			states[view->within].applies &&
			(view->has_rule ? states[i].chosen : !states[view->area].area_chosen);
	}
}

/* A count is bad if it is out of bounds for a table that is known to be in the record. */
static void refute_counts(struct table_row *row)
{
	memset(row->refuted.data, false, row->layout->field_count);
	for (size_t i = 1; i < row->layout->occurrence_count; i++) {
		const struct occurrence *occurrence = &row->layout->occurrences[i];

		if (occurrence_states(row)[i].count == LOST && !occurrence->quiet &&
		    view_states(row)[occurrence->view].applies)
			row->refuted.data[occurrence->counter] = true;
	}
}

static bool varies(const struct record_layout *layout)
{
	return layout->occurrence_count > 1 || layout->view_count > 1;
}

void row_prepare(struct table_row *row, const struct record_layout *layout, const struct code *code,
		 struct packed packed)
{
	struct error ignored;

	if (row->layout == layout && row->code == code && row->packed.packing == packed.packing &&
	    row->packed.frame_bits == packed.frame_bits)
		return;
	row->layout = layout;
	row->code = code;
	row->packed = packed;
	row->fixed_bytes =
		!layout->in_bits && code->bits == 8 && packed.frame_bits == 8 && !varies(layout);
	for (size_t i = 0; i < layout->field_count; i++)
		row->fixed_bytes &= row_suits(row, &layout->fields[i], &ignored);
	buffer_resize(&row->occurrences,
		      layout->occurrence_count * sizeof(struct occurrence_state));
	buffer_resize(&row->views, layout->view_count * sizeof(struct view_state));
	buffer_resize(&row->refuted, layout->field_count);
	if (row_failed(row))
		return;
	*occurrence_states(row) = (struct occurrence_state){ .present = true };
	*view_states(row) = (struct view_state){ .applies = true };
	memset(row->refuted.data, false, layout->field_count);
}

/* A last word that is cut short gives the bits that its frames hold. */
static void load_words(struct table_row *row)
{
	const size_t frames = row->bits / 8;

	packed_to_sixes(&row->words, row->packed.packing, row->units, frames);
	row->units = row->words.data;
	row->unit_bits = 6;
	row->bits = frames / PACKED_FRAMES * WORD_BITS +
		    frames % PACKED_FRAMES *
			    (row->packed.packing == PACKING_ANSI_ASCII ? ASCII7_BITS : 8);
}

static void find_card(struct table_row *row, uint64_t card)
{
	while (row->first < row->end && row->first->card < card)
		row->first++;
	while (row->first < row->end && row->end[-1].card > card)
		row->end--;
}

void row_load(struct table_row *row, const uint8_t *frames, size_t bits, uint64_t number)
{
	const struct record_layout *layout = row->layout;

	row->units = frames;
	row->unit_bits = row->packed.frame_bits;
	row->bits = bits;
	row->first = layout->fields;
	row->end = layout->fields + layout->field_count;
	if (layout->cards > 1)
		find_card(row, number % layout->cards);
	row->plain = row->fixed_bytes && bits / 8 >= layout->length;
	if (row->fixed_bytes)
		return;
	if (is_in_padded_words(row))
		load_words(row);
	if (varies(layout) && !row_failed(row)) {
		count_occurrences(row);
		choose_views(row);
		refute_counts(row);
	}
}

void row_show_bits(struct table_row *row, const struct field *field, struct buffer *out)
{
	enum { MOST_SHOWN = 8 * MAX_NUMERAL };
	const bool bytes = row->code->bits == 8 && row->unit_bits == 8;
	uint8_t *to = buffer_reserve(out, MOST_SHOWN);
	struct span at;

	if (!to || row_failed(row) || !locate(row, field, &at))
		return;
	at.bits = MIN(at.bits, MOST_SHOWN);

	const uint8_t *from = cut(row, at, 8, 0);

	if (from)
		out->size += (size_t)(bytes ? &hex_type : &octal_type)
				     ->put(to, field, from, at.bits, NULL);
	buffer_puts(out, bytes ? " hex" : " octal");
}

bool row_failed(const struct table_row *row)
{
	return row->occurrences.failed || row->views.failed || row->refuted.failed ||
	       row->words.failed || row->piece.failed || row->value.failed;
}

void row_free(struct table_row *row)
{
	buffer_free(&row->occurrences);
	buffer_free(&row->views);
	buffer_free(&row->refuted);
	buffer_free(&row->words);
	buffer_free(&row->piece);
	buffer_free(&row->value);
	*row = (struct table_row){ 0 };
}
