#include "runsheet/infer/means/mean_set.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/infer/means/bound_means.hpp"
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
  const bool fixes_subjects = frame.errors.repeated && is_nested(fixed.runs, frame.errors.repeated->subjects.runs);
  Model model = fixes_subjects ? with_plain_errors(frame.model) : frame.model;
  model.treatments = sum_of(treatments);
  model.blocks = sum_of(blocks);
  return model;
}

}  // namespace

std::vector<std::vector<int>> mean_cells(const TreatmentStructure& structure, const std::vector<int>& variables) {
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
    const Message cure = say("Ask for the means of fewer factors.");
    if (meetings.empty() && place > 0)
      limits::require(limits::means, static_cast<double>(cells.size()) * runs.classes, cure);
    std::vector<std::vector<int>> longer;
    for (const std::vector<int>& cell : cells) {
      for (int level = 0; level < runs.classes; ++level) {
        const auto occurs = [&](const auto& meeting) { return meeting.second.contains({cell[meeting.first], level}); };
        if (std::ranges::all_of(meetings, occurs)) longer.emplace_back(cell).push_back(level);
      }
    }
    if (place > 0) limits::require(limits::means, static_cast<double>(longer.size()), cure);
    cells = std::move(longer);
  }
  return cells;
}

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
    const Analysis fixed = analysis.of(with_fixed_block(frame, *block),
                                       has_structured_errors(frame) ? std::nullopt : std::optional(Method::fixed));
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
      throw Error(say("\"{column}\" is fitted as a slope, so it has no table of means. Take it as a factor.", name));
    }
    if (has(frame.model.random, name)) set.fit = analysis.fit->by(Method::fixed);
  }
  set.cells = mean_cells(analysis.fit->structure(), set.variables);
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

void require_room_for(std::size_t means) {
  limits::require(limits::means, static_cast<double>(means),
                  say("Compare the levels with the checks, or analyse them in groups."));
}

MeanSet with_estimates(const Analysis& analysis, MeanSet set) {
  constexpr double least_kept = 10'000;
  require_room_for(set.cells.size());
  const std::shared_ptr<const MeanSet> last = analysis.last_means;
  if (last && last->fit == set.fit && last->variables == set.variables) return *last;
  set.estimates = set.fit->estimate(mean_functions(set));
  set = clear_of_bounds(analysis, std::move(set));
  if (static_cast<double>(set.estimates.sources.size()) * set.size() * set.size() >= least_kept)
    analysis.last_means = std::make_shared<const MeanSet>(set);
  return set;
}

MeanSet estimate_means(const Analysis& analysis, const std::string& term, const std::string& within) {
  return with_estimates(analysis, choose_means(analysis, term, within));
}

std::vector<int> means_of_runs(const MeanSet& set) {
  const Partition cells = cells_of(set.fit->frame(), set.variables);
  std::vector<int> of_cell(cells.classes, -1);
  std::vector<int> means;
  std::vector<int> levels(set.variables.size());
  for (const int cell : cells.of) {
    if (of_cell[cell] < 0) {
      for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = set.factor(i).runs.of[means.size()];
      of_cell[cell] = static_cast<int>(std::ranges::lower_bound(set.cells, levels) - set.cells.begin());
    }
    means.push_back(of_cell[cell]);
  }
  return means;
}

std::vector<PlainMean> plain_means(const MeanSet& set) {
  const Frame& frame = set.fit->frame();
  const std::vector<int> mean_of = means_of_runs(set);
  const Partition cells = partition_by(mean_of);
  // A plain proportion is that of all the trials together.
  std::vector<double> weights = frame.weights;
  if (set.fit->has(Feature::distribution) && !frame.sizes.empty()) {
    weights = frame.sizes;
    for (int run = 0; run < frame.runs(); ++run) weights[run] *= frame.weight(run);
  }
  const std::vector<double> averages = class_means(cells, weights, frame.y);
  const std::vector<double> sizes = class_weights(cells, frame.weights);
  std::vector<PlainMean> means(set.size());
  for (int run = 0; run < frame.runs(); ++run)
    means.at(mean_of[run]) = {sizes[cells.of[run]], set.estimates.rescaled * (frame.origin + averages[cells.of[run]])};
  return means;
}

void convert_units(MeanSet& set, double factor) {
  if (factor == 1) return;
  check_unit_factor(factor);
  if (set.fit->scale().measure() == Measure::difference) {
    set.estimates.rescale(factor);
  } else {
    set.original_factor = factor;
  }
}

std::vector<MeanFamily> mean_families(const MeanSet& set, const std::string& within) {
  const std::vector<int> places = set.places_of(within);
  if (!places.empty() && places.size() >= set.variables.size()) {
    throw Error(say("Within each level of {factor} there is only one mean. Compare within another factor.",
                    component_name(set.fit->frame(), variables_named(set.fit->frame(), within))));
  }
  return mean_families(set, places);
}

std::vector<MeanFamily> mean_families(const MeanSet& set, const std::vector<int>& places) {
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

std::vector<int> other_places(const MeanSet& set, const std::vector<int>& places) {
  std::vector<int> others = indices(0, static_cast<int>(set.variables.size()));
  std::erase_if(others, [&](int place) { return has(places, place); });
  return others;
}

std::vector<Contrast> differences_in(const MeanFamily& family) {
  std::vector<Contrast> contrasts;
  for (std::size_t at = 1; at < family.means.size(); ++at)
    contrasts.push_back({{family.means[at], 1}, {family.means[0], -1}});
  return contrasts;
}

std::optional<double> contrast_squares(const MeanSet& set, const std::vector<Contrast>& contrasts) {
  if (!set.fit->has(Feature::sums_of_squares)) return {};
  const auto count = static_cast<int>(contrasts.size());
  Matrix values(count, 1);
  Matrix unscaled(count, count);
  for (int j = 0; j < count; ++j) {
    const std::optional<double> value = set.estimates.combine(contrasts[j]).value;
    if (!value) return {};
    values(j, 0) = *value;
    for (const Estimates::Source& source : set.estimates.sources) {
      for (int i = 0; i < count; ++i) unscaled(i, j) += set.estimates.form(source.unscaled, contrasts[i], contrasts[j]);
    }
  }
  return sum_of_squares(cholesky(unscaled).forward(values).cells);
}

std::vector<MeanFamily> comparable_sets(const Estimates& estimates, const MeanFamily& family, int top) {
  const auto are_compared = [&](int first, int second) {
    const std::array gap{Weighted{first, 1}, Weighted{second, -1}};
    const auto is_borrowed = [&](const Estimates::Source& source) {
      return source.stratum < top &&
             estimates.form(source.unscaled, gap, gap) > 1e-9 * estimates.unscaled_variance(gap);
    };
    return estimates.has_test(gap) && std::ranges::none_of(estimates.sources, is_borrowed);
  };
  std::vector<MeanFamily> sets;
  for (std::size_t place = 0; place < family.means.size(); ++place) {
    const int mean = family.means[place];
    auto own = std::ranges::find_if(sets, [&](const MeanFamily& set) { return are_compared(set.means[0], mean); });
    if (own == sets.end()) own = sets.insert(own, {family.name});
    own->means.push_back(mean);
    own->labels.push_back(family.labels[place]);
  }
  return sets;
}

int comparing_stratum(const MeanSet& set) {
  if (set.variables.size() != 1 || !set.fit->has(Feature::sums_of_squares)) return 0;
  const std::vector<Term>& terms = set.fit->frame().terms;
  const auto term = std::ranges::find(terms, set.variables, &Term::variables);
  const bool is_nested = !set.fit->structure().parents()[set.variables[0]].empty();
  return term == terms.end() || is_nested ? 0 : set.fit->strata()->stratum_of(static_cast<int>(term - terms.begin()));
}

int label_place(const std::vector<std::string>& labels, const std::string& label) {
  const auto place = static_cast<int>(std::ranges::find(labels, label) - labels.begin());
  if (place < labels.size()) return place;
  const std::string meant = nearest(label, labels);
  throw Error(meant.empty() ? say("No level is called \"{level}\". Choose from {levels}.", label, and_list(labels))
                            : say("No level is called \"{level}\". Did you mean \"{meant}\"?", label, meant));
}

void check_unit_factor(double factor) {
  if (factor >= 1e-12 && factor <= 1e12) return;
  throw Error(say("Units are converted by a number between 1e-12 and 1e12. Change it to 1."));
}

void check_confidence(double confidence) {
  if (confidence >= 0.5 && confidence <= 0.999999) return;
  throw Error(
      say("A confidence of {confidence} cannot be used. Give one between 0.5 and 1, such as 0.95.", confidence));
}

}  // namespace runsheet
