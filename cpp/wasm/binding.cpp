#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <new>

#include "runsheet/api/call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"

namespace {

using emscripten::val;
using runsheet::Value;
using enum Value::Kind;

Value from_js(const val& given) {
  Value value;
  if (given.isNumber() || given.isTrue() || given.isFalse()) {
    value.kind = given.isNumber() ? number : boolean;
    value.number = given.isNumber() ? given.as<double>() : static_cast<double>(given.isTrue());
  } else if (given.isString()) {
    value.kind = string;
    value.string = given.as<std::string>();
  } else if (given.isArray()) {
    value.kind = list;
    for (int i = 0, count = given["length"].as<int>(); i < count; ++i) value.add(from_js(given[i]));
  } else if (given.instanceof(val::global("Float64Array"))) {
    value.kind = numbers;
    value.numbers = emscripten::convertJSArrayToNumberVector<double>(given);
  } else if (!given.isNull() && !given.isUndefined()) {
    value.kind = object;
    for (const Value& key : from_js(val::global("Object").call<val>("keys", given)).items) {
      value.add(key.string, from_js(given[key.string]));
    }
  }
  return value;
}

val to_js(const Value& value) {
  if (value.kind == null) return val::null();
  if (value.kind == boolean) return val(value.number != 0);
  if (value.kind == number) return val(value.number);
  if (value.kind == string) return val(value.string);
  if (value.kind == numbers) {
    // A copy: a view of the engine's memory would not outlive the call.
    return val(emscripten::typed_memory_view(value.numbers.size(), value.numbers.data())).call<val>("slice");
  }
  val result = value.kind == list ? val::array() : val::object();
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    result.set(value.kind == list ? val(i) : val(value.keys[i]), to_js(value.items[i]));
  }
  return result;
}

val answer(const std::string& name, const val& request) {
  static runsheet::Session session;
  val reply = val::object();
  try {
    reply.set("result", to_js(runsheet::call(session, name, from_js(request))));
  } catch (const runsheet::Error& error) {
    reply.set("refusal", std::string(error.what()));
  } catch (const std::bad_alloc&) {
    reply.set("refusal", "This needs more memory than there is. Use fewer rows or a smaller model.");
  } catch (const std::exception& fault) {
    reply.set("refusal", std::string("Runsheet failed, through no fault in your data: ") + fault.what());
  }
  return reply;
}

}  // namespace

EMSCRIPTEN_BINDINGS(runsheet) {
  emscripten::function("call", &answer);
  emscripten::function("declarations", &runsheet::typescript_declarations);
}
