#include "runsheet/plan/blocks/properties.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/plan/blocks/bounds.hpp"
#include "runsheet/plan/blocks/information.hpp"

namespace runsheet {
namespace {

/// Bose and Shimamoto's condition: for two treatments, the number of others that stand in two given relations to them
/// depends only on their own relation. Relation 0 is identity.
bool is_association_scheme(const std::vector<int>& relations, int treatments, int count) {
  std::vector<std::vector<int>> expected(count);
  std::vector<int> paths;
  for (int a = 0; a < treatments; ++a) {
    for (int b = 0; b < treatments; ++b) {
      paths.assign(static_cast<std::size_t>(count) * count, 0);
      for (int c = 0; c < treatments; ++c)
        ++paths[relations[a * treatments + c] * count + relations[b * treatments + c]];
      std::vector<int>& known = expected[relations[a * treatments + b]];
      if (known.empty()) known = paths;
      if (known != paths) return false;
    }
  }
  return true;
}

/// The classes of pairs that are alike in concurrence and in variance, if they are few and make a scheme.
std::vector<PairClass> associate_classes_of(const std::vector<int>& together, const std::vector<double>& variances,
                                            int treatments) {
  std::vector<PairClass> classes;
  std::vector<int> relations(together.size());
  for (int at = 0; at < together.size(); ++at) {
    if (at % (treatments + 1) == 0) continue;
    const double sed = std::sqrt(variances[at]);
    auto alike = std::ranges::find_if(classes, [&](const PairClass& known) {
      return known.concurrence == together[at] && std::abs(known.least_sed - sed) < 1e-8;
    });
    if (alike == classes.end()) {
      if (classes.size() == 4) return {};
      alike = classes.insert(alike, {together[at], 0, sed, sed});
    }
    if (at / treatments < at % treatments) ++alike->pairs;
    relations[at] = static_cast<int>(alike - classes.begin()) + 1;
  }
  const int count = static_cast<int>(classes.size()) + 1;
  const bool holds = count == 2 || (treatments <= 400 && is_association_scheme(relations, treatments, count));
  return holds ? classes : std::vector<PairClass>{};
}

void describe_pairs(const std::vector<int>& together, const std::vector<double>& variances, int treatments,
                    BlockProperties& properties) {
  std::map<int, PairClass> by_concurrence;
  double sum = 0;
  for (int a = 0; a < treatments; ++a) {
    for (int at = a * treatments; at < a * treatments + a; ++at) {
      const double sed = std::sqrt(variances[at]);
      PairClass& alike = by_concurrence.try_emplace(together[at], PairClass{together[at], 0, sed, sed}).first->second;
      alike = {alike.concurrence, alike.pairs + 1, std::min(alike.least_sed, sed), std::max(alike.most_sed, sed)};
      sum += variances[at];
    }
  }
  properties.classes = associate_classes_of(together, variances, treatments);
  properties.associate_classes = !properties.classes.empty();
  if (!properties.associate_classes) {
    for (const auto& [concurrence, alike] : by_concurrence) properties.classes.push_back(alike);
  }
  std::ranges::sort(properties.classes, {},
                    [](const PairClass& each) { return std::pair(-each.concurrence, each.least_sed); });
  properties.least_sed = std::ranges::min(properties.classes, {}, &PairClass::least_sed).least_sed;
  properties.most_sed = std::ranges::max(properties.classes, {}, &PairClass::most_sed).most_sed;
  properties.average_sed = std::sqrt(2 * sum / treatments / (treatments - 1));
}

/// A column that is both a block and a treatment is a site. All but its first level are set aside.
Model at_first_site(const Table& table, Model model) {
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  std::vector<std::string> applied;
  for (const std::string& name : formula_columns(parse_formula(model.treatments))) {
    if (!has(grouped, name)) {
      applied.push_back(formula_name(name));
      continue;
    }
    const std::vector<std::string>& sites = column_named(table, name).cells;
    for (int row = 0; row < sites.size(); ++row) {
      if (sites[row] != sites[0]) model.excluded.push_back(row);
    }
  }
  model.treatments = sum_of(applied);
  return model;
}

/// The finest groupings, less any that costs the treatments nothing, as the positions of a Youden square do.
BlockLayout layout_of(const Frame& frame, const Partition& treatments) {
  BlockLayout layout{class_sizes(treatments), whole(frame.runs())};
  for (const Grouping& grouping : frame.blocks) {
    const auto is_finer = [&](const Grouping& other) {
      return &other != &grouping && is_nested(other.runs, grouping.runs);
    };
    const auto is_crossed_evenly = [&](const Grouping& other) { return is_orthogonal(other.runs, grouping.runs); };
    const bool is_complete = is_orthogonal(grouping.runs, treatments) && link(grouping.runs, treatments).classes == 1;
    if (std::ranges::any_of(frame.blocks, is_finer)) {
      if (is_complete && grouping.runs.classes * treatments.classes == frame.runs() &&
          std::ranges::all_of(frame.blocks,
                              [&](const Grouping& other) { return is_nested(other.runs, grouping.runs); })) {
        layout.replicates = grouping.runs;
      }
    } else if (!is_complete || !std::ranges::all_of(frame.blocks, is_crossed_evenly)) {
      layout.groupings.push_back(grouping.runs);
    }
  }
  return layout;
}

std::optional<std::pair<BlockLayout, Factor>> incomplete_design(const Table& table, const Model& model) {
  if (model.blocks.empty() || !model.replication.empty()) return {};
  const Model at_one = at_first_site(table, model);
  if (formula_columns(parse_formula(at_one.treatments)).size() != 1) return {};
  const Frame frame = make_frame(table, at_one);
  if (frame.variables.size() != 1 || frame.variables[0].numeric) return {};
  const Factor& treatment = frame.variables[0].factor;
  const BlockLayout layout = layout_of(frame, treatment.runs);
  if (layout.groupings.empty() || layout.groupings.size() > 2) return {};
  if (layout.treatments() > limits::compared_treatments.most || information_size(layout) > limits::searched_blocks.most)
    return {};
  // Treatments that are compared only between blocks, as on whole plots, have no efficiency within them.
  const auto is_linked = [&](const Partition& grouping) { return link(grouping, treatment.runs).classes == 1; };
  if (!std::ranges::all_of(layout.groupings, is_linked)) return {};
  return std::pair(layout, treatment);
}

}  // namespace

std::optional<BlockProperties> properties_of(const BlockLayout& layout, const Allocation& allocation) {
  const int t = layout.treatments();
  limits::require(limits::compared_treatments, t, say("Split the trial in two."));
  const Information information = information_of(layout, allocation);
  if (!information.connected) return {};
  BlockProperties properties{.efficiency = efficiency_of(information.loss, t),
                             .bound = efficiency_of(least_loss(layout), t),
                             .rows_and_columns = layout.groupings.size() == 2};
  Blocks blocks;
  for (const Partition& grouping : layout.groupings) {
    for (const std::vector<int>& block : blocks_of(grouping, allocation)) blocks.push_back(block);
  }
  std::vector<int> together = concurrences(blocks, t);
  describe_pairs(together, difference_variances(information, layout), t, properties);
  if (t <= 40) properties.concurrences = std::move(together);
  const auto [reps, most_reps] = std::ranges::minmax(layout.replications);
  const int largest = std::ranges::max(class_sizes(layout.groupings[0]));
  if (!properties.rows_and_columns && reps == most_reps) properties.size = {t, largest, reps, layout.is_resolvable()};
  return properties;
}

bool has_incomplete_blocks(const Table& table, const Model& model) {
  return incomplete_design(table, model).has_value();
}

std::optional<BlockProperties> block_properties(const Table& table, const Model& model) {
  const auto design = incomplete_design(table, model);
  if (!design) return {};
  const auto& [layout, treatment] = *design;
  std::optional<BlockProperties> properties = properties_of(layout, treatment.runs.of);
  if (properties && !properties->concurrences.empty()) properties->treatments = treatment.levels;
  return properties;
}

}  // namespace runsheet
