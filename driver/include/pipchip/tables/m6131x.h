/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * M61311SP and M61316SP, which differ in bandwidth alone. The datasheet names
 * functions, not symbols, and recommends no settings: the references are a
 * working point with room either way (inferred). Those of the D/A outputs are
 * their reset values, as they usually bias the tube.
 */
#ifndef PIPCHIP_TABLES_M6131X_H
#define PIPCHIP_TABLES_M6131X_H

#include <pipchip/tables/rows.h>

PIPCHIP_TABLE struct pipchip_field pipchip_m6131x_fields[] = {
	PC_SET("MAIN_CONTRAST", 0x00, 7, 0, UNSIGNED, 1, 0xc0, CONTRAST, NONE,
	       "Gain of all three channels"),
	PC_SET("SUB_CONTRAST_R", 0x01, 7, 0, UNSIGNED, 1, 0xc0, RED_BALANCE, NONE,
	       "Gain of the red channel"),
	PC_SET("SUB_CONTRAST_G", 0x02, 7, 0, UNSIGNED, 1, 0xc0, GREEN_BALANCE, NONE,
	       "Gain of the green channel"),
	PC_SET("SUB_CONTRAST_B", 0x03, 7, 0, UNSIGNED, 1, 0xc0, BLUE_BALANCE, NONE,
	       "Gain of the blue channel"),
	PC_SET("OSD_LEVEL", 0x04, 6, 0, UNSIGNED, 1, 0x60, OSD_LEVEL, NONE,
	       "OSD amplitude: -0.1 V at 0, 1.8 V at 40h, 4 V at 7Fh"),
	PC_SET("RE_BLK_ADJUST", 0x05, 3, 0, UNSIGNED, 1, 8, RETRACE_BLANKING_LEVEL, NONE,
	       "Output during retrace: 0.6 V at 0, 1.9 V at Fh"),
	PC_TEST("TEST_MODE", 0x06, 7, 6, 0, 0, NONE),
	PC_SET("VIDEO_DET_SW", 0x06, 5, 5, INVERTED, 0, 0, VIDEO_DETECTOR, NONE,
	       "1 turns the video detector off"),
	PC_SET("SYNC_SEPA_SW", 0x06, 4, 4, INVERTED, 0, 0, SYNC_SEPARATOR, NONE,
	       "1 turns the sync-on-green separator off"),
	PC_SET("SHARPNESS", 0x06, 3, 0, UNSIGNED, 1, 8, SHARPNESS, NONE,
	       "Peaking of the video response"),
	PC_SET("DA_OUT1", 0x07, 7, 0, UNSIGNED, 1, 1, DAC1, NONE,
	       "D/A output 1, 0 to 5.2 V"),
	PC_SET("DA_OUT2", 0x08, 7, 0, UNSIGNED, 1, 1, DAC2, NONE,
	       "D/A output 2, 0 to 5.2 V"),
	PC_SET("DA_OUT3", 0x09, 7, 0, UNSIGNED, 1, 1, DAC3, NONE,
	       "D/A output 3, 0 to 5.2 V"),
	PC_SET("DA_OUT4", 0x0a, 7, 0, UNSIGNED, 1, 1, DAC4, NONE,
	       "D/A output 4, 0 to 5.2 V"),
};

#endif /* PIPCHIP_TABLES_M6131X_H */
