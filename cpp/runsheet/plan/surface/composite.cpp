// The classical second-order plans: Box and Wilson's central composite, and Box and Behnken's.
#include <algorithm>
#include <bit>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/surface/exchange.hpp"
#include "runsheet/plan/surface/sheet.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

std::vector<RegionAxis> ranged_axes(const std::vector<PlanFactor>& factors) {
  std::vector<RegionAxis> axes = plan_axes(factors);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (axes[i].numeric() && factors[i].size() <= 2) continue;
    throw Error(say("\"{factor}\" needs two numbers, its low and its high. For other levels, choose an optimal plan.",
                    axes[i].name));
  }
  return axes;
}

Setting setting_from_coded(const std::vector<RegionAxis>& axes, const std::vector<double>& coded) {
  Setting setting;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const RegionAxis& axis = axes[i];
    if (std::abs(coded[i]) == 1) {
      setting.push_back(coded[i] < 0 ? axis.low : axis.high);
    } else {
      const double value = axis.real(coded[i]);
      setting.push_back(coded[i] == 0 ? value : *parse_number(dial_text(axis, value)));
    }
  }
  return setting;
}

/// The smallest regular two-level plan of resolution V or more.
std::vector<std::vector<double>> composite_cube(int factors) {
  const std::vector<std::vector<unsigned>> generators{{},
                                                      {},
                                                      {},
                                                      {},
                                                      {},
                                                      {0b1111},
                                                      {0b11111},
                                                      {0b111111},
                                                      {0b1111, 0b110011},
                                                      {0b1101101, 0b1110110},
                                                      {0b1000111, 0b11110, 0b101101}};
  const int basic = factors - static_cast<int>(generators[factors].size());
  std::vector<std::vector<double>> cube;
  for (unsigned lows = 0; lows < 1U << basic; ++lows) {
    std::vector<double>& run = cube.emplace_back();
    for (int i = 0; i < factors; ++i) {
      const unsigned word = i < basic ? 1U << i : generators[factors][i - basic];
      run.push_back(std::popcount(lows & word) % 2 == 0 ? 1 : -1);
    }
  }
  return cube;
}

void require_allowed(const Options& options, const std::vector<RegionAxis>& axes, const std::vector<Setting>& runs) {
  const RegionRules rules(axes, options.text("constraints"), "");
  for (const Setting& run : runs) {
    if (rules.allow(run)) continue;
    Messages cells;
    for (std::size_t i = 0; i < axes.size(); ++i) cells.push_back(say("{factor} = {value}", axes[i].name, run[i]));
    throw Error(
        say("The run at {setting} breaks the hard limits. Put the axial runs on the faces, inscribe the plan, or "
            "choose an optimal plan.",
            comma_list(cells)));
  }
}

Plan central_composite(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("factors")};
  const std::vector<RegionAxis> axes = ranged_axes(plan.factors);
  const auto factors = static_cast<int>(axes.size());
  std::string kind = options.choice("axial");
  if (kind == "usual") kind = are_coded(axes) ? "rotatable" : "faces";
  std::vector<Setting> runs = made_runs(options, axes);
  const auto made = static_cast<int>(runs.size());
  if (made > 0 && kind == "inscribed") {
    throw Error(
        say("An inscribed plan moves the corners, and those are run already. Put the axial runs on the faces."));
  }
  if (made > 0 && kind == "orthogonal")
    throw Error(say("Added runs are a block of their own. Choose axial runs in an orthogonal block."));
  const bool blocked = made > 0 || kind == "blocked";
  const int centres = options.has("centre") ? options.count("centre") : blocked ? 3 : factors == 2 ? 5 : 6;
  const Setting centre = setting_from_coded(axes, std::vector<double>(factors));
  const std::vector<std::vector<double>> cube = composite_cube(factors);

  // The sum of squares of a coded factor over the first block is its number of corner runs.
  double corners = made > 0 ? 0 : static_cast<double>(cube.size());
  for (const Setting& run : runs) corners += axes[0].coded(run[0]) * axes[0].coded(run[0]);
  const double first_block = made > 0 ? made : corners + centres;
  double alpha = std::sqrt(std::sqrt(corners));
  if (kind == "faces") alpha = 1;
  if (kind == "blocked") alpha = std::sqrt(corners * (2 * factors + centres) / (2 * first_block));
  if (kind == "orthogonal") alpha = std::sqrt((std::sqrt(corners * (corners + 2 * factors + centres)) - corners) / 2);
  const auto falls_below_zero = [](const RegionAxis& axis, double distance) {
    return axis.low >= 0 && axis.real(-distance) <= -1e-9 * axis.half;
  };
  const auto barred = std::ranges::find_if(axes, [&](const RegionAxis& axis) { return falls_below_zero(axis, alpha); });
  if (kind == "blocked" && !options.has("distance") && barred != axes.end()) {
    alpha = 1;
    plan.notes.push_back(
        say("The axial runs are on the faces, since an orthogonal block would set {factor} below zero.", barred->name));
  }
  if (options.has("distance")) alpha = options.number("distance");
  if (kind == "inscribed" && alpha < 1)
    throw Error(say("An inscribed plan needs an axial distance of 1 or more. Raise it, or clear it."));
  const double shrink = kind == "inscribed" ? 1 / alpha : 1;

  if (made == 0) {
    for (std::vector<double> corner : cube) {
      for (double& value : corner) value *= shrink;
      runs.push_back(setting_from_coded(axes, corner));
    }
    if (blocked) runs.insert(runs.end(), centres, centre);
  }
  std::vector<int> groups(blocked ? runs.size() : 0);
  for (int axial = 0; axial < 2 * factors; ++axial) {
    std::vector<double> coded(factors);
    coded[axial / 2] = (axial % 2 == 0 ? -1 : 1) * (kind == "inscribed" ? 1 : alpha);
    runs.push_back(setting_from_coded(axes, coded));
  }
  runs.insert(runs.end(), centres, centre);
  if (blocked) groups.resize(runs.size(), 1);
  require_allowed(options, axes, {runs.begin() + made, runs.end()});

  plan.model.treatments = surface_formula(axes, "quadratic");
  if (!ModelColumns(axes, parse_formula(plan.model.treatments)).estimable(runs)) {
    throw Error(made > 0 ? say("Axial runs cannot separate the interactions that the runs already made mix up. Add "
                               "optimal runs instead.")
                         : say("Without centre runs this plan cannot estimate the curvature. Ask for some."));
  }
  const bool is_typed = options.has("distance") && kind != "inscribed" && kind != "blocked";
  plan.name = is_typed               ? say("Central composite plan")
              : kind == "orthogonal" ? say("Orthogonal central composite plan")
              : kind == "rotatable"  ? say("Rotatable central composite plan")
              : kind == "faces"      ? say("Face-centred central composite plan")
              : kind == "inscribed"  ? say("Inscribed central composite plan")
                                     : say("Blocked central composite plan");
  plan.facts = {
      {say("Axial distance"), say("{multiple} times that of the corners' faces", to_digits(alpha, 4)), alpha},
      {say("Centre runs"), blocked ? say("{count} in each new block", centres) : verbatim(text(centres)), centres}};
  if (options.has("constraints"))
    plan.facts.push_back({say("Constraints"), verbatim(options.text("constraints")), {}, "constraints"});
  if (alpha * shrink > 1.001) {
    plan.notes.push_back(
        say("The axial runs lie beyond the lows and highs. If those are hard limits, put the axial runs on the faces "
            "or inscribe the plan."));
  }
  for (const RegionAxis& axis : axes) {
    if (!falls_below_zero(axis, alpha * shrink)) continue;
    plan.notes.push_back(say("An axial run sets {factor} below zero. Check that this can be done.", axis.name));
  }
  lay_out_settings(plan, axes, runs, groups, made > 0 ? "stage" : "block", made, random);
  return plan;
}

/// The sets of factors that vary together, from Box and Behnken (1960).
std::vector<std::vector<int>> behnken_sets(int factors) {
  std::vector<std::vector<int>> sets;
  for (int i = 0; i < factors; ++i) {
    if (factors > 5) sets.push_back({i, (i + 1) % factors, (i + 3) % factors});
    for (int j = i + 1; j < factors && factors <= 5; ++j) sets.push_back({i, j});
  }
  return sets;
}

/// Box and Behnken's orthogonal blocks. With four factors each takes two sets that share none, and with five a cycle
/// of five sets. With more, each takes the half of every set in which the product of the signs is the same.
int behnken_block(int factors, const std::vector<int>& set, unsigned signs) {
  if (factors == 4) return (set[0] ^ set[1]) - 1;
  if (factors == 5) return set[1] - set[0] == 2 || set[1] - set[0] == 3;
  return std::popcount(signs) % 2;
}

Plan box_behnken(const Options& options, Random& random) {
  Plan plan{.name = say("Box-Behnken plan"), .factors = options.factors("factors")};
  const std::vector<RegionAxis> axes = ranged_axes(plan.factors);
  const auto factors = static_cast<int>(axes.size());
  const int blocks = !options.flag("blocked") ? 1 : factors == 4 ? 3 : 2;
  if (blocks > 1 && factors == 3) {
    throw Error(
        say("A Box-Behnken plan for 3 factors has no orthogonal blocks. Use a blocked composite or an optimal plan."));
  }
  const int centres = options.has("centre") ? options.count("centre") : (factors < 5 ? 3 : 6) / blocks;
  std::vector<int> groups = all_combinations({blocks, centres})[0];
  std::vector<Setting> runs(groups.size(), setting_from_coded(axes, std::vector<double>(factors)));
  for (const std::vector<int>& set : behnken_sets(factors)) {
    for (unsigned signs = 0; signs < 1U << set.size(); ++signs) {
      std::vector<double> coded(factors);
      for (std::size_t i = 0; i < set.size(); ++i) coded[set[i]] = (signs >> i & 1) != 0 ? 1 : -1;
      runs.push_back(setting_from_coded(axes, coded));
      groups.push_back(behnken_block(factors, set, signs));
    }
  }
  if (blocks == 1) groups.clear();
  if (blocks > 1) plan.name = say("Box-Behnken plan in {count} blocks", blocks);
  plan.model.treatments = surface_formula(axes, "quadratic");
  plan.facts = {
      {say("Centre runs"), blocks > 1 ? say("{count} in each block", centres) : verbatim(text(centres)), centres}};
  plan.notes.push_back(say("No run has every factor at an extreme, so predictions at the corners are poor."));
  lay_out_settings(plan, axes, runs, groups, "block", 0, random);
  return plan;
}

PlanOption ranged_factors_option(int least, int most) {
  return {"factors",
          OptionKind::factor_list,
          say("Factors"),
          say("How many, or their names and low and high values."),
          "3",
          1.0 * least,
          1.0 * most};
}

}  // namespace

Family composite_family() {
  return {
      {"composite",
       say("Central composite"),
       FamilyGroup::best_settings,
       say("A curved surface in numeric factors: a two-level factorial with axial and centre runs."),
       {ranged_factors_option(2, 10),
        {.name = "axial",
         .kind = OptionKind::choice,
         .label = say("Axial runs"),
         .help = say("Face-centred and inscribed plans stay within the lows and highs."),
         .initial = "usual",
         .choices = {{"usual", say("Face-centred, or rotatable if no lows and highs are given")},
                     {"rotatable", say("Rotatable")},
                     {"orthogonal", say("Orthogonal: uncorrelated squares")},
                     {"faces", say("Face-centred")},
                     {"inscribed", say("Inscribed")},
                     {"blocked", say("In an orthogonal block of their own")}}},
        {"distance", OptionKind::number, say("Axial distance"),
         say("Your own, where the lows and highs are at 1. It takes the place of the one that the choice above gives."),
         "", 0.1, 10},
        {"centre", OptionKind::count, say("Centre runs"), say("In each block. Leave it empty for the usual number."),
         "", 0, 100},
        {.name = "constraints",
         .kind = OptionKind::text,
         .label = say("Hard limits"),
         .help = say("Such as Heat <= 200; Time >= 0. A plan that breaks one is refused."),
         .rare = true},
        made_runs_option()}},
      central_composite};
}

Family box_behnken_family() {
  return {{"box-behnken",
           say("Box-Behnken"),
           FamilyGroup::best_settings,
           say("A curved surface from three levels of each factor, with no run at a corner."),
           {ranged_factors_option(3, 7),
            {"centre", OptionKind::count, say("Centre runs"),
             say("In each block. Leave it empty for the usual number."), "", 1, 100},
            {"blocked", OptionKind::flag, say("In orthogonal blocks"),
             say("Three blocks for 4 factors, and two for more."), "false"}}},
          box_behnken};
}

}  // namespace runsheet
