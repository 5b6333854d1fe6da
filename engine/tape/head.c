#include "engine/tape/head.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include "engine/tape/checks.h"
#include "formats/base/kernels.h"

/* Six bits of data and their parity. */
#define SEVEN_TRACK_FRAME 0x7FU

static void out_of_memory(struct head *head, struct passage *passage)
{
	error_set(&head->trouble, ENOMEM, "out of memory");
	*passage = (struct passage){ .met = MET_TROUBLE };
}

static bool parity_is_wrong(unsigned frame, const struct sense *sense)
{
	return frame_is_odd(frame) == (sense->parity == PARITY_EVEN);
}

static void check_seven_tracks(struct head *head, const struct image *image, const uint8_t *frames,
			       const struct sense *sense, struct passage *passage)
{
	if (!buffer_resize(&head->chars, passage->count)) {
		out_of_memory(head, passage);
		return;
	}

	const unsigned saw = kernels()->check_frames(head->chars.data, frames, passage->count);

	passage->chars = head->chars.data;
	if (!image->parity_stored || !(saw & (sense->parity == PARITY_EVEN ? SAW_ODD : SAW_EVEN)))
		return;
	passage->lateral_error = true;
	passage->first_bad = 0;
	while (!parity_is_wrong(frames[passage->first_bad] & SEVEN_TRACK_FRAME, sense))
		passage->first_bad++;
	passage->last_bad = passage->count - 1;
	while (!parity_is_wrong(frames[passage->last_bad] & SEVEN_TRACK_FRAME, sense))
		passage->last_bad--;
}

/* Where the image stores no parity, the frames were written with the right one. */
static void restore_frames(uint16_t *frames, const struct image *image, const uint8_t *stored,
			   size_t count, const struct sense *sense)
{
	const unsigned bits = image_frame_bits(image);

	for (size_t i = 0; i < count; i++) {
		const unsigned data = stored[i] & ((1U << bits) - 1);

		frames[i] =
			(uint16_t)(image->parity_stored
					   ? stored[i] & SEVEN_TRACK_FRAME
					   : data | (unsigned)parity_is_wrong(data, sense) << bits);
	}
}

/* Returns whether the defect touches the frames. */
static bool lay_defect(const struct head *head, struct defect *defect, unsigned tracks,
		       const struct sense *sense, uint16_t *dropouts, struct passage *passage)
{
	const uint16_t all_tracks = (uint16_t)((1U << tracks) - 1);
	const bool bad_spot = defect->kind == DEFECT_BAD_SPOT;

	if (!defect_shows(defect, sense->gain) ||
	    (head->rehearsal && defect->kind == DEFECT_TRANSIENT))
		return false;
	if (!head->rehearsal)
		defect->spent = true;
	if (bad_spot && sense->sees_bad_spots) {
		passage->bad_spot = defect->frame < passage->count ? defect->frame : NO_FRAME;
		return false;
	}
	for (size_t i = defect->frame; i < MIN(defect->frame + defect->frames, passage->count); i++)
		dropouts[i] |= bad_spot ? all_tracks : defect_mask(defect, tracks);
	return true;
}

static void read_through_defects(struct head *head, struct reel *reel, size_t entry,
				 const uint8_t *stored, const struct sense *sense,
				 struct passage *passage)
{
	const struct image *image = reel->image;
	const size_t size = passage->count * sizeof(uint16_t);
	uint16_t *frames = (void *)buffer_resize(&head->frames, size);
	uint16_t *recorded = (void *)buffer_resize(&head->recorded, size);
	uint16_t *dropouts = (void *)buffer_resize(&head->dropouts, size);
	bool touched = false;
	size_t kept = 0;

	if (!frames || !recorded || !dropouts || !buffer_resize(&head->chars, passage->count)) {
		out_of_memory(head, passage);
		return;
	}
	memset(dropouts, 0, size);
	for (struct defect *defect = defects_next(&reel->defects, image, entry, NULL); defect;
	     defect = defects_next(&reel->defects, image, entry, defect))
		touched |= lay_defect(head, defect, image->tracks, sense, dropouts, passage);
	if (passage->met == MET_MARK)
		passage->lateral_error = touched;
	if (!touched || !stored)
		return;
	restore_frames(recorded, image, stored, passage->count, sense);
	/* A frame with no signal in any track is not seen at all. */
	for (size_t i = 0; i < passage->count; i++)
		if (dropouts[i] != (1U << image->tracks) - 1)
			frames[kept++] = recorded[i] ^ dropouts[i];
	passage->frames = frames;
	passage->dropouts = dropouts;
	passage->recorded = recorded;
	passage->recorded_count = passage->count;
	passage->count = kept;
	head_recheck(head, reel, sense, passage);
}

void head_recheck(struct head *head, const struct reel *reel, const struct sense *sense,
		  struct passage *passage)
{
	const unsigned data_bits = (1U << image_frame_bits(reel->image)) - 1;
	uint8_t *chars = head->chars.data;

	passage->chars = chars;
	passage->first_bad = passage->last_bad = NO_FRAME;
	head->altered = passage->count != passage->recorded_count;
	for (size_t i = passage->count; i-- > 0;) {
		chars[i] = (uint8_t)(passage->frames[i] & data_bits);
		head->altered |= chars[i] != (passage->recorded[i] & data_bits);
		if (!parity_is_wrong(passage->frames[i], sense))
			continue;
		passage->first_bad = i;
		if (passage->last_bad == NO_FRAME)
			passage->last_bad = i;
	}
	passage->lateral_error = passage->first_bad != NO_FRAME || passage->doubtful;
	passage->longitudinal_error = check_lrc(passage->frames, passage->count) !=
				      check_lrc(passage->recorded, passage->recorded_count);
}

/* 555 and 556 are the same density. */
static bool wrong_density(const struct reel *reel, size_t entry, const struct sense *sense)
{
	const uint32_t recorded = reel_density(reel, entry);

	return recorded && sense->density &&
	       MAX(recorded, sense->density) - MIN(recorded, sense->density) > 1;
}

void head_read(struct head *head, struct reel *reel, size_t entry, const struct sense *sense,
	       struct passage *passage)
{
	const struct image *image = reel->image;
	const uint8_t *stored = NULL;

	head->altered = false;
	if (passage->met == MET_BLOCK) {
		stored = fetch_frames(&head->fetcher, image, entry, &head->trouble);
		if (!stored) {
			passage->met = MET_TROUBLE;
			return;
		}
		passage->chars = stored;
		passage->count = entry_length(image, entry);
		passage->doubtful =
			entry_flags(image, entry) & ENTRY_BAD || wrong_density(reel, entry, sense);
		passage->lateral_error = passage->doubtful;
		if (image->tracks == 7)
			check_seven_tracks(head, image, stored, sense, passage);
	}
	if (passage->met != MET_TROUBLE && defects_next(&reel->defects, image, entry, NULL))
		read_through_defects(head, reel, entry, stored, sense, passage);
}

void head_free(struct head *head)
{
	fetcher_free(&head->fetcher);
	buffer_free(&head->chars);
	buffer_free(&head->frames);
	buffer_free(&head->dropouts);
	buffer_free(&head->recorded);
}
