/* The instructions that ask about a unit or set it up, and move no tape. */
#ifndef ENGINE_MTS500_DEVICE_H
#define ENGINE_MTS500_DEVICE_H

#include "engine/mts500/order.h"

handler mts_request_status, mts_reset_status, mts_request_device_status, mts_reset_device_status,
	mts_survey, mts_read_counters, mts_write_counters, mts_protect, mts_permit, mts_reserve,
	mts_release, mts_diagnostic;

#endif
