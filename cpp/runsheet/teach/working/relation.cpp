// Words multiply letter by letter, and a squared letter drops out, since (±1)² = 1.
#include <algorithm>
#include <bit>

#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/teach/working/letters.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

/// Their products number 26.
constexpr int most_multiplied = 5;
constexpr int most_generators_shown = 32;

/// Letter by letter, so that each is set as a symbol.
Math word_math(const Word& word, const std::vector<std::string>& letters) {
  Cells parts;
  for (const int factor : word.factors)
    parts.push_back(symbol(spelled({{factor}, parts.empty() ? word.sign : 1}, letters)));
  return parts.empty() ? symbol(spelled(word, letters)) : row(parts);
}

/// ABD × ACE = A²BCDE = BCDE.
Math product_line(const std::vector<Word>& words, const std::vector<std::string>& letters) {
  Cells line;
  Word product;
  std::vector<int> powers(letters.size());
  for (const Word& word : words) {
    if (!line.empty()) line.push_back(symbol("×"));
    line.push_back(word.sign < 0 ? row({symbol("("), word_math(word, letters), symbol(")")})
                                 : word_math(word, letters));
    product = product * word;
    for (const int factor : word.factors) ++powers[factor];
  }
  Cells collected;
  for (std::size_t factor = 0; factor < letters.size(); ++factor) {
    const Math letter = symbol((collected.empty() && product.sign < 0 ? "−" : "") + letters[factor]);
    if (powers[factor] > 0) collected.push_back(powers[factor] == 1 ? letter : raised(letter, powers[factor]));
  }
  if (std::ranges::max(powers) > 1) line.insert(line.end(), {symbol("="), row(collected)});
  line.insert(line.end(), {symbol("="), word_math(product, letters)});
  return row(line);
}

/// Shows every product of two or more of the first generators, and gives those with the generators.
std::vector<Word> work_products(Steps& steps, const std::vector<Word>& generators,
                                const std::vector<std::string>& letters) {
  const int count = std::min(most_multiplied, static_cast<int>(generators.size()));
  std::vector<Word> words;
  for (int size = 1; size <= count; ++size) {
    for (unsigned chosen = 1; chosen < 1U << count; ++chosen) {
      if (std::popcount(chosen) != size) continue;
      std::vector<Word> factors;
      words.emplace_back();
      for (int i = 0; i < count; ++i) {
        if (chosen >> i & 1) words.back() = words.back() * factors.emplace_back(generators[i]);
      }
      if (size > 1) steps.show(product_line(factors, letters));
    }
  }
  if (count < generators.size()) {
    const auto all = static_cast<int>(generators.size());
    steps.tell(
        say("Those are the products of the first {shown} words. All {count} give {power} − 1 words in the same way.",
            Math(count), Math(all), raised(2, all)));
  }
  return words;
}

Math equal_words(const std::vector<Word>& words, const Word& times, const std::vector<std::string>& letters) {
  Cells line{word_math(times, letters)};
  for (const Word& word : words) line.insert(line.end(), {symbol("="), word_math(times * word, letters)});
  return row(line);
}

void work_fraction(Steps& steps, const TwoLevelDesign& design, const std::vector<std::string>& letters) {
  const std::vector<Word>& generators = design.relation.generators;
  steps.step(say("The generators"));
  tell_letters(steps, design.names);
  steps.tell(say(
      "Code each factor −1 and +1. In every run these hold, and since a column times itself is I, each gives a word "
      "that equals I."));
  for (int i = 0; i < generators.size() && i < most_generators_shown; ++i) {
    const Word added{{generators[i].factors.back()}};
    steps.tell(say("{generator}, so that {word}.", equal_words({generators[i]}, added, letters),
                   equal_words({generators[i]}, {}, letters)));
  }
  steps.step(say("The defining relation"));
  if (generators.size() > 1) steps.tell(say("Every product of those words equals I too. Squared letters drop out."));
  std::vector<Word> words = work_products(steps, generators, letters);
  std::ranges::sort(words, comes_before);
  const bool is_whole = generators.size() <= most_multiplied;
  if (is_whole) steps.show(equal_words(words, {}, letters));
  steps.tell(say("The shortest word has {count} letters, which is the resolution.", Math(resolution(design.relation))));
  if (!is_whole) return;
  steps.step(say("The aliases"));
  steps.tell(say("Multiply the relation by an effect to find what the runs cannot tell from it."));
  steps.show(product_line({Word{{words[0].factors[0]}}, words[0]}, letters));
  for (int factor = 0; factor < design.factors() && words.size() < 8; ++factor) {
    steps.show(equal_words(words, {{factor}}, letters));
  }
}

/// The independent words in the basic factors whose sign is the same throughout each block.
std::vector<Word> block_words(const TwoLevelDesign& design, const Partition& blocks) {
  std::vector<std::vector<int>> within;
  for (const int factor : design.relation.basic) {
    std::vector<int> first(blocks.classes);
    std::vector<int>& column = within.emplace_back();
    for (std::size_t i = 0; i < design.corner_runs.size(); ++i) {
      int& known = first[blocks.of[design.corner_runs[i]]];
      if (known == 0) known = design.signs[factor][i];
      column.push_back(known * design.signs[factor][i]);
    }
  }
  std::vector<Word> words = find_defining_relation(within).generators;
  for (Word& word : words) {
    for (int& factor : word.factors) factor = design.relation.basic[factor];
  }
  return words;
}

}  // namespace

std::optional<WorkedRoute> multiply_out_relation(const Worksheet& sheet) {
  const std::optional<TwoLevelDesign> design = two_level_design(sheet.frame);
  if (!design || !design->relation.regular || design->factors() < 2) return {};
  const std::vector<std::string> letters = factor_letters(design->names);
  Steps steps("relation", say("The defining relation"));
  if (!design->relation.generators.empty()) work_fraction(steps, *design, letters);
  for (int stratum = 0; stratum < sheet.units(); ++stratum) {
    const std::vector<Word> words = block_words(*design, sheet.frame.blocks[stratum].runs);
    if (words.empty()) continue;
    steps.step(say("Confounded with {stratum}", sheet.stratum_label(stratum)));
    if (steps.route.steps.size() == 1) tell_letters(steps, design->names);
    std::vector<std::string> written;
    for (const Word& word : words) written.push_back(spelled(word, letters));
    steps.tell(
        say("Within each level of {stratum}, the {count, plural, one {sign of {words} does not change.} other {signs "
            "of {words} do not change. Nor, then, does that of any product, which is confounded too.}}",
            user_name(sheet.stratum_label(stratum)), words.size(), and_list(written)));
    work_products(steps, words, letters);
  }
  if (steps.route.steps.empty()) return {};
  if (design->relation.generators.empty()) steps.route.title = say("What the blocks confound");
  return steps.route;
}

}  // namespace runsheet::working
