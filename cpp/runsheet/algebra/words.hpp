#pragma once

#include <string>
#include <vector>

namespace runsheet {

/// A signed product of two-level factors, each coded -1 and +1.
struct Word {
  std::vector<int> factors;  ///< Sorted.
  int sign = 1;

  int length() const { return static_cast<int>(factors.size()); }
  bool operator==(const Word&) const = default;
};

/// The generalized interaction: letters that both words have cancel.
Word operator*(const Word& a, const Word& b);

/// Shorter words first, and then in the order of their letters.
bool comes_before(const Word& a, const Word& b);

/// "-ABC" when every name is one character, and otherwise "-time:heat". The empty word is "I".
std::string word_text(const Word& word, const std::vector<std::string>& names);

/// Which products of two-level factors are the same in every run.
struct DefiningRelation {
  int factors = 0;
  std::vector<int> basic;  ///< The earliest factors of which none is a product of others.
  /// One for each other factor, which is its last letter; the rest are basic. Each equals +1 in every run.
  std::vector<Word> generators;
  /// True when the runs are every combination of the basic factors, equally often. Otherwise there is partial
  /// aliasing too, as in a Plackett-Burman plan, of which the words say nothing.
  bool regular = false;
};

/// `columns[factor][run]` is positive at the high level, and otherwise (0 or -1) low.
DefiningRelation find_defining_relation(const std::vector<std::vector<int>>& columns);

/// Each factor of a regular fraction as a signed product of basic factors: bit i of `column` is `basic[i]`.
struct SignedColumn {
  int column = 0;
  int sign = 1;
};

// What follows needs a regular fraction.

std::vector<SignedColumn> signed_columns(const DefiningRelation& relation);
SignedColumn column_of(const Word& word, const std::vector<SignedColumn>& columns);

/// The numbers of defining words, by length from 0 to `longest`. They are counted, not listed.
std::vector<double> word_length_pattern(const DefiningRelation& relation, int longest);

/// The length of the shortest defining word; 0 for a complete factorial.
int resolution(const DefiningRelation& relation);

/// The defining words other than I, shortest first: all of them, or when there are more than `most`, some of the
/// shortest.
std::vector<Word> defining_words(const DefiningRelation& relation, int most);

/// The effects that share one contrast.
struct AliasString {
  int column = 0;
  int sign = 1;             ///< Of the first word, relative to the product of basic factors that `column` names.
  std::vector<Word> words;  ///< Shortest first. The first is positive, and the others' signs are relative to it.
};

/// One string for each contrast, in the order of their first words. After the first, a string holds its words of up
/// to `order` letters, and no more than `most` in all.
std::vector<AliasString> alias_strings(const DefiningRelation& relation, int order, int most);

/// The highest order, up to `factors`, to which the effects number no more than `most`. At least 1.
int order_within(int factors, double most);

}  // namespace runsheet
