/*
 * A tape transport: where the tape is, and how long it takes to move it.
 *
 * Distances are in nano-inches, so that a distance divided by a speed in inches a second is a
 * time in nanoseconds. Each is measured from the load point, and each motion takes the
 * difference of two such times, which makes many short motions equal to one long one.
 */
#ifndef ENGINE_TAPE_TRANSPORT_H
#define ENGINE_TAPE_TRANSPORT_H

#include "engine/tape/head.h"
#include "formats/image/recorder.h"

#define INCH_NIN	  UINT64_C(1000000000)
#define MILS(thousandths) ((thousandths) * (INCH_NIN / 1000))
#define FEET(feet)	  (INCH_NIN * 12 * (feet))

enum direction { FORWARD, BACKWARD };

struct recording {
	uint32_t density;
	uint64_t pitch_nin;    /* from frame to frame */
	uint64_t gap_nin;      /* all that a block takes besides its frames */
	uint64_t mark_nin;     /* what a mark takes besides that */
	uint32_t speed_tenths; /* of an inch a second */
	uint32_t rewind_tenths;
};

/* From `start` to the next stretch, the tape is recorded in one way. */
struct stretch {
	struct place start;
	struct recording recording;
	uint64_t shift_nin; /* from where a place would be on a tape all like this; it may wrap */
};

enum { MOST_STRETCHES = 16 };

/*
 * Images record no density, so tape takes the selected recording when it is written or first
 * passed. At the load point that is forgotten, unless the reel was written in several ways.
 */
struct layout {
	struct stretch stretches[MOST_STRETCHES];
	size_t count;
	size_t frontier; /* the first entry not yet passed */
	bool mixed;	 /* by writing */
};

struct transport {
	struct reel *reel; /* NULL if none is mounted */
	struct head *head;
	unsigned tracks;
	struct recording recording; /* as the control has selected it */
	struct layout layout;
	struct place place;
	uint64_t overrun_nin; /* into the blank tape past the end of the recording */
	enum direction last_motion;
	bool held;	/* moved, and not rewound since */
	bool appending; /* the writer is the one that holds the image's savepoint */

	/* The latest rewind, so that the position can be told while it lasts. */
	uint64_t rewind_from_nin, rewind_start_ns, rewind_end_ns;
};

static inline uint64_t pitch_for(uint32_t density)
{
	return (INCH_NIN + density / 2) / density;
}

uint64_t transport_distance(const struct transport *transport, struct place place);
uint64_t transport_position(const struct transport *transport, uint64_t now_ns);
uint64_t transport_travel_ns(const struct transport *transport, uint64_t distance_nin);

bool transport_at_load_point(const struct transport *transport);

/* How much tape is left before the end-of-tape marker: 0 past it, UINT64_MAX with no marker. */
uint64_t transport_tape_left(const struct transport *transport);

/* Moves over one block or mark, or into blank tape, reading as it goes. */
void transport_pass(struct transport *transport, enum direction direction,
		    const struct sense *sense, struct passage *passage);

/* Moves anywhere at reading speed without reading. Returns the time taken. */
uint64_t transport_skip(struct transport *transport, struct place place);

/* Moves past the next mark, or to the end of the recording or the load point. */
void transport_space_file(struct transport *transport, enum direction direction,
			  struct passage *passage);

/*
 * The tape is at once at the load point for every other purpose. Returns the time taken, which
 * includes `overhead_ns` if the tape had to move.
 */
uint64_t transport_rewind(struct transport *transport, uint64_t now_ns, uint64_t overhead_ns);

/* These write, and read after writing. Tape that has overrun the recording starts at its end. */
void transport_write(struct transport *transport, const uint8_t *chars, size_t count,
		     const struct sense *sense, struct passage *passage);
void transport_write_mark(struct transport *transport, const struct sense *sense,
			  struct passage *passage);
void transport_erase(struct transport *transport, uint64_t distance_nin, struct passage *passage);

#endif
