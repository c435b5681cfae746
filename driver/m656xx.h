/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef M656XX_H
#define M656XX_H

#include "core.h"

enum m656xx_pad {
	M656XX_PAD_SUB,
	M656XX_PAD_MAIN,
	M656XX_PAD_OUT,
	M656XX_PAD_VBI, /* only on a chip with a slicer */
};

extern const struct v4l2_subdev_pad_ops m656xx_pad_ops;

int m656xx_init_pads(struct pipchip_device *pip);
int m656xx_current_std(struct pipchip_device *pip, v4l2_std_id *std);

/* Reads a control, or gives 0 if the chip lacks it. */
static inline int m656xx_get(struct pipchip_device *pip, u32 id, int *value)
{
	*value = 0;
	return pipchip_has(pip, id) ? pipchip_get(pip->chip, &pip->io, id, value) : 0;
}

static inline int m656xx_set(struct pipchip_device *pip, u32 id, int value)
{
	return pipchip_set(pip->chip, &pip->io, id, value);
}

#endif /* M656XX_H */
