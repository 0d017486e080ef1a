#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "runsheet/read/guess.hpp"
#include "runsheet/table/table.hpp"

/// The ways in which a column writes its levels.
namespace runsheet {

struct Spelling {
  std::string label;
  int count = 0;
};

/// The distinct filled cells, commonest first; none when there are more than `most`.
std::vector<Spelling> spellings_of(const Column& column, std::size_t most);

/// The count of the commonest, over that of the rarest.
double unevenness(const std::vector<Spelling>& spellings);

/// The spellings that share a key, merged under the commonest.
struct Merger {
  std::unordered_map<std::string, std::string> replacement;
  Messages examples;
  std::vector<Spelling> merged;
};

Merger merge_by(const std::vector<Spelling>& spellings, const std::function<std::string(const std::string&)>& key_of);

void apply_merger(const Merger& merger, Column& column);

/// Its answers are "merge" and "keep".
Guess merger_guess(std::string key, Message seen, bool is_likely);

}  // namespace runsheet
