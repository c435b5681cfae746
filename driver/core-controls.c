// SPDX-License-Identifier: GPL-2.0-only
/*
 * V4L2 controls from a register table. Those of a readable chip are volatile,
 * and the control framework neither stores nor announces a volatile value, so
 * both are done here, from the shadow registers.
 */

#include <linux/export.h>
#include <media/v4l2-event.h>

#include <pipchip/tables/controls.h>

#include "core.h"

#define PIPCHIP_POLL_MS 100

static struct pipchip_device *ctrl_to_pipchip(struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct pipchip_device, ctrls);
}

static void pipchip_send_event(struct v4l2_ctrl *ctrl)
{
	const struct v4l2_event event = {
		.type = V4L2_EVENT_CTRL,
		.id = ctrl->id,
		.u.ctrl = {
			.changes = V4L2_EVENT_CTRL_CH_VALUE,
			.type = ctrl->type,
			.value = ctrl->cur.val,
			.flags = ctrl->flags,
			.minimum = ctrl->minimum,
			.maximum = ctrl->maximum,
			.step = 1,
			.default_value = ctrl->default_value,
		},
	};
	struct v4l2_subscribed_event *subscription;

	list_for_each_entry(subscription, &ctrl->ev_subs, node)
		v4l2_event_queue_fh(subscription->fh, &event);
}

/* Stores and announces each control, but @except, whose register has changed. */
static void pipchip_notify(struct pipchip_device *pip, struct v4l2_ctrl *except)
{
	struct v4l2_ctrl *ctrl;

	list_for_each_entry(ctrl, &pip->ctrls.ctrls, node) {
		const struct pipchip_field *field = ctrl->priv;
		int value;

		if (!field || ctrl == except)
			continue;
		value = pipchip_decode(field, pipchip_extract(field, &pip->shadow[field->reg]));
		if (value != ctrl->cur.val) {
			ctrl->cur.val = value;
			pipchip_send_event(ctrl);
		}
	}
}

/* Ends any use of the registers from outside the control framework. */
void pipchip_unlock_and_notify(struct pipchip_device *pip)
{
	pipchip_notify(pip, NULL);
	mutex_unlock(&pip->lock);
}
EXPORT_SYMBOL_GPL(pipchip_unlock_and_notify);

static int pipchip_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	struct pipchip_device *pip = ctrl_to_pipchip(ctrl);
	int ret = pipchip_get(pip->chip, &pip->io, ctrl->id, &ctrl->val);

	pipchip_notify(pip, NULL);
	return ret;
}

static int pipchip_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct pipchip_device *pip = ctrl_to_pipchip(ctrl);
	int ret = pipchip_set(pip->chip, &pip->io, ctrl->id, ctrl->val);

	/* Left to the framework, which knows the file handle not to tell. */
	ctrl->has_changed = ctrl->val != ctrl->cur.val;
	pipchip_notify(pip, ret ? NULL : ctrl);
	return ret;
}

static const struct v4l2_ctrl_ops pipchip_ctrl_ops = {
	.g_volatile_ctrl = pipchip_g_volatile_ctrl,
	.s_ctrl = pipchip_s_ctrl,
};

static bool pipchip_can_poll(const struct v4l2_ctrl *ctrl)
{
	const struct pipchip_field *field = ctrl->priv;

	return (ctrl->flags & V4L2_CTRL_FLAG_VOLATILE) && field->access != PIPCHIP_RO_DATA;
}

static void pipchip_schedule_poll(struct pipchip_device *pip)
{
	if (pip->regmap)
		queue_delayed_work(system_freezable_wq, &pip->poll,
				   msecs_to_jiffies(PIPCHIP_POLL_MS));
}

/* The chips have no interrupt line. */
void pipchip_poll(struct work_struct *work)
{
	struct pipchip_device *pip = container_of(work, struct pipchip_device, poll.work);
	DECLARE_BITMAP(watched, PIPCHIP_REGISTERS) = { };
	struct v4l2_ctrl *ctrl;
	unsigned int reg;
	u8 byte;

	mutex_lock(&pip->lock);
	list_for_each_entry(ctrl, &pip->ctrls.ctrls, node) {
		const struct pipchip_field *field = ctrl->priv;

		if (pipchip_can_poll(ctrl) && !list_empty(&ctrl->ev_subs))
			__set_bit(field->reg, watched);
	}
	for_each_set_bit(reg, watched, PIPCHIP_REGISTERS)
		if (pip->io.read(pip, reg, &byte, 1))
			break;
	if (!bitmap_empty(watched, PIPCHIP_REGISTERS))
		pipchip_schedule_poll(pip);
	pipchip_unlock_and_notify(pip);
}

static int pipchip_subscribe_event(struct v4l2_subdev *sd, struct v4l2_fh *fh,
				   struct v4l2_event_subscription *subscription)
{
	struct pipchip_device *pip = to_pipchip(sd);
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(&pip->ctrls, subscription->id);
	int ret;

	/* So that the initial event has the chip's value, if the chip answers. */
	if (ctrl && pipchip_can_poll(ctrl))
		v4l2_ctrl_g_ctrl(ctrl);

	ret = v4l2_ctrl_subdev_subscribe_event(sd, fh, subscription);
	if (ret)
		return ret;

	mutex_lock(&pip->lock);
	pipchip_schedule_poll(pip);
	mutex_unlock(&pip->lock);
	return 0;
}

static int pipchip_log_status(struct v4l2_subdev *sd)
{
	struct pipchip_device *pip = to_pipchip(sd);
	int ret;

	mutex_lock(&pip->lock);
	ret = pipchip_refresh(pip);
	pipchip_unlock_and_notify(pip);
	if (ret) {
		v4l2_info(sd, "cannot read the chip: %pe\n", ERR_PTR(ret));
		return ret;
	}

	if (pip->chip->write_only)
		v4l2_info(sd, "write-only: these values are remembered, not read\n");
	return v4l2_ctrl_subdev_log_status(sd);
}

const struct v4l2_subdev_core_ops pipchip_core_ops = {
	.log_status = pipchip_log_status,
	.subscribe_event = pipchip_subscribe_event,
	.unsubscribe_event = v4l2_event_subdev_unsubscribe,
};
EXPORT_SYMBOL_GPL(pipchip_core_ops);

static void pipchip_add_control(struct pipchip_device *pip,
				const struct pipchip_control *control,
				const struct pipchip_field *field)
{
	static const enum v4l2_ctrl_type types[] = {
		[PIPCHIP_INTEGER] = V4L2_CTRL_TYPE_INTEGER,
		[PIPCHIP_BOOLEAN] = V4L2_CTRL_TYPE_BOOLEAN,
		[PIPCHIP_MENU] = V4L2_CTRL_TYPE_MENU,
	};
	struct pipchip_range range = pipchip_field_range(field);
	struct v4l2_ctrl_config config = {
		.ops = &pipchip_ctrl_ops,
		.id = control->id,
		/* With no name, the framework describes a standard control. */
		.name = V4L2_CTRL_DRIVER_PRIV(control->id) ? control->title : NULL,
		.type = types[control->type],
		.min = range.min,
		.max = range.max,
		.step = control->menu ? 0 : 1,
		.def = range.def,
		.qmenu = control->menu,
	};
	struct v4l2_ctrl *ctrl;
	int item;

	for (item = range.min; control->menu && item <= range.max; item++)
		if (!pipchip_menu_has(field, item))
			config.menu_skip_mask |= BIT_ULL(item);

	ctrl = v4l2_ctrl_new_custom(&pip->ctrls, &config, (void *)field);
	if (!ctrl)
		return;

	/* An unchanged value is written too: the chip may hold another. */
	ctrl->flags |= pipchip_writable(field) ? V4L2_CTRL_FLAG_EXECUTE_ON_WRITE :
						 V4L2_CTRL_FLAG_READ_ONLY;
	if (!pip->chip->write_only)
		ctrl->flags |= V4L2_CTRL_FLAG_VOLATILE;
}

int pipchip_controls_init(struct pipchip_device *pip)
{
	unsigned int i;

	v4l2_ctrl_handler_init(&pip->ctrls, pip->chip->num_fields);
	pip->ctrls.lock = &pip->lock;

	for (i = 0; i < ARRAY_SIZE(pipchip_controls); i++) {
		const struct pipchip_field *field =
			pipchip_find_field(pip->chip, pipchip_controls[i].id);

		if (field)
			pipchip_add_control(pip, &pipchip_controls[i], field);
	}
	if (pip->ctrls.error)
		return pip->ctrls.error;

	pip->sd.ctrl_handler = &pip->ctrls;
	return 0;
}
