// The two functions that embind exports. Requests and results are plain JavaScript values.
#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <array>
#include <deque>
#include <new>
#include <string>
#include <string_view>
#include <unordered_map>

#include "runsheet/api/call.hpp"
#include "runsheet/api/convert.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "wasm/fitter.hpp"

// Emscripten's own copy is compiled for size with nothing inlined, which makes each append several calls deep.
template class std::basic_string<char>;

namespace {

using emscripten::typed_memory_view;
using emscripten::val;
using runsheet::say;
using runsheet::Value;
using enum Value::Kind;

val bytes_of(std::string_view text) {
  return val(typed_memory_view(text.size(), reinterpret_cast<const unsigned char*>(text.data())));
}

// Embind's own conversion of text drops a leading byte order mark, and is slow for a whole table.
std::string encoded(const val& text) {
  static const val encoder = val::global("TextEncoder").new_();
  // ASCII takes a byte for each character, and is written in place. What does not fit is encoded apart.
  std::string result(text["length"].as<std::size_t>(), ' ');
  const val done = encoder.call<val>("encodeInto", text, bytes_of(result));
  const auto read = done["read"].as<std::size_t>();
  if (read == result.size()) return result;
  const val rest = encoder.call<val>("encode", text.call<val>("slice", read));
  const auto written = done["written"].as<std::size_t>();
  result.resize(written + rest["length"].as<std::size_t>());
  bytes_of(result).call<void>("set", rest, written);
  return result;
}

val decoded(std::string_view text) {
  static const val decoder = [] {
    val options = val::object();
    options.set("ignoreBOM", true);
    return val::global("TextDecoder").new_(val("utf-8"), options);
  }();
  return decoder.call<val>("decode", bytes_of(text));
}

// Not prose: the name of a class.
val object_class() { return val::global("Object"); }

Value from_javascript(const val& given) {
  Value value;
  if (given.isNumber() || given.isTrue() || given.isFalse()) {
    value.kind = given.isNumber() ? number : boolean;
    value.number = given.isNumber() ? given.as<double>() : given.isTrue();
  } else if (given.isString()) {
    value.kind = string;
    value.string = encoded(given);
  } else if (given.isArray()) {
    value.kind = list;
    for (int i = 0, count = given["length"].as<int>(); i < count; ++i) value.add(from_javascript(given[i]));
  } else if (given.instanceof(val::global("Float64Array"))) {
    value.kind = numbers;
    value.numbers = emscripten::convertJSArrayToNumberVector<double>(given);
  } else if (!given.isNull() && !given.isUndefined()) {
    value.kind = object;
    for (const val& key : object_class().call<val>("keys", given)) value.add(encoded(key), from_javascript(given[key]));
  }
  return value;
}

/// Writes one reply, which shares nothing with the engine's memory. Each distinct text is decoded once.
class Writer {
 public:
  val write(const Value& value) {
    if (value.kind == null) return val::null();
    if (value.kind == boolean) return val(value.number != 0);
    if (value.kind == number) return val(value.number);
    if (value.kind == string) return text(value.string);
    if (value.kind == numbers)
      return val(typed_memory_view(value.numbers.size(), value.numbers.data())).call<val>("slice");
    val whole = value.kind == list ? val::array() : val::object();
    for (std::size_t i = 0; i < value.items.size(); ++i) {
      if (value.kind == list) {
        put(whole, place(i), value.items[i]);
      } else if (value.keys[i] != "__proto__") {
        put(whole, text(value.keys[i]), value.items[i]);
      } else {
        // A user's column may have this name, and assigning to it would set the prototype.
        val field = val::object();
        field.set("value", write(value.items[i]));
        field.set("enumerable", true);
        object_class().call<void>("defineProperty", whole, text(value.keys[i]), field);
      }
    }
    return whole;
  }

 private:
  /// Each handle that is made or copied is a call to JavaScript, so those that recur are lent.
  void put(val& whole, const val& key, const Value& item) {
    if (item.kind == string) return whole.set(key, text(item.string));
    if (item.kind == boolean) return whole.set(key, truths_[item.number != 0]);
    whole.set(key, write(item));
  }

  const val& place(std::size_t index) {
    while (places_.size() <= index) places_.emplace_back(places_.size());
    return places_[index];
  }

  const val& text(std::string_view given) {
    const auto [entry, is_new] = known_.try_emplace(given);
    if (is_new) entry->second = decoded(given);
    return entry->second;
  }

  std::unordered_map<std::string_view, val> known_;
  std::deque<val> places_;
  std::array<val, 2> truths_{val(false), val(true)};
};

val reply(const char* key, const val& content) {
  val whole = val::object();
  whole.set(key, content);
  return whole;
}

val refusal(const runsheet::Message& why) { return reply("refusal", Writer().write(runsheet::message_value(why))); }

val answer(const std::string& name, const val& request) {
  static runsheet::Session session(runsheet::engine_fitter());
  try {
    return reply("result", Writer().write(runsheet::call(session, name, from_javascript(request))));
  } catch (const runsheet::Error& error) {
    return refusal(error.message());
  } catch (const std::bad_alloc&) {
    return refusal(say("This needs more memory than there is. Use fewer rows or a smaller model."));
  } catch (const std::exception&) {
    return refusal(
        say("Runsheet failed, through no fault in your data. Try another model or method, and please report it."));
  }
}

}  // namespace

EMSCRIPTEN_BINDINGS(runsheet) {
  emscripten::function("answer", &answer);
  emscripten::function("declarations", &runsheet::typescript_declarations);
}
