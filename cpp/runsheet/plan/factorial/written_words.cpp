#include "runsheet/plan/factorial/written_words.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/numerals.hpp"

namespace runsheet {
namespace {

struct WordReader {
  std::string_view rest;
  const std::vector<std::string>& names;
  const std::vector<std::string>& letters;
  const Message& what;

  bool take(std::string_view token) {
    if (!rest.starts_with(token)) return false;
    rest.remove_prefix(token.size());
    return true;
  }

  /// Takes the token and the spaces around it, or nothing.
  bool take_spaced(std::string_view token) {
    const std::string_view before = rest;
    skip_spaces();
    const bool found = take(token);
    skip_spaces();
    if (!found) rest = before;
    return found;
  }

  void skip_spaces() { rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t\r"))); }

  /// The longest name that comes next; failing that a letter; failing that either in any case. -1 for none.
  int take_factor() {
    for (const bool exact : {true, false}) {
      for (const std::vector<std::string>* list : {&names, &letters}) {
        int found = -1;
        for (int i = 0; i < list->size(); ++i) {
          const std::string& name = (*list)[i];
          const bool fits =
              exact ? rest.starts_with(name) : lower_case(rest.substr(0, name.size())) == lower_case(name);
          if (fits && !name.empty() && (found < 0 || name.size() > (*list)[found].size())) found = i;
        }
        if (found < 0) continue;
        rest.remove_prefix((*list)[found].size());
        return found;
      }
    }
    return -1;
  }

  int take_power() {
    take("^");
    for (int power = 1; power <= 9; ++power) {
      if (take(text(power)) || take(superscripts[power])) return power;
    }
    return 1;
  }

  [[noreturn]] void refuse(std::string_view part) const {
    throw Error(say(
        "{field}: \"{word}\" is not a product of factors. The factors are {factors}. Correct it, or add the factor.",
        what, part.substr(0, part.find_first_of(",;\n")), and_list(names)));
  }

  WrittenWord take_word() {
    const std::string_view start = rest;
    WrittenWord word{std::vector<int>(names.size())};
    if (take_spaced("-") || take_spaced("−")) {
      word.sign = -1;
    } else {
      take_spaced("+");
    }
    int factor = take_factor();
    if (factor < 0 && !take("I")) refuse(start);
    while (factor >= 0) {
      if (word.powers[factor] != 0)
        throw Error(say("{field}: a word has {factor} twice. Write it once.", what, names[factor]));
      word.powers[factor] = take_power();
      const bool joined = take_spaced("*") || take_spaced(":") || take_spaced("×");
      factor = take_factor();
      if (joined && factor < 0) refuse(start);
    }
    if (!rest.empty() && !has(std::string_view(" \t\r\n,;="), rest[0])) refuse(start);
    word.text = start.substr(0, start.size() - rest.size());
    return word;
  }
};

}  // namespace

std::vector<WrittenWord> read_words(std::string_view source, const std::vector<std::string>& names,
                                    const std::vector<std::string>& letters, const Message& what) {
  WordReader reader{source, names, letters, what};
  std::vector<WrittenWord> words;
  int line = 0;
  for (reader.skip_spaces(); !reader.rest.empty(); reader.skip_spaces()) {
    if (reader.take(";") || reader.take("\n")) {
      line = words.empty() ? 0 : words.back().line + 1;
    } else if (!reader.take(",")) {
      const bool after_equals = !words.empty() && reader.take_spaced("=");
      words.push_back(reader.take_word());
      words.back().after_equals = after_equals;
      words.back().line = line;
    }
  }
  return words;
}

std::vector<Atom> read_term_or_word(std::string_view typed, const std::vector<std::string>& names) {
  std::vector<Atom> letters;
  for (const char letter : trim(typed)) letters.push_back({text(letter)});
  const bool is_word = std::ranges::all_of(letters, [&](const Atom& atom) { return has(names, atom.column); });
  return is_word && !has(names, trim(typed)) ? letters : read_term(typed, names);
}

std::string powers_text(const std::vector<int>& powers, const std::vector<std::string>& names) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < powers.size(); ++i) {
    if (powers[i] == 0) continue;
    parts.push_back(names[i]);
    if (powers[i] > 1) parts.back() += raised(powers[i]);
  }
  return join(parts, std::ranges::all_of(names, [](const std::string& name) { return name.size() == 1; }) ? "" : " × ");
}

std::vector<std::vector<int>> generalized_interactions(const FiniteField& field,
                                                       const std::vector<std::vector<int>>& words) {
  if (words.empty()) return {};
  std::vector<std::vector<int>> span{std::vector<int>(words[0].size())};
  for (const std::vector<int>& word : words) {
    const std::size_t known = span.size();
    for (int by = 1; by < field.order(); ++by) {
      for (std::size_t j = 0; j < known; ++j) {
        std::vector<int> sum = span[j];
        for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = field.add(sum[i], field.multiply(by, word[i]));
        span.push_back(std::move(sum));
      }
    }
  }
  std::erase_if(span, [](const std::vector<int>& word) {
    const auto first = std::ranges::find_if(word, [](int power) { return power != 0; });
    return first == word.end() || *first != 1;
  });
  std::ranges::sort(span, [](const std::vector<int>& a, const std::vector<int>& b) {
    const auto shorter = std::ranges::count(a, 0) - std::ranges::count(b, 0);
    return shorter != 0 ? shorter > 0
                        : std::ranges::lexicographical_compare(
                              a, b, std::less<unsigned>{}, [](int p) { return p - 1U; }, [](int p) { return p - 1U; });
  });
  return span;
}

}  // namespace runsheet
