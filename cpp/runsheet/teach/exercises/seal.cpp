#include "runsheet/teach/exercises/seal.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {

std::uint64_t hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

std::string seal_of(const Table& table, const Model& key) {
  const int bad_row = key.excluded.empty() ? -1 : key.excluded[0];
  const std::string results = join(column_named(table, key.response).cells, " ");
  return text(hash_of(text(static_cast<int>(key.scale.kind), ' ', bad_row, ' ', results)));
}

Model unseal(const Table& table, const Model& told, const std::string& seal) {
  const Message cure = say("Open your teacher's link again, and start afresh.");
  limits::require(limits::exercise_runs, row_count(table), cure);
  Model key = told;
  using enum ScaleKind;
  for (const ScaleKind kind : {log, square_root, reciprocal, identity}) {
    key.scale = {kind};
    if (seal_of(table, key) == seal) return key;
  }
  for (int row = 0; row < row_count(table); ++row) {
    key.excluded = {row};
    if (seal_of(table, key) == seal) return key;
  }
  throw Error(sentences({say("The record of this exercise was altered, so entries cannot be checked."), cure}));
}

}  // namespace runsheet
