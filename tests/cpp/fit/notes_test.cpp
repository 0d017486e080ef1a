// What a table of tests cannot hold is named, with its reason.
#include <gmock/gmock.h>

#include "runsheet/core/english.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/choice.hpp"
#include "support/random_designs.hpp"
#include "support/tables.hpp"

namespace runsheet {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> notes_of(const Table& table, const Model& model, Method method = Method::fixed) {
  const auto fit = fit_frame(make_frame(table, model))->by(method);
  std::vector<std::string> notes;
  for (const Message& note : fit->frame().notes) notes.push_back(in_english(note));
  for (const Message& note : fit->anova(SumsOfSquares::adjusted).notes) notes.push_back(in_english(note));
  return notes;
}

Table with_results(Table table) {
  add_column(table, "y", [](int run) { return run * run * 37 % 101; });
  return table;
}

TEST(Notes, ACompleteDesignHasNone) {
  for (const Method method : {Method::fixed, Method::mixed})
    EXPECT_THAT(notes_of(with_results(full_cross({3, 2}, 3)), {"y", "A*B", "rep"}, method), IsEmpty());
}

TEST(Notes, AnEmptyCellIsNamedByEitherFit) {
  const Table table = with_results(full_cross({3, 2}, 3));
  const Model model{.response = "y", .treatments = "A*B", .blocks = "rep", .excluded = {0, 6, 12}};
  const std::string cell = text("A = ", table.columns[0].cells[0], ", B = ", table.columns[1].cells[0]);
  for (const Method method : {Method::fixed, Method::mixed}) {
    EXPECT_THAT(notes_of(table, model, method),
                Contains(HasSubstr("A × B has only 1 of its 2 degrees of freedom, since no run has " + cell)));
  }
}

TEST(Notes, APowerThatLacksValuesSaysSo) {
  const Table table = csv_table("x,z,y\n10,1,3\n20,1,5\n10,2,4\n20,2,9\n10,5,1\n20,5,8");
  const auto notes = notes_of(table, {.response = "y", .treatments = "x+x²+z+z²+z³", .numeric = {"x", "z"}});
  EXPECT_THAT(notes, Contains("x² cannot be estimated: it needs 3 different values of x, and the runs have 2."));
  EXPECT_THAT(notes, Contains(HasSubstr("z³ cannot be estimated: it needs 4")));
}

TEST(Notes, AGroupingWithNoLineOrNoDfIsNamed) {
  Table table = with_results(full_cross({2, 2, 2}, 2));
  add_column(table, "plot", [](int run) { return run; });
  add_column(table, "sum", [&](int run) { return (level_in(table, 0, run) + level_in(table, 1, run)) % 2; });
  EXPECT_THAT(notes_of(table, {"y", "C", "plot"}), Contains(HasSubstr("Each plot is a single run")));
  EXPECT_THAT(notes_of(table, {"y", "C", "A*B+sum"}), Contains(HasSubstr("A × B has no degrees of freedom")));
}

TEST(Notes, ARandomTermWithNoVarianceOfItsOwnIsNamed) {
  const Model model{.response = "y", .treatments = "A*B", .random = {"B"}};
  EXPECT_THAT(notes_of(with_results(full_cross({3, 4}, 1)), model, Method::mixed),
              Contains(HasSubstr("A × B has one run at each of its levels")));
}

}  // namespace
}  // namespace runsheet
