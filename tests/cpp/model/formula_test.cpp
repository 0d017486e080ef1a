#include "runsheet/model/formula.hpp"

#include <gmock/gmock.h>

#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::HasSubstr;

std::string expanded(const std::string& source) {
  const Formula formula = parse_formula(source);
  std::vector<std::string> names;
  for (const std::vector<int>& term : formula.terms) names.push_back(term_name(formula, term));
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

TEST(Formula, AnyNameSurvivesBeingWrittenAndRead) {
  for (const char* name : {"Temp (°C)", "a`b", "back\\slash", "1", "2nd", "I", "a:b", "größe"}) {
    EXPECT_EQ(parse_formula(formula_name(name)).atoms.at(0).column, name);
  }
}

TEST(Formula, BadSyntaxIsRefusedWithPlaceAndCure) {
  EXPECT_THAT(refusal([] { parse_formula("A + * B"); }), HasSubstr("character 5: a column's name is missing"));
  EXPECT_THAT(refusal([] { parse_formula("(A+B"); }), HasSubstr("Close the parenthesis"));
  EXPECT_THAT(refusal([] { parse_formula("plant height"); }), HasSubstr("backticks"));
  EXPECT_THAT(refusal([] { parse_formula("x^2"); }), HasSubstr("write I(x^2)"));
  EXPECT_THAT(refusal([] { parse_formula("A - 1"); }), HasSubstr("the mean is always fitted"));
}

TEST(Formula, TooMuchIsRefusedByItsLimit) {
  EXPECT_THAT(refusal([] { parse_formula("a*b*c*d*e*f*g*h*i*j*k*l*m*n*o*p*q*r*s*t"); }), HasSubstr("8191 terms"));
  EXPECT_THAT(refusal([] { parse_formula(std::string(500, '(')); }), HasSubstr("nested parentheses"));
}

}  // namespace
}  // namespace runsheet
