#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"

/// The size of the error, against the recording step.
namespace runsheet {
namespace {

constexpr int least_rounded_runs = 8;

/// The largest step of which all differences between the values are multiples.
double common_step(const Frame& frame) {
  long long steps = 0;
  for (const double y : frame.y) {
    const double count = std::abs(y - frame.y[0]) / frame.step;
    if (!(count < 1e12)) return 0;
    steps = std::gcd(steps, std::llround(count));
  }
  return static_cast<double>(steps) * frame.step;
}

}  // namespace

Verdict check_rounding(Subject& subject) {
  const Frame& frame = subject.frame();
  if (!subject.is_lowest() || !frame.weights.empty() || frame.model.scale.kind != ScaleKind::identity) {
    return no_meaning();
  }
  if (subject.mended.df() < 3 || frame.runs() < least_rounded_runs) return hindered(CheckObstacle::too_few_residuals);
  const double step = common_step(frame);
  const double sd = std::sqrt(subject.mended.ss() / subject.mended.df());
  if (step <= sd / 4) return {};
  std::vector<double> values = frame.y;
  std::ranges::sort(values);
  const auto distinct = std::unique(values.begin(), values.end()) - values.begin();
  if (3 * distinct > 2 * frame.runs()) return {};
  return {{{.kind = FindingKind::coarse_rounding,
            .title = say("The values are coarsely rounded"),
            .message = say(
                "The {runs, number} runs take only {distinct, number} different values, in steps of {step}, while the "
                "error's standard deviation is {sd}. Ties make P values rough. Record another digit if you can.",
                frame.runs(), distinct, to_digits(step), to_digits(sd < 1e-9 * step ? 0 : sd, 2)),
            .evidence = residuals_against_fit(subject)}}};
}

}  // namespace runsheet
