// SPDX-License-Identifier: MIT
#include "json.hpp"

#include <nlohmann/json.hpp>

#include <cstdio>

namespace pipctl {

// NOLINTNEXTLINE(bugprone-exception-escape): making a null value takes no path that throws
struct Json::Value {
    nlohmann::ordered_json json;
};

Json::Json() : value_(std::make_unique<Value>()) {}
Json::Json(bool value) : value_(new Value{value}) {}
Json::Json(std::int64_t value) : value_(new Value{value}) {}
Json::Json(double value) : value_(new Value{value}) {}
Json::Json(std::string_view text) : value_(new Value{std::string(text)}) {}
Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}
Json::~Json() = default;

Json& Json::operator=(const Json& other) {
    if (this != &other)
        *value_ = *other.value_;
    return *this;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
    Json result;
    result.value_->json = nlohmann::ordered_json::object();
    for (const auto& [key, value] : members)
        result.set(key, value);
    return result;
}

Json Json::array() {
    Json result;
    result.value_->json = nlohmann::ordered_json::array();
    return result;
}

void Json::set(std::string_view key, const Json& value) {
    value_->json[std::string(key)] = value.value_->json;
}

void Json::push(const Json& value) {
    value_->json.push_back(value.value_->json);
}

void Json::print() const {
    std::puts(value_->json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace).c_str());
}

} // namespace pipctl
