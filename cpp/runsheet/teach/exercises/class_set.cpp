#include "runsheet/teach/exercises/class_set.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/review.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/teach/exercises/seal.hpp"

namespace runsheet {
namespace {

constexpr double test_level = 0.05;

std::vector<KeyMean> main_effect_means(const Analysis& analysis, const Overview& overview) {
  std::vector<KeyMean> means;
  for (const TermSummary& term : overview.terms) {
    if (term.name.atoms().size() > 1 || !has(overview.mean_terms, term.name)) continue;
    const MeanSet set = estimate_means(analysis, term.name);
    for (int level = 0; level < set.size(); ++level) {
      const Estimate estimate = set.estimates.at(level);
      means.push_back({term.name, set.label(level), estimate.value, estimate.se});
    }
  }
  return means;
}

bool checks_notice(const Analysis& as_given, const StudentData& data) {
  return std::ranges::any_of(review_data(as_given, {.try_cures = false}).findings, [&](const Finding& finding) {
    if (data.bad_row) return finding.kind == FindingKind::bad_value && has(finding.rows, *data.bad_row);
    using enum FindingKind;
    return finding.kind == transformation || finding.kind == non_additivity || finding.kind == spread_grows_with_level;
  });
}

void add_student(ClassSet& set, const Simulator& simulator, const std::string& name) {
  StudentKey& key = set.students.emplace_back(StudentKey{name, simulator.data_for(name)});
  if (std::ranges::count(key.data.cells, key.data.cells[0]) == std::ssize(key.data.cells)) {
    throw Error(say("All the results of {student} round to {value}. Give more decimals or more noise.", name,
                    key.data.cells[0]));
  }
  const auto table = std::make_shared<Table>(set.layout);
  table->columns.push_back({set.model.response, key.data.cells});
  Model model = set.model;
  model.scale = simulator.scale();
  if (key.data.bad_row) model.excluded = {*key.data.bad_row};
  key.seal = seal_of(*table, model);
  const Analysis analysis = analyze(table, model);
  key.overview = overview(analysis, SumsOfSquares::adjusted, 1 - test_level);
  key.means = main_effect_means(analysis, key.overview);
  key.effects = two_level_effects(analysis, 1 - test_level);
  key.mistakes = common_mistakes(analysis);
  if (!analysis.frame().terms.empty()) key.t_test = model_t_test(*analysis.fit);
  if (model != set.model) set.noticed = set.noticed.value_or(0) + checks_notice(analyze(table, set.model), key.data);
}

void add_outlook(ClassSet& set, const Simulator& simulator) {
  const std::map<std::string, double> powers = simulator.powers(test_level);
  for (const TermSummary& term : set.students[0].overview.terms) {
    if (term.random) continue;
    TermOutlook& outlook = set.outlook.emplace_back(TermOutlook{term.name});
    if (powers.contains(term.name)) outlook.power = powers.at(term.name);
    for (const StudentKey& key : set.students) {
      const AnovaRow* row = tested_row(key.overview.anova, term.name);
      if (row && row->p) outlook.found = outlook.found.value_or(0) + (*row->p < test_level);
    }
  }
}

/// A student's CSV file cannot say which level is high, so the key and the links take the one that the file implies.
void follow_the_sheet(ClassSet& set) {
  for (auto& [name, levels] : set.model.orders) {
    std::vector<std::string> implied = as_factor(column_named(set.layout, name)).levels;
    if (implied.size() != 2 || implied == levels) continue;
    levels = std::move(implied);
    set.notes.push_back(
        say("In the students' tables {level} is the low level of {factor}, so in the key the effects with {factor} "
            "have the opposite sign to those that you set.",
            levels[0], name));
  }
}

}  // namespace

ClassSet make_class_set(const Table& table, const Model& model, const Truth& truth,
                        const std::vector<std::string>& names) {
  if (names.empty()) throw Error(say("The class list is empty. Give a name on each line, or the number of students."));
  const auto students = static_cast<double>(names.size());
  const Message cure = say("Make the set in parts: with the same seed, each name gets the same data.");
  limits::require(limits::class_size, students, cure);
  const Simulator simulator(table, model, truth);
  ClassSet set{simulator.layout(), simulator.model()};
  follow_the_sheet(set);
  limits::require(limits::class_results, students * row_count(set.layout), cure);
  std::vector<std::string> twins;
  for (const std::string& name : names) {
    add_student(set, simulator, name);
    const auto is_twin = [&](const StudentKey& other) { return other.data.cells == set.students.back().data.cells; };
    if (std::ranges::count_if(set.students, is_twin) > 1) twins.push_back(name);
  }
  add_outlook(set, simulator);
  if (!twins.empty()) {
    set.notes.push_back(
        say("After rounding, the data of {students} are the same as another student's.", and_list(twins)));
  }
  if (std::pow(10, -truth.decimals) > 1.001 * truth.noise.at(units_stratum)) {
    set.notes.push_back(say("The rounding is coarser than the noise between single runs. Give more decimals."));
  }
  return set;
}

}  // namespace runsheet
