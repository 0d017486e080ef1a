#include "runsheet/plan/blocks/block_plan.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// Each class's number among those that lie in the same class of `outer`.
std::vector<int> numbers_within(const Partition& inner, const Partition& outer) {
  std::vector<int> number(inner.classes, -1);
  std::vector<int> used(outer.classes);
  std::vector<int> codes;
  for (std::size_t plot = 0; plot < inner.of.size(); ++plot) {
    if (number[inner.of[plot]] < 0) number[inner.of[plot]] = used[outer.of[plot]]++;
    codes.push_back(number[inner.of[plot]]);
  }
  return codes;
}

void write_layout(const BlockLayout& layout, Plan& plan) {
  std::vector<Column>& columns = plan.runs.columns;
  if (layout.is_resolvable()) {
    columns.push_back(numbered("rep", layout.replicates.of));
    plan.model.blocks = "rep";
  }
  if (layout.groupings.size() == 1) {
    columns.push_back(numbered("block", layout.groupings[0].of));
    plan.model.blocks = nesting_of({plan.model.blocks, "block"});
    return;
  }
  const Partition squares = link(layout.groupings[0], layout.groupings[1]);
  if (squares.classes > layout.replicates.classes) {
    columns.push_back(numbered("square", squares.of));
    plan.model.blocks = nesting_of({plan.model.blocks, "square"});
  }
  columns.push_back(numbered("row", numbers_within(layout.groupings[0], squares)));
  columns.push_back(numbered("column", numbers_within(layout.groupings[1], squares)));
  plan.model.blocks = nesting_of({plan.model.blocks, "row+column"});
}

std::string lattice_name(const BlockProperties& properties, const BlockSize& size) {
  const auto [t, k, r, resolvable] = size;
  if (!resolvable || properties.classes[0].concurrence != 1 || (t != k * k && t != k * (k + 1))) return "";
  constexpr std::array kinds{"simple ", "triple ", "quadruple "};
  const std::string kind = r - 2 < kinds.size() ? kinds[r - 2] : "";
  if (t > k * k) return properties.is_balanced() ? "" : text(sizes_text({k, k + 1}), " ", kind, "rectangular lattice");
  return text(sizes_text({k, k}), " ", properties.is_balanced() ? "balanced " : kind, "lattice");
}

std::string design_name(const BlockProperties& properties, const BlockLayout& layout) {
  if (properties.rows_and_columns) return "Rows and columns within replicates";
  const auto [smallest, largest] = std::ranges::minmax(class_sizes(layout.groupings[0]));
  if (smallest >= layout.treatments())
    return largest > layout.treatments() ? "Extended complete blocks" : "Randomized complete blocks";
  std::string name = properties.size ? lattice_name(properties, *properties.size) : "";
  if (!name.empty()) return name;
  name = properties.is_balanced() ? "Balanced incomplete blocks" : "Incomplete blocks";
  if (properties.associate_classes && !properties.is_balanced() && smallest == largest)
    name = "Partially balanced incomplete blocks";
  return layout.is_resolvable() ? name + " in replicates" : name;
}

std::string blocks_text(const BlockLayout& layout) {
  const auto [smallest, largest] = std::ranges::minmax(class_sizes(layout.groupings[0]));
  const std::string sizes =
      smallest == largest ? text(largest) : text(smallest, largest > smallest + 1 ? " to " : " or ", largest);
  return text(layout.groupings[0].classes, " of ", sizes, " runs",
              layout.is_resolvable() ? ", in " + count_of(layout.replicates.classes, "replicate") : "");
}

std::vector<PlanFact> efficiency_facts(const BlockProperties& properties) {
  const bool is_best = properties.efficiency > properties.bound - 1e-9;
  const int least = properties.classes.back().concurrence;
  const int most = properties.classes.front().concurrence;
  const std::string seds =
      properties.most_sed - properties.least_sed < 1e-8
          ? number_text(properties.least_sed, 4) + " σ for every pair"
          : text(number_text(properties.least_sed, 4), " σ to ", number_text(properties.most_sed, 4), " σ");
  return {{"Efficiency factor reached", number_text(properties.efficiency, 5), properties.efficiency},
          {"Upper bound",
           number_text(properties.bound, 5) +
               (is_best ? ", so no plan of this size is better" : ", which may be out of reach"),
           properties.bound},
          {"Concurrences", text("each pair shares ", least == most ? "" : text(least, " to "),
                                count_of(most, properties.rows_and_columns ? "line" : "block"),
                                properties.rows_and_columns ? " (rows and columns together)" : "")},
          {"Standard error of a difference", seds, properties.average_sed}};
}

}  // namespace

Plan block_plan(const PlanFactor& treatment, const BlockLayout& layout, const Allocation& allocation) {
  const std::optional<BlockProperties> properties =
      fills(layout, allocation) ? properties_of(layout, allocation) : std::nullopt;
  if (!properties) throw Error("These blocks do not link all the treatments. Use larger blocks or more replicates.");
  Plan plan{.name = design_name(*properties, layout),
            .model = {.treatments = crossed_formula({treatment})},
            .factors = {treatment},
            .randomization = {.relabelled = {treatment.name}},
            .facts = efficiency_facts(*properties)};
  write_layout(layout, plan);
  plan.runs.columns.push_back(labelled(treatment, allocation));
  if (!properties->rows_and_columns) plan.facts.insert(plan.facts.begin(), {"Blocks", blocks_text(layout)});
  return plan;
}

void note_imbalance(const BlockSize& size, const Blocks& blocks, Plan& plan) {
  if (size.size >= size.treatments || is_balanced(blocks, size)) return;
  const auto in_words = [](const BlockSize& each) {
    return text(each.treatments, " treatments in blocks of ", each.size, " with ", count_of(each.reps, "replicate"));
  };
  const std::string why = why_unbalanced(size);
  std::string note = why.empty() ? text("No balanced plan was found for ", in_words(size), ", though one may exist.")
                                 : text("No balanced plan has ", in_words(size), ": ", why, ".");
  std::vector<std::string> sizes;
  for (const BlockSize& each : nearest_balanced(size)) sizes.push_back(in_words(each));
  if (!sizes.empty()) note += text(" The nearest balanced plans have ", join(sizes, "; "), ".");
  plan.notes.push_back(note);
}

}  // namespace runsheet
