#include "formats/archives/ibm/pds.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum { ENTRY_TTR = 8, ENTRY_FLAGS = 11, IS_ALIAS = 0x80, TTR_COUNT = 0x60, HALFWORDS = 0x1F };

/* ISPF's statistics, which are user data of one of two sizes. */
enum { ISPF_SIZE = 30, ISPF_EXTENDED_SIZE = 40 };
enum { ISPF_SECOND = 3, ISPF_CENTURY = 8, ISPF_YEAR, ISPF_DAY, ISPF_HOUR = 12, ISPF_MINUTE };

enum { BLOCK_DESCRIPTOR = 4 };

struct pds_entry {
	uint64_t at;
	time_t date;
	uint32_t ttr;
	uint8_t name[NAME_SIZE];
	bool alias, listed;
};

struct pds_body {
	uint64_t at, offset;
	uint32_t ttr;
};

size_t pds_entry_size(const uint8_t *entry)
{
	return PDS_ENTRY_HEAD + sizeof(uint16_t) * (entry[ENTRY_FLAGS] & HALFWORDS);
}

static time_t ispf_date(const uint8_t *entry)
{
	const uint8_t *data = entry + PDS_ENTRY_HEAD;
	const size_t size = pds_entry_size(entry) - PDS_ENTRY_HEAD;

	if ((size != ISPF_SIZE && size != ISPF_EXTENDED_SIZE) || entry[ENTRY_FLAGS] & TTR_COUNT ||
	    data[ISPF_CENTURY] > 1)
		return NO_DATE;
	return date_at(date_of_day(1900 + packed_decimal(data + ISPF_CENTURY, 4),
				   packed_decimal(data + ISPF_DAY, 3)),
		       packed_decimal(data + ISPF_HOUR, 2), packed_decimal(data + ISPF_MINUTE, 2),
		       packed_decimal(data + ISPF_SECOND, 2));
}

uint32_t pds_add_entry(struct pds *pds, const uint8_t *entry, uint64_t at)
{
	const uint32_t ttr = be32dec(entry + ENTRY_TTR) >> 8;
	struct pds_entry *entries = listing_grow(pds->listing, pds->entries, &pds->entry_capacity,
						 pds->entry_count, sizeof(*entries));

	if (entries) {
		pds->entries = entries;
		entries[pds->entry_count] = (struct pds_entry){
			.at = at,
			.date = ispf_date(entry),
			.ttr = ttr,
			.alias = entry[ENTRY_FLAGS] & IS_ALIAS,
		};
		memcpy(entries[pds->entry_count++].name, entry, NAME_SIZE);
		pds->sorted = false;
	}
	return ttr;
}

/* In disk order, each member before its aliases. */
static int compare_entries(const void *left, const void *right)
{
	const struct pds_entry *a = left;
	const struct pds_entry *b = right;

	if (a->ttr != b->ttr)
		return a->ttr < b->ttr ? -1 : 1;
	return a->alias != b->alias ? a->alias - b->alias : memcmp(a->name, b->name, NAME_SIZE);
}

static void sort_entries(struct pds *pds)
{
	if (!pds->sorted && pds->entries)
		qsort(pds->entries, pds->entry_count, sizeof(*pds->entries), compare_entries);
	pds->sorted = true;
}

/* The first entry with this TTR, or NULL. */
static struct pds_entry *find(struct pds *pds, uint32_t ttr)
{
	size_t low = 0;

	sort_entries(pds);
	for (size_t high = pds->entry_count; low < high;) {
		const size_t middle = low + (high - low) / 2;

		if (pds->entries[middle].ttr < ttr)
			low = middle + 1;
		else
			high = middle;
	}
	return low < pds->entry_count && pds->entries[low].ttr == ttr ? &pds->entries[low] : NULL;
}

bool pds_has(struct pds *pds, uint32_t ttr)
{
	return find(pds, ttr);
}

void pds_begin(struct pds *pds, uint32_t ttr, uint64_t at)
{
	struct pds_body *bodies = listing_grow(pds->listing, pds->bodies, &pds->body_capacity,
					       pds->body_count, sizeof(*bodies));

	if (bodies) {
		pds->bodies = bodies;
		bodies[pds->body_count++] =
			(struct pds_body){ .at = at, .offset = pds->data.size, .ttr = ttr };
	}
}

static bool is_fixed(const struct pds *pds)
{
	return recfm_is_fixed(pds->recfm, pds->lrecl);
}

static bool is_variable(const struct pds *pds)
{
	return (pds->recfm & RECFM_U) == RECFM_V;
}

void pds_add_block(struct pds *pds, const struct splice *from, uint64_t length_offset,
		   uint64_t offset, size_t size)
{
	const size_t skipped = is_variable(pds) ? MIN(size, BLOCK_DESCRIPTOR) : 0;

	/* Otherwise the block is one record, and its length is all that marks where it ends. */
	if (!is_fixed(pds) && !is_variable(pds))
		splice_copy(&pds->data, from, length_offset, sizeof(uint16_t));
	splice_copy(&pds->data, from, offset + skipped, size - skipped);
}

struct member_form pds_form(const struct pds *pds)
{
	return (struct member_form){
		.code = listing_code(pds->listing, "ebcdic"),
		.framing = is_fixed(pds)      ? &fixed_framing
			   : is_variable(pds) ? &descriptor_framing
					      : &halfword_framing,
		.lrecl = pds->lrecl,
	};
}

static struct member_facts facts_of(const struct pds *pds, const char *path, uint64_t at)
{
	struct member_facts facts = {
		.path = path, .date = pds->date, .at = at, .form = pds_form(pds)
	};

	/* These are load modules, however many messages they hold. */
	if ((pds->recfm & RECFM_U) == RECFM_U)
		facts.form.code = NULL;
	return facts;
}

/* Lists `listing->data` under the names that share a TTR, from the first of them. */
static void list_names(struct pds *pds, struct pds_entry *first)
{
	struct listing *listing = pds->listing;
	const struct pds_entry *end = pds->entries + pds->entry_count;
	struct buffer path = { 0 };
	struct buffer name = { 0 };
	uint32_t file = NO_MEMBER;

	for (struct pds_entry *entry = first; entry < end && entry->ttr == first->ttr; entry++) {
		buffer_clear(&path);
		name_put(&path, listing_code(listing, "ebcdic"), entry->name, NAME_SIZE);

		struct member_facts facts = facts_of(pds, buffer_text(&path), entry->at);

		if (pds->name) {
			buffer_clear(&name);
			buffer_printf(&name, "%s(%s)", pds->name, facts.path);
			facts.name = buffer_text(&name);
		}
		if (entry->date != NO_DATE)
			facts.date = entry->date;
		if (entry == first)
			file = listing_file(listing, &facts);
		else
			listing_alias(listing, file, &facts);
		entry->listed = true;
	}
	buffer_free(&path);
	buffer_free(&name);
}

static void list_body(struct pds *pds, const struct pds_body *body, uint64_t end)
{
	struct pds_entry *entry = find(pds, body->ttr);
	char path[sizeof(UNNAMED "-TTTTRR")];

	splice_copy(&pds->listing->data, &pds->data, body->offset, end - body->offset);
	if (entry && !entry->listed) {
		list_names(pds, entry);
	} else if (end > body->offset) {
		snprintf(path, sizeof(path), UNNAMED "-%06X", body->ttr % TTR_UNPLACED);
		listing_note(pds->listing, body->at,
			     "no directory entry leads to these blocks, so they are in %s", path);

		const struct member_facts facts = facts_of(pds, path, body->at);

		listing_file(pds->listing, &facts);
	}
}

void pds_finish(struct pds *pds, bool blocks_expected)
{
	sort_entries(pds);
	for (size_t i = 0; i < pds->body_count; i++)
		list_body(pds, &pds->bodies[i],
			  i + 1 < pds->body_count ? pds->bodies[i + 1].offset : pds->data.size);
	for (size_t i = 0; i < pds->entry_count; i++) {
		if (pds->entries[i].listed)
			continue;
		if (blocks_expected)
			splice_lose(&pds->listing->data, 1);
		list_names(pds, &pds->entries[i]);
	}
	splice_free(&pds->data);
	free(pds->bodies);
	free(pds->entries);
}
