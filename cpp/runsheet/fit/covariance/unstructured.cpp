// The parameters are the entries of the matrix itself, so that Kenward and Roger's method needs no second derivatives.
#include <algorithm>
#include <cmath>
#include <map>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/fit/covariance/structure.hpp"

namespace runsheet {
namespace {

/// The place of a pair in a triangle that is held row by row.
int pair_place(int first, int second) {
  const auto [low, high] = std::minmax(first, second);
  return high * (high + 1) / 2 + low;
}

class UnstructuredInTime : public CovarianceStructure {
 public:
  UnstructuredInTime(std::span<const Member> members, const std::vector<std::string>& groups,
                     const Occasions& occasions)
      : times_(occasions.times.runs.classes) {
    limits::require(limits::covariance_parameters, static_cast<double>(groups.size()) * times_ * (times_ + 1.0) / 2,
                    say("Take the covariance that falls with time, which has only two."));
    size_ = static_cast<int>(members.size());
    std::vector<std::vector<int>> subjects(occasions.subjects.runs.classes);
    for (int member = 0; member < size_; ++member) subjects[members[member].subject].push_back(member);
    std::erase(subjects, std::vector<int>{});
    name_parameters(groups, occasions.times);
    std::vector<int> counts(parameters_.size());
    std::map<Visits, int> first_values;
    int values = 0;
    for (std::vector<int>& own : subjects) {
      std::ranges::sort(own, {}, [&](int member) { return members[member].time; });
      Visits visits{members[own[0]].group};
      for (const int member : own) visits.times.push_back(members[member].time);
      const auto [known, is_new] = first_values.try_emplace(visits, values);
      if (is_new) {
        values += pair_place(visits.size(), 0);
        kinds_.push_back(visits);
      }
      for (int a = 0; a < visits.size(); ++a) {
        for (int b = 0; b <= a; ++b) {
          pattern_.push_back({std::max(own[a], own[b]), std::min(own[a], own[b]), known->second + pair_place(a, b)});
          CovarianceParameter& parameter = parameters_[parameter_of(visits, a, b)];
          parameter.start += members[own[a]].rough * members[own[b]].rough;
          parameter.runs_share += a == b ? 1.0 / size_ : 0;
          ++counts[parameter_of(visits, a, b)];
        }
      }
    }
    choose_start(counts, occasions.times.name);
  }

  std::optional<Precision> precision(std::span<const double> at) const override {
    if (!is_definite(at)) return {};
    Precision result;
    for (const Visits& visits : kinds_) {
      const std::optional<Matrix> inverse = inverse_for(visits, at);
      if (!inverse) return {};
      const Matrix& q = *inverse;
      for_pairs(visits, [&](int a, int b) {
        const auto value = static_cast<int>(result.values.size());
        result.values.push_back(q(a, b));
        for_pairs(visits, [&](int c, int d) {
          const double slope = q(a, c) * q(d, b) + (c == d ? 0 : q(a, d) * q(c, b));
          result.slopes.push_back({value, parameter_of(visits, c, d), -slope});
        });
      });
    }
    return result;
  }

  std::vector<double> curvature(std::span<const double> at, const Matrix& weights) const override {
    std::vector<double> values;
    for (const Visits& visits : kinds_) {
      const Matrix q = *inverse_for(visits, at);
      Matrix middle(q.rows, q.rows);
      for_pairs(visits, [&](int a, int b) {
        for (int c = 0; c < q.rows; ++c) {
          for (int d = 0; d < q.rows; ++d)
            middle(a, b) += weights(parameter_of(visits, a, c), parameter_of(visits, d, b)) * q(c, d);
        }
        middle(b, a) = middle(a, b);
      });
      const Matrix whole = quadratic_form(middle, q);
      for_pairs(visits, [&](int a, int b) { values.push_back(whole(a, b)); });
    }
    return values;
  }

 private:
  /// The times at which a subject has results. Subjects with the same share their values.
  struct Visits {
    int group = 0;
    std::vector<int> times;

    int size() const { return static_cast<int>(times.size()); }
    auto operator<=>(const Visits&) const = default;
  };

  static void for_pairs(const Visits& visits, const auto& visit) {
    for (int a = 0; a < visits.size(); ++a) {
      for (int b = 0; b <= a; ++b) visit(a, b);
    }
  }

  int parameter_of(const Visits& visits, int a, int b) const {
    return visits.group * pair_place(times_, 0) + pair_place(visits.times[a], visits.times[b]);
  }

  std::optional<Matrix> inverse_for(const Visits& visits, std::span<const double> at) const {
    Matrix covariance(visits.size(), visits.size());
    for_pairs(visits, [&](int a, int b) { covariance(a, b) = covariance(b, a) = at[parameter_of(visits, a, b)]; });
    const Cholesky factored = cholesky(std::move(covariance));
    return factored.aliased.empty() ? std::optional(factored.inverse()) : std::nullopt;
  }

  bool is_definite(std::span<const double> at) const {
    for (int group = 0; group * pair_place(times_, 0) < at.size(); ++group) {
      if (!inverse_for({group, indices(0, times_)}, at)) return false;
    }
    return true;
  }

  void name_parameters(const std::vector<std::string>& groups, const Factor& times) {
    for (int group = 0; group < groups.size(); ++group) {
      const Visits all{group, indices(0, times_)};
      for_pairs(all, [&](int a, int b) {
        parameters_.push_back({.kind = ParameterKind::covariance,
                               .start = 0,
                               .level = groups[group],
                               .along = times.name,
                               .from = times.levels[b],
                               .to = times.levels[a],
                               .variances = {parameter_of(all, a, a), parameter_of(all, b, b)}});
      });
    }
  }

  /// The products of the rough errors. With gaps those need not make a covariance matrix, until they are shrunk.
  void choose_start(const std::vector<int>& counts, const std::string& time) {
    std::vector<double> start;
    for (const CovarianceParameter& each : parameters_) {
      if (counts[start.size()] < 2) {
        throw Error(
            say("Fewer than two subjects have results at both {time} {first} and {time} {second}, so not every "
                "covariance can be estimated. Take the covariance that falls with time.",
                time, each.from, each.to));
      }
      start.push_back(std::max(each.start / counts[start.size()], each.from == each.to ? 1e-4 : -HUGE_VAL));
    }
    const auto shrink = [&] {
      for (std::size_t i = 0; i < start.size(); ++i) start[i] *= parameters_[i].from == parameters_[i].to ? 1 : 0.95;
    };
    if (!is_definite(start)) {
      while (!is_definite(start)) shrink();
      shrink();
    }
    for (std::size_t i = 0; i < start.size(); ++i) parameters_[i].start = start[i];
  }

  int times_;
  std::vector<Visits> kinds_;
};

}  // namespace

OwnedStructure unstructured_in_time(std::span<const Member> members, const std::vector<std::string>& groups,
                                    const Occasions& occasions) {
  return std::make_unique<const UnstructuredInTime>(members, groups, occasions);
}

}  // namespace runsheet
