/* The ioctls of st(4), on an open device. They are what mt(1) uses. */
#ifndef ENGINE_HOST_IOCTL_H
#define ENGINE_HOST_IOCTL_H

#include <sys/mtio.h>

#include "engine/host/device.h"

/* MTIOCTOP, MTIOCGET and MTIOCPOS. */
bool device_operate(struct device *device, const struct mtop *operation, struct error *error);
void device_get_status(const struct device *device, struct mtget *status);
bool device_get_position(const struct device *device, struct mtpos *position, struct error *error);

#endif
