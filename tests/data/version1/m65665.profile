# A pipchip profile, for `pipctl load` and `pipsim --profile`.
version = 1
chip = m65665

# 00h
pip_enable = 1                      # 0 or 1; DISP
pip_size = 1/16                     # 1/9, 1/16; Sets SIZE_V, SIZE_H, HYA and VYA; reads SIZE_V
pip_freeze = 0                      # 0 or 1; WEN
background_enable = 0               # 0 or 1; BGC
pip_mute = 0                        # 0 or 1; BGCS
free_run = 0                        # 0 or 1; FREE_RUN
TEST_00_0 = 0x00                    # test only; the reference is 0x00

# 01h
pip_vertical_position = 40          # 0 to 255; VXA

# 02h
pip_horizontal_position = 80        # 0 to 255; HXA

# 03h
decoder_reset = 0                   # 0 or 1; DECODE
contrast = 64                       # 0 to 127; CONTRAST

# 04h
color_killer = 1                    # 0 or 1; KILLER
saturation = 60                     # 0 to 127; Sets U_DAC and V_DAC; reads U_DAC

# 05h
pip_frame = 1                       # 0 or 1; GRC
output_format = YUV                 # YUV, RGB; YUVN_RGB_SEL
hue = -3                            # -32 to 31; TINT

# 06h
sub_sync_source = Slicer            # Digital, Slicer, External Pin, Analog; EXT_SC_SEL
sync_threshold = 0                  # 0 to 3; DCONT
read_timing = 10                    # 0 to 15; HT

# 07h
INPUT_SEL = 0x01                    # raw bits that sub_input cannot express
burst_gate_position = 15            # 0 to 63; BG_START

# 08h
switch_delay = 4                    # 0 to 15; ADJ
luma_delay = 10                     # 0 to 15; YDL

# 09h
background_u = 0                    # -4 to 3; BGBY
brightness = 15                     # 0 to 31; Y_OFFSET

# 0Ah
vchip_mode = 1                      # 0 or 1; VCHIP_ONLY
background_v = 0                    # -4 to 3; BGRY
background_luma = 6                 # 0 to 15; BGY

# 0Bh
v_pedestal = 0                      # -8 to 7; PEDESTV
u_pedestal = 0                      # -8 to 7; PEDESTU

# 0Ch
uv_filter = 0                       # 0 or 1; UV_FILTER_OFF
manual_acc = 0                      # 0 or 1; SET_ACC
TEST_0C_4 = 0x00                    # test only; the reference is 0x00
manual_size = 0                     # 0 or 1; SET_SIZE
manual_slicer = 0                   # 0 or 1; SET_VCHIP
sync_delay = 0                      # 0 to 3; SYNC_DELAY

# 0Dh
yuv_input_color = 0                 # 0 to 15; YUV_COL
double_chroma_gain = 0              # 0 or 1; C_GAIN_SEL
killer_on_signal_loss = 0           # 0 or 1; WDOF_KILLER_ON
SET_YUV = 0x00                      # test only; the reference is 0x00
comb_filter = 1                     # 0 or 1; CVF

# 0Eh
fast_clamp = 0                      # 0 or 1; BITSEL
fast_afc = 0                        # 0 or 1; AFCBITSEL
acc_level = 21                      # 0 to 63; ACC_LEVEL

# 0Fh
TEST_0F_7 = 0x00                    # test only; the reference is 0x00
TEST_0F_6 = 0x00                    # test only; the reference is 0x00
TEST_0F_5 = 0x00                    # test only; the reference is 0x00
invert_main_field = 0               # 0 or 1; INV_RFF
invert_sub_field = 0                # 0 or 1; INV_WFF
TEST_0F_2 = 0x00                    # test only; the reference is 0x00
fix_main_field = 0                  # 0 or 1; RFF_FIX
TEST_0F_0 = 0x01                    # test only; the reference is 0x01

# 10h
NO_BST_LVL = 0x00                   # test only; the reference is 0x00
burst_threshold = Off               # Off, 16 mV, 32 mV, 64 mV; BW_DET_LVL
TEST_10_0 = 0x00                    # test only; the reference is 0x00

# 11h
TEST_11_7 = 0x00                    # test only; the reference is 0x00

# 13h
capture_advance = 30                # 0 to 63; HX
capture_fine_advance = 0            # 0 to 3; HP

# 14h
sync_mask = 48 us                   # 48 us, 44 us, 53 us, Off; MVC
capture_first_line = 41             # 0 to 63; VXS

# 15h
TEST_15_7 = 0x00                    # test only; the reference is 0x00
PLUS = 0x00                         # test only; the reference is 0x00
TEST_15_5 = 0x00                    # test only; the reference is 0x00
slicer_line = 17                    # 0 to 31; LINE_NUM

# 16h
slicer_start_delay = 64             # 0 to 255; STB_DLY

# 17h
slicer_level = 130                  # 0 to 255; L_LEVEL

# 18h
frame_own_color = 1                 # 0 or 1; EDGE_ON
frame_u = 0                         # -4 to 3; BGBY_EDGE
frame_luma = 12                     # 0 to 15; BGY_EDGE

# 19h
frame_v = 0                         # -4 to 3; BGRY_EDGE
luma_emphasis = 1                   # 0 or 1; HPFOFF
free_run_frequency = 0              # -8 to 7; FREE_RUN_ADJ

# 1Ah
TEST_1A_0 = 0x00                    # test only; the reference is 0x00

# 1Bh
export_pin = Low                    # Low, High, Burst Gate; EXPORT
invert_uv = 0                       # 0 or 1; INV_UV
line_afc = 1                        # 0 or 1; AFC_OFF
TEST_1B_0 = 0x00                    # test only; the reference is 0x00

# 1Ch
PINOE = 0x00                        # test only; the reference is 0x00

# 1Dh
PINOE_1D = 0xe6                     # test only; the reference is 0xe6

# 1Eh
TEST_1E_0 = 0x04                    # test only; the reference is 0x00
