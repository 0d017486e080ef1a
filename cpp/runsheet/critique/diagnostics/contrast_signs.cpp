#include "runsheet/critique/diagnostics/contrast_signs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace runsheet {
namespace {

constexpr int most_signed_runs = 256;

/// Every product of the factors' signs, each taken as +1 at this unit. Empty unless there is one for each run.
std::vector<Variate> contrasts_signed_at(const Subject& subject, int unit) {
  std::vector<Variate> contrasts{Variate(subject.count(), 1)};
  for (const Classifier& factor : subject.classifiers) {
    if (factor.is_block()) continue;
    if (factor.units.classes != 2) return {};
    Variate signs;
    for (const int level : factor.units.of) signs.push_back(level == factor.units.of[unit] ? 1 : -1);
    if (std::ranges::find(contrasts, signs) != contrasts.end()) continue;
    const std::size_t before = contrasts.size();
    if (2 * before > subject.count()) return {};
    for (std::size_t i = 0; i < before; ++i) {
      Variate next = contrasts[i];
      for (int run = 0; run < subject.count(); ++run) next[run] *= signs[run];
      if (std::accumulate(next.begin(), next.end(), 0.0) != 0) return {};
      contrasts.push_back(std::move(next));
    }
  }
  if (contrasts.size() != subject.count()) return {};
  return contrasts;
}

}  // namespace

std::optional<SignAgreement> sign_agreement(const Subject& subject, int unit) {
  if (!subject.weights.empty() || subject.count() > most_signed_runs) return {};
  const Residuals& left = subject.left;
  SignAgreement found;
  for (const Variate& contrast : contrasts_signed_at(subject, unit)) {
    const Variate unfitted = left.of(contrast);
    if (std::inner_product(contrast.begin(), contrast.end(), unfitted.begin(), 0.0) < subject.count() - 1e-6) continue;
    const double sum = std::inner_product(contrast.begin(), contrast.end(), left.values().begin(), 0.0);
    ++found.unused;
    found.agreeing += sum / left.raw(unit) > 1e-9;
  }
  if (found.unused == 0 || found.unused != left.df()) return {};
  return found;
}

}  // namespace runsheet
