/* A bare transport with round figures, for tests that need no control. */
#ifndef TESTS_ENGINE_TAPE_RIG_H
#define TESTS_ENGINE_TAPE_RIG_H

#include "tests/support.h"

/* 100 inches a second and twice that to rewind; a gap of an inch, and a mark of two more. */
static inline struct recording recording_at(uint32_t density)
{
	return (struct recording){ .density = density,
				   .pitch_nin = pitch_for(density),
				   .gap_nin = MILS(1000),
				   .mark_nin = MILS(2000),
				   .speed_tenths = 1000,
				   .rewind_tenths = 2000 };
}

/* Mounts a reel on a controller's first unit, and selects 100 frames to the inch. */
static inline struct transport *mount_on(const char *controller, const char *objects,
					 const char *settings)
{
	struct transport *transport = &room_find(&room, controller)->units[0].transport;

	use(controller, 1);
	load(objects, settings);
	transport->recording = recording_at(100);
	return transport;
}

static inline struct transport *mount_nine(const char *objects, const char *settings)
{
	return mount_on("mts500", objects, text("tracks=9 %s", settings));
}

static inline struct transport *mount_seven(const char *objects)
{
	return mount_on("univac1240", objects, "");
}

static inline struct passage pass(struct transport *transport, enum direction direction,
				  struct sense sense)
{
	struct passage passage;

	transport_pass(transport, direction, &sense, &passage);
	return passage;
}

#endif
