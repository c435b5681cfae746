// SPDX-License-Identifier: MIT
// Line 21 as libzvbi draws it, in hacktv's signal, read through the chip's registers.
#include <pipchip/chip.hpp>
#include <pipchip/in_process_bus.hpp>
#include <pipchip/model/board.hpp>
#include <pipchip/model/encoder.hpp>
#include <pipchip/vchip.hpp>

#include <doctest/doctest.h>
#include <libzvbi.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <cstring>
#include <random>

using namespace pipchip;
using namespace std::chrono_literals;
using model::Sample;
using model::units_per_ire;

namespace {

constexpr int line = 910;
constexpr int frame = 525 * line;
constexpr int clock_hz = 14318182;
constexpr std::array<int, 2> data_lines{21, 284};

using Pairs = std::array<BytePair, 2>;

std::uint8_t with_parity(unsigned byte) {
    return (byte & 0x7f) | (std::popcount(byte & 0x7f) % 2 ? 0 : 0x80);
}

/// Two frames, after which NTSC repeats.
const std::vector<Sample>& hacktv_bars() {
    static const std::vector<Sample> signal = [] {
        std::vector<Sample> samples(2 * frame);
        const std::unique_ptr<FILE, int (*)(FILE*)> pipe(
            popen("env --default-signal=PIPE hacktv -m ntsc -s 14318182 -t int16 -o file:- "
                  "test:colourbars 2>/dev/null",
                  "r"),
            pclose);
        REQUIRE(std::fread(samples.data(), 2, samples.size(), pipe.get()) == samples.size());
        for (Sample& sample : samples)
            sample = sample * 100 * units_per_ire / 23405;
        return samples;
    }();
    return signal;
}

/// Both data lines, from `first` samples after the sync edge.
vbi_sampling_par sampling(int first, int count) {
    vbi_sampling_par par{};
    par.scanning = 525;
    par.sampling_format = VBI_PIXFMT_YUV420;
    par.sampling_rate = clock_hz;
    par.bytes_per_line = count;
    par.offset = first;
    for (int field : {0, 1}) {
        par.start[field] = data_lines[field];
        par.count[field] = 1;
    }
    par.synchronous = true;
    return par;
}

struct Shape {
    int late_clocks = 0;
    double low_ire = 0;
    double high_ire = 50;
};

/// Sends the frames that the test draws on. The chip reads ahead by less than a frame.
class Station final : public model::SignalSource {
public:
    [[nodiscard]] double rate_hz() const override { return clock_hz; }

    model::SignalBlock next(model::Socket /*socket*/) override {
        const std::size_t start = std::exchange(position_, (position_ + 5 * line) % signal_.size());
        return {std::size_t{5} * line, &signal_[start]};
    }

    void add_noise(double db) {
        noise_ = std::normal_distribution<double>(0, 100 * units_per_ire / std::pow(10, db / 20));
        noisy_ = true;
        for (Sample& sample : signal_)
            sample = clipped(sample + noise_(random_));
    }

    void draw(int frame_number, const Pairs& pairs, const Shape& shape) {
        constexpr int first = 134;
        constexpr int count = 760;
        std::array<vbi_sliced, 2> sliced{};
        for (int field : {0, 1}) {
            sliced[field].id = VBI_SLICED_CAPTION_525;
            sliced[field].line = data_lines[field];
            std::ranges::copy(pairs[field], sliced[field].data);
        }
        const vbi_sampling_par par = sampling(first - shape.late_clocks, count);
        std::array<std::uint8_t, std::size_t{2} * count> raw{};
        REQUIRE(vbi_raw_vbi_image(raw.data(), raw.size(), &par, 1, 255, false, sliced.data(), 2));
        for (int field : {0, 1}) {
            const int start = frame_number % 2 * frame + (data_lines[field] - 1) * line;
            for (int i = 0; i < line; ++i) {
                double value = hacktv_bars()[start + i];
                if (i >= first && i < first + count)
                    value = units_per_ire *
                            (shape.low_ire + (shape.high_ire - shape.low_ire) *
                                                 (raw[field * count + i - first] - 1) / 127);
                signal_[start + i] = clipped(value + (noisy_ ? noise_(random_) : 0));
            }
        }
    }

private:
    static Sample clipped(double value) {
        return static_cast<Sample>(std::clamp(value, -32768.0, 32767.0));
    }

    std::vector<Sample> signal_ = hacktv_bars();
    std::size_t position_ =
        std::size_t{380} * line; // so that a frame of the chip's holds both lines
    std::mt19937 random_{1};
    std::normal_distribution<double> noise_;
    bool noisy_ = false;
};

struct Set {
    explicit Set(const char* part) : board({.chip = &find_chip(part)}), chip(bus, find_chip(part)) {
        chip.init();
        chip.set("pip_enable", 0);
        board.connect(&station);
        for (int i = 0; i < 4; ++i)
            run();
    }

    void run() {
        std::uint8_t pixel = 0;
        board.run_frame(
            {{.width = 1, .height = 1, .model = model::ColorModel::gray}, {{{&pixel, 1}}}});
        ++frames;
    }

    void send(const Pairs& pairs, const Shape& shape = {}) {
        station.draw(frames + 1, pairs, shape);
        run();
    }

    /// Sends random pairs at each corner of what a decoder must accept.
    int errors_at_the_limits(int frame_count) {
        std::mt19937 random(2);
        int errors = 0;
        for (int i = 0; i < frame_count; ++i) {
            Pairs pairs;
            for (BytePair& pair : pairs)
                pair = {with_parity(random()), with_parity(random())};
            send(pairs, {i & 1 ? 7 : -7, i & 2 ? 12.0 : -2.0, i & 4 ? 62.0 : 38.0});
            for (int field : {0, 1})
                errors += read_sliced_pair(chip, field + 1) != pairs[field];
        }
        return errors;
    }

    Station station;
    model::Board board;
    InProcessBus<model::Board> bus{board};
    Chip chip;
    int frames = 0;
};

struct Code {
    unsigned first;
    unsigned second;
    std::string name;
};

/// Every valid advisory, from the standard's tables and not from the library's.
std::vector<Code> valid_codes() {
    std::vector<Code> codes;
    const auto add = [&](unsigned first, bool in_first, std::initializer_list<const char*> names,
                         const std::string& prefix) {
        for (unsigned level = 0; const char* name : names) {
            codes.push_back(
                {first | (in_first ? level : 0), 0x40 | (in_first ? 0 : level), prefix + name});
            ++level;
        }
    };
    for (const unsigned mpa : {0x40, 0x50})
        add(mpa, true, {"N/A", "G", "PG", "PG-13", "R", "NC-17", "X", "Not Rated"}, "");
    add(0x48, false, {"None", "Y", "Y7", "G", "PG", "14", "MA", "None"}, "TV-");
    add(0x58, false, {"E", "C", "C8+", "G", "PG", "14+", "18+"}, "CA-EN-");
    add(0x78, false, {"E", "G", "8+", "13+", "16+", "18+"}, "CA-FR-");
    codes.push_back({0x48, 0x62, "TV-Y7-FV"});
    for (unsigned level = 4; level <= 6; ++level)
        for (unsigned dvsl = 1; dvsl < (level == 6 ? 8 : 16); ++dvsl)
            codes.push_back({0x48 | (dvsl & 8) << 2, 0x40 | (dvsl & 7) << 3 | level,
                             std::string(std::array{"TV-PG-", "TV-14-", "TV-MA-"}[level - 4]) +
                                 (dvsl & 8 ? "D" : "") + (dvsl & 2 ? "S" : "") +
                                 (dvsl & 1 ? "L" : "") + (dvsl & 4 ? "V" : "")});
    return codes;
}

} // namespace

TEST_CASE("every valid rating arrives through the registers, with the inset off") {
    for (const char* part : {"m65667", "m65669", "m65665"}) {
        Set set(part);
        RatingDecoder decoder;
        for (const auto& [first, second, name] : valid_codes()) {
            const unsigned sum = 0x01 + 0x05 + first + second + 0x0f;
            for (const auto& [a, b] : {std::pair{1U, 5U}, {first, second}, {0x0fU, 0x200 - sum}}) {
                set.send({{{0x80, 0x80}, {with_parity(a), with_parity(b)}}});
                decoder.feed(read_sliced_pair(set.chip, 2).value_or(BytePair{}), 0s);
            }
            CHECK(to_string(decoder.rating(0s).value_or(Rating{.level = 6})) == name);

            RatingDecoder round_trip;
            for (const BytePair pair : encode_rating(parse_rating(name)))
                round_trip.feed(pair, 0s);
            CHECK(round_trip.rating(0s) == decoder.rating(0s));
        }
    }
}

TEST_CASE("the slicer makes no error at the standard's limits, even with noise at 25 dB") {
    Set set("m65665");
    CHECK(set.errors_at_the_limits(64) == 0);
    set.station.add_noise(25);
    CHECK(set.errors_at_the_limits(5000) == 0);
    set.station.add_noise(8);
    CHECK(set.errors_at_the_limits(64) > 0);
}

TEST_CASE("a slow reader loses pairs, and none is read twice") {
    Set set("m65669");
    set.send({{{0xc1, 0xc2}, {0x43, 0xc4}}});
    set.send({{{0x45, 0x46}, {0xc7, 0xc8}}});
    CHECK(read_sliced_pair(set.chip, 1) == BytePair{0x45, 0x46});
    CHECK(!read_sliced_pair(set.chip, 1));
    CHECK(read_sliced_pair(set.chip, 2) == BytePair{0xc7, 0xc8});
    CHECK(!read_sliced_pair(set.chip, 2));
}

TEST_CASE("libzvbi reads the encoder's line 21") {
    struct Grey final : model::PictureSource {
        const model::Picture* next_picture() override { return &picture; }
        std::vector<std::uint8_t> row = std::vector<std::uint8_t>(720, 128);
        model::Picture picture{{row.data(), row.data(), row.data()}, {}, 1, {}};
    } grey;
    model::Encoder encoder(model::Standard::ntsc, grey);

    vbi_raw_decoder decoder;
    vbi_raw_decoder_init(&decoder);
    const vbi_sampling_par par = sampling(130, 780);
    std::memcpy(&decoder, &par, offsetof(vbi_raw_decoder, services));
    REQUIRE(vbi_raw_decoder_add_services(&decoder, VBI_SLICED_CAPTION_525, 0));

    std::vector<Sample> signal;
    for (unsigned byte = 0; byte < 128; ++byte) {
        const Pairs pairs{
            {{with_parity(byte), with_parity(~byte)}, {with_parity(byte * 5), with_parity(byte)}}};
        grey.picture.line21 = {pairs[0], pairs[1]};
        for (signal.clear(); signal.size() < frame;) {
            const model::SignalBlock block = encoder.next(model::Socket::composite);
            signal.insert(signal.end(), block.video, block.video + block.size);
        }
        REQUIRE(signal.size() == frame);
        std::vector<std::uint8_t> raw;
        for (const int number : data_lines)
            for (int i = par.offset; i < line; ++i)
                raw.push_back(60 + signal[(number - 1) * line + i] * 14 / (10 * units_per_ire));
        std::array<vbi_sliced, 2> sliced{};
        REQUIRE(vbi_raw_decode(&decoder, raw.data(), sliced.data()) == 2);
        for (int field : {0, 1})
            CHECK(BytePair{sliced[field].data[0], sliced[field].data[1]} == pairs[field]);
    }
    vbi_raw_decoder_destroy(&decoder);
}
