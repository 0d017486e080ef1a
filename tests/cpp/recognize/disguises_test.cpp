// Designs whose model is known, as people keep them. RUNSHEET_TRIALS=50 prints the shares that are recognised.
#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include "recognize/made_up.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/family.hpp"

namespace runsheet {
namespace {

const char* const trials_asked = std::getenv("RUNSHEET_TRIALS");
const int disguise_trials = trials_asked ? static_cast<int>(std::strtol(trials_asked, nullptr, 10)) : 4;

struct Known {
  std::string name;
  Table table;  ///< With a response y, last.
  Model model;
  bool needs_names = false;  ///< Another design has the same structure.
  std::string unit;          ///< A column whose labels might as well start again under each level of `group`.
  std::string group;
};

/// A plan of our own, as its run sheet but without the order of the runs.
Known planned(const std::string& family, const std::map<std::string, std::string>& options, int seed,
              bool needs_names) {
  const Plan plan = make_plan({.kind = family, .options = options, .seed = seed});
  Known known{family, with_results(plan.runs), plan.model, needs_names};
  std::erase_if(known.table.columns, [](const Column& column) { return column.name == "run"; });
  return known;
}

Table with_labels_through(Table table, const std::string& name, const std::vector<std::string>& outer) {
  Partition units = as_factor(column_named(table, name)).runs;
  for (const std::string& each : outer) units = cross(units, as_factor(column_named(table, each)).runs);
  *std::ranges::find(table.columns, name, &Column::name) = numbered(name, units.of);
  return table;
}

std::vector<Known> known_designs(Random& random, int seed) {
  const auto some = [&](int least, int most) { return least + random.below(most - least + 1); };
  const auto said = [&](int least, int most) { return text(some(least, most)); };
  std::vector<Known> all{
      planned("randomized", {{"treatments", said(3, 8)}}, seed, false),
      planned("randomized-blocks", {{"treatments", said(3, 20)}}, seed, false),
      planned("latin", {{"treatments", said(4, 7)}}, seed, false),
      planned("blocks", {}, seed, false),
      planned("blocks", {{"treatments", "24"}, {"block-size", "4"}, {"reps", "3"}, {"resolvable", "true"}}, seed, true),
      planned("factorial", {{"levels", "2,3,4"}, {"reps", "3"}}, seed, true),
      planned("fraction", {{"factors", "6"}, {"runs", "32"}}, seed, false),
      planned("composite", {}, seed, false),
      planned("split-plot", {}, seed, true),
      planned("strip-plot", {}, seed, true),
      planned("crossover", {}, seed, true),
      planned("lattice-square", {}, seed, true),
      planned("randomized-blocks", {{"sites", "3"}, {"treatments", said(4, 9)}}, seed, true),
  };
  const auto add = [&](const std::string& name, const std::vector<std::string>& columns, const std::vector<int>& sizes,
                       Model model, bool needs_names) -> Known& {
    model.response = "y";
    return all.emplace_back(Known{name, crossed(columns, sizes), std::move(model), needs_names});
  };
  const auto through = [](Known& known, const std::string& unit, const std::vector<std::string>& outer) {
    known.table = with_labels_through(known.table, unit, outer);
    known.unit = unit;
    known.group = outer[0];
  };
  through(add("animals weighed again", {"diet", "animal", "week"}, {some(2, 4), some(4, 8), some(3, 6)},
              {"", "diet*week", "animal"}, false),
          "animal", {"diet"});
  through(add("fish in tanks", {"feed", "tank", "sample"}, {some(3, 4), some(3, 4), some(4, 8)}, {"", "feed", "tank"},
              true),
          "tank", {"feed"});
  through(add("a perennial crop", {"cultivar", "block", "year"}, {some(4, 8), some(3, 4), some(2, 4)},
              {"", "cultivar*year", "block/cultivar"}, true),
          "block", {"block"});
  Known& perennial = all.back();
  perennial.table.columns.insert(perennial.table.columns.begin(),
                                 numbered("plot", std::vector(row_count(perennial.table), 0)));
  perennial.table = with_labels_through(perennial.table, "plot", {"block", "cultivar"});
  perennial.unit = "";
  add("cuts of the same plots", {"block", "variety", "cut"}, {some(3, 5), some(3, 8), some(2, 5)},
      {"", "variety*cut", "block/variety"}, true);
  add("plants within plots", {"block", "variety", "plant"}, {some(3, 5), some(3, 8), some(3, 6)},
      {"", "variety", "block/variety"}, true);
  add("two factors within subjects", {"participant", "speed", "load"}, {some(6, 12), 3, 2},
      {"", "speed*load", "participant/(speed*load)"}, true);
  return all;
}

void rename_column(Known& known, const std::string& from, const std::string& to) {
  std::ranges::find(known.table.columns, from, &Column::name)->name = to;
  for (std::string* formula : {&known.model.treatments, &known.model.blocks})
    *formula = with_columns_renamed(*formula, {{from, to}});
  std::ranges::replace(known.model.numeric, from, to);
}

/// With no names, treatments are told from blocks by having words for levels.
void hide_names(Known& known, Random& random) {
  const std::vector<std::string> applied = formula_columns(parse_formula(known.model.treatments));
  const auto word = [](int code) {
    return text("zq", static_cast<char>('a' + code % 26), static_cast<char>('a' + code / 26), "k");
  };
  const std::vector<int> codes = random.permutation(100);
  for (std::size_t at = 0; at < known.table.columns.size(); ++at) {
    Column& column = known.table.columns[at];
    const Factor factor = as_factor(column);
    if (has(applied, column.name) && !has(known.model.numeric, column.name) && factor.runs.classes > 2) {
      for (std::size_t row = 0; row < column.cells.size(); ++row) column.cells[row] = word(100 + factor.runs.of[row]);
    }
    rename_column(known, std::string(column.name), word(codes[at]));
  }
}

void translate_names(Known& known, Random& random) {
  const std::map<std::string, std::vector<std::string>> others{{"block", {"Bloc", "BLOCOS", "Bloque", "Block no."}},
                                                               {"rep", {"rept", "Replicates", "Wdh"}},
                                                               {"treatment", {"Trat", "Treatments", "Behandlung"}},
                                                               {"row", {"linhas", "Fila", "RowNo"}},
                                                               {"column", {"colun", "Columnas", "col"}},
                                                               {"site", {"Local", "Standort", "locations"}},
                                                               {"week", {"semana", "Woche", "wk"}},
                                                               {"cut", {"colh", "corte", "Harvests"}},
                                                               {"subject", {"Sujeto", "PatientID", "subj"}},
                                                               {"plant", {"amostra", "Planta"}}};
  for (const auto& [name, list] : others) {
    if (find_column(known.table, name)) rename_column(known, name, list[random.below(static_cast<int>(list.size()))]);
  }
}

void add_columns(Known& known, Random& random) {
  const int runs = row_count(known.table);
  const auto add = [&](const std::string& name, const std::function<std::string(int)>& cell) {
    Column& column = known.table.columns.emplace_back(Column{name, {}});
    for (int row = 0; row < runs; ++row) column.cells.push_back(cell(row));
  };
  add("zz", [](int row) { return text(row + 1); });
  add("moisture", [&](int) { return number_text(12 + random.normal(), 4); });
  add("vigour", [&](int) { return text(std::clamp(static_cast<int>(5.5 + 1.6 * random.normal()), 1, 9)); });
  add("remarks", [&](int) { return random.below(5) ? "" : "birds"; });
  add("owner", [](int) { return "north"; });
  if (known.unit.empty() || !find_column(known.table, known.unit)) return;
  const Partition units = as_factor(column_named(known.table, known.unit)).runs;
  const std::vector<int> ages = random.permutation(60);
  add("age", [&](int row) { return text(20 + ages[units.of[row] % 60]); });
}

void restart_labels(Known& known) {
  const Partition groups = as_factor(column_named(known.table, known.group)).runs;
  std::vector<std::map<std::string, int>> numbers(groups.classes);
  std::vector<std::string>& cells = std::ranges::find(known.table.columns, known.unit, &Column::name)->cells;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    auto& own = numbers[groups.of[row]];
    cells[row] = text(own.try_emplace(cells[row], own.size() + 1).first->second);
  }
  known.model.blocks = interaction_of({known.group, known.unit});
}

/// Each treatment factor, with the df of the error that tests it.
std::string tests_in(const Table& table, Model model) {
  model.response = "";
  std::map<std::string, std::string> errors;
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  const Anova anova = Strata(make_frame(table, model)).anova(SumsOfSquares::sequential);
  for (const AnovaRow& row : anova.rows) {
    const auto stratum = std::ranges::find(anova.strata, row.stratum, &StratumTotal::name);
    if (row.df > 0 && find_column(table, row.term.id())) errors[row.term.id()] = text(stratum->error_df);
  }
  std::string all;
  for (const auto& [factor, df] : errors) all += text(factor, " on ", df, "; ");
  return all;
}

enum class Disguise { shuffled, translated, extra_columns, lost_runs, nameless, restarted };

/// False where the disguise leaves nothing to tell the design by.
bool disguise(Known& known, Disguise how, Random& random) {
  if (how == Disguise::nameless && known.needs_names) return false;
  if (how == Disguise::restarted && known.unit.empty()) return false;
  if (how == Disguise::restarted) restart_labels(known);
  if (how == Disguise::extra_columns) add_columns(known, random);
  if (how == Disguise::translated) translate_names(known, random);
  if (how == Disguise::nameless) hide_names(known, random);
  std::vector<int> rows = random.permutation(row_count(known.table));
  // Rows that stand together are part of what shows that labels start again.
  if (how == Disguise::restarted) std::ranges::sort(rows);
  if (how == Disguise::lost_runs) rows.resize(rows.size() - 1 - rows.size() / 30);
  const Table table = select_rows(known.table, rows);
  known.table.columns.clear();
  for (const int at : random.permutation(static_cast<int>(table.columns.size())))
    known.table.columns.push_back(table.columns[at]);
  return true;
}

class Disguised : public testing::TestWithParam<Disguise> {};

TEST_P(Disguised, DesignsGiveEachFactorItsOwnError) {
  int tried = 0;
  int right = 0;
  std::string misses;
  for (int seed = 1; seed <= disguise_trials; ++seed) {
    Random random(seed);
    for (Known& known : known_designs(random, seed)) {
      const std::size_t place = known.table.columns.size() - 1;
      Column response = known.table.columns[place];
      if (!disguise(known, GetParam(), random)) continue;
      const Model model = recognize(known.table).model;
      const std::vector<std::string>& cells = column_named(known.table, model.response).cells;
      ++tried;
      if (has(response.cells, cells[0]) && tests_in(known.table, model) == tests_in(known.table, known.model)) {
        ++right;
      } else if (misses.size() < 3000) {
        misses += text(known.name, ", seed ", seed, ": ", model.response, " ~ ", model.treatments, " in ", model.blocks,
                       "\n");
      }
    }
  }
  if (trials_asked)
    std::printf("disguise %d: %d of %d\n%s", static_cast<int>(GetParam()), right, tried, misses.c_str());
  EXPECT_GT(tried, disguise_trials);
  EXPECT_GE(right, 0.97 * tried) << misses;
}

INSTANTIATE_TEST_SUITE_P(Recognize, Disguised,
                         testing::Values(Disguise::shuffled, Disguise::translated, Disguise::extra_columns,
                                         Disguise::lost_runs, Disguise::nameless, Disguise::restarted));

TEST(Recognize, AnEmptyLabelIsALostRunWhateverItsColumnIsCalled) {
  for (const int treatments : {3, 4, 6}) {
    const Table table = crossed({"shelf", "treatment"}, {5, treatments});
    for (int row = 0; row < row_count(table); ++row) {
      Table gapped = table;
      gapped.columns[0].cells[row] = "";
      EXPECT_EQ(formulas(gapped), "treatment in shelf") << treatments << " treatments, row " << row;
    }
  }
}

}  // namespace
}  // namespace runsheet
