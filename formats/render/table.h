/* The fields of records as CSV and as JSON, and a layout itself as TSV. */
#ifndef FORMATS_RENDER_TABLE_H
#define FORMATS_RENDER_TABLE_H

#include "formats/layouts/row.h"

/* With `guard`, text that a spreadsheet would run gets an apostrophe. */
void table_put_header(struct buffer *out, const struct record_layout *layout, bool guard);

/* Appends the cells that the loaded record holds. The layout's last field ends the line. */
void table_put_cells(struct buffer *out, struct table_row *row, bool guard);

/* Appends `,"fields":{...}`, and then `,"bad":[...]` if any field is. */
void table_put_members(struct buffer *out, struct table_row *row);

void table_describe(struct buffer *out, const struct record_layout *layout, bool guard);

#endif
