#include "runsheet/algebra/words.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <iterator>

namespace runsheet {
namespace {

/// Visits the words of one length in order, with the column and sign of each, until `visit` returns false.
bool each_word(const std::vector<SignedColumn>& columns, int length, Word& word, SignedColumn product,
               const std::function<bool(const Word&, SignedColumn)>& visit) {
  if (word.length() == length) return visit(word, product);
  const int last = static_cast<int>(columns.size()) - length + word.length();
  for (int factor = word.factors.empty() ? 0 : word.factors.back() + 1; factor <= last; ++factor) {
    word.factors.push_back(factor);
    const SignedColumn next{product.column ^ columns[factor].column, product.sign * columns[factor].sign};
    const bool go_on = each_word(columns, length, word, next, visit);
    word.factors.pop_back();
    if (!go_on) return false;
  }
  return true;
}

}  // namespace

Word operator*(const Word& a, const Word& b) {
  Word product{{}, a.sign * b.sign};
  std::ranges::set_symmetric_difference(a.factors, b.factors, std::back_inserter(product.factors));
  return product;
}

bool comes_before(const Word& a, const Word& b) {
  return a.length() != b.length() ? a.length() < b.length() : a.factors < b.factors;
}

std::string word_text(const Word& word, const std::vector<std::string>& names) {
  const bool letters = std::ranges::all_of(names, [](const std::string& name) { return name.size() == 1; });
  std::string result = word.sign < 0 ? "-" : "";
  for (const int factor : word.factors) {
    if (!letters && factor != word.factors.front()) result += ':';
    result += names[factor];
  }
  return word.factors.empty() ? result + "I" : result;
}

DefiningRelation find_defining_relation(const std::vector<std::vector<int>>& columns) {
  DefiningRelation relation{.factors = static_cast<int>(columns.size())};
  const std::size_t runs = columns.empty() ? 0 : columns[0].size();
  if (runs == 0) return relation;

  // Elimination over GF(2) on the runs in which a word differs from its value in the first run.
  struct Reduced {
    std::vector<std::uint8_t> differs;
    std::size_t pivot = 0;
    Word word;
  };
  std::vector<Reduced> basis;
  for (int factor = 0; factor < relation.factors; ++factor) {
    const bool first = columns[factor][0] > 0;
    Reduced next{std::vector<std::uint8_t>(runs), 0, {{factor}, first ? 1 : -1}};
    for (std::size_t run = 0; run < runs; ++run) next.differs[run] = (columns[factor][run] > 0) != first;
    for (const Reduced& earlier : basis) {
      if (!next.differs[earlier.pivot]) continue;
      for (std::size_t run = 0; run < runs; ++run) next.differs[run] ^= earlier.differs[run];
      next.word = next.word * earlier.word;
    }
    next.pivot = std::ranges::find(next.differs, 1) - next.differs.begin();
    if (next.pivot == runs) {
      relation.generators.push_back(next.word);
    } else {
      relation.basic.push_back(factor);
      basis.push_back(std::move(next));
    }
  }

  if (basis.size() > 24 || runs % (std::size_t{1} << basis.size()) != 0) return relation;
  std::vector<int> counts(std::size_t{1} << basis.size());
  for (std::size_t run = 0; run < runs; ++run) {
    int cell = 0;
    for (const int factor : relation.basic) cell = 2 * cell + (columns[factor][run] > 0);
    ++counts[cell];
  }
  relation.regular = std::ranges::min(counts) == std::ranges::max(counts);
  return relation;
}

std::vector<SignedColumn> signed_columns(const DefiningRelation& relation) {
  std::vector<SignedColumn> columns(relation.factors);
  for (int i = 0; i < relation.basic.size(); ++i) columns[relation.basic[i]].column = 1 << i;
  for (const Word& generator : relation.generators) columns[generator.factors.back()] = column_of(generator, columns);
  return columns;
}

SignedColumn column_of(const Word& word, const std::vector<SignedColumn>& columns) {
  SignedColumn product{0, word.sign};
  for (const int factor : word.factors) {
    product.column ^= columns[factor].column;
    product.sign *= columns[factor].sign;
  }
  return product;
}

std::vector<double> word_length_pattern(const DefiningRelation& relation, int longest) {
  const int size = 1 << relation.basic.size();
  std::vector<std::vector<double>> ways(longest + 1, std::vector<double>(size));
  ways[0][0] = 1;
  for (const SignedColumn& factor : signed_columns(relation)) {
    for (int length = longest; length > 0; --length) {
      for (int column = 0; column < size; ++column) ways[length][column] += ways[length - 1][column ^ factor.column];
    }
  }
  std::vector<double> pattern;
  for (const std::vector<double>& of_length : ways) pattern.push_back(of_length[0]);
  return pattern;
}

int resolution(const DefiningRelation& relation) {
  if (relation.generators.empty()) return 0;
  const int bound = std::ranges::min(relation.generators, comes_before).length();
  const std::vector<double> pattern = word_length_pattern(relation, bound);
  int length = 1;
  while (pattern[length] == 0) ++length;
  return length;
}

std::vector<Word> defining_words(const DefiningRelation& relation, int most) {
  std::vector<Word> words;
  if (relation.generators.size() <= 14) {
    for (const Word& generator : relation.generators) {
      for (std::size_t i = 0, known = words.size(); i < known; ++i) words.push_back(words[i] * generator);
      words.push_back(generator);
    }
    std::ranges::sort(words, comes_before);
    if (words.size() > most) words.resize(most);
    return words;
  }
  const std::vector<SignedColumn> columns = signed_columns(relation);
  int steps = 2'000'000;
  bool go_on = most > 0;
  for (int length = resolution(relation); go_on && length <= relation.factors; ++length) {
    Word start;
    go_on = each_word(columns, length, start, {}, [&](const Word& word, SignedColumn product) {
      if (product.column == 0) words.push_back({word.factors, product.sign});
      return words.size() < most && --steps > 0;
    });
  }
  return words;
}

std::vector<AliasString> alias_strings(const DefiningRelation& relation, int order, int most) {
  const std::vector<SignedColumn> columns = signed_columns(relation);
  std::vector<bool> reached(std::size_t{1} << relation.basic.size());
  std::vector<int> place(reached.size());
  reached[0] = true;

  // A shortest word, less its last letter, is the shortest word of another string.
  std::vector<AliasString> strings{{0, 1, {Word{}}}};
  for (std::size_t from = 0; from < strings.size() && strings.size() < reached.size(); ++from) {
    for (int factor = 0; factor < relation.factors; ++factor) {
      const int column = strings[from].column ^ columns[factor].column;
      if (reached[column]) continue;
      reached[column] = true;
      place[column] = static_cast<int>(strings.size());
      strings.push_back({column, strings[from].sign * columns[factor].sign, {strings[from].words[0] * Word{{factor}}}});
    }
  }
  for (int length = 1; length <= order && !relation.generators.empty(); ++length) {
    Word start;
    each_word(columns, length, start, {}, [&](const Word& word, SignedColumn product) {
      AliasString& string = strings[place[product.column]];
      if (product.column != 0 && string.words.size() < most && word.factors != string.words[0].factors) {
        string.words.push_back({word.factors, product.sign * string.sign});
      }
      return true;
    });
  }
  strings.erase(strings.begin());
  return strings;
}

int order_within(int factors, double most) {
  int order = 1;
  for (double of_order = factors, total = factors; order < factors; ++order) {
    of_order = of_order * (factors - order) / (order + 1);
    total += of_order;
    if (total > most) break;
  }
  return order;
}

}  // namespace runsheet
