// SPDX-License-Identifier: MIT
#include "video/source.hpp"

#include "io/stop.hpp"
#include "video/camera.hpp"
#include "video/converter.hpp"
#include "video/movie_reader.hpp"
#include "video/pattern.hpp"
#include "video/v4l2.hpp"
#include "video/y4m_reader.hpp"

namespace pipchip::host {
namespace {

class NoSignal final : public Source {
public:
    explicit NoSignal(const SourceRequest& request) {
        info_.format.size = request.size;
        info_.format.matrix = usual_matrix(request.size);
        info_.endless = true;
    }

    Shot shot(std::int64_t /*tick*/) override { return {}; }
};

// A pipe cannot be looked into beforehand, so there the name decides.
bool holds_y4m(InputFile& file) {
    const std::string extension = extension_of(file.name());
    if (extension == "y4m")
        return true;
    return file.seekable() && !file.is_stdin() ? file.starts_with(y4m_magic) : extension.empty();
}

std::unique_ptr<Source> open_file(const std::string& path, const SourceRequest& request) {
    auto file = std::make_unique<InputFile>(path);
    const auto open = holds_y4m(*file) ? open_y4m : open_movie;
    return std::make_unique<Clip>(open(std::move(file), request), request.rate);
}

} // namespace

std::unique_ptr<Source> open_source(const std::string& name, const SourceRequest& request) {
    if (name == "none")
        return std::make_unique<NoSignal>(request);
    if (names_pattern(name))
        return open_pattern(name, request);
    if (names_device(name))
        return open_camera(name, request);
    return open_file(name, request);
}

Image load_rgba(const std::string& path) {
    const auto source = open_file(path, {});
    const Image* image = source->shot(0).image;
    if (!image)
        throw Interrupted();
    return Scaler().scale(*image, image->format.as(AV_PIX_FMT_RGBA));
}

} // namespace pipchip::host
