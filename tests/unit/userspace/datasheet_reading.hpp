// SPDX-License-Identifier: MIT
// A second reading of the datasheets, made without the register tables and in another notation,
// so that a slip in either shows as a difference.
//
// A layout line is a register's address and its fields from bit 7 down, each as SYMBOL:WIDTH with
// these marks after it:
//   !  0 is on, or the most     ~  two's complement     ?  for test only
//   @GATE  counts only while that field is 1
// A "-" stands for bits that the sheet leaves unnamed, and a "." for bits that it leaves out.
#pragma once

#include <pipchip/tables/chips.h>

#include <array>
#include <string_view>

namespace datasheet {

struct Reading {
    std::string_view layout;
    unsigned first_read_only;
    std::string_view reset;
    std::string_view ninth;
    std::string_view sixteenth;
};

// The sheet calls 8h black, which makes bgy two's complement (inferred).
inline constexpr Reading m65617{
    .layout = R"(
00 killer:1! color:7
01 decode:1 afcoff:1! tint:6~
02 mode:2 adclocksel:2 extport:2 bgcs:1 evenupra:1
03 rvs:1 rvhs:1 size:1 bgpmsel:1 hpfoff:1! size-h:1! crtint:2
04 stnby:1 grc:1 wen:1! test-acc-lvl:1 ydl:4
05 hx:6 hp:2
06 free-run:1 contrast:7
07 lpf-sel:2! ext-sync-sel:2 bgy:4~
08 mvc:2 bgry:3 bgby:3
09 bstby:8
0A vxa:8
0B vya:8
0C hxa:8
0D ext-bhsel:2 hya:6
0E hadj:4 adj:4
0F y-offset:5~ dofc:1 bgc:1 disp:1
10 set-pd-out:1?@dft-bl swap:1@dft-bl bg-start:6@dft-bl
11 pin28osel:1@dft-misc ext-mv-sel:1@dft-misc ext-mh-sel:2@dft-misc bw-level:2?@dft-bl no-bst-level:2?@dft-bl
12 test-pip-c-dac-ctrl:1!@dft-clevel color-set:7@dft-clevel
13 ti-sel180d:1?@dft-sg test-sel180d:1?@dft-sg bgpx:6@dft-sg
14 teg-vbrin:1? dft-wtg:1@dft-sg color2:6
15 test-whv:1? whms:1? vxs:6@dft-wtg
16 clr-mod:8?@dft-clr
17 autosel:1?@dft-sg test-clamp:1?@dft-sg acc-level:6@test-acc-lvl
18 test-disp:1? os:1? testyt:1? cdaoutsel:1? clocksis:2? doutsel:2?
19 dstry:8@dft-syncbst
1A ht:4 bpfsel:2 sync:2
1B dft-clr:1 pin29oe:1 pin29osel:1 dft-clevel:1 dft-syncbst:1 dft-sg:1 dft-misc:1 dft-bl:1
1C iphase:4? imag:4?
1D rdof:1 -:2? iphase:5?
1E wdof:1 -:1? clamp-offset:6
1F bw:1 c-dac-ctrl:7
)",
    .first_read_only = 0x1C,
    .reset = "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
    .ninth = "7F 00 48 07 64 67 40 88 24 57 20 44 08 F8 F4 79 4E 80 40 1D 7F 29 00 15 00 7F 73 9F",
    .sixteenth =
        "7F 00 48 23 64 00 40 88 24 57 28 33 10 E9 F4 79 4E 80 40 1D 7F 2B 00 15 00 7F 73 9F",
};

// Where the sheet has no example value, the reset value stands in, and V_DAC follows U_DAC.
inline constexpr Reading m65669{
    .layout = R"(
00 DISP:1 SIZE_V:1 SIZE_H:1 WEN:1! BGC:1 BGCS:1 FREE_RUN:1 RVS:1
01 VXA:8
02 HXA:8
03 DECODE:1 CONTRAST:7
04 KILLER:1! U_DAC:7
05 GRC:1 YUVN_RGB_SEL:1 TINT:6~
06 EXT_SC_SEL:2 DCONT:2 HT:4
07 EXPORT:2 BG_START:6
08 ADJ:4 YDL:4
09 BGBY:3~ Y_OFFSET:5
0A VCHIP_ONLY:1 BGRY:3~ BGY:4
0B PEDESTV:4~ PEDESTU:4~
0C UV_FILTER_OFF:1! SET_ACC:1 SYSTEM_MODE:2 SET_SIZE:1 SET_VCHIP:1 INV_UV:1 CROSS_SEL:1
0D SYNC_DELAY:2@SET_ACC MVP_SEL:2@SET_ACC C_GAIN_SEL:1@SET_ACC INVLEVEL:3@SET_ACC
0E BITSEL:1@SET_ACC AFCBITSEL:1@SET_ACC ACC_LEVEL:6@SET_ACC
0F AUTO_ENABLE:1 BURST_CLOCK_MODE:1 PALN_ENABLE:1! INV_WFF:1 INV_RFF:1 ERRSEL:1? RFF_FIX:1 AUTO_RFF_FIX:1!
10 INVDECODE:1 AVERAGE:1 PALRY:6
11 WDOF_KILLER_ON:1!@SET_SIZE HYA:7@SET_SIZE
12 VYA:8@SET_SIZE
13 HX:6@SET_SIZE HP:2@SET_SIZE
14 MVC:2@SET_SIZE VXS:6@SET_SIZE
15 -:1?@SET_VCHIP PLUS:1?@SET_VCHIP -:1?@SET_VCHIP LINE_NUM:5@SET_VCHIP
16 STB_DLY:8@SET_VCHIP
17 L_LEVEL:8@SET_VCHIP
18 EDGE_ON:1 BGBY_EDGE:3~ BGY_EDGE:4
19 BGRY_EDGE:3~ HPFOFF:1! FREE_RUN_ADJ:4~
1A SUB_PALM_JDGE:8
1B NO_BST_LEVEL:2? BW_DET_LEVEL:2? HADJ:4
1C PINOE:1? V_DAC:7
1D PINOE:8?
1E .:8
1F SYSTEM_STATE:2 MAIN_PALN:1 SUB_UNLOCK:1 SUB_PALN:1 RDOF:1 MAIN_BW:1? WDOF:1
20 NOISE:2? WDOF:1 EDS_ACK2:1 EDS_ACK1:1 SIGNAL_OK:1? READ_REQB:1 READ_REQA:1
21 PDB:8
22 PDB:8
23 PDA:8
24 PDA:8
)",
    .first_read_only = 0x1F,
    .reset = "02 FF FF 33 33 80 03 8E 27 0F 0C 00 00 00 15 00 "
             "00 37 44 78 29 11 40 82 0C 00 00 00 00 FF",
    .ninth = "90 20 20 32 32 80 0A 8E 2F 0F 0C 00 00 00 15 00 "
             "00 37 44 78 29 11 40 82 0C 00 00 00 32 FF",
    .sixteenth = "F0 20 20 32 32 80 0A 8E 2F 0F 0C 00 00 00 15 00 "
                 "00 29 33 78 29 11 40 82 0C 00 00 00 32 FF",
};

// The sheet has no 1/16 column; that size's HYA and VYA are the M65669's.
inline constexpr Reading m65665{
    .layout = R"(
00 DISP:1 SIZE_V:1 SIZE_H:1 WEN:1! BGC:1 BGCS:1 FREE_RUN:1 -:1?
01 VXA:8
02 HXA:8
03 DECODE:1 CONTRAST:7
04 KILLER:1! U_DAC:7
05 GRC:1 YUVN_RGB_SEL:1 TINT:6~
06 EXT_SC_SEL:2 DCONT:2 HT:4
07 INPUT_SEL:2 BG_START:6
08 ADJ:4 YDL:4
09 BGBY:3~ Y_OFFSET:5
0A VCHIP_ONLY:1 BGRY:3~ BGY:4
0B PEDESTV:4~ PEDESTU:4~
0C UV_FILTER_OFF:1! SET_ACC:1 -:2? SET_SIZE:1 SET_VCHIP:1 SYNC_DELAY:2
0D YUV_COL:4@SET_ACC C_GAIN_SEL:1@SET_ACC WDOF_KILLER_ON:1@SET_ACC SET_YUV:1?@SET_ACC CVF:1!@SET_ACC
0E BITSEL:1@SET_ACC AFCBITSEL:1@SET_ACC ACC_LEVEL:6@SET_ACC
0F -:3? INV_RFF:1 INV_WFF:1 -:1? RFF_FIX:1 -:1?
10 NO_BST_LVL:2? BW_DET_LVL:2 -:4?
11 -:1? HYA:7@SET_SIZE
12 VYA:8@SET_SIZE
13 HX:6@SET_SIZE HP:2@SET_SIZE
14 MVC:2@SET_SIZE VXS:6@SET_SIZE
15 -:1?@SET_VCHIP PLUS:1?@SET_VCHIP -:1?@SET_VCHIP LINE_NUM:5@SET_VCHIP
16 STB_DLY:8@SET_VCHIP
17 L_LEVEL:8@SET_VCHIP
18 EDGE_ON:1 BGBY_EDGE:3~ BGY_EDGE:4
19 BGRY_EDGE:3~ HPFOFF:1! FREE_RUN_ADJ:4~
1A -:8?
1B EXPORT:2 INV_UV:1 AFC_OFF:1! -:4?
1C PINOE:1? V_DAC:7
1D PINOE:8?
1E -:8?
1F -:3? SUB_UNLOCK:1 -:1? RDOF:1 SUB_BW:1 WDOF:1
20 KILLERSTATUS:1 -:1? WDOF:1 EDS_ACK2:1 EDS_ACK1:1 SIGNAL_OK:1? READ_REQB:1 READ_REQA:1
21 PDB:8
22 PDB:8
23 PDA:8
24 PDA:8
)",
    .first_read_only = 0x1F,
    .reset = "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 "
             "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00",
    .ninth = "90 20 20 32 32 80 4A 8F 4A 0F 86 00 80 00 15 01 "
             "00 37 44 78 29 11 40 82 8C 00 00 00 32 E6 00",
    .sixteenth = "F0 20 20 32 32 80 4A 8F 4A 0F 86 00 80 00 15 01 "
                 "00 29 33 78 29 11 40 82 8C 00 00 00 32 E6 00",
};

// The sheet names functions, not fields, and gives no reference settings.
inline constexpr Reading m6131x{
    .layout = R"(
00 -:8
01 -:8
02 -:8
03 -:8
04 .:1 -:7
05 .:4 -:4
06 -:2? -:1! -:1! -:4
07 -:8
08 -:8
09 -:8
0A -:8
)",
    .first_read_only = 0x0B,
    .reset = "01 01 01 01 01 01 01 01 01 01 01",
    .ninth = "",
    .sixteenth = "",
};

/// What each code of a two-bit field selects; empty where the sheet has none.
struct Codes {
    const pipchip_chip* chip;
    std::string_view symbol;
    std::array<std::string_view, 4> meanings;
};

inline constexpr Codes codes[] = {
    {&pipchip_m65617, "ext-sync-sel", {"Digital", "Digital", "External Pin", "Analog"}},
    {&pipchip_m65617, "lpf-sel", {"2.3 MHz", "2.1 MHz", "1.6 MHz", "1.3 MHz"}},
    {&pipchip_m65617, "mvc", {"48 us", "44 us", "53 us", "Off"}},
    {&pipchip_m65617, "ext-bhsel", {"HD Pin", "HD Pin", "VD Pin", "Analog"}},
    {&pipchip_m65617, "ext-mh-sel", {"HD Pin", "HD Pin", "VD Pin", "Analog"}},
    {&pipchip_m65669, "EXT_SC_SEL", {"Digital", "Slicer", "External Pin", "Analog"}},
    {&pipchip_m65669, "EXPORT", {"Burst Gate", "Burst Gate", "Low", "High"}},
    {&pipchip_m65669, "SYSTEM_MODE", {"NTSC", "PAL-M", "PAL-N", ""}},
    {&pipchip_m65669, "MVC", {"48 us", "44 us", "53 us", "Off"}},
    {&pipchip_m65669, "SYSTEM_STATE", {"NTSC", "PAL-M", "PAL-N", ""}},
    {&pipchip_m65665, "EXT_SC_SEL", {"Digital", "Slicer", "External Pin", "Analog"}},
    {&pipchip_m65665, "INPUT_SEL", {"Y/C", "", "Composite", "YUV"}},
    {&pipchip_m65665, "BW_DET_LVL", {"Off", "16 mV", "32 mV", "64 mV"}},
    {&pipchip_m65665, "MVC", {"48 us", "44 us", "53 us", "Off"}},
    {&pipchip_m65665, "EXPORT", {"Low", "High", "Burst Gate", "Burst Gate"}},
};

} // namespace datasheet
