// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/tables/table.h>

#include <cstdint>
#include <span>

namespace pipchip::model {

/// The M61311's and M61316's transfer curves. Voltages are in volts; video inputs count from black.
class PreampCircuit {
public:
    static constexpr double white_input = 0.7;
    static constexpr double sync_input = 0.3;
    static constexpr double recommended_pedestal = 2;
    static constexpr double supply = 5;
    static constexpr double highest_output = 7;
    static constexpr double osd_threshold = 2.5;
    static constexpr double retrace_threshold = 1.5;
    static constexpr double sync_low = 0.4;
    static constexpr int dacs = 4;

    /// What one channel's output depends on at an instant.
    struct Drive {
        double video = 0;
        double osd = 0;
        double osd_blank = 0;
        double retrace_blank = 0;
    };

    /// Pin voltages outside 0 V to the supply count as the nearer end.
    PreampCircuit(const pipchip_chip& chip,
                  std::span<const std::uint8_t, PIPCHIP_REGISTERS> registers, double brightness,
                  double abl);

    /// `channel` is 0, 1, 2 for R, G, B.
    [[nodiscard]] double output(int channel, const Drive& drive) const;
    [[nodiscard]] double gain(int channel) const;
    [[nodiscard]] double pedestal() const { return brightness_; }

    /// How much of each neighbour a pixel takes on; negative values sharpen.
    [[nodiscard]] double spread(double pixel_hz) const;

    /// The pin's level during a sync pulse of this amplitude.
    [[nodiscard]] double sync_output(double amplitude) const;
    /// The pin's level during video of this amplitude.
    [[nodiscard]] double video_detector_output(double amplitude) const;
    [[nodiscard]] double dac_output(int index) const;

private:
    [[nodiscard]] int value(std::uint32_t id) const;

    const pipchip_chip& chip_;
    std::span<const std::uint8_t, PIPCHIP_REGISTERS> registers_;
    double brightness_;
    double abl_;
};

} // namespace pipchip::model
