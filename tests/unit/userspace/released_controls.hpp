// SPDX-License-Identifier: MIT
// Programs and scripts keep these ids, names and menu numbers. Add lines; never change one.
#pragma once

inline constexpr const char* released_controls = R"(
980900 brightness
980901 contrast
980902 saturation
980903 hue
98090e red_balance
98090f blue_balance
98091b sharpness
98091e color_killer
986e00 pip_enable
986e01 pip_size|0=1/9|1=1/16
986e02 pip_horizontal_size|0=1/3|1=1/4
986e03 pip_vertical_size|0=1/3|1=1/4
986e04 pip_horizontal_position
986e05 pip_vertical_position
986e06 pip_fine_position
986e07 pip_width
986e08 pip_height
986e09 pip_freeze
986e0a pip_frame
986e0b pip_mute
986e0c read_timing
986e0d switch_delay
986e0e line_based_read
986e0f memory_standby
986e20 background_enable
986e21 background_luma
986e22 background_u
986e23 background_v
986e24 frame_own_color
986e25 frame_luma
986e26 frame_u
986e27 frame_v
986e40 sub_input|0=Composite|1=Y/C|2=YUV
986e41 sub_standard|0=NTSC|1=PAL-M|2=PAL-N
986e42 auto_standard
986e43 pal_m_threshold
986e44 pal_m_line_adjust
986e45 sub_sync_source|0=Digital|1=Slicer|2=External Pin|3=Analog
986e46 sync_threshold
986e47 sync_delay
986e48 sync_mask|0=48 us|1=44 us|2=53 us|3=Off
986e49 line_afc
986e4a fast_afc
986e4b fast_clamp
986e4c adc_clock_delay
986e4d macrovision_mode
986e4e macrovision_threshold
986e4f capture_advance
986e50 capture_fine_advance
986e51 capture_first_line
986e52 invert_sub_field
986e60 decoder_reset
986e61 free_run
986e62 free_run_frequency
986e63 burst_gate_position
986e64 burst_threshold|0=Off|1=16 mV|2=32 mV|3=64 mV
986e65 two_line_burst_lock
986e66 phase_detector_swap
986e67 acc_level
986e68 double_chroma_gain
986e69 yuv_input_color
986e6a killer_on_signal_loss
986e6b comb_filter
986e6c chroma_line_average
986e6d force_pal_decoder
986e6e pal_ident_threshold
986e6f hue_offset
986e70 saturation_trim
986e80 luma_delay
986e81 luma_bandwidth|0=1.3 MHz|1=1.6 MHz|2=2.1 MHz|3=2.3 MHz
986e82 luma_emphasis
986e83 output_format|0=YUV|1=RGB
986e84 u_gain
986e85 v_gain
986e86 u_pedestal
986e87 v_pedestal
986e88 invert_uv
986e89 uv_filter
986e8a chroma_output_level
986e8b chroma_bandpass
986e8c burst_tracking
986e8d add_sync
986e8e add_sync_on_loss
986e8f added_burst_u
986e90 added_burst_v
986e91 added_clamp_pulse
986e92 clamp_pulse_position
986ea0 main_sync_free_run
986ea1 main_h_sync_source|0=HD Pin|1=VD Pin|2=Analog
986ea2 main_v_sync_source|0=VD Pin|1=Analog
986ea3 main_sync_threshold
986ea4 burst_clock_source|0=HD Pin|1=VD Pin|2=Analog
986ea5 main_pal_n_enable
986ea6 invert_main_field
986ea7 fix_main_field
986ea8 auto_fix_main_field
986ea9 first_field_leads
986ec0 export_pin|0=Low|1=High|2=Burst Gate
986ec1 burst_gate_output_position
986ec2 monitor_pin|0=Main Burst Gate|1=Main Sync Lost
986ec3 clock_pin_enable
986ec4 clock_pin_frequency|0=fsc|1=4 fsc
986ec5 operating_mode
986ee0 manual_acc
986ee1 manual_size
986ee2 manual_slicer
986ee3 manual_capture_line
986ee4 manual_burst_lock
986ee5 manual_main_sync
986ee6 manual_sub_gate
986ee7 manual_added_burst
986ee8 manual_chroma_level
986ee9 manual_color_test
986f00 vchip_mode
986f01 slicer_line
986f02 slicer_start_delay
986f03 slicer_level
986f04 field1_data_present
986f05 field2_data_present
986f06 field1_data_ready
986f07 field2_data_ready
986f08 field1_data
986f09 field2_data
986f20 sub_sync_lost
986f21 main_sync_lost
986f22 sub_unlocked
986f23 sub_burst_present
986f24 killer_active
986f25 detected_standard|0=NTSC|1=PAL-M|2=PAL-N
986f26 main_is_pal_n
986f27 sub_is_pal_n
986f28 sub_sync_depth
986f29 main_burst_level
986f40 green_balance
986f41 osd_level
986f42 retrace_blanking_level
986f43 sync_separator
986f44 video_detector
986f45 dac1
986f46 dac2
986f47 dac3
986f48 dac4
)";
