#include "runsheet/core/message.hpp"

#include <algorithm>

namespace runsheet {
namespace {

Message rounded(double value, const char* precision, int digits) {
  Message made;
  made.kind = Message::Kind::rounded;
  made.key = precision;
  made.number = value;
  made.digits = digits;
  return made;
}

Message list_of(Messages items, const char* joint, std::size_t most) {
  std::erase_if(items, [](const Message& item) { return item.empty(); });
  if (items.size() > most) {
    const std::size_t rest = items.size() - (most - 1);
    items.resize(most - 1);
    items.push_back(say("{count, number} more", rest));
  }
  if (items.size() < 2) return items.empty() ? Message() : items[0];
  Message made;
  made.kind = Message::Kind::list;
  made.key = joint;
  made.parts = std::move(items);
  return made;
}

}  // namespace

Message::Message() = default;
Message::Message(const Message& other) = default;
Message::Message(Message&& other) noexcept = default;
Message& Message::operator=(const Message& other) = default;
Message& Message::operator=(Message&& other) noexcept = default;
Message::~Message() = default;
bool Message::operator==(const Message& other) const = default;

Message verbatim(std::string_view given) {
  Message made;
  made.key = given;
  return made;
}

Messages verbatim(const std::vector<std::string>& given) {
  Messages made;
  for (const std::string& each : given) made.push_back(verbatim(each));
  return made;
}

Message to_digits(double value, int digits) { return rounded(value, "most", digits); }
Message to_decimals(double value, int decimals) { return rounded(value, "decimals", decimals); }
Message as_percent(double share) { return rounded(share, "percent", 0); }

Message as_p_value(double p) {
  constexpr double least = 0.0001;
  if (p < least) return say("P\u00a0<\u00a0{p}", to_decimals(least, 4));
  return say("P\u00a0=\u00a0{p}", rounded(p, "brief_p", 0));
}

Message and_list(Messages items, std::size_t most) { return list_of(std::move(items), "and", most); }
Message and_list(const std::vector<std::string>& names, std::size_t most) { return and_list(verbatim(names), most); }
Message or_list(Messages items, std::size_t most) { return list_of(std::move(items), "or", most); }
Message or_list(const std::vector<std::string>& names, std::size_t most) { return or_list(verbatim(names), most); }
Message comma_list(Messages items) { return list_of(std::move(items), "comma", SIZE_MAX); }
Message sentences(Messages items) { return list_of(std::move(items), "sentences", SIZE_MAX); }

Message detail::number_value(double value) {
  Message made;
  made.kind = Message::Kind::number;
  made.number = value;
  return made;
}

Message detail::filled(const char* key, std::span<Message> values) {
  Message made;
  made.kind = Message::Kind::templated;
  made.key = key;
  each_argument(key, [&](std::string_view name) {
    if (std::ranges::find(made.names, name) == made.names.end()) made.names.emplace_back(name);
  });
  made.parts.assign(std::make_move_iterator(values.begin()), std::make_move_iterator(values.end()));
  return made;
}

}  // namespace runsheet
