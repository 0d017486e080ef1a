#include "runsheet/api/value.hpp"

#include <array>

#include "runsheet/core/error.hpp"

namespace runsheet {

Value::Value() = default;
Value::Value(Kind of_kind) : kind(of_kind) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

void Value::reserve(std::size_t count) {
  items.reserve(count);
  if (kind == Kind::object) keys.reserve(count);
}

void Value::add(Value&& item) { items.push_back(std::move(item)); }

void Value::add(std::string_view key, Value&& field) {
  keys.emplace_back(key);
  items.push_back(std::move(field));
}

const Value* Value::find(std::string_view key) const {
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i] == key) return &items[i];
  }
  return nullptr;
}

const Value& Value::expect(Kind wanted, std::string_view field) const {
  if (kind == wanted) return *this;
  const std::array kinds{"null", "boolean", "number", "string", "Float64Array", "array", "object"};
  throw Error(say("In the request, \"{field}\" must be of the type {type}.", field, kinds[static_cast<int>(wanted)]));
}

}  // namespace runsheet
