#include "formats/archives/saveset.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/archives/listing.h"
#include "formats/base/rank.h"

/* Turns a stream, and the track that it runs along, to other tape files. */
static void aim(struct stream *stream, struct track *track, enum lens lens,
		const struct track_part *parts, size_t count)
{
	track_reset(track, lens);
	stream->track = track;
	buffer_clear(&stream->held);
	for (size_t i = 0; i < count && pause_take(stream->pause, &stream->error) &&
			   stream_has_memory(stream, track_add(track, parts[i]));
	     i++)
		continue;
}

static void take_bids(struct stream *stream, const struct archive_format *only, unsigned *best,
		      struct saveset_claim *claim)
{
	const struct archive_format *format = NULL;

	for (size_t i = 0; (format = archive_format_at(i)); i++) {
		if ((only && format != only) ||
		    !((format->lenses ? format->lenses : LENS_FRAMES) & stream->track->lens))
			continue;

		const unsigned bid = format->bid(stream);

		if (bid > *best || (only && !claim->format)) {
			*best = bid;
			claim->format = format;
			claim->lens = stream->track->lens;
		}
	}
}

bool saveset_recognise(const struct saveset_site *site, const struct saveset_settings *settings,
		       const struct pause *pause, struct saveset_claim *claim, struct error *error)
{
	struct stream stream = { .pause = pause, .credulous = settings->credulous };
	struct track track = { 0 };
	unsigned best = BID_NONE;

	*claim = (struct saveset_claim){ .part_count = site->joined };
	for (unsigned lens = LENS_FRAMES;
	     lens <= LENS_BINARY && best < BID_CONFIRMED && !stream_failed(&stream); lens <<= 1) {
		aim(&stream, &track, lens, site->parts, site->joined);
		if (stream_size(&stream) > 0)
			take_bids(&stream, settings->format, &best, claim);
	}
	while (claim->format && claim->format->continues && claim->part_count < site->count &&
	       !stream_failed(&stream)) {
		aim(&stream, &track, claim->lens, &site->parts[claim->part_count], 1);
		if (stream_size(&stream) == 0 || !claim->format->continues(&stream))
			break;
		claim->part_count++;
	}
	stream_free(&stream);
	track_free(&track);
	if (stream_failed(&stream))
		*error = stream.error;
	return !stream_failed(&stream);
}

static int by_start(const void *one, const void *other)
{
	const struct address_range *a = one, *b = other;

	return (a->from > b->from) - (a->from < b->from);
}

static void order_condemned(struct saveset *saveset)
{
	struct address_range *ranges = saveset->condemned;
	size_t last = 0;

	if (saveset->condemned_count == 0)
		return;
	qsort(ranges, saveset->condemned_count, sizeof(*ranges), by_start);
	for (size_t i = 1; i < saveset->condemned_count; i++) {
		if (ranges[i].from <= ranges[last].to)
			ranges[last].to = MAX(ranges[last].to, ranges[i].to);
		else
			ranges[++last] = ranges[i];
	}
	saveset->condemned_count = last + 1;
}

uint64_t saveset_alike(const struct saveset *saveset, uint64_t at, uint64_t size, bool *condemned)
{
	const struct address_range *ranges = saveset->condemned;
	const size_t rank = RANK(ranges, saveset->condemned_count, struct address_range, from, at);

	*condemned = rank > 0 && at < ranges[rank - 1].to;
	if (*condemned)
		return MIN(size, ranges[rank - 1].to - at);
	return rank < saveset->condemned_count ? MIN(size, ranges[rank].from - at) : size;
}

struct splice member_data(const struct saveset *saveset, const struct member *member)
{
	return (struct splice){ .runs = member->run_count ? saveset->runs + member->first : NULL,
				.count = member->run_count,
				.size = member->size };
}

static bool is_damaged(const struct saveset *saveset, const struct member *member)
{
	const struct splice data = member_data(saveset, member);
	bool condemned = false;

	for (uint64_t offset = 0, size = 0; offset < data.size; offset += size) {
		const uint64_t at = splice_address(&data, offset, &size);

		if (at != RUN_HOLE &&
		    (at == RUN_LOST || at + size > track_end_after(&saveset->track, at) ||
		     saveset_alike(saveset, at, size, &condemned) < size || condemned))
			return true;
	}
	return false;
}

static void find_damage(struct listing *listing)
{
	struct saveset *saveset = listing->saveset;
	const struct track *track = &saveset->track;

	for (size_t i = 0; i < track->span_count; i++) {
		const struct span *span = &track->spans[i];
		const uint64_t end = i + 1 < track->span_count ? span[1].at : track->size;

		if (span->bad)
			listing_condemn(listing, span->at, end - span->at, NULL);
	}
	order_condemned(saveset);
	for (size_t i = 0; i < saveset->member_count; i++) {
		struct member *member = &saveset->members[i];
		bool doubted = false;

		saveset_alike(saveset, member->at, 1, &doubted);
		member->doubted = doubted && member->type != MEMBER_DIRECTORY;
		member->damaged = member->type == MEMBER_FILE && is_damaged(saveset, member);
	}
}

/* Frees the unused capacity of an array. */
static void *shrink(void *items, size_t count, size_t item_size)
{
	void *smaller = count ? reallocarray(items, count, item_size) : NULL;

	return smaller ? smaller : items;
}

static void free_waymarks(struct waymarks *waymarks)
{
	for (size_t guise = 0; waymarks && guise < GUISES; guise++)
		free(waymarks[guise].items);
	free(waymarks);
}

static void drop_members(struct saveset *saveset)
{
	for (size_t i = 0; i < saveset->member_count; i++)
		free_waymarks(saveset->members[i].waymarks);
	tree_free(&saveset->tree);
	free(saveset->members);
	free(saveset->runs);
	saveset->members = NULL;
	saveset->runs = NULL;
	saveset->member_count = 0;
}

static void run_format(struct listing *listing)
{
	struct saveset *saveset = listing->saveset;
	struct stream *stream = listing->stream;

	listing_start(listing);
	if (!stream_failed(stream))
		saveset->format->list(listing);
	/* With only its top directory, it is an archive only if it is faultless and recognised. */
	if (saveset->member_count == 1 &&
	    (saveset->note_count > 0 || saveset->format->bid(stream) < BID_CONVINCING))
		listing_refuse(listing, "%s",
			       saveset->note_count ? (const char *)saveset->note_texts.data
						   : "no member was found");
	listing_end(listing);
	if (stream_failed(stream))
		return;
	find_damage(listing);
	saveset->members = shrink(saveset->members, saveset->member_count, sizeof(struct member));
	saveset->runs = shrink(saveset->runs, saveset->run_count, sizeof(struct splice_run));
	saveset->tree.names =
		shrink(saveset->tree.names, saveset->tree.count, sizeof(struct tree_name));
}

struct saveset *saveset_list(const struct track_part *parts, const struct saveset_claim *claim,
			     const struct saveset_settings *settings, struct spool *spool,
			     const struct pause *pause, struct error *error)
{
	struct saveset *saveset = malloc(sizeof(*saveset));
	struct stream stream = { .pause = pause, .credulous = settings->credulous };
	struct listing listing = { .stream = &stream, .saveset = saveset };

	if (!saveset) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	*saveset = (struct saveset){ .format = claim->format,
				     .settings = *settings,
				     .track.spool = spool,
				     .leftover = NO_MEMBER };
	aim(&stream, &saveset->track, claim->lens, parts, claim->part_count);
	run_format(&listing);
	stream_free(&stream);
	if (listing.refused) {
		saveset->refusal = strdup(stream.error.text);
		saveset->note_count = 0;
		drop_members(saveset);
	}
	if (!stream_failed(&stream) || saveset->refusal)
		return saveset;
	*error = stream.error;
	saveset_free(saveset);
	return NULL;
}

void saveset_free(struct saveset *saveset)
{
	if (!saveset)
		return;
	drop_members(saveset);
	track_free(&saveset->track);
	free(saveset->refusal);
	free(saveset->condemned);
	free(saveset->notes);
	buffer_free(&saveset->note_texts);
	free(saveset);
}

size_t saveset_entry_at(const struct saveset *saveset, uint64_t at, size_t *part)
{
	const size_t block = track_block_at(&saveset->track, at);
	const struct span *span = track_span_of(&saveset->track, block);

	*part = span->part;
	return span->entry + (block - span->block);
}
