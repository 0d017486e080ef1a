#include "runsheet/plan/blocks/block_plan.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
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

Message rectangular_lattice_name(int side, int reps) {
  const std::string sides = sizes_text({side, side + 1});
  if (reps == 2) return say("{sides} simple rectangular lattice", sides);
  if (reps == 3) return say("{sides} triple rectangular lattice", sides);
  if (reps == 4) return say("{sides} quadruple rectangular lattice", sides);
  return say("{sides} rectangular lattice", sides);
}

/// Empty for what is no lattice.
Message lattice_name(const BlockProperties& properties, const BlockSize& size) {
  const auto [t, k, r, resolvable] = size;
  if (!resolvable || properties.classes[0].concurrence != 1 || (t != k * k && t != k * (k + 1))) return {};
  if (t > k * k) return properties.is_balanced() ? Message() : rectangular_lattice_name(k, r);
  const std::string sides = sizes_text({k, k});
  if (properties.is_balanced()) return say("{sides} balanced lattice", sides);
  if (r == 2) return say("{sides} simple lattice", sides);
  if (r == 3) return say("{sides} triple lattice", sides);
  if (r == 4) return say("{sides} quadruple lattice", sides);
  return say("{sides} lattice", sides);
}

Message design_name(const BlockProperties& properties, const BlockLayout& layout) {
  if (properties.rows_and_columns) return say("Rows and columns within replicates");
  const auto [smallest, largest] = std::ranges::minmax(class_sizes(layout.groupings[0]));
  if (smallest >= layout.treatments() && std::ranges::min(layout.replications) >= layout.groupings[0].classes)
    return largest > layout.treatments() ? say("Extended complete blocks") : say("Randomized complete blocks");
  Message lattice = properties.size ? lattice_name(properties, *properties.size) : Message();
  if (!lattice.empty()) return lattice;
  const bool in_replicates = layout.is_resolvable();
  if (properties.is_balanced())
    return in_replicates ? say("Balanced incomplete blocks in replicates") : say("Balanced incomplete blocks");
  if (properties.associate_classes && smallest == largest)
    return in_replicates ? say("Partially balanced incomplete blocks in replicates")
                         : say("Partially balanced incomplete blocks");
  return in_replicates ? say("Incomplete blocks in replicates") : say("Incomplete blocks");
}

Message blocks_text(const BlockLayout& layout) {
  const auto [smallest, largest] = std::ranges::minmax(class_sizes(layout.groupings[0]));
  const int count = layout.groupings[0].classes;
  Message blocks = smallest == largest      ? say("{blocks} of {size} runs", count, largest)
                   : largest > smallest + 1 ? say("{blocks} of {smallest} to {largest} runs", count, smallest, largest)
                                            : say("{blocks} of {smallest} or {largest} runs", count, smallest, largest);
  if (!layout.is_resolvable()) return blocks;
  return say("{blocks}, in {reps, plural, one {# replicate} other {# replicates}}", blocks, layout.replicates.classes);
}

Message concurrences_text(const BlockProperties& properties) {
  const int least = properties.classes.back().concurrence;
  const int most = properties.classes.front().concurrence;
  if (properties.rows_and_columns) {
    return least == most
               ? say("each pair shares {most, plural, one {# line} other {# lines}} (rows and columns together)", most)
               : say("each pair shares {least} to {most, plural, one {# line} other {# lines}} (rows and columns "
                     "together)",
                     least, most);
  }
  return least == most ? say("each pair shares {most, plural, one {# block} other {# blocks}}", most)
                       : say("each pair shares {least} to {most, plural, one {# block} other {# blocks}}", least, most);
}

std::vector<PlanFact> efficiency_facts(const BlockProperties& properties) {
  const bool is_best = properties.efficiency > properties.bound - 1e-9;
  const Message bound = to_digits(properties.bound, 5);
  const Message least_sed = to_digits(properties.least_sed, 4);
  const Message seds = properties.most_sed - properties.least_sed < 1e-8
                           ? say("{sed} σ for every pair", least_sed)
                           : say("{least} σ to {most} σ", least_sed, to_digits(properties.most_sed, 4));
  return {{say("Efficiency factor reached"), to_digits(properties.efficiency, 5), properties.efficiency},
          {say("Upper bound"),
           is_best ? say("{bound}, so no plan of this size is better", bound)
                   : say("{bound}, which may be out of reach", bound),
           properties.bound},
          {say("Concurrences"), concurrences_text(properties)},
          {say("Standard error of a difference"), seds, properties.average_sed}};
}

Message size_name(const BlockSize& size) {
  return say("{treatments} treatments in blocks of {size} with {reps, plural, one {# replicate} other {# replicates}}",
             size.treatments, size.size, size.reps);
}

Message why_unbalanced(const BlockSize& size) {
  const auto [t, k, r, resolvable] = size;
  const Message asked = size_name(size);
  switch (obstacle_to_balance(size)) {
    case Obstacle::split_replicate:
      return say("No balanced plan has {asked}: {treatments} treatments do not divide into blocks of {size}.", asked, t,
                 k);
    case Obstacle::split_block:
      return say("No balanced plan has {asked}: {runs} runs do not divide into blocks of {size}.", asked, t * r, k);
    case Obstacle::uneven_pairs:
      return say(
          "No balanced plan has {asked}: each treatment has {mates, plural, one {# block-mate} other {# block-mates}}, "
          "which cannot be shared equally among the other {others}.",
          asked, r * (k - 1LL), t - 1);
    case Obstacle::fisher:
      return say(
          "No balanced plan has {asked}: balance needs as many blocks as treatments (Fisher's inequality), and there "
          "are {blocks}.",
          asked, size.blocks());
    case Obstacle::bose:
      return say("No balanced plan has {asked}: balance in replicates needs {blocks} blocks (Bose's inequality).",
                 asked, t + r - 1);
    case Obstacle::bruck_ryser_chowla:
      return say("No balanced plan has {asked}: the Bruck–Ryser–Chowla theorem rules it out.", asked);
    case Obstacle::hall_connor:
      return say(
          "No balanced plan has {asked}: the theorems of Hall and Connor and of Bruck, Ryser and Chowla rule it out.",
          asked);
    case Obstacle::none_known:
      break;
  }
  return say("No balanced plan was found for {asked}, though one may exist.", asked);
}

}  // namespace

Plan block_plan(const PlanFactor& treatment, const BlockLayout& layout, const Allocation& allocation) {
  const std::optional<BlockProperties> properties =
      fills(layout, allocation) ? properties_of(layout, allocation) : std::nullopt;
  if (!properties)
    throw Error(say("These blocks do not link all the treatments. Use larger blocks or more replicates."));
  Plan plan{.name = design_name(*properties, layout),
            .model = {.treatments = crossed_formula({treatment})},
            .factors = {treatment},
            .randomization = {.relabelled = {treatment.name}},
            .facts = efficiency_facts(*properties)};
  write_layout(layout, plan);
  plan.runs.columns.push_back(labelled(treatment, allocation));
  if (!properties->rows_and_columns) plan.facts.insert(plan.facts.begin(), {say("Blocks"), blocks_text(layout)});
  return plan;
}

void note_imbalance(const BlockSize& size, const Blocks& blocks, Plan& plan) {
  if (size.size >= size.treatments || is_balanced(blocks, size)) return;
  Message nearest;
  for (const BlockSize& each : nearest_balanced(size))
    nearest = nearest.empty() ? size_name(each) : say("{earlier}; {next}", nearest, size_name(each));
  plan.notes.push_back(sentences(
      {why_unbalanced(size), nearest.empty() ? Message() : say("The nearest balanced plans have {sizes}.", nearest)}));
}

}  // namespace runsheet
