#include "support/random_designs.hpp"

#include <array>
#include <bit>
#include <cstdlib>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/random.hpp"

namespace runsheet {

Table full_cross(const std::vector<int>& levels, int times) {
  Table table;
  int runs = times;
  for (const int count : levels) runs *= count;
  int stride = 1;
  for (std::size_t i = 0; i <= levels.size(); ++i) {
    const int count = i < levels.size() ? levels[i] : times;
    Column& column = table.columns.emplace_back(Column{i < levels.size() ? text(static_cast<char>('A' + i)) : "rep"});
    for (int run = 0; run < runs; ++run) column.cells.push_back(text(run / stride % count));
    stride *= count;
  }
  return table;
}

int level_in(const Table& table, int column, int run) { return std::stoi(table.columns[column].cells[run]); }

namespace {

RandomDesign orthogonal_design(int kind, Random& random) {
  const int a = 2 + random.below(3);
  const int b = 2 + random.below(2);
  Table table = full_cross({a, b, 2}, 2 + random.below(2));
  const std::string treatments = std::array{"A*B*C", "(A+B+C)^2", "A*B+C", "C+A"}[random.below(4)];
  if (kind == 0) return {table, {.treatments = treatments, .blocks = random.below(2) ? "rep" : ""}};
  if (kind == 1) return {table, {.treatments = treatments, .blocks = random.below(2) ? "rep/A" : "rep/A/B"}};
  if (kind == 2) return {table, {.treatments = treatments, .blocks = "rep/(A*B)"}};
  if (kind == 3) {  // Proportional replication.
    std::vector<int> rows = indices(0, row_count(table));
    for (int run = 0; run < row_count(table); ++run) {
      if (level_in(table, 0, run) == 0) rows.push_back(run);
    }
    return {select_rows(table, rows), {.treatments = treatments, .blocks = "rep"}};
  }
  if (kind == 4) {  // A two-level fraction in blocks.
    table = full_cross({2, 2, 2, 2}, 1 + random.below(2));
    for (const char* name : {"E", "F", "block"}) {
      const unsigned word = 1 + random.below(15);
      const int sign = random.below(2);
      add_column(table, name, [&](int run) { return (std::popcount(word & run) + sign) % 2; });
    }
    return {table, {.treatments = random.below(2) ? "(A+B+C+D+E+F)^2" : "A*B*E+C*F+D", .blocks = "rep/block"}, false};
  }
  if (kind == 5) {  // A three-level factorial, confounded wholly or in part.
    table = full_cross({3, 3}, 3);
    const int partial = random.below(2);
    add_column(table, "block", [&](int run) { return (run + (1 + partial * (run / 9 % 2)) * (run / 3)) % 3; });
    return {table, {.treatments = "A*B", .blocks = "rep/block"}};
  }
  table = full_cross({a + 1, a + 1}, 1 + random.below(2));
  add_column(table, "letter", [&](int run) { return (run + run / (a + 1)) % (a + 1); });
  add_column(table, "kind", [&](int run) { return level_in(table, 3, run) == 0 ? "control" : "treated"; });
  if (kind == 6) return {table, {.treatments = "letter", .blocks = "rep/(A+B)"}};
  return {table, {.treatments = random.below(2) ? "kind/letter+A" : "kind*A+letter", .blocks = "B"}, false};
}

}  // namespace

RandomDesign random_design(int seed) {
  Random random(seed);
  RandomDesign design = orthogonal_design(seed % 8, random);
  Table& table = design.table;
  design.model.response = "y";
  add_column(table, "y", [&](int run) { return run % 3 + random.normal(); });
  const int damage = seed / 8 % 6;
  if (damage == 2 || damage == 3) {
    for (int lost = 1 + random.below(damage == 2 ? 2 : row_count(table) / 4); lost > 0; --lost) {
      table.columns.back().cells[random.below(row_count(table))] = "";
    }
  } else if (damage == 4) {
    add_column(table, "x", [&](int /*run*/) { return 100 + random.normal(); });
    design.model.covariates = {"x"};
  } else if (damage == 5) {
    add_column(table, "n", [&](int /*run*/) { return 1 + random.below(4); });
    design.model.replication = "n";
    add_column(table, "plot", [&](int run) { return run < 5 ? run : random.below(5); });
    if (seed % 8 == 0) design.model.blocks = "plot";
  }
  return design;
}

int design_count() {
  const char* asked = std::getenv("RUNSHEET_TRIALS");
  return asked ? std::stoi(asked) : 144;
}

}  // namespace runsheet
