#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/plan/squares/orthogonal_squares.hpp"

namespace runsheet {
namespace {

constexpr int largest_square = 60;

PlanOption square_treatments(int least) {
  return {"treatments", OptionKind::entries, "Treatments",  "How many, or their names.",
          "5",          1.0 * least,         largest_square};
}

PlanOption tested_lines_option() {
  return {.name = "tested",
          .kind = OptionKind::flag,
          .label = "Rows and columns are factors too",
          .help = "They are then tested, and the square is a fraction of a factorial.",
          .initial = "false",
          .rare = true};
}

/// Rows, columns and further alphabets become treatments. As they are then applied, the runs come in any order.
void test_lines(const std::vector<std::string>& lines, Plan& plan) {
  plan.model.treatments = sum_of({sum_of(lines), plan.model.treatments});
  plan.model.blocks = find_column(plan.runs, "square") ? "square" : "";
  plan.randomization = {};
  plan.notes.emplace_back(
      "The factors are assumed not to interact. An interaction would be mistaken for other factors' effects.");
}

void note_lack_of_error(int error_df, Plan& plan) {
  if (error_df == 0)
    plan.notes.emplace_back(
        "No degrees of freedom are left for error, so nothing can be tested without an outside estimate.");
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
  Plan plan{.name = sizes_text({side, side}) + " Latin square",
            .runs = {{numbered("row", codes[1]), numbered("column", codes[2]), labelled(treatment, letters)}},
            .model = {.treatments = crossed_formula({treatment}), .blocks = "row+column"},
            .factors = {treatment},
            .randomization = {.relabelled = {treatment.name}}};
  if (squares > 1) {
    plan.name = text(squares, " Latin squares of side ", side);
    plan.runs.columns.insert(plan.runs.columns.begin(), numbered("square", codes[0]));
    plan.model.blocks = sum_of({"square", new_rows ? "square:row" : "row", new_columns ? "square:column" : "column"});
    plan.facts.push_back({"Shared by the squares", shared == "both"      ? "rows and columns"
                                                   : shared == "neither" ? "neither rows nor columns"
                                                                         : shared});
  }
  const bool interacts = squares > 1 && options.flag("by-square");
  if (interacts) plan.model.treatments = crossing_of({"square", plan.model.treatments});
  note_lack_of_error(side == 2 && (squares == 1 || shared == "neither") ? (interacts ? 0 : squares - 1) : 1, plan);
  if (!options.flag("tested")) return randomize(plan, random);
  if (shared != "both") throw Error("Rows and columns that are factors must be the same in every square. Share both.");
  test_lines({"row", "column"}, plan);
  return randomize(plan, random);
}

std::vector<Square> required_groupings(int side, int alphabets) {
  std::vector<Square> groupings = orthogonal_groupings(side, alphabets + 2);
  const int found = static_cast<int>(groupings.size()) - 2;
  if (found == alphabets) return groupings;
  if (side == 2 || side == 6) {
    throw Error(text("No Graeco-Latin square has side ", side, ". Use a side of ", side == 6 ? "5 or 7" : "3",
                     ", or a Latin square."));
  }
  throw Error(text("A square of side ", side, found == side - 1 ? " has at most " : " can be built here with at most ",
                   count_of(found, "alphabet"), ". Use no more, or a side above ", alphabets,
                   " that is a prime or a prime's power."));
}

Plan graeco_latin_square(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int side = treatment.size();
  const int alphabets = options.count("alphabets");
  const std::vector<Square> groupings = required_groupings(side, alphabets);
  std::vector<std::string> lines{"row", "column", "greek"};
  for (int alphabet = 3; alphabet <= alphabets; ++alphabet) lines.push_back(text("alphabet_", alphabet));
  Plan plan{.name = sizes_text({side, side}) +
                    (alphabets == 2 ? " Graeco-Latin square" : text(" square of ", alphabets, " orthogonal alphabets")),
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
    throw Error(text(treatment.size(), " varieties do not make a square with ", in_cell, " plots in a cell. Use ",
                     in_cell, " times a side of 3 to ", largest_square, "."));
  }
  const bool are_sets = options.choice("cells") == "sets";
  const auto codes = all_combinations({side, side, in_cell});
  const std::vector<Square> squares =
      are_sets ? std::vector(in_cell + 2, random_latin_square(side, random)) : required_groupings(side, in_cell);
  std::vector<int> varieties;
  for (int run = 0; run < codes[0].size(); ++run)
    varieties.push_back(codes[2][run] * side + squares[codes[2][run] + 2][run / in_cell]);
  return randomize({.name = text(sizes_text({side, side}),
                                 are_sets       ? " split-plot Latin"
                                 : in_cell == 2 ? " Graeco-Latin"
                                                : " hyper-Graeco-Latin",
                                 " square of ", treatment.size(), " varieties"),
                    .runs = {{numbered("row", codes[0]), numbered("column", codes[1]), labelled(treatment, varieties)}},
                    .model = {.treatments = crossed_formula({treatment}), .blocks = "row*column"},
                    .factors = {treatment},
                    .randomization = {.relabelled = {treatment.name}}},
                   random);
}

}  // namespace

Family latin_family() {
  return {{"latin",
           "Latin square",
           "Compare treatments",
           "The runs differ in two ways, such as day and operator. Each treatment is once in every row and column.",
           {square_treatments(2),
            {"squares", OptionKind::count, "Squares", "More than one gives a small square more error df.", "1"},
            {.name = "shared",
             .kind = OptionKind::choice,
             .label = "The squares share",
             .help = "What is not shared is new in each square.",
             .initial = "neither",
             .choices = {{"neither", "Neither rows nor columns"},
                         {"rows", "Rows"},
                         {"columns", "Columns"},
                         {"both", "Rows and columns"}}},
            {.name = "by-square",
             .kind = OptionKind::flag,
             .label = "Treatments may act differently in each square",
             .help = "Their interaction with the squares is then tested, and kept out of the error.",
             .initial = "false",
             .rare = true},
            tested_lines_option()}},
          latin_squares};
}

Family graeco_latin_family() {
  return {{"graeco-latin",
           "Graeco-Latin square",
           "Compare treatments",
           "A Latin square with a third grouping, or more, each of whose levels meets every treatment once.",
           {square_treatments(2),
            {"alphabets", OptionKind::count, "Alphabets",
             "Counting the treatments. One fewer than the side makes a complete set.", "2", 2, largest_square - 1},
            tested_lines_option()},
           true},
          graeco_latin_square};
}

Family variety_square_family() {
  return {
      {"variety-square",
       "Variety square",
       "Field trials",
       "Yates's Latin and Graeco-Latin squares for 10 to 24 varieties, with several plots in each cell.",
       {{"treatments", OptionKind::entries, "Varieties", "How many, or a pasted list.", "14", 6, 600},
        {"plots", OptionKind::count, "Plots in a cell", "The side is the number of varieties over this.", "2", 2, 10},
        {.name = "cells",
         .kind = OptionKind::choice,
         .label = "A cell holds",
         .help = "Alphabets compare the varieties more evenly.",
         .initial = "sets",
         .choices = {{"sets", "A fixed set of varieties"}, {"alphabets", "One variety of each alphabet"}}}},
       true},
      variety_square};
}

}  // namespace runsheet
