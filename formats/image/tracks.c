/*
 * Seven tracks or nine, and parity stored or stripped. No container records either.
 *
 * Seven-track frames never use bit 7. With parity stripped they do not use bit 6; with parity
 * stored they agree about it. Short ASCII text can pass both tests by chance, so it takes some
 * evidence that the frames are not such text. A few stray high bits among plenty of such evidence
 * are damage.
 */
#include "formats/image/tracks.h"

#include <string.h>

#include "formats/base/kernels.h"
#include "formats/containers/parity.h"
#include "formats/image/fetch.h"
#include "formats/image/index.h"

enum { MOST_STRAYS = 32, MOST_STRAYS_IN_A_BLOCK = 2, FRAMES_PER_STRAY = 512, MANY_DISTINCT = 20 };

/* The blocks that use one high bit, for as long as they are few enough to be damage. */
struct high_bit {
	size_t entries[MOST_STRAYS];
	size_t count;
	bool common;
};

struct evidence {
	uint64_t frames;
	uint64_t odd_ones_out; /* frames whose parity is not that of their block */
	/* The same two in a sample, a run of equal frames counting once: padding proves nothing. */
	uint64_t runs;
	uint64_t odd_runs_out;
	uint64_t changes; /* runs that do not begin a block, and so could have disagreed */
	bool seen[128];
	struct high_bit bit6, bit7;
};

static bool is_used(const struct high_bit *bit)
{
	return bit->common || bit->count > 0;
}

static void note_use(struct high_bit *bit, unsigned mask, size_t entry, const uint8_t *frames,
		     size_t count)
{
	size_t uses = 0;

	for (size_t i = 0; !bit->common && i < count; i++) {
		uses += (frames[i] & mask) != 0;
		bit->common = uses > MOST_STRAYS_IN_A_BLOCK || bit->count == MOST_STRAYS;
	}
	if (!bit->common)
		bit->entries[bit->count++] = entry;
}

static void weigh(struct evidence *evidence, const uint8_t *frames, size_t count, unsigned flags)
{
	enum { SAMPLE = 65536 };

	evidence->frames += count;
	if (is_used(&evidence->bit6) && flags & ENTRY_MIXED) {
		const size_t odd = count_odd(frames, count);

		evidence->odd_ones_out += flags & ENTRY_EVEN ? odd : count - odd;
	}
	for (size_t i = 0; i < count && evidence->runs < SAMPLE; i++) {
		if (i > 0 && frames[i] == frames[i - 1])
			continue;
		evidence->seen[frames[i] & 0x7F] = true;
		evidence->runs++;
		evidence->changes += i > 0;
		evidence->odd_runs_out += count_odd(&frames[i], 1) == ((flags & ENTRY_EVEN) != 0);
	}
}

static unsigned count_distinct(const struct evidence *evidence)
{
	unsigned distinct = 0;

	for (int frame = 1; frame < 128; frame++)
		distinct += evidence->seen[frame];
	return distinct;
}

static unsigned count_not_text(const struct evidence *evidence)
{
	unsigned not_text = 0;

	for (int frame = 1; frame < ' '; frame++)
		not_text += evidence->seen[frame] &&
			    !strchr(evidence->seen['\n'] ? "\t\n\f\r" : "\t", frame);
	return not_text;
}

static bool parity_agrees(const struct evidence *evidence)
{
	enum { FRAMES_PER_ERROR = 50, RUNS_PER_ERROR = 8 };

	return evidence->odd_ones_out <= evidence->frames / FRAMES_PER_ERROR &&
	       evidence->odd_runs_out <= evidence->runs / RUNS_PER_ERROR;
}

/* ASCII figures with the odd letter have rare high bits too, but few kinds of control. */
static bool is_stray(const struct evidence *evidence, const struct high_bit *bit)
{
	enum { MANY_CONTROLS = 5 };

	return !bit->common && bit->count * FRAMES_PER_STRAY <= evidence->frames &&
	       count_distinct(evidence) >= MANY_DISTINCT &&
	       (evidence->bit6.common || count_not_text(evidence) >= MANY_CONTROLS);
}

static bool has_parity_bit(const struct evidence *evidence)
{
	return is_used(&evidence->bit6) &&
	       (parity_agrees(evidence) || !is_stray(evidence, &evidence->bit6));
}

static bool could_be_seven(const struct evidence *evidence)
{
	return (!is_used(&evidence->bit7) || is_stray(evidence, &evidence->bit7)) &&
	       (!has_parity_bit(evidence) || parity_agrees(evidence));
}

static bool surely_seven(const struct evidence *evidence, unsigned likely_tracks)
{
	enum { ONE_WORD = 6, MANY_FRAMES = 1024, TEN_DIGITS = 10, MANY_CHANGES = 200 };
	const bool parity = has_parity_bit(evidence);
	/* Against the unit that it is being put on, a few small numbers prove nothing. */
	const uint64_t least_frames = likely_tracks == 9 && !parity ? MANY_FRAMES : ONE_WORD;
	const unsigned distinct = count_distinct(evidence);
	const unsigned not_text = count_not_text(evidence);

	if (evidence->frames < least_frames)
		return false;
	/* Figures need few characters, but those of ASCII are of both parities. */
	if (parity && distinct >= TEN_DIGITS && evidence->changes >= MANY_CHANGES &&
	    evidence->odd_runs_out == 0)
		return true;
	return parity ? distinct >= MANY_DISTINCT || (not_text > 0 && distinct > 2) : not_text > 0;
}

/* Whether the rest of the reel need not be read. */
static bool surely_nine(const struct evidence *evidence)
{
	enum { ENOUGH_FRAMES = 65536, FRAMES_PER_ERROR = 8 };

	return evidence->bit7.common ||
	       (evidence->bit6.common && evidence->frames > ENOUGH_FRAMES &&
		evidence->odd_ones_out > evidence->frames / FRAMES_PER_ERROR);
}

/* Reads the blocks, and stops early once they cannot be seven-track unless `to_the_end`. */
static bool gather(struct image *image, struct evidence *evidence, bool to_the_end,
		   struct error *error)
{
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
		if (sound && saw & SAW_BIT6)
			note_use(&evidence->bit6, 0x40, entry, frames, count);
		if (sound && saw & SAW_BIT7 && !to_the_end)
			note_use(&evidence->bit7, 0x80, entry, frames, count);
		if (saw & SAW_BIT7 && to_the_end)
			entry_add_flags(image, entry, ENTRY_TOO_WIDE);

		const unsigned flags = frames ? parity_flags(frames, count, saw) : 0;

		entry_add_flags(image, entry, flags);
		if (frames && sound)
			weigh(evidence, frames, count, flags);
		if (!to_the_end && surely_nine(evidence))
			break;
	}
	fetcher_free(&fetcher);
	return ok;
}

static bool flag_strays(struct image *image, const struct evidence *evidence, struct error *error)
{
	for (size_t i = 0; i < evidence->bit7.count; i++)
		entry_add_flags(image, evidence->bit7.entries[i], ENTRY_TOO_WIDE);
	for (size_t i = 0; !image->parity_stored && i < evidence->bit6.count; i++)
		if (!index_condemn(image, evidence->bit6.entries[i], "width",
				   "it uses seven bits, on a reel that stores six", error))
			return false;
	return true;
}

bool index_survey(struct image *image, unsigned given_tracks, unsigned likely_tracks,
		  struct error *error)
{
	const bool framed = image->container->seven_track_only;
	struct evidence evidence = { 0 };

	image->tracks = framed ? 7 : given_tracks;
	if (!framed && image->tracks != 9 && !gather(image, &evidence, image->tracks == 7, error))
		return false;
	if (!image->tracks)
		image->tracks =
			could_be_seven(&evidence) && (surely_seven(&evidence, likely_tracks) ||
						      likely_tracks == 7)
				? 7
				: 9;
	/* A blank reel will be written with its parity. */
	image->parity_stored = image->tracks == 7 &&
			       (framed || has_parity_bit(&evidence) || image->file_count == 0);
	for (size_t entry = 0; !image->parity_stored && entry < image->count; entry++)
		image->entries[entry].offset_and_flags &= ~(uint64_t)(ENTRY_EVEN | ENTRY_MIXED);
	return image->tracks == 9 || flag_strays(image, &evidence, error);
}
