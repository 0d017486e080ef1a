#include <algorithm>
#include <cmath>

#include "runsheet/algebra/finite_field.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/block_plan.hpp"
#include "runsheet/plan/blocks/classical.hpp"
#include "runsheet/plan/blocks/geometries.hpp"
#include "runsheet/plan/family.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

int squared(int side) { return side * side; }
int cubed(int side) { return side * side * side; }
int oblong(int side) { return side * (side + 1); }

/// The side p for which `count(p)` is the number of treatments. Refuses with the nearest numbers that have one.
int lattice_side(int treatments, int (*count)(int)) {
  int side = 2;
  while (count(side) < treatments) ++side;
  if (count(side) == treatments) return side;
  std::vector<std::string> near{text(count(side))};
  if (side > 2) near.insert(near.begin(), text(count(side - 1)));
  throw Error(sentences(
      {count == squared ? say("{treatments} treatments do not make a square.", treatments)
       : count == cubed ? say("{treatments} treatments do not make a cube.", treatments)
                        : say("{treatments} treatments do not make a rectangular lattice.", treatments),
       say("Use {counts}; or incomplete blocks, or rows and columns, which take any number.", or_list(near))}));
}

/// The ways of grouping the treatments that a lattice has, each of which makes a replicate.
struct Lattice {
  std::vector<Blocks> groupings;
  int fewest = 2;  ///< How many of them it takes to link all the treatments.
  Message name;
};

/// The treatments fill a rectangle or a cuboid, and the blocks are its lines in each direction.
Lattice grid_lattice(const std::vector<int>& sides) {
  const std::vector<std::vector<int>> places = all_combinations(sides);
  const int treatments = static_cast<int>(places[0].size());
  Lattice lattice{.fewest = static_cast<int>(sides.size())};
  int stride = treatments;
  for (std::size_t axis = 0; axis < sides.size(); ++axis) {
    stride /= sides[axis];
    Blocks& lines = lattice.groupings.emplace_back();
    for (int first = 0; first < treatments; ++first) {
      if (places[axis][first] != 0) continue;
      lines.emplace_back();
      for (int step = 0; step < sides[axis]; ++step) lines.back().push_back(first + step * stride);
    }
  }
  const bool is_cube = sides.size() == 3 && std::ranges::count(sides, sides[0]) == 3;
  lattice.name = is_cube ? say("{sides} cubic lattice", sizes_text(sides)) : say("{sides} lattice", sizes_text(sides));
  return lattice;
}

std::vector<int> grid_sides(const Options& options, int treatments) {
  std::string written = lower_case(options.text("sides"));
  std::ranges::replace(written, 'x', ',');
  std::vector<int> sides;
  double product = 1;
  for (const std::string& part : split(written, ',')) {
    const double side = parse_number(trim(part)).value_or(0);
    product *= side >= 2 && side == std::floor(side) ? side : 0;
    sides.push_back(static_cast<int>(std::clamp<double>(side, 0, treatments)));
  }
  if (sides.size() >= 2 && product == treatments) return sides;
  throw Error(
      say("Give the sides as two or more whole numbers whose product is the {treatments} treatments, as 4,5 is for 20.",
          treatments));
}

Lattice lattice_for(const Options& options, int treatments) {
  const std::string shape = options.choice("shape");
  if (options.has("sides")) return grid_lattice(grid_sides(options, treatments));
  if (shape == "cubic") return grid_lattice(std::vector(3, lattice_side(treatments, cubed)));
  const int size = lattice_side(treatments, shape == "square" ? squared : oblong);
  const int in_one = treatments / size;
  const Blocks blocks = lattice_design({treatments, size, lattice_groupings({treatments, size, in_one + 1})});
  Lattice lattice;
  for (auto first = blocks.begin(); first != blocks.end(); first += in_one)
    lattice.groupings.emplace_back(first, first + in_one);
  return lattice;
}

/// The most groupings that the replicates can use equally often.
int groupings_used(const Lattice& lattice, int reps, int copies) {
  const int most = static_cast<int>(lattice.groupings.size());
  for (int used = most; used >= lattice.fewest; --used) {
    if (reps % (used * copies) == 0) return used;
  }
  const int first = lattice.fewest * copies;
  const int last = most * copies;
  throw Error(sentences(
      {say("This lattice cannot have {reps, plural, one {# replicate} other {# replicates}}.", reps),
       first == last ? say("Use {count}, or a multiple; incomplete blocks take any number.", last)
       : copies > 1 ? say("Use {first} to {last} in steps of {step}, or a multiple; incomplete blocks take any number.",
                          first, last, copies)
                    : say("Use {first} to {last}, or a multiple; incomplete blocks take any number.", first, last)}));
}

/// Yates (1937), section 17f: blocks that hold the same treatments make a set, and get the extra factor's levels.
void apply_to_blocks(const PlanFactor& extra, const BlockLayout& layout, int groupings, Plan& plan) {
  const int cycle = groupings * layout.treatments();
  const std::vector<int>& blocks = layout.groupings[0].of;
  std::vector<int> sets;
  std::vector<int> levels;
  for (int plot = 0; plot < layout.plots(); ++plot) {
    sets.push_back(plot / cycle / extra.size() * blocks[cycle] + blocks[plot % cycle]);
    levels.push_back(plot / cycle % extra.size());
  }
  std::vector<int> order = all_combinations({layout.plots()})[0];
  std::ranges::stable_sort(order, {}, [&](int plot) { return sets[plot]; });
  plan.runs = select_rows(
      {{numbered("set", sets), numbered("block", blocks), labelled(extra, levels), plan.runs.columns.back()}}, order);
  std::vector<int> in_order;
  for (const int plot : order) in_order.push_back(blocks[plot]);
  plan.runs.columns[1] = numbered("block", partition_by(in_order).of);
  plan.factors.insert(plan.factors.begin(), extra);
  plan.model = {.treatments = crossed_formula(plan.factors), .blocks = "set/block"};
  plan.name = say("{plan}, with {factor} on whole blocks", plan.name, extra.name);
}

Plan lattice_plan(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const int reps = options.count("reps");
  limits::require(limits::plan_runs, 1.0 * treatment.size() * reps, say("Use fewer replicates."));
  const PlanFactor extra = options.has("on-blocks") ? options.entries("on-blocks", "A") : PlanFactor{};
  const Lattice lattice = lattice_for(options, treatment.size());
  const int used = groupings_used(lattice, reps, std::max(1, extra.size()));
  Allocation allocation;
  std::vector<int> sizes;
  for (int rep = 0; rep < reps; ++rep) {
    for (const std::vector<int>& block : lattice.groupings[rep % used]) {
      allocation.insert(allocation.end(), block.begin(), block.end());
      sizes.push_back(static_cast<int>(block.size()));
    }
  }
  const BlockLayout layout{
      std::vector(treatment.size(), reps), consecutive(std::vector(reps, treatment.size())), {consecutive(sizes)}};
  Plan plan = block_plan(treatment, layout, allocation);
  if (!lattice.name.empty()) {
    plan.name = lattice.name;
  } else if (used < reps) {
    plan.name = say("{sides} lattice of {groupings} groupings, repeated",
                    sizes_text({sizes[0], treatment.size() / sizes[0]}), used);
  }
  if (extra.size() > 0) apply_to_blocks(extra, layout, used, plan);
  return randomize(plan, random);
}

/// Each layer of the cube, in each of two or three directions, is laid out as a set of lattice squares.
Allocation cube_in_squares(int side, int directions, int in_set) {
  const int cells = side * side;
  const Allocation squares = lattice_squares(side, in_set);
  Allocation allocation;
  for (int direction = 0, stride = 1; direction < directions; ++direction, stride *= side) {
    for (int square = 0; square < in_set; ++square) {
      for (int plot = 0; plot < side * cells; ++plot) {
        const int in_layer = squares[square * cells + plot % cells];
        allocation.push_back((in_layer / stride * side + plot / cells) * stride + in_layer % stride);
      }
    }
  }
  return allocation;
}

Plan lattice_square_plan(const Options& options, Random& random) {
  const PlanFactor treatment = options.entries("treatments");
  const bool is_cube = options.flag("cubic");
  const int side = lattice_side(treatment.size(), is_cube ? cubed : squared);
  if (!as_prime_power(side) || side == 2) {
    throw Error(
        say("Lattice squares of side {side} cannot be balanced. Use rows and columns, which take any size.", side));
  }
  const int in_set = side % 2 == 0 ? side + 1 : (side + 1) / 2;
  const int reps = options.has("reps") ? options.count("reps") : in_set * (is_cube ? 2 : 1);
  if (is_cube && reps != 2 * in_set && reps != 3 * in_set) {
    throw Error(say("A cube of side {side} in lattice squares needs {fewer} or {more} replicates. Use one of those.",
                    side, 2 * in_set, 3 * in_set));
  }
  BlockLayout layout = row_column_layout(side * side, side, reps * (is_cube ? side : 1));
  layout.replications.assign(treatment.size(), reps);
  layout.replicates = consecutive(std::vector(reps, treatment.size()));
  Plan plan = block_plan(treatment, layout,
                         is_cube ? cube_in_squares(side, reps / in_set, in_set) : lattice_squares(side, reps));
  plan.name = is_cube ? say("{sides} cubic lattice in lattice squares", sizes_text({side, side, side}))
                      : say("{sides} lattice squares", sizes_text({side, side}));
  if (reps % in_set != 0) plan.notes.push_back(say("Balance needs a multiple of {reps} replicates.", in_set));
  return randomize(plan, random);
}

PlanOption lattice_treatments() {
  return {"treatments",
          OptionKind::entries,
          say("Treatments"),
          say("How many, or a pasted list."),
          "25",
          4,
          limits::compared_treatments.most};
}

}  // namespace

Family lattice_family() {
  return {{"lattice",
           say("Lattice"),
           FamilyGroup::field_trials,
           say("Yates's simple, triple, quadruple, balanced, p × q and cubic lattices, and Harshbarger's rectangular "
               "ones."),
           {lattice_treatments(),
            {"reps", OptionKind::count, say("Replicates"),
             say("2 for a simple lattice, 3 for a triple one, and so on."), "3", 2},
            {.name = "shape",
             .kind = OptionKind::choice,
             .label = say("Shape"),
             .help = say("How the treatments are arrayed."),
             .initial = "square",
             .choices = {{"square", say("Square, p²")},
                         {"rectangular", say("Rectangular, p(p + 1)")},
                         {"cubic", say("Cubic, p³")}}},
            {.name = "sides",
             .kind = OptionKind::text,
             .label = say("Sides"),
             .help = say("Instead of a shape, a p × q or p × q × s lattice: 4,5."),
             .rare = true},
            {"on-blocks",
             OptionKind::entries,
             say("Factor on whole blocks"),
             say("Its levels go to blocks that hold the same treatments."),
             "",
             2,
             10,
             {},
             true}},
           true},
          lattice_plan};
}

Family lattice_square_family() {
  return {{"lattice-square",
           say("Lattice squares"),
           FamilyGroup::field_trials,
           say("p² or p³ treatments in squares of side p, whose rows and columns are both removed."),
           {lattice_treatments(),
            {"reps", OptionKind::count, say("Replicates"), say("Left out, as many as balance needs."), "", 2, 1000},
            {"cubic", OptionKind::flag, say("The treatments make a cube"),
             say("Each of its layers is laid out in lattice squares."), "false"}},
           true},
          lattice_square_plan};
}

}  // namespace runsheet
