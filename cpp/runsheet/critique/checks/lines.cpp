#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_line_classifiers = 8;

/// The cells of one level of a classifier, across the levels of another.
struct TableLine {
  const Classifier* of = nullptr;
  const Classifier* across = nullptr;
  int level = 0;
  std::vector<std::vector<int>> cells;  ///< The units of each.
  Gain gain;
  double p_within = 1;
};

bool is_slope(const Subject& subject, const Classifier& each) {
  return !each.is_block() && subject.frame().variables[each.variable].numeric;
}

/// A term of the model leaves nothing in any of their lines.
bool fits_their_cells(const Subject& subject, const Classifier& of, const Classifier& across) {
  const Frame& frame = subject.frame();
  const auto is_factor = [&](const Classifier& each) { return !each.is_block() && !is_slope(subject, each); };
  if (subject.is_pruned || !subject.is_lowest() || !is_factor(of) || !is_factor(across)) return false;
  return std::ranges::any_of(frame.terms, [&](const Term& term) {
    return std::ranges::is_permutation(term.variables, Component{of.variable, across.variable});
  });
}

/// The line whose cells have the largest residual totals.
TableLine most_disturbed_line(const Subject& subject, const Classifier& of, const Classifier& across,
                              const Partition& cells) {
  const std::vector<int> sizes = class_sizes(cells);
  Variate totals(cells.classes);
  for (int unit = 0; unit < subject.count(); ++unit) totals[cells.of[unit]] += subject.left.values()[unit];
  Variate squares(of.units.classes);
  for (int unit = 0; unit < subject.count(); ++unit) {
    squares[of.units.of[unit]] += std::pow(totals[cells.of[unit]] / sizes[cells.of[unit]], 2);
  }
  TableLine line{&of, &across, static_cast<int>(std::ranges::max_element(squares) - squares.begin())};
  const std::vector<int> members = members_of(of.units, line.level);
  // A stratum above may hold these cells already, and one random mixture of them shows that.
  Random random(1);
  Variate shares(across.units.classes);
  for (double& share : shares) share = random.uniform();
  Variate mixture(subject.count());
  for (const int unit : members) mixture[unit] = shares[across.units.of[unit]];
  if (!subject.left.leaves_any_of(mixture)) return line;
  line.cells.resize(across.units.classes);
  for (const int unit : members) line.cells[across.units.of[unit]].push_back(unit);
  line.gain = subject.left.gain_of_sets(line.cells);
  line.p_within = subject.p_within(subject.left, line.gain);
  return line;
}

}  // namespace

Verdict check_lines(Subject& subject) {
  if (subject.classifiers.size() > most_line_classifiers) return no_meaning();
  TableLine best;
  int places = 0;
  bool skipped = false;
  for (const Classifier& of : subject.classifiers) {
    for (const Classifier& across : subject.classifiers) {
      if (&of == &across || of.units.classes < 3 || across.units.classes < 3) continue;
      if (fits_their_cells(subject, of, across)) continue;
      // The few runs at one setting of a slope are no line of a table, unless the design is a full one.
      if ((is_slope(subject, of) || is_slope(subject, across)) && !is_orthogonal(of.units, across.units)) continue;
      const Partition cells = cross(of.units, across.units);
      if (cells.classes < 0.75 * of.units.classes * across.units.classes) continue;
      if (!is_affordable(subject, across.units.classes)) {
        skipped = true;
        continue;
      }
      TableLine line = most_disturbed_line(subject, of, across, cells);
      if (line.gain.df < 2 || line.gain.df >= subject.left.df()) continue;
      places += of.units.classes;
      if (!best.of || line.p_within < best.p_within) best = std::move(line);
    }
  }
  if (!best.of) return skipped ? hindered(CheckObstacle::too_large) : no_meaning();
  const double p = allowing_for(places, subject.p_of(best.gain));
  if (p >= subject.level) return {};

  const std::vector<int> units = members_of(best.of->units, best.level);
  const std::string name = level_name(*best.of, best.level);
  const Finding finding{
      .kind = FindingKind::line_interaction,
      .level = FindingLevel::warning,
      .title = say("One level of {factor} goes its own way", best.of->name),
      .message = say("The runs with {level} respond to {factor} unlike the others, or are more erratic. They hold "
                     "{share} of the residual sum of squares in {df} of its {residual_df} degrees of freedom. Describe "
                     "them separately, and analyse the rest.",
                     name, best.across->name, rough_percent(best.gain.ss / subject.left.ss()), best.gain.df,
                     subject.left.df()),
      .gist = say("The runs with {level} may respond to {factor} unlike the others.", name, best.across->name),
      .p = p,
      .rows = rows_of(subject, units),
      .terms = {best.of->name, best.across->name},
      .evidence = mean_lines(subject, *best.across, *best.of, best.level),
      .cures = {setting_aside(subject, say("Analyse without {level}", name), units)}};
  std::vector<Variate> cells;
  for (const std::vector<int>& cell : best.cells) cells.push_back(indicator_of_set(subject.count(), cell));
  subject.allow_for(cells, std::log(places) + charge_against_slip(subject, cells));
  return {.findings = {finding}, .cause = say("the runs with {level} going their own way", name)};
}

}  // namespace runsheet
