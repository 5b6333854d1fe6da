#include "formats/render/audit.h"

#include <inttypes.h>
#include <stdlib.h>

struct bad_run {
	struct buffer detail; /* of its first record */
	size_t block;
	uint64_t count;
};

static void end_run(struct audit *audit, struct bad_run *run)
{
	if (run->count == 0)
		return;
	if (run->count > 1)
		buffer_printf(&run->detail, " (%" PRIu64 " records in a row)", run->count);
	audit->report(audit->context, run->block, buffer_text(&run->detail));
	audit->failed |= run->detail.failed;
	buffer_free(&run->detail);
	run->count = 0;
}

void audit_record(struct audit *audit, struct table_row *row, uint64_t number, size_t block)
{
	uint8_t *value = buffer_resize(&audit->value, row->layout->room);

	audit->layout = row->layout;
	if (!audit->runs)
		audit->runs = calloc(row->layout->field_count, sizeof(*audit->runs));
	audit->failed |= !value || !audit->runs;
	for (const struct field *field = row->first; field < row->end && !audit->failed; field++) {
		struct bad_run *run = &audit->runs[field - row->layout->fields];

		if (row_put(row, field, value) != VALUE_BAD) {
			end_run(audit, run);
		} else if (run->count++ == 0) {
			run->block = block;
			buffer_printf(
				&run->detail,
				"logical record %" PRIu64 ": %s is not a valid %s value: ", number,
				field->name, row_refutes(row, field) ? "count" : field->type->name);
			row_show_bits(row, field, &run->detail);
		}
	}
}

void audit_end(struct audit *audit)
{
	for (size_t i = 0; audit->runs && i < audit->layout->field_count; i++)
		end_run(audit, &audit->runs[i]);
}

void audit_free(struct audit *audit)
{
	for (size_t i = 0; audit->runs && i < audit->layout->field_count; i++)
		buffer_free(&audit->runs[i].detail);
	free(audit->runs);
	buffer_free(&audit->value);
}
