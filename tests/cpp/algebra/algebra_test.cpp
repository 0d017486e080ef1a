#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "runsheet/algebra/finite_field.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/algebra/words.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

using testing::ElementsAre;

const std::vector<std::string> letters{"A", "B", "C", "D", "E", "F"};

std::vector<std::vector<int>> labelled_runs(int factors, const std::string& labels) {
  std::vector<std::vector<int>> columns(factors);
  for (const std::string& label : split(labels, ' ')) {
    for (int factor = 0; factor < factors; ++factor) columns[factor].push_back(has(label, 'a' + factor));
  }
  return columns;
}

}  // namespace

TEST(FiniteField, ObeysTheAxioms) {
  for (const int order : {2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 49}) {
    const FiniteField field(order);
    std::set<int> powers;
    for (int a = 0; a < order; ++a) {
      powers.insert(field.primitive_power(a));
      ASSERT_EQ(field.add(a, field.negate(a)), 0);
      ASSERT_EQ(a ? field.multiply(a, field.inverse(a)) : 1, 1);
      ASSERT_EQ(field.quadratic_character(field.multiply(a, a)), a != 0);
      for (int b = 0; b < order; ++b) {
        for (int c = 0; c < order; ++c) {
          ASSERT_EQ(field.multiply(a, field.add(b, c)), field.add(field.multiply(a, b), field.multiply(a, c)));
        }
      }
    }
    EXPECT_EQ(powers.size(), order - 1);
  }
  EXPECT_EQ(FiniteField(11).multiply(7, 8), 1);
  EXPECT_THROW(FiniteField(6), Error);
}

TEST(Polynomials, AreFisherAndYatesTables) {
  const auto five = orthogonal_polynomials({1e9 + 1, 1e9 + 2, 1e9 + 3, 1e9 + 4, 1e9 + 5}, {}, 9);
  ASSERT_EQ(five.size(), 4);
  EXPECT_THAT(as_whole_numbers(five[0]), ElementsAre(-2, -1, 0, 1, 2));
  EXPECT_THAT(as_whole_numbers(five[1]), ElementsAre(2, -1, -2, -1, 2));
  EXPECT_THAT(as_whole_numbers(five[2]), ElementsAre(-1, 2, 0, -2, 1));
  EXPECT_THAT(as_whole_numbers(five[3]), ElementsAre(1, -4, 6, -4, 1));
  // Daniel (1976), 13.3: levels replicated 1:2:1.
  EXPECT_THAT(as_whole_numbers(orthogonal_polynomials({0, 1, 2}, {1, 2, 1}, 2)[1]), ElementsAre(1, -1, 1));
}

TEST(Polynomials, StayOrthonormalAtHighDegreeOnUnevenSpacing) {
  std::vector<double> values;
  std::vector<double> weights;
  for (int i = 0; i < 40; ++i) {
    values.push_back(i * i);
    weights.push_back(1 + i % 3);
  }
  const auto all = orthogonal_polynomials(values, weights, 39);
  ASSERT_EQ(all.size(), 39);
  for (int a = 0; a < 39; ++a) {
    EXPECT_NEAR(std::inner_product(weights.begin(), weights.end(), all[a].begin(), 0.0), 0, 1e-12);
    for (int b = 0; b <= a; ++b) {
      double sum = 0;
      for (int i = 0; i < 40; ++i) sum += weights[i] * all[a][i] * all[b][i];
      EXPECT_NEAR(sum, a == b, 1e-12);
    }
  }
}

TEST(Words, RecoverNatrellasEighthReplicate) {
  // Natrella (1963), table 12-4, plan 6, in another order.
  const DefiningRelation relation = find_defining_relation(labelled_runs(6, "bde adf (1) abef cdef ace bcf abcd"));
  ASSERT_TRUE(relation.regular);
  std::vector<std::string> words;
  for (const Word& word : defining_words(relation, 99)) words.push_back(word_text(word, letters));
  EXPECT_THAT(words, ElementsAre("-ACF", "-ADE", "-BCE", "-BDF", "ABCD", "ABEF", "CDEF"));
  EXPECT_EQ(resolution(relation), 3);
  EXPECT_THAT(word_length_pattern(relation, 5), ElementsAre(1, 0, 0, 4, 3, 0));
  std::vector<std::string> strings;
  for (const AliasString& string : alias_strings(relation, 2, 9)) {
    words.clear();
    for (const Word& word : string.words) words.push_back(word_text(word, letters));
    strings.push_back(join(words, " "));
  }
  EXPECT_THAT(strings,
              ElementsAre("A -CF -DE", "B -CE -DF", "C -AF -BE", "D -AE -BF", "E -AD -BC", "F -AC -BD", "AB CD EF"));
}

TEST(Words, ARunShortOfAFactorialIsNotRegular) {
  const DefiningRelation relation = find_defining_relation(labelled_runs(3, "(1) a b ab c ac bc"));
  EXPECT_FALSE(relation.regular);
  EXPECT_TRUE(relation.generators.empty());
}

}  // namespace runsheet
