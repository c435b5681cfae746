// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace pipctl {

/// A JSON value that is being built. Objects keep their keys in order. It hides nlohmann::json,
/// whose header would add seconds to the build and the lint of each command.
class Json {
public:
    Json(); ///< null
    Json(bool value);
    Json(std::int64_t value);
    Json(double value);
    Json(std::string_view text);
    Json(const std::string& text) : Json(std::string_view(text)) {}
    Json(const char* text) : Json(std::string_view(text)) {}
    template <class T>
    requires std::is_integral_v<T> Json(T value) : Json(static_cast<std::int64_t>(value)) {}
    template <class T>
    Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
    Json(const Json& other);
    Json& operator=(const Json& other);
    ~Json();

    static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
    static Json array();
    template <class Range>
    static Json array_of(const Range& items) {
        Json list = array();
        for (const auto& item : items)
            list.push(item);
        return list;
    }
    void set(std::string_view key, const Json& value);
    void push(const Json& value);

    /// One line on stdout.
    void print() const;

private:
    struct Value;
    std::unique_ptr<Value> value_;
};

} // namespace pipctl
