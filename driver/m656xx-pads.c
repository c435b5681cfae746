// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pads of a PIP chip. The signals are analog, so formats are fixed and
 * given as BT.601 rasters. The inset is the sub pad's compose rectangle.
 */

#include <pipchip/tables/geometry.h>

#include "compat.h"
#include "m656xx.h"

#define M656XX_ROWS_525 480
#define M656XX_ROWS_625 576

static int m656xx_rows(struct pipchip_device *pip, unsigned int pad, u32 *rows)
{
	v4l2_std_id std = 0;
	int is_625, ret;

	if (pad == M656XX_PAD_MAIN || pad == M656XX_PAD_OUT) {
		ret = m656xx_get(pip, V4L2_CID_PIPCHIP_MAIN_IS_PAL_N, &is_625);
	} else {
		ret = m656xx_current_std(pip, &std);
		is_625 = !!(std & V4L2_STD_625_50);
	}
	*rows = is_625 ? M656XX_ROWS_625 : M656XX_ROWS_525;
	return ret;
}

static int m656xx_get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_format *format)
{
	struct pipchip_device *pip = to_pipchip(sd);
	int ret;

	format->format = (struct v4l2_mbus_framefmt) {
		.code = MEDIA_BUS_FMT_FIXED,
		.width = PIPCHIP_RASTER_WIDTH,
		.field = V4L2_FIELD_INTERLACED,
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
	};
	mutex_lock(&pip->lock);
	ret = m656xx_rows(pip, format->pad, &format->format.height);
	pipchip_unlock_and_notify(pip);
	return ret;
}

static int m656xx_reference(struct pipchip_device *pip, u32 id, enum pipchip_size size)
{
	return pipchip_find_field(pip->chip, id)->reference[size];
}

static struct v4l2_rect m656xx_reference_inset(struct pipchip_device *pip,
					       enum pipchip_size size)
{
	int hxa = m656xx_reference(pip, V4L2_CID_PIPCHIP_PIP_HORIZONTAL_POSITION, size);
	int vxa = m656xx_reference(pip, V4L2_CID_PIPCHIP_PIP_VERTICAL_POSITION, size);

	return (struct v4l2_rect) {
		.left = pipchip_left(hxa),
		.top = pipchip_top(vxa),
		.width = pipchip_width(m656xx_reference(pip, V4L2_CID_PIPCHIP_PIP_WIDTH, size)),
		.height = pipchip_height(m656xx_reference(pip, V4L2_CID_PIPCHIP_PIP_HEIGHT, size)),
	};
}

/* The width or height in force: behind a closed gate, that of the axis's scale. */
static int m656xx_get_extent(struct pipchip_device *pip, u32 id, u32 scale_id, int *value)
{
	u32 gate = pipchip_find_field(pip->chip, id)->gate;
	int open = 1, size, ret;

	ret = gate ? m656xx_get(pip, gate, &open) : 0;
	if (ret)
		return ret;
	if (open)
		return m656xx_get(pip, id, value);

	ret = m656xx_get(pip, scale_id, &size);
	*value = m656xx_reference(pip, id, size);
	return ret;
}

static int m656xx_get_inset(struct pipchip_device *pip, struct v4l2_rect *inset)
{
	int hxa, vxa, hya, vya, ret;

	ret = m656xx_get(pip, V4L2_CID_PIPCHIP_PIP_HORIZONTAL_POSITION, &hxa);
	if (!ret)
		ret = m656xx_get(pip, V4L2_CID_PIPCHIP_PIP_VERTICAL_POSITION, &vxa);
	if (!ret)
		ret = m656xx_get_extent(pip, V4L2_CID_PIPCHIP_PIP_WIDTH,
					V4L2_CID_PIPCHIP_PIP_HORIZONTAL_SIZE, &hya);
	if (!ret)
		ret = m656xx_get_extent(pip, V4L2_CID_PIPCHIP_PIP_HEIGHT,
					V4L2_CID_PIPCHIP_PIP_VERTICAL_SIZE, &vya);
	if (ret)
		return ret;

	inset->left = pipchip_left(hxa);
	inset->top = pipchip_top(vxa);
	inset->width = pipchip_width(hya);
	inset->height = pipchip_height(vya);
	return 0;
}

static enum pipchip_size m656xx_nearest_size(struct pipchip_device *pip,
					     const struct v4l2_subdev_selection *sel)
{
	struct v4l2_rect large = m656xx_reference_inset(pip, PIPCHIP_SIZE_9);
	struct v4l2_rect small = m656xx_reference_inset(pip, PIPCHIP_SIZE_16);
	u32 flags = sel->flags & (V4L2_SEL_FLAG_GE | V4L2_SEL_FLAG_LE);
	const struct v4l2_rect *r = &sel->r;
	bool use_large;

	if (flags == V4L2_SEL_FLAG_GE)
		use_large = r->width > small.width || r->height > small.height;
	else if (flags == V4L2_SEL_FLAG_LE)
		use_large = r->width >= large.width && r->height >= large.height;
	else
		use_large = 2 * ((u64)r->width + r->height) >=
			    large.width + large.height + small.width + small.height;
	return use_large ? PIPCHIP_SIZE_9 : PIPCHIP_SIZE_16;
}

/* Moves @r to the nearest position that the chip has, inside the raster. */
static void m656xx_place(struct v4l2_rect *r, u32 rows, int *hxa, int *vxa)
{
	int last_left = max_t(int, PIPCHIP_RASTER_WIDTH - r->width, 0);
	int last_top = max_t(int, rows - r->height, 0);

	*hxa = pipchip_hxa(clamp(r->left, 0, last_left));
	if (*hxa && pipchip_left(*hxa) > last_left)
		--*hxa;
	*vxa = min(pipchip_vxa(clamp(r->top, 0, last_top)), 0xff);
	r->left = pipchip_left(*hxa);
	r->top = pipchip_top(*vxa);
}

static int m656xx_set_inset(struct pipchip_device *pip, struct v4l2_subdev_selection *sel)
{
	enum pipchip_size size = m656xx_nearest_size(pip, sel);
	struct v4l2_rect inset;
	int hxa, vxa, ret;
	bool resize;
	u32 rows;

	ret = m656xx_get_inset(pip, &inset);
	if (!ret)
		ret = m656xx_rows(pip, M656XX_PAD_MAIN, &rows);
	if (ret)
		return ret;

	/* A mere move keeps a size that was made with the controls. */
	resize = sel->r.width != inset.width || sel->r.height != inset.height;
	if (resize)
		inset = m656xx_reference_inset(pip, size);
	sel->r.width = inset.width;
	sel->r.height = inset.height;
	m656xx_place(&sel->r, rows, &hxa, &vxa);
	if (sel->which == V4L2_SUBDEV_FORMAT_TRY)
		return 0;

	if (resize)
		ret = m656xx_set(pip, V4L2_CID_PIPCHIP_PIP_SIZE, size);
	if (!ret)
		ret = m656xx_set(pip, V4L2_CID_PIPCHIP_PIP_HORIZONTAL_POSITION, hxa);
	if (!ret)
		ret = m656xx_set(pip, V4L2_CID_PIPCHIP_PIP_VERTICAL_POSITION, vxa);
	return ret;
}

static int m656xx_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				struct v4l2_subdev_selection *sel)
{
	struct pipchip_device *pip = to_pipchip(sd);
	int ret = 0;

	if (sel->pad != M656XX_PAD_SUB)
		return -EINVAL;

	mutex_lock(&pip->lock);
	if (sel->target == V4L2_SEL_TGT_COMPOSE_BOUNDS) {
		sel->r = (struct v4l2_rect) { .width = PIPCHIP_RASTER_WIDTH };
		ret = m656xx_rows(pip, M656XX_PAD_MAIN, &sel->r.height);
	} else if (sel->target != V4L2_SEL_TGT_COMPOSE) {
		ret = -EINVAL;
	} else if (sel->which == V4L2_SUBDEV_FORMAT_TRY) {
		sel->r = *v4l2_subdev_state_get_compose(state, M656XX_PAD_SUB);
	} else {
		ret = m656xx_get_inset(pip, &sel->r);
	}
	pipchip_unlock_and_notify(pip);
	return ret;
}

static int m656xx_set_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
				struct v4l2_subdev_selection *sel)
{
	struct pipchip_device *pip = to_pipchip(sd);
	int ret;

	if (sel->pad != M656XX_PAD_SUB || sel->target != V4L2_SEL_TGT_COMPOSE)
		return -EINVAL;

	mutex_lock(&pip->lock);
	ret = m656xx_set_inset(pip, sel);
	pipchip_unlock_and_notify(pip);
	if (!ret && sel->which == V4L2_SUBDEV_FORMAT_TRY)
		*v4l2_subdev_state_get_compose(state, M656XX_PAD_SUB) = sel->r;
	return ret;
}

static int m656xx_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	*v4l2_subdev_state_get_compose(state, M656XX_PAD_SUB) =
		m656xx_reference_inset(to_pipchip(sd), PIPCHIP_SIZE_9);
	return 0;
}

const struct v4l2_subdev_pad_ops m656xx_pad_ops = {
	PIPCHIP_PAD_INIT_STATE(m656xx_init_state)
	.enum_mbus_code = pipchip_enum_mbus_code,
	.get_fmt = m656xx_get_fmt,
	.set_fmt = m656xx_get_fmt,
	.get_selection = m656xx_get_selection,
	.set_selection = m656xx_set_selection,
};

static const struct v4l2_subdev_internal_ops m656xx_internal_ops = {
	PIPCHIP_INTERNAL_INIT_STATE(m656xx_init_state)
};

int m656xx_init_pads(struct pipchip_device *pip)
{
	bool slicer = pipchip_has(pip, V4L2_CID_PIPCHIP_FIELD1_DATA);

	pip->sd.internal_ops = &m656xx_internal_ops;
	pip->sd.entity.function = MEDIA_ENT_F_PROC_VIDEO_COMPOSER;
	pip->pads[M656XX_PAD_SUB].flags = MEDIA_PAD_FL_SINK;
	pip->pads[M656XX_PAD_MAIN].flags = MEDIA_PAD_FL_SINK;
	pip->pads[M656XX_PAD_OUT].flags = MEDIA_PAD_FL_SOURCE;
	pip->pads[M656XX_PAD_VBI].flags = MEDIA_PAD_FL_SOURCE;
	return media_entity_pads_init(&pip->sd.entity, M656XX_PAD_VBI + slicer, pip->pads);
}
