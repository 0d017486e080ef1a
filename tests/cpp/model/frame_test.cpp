#include "runsheet/model/frame.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "runsheet/core/english.hpp"
#include "runsheet/model/scale.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> term_labels(const Frame& frame) {
  std::vector<std::string> labels;
  for (const Term& term : frame.terms) labels.push_back(term.name.label());
  return labels;
}

Table doses() { return csv_table("a,x,y\np,1,3\nq,10,5\np,10,4\nq,1000,9\np,,7"); }

TEST(FunctionOfAColumn, IsACovariateInPlaceOfTheColumn) {
  for (const std::vector<std::string>& listed : {std::vector<std::string>{}, {"x"}}) {
    const Frame frame = make_frame(doses(), {.response = "y", .treatments = "a+log10(x)", .covariates = listed});
    EXPECT_THAT(term_labels(frame), ElementsAre("a", "log10(x)"));
    EXPECT_TRUE(is_covariate(frame, frame.terms[1]));
    EXPECT_NEAR(frame.variables[1].centre, (0 + 1 + 1 + 3) / 4.0, 1e-12);
    EXPECT_THAT(frame.missing, ElementsAre(4));
  }
}

TEST(FunctionOfAColumn, IsASlopeWhereTheColumnIsOne) {
  const Frame frame = make_frame(doses(), {.response = "y", .treatments = "log(x)", .numeric = {"x"}, .excluded = {4}});
  EXPECT_FALSE(frame.variables[0].covariate);
  EXPECT_NEAR(frame.variables[0].centre, std::log(1000) / 2, 1e-12);
  EXPECT_THAT(variables_named(frame, "log(x)"), ElementsAre(0));
}

TEST(FunctionOfAColumn, IsRefusedAtTheRowWhereItDoesNotExist) {
  const Table table = csv_table("x,y\n4,1\n0,2\n-1,4\n9,3");
  const auto refused = [&](const Model& model) { return refusal([&] { make_frame(table, model); }); };
  EXPECT_THAT(refused({"y", "log2(x)"}), HasSubstr("Row 2, column \"x\": log2(x) does not exist for 0."));
  EXPECT_THAT(refused({"y", "sqrt(x)"}), HasSubstr("Row 3,"));
  EXPECT_EQ(refused({.response = "y", .treatments = "log(x)", .excluded = {1, 2}}), "(not refused)");
  EXPECT_THAT(refused({"y", "1", "log(x)"}), HasSubstr("cannot be a slope"));
  EXPECT_THAT(refused({.response = "y", .covariates = {"log(x)"}}), HasSubstr("add it to the formula"));
}

TEST(Frame, APowerOfAFactorIsRefusedWithTheRoleThatItNeeds) {
  const Table table = csv_table("x,y\n4,1\n0,2\n-1,4\n9,3");
  EXPECT_THAT(refusal([&] { make_frame(table, {"y", "x + I(x^2)"}); }), HasSubstr("Treatment, as a slope"));
}

TEST(Frame, TellsAMissingOperatorFromANameWithSpaces) {
  EXPECT_THAT(refusal([] { make_frame(doses(), {"y", "a x"}); }), HasSubstr("An operator is missing"));
}

Frame adjusted_for(const std::vector<std::string>& covariates) {
  // lb is 2.20462 kg, to a whole number. `near` is kg but for 3 in one row, and `sum` is kg + age.
  const Table table = csv_table(
      "kg,lb,near,age,sum,y\n57.9,128,57.9,31,89,1\n46.9,103,46.9,64,111,4\n67,148,70,22,89,2\n42.1,93,42.1,45,87,8\n"
      "53.5,118,53.5,58,112,5\n27.3,60,27.3,39,66,7\n48.4,107,48.4,27,75,3\n61.3,135,61.3,50,111,9");
  return make_frame(table, {.response = "y", .covariates = covariates});
}

TEST(Covariates, OneThatRepeatsOthersButForRoundingIsLeftOutAndNamed) {
  const Frame twice = adjusted_for({"kg", "age", "lb"});
  EXPECT_THAT(term_labels(twice), ElementsAre("kg", "age"));
  ASSERT_EQ(twice.notes.size(), 1);
  EXPECT_EQ(twice.notes[0].parts, (Messages{verbatim("lb"), verbatim("kg")}));
  EXPECT_THAT(term_labels(adjusted_for({"lb", "kg"})), ElementsAre("lb"));
  EXPECT_EQ(adjusted_for({"kg", "age", "sum"}).notes.at(0).parts.at(1), and_list(std::vector{"kg"s, "age"s}));
}

TEST(Covariates, OneThatDiffersByMoreThanRoundingStays) {
  EXPECT_THAT(term_labels(adjusted_for({"kg", "near", "age"})), ElementsAre("kg", "near", "age"));
}

Scale power_of(double power, double shift = 0) { return {ScaleKind::power, shift, power}; }

TEST(Scales, AreNamedAsAReaderWouldWriteThem) {
  EXPECT_EQ(scale_name(power_of(-0.5), "weight"), "1/√weight");
  EXPECT_EQ(scale_name(power_of(2), "weight"), "weight²");
  EXPECT_EQ(scale_name(power_of(0), "weight"), "log(weight)");
  EXPECT_EQ(scale_name(power_of(-2, 1), "weight"), "1/(weight + 1)²");
  EXPECT_EQ(scale_name(power_of(0.25), "weight"), "weight^0.25");
}

TEST(Scales, SayWhichValuesAreAnalysedWhereTheNameDoesNot) {
  EXPECT_THAT(in_english(rescaling_note(power_of(-0.5), "w")), HasSubstr("2 × (1 − 1/√w)"));
  EXPECT_NEAR(to_scale(power_of(-0.5), 16), 2 * (1 - 1 / 4.0), 1e-12);
  EXPECT_THAT(in_english(rescaling_note(power_of(2), "w")), HasSubstr("(w² − 1)/2"));
  EXPECT_NEAR(to_scale(power_of(2), 3), (9 - 1) / 2.0, 1e-12);
  EXPECT_TRUE(rescaling_note({ScaleKind::reciprocal}, "w").empty());
}

}  // namespace
}  // namespace runsheet
