#include "runsheet/teach/working/letters.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

#include "runsheet/core/text.hpp"

namespace runsheet::working {

std::vector<std::string> factor_letters(const std::vector<std::string>& names) {
  std::vector<std::string> letters;
  for (const std::string& name : names) {
    if (name.size() != 1 || !std::isalpha(static_cast<unsigned char>(name[0]))) break;
    const std::string capital(1, static_cast<char>(std::toupper(name[0])));
    if (capital != "I" && !has(letters, capital)) letters.push_back(capital);
  }
  if (letters.size() == names.size()) return letters;
  constexpr std::string_view alphabet = "ABCDEFGHJKLMNOPQRSTUVWXYZ";
  letters.clear();
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto round = static_cast<int>(i / alphabet.size());
    letters.push_back(text(alphabet[i % alphabet.size()], round > 0 ? lowered(round + 1) : ""));
  }
  return letters;
}

void tell_letters(Steps& steps, const std::vector<std::string>& names) {
  const std::vector<std::string> letters = factor_letters(names);
  if (letters == names) return;
  Messages key;
  for (std::size_t i = 0; i < names.size(); ++i) key.push_back(say("{letter} for {factor}", letters[i], names[i]));
  steps.tell(say("Write {letters}.", and_list(key, key.size())));
}

std::string spelled(const Word& word, const std::vector<std::string>& letters) {
  std::string written = word.sign < 0 ? "−" : "";
  for (const int factor : word.factors) written += letters[factor];
  return word.factors.empty() ? written + "I" : written;
}

std::string lowered(int digits) {
  constexpr std::string_view subscripts = "₀₁₂₃₄₅₆₇₈₉";
  constexpr std::size_t bytes = subscripts.size() / 10;
  return (digits > 9 ? lowered(digits / 10) : "") + std::string(subscripts.substr(bytes * (digits % 10), bytes));
}

}  // namespace runsheet::working
