#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

constexpr int largest_square = 60;

PlanOption square_treatments(int least) {
  return {"treatments", OptionKind::entries, say("Treatments"), say("How many, or their names."),
          "5",          1.0 * least,         largest_square};
}

PlanOption tested_lines_option() {
  return {.name = "tested",
          .kind = OptionKind::flag,
          .label = say("Rows and columns are factors too"),
          .help = say("They are then tested, and the square is a fraction of a factorial."),
          .initial = "false",
          .rare = true};
}

/// Rows, columns and further alphabets become treatments. As they are then applied, the runs come in any order.
void test_lines(const std::vector<std::string>& lines, Plan& plan) {
  plan.model.treatments = sum_of({sum_of(lines), plan.model.treatments});
  plan.model.blocks = find_column(plan.runs, "square") ? "square" : "";
  plan.randomization = {};
  plan.notes.push_back(
      say("The factors are assumed not to interact. An interaction would be mistaken for other factors' effects."));
}

void note_lack_of_error(int error_df, Plan& plan) {
  if (error_df == 0)
    plan.notes.push_back(
        say("No degrees of freedom are left for error, so nothing can be tested without an outside estimate."));
}

Plan latin_squares(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int side = treatment.size();
  const int squares = options.count("squares");
  const std::string shared = squares > 1 ? options.choice("shared") : "both";
  const bool new_rows = shared == "columns" || shared == "neither";
  const bool new_columns = shared == "rows" || shared == "neither";
  auto codes = all_combinations({squares, side, side});
  std::vector<int> letters;
  for (int square = 0; square < squares; ++square) {
    for (const int letter : random_latin_square(side, random)) letters.push_back(letter);
  }
  // New rows or columns get new numbers, so that the sheet shows which are shared.
  for (std::size_t run = 0; run < letters.size(); ++run) {
    if (new_rows) codes[1][run] += side * codes[0][run];
    if (new_columns) codes[2][run] += side * codes[0][run];
  }
  Plan plan{.name = say("{sides} Latin square", sizes_text({side, side})),
            .runs = {{numbered("row", codes[1]), numbered("column", codes[2]), labelled(treatment, letters)}},
            .model = {.treatments = crossed_formula({treatment}), .blocks = "row+column"},
            .factors = {treatment},
            .randomization = {.relabelled = {treatment.name}}};
  if (squares > 1) {
    plan.name = say("{squares} Latin squares of side {side}", squares, side);
    plan.runs.columns.insert(plan.runs.columns.begin(), numbered("square", codes[0]));
    plan.model.blocks = sum_of({"square", new_rows ? "square:row" : "row", new_columns ? "square:column" : "column"});
    plan.facts.push_back({say("Shared by the squares"), shared == "both"      ? say("rows and columns")
                                                        : shared == "neither" ? say("neither rows nor columns")
                                                        : shared == "rows"    ? say("rows")
                                                                              : say("columns")});
  }
  const bool interacts = squares > 1 && options.flag("by-square");
  if (interacts) plan.model.treatments = crossing_of({"square", plan.model.treatments});
  note_lack_of_error(side == 2 && (squares == 1 || shared == "neither") ? (interacts ? 0 : squares - 1) : 1, plan);
  if (!options.flag("tested")) return randomize(plan, random);
  if (shared != "both")
    throw Error(say("Rows and columns that are factors must be the same in every square. Share both."));
  test_lines({"row", "column"}, plan);
  return randomize(plan, random);
}

std::vector<Square> required_groupings(int side, int alphabets) {
  std::vector<Square> groupings = orthogonal_groupings(side, alphabets + 2);
  const int found = static_cast<int>(groupings.size()) - 2;
  if (found == alphabets) return groupings;
  if (side == 2 || side == 6) {
    throw Error(side == 6 ? say("No Graeco-Latin square has side 6. Use a side of 5 or 7, or a Latin square.")
                          : say("No Graeco-Latin square has side 2. Use a side of 3, or a Latin square."));
  }
  throw Error(
      sentences({found == side - 1
                     ? say("A square of side {side} has at most {most, plural, one {# alphabet} other {# alphabets}}.",
                           side, found)
                     : say("A square of side {side} can be built here with at most {most, plural, one {# alphabet} "
                           "other {# alphabets}}.",
                           side, found),
                 say("Use no more, or a side above {alphabets} that is a prime or a prime's power.", alphabets)}));
}

Plan graeco_latin_square(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int side = treatment.size();
  const int alphabets = options.count("alphabets");
  const std::vector<Square> groupings = required_groupings(side, alphabets);
  std::vector<std::string> lines{"row", "column", "greek"};
  for (int alphabet = 3; alphabet <= alphabets; ++alphabet) lines.push_back(text("alphabet_", alphabet));
  Plan plan{.name = alphabets == 2 ? say("{sides} Graeco-Latin square", sizes_text({side, side}))
                                   : say("{sides} square of {alphabets} orthogonal alphabets", sizes_text({side, side}),
                                         alphabets),
            .model = {.treatments = crossed_formula({treatment}), .blocks = sum_of(lines)},
            .factors = {treatment},
            .randomization = {.layout = "row+column", .relabelled = {lines.begin() + 2, lines.end()}}};
  plan.randomization.relabelled.push_back(treatment.name);
  for (std::size_t line = 0; line < lines.size(); ++line)
    plan.runs.columns.push_back(numbered(lines[line], groupings[line]));
  plan.runs.columns.push_back(labelled(treatment, groupings.back()));
  note_lack_of_error(side - 1 - alphabets, plan);
  plan = randomize(plan, random);
  if (!options.flag("tested")) return plan;
  test_lines(lines, plan);
  return randomize(plan, random);
}

/// Yates (1937), sections 16h to 16j: each cell of a square holds several plots, so that it takes more varieties.
Plan variety_square(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int in_cell = options.count("plots");
  const int side = treatment.size() / in_cell;
  if (treatment.size() % in_cell != 0 || side < 3 || side > largest_square) {
    throw Error(
        say("{varieties} varieties do not make a square with {plots} plots in a cell. Use {plots} times a side of 3 to "
            "{most}.",
            treatment.size(), in_cell, largest_square));
  }
  const bool are_sets = options.choice("cells") == "sets";
  const auto codes = all_combinations({side, side, in_cell});
  const std::vector<Square> squares =
      are_sets ? std::vector(in_cell + 2, random_latin_square(side, random)) : required_groupings(side, in_cell);
  std::vector<int> varieties;
  for (int run = 0; run < codes[0].size(); ++run)
    varieties.push_back(codes[2][run] * side + squares[codes[2][run] + 2][run / in_cell]);
  const std::string sides = sizes_text({side, side});
  const Message name = are_sets ? say("{sides} split-plot Latin square of {count} varieties", sides, treatment.size())
                       : in_cell == 2
                           ? say("{sides} Graeco-Latin square of {count} varieties", sides, treatment.size())
                           : say("{sides} hyper-Graeco-Latin square of {count} varieties", sides, treatment.size());
  return randomize({.name = name,
                    .runs = {{numbered("row", codes[0]), numbered("column", codes[1]), labelled(treatment, varieties)}},
                    .model = {.treatments = crossed_formula({treatment}), .blocks = "row*column"},
                    .factors = {treatment},
                    .randomization = {.relabelled = {treatment.name}}},
                   random);
}

}  // namespace

Family latin_family() {
  return {
      {"latin",
       say("Latin square"),
       FamilyGroup::treatments,
       say("The runs differ in two ways, such as day and operator. Each treatment is once in every row and column."),
       {square_treatments(2),
        {"squares", OptionKind::count, say("Squares"), say("More than one gives a small square more error df."), "1"},
        {.name = "shared",
         .kind = OptionKind::choice,
         .label = say("The squares share"),
         .help = say("What is not shared is new in each square."),
         .initial = "neither",
         .choices = {{"neither", say("Neither rows nor columns")},
                     {"rows", say("Rows")},
                     {"columns", say("Columns")},
                     {"both", say("Rows and columns")}}},
        {.name = "by-square",
         .kind = OptionKind::flag,
         .label = say("Treatments may act differently in each square"),
         .help = say("Their interaction with the squares is then tested, and kept out of the error."),
         .initial = "false",
         .rare = true},
        tested_lines_option()}},
      latin_squares};
}

Family graeco_latin_family() {
  return {{"graeco-latin",
           say("Graeco-Latin square"),
           FamilyGroup::treatments,
           say("A Latin square with a third grouping, or more, each of whose levels meets every treatment once."),
           {square_treatments(2),
            {"alphabets", OptionKind::count, say("Alphabets"),
             say("Counting the treatments. One fewer than the side makes a complete set."), "2", 2, largest_square - 1},
            tested_lines_option()},
           true},
          graeco_latin_square};
}

Family variety_square_family() {
  return {
      {"variety-square",
       say("Variety square"),
       FamilyGroup::field_trials,
       say("Yates's Latin and Graeco-Latin squares for 10 to 24 varieties, with several plots in each cell."),
       {{"treatments", OptionKind::entries, say("Varieties"), say("How many, or a pasted list."), "14", 6, 600},
        {"plots", OptionKind::count, say("Plots in a cell"), say("The side is the number of varieties over this."), "2",
         2, 10},
        {.name = "cells",
         .kind = OptionKind::choice,
         .label = say("A cell holds"),
         .help = say("Alphabets compare the varieties more evenly."),
         .initial = "sets",
         .choices = {{"sets", say("A fixed set of varieties")}, {"alphabets", say("One variety of each alphabet")}}}},
       true},
      variety_square};
}

}  // namespace runsheet
