#include "runsheet/critique/weighing.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/checks/scales.hpp"
#include "runsheet/critique/likelihood.hpp"

namespace runsheet {
namespace {

/// For time alone. With more runs than this, rivals are seldom close.
constexpr int most_followed_units = 256;
/// An explanation that fails its own test is still weighed, unless chance would as often as not do as well.
constexpr double near_miss_level = 0.5;

struct Explanation {
  int check = 0;
  Verdict verdict;
  Subject after;
  double cost = 0;

  FindingKind kind() const { return verdict.findings[0].kind; }
};

struct Contest {
  const std::vector<Check>* checks = nullptr;
  std::vector<int> turns;  ///< That each has left.

  Explanation attempt(const Subject& subject, int check, double level) const {
    Explanation made{.check = check, .after = subject};
    made.after.level = level;
    made.verdict = (*checks)[check].examine(made.after);
    made.after.level = hint_level;
    if (!made.verdict.findings.empty()) made.cost = cost_of(made.after);
    return made;
  }

  /// The likeliest first.
  std::vector<Explanation> passing(const Subject& subject, std::vector<Verdict>* verdicts = nullptr) const {
    std::vector<Explanation> all;
    for (int check = 0; check < turns.size(); ++check) {
      if (turns[check] == 0) continue;
      Explanation made = attempt(subject, check, hint_level);
      if (verdicts) verdicts->push_back(made.verdict);
      if (made.verdict.findings.empty()) continue;
      all.insert(std::ranges::upper_bound(all, made.cost, {}, &Explanation::cost), std::move(made));
    }
    return all;
  }

  /// The least cost reached by taking this one, and then the likeliest at each turn.
  double followed(const Explanation& first) const {
    Contest rest = *this;
    --rest.turns[first.check];
    const std::vector<Explanation> next = rest.passing(first.after);
    return next.empty() ? first.cost : std::min(first.cost, rest.followed(next[0]));
  }

  bool explains_away(const Explanation& other, const Explanation& leader) const {
    return attempt(other.after, leader.check, hint_level).verdict.findings.empty();
  }

  /// Puts first the one to be told, and keeps after it only those that could take its place.
  void deliberate(const Subject& subject, std::vector<Explanation>& rivals) const {
    if (rivals.size() > 1) {
      std::vector<double> ends;
      for (const Explanation& rival : rivals) ends.push_back(followed(rival));
      const auto best = std::ranges::min_element(ends);
      if (*best < ends[0] - clear_odds) std::swap(rivals[0], rivals[best - ends.begin()]);
    }
    const double as_it_is = cost_of(subject);
    for (int check = 0; check < turns.size(); ++check) {
      if (turns[check] == 0 || std::ranges::find(rivals, check, &Explanation::check) != rivals.end()) continue;
      Explanation near = attempt(subject, check, near_miss_level);
      if (near.verdict.findings.size() != 1 || near.cost >= as_it_is) continue;
      near.verdict.findings[0].p.reset();
      const bool leads = near.cost < rivals[0].cost - clear_odds && explains_away(near, rivals[0]) &&
                         followed(near) < followed(rivals[0]);
      rivals.insert(leads ? rivals.begin() : rivals.end(), std::move(near));
    }
    const auto is_out = [&](const Explanation& other) {
      return other.verdict.cause.empty() || std::abs(other.cost - rivals[0].cost) > clear_odds ||
             !explains_away(other, rivals[0]);
    };
    rivals.erase(std::remove_if(rivals.begin() + 1, rivals.end(), is_out), rivals.end());
  }
};

Weighing weigh_in_turn(Subject& subject, Contest contest) {
  const std::vector<Check>& rivals = *contest.checks;
  const bool is_small = subject.count() <= most_followed_units && is_affordable(subject, 100);
  Weighing weighing;
  for (std::vector<Explanation> left = contest.passing(subject, &weighing.at_first); !left.empty();
       left = contest.passing(subject)) {
    if (is_small) contest.deliberate(subject, left);
    Explanation& told = left[0];
    Messages causes;
    for (std::size_t other = 1; is_small && other < left.size(); ++other) {
      told.verdict.findings[0].rivals.push_back(left[other].kind());
      causes.push_back(left[other].verdict.cause);
    }
    for (Finding& finding : told.verdict.findings) {
      Found& found = weighing.found.emplace_back(found_in(subject, rivals[told.check], std::move(finding)));
      if (found.finding.rivals.empty()) continue;
      found.rivals = say("The data would be explained about as well by {causes}.", or_list(causes));
    }
    --contest.turns[told.check];
    subject = std::move(told.after);
  }
  return weighing;
}

}  // namespace

Found found_in(const Subject& before, const Check& check, Finding finding) {
  const auto is_of_terms = [](const Addition& addition) { return !addition.variates.empty(); };
  return {&check, std::move(finding), before.frame().model.scale, before.doubted,
          std::ranges::any_of(before.additions, is_of_terms)};
}

Weighing weigh(Subject& subject, const std::vector<Check>& rivals) {
  Contest contest{&rivals};
  for (const Check& check : rivals) contest.turns.push_back(check.turns);
  const Subject first = subject;
  Weighing weighing = weigh_in_turn(subject, contest);

  // What was found before a change of scale was judged on the wrong one, so the weighing starts again from there.
  const auto scale = std::ranges::find(weighing.found, FindingKind::transformation,
                                       [](const Found& each) { return each.finding.kind; });
  if (scale == weighing.found.end() || scale == weighing.found.begin()) return weighing;
  std::optional<Subject> rescaled = on_scale(first, subject.frame().model);
  if (!rescaled) return weighing;
  contest.turns[scale->check - rivals.data()] = 0;
  std::vector<Found> found = weigh_in_turn(*rescaled, contest).found;
  if (cost_of(*rescaled) > cost_of(subject) + clear_odds) return weighing;
  // With nothing else to tell, the scale must stand in the user's own fit.
  if (found.empty()) return weighing;
  found.push_back(*scale);
  subject = std::move(*rescaled);
  return {std::move(weighing.at_first), std::move(found)};
}

}  // namespace runsheet
