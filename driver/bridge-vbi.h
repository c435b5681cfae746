/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PIPCHIP_BRIDGE_VBI_H
#define PIPCHIP_BRIDGE_VBI_H

#include <media/v4l2-dev.h>
#include <media/videobuf2-v4l2.h>

#include "core.h"

#define PIPCHIP_VBI_FIELDS 2

/**
 * struct pipchip_vbi - the sliced VBI capture node of a chip with a slicer
 * @vdev: the node
 * @pad: its sink pad
 * @pip: the chip
 * @lock: serialises ioctls and @queue
 * @queue: the buffer queue
 * @buffers_lock: protects @buffers
 * @buffers: those that wait for data
 * @poll: reads the chip while the node streams; all below is its own
 * @frame: the pairs that the next buffer gets
 * @deadline: when @frame is delivered even if it is not full
 * @sequence: the number of @frame
 */
struct pipchip_vbi {
	struct video_device vdev;
	struct media_pad pad;
	struct pipchip_device *pip;
	struct mutex lock; /* see above */
	struct vb2_queue queue;
	spinlock_t buffers_lock; /* see above */
	struct list_head buffers;

	struct delayed_work poll;
	struct v4l2_sliced_vbi_data frame[PIPCHIP_VBI_FIELDS];
	ktime_t deadline;
	u32 sequence;
};

int pipchip_vbi_register(struct pipchip_vbi *vbi, struct pipchip_device *pip);
void pipchip_vbi_unregister(struct pipchip_vbi *vbi);

#endif /* PIPCHIP_BRIDGE_VBI_H */
