// Reading and applying the constraints and the forbidden combinations.
#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/region.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// Adds a sum such as "2*A - B + 3" to the weights and the constant.
void add_linear_sum(const std::vector<RegionAxis>& axes, std::string_view sum, double side,
                    std::vector<double>& weights, double& constant, const std::string& whole) {
  const auto refuse = [&] {
    std::vector<std::string> names;
    for (const RegionAxis& axis : axes) {
      if (axis.numeric()) names.push_back(axis.name);
    }
    throw Error(
        say("The rule \"{rule}\" cannot be read. Write sums of numbers and of multiples of the numeric factors "
            "({factors}), such as A + 2*B <= 10.",
            whole, and_list(names)));
  };
  const auto named = [&](std::string_view rest) {
    int found = -1;
    for (int i = 0; i < axes.size(); ++i) {
      const bool is_longer = found < 0 || axes[i].name.size() > axes[found].name.size();
      if (axes[i].numeric() && rest.starts_with(axes[i].name) && is_longer) found = i;
    }
    return found;
  };
  sum = trim(sum);
  if (sum.empty()) refuse();
  for (bool first = true; !sum.empty(); first = false) {
    double size = sum[0] == '-' ? -side : side;
    if (sum[0] == '-' || sum[0] == '+') {
      sum = trim(sum.substr(1));
    } else if (!first) {
      refuse();
    }
    if (named(sum) < 0) {
      const std::size_t end = std::min(sum.find_first_not_of("0123456789."), sum.size());
      const std::optional<double> number = parse_number(sum.substr(0, end));
      if (!number) refuse();
      size *= *number;
      sum = trim(sum.substr(end));
      if (sum.starts_with('*')) {
        sum = trim(sum.substr(1));
        if (named(sum) < 0) refuse();
      }
    }
    const int axis = named(sum);
    (axis < 0 ? constant : weights[axis]) += size;
    if (axis >= 0) sum = trim(sum.substr(axes[axis].name.size()));
  }
}

}  // namespace

RegionRules::Comparison RegionRules::read(const std::vector<RegionAxis>& axes, const std::string& written) {
  const std::size_t at = written.find_first_of("<>=");
  if (at == std::string::npos) {
    throw Error(say("The rule \"{rule}\" compares nothing. Use <=, >=, <, > or =.", written));
  }
  const std::size_t after = at + (written[at + 1] == '=' ? 2 : 1);
  Comparison rule{.weights = std::vector<double>(axes.size()),
                  .below = written[at] == '<',
                  .equal = written[after - 1] == '=',
                  .above = written[at] == '>'};
  const std::string_view left = trim(std::string_view(written).substr(0, at));
  const std::string_view right = trim(std::string_view(written).substr(after));
  for (int i = 0; i < axes.size(); ++i) {
    if (axes[i].numeric() || axes[i].name != left) continue;
    const auto level = std::ranges::find(axes[i].levels, right);
    if (level == axes[i].levels.end() || written[at] != '=') {
      throw Error(say("The rule \"{rule}\" cannot be read. Write {factor} = and one of its levels: {levels}.", written,
                      left, and_list(axes[i].levels)));
    }
    rule.weights[i] = 1;
    rule.constant = static_cast<double>(axes[i].levels.begin() - level);
    return rule;
  }
  add_linear_sum(axes, left, 1, rule.weights, rule.constant, written);
  add_linear_sum(axes, right, -1, rule.weights, rule.constant, written);
  return rule;
}

RegionRules::RegionRules(const std::vector<RegionAxis>& axes, const std::string& constraints,
                         const std::string& forbidden) {
  for (const std::string& written : split(constraints, ';')) {
    if (trim(written).empty()) continue;
    const Comparison rule = read(axes, std::string(trim(written)));
    if (!rule.below && !rule.above) {
      throw Error(say("The constraint \"{rule}\" leaves no room to vary. Use <= or >=.", trim(written)));
    }
    forbidden_.push_back({{rule.weights, rule.constant, !rule.below, !rule.equal, !rule.above}});
  }
  for (const std::string& written : split(forbidden, ';')) {
    if (trim(written).empty()) continue;
    forbidden_.emplace_back();
    for (const std::string& part : split(written, '&'))
      forbidden_.back().push_back(read(axes, std::string(trim(part))));
  }
}

bool RegionRules::Comparison::holds(const Setting& setting) const {
  double sum = constant;
  double size = std::abs(constant);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sum += weights[i] * setting[i];
    size += std::abs(weights[i] * setting[i]);
  }
  if (std::abs(sum) <= 1e-12 * size) return equal;
  return sum < 0 ? below : above;
}

bool RegionRules::allow(const Setting& setting) const {
  return std::ranges::none_of(forbidden_, [&](const std::vector<Comparison>& combination) {
    return std::ranges::all_of(combination, [&](const Comparison& part) { return part.holds(setting); });
  });
}

}  // namespace runsheet
