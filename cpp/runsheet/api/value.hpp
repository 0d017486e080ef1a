#pragma once

#include <string>
#include <vector>

namespace runsheet {

/// A plain value as JavaScript sees it. Requests arrive, and results leave, in this form.
struct Value {
  enum class Kind { null, boolean, number, string, numbers, list, object };

  Kind kind = Kind::null;
  double number = 0;  ///< Also a boolean.
  std::string string;
  std::vector<double> numbers;    ///< A Float64Array.
  std::vector<Value> items;       ///< Of a list, or the fields of an object.
  std::vector<std::string> keys;  ///< Of an object.

  // Out of line, so that the many conversions share one copy of each.
  Value();
  explicit Value(Kind of_kind);
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  /// Makes room for so many items, and for their keys if it is an object.
  void reserve(std::size_t count);
  void add(Value&& item);
  void add(std::string_view key, Value&& field);

  /// Null when the object has no such field.
  const Value* find(std::string_view key) const;

  /// Refuses, naming the field, a value of another kind.
  const Value& expect(Kind wanted, std::string_view field) const;
};

}  // namespace runsheet
