#pragma once

#include <string>
#include <vector>

#include "runsheet/core/english.hpp"

namespace runsheet {

inline std::vector<std::string> in_english(const Messages& messages) {
  std::vector<std::string> words;
  for (const Message& message : messages) words.push_back(in_english(message));
  return words;
}

}  // namespace runsheet
