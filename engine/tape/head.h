/* The read head and its amplifiers: what a block looks like once it has passed them. */
#ifndef ENGINE_TAPE_HEAD_H
#define ENGINE_TAPE_HEAD_H

#include "engine/tape/reel.h"

#define NO_FRAME SIZE_MAX

/* How the control has set its read circuits. */
struct sense {
	enum parity parity;
	enum gain gain;
	uint32_t density;    /* 0 if the tape carries its own timing */
	uint64_t blank_nin;  /* erased tape this long ends the motion; 0 for no limit */
	bool sees_bad_spots; /* and so loses nothing to them */
	bool skim;	     /* the frames are not wanted, nor checked */
	bool stays_in_blank; /* past the end of the recording, once it has run that far */
};

enum met {
	MET_BLOCK,
	MET_MARK,
	MET_BLANK, /* a long gap, or the end of the recording */
	MET_LOAD_POINT,
	MET_TROUBLE, /* the image cannot be read or written; see head.trouble */
};

/* One motion of the tape. Its pointers are valid until the head is next used. */
struct passage {
	enum met met;
	uint64_t elapsed_ns;
	const uint8_t *chars; /* in forward order, whichever way the tape moved */
	size_t count;

	bool doubtful; /* flagged in the image, or read at the wrong density */
	bool lateral_error;
	bool longitudinal_error;
	size_t first_bad; /* the first frame with bad parity, or NO_FRAME if none can be named */
	size_t last_bad;  /* the last, likewise */
	size_t bad_spot;  /* the frame at which a marked bad spot was passed, or NO_FRAME */

	/* NULL unless a defect touched the block. The parity bit lies above the data. */
	uint16_t *frames;
	const uint16_t *dropouts; /* for each frame, the tracks that gave no clean signal */
	const uint16_t *recorded;
	size_t recorded_count;
};

struct head {
	struct fetcher fetcher;
	struct buffer chars, frames, dropouts, recorded;
	bool altered;	/* the latest block was not delivered as it is recorded */
	bool rehearsal; /* transient defects neither show nor wear off */
	struct error trouble;
};

/* Reads an entry's frames into `passage`, through any defects, and checks them. */
void head_read(struct head *head, struct reel *reel, size_t entry, const struct sense *sense,
	       struct passage *passage);

/* Checks and delivers `passage->frames` again after a control has corrected them. */
void head_recheck(struct head *head, const struct reel *reel, const struct sense *sense,
		  struct passage *passage);

void head_free(struct head *head);

#endif
