#include "runsheet/read/names.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

// Not prose: letters.
/// The letters U+00C0 to U+00DF, and again from U+00E0, without their accents.
constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnooooo ouuuuy s";

std::string run_together(std::string words) {
  std::erase_if(words, [](char letter) { return letter == ' ' || (letter >= '0' && letter <= '9'); });
  return words;
}

std::string_view before_units(std::string_view name) {
  const std::size_t bracket = name.find_first_of("([");
  return name.substr(0, std::min<std::size_t>(bracket == 0 ? name.size() : bracket, 100));
}

}  // namespace

std::string plain_words(std::string_view name) {
  enum class Kind { gap, lower, upper, digit };
  std::string words;
  Kind last = Kind::gap;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto byte = static_cast<unsigned char>(name[i]);
    std::string letters(1, name[i]);
    Kind kind = byte >= 0x80 || (byte >= 'a' && byte <= 'z') ? Kind::lower : Kind::gap;
    if (byte >= 'A' && byte <= 'Z') kind = Kind::upper;
    if (byte >= '0' && byte <= '9') kind = Kind::digit;
    if (byte == 0xC3 && i + 1 < name.size()) {
      const auto next = static_cast<unsigned char>(name[++i]);
      letters = next == 0x9F ? "ss" : std::string(1, unaccented[next % 32]);
    }
    const bool starts = last == Kind::gap || (kind == Kind::digit) != (last == Kind::digit) ||
                        (kind == Kind::upper && last == Kind::lower && byte < 0x80);
    if (kind != Kind::gap) words += text(starts && !words.empty() ? " " : "", lower_case(letters));
    last = kind;
  }
  return words;
}

bool is_listed(std::string_view word, std::string_view list) {
  return !word.empty() && list.find(text(" ", word, " ")) != std::string_view::npos;
}

bool has_word(std::string_view name, std::string_view list) {
  const std::string words = plain_words(before_units(name));
  return is_listed(run_together(words), list) ||
         std::ranges::any_of(split(words, ' '), [&](const std::string& word) { return is_listed(word, list); });
}

std::vector<std::string> words_of(std::string_view name) {
  const std::string words = plain_words(before_units(name));
  return words.empty() ? std::vector<std::string>{} : split(words, ' ');
}

bool is_grouping(Sense sense) {
  return sense >= Sense::whole_plot && sense != Sense::run_order && sense != Sense::time && sense != Sense::unknown;
}

IndexedName split_index(std::string_view heading) {
  constexpr std::string_view gaps = " _.-#";
  const auto tail_of = [&](std::string_view letters) { return heading.find_last_not_of(letters) + 1; };
  std::size_t start = tail_of("0123456789");
  if (start == heading.size()) {
    start = tail_of("IVX");
    if (start == heading.size() && start > 2 && heading.back() >= 'A' && heading.back() <= 'Z') --start;
    if (start > 0 && gaps.find(heading[start - 1]) == std::string_view::npos) start = heading.size();
  }
  const std::string_view stem = heading.substr(0, start);
  if (start == heading.size()) return {std::string(heading), ""};
  return {std::string(stem.substr(0, stem.find_last_not_of(gaps) + 1)), std::string(heading.substr(start))};
}

}  // namespace runsheet
