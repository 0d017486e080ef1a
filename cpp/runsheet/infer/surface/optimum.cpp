#include "runsheet/infer/surface/optimum.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/readings.hpp"

namespace runsheet {
namespace {

/// Each takes a search of its own.
constexpr std::size_t most_rivals_searched = 8;

std::vector<Surface> comparable_surfaces(std::vector<SurfaceFit> fits, const OptimumOptions& options) {
  if (fits.empty()) throw Error(say("No response has a goal. Give one an aim or a limit."));
  std::vector<Surface> surfaces;
  for (SurfaceFit& fit : fits) {
    if (!surfaces.empty()) fit.order.clear();
    for (std::size_t i = 0; !surfaces.empty() && i < surfaces[0].axes().size(); ++i)
      fit.order.push_back(surfaces[0].axes()[i].name);
    surfaces.emplace_back(fit, options.held, SurfaceOptions{options.constraints, options.forbidden, true, true});
    const Surface& own = surfaces.back();
    const std::string& response = own.analysis().frame().model.response;
    const auto is_same = [](const RegionAxis& a, const RegionAxis& b) {
      return a.name == b.name && a.levels == b.levels;
    };
    // With levels, it may be only some of their combinations that were never run.
    const auto is_known = [&](const Setting& run) { return own.estimate(run).value.has_value(); };
    if (!own.estimable() && (own.numeric().size() == own.axes().size() || std::ranges::none_of(own.runs(), is_known)))
      throw Error(say("The runs cannot estimate the surface of \"{response}\". Use fewer terms.", response));
    if (!std::ranges::equal(own.axes(), surfaces[0].axes(), is_same)) {
      throw Error(
          say("The model of \"{response}\" has other factors or levels. Give every response the same formula, and pool "
              "the terms that it does not need.",
              response));
    }
  }
  return surfaces;
}

SearchSpace space_of(const std::vector<Surface>& surfaces, const NamedSetting& held) {
  const Surface& first = surfaces[0];
  SearchSpace space{&first, first.held(), {}, std::ranges::any_of(surfaces, has_clear_curvature)};
  for (int i = 0; i < first.axes().size(); ++i) {
    if (first.is_settable(i) && !held.contains(first.axes()[i].name)) space.free.push_back(i);
  }
  for (const int i : first.ingredients()) {
    if (has(space.free, i)) continue;
    throw Error(
        say("The ingredient {factor} cannot be held. Keep it within constraints instead.", first.axes()[i].name));
  }
  space.allows = [&surfaces, are_whole = std::ranges::all_of(surfaces, &Surface::estimable)](const Setting& at) {
    return std::ranges::all_of(
        surfaces, [&](const Surface& each) { return each.contains(at) && (are_whole || each.estimate(at).value); });
  };
  return space;
}

/// A clear coefficient, taken for one of its aliases.
struct Rereading {
  std::size_t response;
  int product;
  ProductAlias alias;
  std::vector<ProductAlias> string;
  bool is_plausible;  ///< Some factor of the alias matters.
  double weight;
};

std::vector<Rereading> rereadings_of(const std::vector<Surface>& surfaces) {
  std::vector<Rereading> all;
  for (std::size_t response = 0; response < surfaces.size(); ++response) {
    const Surface& surface = surfaces[response];
    const std::vector<bool> active = active_axes(surface);
    for (int k = 0; const std::vector<ProductAlias>& string : product_aliases(surface)) {
      const int product = k++;
      if (string.empty() || !is_clear_coefficient(surface, product)) continue;
      const double size = std::abs(surface.coefficients().at(product).value.value_or(0));
      for (const ProductAlias& alias : string) {
        const auto matters = [&](int i) { return alias.product[i] > 0 && active[i]; };
        const bool is_plausible = std::ranges::any_of(indices(0, static_cast<int>(active.size())), matters) ||
                                  std::ranges::count(alias.product, 1) == 1;
        all.push_back({response, product, alias, string, is_plausible, size * heredity_of(surface, alias.product)});
      }
    }
  }
  std::ranges::stable_sort(all, std::greater{},
                           [](const Rereading& each) { return std::pair(each.is_plausible, each.weight); });
  return all;
}

/// Of the values that were tried, the nearest to the centre.
double resting_value(const Surface& surface, int axis) {
  const RegionAxis& own = surface.axes()[axis];
  if (!own.numeric()) return 0;
  return std::ranges::min(surface.runs(), {}, [&](const Setting& run) {
    return std::pair(std::lround(100 * std::abs(own.coded(run[axis]))), run[axis]);
  })[axis];
}

/// Factors that are in no term stay as they are today, or rest.
void rest_absent_factors(const std::vector<Surface>& surfaces, const SearchSpace& space, const NamedSetting& today,
                         Setting& best) {
  const Setting usual = surfaces[0].setting(today, best);
  for (const int i : space.free) {
    const RegionAxis& axis = surfaces[0].axes()[i];
    const auto has_term = [&](const Surface& surface) {
      return std::ranges::any_of(surface.products(), [&](const Product& product) { return product[i] > 0; });
    };
    if (axis.in_mixture || (space.at_corners && axis.numeric()) || std::ranges::any_of(surfaces, has_term)) continue;
    Setting rested = best;
    rested[i] = today.contains(axis.name) ? usual[i] : resting_value(surfaces[0], i);
    if (space.allows(rested)) best = rested;
  }
}

/// Beside clear curvature, the best of many corners is flattered by chance. So the centre stands unless some response
/// is clearly different there.
std::optional<Setting> centre_as_good(const std::vector<Surface>& surfaces, const SearchSpace& space,
                                      const Setting& best, double confidence) {
  if (!space.at_corners) return {};
  Setting centre = best;
  for (const int i : space.free) {
    if (surfaces[0].axes()[i].numeric()) centre[i] = surfaces[0].axes()[i].centre;
  }
  const auto differs = [&](const Surface& surface) {
    const TestedEstimate gap = surface.difference(best, centre, confidence);
    return gap.lower ? *gap.lower > 0 || *gap.upper < 0 : gap.value != 0;
  };
  return space.allows(centre) && std::ranges::none_of(surfaces, differs) ? std::optional(centre) : std::nullopt;
}

/// Moves the factors that do not matter until the members of each alias string agree, as far as they can.
Setting with_aliases_agreeing(const std::vector<Surface>& surfaces, SearchSpace space, const std::vector<int>& idle,
                              const std::vector<Rereading>& rereadings, const Setting& best) {
  space.start = best;
  space.at_corners = true;
  std::erase_if(space.free, [&](int i) {
    return !has(idle, i) ||
           std::ranges::none_of(rereadings, [&](const Rereading& each) { return each.alias.product[i] > 0; });
  });
  if (space.free.empty()) return best;
  const auto agreement = [&](const Setting& at) {
    double sum = 0;
    for (const Rereading& each : rereadings) {
      const Surface& surface = surfaces[each.response];
      sum -= each.weight * std::abs(surface.product_at(surface.products()[each.product], at) -
                                    each.alias.sign * surface.product_at(each.alias.product, at));
    }
    return sum;
  };
  const std::vector<Setting> starts = starting_settings(space);
  const Setting agreed = starts.empty() ? best : climb(space, starts, agreement);
  return agreement(agreed) > agreement(best) + 1e-9 * rereadings[0].weight ? agreed : best;
}

std::optional<AliasRival> rival_of(std::vector<Surface> surfaces, const std::vector<SurfaceGoal>& goals,
                                   const NamedSetting& held, const Rereading& reading, const Setting& best) {
  const Surface own = surfaces[reading.response];
  const Surface& other = surfaces[reading.response] =
      own.read_as(reading.product, reading.alias.product, reading.alias.sign);
  const SearchSpace space = space_of(surfaces, held);
  const Setting there = Desirability(surfaces, goals, space).best();
  const double size = std::abs(own.coefficients().at(reading.product).value.value_or(0));
  const double margin = 2 * own.estimate(best).se.value_or(size / 4);
  const auto differs = [&](double a, double b) { return std::abs(a - b) > margin; };
  const bool is_better =
      differs(other.value(there), other.value(best)) && differs(other.value(there), own.value(there));
  const bool spreads_otherwise = differs(std::sqrt(other.transmitted(best)), std::sqrt(own.transmitted(best)));
  if (!is_better && !spreads_otherwise && !differs(other.value(best), own.value(best))) return {};
  AliasRival rival{.term = own.name_of(own.products()[reading.product]),
                   .alias = own.name_of(reading.alias.product),
                   .best = own.named(there),
                   .own_there = own.original(own.value(there)),
                   .alias_there = own.original(other.value(there)),
                   .alias_here = own.original(other.value(best))};
  for (const ProductAlias& each : reading.string) {
    if (each.product != reading.alias.product) rival.others.push_back(own.name_of(each.product));
  }
  return rival;
}

Prospect prospect_at(const Surface& surface, const Setting& at, const SurfaceGoal& goal, double confidence) {
  Prospect prospect{surface.predict(at, confidence), chance_within(surface, at, goal),
                    capability_at(surface, at, goal)};
  if (const std::optional<double> variance = surface.variance_of_runs(at, 1)) prospect.sd = std::sqrt(*variance);
  if (std::ranges::any_of(surface.axes(), &RegionAxis::is_noise))
    prospect.noise_sd = std::sqrt(surface.transmitted(at));
  return prospect;
}

GoalOutcome outcome_at(const Surface& surface, const Setting& best, const SurfaceGoal& goal,
                       const OptimumOptions& options) {
  const auto [prediction, chance, cpk, sd, noise_sd] = prospect_at(surface, best, goal, options.confidence);
  GoalOutcome outcome{prediction, 0, chance, cpk, sd, noise_sd};
  outcome.doubts = doubts_at(surface, best);
  if (options.today.empty()) return outcome;
  const Setting today = surface.setting(options.today, surface.held());
  outcome.today = prospect_at(surface, today, goal, options.confidence);
  const std::optional<double>& before = outcome.today->prediction.value;
  if (before && prediction.value) outcome.gain = *prediction.value - *before;
  const TestedEstimate gain = surface.difference(best, today, options.confidence);
  if (gain.lower && gain.upper && surface.analysis().fit->scale().measure() == Measure::difference)
    outcome.gain_interval = {*gain.lower, *gain.upper};
  return outcome;
}

}  // namespace

SurfaceOptimum most_desirable(const std::vector<SurfaceFit>& fits, const std::vector<SurfaceGoal>& goals,
                              const OptimumOptions& options) {
  const std::vector<Surface> surfaces = comparable_surfaces(fits, options);
  const std::vector<RegionAxis>& axes = surfaces[0].axes();
  for (std::size_t i = 0; i < surfaces.size(); ++i) check_goal(goals[i], surfaces[i].analysis().frame().model.response);
  const SearchSpace space = space_of(surfaces, options.held);
  const Desirability desirability(surfaces, goals, space);
  Setting best = desirability.best();
  const bool meets_limits = desirability.of_all(best) > 0;
  const auto take_if_within = [&](const Setting& other) {
    if (!meets_limits || desirability.of_all(other) > 0) best = other;
  };
  Setting rested = best;
  rest_absent_factors(surfaces, space, options.today, rested);
  take_if_within(rested);

  std::vector<int> idle = space.free;
  std::vector<std::vector<bool>> active;
  for (const Surface& surface : surfaces)
    std::erase_if(idle, [&own = active.emplace_back(active_axes(surface))](int i) { return own[i]; });
  std::vector<Rereading> rereadings = rereadings_of(surfaces);
  const std::optional<Setting> centre = centre_as_good(surfaces, space, best, options.confidence);
  if (centre) take_if_within(*centre);
  if (best != centre) take_if_within(with_aliases_agreeing(surfaces, space, idle, rereadings, best));

  SurfaceOptimum result{std::max(desirability.of_all(best), 0.0)};
  for (const int i : idle) result.idle.push_back(axes[i].name);
  for (std::size_t k = 0; k < surfaces.size(); ++k) {
    GoalOutcome& outcome = result.outcomes.emplace_back(outcome_at(surfaces[k], best, goals[k], options));
    outcome.desirability = std::max(desirability.of_one(k, best), 0.0);
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (active[k][i]) outcome.active.push_back(axes[i].name);
    }
  }
  rereadings.resize(std::min(rereadings.size(), most_rivals_searched));
  for (const Rereading& reading : rereadings) {
    if (!reading.is_plausible) continue;
    if (std::optional<AliasRival> rival = rival_of(surfaces, goals, options.held, reading, best))
      result.outcomes[reading.response].rivals.push_back(std::move(*rival));
  }
  return result;
}

}  // namespace runsheet
