#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/plan/blocks/block_plan.hpp"
#include "runsheet/plan/blocks/search.hpp"

namespace runsheet {
namespace {

/// Gives the row one of its treatments from this position on, moving other rows to others if need be.
bool match_row(const Blocks& rows, int row, int position, std::vector<int>& row_of, std::vector<char>& tried) {
  for (std::size_t at = position; at < rows[row].size(); ++at) {
    const int treatment = rows[row][at];
    if (std::exchange(tried[treatment], 1)) continue;
    if (row_of[treatment] >= 0 && !match_row(rows, row_of[treatment], position, row_of, tried)) continue;
    row_of[treatment] = row;
    return true;
  }
  return false;
}

/// Orders each row so that every position holds every treatment once, as Hall's theorem says can be done.
void balance_positions(Blocks& rows) {
  const int treatments = static_cast<int>(rows.size());
  for (int position = 0; position < rows[0].size(); ++position) {
    std::vector<int> row_of(treatments, -1);
    for (int row = 0; row < treatments; ++row) {
      std::vector<char> tried(treatments);
      match_row(rows, row, position, row_of, tried);
    }
    for (int treatment = 0; treatment < treatments; ++treatment) {
      std::vector<int>& row = rows[row_of[treatment]];
      std::iter_swap(row.begin() + position, std::find(row.begin() + position, row.end(), treatment));
    }
  }
}

BlockLayout youden_layout(const Options& options) {
  const int treatments = options.entries("treatments").size();
  const int size = options.count("block-size");
  if (size < treatments) return block_layout(treatments, size, size, false);
  throw Error(say("Rows of {size} have room for all {treatments} treatments. Use shorter rows, or a Latin square.",
                  size, treatments));
}

void search_youden(const Options& options, PlanSearch& search, Random& random) {
  search_blocks(youden_layout(options), options.count("effort"), search, random);
}

Plan youden_square(const Options& options, const PlanSearch& search, Random& random) {
  const BlockLayout layout = youden_layout(options);
  const BlockSize size{layout.treatments(), options.count("block-size"), options.count("block-size")};
  Blocks rows = blocks_of(layout.groupings[0], found_allocation(layout, search));
  balance_positions(rows);
  Plan plan = block_plan(options.entries("treatments"), layout, allocation_of(layout, rows));
  const std::string sides = sizes_text({size.treatments, size.size});
  plan.name =
      is_balanced(rows, size) ? say("{sides} Youden square", sides) : say("{sides} incomplete Latin square", sides);
  plan.runs.columns[0].name = "row";
  plan.runs.columns.insert(plan.runs.columns.begin() + 1,
                           numbered("column", all_combinations({size.treatments, size.size})[1]));
  plan.model.blocks = "row+column";
  note_imbalance(size, rows, plan);
  if (size.size == 2) plan.notes.push_back(say("Rows of 2 leave no degrees of freedom for error."));
  return randomize(plan, random);
}

}  // namespace

Family youden_family() {
  return {.form = {"youden",
                   say("Youden square"),
                   FamilyGroup::treatments,
                   say("Incomplete blocks whose positions matter too. Each treatment comes once in every position."),
                   {{"treatments", OptionKind::entries, say("Treatments"),
                     say("How many, or their names. There are as many rows."), "7", 3, 400},
                    {"block-size", OptionKind::count, say("Runs in a row"), say("Each row is an incomplete block."),
                     "3", 2},
                    effort_option()},
                   true},
          .search = search_youden,
          .build_found = youden_square,
          .runs = [](const Options& options) { return youden_layout(options).plots(); }};
}

}  // namespace runsheet
