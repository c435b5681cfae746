/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Where the position and size fields put the inset on a BT.601 raster of 720
 * pixels by 480 or 576 rows. The formulae are the M65617's; the later chips'
 * datasheets give none (inferred).
 */
#ifndef PIPCHIP_TABLES_GEOMETRY_H
#define PIPCHIP_TABLES_GEOMETRY_H

#include <pipchip/tables/chips.h>
#include <pipchip/tables/field.h>

#define PIPCHIP_RASTER_WIDTH	720

/* HXA and HYA count 4 clocks of 4 fsc, which is 132/35 pixels at 13.5 MHz. */
#define PIPCHIP_STEP_CLOCKS	4
#define PIPCHIP_STEP_NUM	132
#define PIPCHIP_STEP_DEN	35

/* HXA 0 is this long after the sync edge, and so at this pixel. */
#define PIPCHIP_ORIGIN_NS	12800
#define PIPCHIP_ORIGIN_X	51

/* VXA 0 is this field line, and row 0 is that one. */
#define PIPCHIP_ORIGIN_LINE	17
#define PIPCHIP_FIRST_ROW_LINE	23

static inline int pipchip_steps_to_pixels(int steps)
{
	return (steps * PIPCHIP_STEP_NUM + PIPCHIP_STEP_DEN / 2) / PIPCHIP_STEP_DEN;
}

/* To the nearest step; 0 if @pixels is negative. */
static inline int pipchip_pixels_to_steps(int pixels)
{
	if (pixels < 0)
		return 0;
	return (pixels * PIPCHIP_STEP_DEN + PIPCHIP_STEP_NUM / 2) / PIPCHIP_STEP_NUM;
}

static inline int pipchip_left(int hxa)
{
	return PIPCHIP_ORIGIN_X + pipchip_steps_to_pixels(hxa);
}

static inline int pipchip_top(int vxa)
{
	return 2 * (vxa + PIPCHIP_ORIGIN_LINE - PIPCHIP_FIRST_ROW_LINE);
}

static inline int pipchip_width(int hya)
{
	return hya ? pipchip_steps_to_pixels(hya - 1) : 0;
}

static inline int pipchip_height(int vya)
{
	return 2 * vya;
}

/* The inverses. The caller limits the results to the fields' ranges. */
static inline int pipchip_hxa(int left)
{
	return pipchip_pixels_to_steps(left - PIPCHIP_ORIGIN_X);
}

static inline int pipchip_vxa(int top)
{
	return top / 2 + PIPCHIP_FIRST_ROW_LINE - PIPCHIP_ORIGIN_LINE;
}

/*
 * HXA and VXA for a corner. The top left is the M65617's reference position for
 * the size, and the others mirror it about the raster's centre.
 */
static inline int pipchip_corner_hxa(bool right, enum pipchip_size size, int hya)
{
	int hxa = pipchip_find_field(&pipchip_m65617,
				     V4L2_CID_PIPCHIP_PIP_HORIZONTAL_POSITION)->reference[size];

	if (!right)
		return hxa;
	return pipchip_hxa(PIPCHIP_RASTER_WIDTH - pipchip_left(hxa) - pipchip_width(hya));
}

static inline int pipchip_corner_vxa(bool bottom, enum pipchip_size size, int vya,
				     int rows)
{
	int vxa = pipchip_find_field(&pipchip_m65617,
				     V4L2_CID_PIPCHIP_PIP_VERTICAL_POSITION)->reference[size];

	if (bottom)
		vxa = pipchip_vxa(rows - pipchip_top(vxa) - pipchip_height(vya));
	return vxa < 0 ? 0 : vxa;
}

#endif /* PIPCHIP_TABLES_GEOMETRY_H */
