#include "runsheet/critique/checks/lacking_terms.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/diagnostics/heredity.hpp"
#include "runsheet/critique/likelihood.hpp"

namespace runsheet {
namespace {

// These three limit only the time taken.
constexpr int most_crossed_variables = 24;
constexpr int most_in_set = 6;
constexpr std::size_t most_sets_extended = 64;

/// Empty when it varies within a unit. An interaction of two subplot factors may still lie between whole plots.
std::optional<Variate> product_over_units(const Subject& subject, const Variate& a, const Variate& b) {
  Variate product(subject.count(), NAN);
  for (std::size_t run = 0; run < a.size(); ++run) {
    double& own = product[subject.units.of[run]];
    if (std::abs(own - a[run] * b[run]) > 1e-9) return {};
    own = a[run] * b[run];
  }
  return product;
}

std::vector<Variate> products_of(const Subject& subject, const Variable& a, const Variable& b) {
  std::vector<Variate> products;
  const std::vector<Variate> seconds = run_columns(b);
  for (const Variate& first : run_columns(a)) {
    for (const Variate& second : seconds) {
      std::optional<Variate> product = product_over_units(subject, first, second);
      if (!product) return {};
      products.push_back(std::move(*product));
    }
  }
  return products;
}

bool is_lacking(const Frame& frame, int a, int b) {
  const Variable& first = frame.variables[a];
  const auto is_ingredient = [](const Variable& each) { return each.in_mixture && each.power == 1; };
  const bool is_blend = a != b && is_ingredient(first) && is_ingredient(frame.variables[b]);
  if (!is_blend && (!is_plain_treatment(first) || !is_plain_treatment(frame.variables[b]))) return false;
  const auto holds_both = [&](const Term& term) { return has(term.variables, a) && has(term.variables, b); };
  const auto is_square = [&](const Variable& other) { return other.column == first.column && other.power == 2; };
  if (a != b) return std::ranges::none_of(frame.terms, holds_both);
  return first.numeric && std::ranges::none_of(frame.variables, is_square);
}

TermName square_of(const Variable& variable) {
  Atom atom = variable.name.atoms()[0];
  atom.power = 2;
  return {atom, {}};
}

void list_terms(const Subject& subject, LackingTerms& found) {
  const Frame& frame = subject.frame();
  const std::vector<double> weights = heredity_weights(subject);
  // What a working equation leaves includes terms that the model has.
  const Residuals unfitted = subject.is_pruned ? residuals_of(subject, subject.fit, subject.stratum) : subject.left;
  const auto columns = [](const Variable& each) { return each.numeric || each.levels() == 2 ? 1 : each.levels(); };
  for (int a = 0; a < frame.variables.size(); ++a) {
    for (int b = a; b < frame.variables.size(); ++b) {
      if (!is_lacking(frame, a, b)) continue;
      const Variable& first = frame.variables[a];
      const Variable& second = frame.variables[b];
      if (!first.numeric && !second.numeric && cross(first.factor.runs, second.factor.runs).classes == frame.runs())
        continue;
      if (!is_affordable(subject, 3 * columns(first) * columns(second))) {
        found.skipped = true;
        continue;
      }
      std::vector<Variate> variates = products_of(subject, first, second);
      if (unfitted.gain(variates).df == 0) continue;
      found.terms.push_back(
          a == b ? LackingTerm{square_of(first), {a}, std::move(variates), weights[a]}
                 : LackingTerm{first.name * second.name, {a, b}, std::move(variates), weights[a] * weights[b]});
    }
  }
  std::ranges::stable_sort(found.terms, std::greater{}, &LackingTerm::weight);
}

/// Merges aliases, and gives each term's direction among the residuals: of length 1, or empty if it has several df.
std::vector<Variate> distinct_directions(const Subject& subject, std::vector<LackingTerm>& terms) {
  std::vector<LackingTerm> kept;
  std::vector<Variate> directions;
  for (LackingTerm& term : terms) {
    if (subject.left.gain(term.variates).df == 0) continue;
    Variate direction = term.variates.size() == 1 ? subject.left.of(term.variates[0]) : Variate{};
    const double length = std::sqrt(sum_of_squares(direction));
    for (double& value : direction) value /= length;
    const auto same = std::ranges::find_if(directions, [&](const Variate& other) {
      return !direction.empty() && !other.empty() && std::abs(dot(direction, other)) > 1 - 1e-9;
    });
    if (same == directions.end()) {
      kept.push_back(std::move(term));
      directions.push_back(std::move(direction));
    } else {
      kept[same - directions.begin()].aliases.push_back(term.name);
      kept[same - directions.begin()].weight += term.weight;
    }
  }
  terms = std::move(kept);
  return directions;
}

struct SetSearch {
  const Subject* subject = nullptr;
  const std::vector<LackingTerm>* terms = nullptr;
  std::vector<Variate> directions;
  double total_weight = 0;

  /// Each size of set has a third of the chance, and of the test's level, that the size before has.
  double log_size_share(int size) const { return terms->size() == 1 ? 0 : std::log(2.0) - size * std::log(3.0); }

  LackingSet priced(std::vector<int> chosen, Gain gain) const {
    LackingSet set{std::move(chosen), gain};
    set.charge = -log_size_share(static_cast<int>(set.terms.size()));
    for (int count = 0; const int term : set.terms)
      set.charge -= std::log(++count * (*terms)[term].weight / total_weight);
    const Gain error{std::max(subject->left.ss() - gain.ss, 0.0), subject->left.df() - gain.df};
    set.cost = set.charge + cost_of(gain, error, subject->least_variance());
    return set;
  }

  void add_extensions(const LackingSet& set, std::vector<LackingSet>& larger) const {
    std::vector<Variate> basis;
    for (const int term : set.terms) {
      Variate next = directions[term];
      for (const Variate& before : basis) {
        const double along = dot(before, next);
        for (std::size_t unit = 0; unit < next.size(); ++unit) next[unit] -= along * before[unit];
      }
      const double length = std::sqrt(sum_of_squares(next));
      for (double& value : next) value /= length;
      basis.push_back(std::move(next));
    }
    const Variate& y = subject->left.values();
    Variate taken;
    for (const Variate& before : basis) taken.push_back(dot(before, y));
    for (int term = 0; term < directions.size(); ++term) {
      if (directions[term].empty()) continue;
      double along = dot(directions[term], y);
      double room = 1;
      for (std::size_t i = 0; i < basis.size(); ++i) {
        const double shared = dot(basis[i], directions[term]);
        along -= shared * taken[i];
        room -= shared * shared;
      }
      if (room < 1e-6) continue;
      std::vector<int> chosen = set.terms;
      chosen.insert(std::ranges::upper_bound(chosen, term), term);
      larger.push_back(priced(std::move(chosen), {set.gain.ss + along * along / room, set.gain.df + 1}));
    }
  }

  /// The likeliest sets of one more term.
  std::vector<LackingSet> extended(const std::vector<LackingSet>& sets) const {
    std::vector<LackingSet> larger;
    for (const LackingSet& set : sets) add_extensions(set, larger);
    std::ranges::stable_sort(larger, {}, &LackingSet::cost);
    std::vector<LackingSet> kept;
    std::set<std::vector<int>> seen;
    for (LackingSet& set : larger) {
      if (kept.size() < most_sets_extended && seen.insert(set.terms).second) kept.push_back(std::move(set));
    }
    return kept;
  }
};

}  // namespace

LackingTerms search_lacking_terms(const Subject& subject) {
  LackingTerms found;
  const int df = subject.left.df();
  if (df < 3 || std::ranges::count_if(subject.frame().variables, is_plain_treatment) > most_crossed_variables)
    return found;
  list_terms(subject, found);
  if (!is_affordable(subject, static_cast<int>(found.terms.size()))) return {.skipped = true};
  SetSearch search{&subject, &found.terms, distinct_directions(subject, found.terms)};
  const auto count = static_cast<int>(found.terms.size());
  for (const LackingTerm& term : found.terms) search.total_weight += term.weight;
  for (int term = 0; term < count; ++term) {
    if (!search.directions[term].empty()) continue;
    const Gain gain = subject.left.gain(found.terms[term].variates);
    if (df - gain.df >= 2) found.sets.push_back(search.priced({term}, gain));
  }
  // More terms than half the residual df could not be told from another such set.
  const int largest = subject.is_pruned || !is_affordable(subject, 4 * count) ? 1 : std::min(most_in_set, df / 2);
  std::vector<LackingSet> sets(1);
  for (int size = 1; size <= largest; ++size) {
    sets = search.extended(sets);
    found.sets.insert(found.sets.end(), sets.begin(), sets.end());
  }
  std::ranges::stable_sort(found.sets, {}, &LackingSet::cost);
  if (found.sets.size() > most_sets_extended) found.sets.resize(most_sets_extended);
  for (LackingSet& set : found.sets) {
    const auto size = static_cast<int>(set.terms.size());
    set.p = allowing_for(std::exp(log_choices(count, size) - search.log_size_share(size)), subject.p_of(set.gain));
  }
  return found;
}

}  // namespace runsheet
