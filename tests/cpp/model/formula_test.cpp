#include "runsheet/model/formula.hpp"

#include <gmock/gmock.h>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

std::string expanded(const std::string& source) {
  const Formula formula = parse_formula(source);
  std::vector<std::string> names;
  for (const std::vector<int>& term : formula.terms) names.push_back(name_term(atoms_of(formula, term), {}));
  return join(names, " ");
}

TEST(Formula, ExpandsInTheOrderOfR) {
  EXPECT_EQ(expanded("A*B*C"), "A B C A:B A:C B:C A:B:C");
  EXPECT_EQ(expanded("(A+B+C+D)^2"), "A B C D A:B A:C A:D B:C B:D C:D");
  EXPECT_EQ(expanded("rep/(row*column)"), "rep rep:row rep:column rep:row:column");
  EXPECT_EQ(expanded("a/b/c"), "a a:b a:b:c");
  EXPECT_EQ(expanded("A*B*C - A:B:C - B:A"), "A B C A:C B:C");
  EXPECT_EQ(expanded("D+K+S:K+D:K"), "D K K:S D:K");
  EXPECT_EQ(expanded("x*z + I(x^2)"), "x z I(x^2) x:z");
  EXPECT_EQ(expanded("1"), "");
}

TEST(Formula, TakesFunctionsOfAColumn) {
  EXPECT_EQ(expanded("a*log(x) + I(log(x)^2) + sqrt( `y (g)` )"), "a log(x) I(log(x)^2) sqrt(y (g)) a:log(x)");
  EXPECT_EQ(term_formula(parse_formula("log10(`y (g)`)²").atoms), "I(log10(`y (g)`)^2)");
  EXPECT_EQ(formula_columns(parse_formula("log + log2(log)")), std::vector<std::string>{"log"});
  EXPECT_EQ(with_columns_renamed("log + log(log)", {{"log", "a b"}}), "`a b` + log(`a b`)");
  EXPECT_EQ(formula_after("a + log(x)", {"x", Presence::absent, "a*x", "a"}), "a");
  EXPECT_EQ(formula_after("a + log(x)", {"x", Presence::factor, "a", "a*x"}), "a+x");
}

TEST(Formula, TakesTermsAsThePageWritesThem) {
  const std::string typed = "Feed rate + Time² + Temperature × Feed rate + Time×Temperature";
  EXPECT_EQ(expanded(typed), "Feed rate I(Time^2) Feed rate:Temperature Temperature:Time");
  EXPECT_THAT(mentioned_columns(typed), testing::ElementsAre("Feed rate", "Time", "Temperature"));
  EXPECT_EQ(with_columns_renamed("Feed rate² × Time", {{"Feed rate", "f"}, {"Time", "t (s)"}}), "f² × `t (s)`");
  EXPECT_EQ(with_columns_renamed("m² + G×E + G", {{"m²", "m²"}, {"G×E", "G×E"}}), "`m²` + `G×E` + G");
}

TEST(TermNames, AreReadBackFromTheirLabels) {
  const std::vector<std::string> known{"Temp (°C)", "Feed rate", "Time", "m²", "G × E", "a:b"};
  for (const std::string& first : known) {
    for (const Atom& second :
         {Atom{"Feed rate"}, {"Time", 2}, {"Temp (°C)", 4}, {"Time", 1, "log"}, {"m²", 2, "sqrt"}}) {
      const std::vector<Atom> atoms{{first}, second};
      const TermName name = name_term(atoms, known);
      EXPECT_TRUE(read_term(name.label(), known) == atoms) << name.label();
      EXPECT_TRUE(read_term(name.id(), known) == atoms) << name.id();
    }
  }
}

TEST(Formula, AnyNameSurvivesBeingWrittenAndRead) {
  for (const char* name :
       {"Temp (°C)", "a`b", "back\\slash", "1", "2nd", "I", "a:b", "größe", "m²", "G×E", "log(x)", "a b"}) {
    EXPECT_EQ(parse_formula(formula_name(name)).atoms.at(0).column, name);
  }
}

TEST(Formula, BadSyntaxIsRefusedWithPlaceAndCure) {
  EXPECT_THAT(refusal([] { parse_formula("A + * B"); }), HasSubstr("character 5. A column's name is missing"));
  EXPECT_THAT(refusal([] { parse_formula("(A+B"); }), HasSubstr("Close the parenthesis"));
  EXPECT_THAT(refusal([] { parse_formula("height %"); }), HasSubstr("backticks"));
  EXPECT_THAT(refusal([] { parse_formula("exp(x)"); }), HasSubstr("only functions"));
  EXPECT_THAT(refusal([] { parse_formula("log(x + 1)"); }), HasSubstr("log() takes one column"));
  EXPECT_THAT(refusal([] { parse_formula("x^2"); }), HasSubstr("write I(x^2)"));
  EXPECT_THAT(refusal([] { parse_formula("A - 1"); }), HasSubstr("The mean is always fitted"));
}

TEST(Formula, TooMuchIsRefusedByItsLimit) {
  EXPECT_THAT(refusal([] { parse_formula("a*b*c*d*e*f*g*h*i*j*k*l*m*n*o*p*q*r*s*t"); }), HasSubstr("8,191 terms"));
  EXPECT_THAT(refusal([] { parse_formula(std::string(500, '(')); }), HasSubstr("nested parentheses"));
}

}  // namespace
TEST(Formulas, AreJoinedWithTheParenthesesThatTheyNeed) {
  EXPECT_EQ(sum_of({"a+b", "", "c*d-c:d"}), "a+b+(c*d-c:d)");
  EXPECT_EQ(crossing_of({"site", "a+b"}), "site*(a+b)");
  EXPECT_EQ(crossing_of({"site", "`a+b`"}), "site*`a+b`");
  EXPECT_EQ(nesting_of({"row*column", "plot/part"}), "(row*column)/plot/part");
  EXPECT_EQ(interaction_of({"site", "rep/block"}), "site:(rep/block)");
  EXPECT_EQ(up_to_order(sum_of(formula_names({"a`b", "2"})), 2), "(`a\\`b`+`2`)^2");
  EXPECT_EQ(up_to_order("a", 2), "a");
  EXPECT_EQ(formula_within("site*(a+I(x^2))", "site"), "a+I(x^2)");
}

TEST(Formulas, KeepTheirSpellingWhenAColumnIsRenamed) {
  EXPECT_THAT(mentioned_columns("(I + `a b`)^2 + I(x^2) + 1 + I +"), testing::ElementsAre("I", "a b", "x"));
  EXPECT_EQ(with_columns_renamed("I * `I` + I( I^2 ) + II +", {{"I", "a:b"}}), "`a:b` * `a:b` + I( `a:b`^2 ) + II +");
}

TEST(TermNames, AreReadBackAsTheirOwnAtomsAndNoOthers) {
  const std::vector<std::string> odd{"a",   "b",   "a:b", "b:a", "a:b:a", ":", "I(a^2)",
                                     "`a`", "a`b", "x\\", "c d", "a × b", "a²"};
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    std::vector<std::string> known = odd;
    std::erase_if(known, [&](const std::string& /*name*/) { return random.below(2) == 0; });
    std::vector<Atom> atoms;
    for (int left = 1 + random.below(3); left > 0 && !known.empty(); --left)
      atoms.push_back({known[random.below(static_cast<int>(known.size()))], 1 + (random.below(4) == 0)});
    const TermName name = name_term(atoms, known);
    EXPECT_TRUE(read_term(name.id(), known) == atoms) << name.id() << " among " << join(known, "  ");
    EXPECT_TRUE(read_term(term_formula(atoms), known) == atoms)
        << term_formula(atoms) << " among " << join(known, "  ");
  }
}

TEST(Formula, OnlyGainsOrLosesAColumnThatChangesItsRole) {
  EXPECT_EQ(formula_after("a + b", {"c", Presence::factor, "a*b", "a*b*c"}), "a + b+c");
  EXPECT_EQ(formula_after("a + b", {"c", Presence::absent, "a*b", "a*b"}), "a + b");
  EXPECT_EQ(formula_after("a*b + c", {"b", Presence::absent, "a*b*c", "a*c"}), "a+c");
  EXPECT_EQ(formula_after("a + x + I(x^2)", {"x", Presence::factor, "a*x", "a*x"}), "a+x");
  EXPECT_EQ(formula_after("rep/a", {"day", Presence::factor, "rep", "rep*day", true}), "rep/a+day+rep:day");
}

TEST(Formula, FollowsTheRolesWhereItSaidNoMoreThanThey) {
  EXPECT_EQ(formula_after("b + a + b:a", {"c", Presence::factor, "a*b", "a*b*c"}), "a*b*c");
}

}  // namespace runsheet
