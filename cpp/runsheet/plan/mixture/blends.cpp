#include "runsheet/plan/mixture/blends.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr double most_counted_amount = 1e12;

double power_of_ten(int exponent) {
  double power = 1;
  for (int i = 0; i < exponent; ++i) power *= 10;
  return power;
}

bool has_at_most_decimals(double value, int decimals) {
  const double scaled = value * power_of_ten(decimals);
  return std::abs(scaled - std::round(scaled)) <= 1e-14 * scaled;
}

std::int64_t sum_of_amounts(const Blend& blend) { return std::accumulate(blend.begin(), blend.end(), std::int64_t{0}); }

/// The lower bound and the upper.
std::vector<double> typed_bounds(const PlanFactor& ingredient, double total) {
  if (ingredient.levels.empty()) return {0, total};
  if (ingredient.size() != 2 || !is_numeric({ingredient.name, ingredient.levels})) {
    throw Error(
        say("\"{ingredient}\" needs two numbers, its least and its greatest amount, or none.", ingredient.name));
  }
  if (ingredient.name.find_first_of("<>=;") != std::string::npos) {
    throw Error(say("An ingredient with bounds cannot have <, >, = or ; in its name. Rename \"{ingredient}\".",
                    ingredient.name));
  }
  std::vector<double> bounds{*parse_number(ingredient.levels[0]), *parse_number(ingredient.levels[1])};
  std::ranges::sort(bounds);
  if (bounds[0] < 0 || bounds[1] > total) {
    throw Error(
        say("The bounds of \"{ingredient}\" must lie between 0 and the total, which is {total}. Change them, or give "
            "the total in the same units, such as 100 for per cent.",
            ingredient.name, total));
  }
  return bounds;
}

}  // namespace

BlendRegion::BlendRegion(const std::vector<PlanFactor>& ingredients, double total, int decimals) {
  std::vector<double> typed;
  for (const PlanFactor& ingredient : ingredients) {
    names_.push_back(ingredient.name);
    for (const double bound : typed_bounds(ingredient, total)) typed.push_back(bound);
  }
  typed.push_back(total);
  const auto is_printed = [&](double value) { return has_at_most_decimals(value, decimals_); };
  decimals_ = std::max(decimals, 0);
  while (decimals < 0 && total * power_of_ten(decimals_ + 1) < most_counted_amount &&
         (total * power_of_ten(decimals_) < 9999.5 || !std::ranges::all_of(typed, is_printed)))
    ++decimals_;
  if (const auto odd = std::ranges::find_if_not(typed, is_printed); odd != typed.end()) {
    throw Error(
        say("{amount} cannot be written with {count, plural, one {# decimal} other {# decimals}}. Round it, or ask "
            "for more decimals.",
            number_text(*odd, 15), decimals_));
  }
  const auto counted = [&](double value) { return std::llround(value * power_of_ten(decimals_)); };
  total_ = counted(total);
  for (std::size_t i = 0; i < names_.size(); ++i) {
    lower_.push_back(counted(typed[2 * i]));
    upper_.push_back(counted(typed[2 * i + 1]));
  }
  if (spare() <= 0) {
    throw Error(
        say("The lower bounds add up to {sum}, and the total is {total}, so there are no blends to choose among. "
            "Lower one of them, or raise the total.",
            amount_text(sum_of_amounts(lower_)), total_text()));
  }
  if (sum_of_amounts(upper_) <= total_) {
    throw Error(
        say("The upper bounds add up to {sum}, and the total is {total}, so there are no blends to choose among. "
            "Raise one of them, lower the total, or add an ingredient that makes up the rest.",
            amount_text(sum_of_amounts(upper_)), total_text()));
  }
}

std::int64_t BlendRegion::spare() const { return total_ - sum_of_amounts(lower_); }

bool BlendRegion::is_simplex() const {
  return std::ranges::all_of(indices(0, size()), [&](int i) { return upper_[i] - lower_[i] >= spare(); });
}

Blend BlendRegion::divided(const Blend& sums, std::int64_t count) const {
  Blend blend;
  for (const std::int64_t sum : sums) blend.push_back(sum / count);
  std::vector<int> order = indices(0, size());
  std::ranges::stable_sort(order, std::greater{}, [&](int i) { return sums[i] % count; });
  order.resize(total_ - sum_of_amounts(blend));
  for (const int i : order) ++blend[i];
  return blend;
}

Blend BlendRegion::mean_of(const std::vector<Blend>& blends) const {
  Blend sums(size());
  for (const Blend& blend : blends) std::ranges::transform(sums, blend, sums.begin(), std::plus{});
  return divided(sums, std::ssize(blends));
}

std::vector<Blend> BlendRegion::lattice(int degree) const {
  double count = 1;
  for (int i = 1; i <= degree; ++i) count = count * (size() - 1 + i) / i;
  limits::require(limits::plan_runs, count, say("Use a lower degree."));
  std::vector<Blend> blends;
  Blend sums(size());
  const std::function<void(int, int)> share = [&](int i, int left) {
    for (int parts = left; parts >= (i + 1 == size() ? left : 0); --parts) {
      sums[i] = lower_[i] * degree + parts * spare();
      if (i + 1 < size()) {
        share(i + 1, left - parts);
      } else {
        blends.push_back(divided(sums, degree));
      }
    }
  };
  share(0, degree);
  return blends;
}

std::vector<Blend> BlendRegion::vertices_of(Blend blend, const std::vector<int>& free) const {
  std::set<Blend, std::greater<>> found;
  for (std::size_t last = 0; last < free.size(); ++last) {
    for (unsigned highs = 0; highs < 1U << free.size(); ++highs) {
      if ((highs >> last & 1) != 0) continue;
      for (std::size_t i = 0; i < free.size(); ++i) blend[free[i]] = ((highs >> i & 1) != 0 ? upper_ : lower_)[free[i]];
      const int rest = free[last];
      blend[rest] += total_ - sum_of_amounts(blend);
      if (blend[rest] >= lower_[rest] && blend[rest] <= upper_[rest]) found.insert(blend);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<Blend> BlendRegion::centroids(int dimension) const {
  if (dimension == 0) return vertices_of(lower_, indices(0, size()));
  std::vector<Blend> centres;
  for (unsigned varying = 0; varying < 1U << size(); ++varying) {
    if (std::popcount(varying) != dimension + 1) continue;
    std::vector<int> free;
    std::vector<int> held;
    std::int64_t room = 0;
    for (int i = 0; i < size(); ++i) ((varying >> i & 1) != 0 ? free : held).push_back(i);
    for (const int i : free) room += upper_[i] - lower_[i];
    for (unsigned highs = 0; highs < 1U << held.size(); ++highs) {
      Blend blend = lower_;
      for (std::size_t i = 0; i < held.size(); ++i) blend[held[i]] = ((highs >> i & 1) != 0 ? upper_ : lower_)[held[i]];
      const std::int64_t left = total_ - sum_of_amounts(blend);
      if (left > 0 && left < room) centres.push_back(mean_of(vertices_of(blend, free)));
    }
  }
  return centres;
}

double BlendRegion::coded(const Blend& blend, int ingredient) const {
  const std::int64_t least = std::max(lower_[ingredient], total_ - sum_of_amounts(upper_) + upper_[ingredient]);
  const std::int64_t most = std::min(upper_[ingredient], lower_[ingredient] + spare());
  return static_cast<double>(blend[ingredient] - least) / static_cast<double>(most - least);
}

std::string BlendRegion::amount_text(std::int64_t amount) const {
  std::string digits = text(amount);
  if (std::ssize(digits) <= decimals_) digits.insert(0, decimals_ + 1 - digits.size(), '0');
  digits.insert(digits.size() - decimals_, ".");
  while (digits.back() == '0') digits.pop_back();
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

std::string BlendRegion::constraints() const {
  std::vector<std::string> rules;
  for (int i = 0; i < size(); ++i) {
    if (lower_[i] > 0) rules.push_back(text(names_[i], " >= ", amount_text(lower_[i])));
    if (upper_[i] < total_) rules.push_back(text(names_[i], " <= ", amount_text(upper_[i])));
  }
  return join(rules, "; ");
}

}  // namespace runsheet
