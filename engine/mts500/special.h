/* The instructions addressed to the control itself: suspension, memory, lock bytes, overlays. */
#ifndef ENGINE_MTS500_SPECIAL_H
#define ENGINE_MTS500_SPECIAL_H

#include "engine/mts500/order.h"

handler mts_suspend, mts_release_control, mts_address_memory, mts_address_lock, mts_initiate_read,
	mts_initiate_write, mts_write_lock, mts_overlay;

#endif
