#pragma once

#include <string>
#include <vector>

#include "runsheet/algebra/words.hpp"
#include "runsheet/teach/working/steps.hpp"

namespace runsheet::working {

/// A capital for each factor, to write words with: its name if all are single letters, and otherwise A, B, C, ...
/// Past Z come A₂, B₂, ...
std::vector<std::string> factor_letters(const std::vector<std::string>& names);

/// Says which factor each letter stands for, unless they are the names.
void tell_letters(Steps& steps, const std::vector<std::string>& names);

/// ABD, −ACE or I.
std::string spelled(const Word& word, const std::vector<std::string>& letters);

/// 12 as ₁₂.
std::string lowered(int digits);

}  // namespace runsheet::working
