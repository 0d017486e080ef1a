#include <algorithm>
#include <cmath>

#include "runsheet/fit/covariance/structure.hpp"

namespace runsheet {
namespace {

class IndependentValues : public CovarianceStructure {
 public:
  IndependentValues(std::span<const Member> members, const std::vector<std::string>& groups) {
    parameters_ = group_variances(members, groups);
    pattern_.reserve(members.size());
    for (const Member& member : members) {
      pattern_.push_back({size_, size_, member.group});
      ++size_;
    }
  }

  std::optional<Precision> precision(std::span<const double> at) const override {
    Precision result;
    for (int group = 0; const double variance : at) {
      result.values.push_back(1 / variance);
      result.slopes.push_back({group, group, -1 / (variance * variance)});
      ++group;
    }
    return result;
  }

  std::vector<double> curvature(std::span<const double> at, const Matrix& weights) const override {
    std::vector<double> values;
    for (int group = 0; group < weights.rows; ++group) values.push_back(weights(group, group) / std::pow(at[group], 3));
    return values;
  }
};

}  // namespace

std::vector<CovarianceParameter> group_variances(std::span<const Member> members,
                                                 const std::vector<std::string>& groups) {
  std::vector<CovarianceParameter> variances;
  for (const std::string& group : groups) variances.push_back({.start = 0, .level = group});
  for (const Member& member : members) {
    variances[member.group].start += member.rough * member.rough;
    variances[member.group].runs_share += 1;
  }
  for (CovarianceParameter& each : variances) {
    each.start = std::max(each.start / std::max(each.runs_share, 1.0), 1e-4);
    each.runs_share /= static_cast<double>(members.size());
  }
  return variances;
}

OwnedStructure independent_values(std::span<const Member> members, const std::vector<std::string>& groups) {
  return std::make_unique<const IndependentValues>(members, groups);
}

}  // namespace runsheet
