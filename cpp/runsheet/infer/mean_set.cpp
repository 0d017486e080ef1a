#include "runsheet/infer/mean_set.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/treatment_structure.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

std::string grouping_formula(const Grouping& block) {
  std::vector<std::string> names;
  for (const std::string& column : block.columns) names.push_back(formula_name(column));
  return join(names, ":");
}

/// The model with a block term, and those that it lies within, among the treatments.
Model with_fixed_block(const Frame& frame, const Grouping& fixed) {
  std::vector<std::string> treatments;
  std::vector<std::string> blocks;
  for (const Grouping& block : frame.blocks) {
    (is_nested(fixed.runs, block.runs) ? treatments : blocks).push_back(grouping_formula(block));
  }
  if (!trim(frame.model.treatments).empty()) treatments.push_back(text("(", frame.model.treatments, ")"));
  Model model = frame.model;
  model.treatments = join(treatments, "+");
  model.blocks = join(blocks, "+");
  return model;
}

std::vector<std::vector<int>> cells_for(const TreatmentStructure& structure, const std::vector<int>& variables) {
  const Frame& frame = structure.frame();
  std::vector<std::vector<int>> cells{{}};
  for (int place = 0; place < variables.size(); ++place) {
    const Partition& runs = frame.variables[variables[place]].factor.runs;
    std::vector<std::pair<int, std::set<std::pair<int, int>>>> meetings;
    for (int earlier = 0; earlier < place; ++earlier) {
      const auto is_within = [&](int a, int b) { return has(structure.parents()[variables[a]], variables[b]); };
      if (!is_within(place, earlier) && !is_within(earlier, place)) continue;
      auto& pairs = meetings.emplace_back(earlier, std::set<std::pair<int, int>>{}).second;
      const Partition& other = frame.variables[variables[earlier]].factor.runs;
      for (int run = 0; run < frame.runs(); ++run) pairs.emplace(other.of[run], runs.of[run]);
    }
    const char* cure = "Ask for the means of fewer factors.";
    if (meetings.empty()) limits::require(limits::means, static_cast<double>(cells.size()) * runs.classes, cure);
    std::vector<std::vector<int>> longer;
    for (const std::vector<int>& cell : cells) {
      for (int level = 0; level < runs.classes; ++level) {
        const auto occurs = [&](const auto& meeting) { return meeting.second.contains({cell[meeting.first], level}); };
        if (std::ranges::all_of(meetings, occurs)) longer.emplace_back(cell).push_back(level);
      }
    }
    limits::require(limits::means, static_cast<double>(longer.size()), cure);
    cells = std::move(longer);
  }
  return cells;
}

}  // namespace

std::vector<std::string> MeanSet::levels(int mean) const {
  std::vector<std::string> names;
  for (std::size_t place = 0; place < variables.size(); ++place)
    names.push_back(factor(place).levels[cells[mean][place]]);
  return names;
}

std::string MeanSet::label(int mean) const { return join(levels(mean), ":"); }

std::vector<int> MeanSet::places_of(const std::string& term) const {
  std::vector<int> places;
  for (const int variable : term.empty() ? std::vector<int>{} : variables_named(fit->frame(), term)) {
    places.push_back(static_cast<int>(std::ranges::find(variables, variable) - variables.begin()));
  }
  return places;
}

MeanSet estimate_means(const Analysis& analysis, const std::string& term) {
  const Frame& frame = analysis.strata->frame();
  const auto block = std::ranges::find(frame.blocks, term, &Grouping::name);
  if (block != frame.blocks.end() && std::ranges::find(frame.terms, term, &Term::name) == frame.terms.end()) {
    const Analysis fixed = analyze(analysis.table, with_fixed_block(frame, *block), Method::anova);
    return estimate_means(fixed, grouping_formula(*block));
  }
  MeanSet set{.fit = analysis.lead};
  if (!term.empty()) set.variables = variables_named(frame, term);
  for (const int variable : set.variables) {
    const std::string& name = frame.variables[variable].name;
    if (frame.variables[variable].numeric) {
      throw Error(text(in_quotes(name), " is fitted as a slope, so it has no table of means. Take it as a factor."));
    }
    if (has(frame.model.random, name)) set.fit = analysis.strata;
  }
  set.cells = cells_for(analysis.strata->structure(), set.variables);
  std::vector<LinearFunction> functions;
  for (const std::vector<int>& cell : set.cells) {
    LinearFunction& function = functions.emplace_back();
    for (std::size_t i = 0; i < cell.size(); ++i) function.push_back({set.variables[i], {{1.0 * cell[i], 1}}});
  }
  set.estimates = set.fit->estimate(functions);
  return set;
}

void check_confidence(double confidence) {
  if (confidence >= 0.5 && confidence <= 0.999999) return;
  throw Error(text("A confidence of ", confidence, " cannot be used. Give one between 0.5 and 1, such as 0.95."));
}

}  // namespace runsheet
