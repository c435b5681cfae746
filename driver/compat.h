/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between kernels from 6.1 on. The drivers use the newest forms. */
#ifndef PIPCHIP_COMPAT_H
#define PIPCHIP_COMPAT_H

#include <linux/version.h>
#include <linux/videodev2.h>
#include <media/v4l2-async.h>
#include <media/v4l2-subdev.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define PIPCHIP_I2C_PROBE(function)	.probe_new = (function)
#else
#define PIPCHIP_I2C_PROBE(function)	.probe = (function)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define v4l2_async_connection v4l2_async_subdev

static inline void pipchip_nf_init(struct v4l2_async_notifier *notifier,
				   struct v4l2_device *v4l2_dev)
{
	v4l2_async_nf_init(notifier);
}

#define pipchip_nf_register(notifier, v4l2_dev) v4l2_async_nf_register(v4l2_dev, notifier)
#else
#define pipchip_nf_init v4l2_async_nf_init
#define pipchip_nf_register(notifier, v4l2_dev) v4l2_async_nf_register(notifier)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define PIPCHIP_PAD_INIT_STATE(function)	.init_cfg = (function),
#define PIPCHIP_INTERNAL_INIT_STATE(function)
#define v4l2_subdev_state_get_format(state, pad)	(&(state)->pads[pad].try_fmt)
#define v4l2_subdev_state_get_compose(state, pad)	(&(state)->pads[pad].try_compose)
#else
#define PIPCHIP_PAD_INIT_STATE(function)
#define PIPCHIP_INTERNAL_INIT_STATE(function)	.init_state = (function),
#endif

/*
 * From 6.8 vb2 reports its buffer limit in a word that programs built for older
 * kernels require to be 0. A queue with the old limit of 32 need not report it.
 */
static inline void pipchip_omit_buffer_limit(struct v4l2_create_buffers *create)
{
#ifdef V4L2_BUF_CAP_SUPPORTS_MAX_NUM_BUFFERS
	create->capabilities &= ~V4L2_BUF_CAP_SUPPORTS_MAX_NUM_BUFFERS;
	create->max_num_buffers = 0;
#endif
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define PIPCHIP_VB2_WAIT_OPS \
	.wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
#else
#define PIPCHIP_VB2_WAIT_OPS
#endif

#endif /* PIPCHIP_COMPAT_H */
