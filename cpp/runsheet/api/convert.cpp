#include "runsheet/api/convert.hpp"

#include <algorithm>

namespace runsheet {

Value object_of(std::span<const std::string_view> names, std::span<const FieldOut> fields) {
  Value value(Value::Kind::object);
  value.reserve(fields.size());
  for (std::size_t at = 0; at < fields.size(); ++at) value.add(names[at], fields[at].convert(fields[at].field));
  return value;
}

void take_fields(const Value& object, std::span<const std::string_view> names, std::span<const FieldIn> fields) {
  for (std::size_t at = 0; at < fields.size(); ++at) {
    const Value* given = object.find(names[at]);
    if (given && given->kind != Value::Kind::null) fields[at].convert(*given, fields[at].field, names[at]);
  }
}

Value term_value(const TermName& term) {
  Value factors(Value::Kind::list);
  Value powers(Value::Kind::list);
  factors.reserve(term.atoms().size());
  const bool has_powers = std::ranges::any_of(term.atoms(), [](const Atom& atom) { return atom.power > 1; });
  for (const Atom& atom : term.atoms()) {
    factors.add(to_value(atom.base()));
    if (has_powers) powers.add(to_value(atom.power));
  }
  Value value(Value::Kind::object);
  value.reserve(4);
  value.add("id", to_value(term.id()));
  value.add("factors", std::move(factors));
  value.add("powers", std::move(powers));
  value.add("negative", to_value(term.is_negative()));
  return value;
}

Value message_value(const Message& message) {
  using enum Message::Kind;
  if (message.kind == verbatim) return to_value(message.key);
  if (message.kind == number) return to_value(message.number);
  Value value(Value::Kind::object);
  if (message.kind == rounded) {
    Value digits(Value::Kind::object);
    digits.add(message.key, to_value(message.digits));
    value.add("kind", to_value("rounded"));
    value.add("value", to_value(message.number));
    value.add("precision", message.key == "most" || message.key == "decimals" ? digits : to_value(message.key));
  } else if (message.kind == list) {
    value.add("kind", to_value("joined"));
    value.add("joint", to_value(message.key));
    value.add("items", to_value(message.parts));
  } else {
    Value values(Value::Kind::object);
    for (std::size_t at = 0; at < message.parts.size(); ++at)
      values.add(message.names[at], to_value(message.parts[at]));
    value.add("kind", to_value("message"));
    value.add("key", to_value(message.key));
    value.add("values", std::move(values));
  }
  return value;
}

Message message_from(const Value& value, std::string_view field) {
  using enum Value::Kind;
  if (value.kind == number) return detail::number_value(value.number);
  if (value.kind != object) return verbatim(value.expect(string, field).string);
  const Value nothing;
  const auto part = [&](const char* key, Value::Kind kind) -> const Value& {
    return (value.find(key) ? *value.find(key) : nothing).expect(kind, field);
  };
  Message message;
  if (const Value* precision = value.find("precision")) {
    message.kind = Message::Kind::rounded;
    message.number = part("value", number).number;
    message.key = precision->keys.empty() ? precision->string : precision->keys[0];
    if (!precision->keys.empty()) from_value(precision->items[0], message.digits, field);
    message.digits = std::clamp(message.digits, 0, 100);
  } else if (value.find("joint")) {
    message.kind = Message::Kind::list;
    message.key = part("joint", string).string;
    from_value(part("items", list), message.parts, field);
  } else {
    message.kind = Message::Kind::templated;
    message.key = part("key", string).string;
    message.names = part("values", object).keys;
    for (const Value& each : part("values", object).items) message.parts.push_back(message_from(each, field));
  }
  return message;
}

void refuse_number(std::string_view field, double given, bool is_whole) {
  throw Error(is_whole ? say("\"{field}\" cannot be {given}. Give a whole number of ordinary size.", field, given)
                       : say("\"{field}\" cannot be {given}. Give a number of ordinary size.", field, given));
}

void refuse_choice(std::string_view field, std::string_view given, std::span<const std::string_view> choices) {
  const std::vector<std::string> names(choices.begin(), choices.end());
  throw Error(
      say("\"{field}\" cannot be \"{given}\". Choose from {choices}.", field, given, and_list(names, names.size())));
}

}  // namespace runsheet
