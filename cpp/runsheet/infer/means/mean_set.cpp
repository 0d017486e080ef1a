#include "runsheet/infer/means/mean_set.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// The model with a block term, and those that it lies within, among the treatments.
Model with_fixed_block(const Frame& frame, const Grouping& fixed) {
  std::vector<std::string> treatments;
  std::vector<std::string> blocks;
  for (const Grouping& block : frame.blocks) {
    (is_nested(fixed.runs, block.runs) ? treatments : blocks).push_back(term_formula(block.name.atoms()));
  }
  treatments.push_back(frame.model.treatments);
  Model model = frame.model;
  model.treatments = sum_of(treatments);
  model.blocks = sum_of(blocks);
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
      const auto is_in_place = [&](int parent) { return has(structure.parents()[variables[place]], parent); };
      const bool share_parent = std::ranges::any_of(structure.parents()[variables[earlier]], is_in_place);
      if (!is_within(place, earlier) && !is_within(earlier, place) && !share_parent) continue;
      auto& pairs = meetings.emplace_back(earlier, std::set<std::pair<int, int>>{}).second;
      const Partition& other = frame.variables[variables[earlier]].factor.runs;
      // Factors under one parent, such as those crossed beside a control, go together wherever their parents agree.
      const bool are_siblings = !is_within(place, earlier) && !is_within(earlier, place);
      const Partition groups = are_siblings ? link(other, runs) : cross(other, runs);
      std::vector<std::array<std::set<int>, 2>> levels(groups.classes);
      for (int run = 0; run < frame.runs(); ++run) {
        levels[groups.of[run]][0].insert(other.of[run]);
        levels[groups.of[run]][1].insert(runs.of[run]);
      }
      for (const auto& [firsts, seconds] : levels) {
        for (const int first : firsts) {
          for (const int second : seconds) pairs.emplace(first, second);
        }
      }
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

MeanSet choose_means(const Analysis& analysis, const std::string& term, const std::string& within) {
  const Frame& frame = analysis.frame();
  const auto block = std::ranges::find(frame.blocks, term, &Grouping::name);
  if (block != frame.blocks.end() && std::ranges::find(frame.terms, term, &Term::name) == frame.terms.end()) {
    const Analysis fixed = analysis.of(with_fixed_block(frame, *block), Method::fixed);
    return choose_means(fixed, term_formula(block->name.atoms()), within);
  }
  MeanSet set{.fit = analysis.fit};
  for (const std::string& names : {within, term}) {
    for (const int variable : names.empty() ? std::vector<int>{} : variables_named(frame, names)) {
      if (!has(set.variables, variable)) set.variables.push_back(variable);
    }
  }
  for (const int variable : set.variables) {
    const std::string& name = frame.variables[variable].column;
    if (frame.variables[variable].numeric) {
      throw Error(text(in_quotes(name), " is fitted as a slope, so it has no table of means. Take it as a factor."));
    }
    if (has(frame.model.random, name)) set.fit = analysis.fit->by(Method::fixed);
  }
  set.cells = cells_for(analysis.fit->structure(), set.variables);
  return set;
}

std::vector<LinearFunction> mean_functions(const MeanSet& set) {
  std::vector<LinearFunction> functions;
  for (const std::vector<int>& cell : set.cells) {
    LinearFunction& function = functions.emplace_back();
    for (std::size_t i = 0; i < cell.size(); ++i) function.push_back({set.variables[i], {{1.0 * cell[i], 1}}});
  }
  return functions;
}

MeanSet estimate_means(const Analysis& analysis, const std::string& term, const std::string& within) {
  MeanSet set = choose_means(analysis, term, within);
  set.estimates = set.fit->estimate(mean_functions(set));
  return set;
}

std::vector<PlainMean> plain_means(const MeanSet& set) {
  const Frame& frame = set.fit->frame();
  const Partition cells = cells_of(frame, set.variables);
  const std::vector<double> averages = class_means(cells, frame.weights, frame.y);
  const std::vector<double> sizes = class_weights(cells, frame.weights);
  std::vector<int> some_run(cells.classes);
  for (int run = 0; run < frame.runs(); ++run) some_run[cells.of[run]] = run;
  std::vector<PlainMean> means(set.size());
  std::vector<int> levels(set.variables.size());
  for (int cell = 0; cell < cells.classes; ++cell) {
    for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = set.factor(i).runs.of[some_run[cell]];
    const auto mean = std::ranges::lower_bound(set.cells, levels) - set.cells.begin();
    means.at(mean) = {sizes[cell], set.estimates.rescaled * (frame.origin + averages[cell])};
  }
  return means;
}

void convert_units(MeanSet& set, double factor) {
  if (factor == 1) return;
  if (!(factor >= 1e-12 && factor <= 1e12) || set.fit->frame().model.scale.kind != ScaleKind::identity) {
    throw Error(
        "Units are converted by a number between 1e-12 and 1e12, and only on the original scale. Change it to 1.");
  }
  set.estimates.rescale(factor);
}

std::vector<MeanFamily> mean_families(const MeanSet& set, const std::string& within) {
  const std::vector<int> places = set.places_of(within);
  if (!places.empty() && places.size() >= set.variables.size()) {
    throw Error(text("Within each level of ", within, " there is only one mean. Compare within another factor."));
  }
  std::vector<MeanFamily> families;
  std::map<std::vector<std::string>, std::size_t> known;
  for (int mean = 0; mean < set.size(); ++mean) {
    std::vector<std::string> fixed;
    std::vector<std::string> free;
    for (int place = 0; const std::string& level : set.levels(mean))
      (has(places, place++) ? fixed : free).push_back(level);
    const auto [entry, is_new] = known.try_emplace(fixed, families.size());
    if (is_new) families.push_back({join(fixed, ":")});
    families[entry->second].means.push_back(mean);
    families[entry->second].labels.push_back(join(free, ":"));
  }
  return families;
}

int label_place(const std::vector<std::string>& labels, const std::string& label) {
  const auto place = static_cast<int>(std::ranges::find(labels, label) - labels.begin());
  if (place < labels.size()) return place;
  const std::string meant = nearest(label, labels);
  throw Error(text(
      "No level is called ", in_quotes(label), ". ",
      meant.empty() ? text("Choose from ", list_in_words(labels), ".") : text("Did you mean ", in_quotes(meant), "?")));
}

int control_place(const std::vector<std::string>& labels, const std::string& named) {
  if (!named.empty()) return label_place(labels, named);
  const std::vector<std::string> words =
      split("control ctrl check untreated placebo standard none nil testigo testemunha kontrolle témoin", ' ');
  const auto found =
      std::ranges::find_if(labels, [&](const std::string& label) { return has(words, lower_case(label)); });
  return found == labels.end() ? 0 : static_cast<int>(found - labels.begin());
}

void check_confidence(double confidence) {
  if (confidence >= 0.5 && confidence <= 0.999999) return;
  throw Error(text("A confidence of ", confidence, " cannot be used. Give one between 0.5 and 1, such as 0.95."));
}

}  // namespace runsheet
