#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"

namespace runsheet {
namespace {

/// Of what replacing both values would take from the residuals. In the simulations of docs/accuracy.md, it lets
/// nearly every true exchange through.
constexpr double least_exchange_share = 0.8;

/// Next to each other in the table, or alike in all but one factor.
bool are_easily_confused(const Subject& subject, int a, int b) {
  const auto differs = [&](const Classifier& each) { return each.units.of[a] != each.units.of[b]; };
  return std::abs(a - b) == 1 || std::ranges::count_if(subject.classifiers, differs) == 1;
}

}  // namespace

Verdict check_interchange(Subject& subject) {
  if (!subject.is_lowest() || !subject.weights.empty()) return no_meaning();
  const Residuals& left = subject.left;
  if (left.df() < 3) return hindered(CheckObstacle::too_few_residuals);
  const Extreme extreme = extreme_of(subject);
  const int first = extreme.unit;
  const Variate column = left.of(indicator(subject.count(), first));
  std::optional<Subject> rest;
  std::vector<int> others = indices(0, subject.count());
  std::erase_if(others, [&](int other) {
    return other == first || !are_easily_confused(subject, first, other) ||
           has(subject.doubted, subject.frame().rows[other]);
  });
  const auto neighbours = static_cast<double>(others.size());
  int second = -1;
  double best = 0;
  for (const int other : others) {
    const double step = subject.y[other] - subject.y[first];
    const double room = left.room(first) + left.room(other) - 2 * column[other];
    const double saving = -step * (2 * (left.raw(first) - left.raw(other)) + step * room);
    if (saving <= least_exchange_share * extreme.gain.ss) continue;
    if (!rest) rest.emplace(subject).replace(first);
    const Gain own{std::pow(rest->left.levelled(other), 2), 1};
    if (saving <= std::max(best, least_exchange_share * (extreme.gain.ss + own.ss))) continue;
    // Among many neighbours some value fits by chance, so the second must look wrong too, where the design can tell.
    if (!has(extreme.twins, other) && allowing_for(neighbours, rest->p_of(own) / 2) >= hint_level) continue;
    best = saving;
    second = other;
  }
  if (second < 0) return {};

  // Two wrong values hide each other, so the pair is also tested as one.
  Variate pair = indicator(subject.count(), first);
  pair[second] = -1;
  const double pairs = subject.count() * std::max(1.0, neighbours / 2.0);
  const double p = std::min(extreme.p, allowing_for(pairs, subject.p_of(left.gain({pair}))));
  if (p >= subject.level) return {};

  const std::vector<int> rows = rows_of(subject, {first, second});
  const Model& model = subject.frame().model;
  const auto typed = [&](int unit) {
    return column_named(*subject.table, model.response).cells[subject.frame().rows[unit]];
  };
  const Finding finding{
      .kind = FindingKind::interchanged_pair,
      .level = FindingLevel::warning,
      .title = say("Two values may have changed places"),
      .message =
          say("The {first} in {first_place} and the {second} in {second_place} each fit the other's place. Exchanging "
              "them removes {share} of the residual sum of squares. Only the record can show that they were mixed up.",
              typed(first), unit_name(subject, first), typed(second), unit_name(subject, second),
              rough_percent(best / left.ss())),
      .p = p,
      .rows = rows,
      .evidence = residuals_against_fit(subject, {first, second}),
      .cures = {{.label = say("Exchange rows {first} and {second}", rows[0] + 1, rows[1] + 1),
                 .model = model,
                 .exchanged = rows},
                setting_aside(subject, say("Set both aside"), {first, second})}};
  // A run is mistaken for the one beside it far more often than for any other, so the search is as wide as the runs.
  subject = corrected(subject, {{first, subject.y[second]}, {second, subject.y[first]}}, std::log(subject.count()));
  // The pair was chosen for its fit, which costs a degree of freedom.
  subject.allow_for({pair}, 0);
  return {.findings = {finding}, .cause = say("an interchange of rows {first} and {second}", rows[0] + 1, rows[1] + 1)};
}

}  // namespace runsheet
