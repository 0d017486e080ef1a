// The functions that embind exports. Values cross as one tape, since a call into JavaScript for each field would
// outlast the analysis. web/engine/tape.ts is the other half, and describes the tape.
// Addresses cross as doubles, which JavaScript never takes for negative.
#include <emscripten/bind.h>

#include <cstdint>
#include <deque>
#include <new>
#include <string>

#include "runsheet/api/call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/table/labels.hpp"
#include "wasm/fitter.hpp"

// Emscripten's own copy is compiled for size with nothing inlined, which makes each append several calls deep.
template class std::basic_string<char>;

namespace {

using runsheet::Value;
using enum Value::Kind;

/// What one call holds until JavaScript has read the reply.
struct Exchange {
  std::deque<std::string> texts;
  std::vector<double> tape;
  Value reply;
};

Exchange exchange;

double address_of(const void* place) { return static_cast<double>(reinterpret_cast<std::uintptr_t>(place)); }

std::string take_text() {
  std::string text = std::move(exchange.texts.front());
  exchange.texts.pop_front();
  return text;
}

Value read_value(const double*& next) {
  Value value(static_cast<Value::Kind>(*next++));
  if (value.kind == boolean || value.kind == number) value.number = *next++;
  if (value.kind == string) value.string = take_text();
  for (double left = value.kind >= numbers ? *next++ : 0; left > 0; --left) {
    if (value.kind == numbers) {
      value.numbers.push_back(*next++);
      continue;
    }
    if (value.kind == object) value.keys.push_back(take_text());
    value.add(read_value(next));
  }
  return value;
}

void write_text(std::string_view text, runsheet::Labels& known) {
  // A long text is a whole column, and is not worth the hashing.
  const int count = known.size();
  const int index = text.size() > 100'000 ? -1 : known.add(text);
  exchange.tape.push_back(index);
  if (index >= 0 && index < count) return;
  exchange.tape.push_back(address_of(text.data()));
  exchange.tape.push_back(static_cast<double>(text.size()));
}

void write_value(const Value& value, runsheet::Labels& known) {
  std::vector<double>& tape = exchange.tape;
  tape.push_back(static_cast<double>(value.kind));
  if (value.kind == boolean || value.kind == number) tape.push_back(value.number);
  if (value.kind == string) write_text(value.string, known);
  if (value.kind < numbers) return;
  tape.push_back(static_cast<double>(value.kind == numbers ? value.numbers.size() : value.items.size()));
  if (value.kind == numbers) tape.push_back(address_of(value.numbers.data()));
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    if (value.kind == object) write_text(value.keys[i], known);
    write_value(value.items[i], known);
  }
}

void write_reply(std::string_view key, Value&& content) {
  exchange.reply = Value(object);
  exchange.reply.add(key, std::move(content));
  exchange.tape.clear();
  runsheet::Labels known;
  write_value(exchange.reply, known);
}

void refuse(std::string message) {
  Value refusal(string);
  refusal.string = std::move(message);
  write_reply("refusal", std::move(refusal));
}

/// Room for the next text of the request.
double add_text(std::size_t bytes) { return address_of(exchange.texts.emplace_back(bytes, ' ').data()); }

/// Room for the tape of a list that holds the call's name and its request.
double start_tape(std::size_t length) {
  exchange.tape.resize(length);
  return address_of(exchange.tape.data());
}

/// The tape of the reply.
double answer() {
  static runsheet::Session session(runsheet::engine_fitter());
  try {
    const double* next = exchange.tape.data();
    const Value asked = read_value(next);
    write_reply("result", runsheet::call(session, asked.items[0].string, asked.items[1]));
  } catch (const runsheet::Error& error) {
    refuse(error.what());
  } catch (const std::bad_alloc&) {
    refuse("This needs more memory than there is. Use fewer rows or a smaller model.");
  } catch (const std::exception& fault) {
    refuse(std::string("Runsheet failed, through no fault in your data: ") + fault.what());
  }
  return address_of(exchange.tape.data());
}

void release() { exchange = {}; }

}  // namespace

EMSCRIPTEN_BINDINGS(runsheet) {
  emscripten::function("addText", &add_text);
  emscripten::function("startTape", &start_tape);
  emscripten::function("answer", &answer);
  emscripten::function("release", &release);
  emscripten::function("declarations", &runsheet::typescript_declarations);
}
