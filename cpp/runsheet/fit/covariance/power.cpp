#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/covariance/chain.hpp"

namespace runsheet {
namespace {

class PowerInTime : public CovarianceStructure {
 public:
  PowerInTime(std::span<const Member> members, const std::vector<std::string>& groups, const Occasions& occasions) {
    size_ = static_cast<int>(members.size());
    parameters_ = group_variances(members, groups);
    std::vector<std::vector<int>> subjects(occasions.subjects.runs.classes);
    for (int member = 0; member < size_; ++member) subjects[members[member].subject].push_back(member);
    std::vector<double> gaps;
    std::map<Course, int> first_values;
    int values = 0;
    for (std::vector<int>& own : subjects) {
      std::ranges::sort(own, {}, [&](int member) { return occasions.at[members[member].time]; });
      Course course;
      for (const int member : own) {
        if (!course.first.empty()) gaps.push_back(occasions.at[members[member].time] - course.first.back());
        course.first.push_back(occasions.at[members[member].time]);
        course.second.push_back(members[member].group);
      }
      const auto [known, is_new] = first_values.try_emplace(course, values);
      if (is_new) {
        values += 2 * static_cast<int>(own.size());
        courses_.push_back(course);
      }
      for (int i = 0; i < own.size(); ++i) {
        pattern_.push_back({own[i], own[i], known->second + 2 * i});
        if (i > 0)
          pattern_.push_back({std::max(own[i], own[i - 1]), std::min(own[i], own[i - 1]), known->second + 2 * i + 1});
      }
    }
    if (gaps.empty()) throw Error(say("No subject has results at two times, so no correlation can be estimated."));
    CovarianceParameter correlation = chain_correlation(std::move(gaps), occasions.times.name, 0.99999);
    // It falls with any distance, whole or not, so it is never negative.
    correlation.least = 1e-4;
    parameters_.push_back(std::move(correlation));
  }

  std::optional<Precision> precision(std::span<const double> at) const override {
    Precision result;
    const int last = static_cast<int>(at.size()) - 1;
    const auto add = [&](ChainEntry entry, int first_group, int second_group) {
      const auto index = static_cast<int>(result.values.size());
      const double spread = std::sqrt(at[first_group] * at[second_group]);
      result.values.push_back(entry.value / spread);
      for (const int group : {first_group, second_group})
        result.slopes.push_back({index, group, -result.values.back() / (2 * at[group])});
      result.slopes.push_back({index, last, entry.slope / spread});
    };
    for (const auto& [times, groups] : courses_) {
      const Chain chain = chain_precision(times, at[last], parameters_[last].distance);
      for (std::size_t i = 0; i < times.size(); ++i) {
        add(chain.own[i], groups[i], groups[i]);
        add(chain.with_last[i], groups[i], groups[i > 0 ? i - 1 : 0]);
      }
    }
    return result;
  }

 private:
  /// A subject's times, and its group at each. Subjects with one course share their values.
  using Course = std::pair<std::vector<double>, std::vector<int>>;

  std::vector<Course> courses_;
};

}  // namespace

OwnedStructure power_in_time(std::span<const Member> members, const std::vector<std::string>& groups,
                             const Occasions& occasions) {
  return std::make_unique<const PowerInTime>(members, groups, occasions);
}

}  // namespace runsheet
