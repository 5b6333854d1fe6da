#include "fs/nodes/ids.h"

#include <stdlib.h>

#include "formats/base/digest.h"

#define IN_TABLE (UINT64_C(1) << 63)

static const struct node_type *const types[NODE_KINDS] = {
	[NODE_ROOT] = &root_node,
	[NODE_REELS] = &reels_node,
	[NODE_LINK] = &link_node,
	[NODE_CONTROLLER] = &controller_node,
	[NODE_CONTROL] = &control_node,
	[NODE_STATUS] = &status_node,
	[NODE_DATA] = &data_node,
	[NODE_FUNCTIONS] = &functions_node,
	[NODE_TRACE] = &trace_node,
	[NODE_CONTROLLER_REPORT] = &controller_report_node,
	[NODE_UNIT] = &unit_node,
	[NODE_UNIT_REPORT] = &unit_report_node,
	[NODE_PANEL] = &panel_node,
	[NODE_INFO] = &info_node,
	[NODE_POSITION] = &position_node,
	[NODE_INDEX] = &index_node,
	[NODE_ERRORS] = &errors_node,
	[NODE_SUMMARY] = &summary_node,
	[NODE_CATALOG] = &catalog_node,
	[NODE_CATALOG_ROW] = &catalog_row_node,
	[NODE_MAP] = &map_node,
	[NODE_TAIL] = &tail_node,
	[NODE_TAPE] = &tape_node,
	[NODE_FILES] = &files_node,
	[NODE_FILE] = &file_node,
	[NODE_RECORDS] = &records_node,
	[NODE_FILE_RECORDS] = &file_records_node,
	[NODE_RECORD] = &record_node,
	[NODE_DATASETS] = &datasets_node,
	[NODE_DATASET] = &dataset_node,
	[NODE_DATASET_INFO] = &dataset_info_node,
	[NODE_APPEND] = &append_node,
	[NODE_CONTENTS] = &contents_node,
	[NODE_MANIFEST] = &manifest_node,
	[NODE_REEL_CONTENTS] = &reel_contents_node,
	[NODE_WHOLE_EXHIBIT] = &whole_exhibit_node,
	[NODE_MEMBER_DIRECTORY] = &member_directory_node,
	[NODE_MEMBER_LINK] = &member_link_node,
	[NODE_MEMBER_FILE] = &member_file_node,
};

_Static_assert(NODE_KINDS <= 1 << PLACE_FORM, "a kind must fit its field");
_Static_assert(PLACE_BITS + ID_GENERATION_BITS == 63, "an id must fill its word");

struct row {
	struct kept kept; /* its key is the id */
	uint64_t lookups;
	uint64_t place, item, generation;
};

void ids_init(struct id_table *table)
{
	*table = (struct id_table){ 0 };
	pthread_mutex_init(&table->lock, NULL);
}

void ids_free(struct id_table *table)
{
	shelf_clear(&table->rows);
	pthread_mutex_destroy(&table->lock);
}

/* The shelf is a row's only user. */
static struct row *row_of(struct id_table *table, uint64_t id)
{
	struct kept *found = shelf_find(&table->rows, id, 0);

	if (found)
		found->users--;
	return (struct row *)found;
}

static void destroy_row(struct kept *kept)
{
	free(kept);
}

static struct row *add_row(struct id_table *table, uint64_t id, const struct row *wanted)
{
	struct row *row = malloc(sizeof(*row));

	if (!row)
		return NULL;
	*row = *wanted;
	if (shelf_put(&table->rows, &row->kept, id, 0))
		return row;
	free(row);
	return NULL;
}

static struct row *find_or_add_row(struct id_table *table, const struct row *wanted)
{
	for (uint64_t digest = digest_add(digest_add(digest_add(0, wanted->place), wanted->item),
					  wanted->generation);
	     ; digest++) {
		struct row *row = row_of(table, IN_TABLE | digest);

		if (!row)
			return add_row(table, IN_TABLE | digest, wanted);
		if (row->place == wanted->place && row->item == wanted->item &&
		    row->generation == wanted->generation)
			return row;
	}
}

static uint64_t field(uint64_t id, unsigned from, unsigned to)
{
	return id >> from & ((UINT64_C(1) << (to - from)) - 1);
}

uint64_t ids_remember(struct id_table *table, const struct node *node)
{
	const struct row wanted = { .kept.destroy = destroy_row,
				    .place = node_place(node),
				    .item = node->item,
				    .generation = node->generation };

	if (!node_is_in_table(node))
		return wanted.place | field(node->generation, 0, ID_GENERATION_BITS) << PLACE_BITS;
	pthread_mutex_lock(&table->lock);

	struct row *row = find_or_add_row(table, &wanted);
	const uint64_t id = row ? row->kept.key : 0;

	if (row)
		row->lookups++;
	pthread_mutex_unlock(&table->lock);
	return id;
}

void ids_forget(struct id_table *table, uint64_t id, uint64_t lookups)
{
	if (!(id & IN_TABLE))
		return;
	pthread_mutex_lock(&table->lock);

	struct row *row = row_of(table, id);

	if (row && row->lookups > lookups)
		row->lookups -= lookups;
	else if (row)
		shelf_remove(&table->rows, &row->kept);
	pthread_mutex_unlock(&table->lock);
}

static struct row unpack(struct id_table *table, uint64_t id)
{
	if (!(id & IN_TABLE))
		return (struct row){ .place = field(id, 0, PLACE_BITS),
				     .generation = id >> PLACE_BITS | GENERATION_IN_PART };
	pthread_mutex_lock(&table->lock);

	const struct row *found = row_of(table, id);
	const struct row row = found ? *found : (struct row){ 0 };

	pthread_mutex_unlock(&table->lock);
	return row;
}

bool ids_decode(struct id_table *table, struct room *room, uint64_t id, struct node *node)
{
	const struct row row = unpack(table, id);
	const size_t kind = field(row.place, 0, PLACE_FORM);
	const size_t machine = field(row.place, PLACE_MACHINE, PLACE_UNIT);
	const size_t unit = field(row.place, PLACE_UNIT, PLACE_NUMBER);

	if (kind == 0 || kind >= NODE_KINDS || machine >= room->machine_count || unit >= MAX_UNITS)
		return false;
	*node = (struct node){
		.type = types[kind],
		.room = room,
		.unit = kind < FIRST_KIND_OF_A_UNIT
				? NULL
				: &room->stations[machine]->machine->units[unit],
		.form = (enum form)field(row.place, PLACE_FORM, PLACE_MACHINE),
		.number = field(row.place, PLACE_NUMBER, PLACE_BITS),
		.item = row.item,
		.generation = row.generation,
	};
	return true;
}
