/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PIPCHIP_BRIDGE_H
#define PIPCHIP_BRIDGE_H

struct pipchip_device;

/*
 * Takes over a sub-device that is registered with v4l2-async: gives it device
 * nodes unless it is a host bridge's, and unregisters it on failure or unbind.
 */
int devm_pipchip_bridge_attach(struct pipchip_device *pip);

#endif /* PIPCHIP_BRIDGE_H */
