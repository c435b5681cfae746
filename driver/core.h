/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two chip drivers share: registers, controls and their lifetime. */
#ifndef PIPCHIP_CORE_H
#define PIPCHIP_CORE_H

#include <linux/i2c.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include <pipchip/tables/access.h>

#define PIPCHIP_MAX_PADS	4
#define PIPCHIP_CAPTION_LINE	21

/**
 * struct pipchip_device - one chip
 * @sd: its sub-device
 * @pads: the pads of @sd
 * @ctrls: its controls
 * @chip: its register table
 * @fwnode: stands in for a firmware node, if the client has none
 * @ref: held by the bound driver and by the bridge, whose open nodes outlive it
 * @poll: looks for changes in the controls that have subscribers
 * @lock: the lock of @ctrls; protects all below
 * @regmap: NULL once the driver is unbound
 * @io: @regmap, for the functions of the shared tables
 * @shadow: the last value of each register that was seen on the bus
 * @written: the registers that the driver has written
 */
struct pipchip_device {
	struct v4l2_subdev sd;
	struct media_pad pads[PIPCHIP_MAX_PADS];
	struct v4l2_ctrl_handler ctrls;
	const struct pipchip_chip *chip;
	struct fwnode_handle *fwnode;
	struct kref ref;
	struct delayed_work poll;

	struct mutex lock; /* see above */
	struct regmap *regmap;
	struct pipchip_io io;
	u8 shadow[PIPCHIP_REGISTERS];
	DECLARE_BITMAP(written, PIPCHIP_REGISTERS);
};

static inline struct pipchip_device *to_pipchip(struct v4l2_subdev *sd)
{
	return container_of(sd, struct pipchip_device, sd);
}

static inline bool pipchip_has(const struct pipchip_device *pip, u32 id)
{
	return pipchip_find_field(pip->chip, id);
}

/* core-device.c */
struct pipchip_device *devm_pipchip_create(struct i2c_client *client,
					   const struct i2c_device_id *ids,
					   const struct v4l2_subdev_ops *ops);
int pipchip_enum_mbus_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			   struct v4l2_subdev_mbus_code_enum *code);
void pipchip_device_put(struct pipchip_device *pip);

/* core-regmap.c */
int pipchip_regmap_init(struct pipchip_device *pip, struct i2c_client *client);
int pipchip_refresh(struct pipchip_device *pip);

/* core-controls.c */
extern const struct v4l2_subdev_core_ops pipchip_core_ops;
int pipchip_controls_init(struct pipchip_device *pip);
void pipchip_poll(struct work_struct *work);
void pipchip_unlock_and_notify(struct pipchip_device *pip);

#endif /* PIPCHIP_CORE_H */
