/*
 * Seven tracks or nine, and parity stored or stripped. No container records either.
 *
 * Seven-track frames never use bit 7. With parity stripped they do not use bit 6; with parity
 * stored they agree about it. Short ASCII text can pass both tests by chance, so it takes some
 * evidence that the frames are not such text.
 */
#include <string.h>

#include "formats/containers/fetch.h"
#include "formats/containers/index.h"
#include "formats/kernels.h"

struct evidence {
	uint64_t frames;
	uint64_t odd_ones_out; /* frames whose parity is not that of their block */
	/* The same two in a sample, a run of equal frames counting once: padding proves nothing. */
	uint64_t runs;
	uint64_t odd_runs_out;
	bool seen[128];
	bool bit6;
	bool bit7;
};

static size_t count_odd(const uint8_t *frames, size_t count)
{
	size_t odd = 0;

	for (size_t i = 0; i < count; i++)
		odd += (size_t)__builtin_parity(frames[i] & 0x7FU);
	return odd;
}

unsigned parity_flags(const uint8_t *frames, size_t count, unsigned saw)
{
	if (!(saw & SAW_EVEN))
		return 0;
	if (!(saw & SAW_ODD))
		return ENTRY_EVEN;
	return ENTRY_MIXED | (2 * count_odd(frames, count) < count ? ENTRY_EVEN : 0U);
}

static void weigh(struct evidence *evidence, const uint8_t *frames, size_t count, unsigned flags)
{
	enum { SAMPLE = 65536 };

	evidence->frames += count;
	if (evidence->bit6 && flags & ENTRY_MIXED) {
		const size_t odd = count_odd(frames, count);

		evidence->odd_ones_out += flags & ENTRY_EVEN ? odd : count - odd;
	}
	for (size_t i = 0; i < count && evidence->runs < SAMPLE; i++) {
		if (i > 0 && frames[i] == frames[i - 1])
			continue;
		evidence->seen[frames[i] & 0x7F] = true;
		evidence->runs++;
		evidence->odd_runs_out += count_odd(&frames[i], 1) == ((flags & ENTRY_EVEN) != 0);
	}
}

static bool could_be_seven(const struct evidence *evidence)
{
	const bool parity_agrees = evidence->odd_ones_out <= evidence->frames / 50 &&
				   evidence->odd_runs_out <= evidence->runs / 8;

	return !evidence->bit7 && (!evidence->bit6 || parity_agrees);
}

static bool surely_seven(const struct evidence *evidence, unsigned likely_tracks)
{
	/* Against the unit that it is being put on, a few small numbers prove nothing. */
	const uint64_t least_frames = likely_tracks == 9 && !evidence->bit6 ? 1024 : 6;
	unsigned distinct = 0;
	unsigned not_text = 0;

	for (int frame = 1; frame < 128; frame++) {
		distinct += evidence->seen[frame];
		not_text += evidence->seen[frame] && frame < ' ' &&
			    !strchr(evidence->seen['\n'] ? "\t\n\f\r" : "\t", frame);
	}
	if (evidence->frames < least_frames)
		return false;
	return evidence->bit6 ? distinct >= 20 || (not_text > 0 && distinct > 2) : not_text > 0;
}

/* Reads the blocks, and stops early once they cannot be seven-track unless `to_the_end`. */
static bool gather(struct image *image, struct evidence *evidence, bool to_the_end,
		   struct error *error)
{
	enum { ENOUGH_TO_REFUTE = 65536 };
	struct fetcher fetcher = { 0 };
	bool ok = true;

	for (size_t entry = 0; ok && entry < image->count; entry++) {
		if (entry_flags(image, entry) & (ENTRY_MARK | ENTRY_BARE))
			continue;

		const size_t count = entry_length(image, entry);
		const uint8_t *frames = fetch_frames(&fetcher, image, entry, error);
		const unsigned saw = frames ? kernels()->check_frames(NULL, frames, count) : 0;
		const bool sound = !(entry_flags(image, entry) & ENTRY_BAD);

		ok = frames != NULL;
		evidence->bit6 |= sound && saw & SAW_BIT6;
		evidence->bit7 |= sound && saw & SAW_BIT7;
		if (saw & SAW_BIT7 && to_the_end && !image->container->seven_track_only)
			entry_add_flags(image, entry, ENTRY_TOO_WIDE);

		const unsigned flags = frames ? parity_flags(frames, count, saw) : 0;

		entry_add_flags(image, entry, flags);
		if (frames && sound && !to_the_end)
			weigh(evidence, frames, count, flags);
		if (!to_the_end &&
		    (evidence->bit7 || (evidence->frames > ENOUGH_TO_REFUTE &&
					evidence->odd_ones_out > evidence->frames / 8)))
			break;
	}
	fetcher_free(&fetcher);
	return ok;
}

bool index_survey(struct image *image, const struct image_options *options, struct error *error)
{
	const bool framed = image->container->seven_track_only;
	struct evidence evidence = { 0 };

	image->tracks = framed ? 7 : options->tracks;
	if (image->tracks != 9 && !gather(image, &evidence, image->tracks == 7, error))
		return false;
	if (!image->tracks)
		image->tracks = could_be_seven(&evidence) &&
						(surely_seven(&evidence, options->likely_tracks) ||
						 options->likely_tracks == 7)
					? 7
					: 9;
	/* A blank reel will be written with its parity. */
	image->parity_stored =
		image->tracks == 7 && (framed || evidence.bit6 || image->file_count == 0);
	for (size_t entry = 0; !image->parity_stored && entry < image->count; entry++)
		image->entries[entry].offset_and_flags &= ~(uint64_t)(ENTRY_EVEN | ENTRY_MIXED);
	return true;
}
