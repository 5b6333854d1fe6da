#include "engine/mts500/recording.h"

#include "engine/mts500/counters.h"
#include "engine/tape/checks.h"

enum { LONGEST_SHORT_DROPOUT = 2 };

static unsigned parity_alerts(const struct passage *passage, bool longitudinal)
{
	return (passage->lateral_error ? ALERT_LATERAL : 0U) |
	       (longitudinal && passage->longitudinal_error ? ALERT_LONGITUDINAL : 0U);
}

/*
 * Appendix A. A track that loses its signal for more than two frames is dead for the rest of the
 * record. A frame with two tracks missing, dead or not, cannot be mended.
 */
static bool has_multitrack_error(const struct passage *passage)
{
	unsigned dead = 0;
	size_t run = 0;

	for (size_t i = 0; i < passage->recorded_count; i++) {
		const unsigned lost = passage->dropouts[i];

		if (__builtin_popcount(lost | dead) > 1)
			return true;
		run = !lost ? 0 : i > 0 && lost == passage->dropouts[i - 1] ? run + 1 : 1;
		if (run > LONGEST_SHORT_DROPOUT)
			dead = lost;
	}
	return false;
}

static unsigned check_phase_encoded(struct unit *unit, const struct sense *sense,
				    struct passage *passage)
{
	if (has_multitrack_error(passage))
		return MPC_MULTITRACK;
	/* The missing bit is whichever makes the frame odd. */
	for (size_t i = 0; i < passage->count; i++)
		if (!frame_is_odd(passage->frames[i]))
			passage->frames[i] ^= passage->dropouts[i];
	head_recheck(unit->transport.head, unit->transport.reel, sense, passage);
	if (!passage->lateral_error)
		mts_count(unit, CORRECTIONS);
	return parity_alerts(passage, false);
}

static bool has_crc(const struct unit *unit)
{
	return unit->transport.recording.density == 800 && is_nine_track(unit);
}

static unsigned check_cyclic(struct unit *unit, const struct sense *sense, struct passage *passage,
			     uint16_t track)
{
	const uint16_t crc = check_crc(passage->recorded, passage->recorded_count);

	for (size_t i = 0; track && i < passage->count; i++)
		if (!frame_is_odd(passage->frames[i]))
			passage->frames[i] ^= track;
	if (track)
		head_recheck(unit->transport.head, unit->transport.reel, sense, passage);
	if (passage->doubtful || check_crc(passage->frames, passage->count) == crc)
		return parity_alerts(passage, true);
	/* A correction that did not hold means that the track was named by chance. */
	mts_unit(unit)->correction_track =
		track ? 0 : check_track_in_error(passage->frames, passage->count, crc);
	return mts_unit(unit)->correction_track ? MPC_CCC : MPC_MULTITRACK;
}

unsigned mts_check_read(struct unit *unit, const struct sense *sense, struct passage *passage)
{
	const uint16_t track = mts_unit(unit)->correction_track;

	mts_unit(unit)->correction_track = 0;
	if (passage->frames && is_phase_encoded(unit))
		return check_phase_encoded(unit, sense, passage);
	if (passage->frames && has_crc(unit))
		return check_cyclic(unit, sense, passage, track);
	return parity_alerts(passage, true);
}

/* Nothing is corrected when reading after writing. */
unsigned mts_check_write(const struct unit *unit, const struct passage *passage)
{
	const bool phase_encoded = is_phase_encoded(unit);

	if (passage->frames && passage->count == 0)
		return ATTENTION_BLANK_ON_WRITE;
	if (passage->frames && phase_encoded && has_multitrack_error(passage))
		return MPC_MULTITRACK;
	if (passage->frames && has_crc(unit) && parity_alerts(passage, true) == READY &&
	    check_crc(passage->frames, passage->count) !=
		    check_crc(passage->recorded, passage->recorded_count))
		return MPC_MULTITRACK;
	return parity_alerts(passage, !phase_encoded);
}
