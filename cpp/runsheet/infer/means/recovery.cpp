#include "runsheet/infer/means/recovery.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/infer/means/means.hpp"

namespace runsheet {
namespace {

std::optional<double> average_among(const std::vector<Sed>& seds) {
  double variances = 0;
  double pairs = 0;
  for (const Sed& sed : seds) {
    if (sed.is_average) return sed.sed;
    variances += sed.count * sed.sed * sed.sed;
    pairs += sed.count;
  }
  return pairs > 0 ? std::optional(std::sqrt(variances / pairs)) : std::nullopt;
}

struct MeansWithSed {
  std::vector<Estimate> means;
  std::optional<double> average_sed;
};

MeansWithSed means_with_sed(MeanSet set) {
  const std::vector<LinearFunction> functions = mean_functions(set);
  MeansWithSed result{set.fit->estimate_each(functions)};
  if (const auto average = set.variables.size() == 1 && set.size() > 1 ? average_sed(set) : std::nullopt) {
    result.average_sed = average->se;
  } else if (set.size() <= limits::means.most) {
    set.estimates = set.fit->estimate(functions);
    result.average_sed = average_among(distinct_seds(set, 0.95));
  }
  return result;
}

/// The regression of the block means on the shares of the treatments in them.
std::vector<double> inter_block_means(const Strata& fit) {
  const Frame& frame = fit.frame();
  if (frame.variables.size() != 1 || frame.terms.size() != 1 || !frame.weights.empty()) return {};
  const Partition& treatments = frame.variables[0].factor.runs;
  for (int stratum = 0; stratum < fit.units(); ++stratum) {
    if (fit.term_df(stratum, 0) != treatments.classes - 1) continue;
    const Partition& blocks = frame.blocks[stratum].runs;
    const std::vector<int> sizes = class_sizes(blocks);
    Matrix shares(blocks.classes, treatments.classes);
    Matrix totals(blocks.classes, 1);
    for (int run = 0; run < frame.runs(); ++run) {
      shares(blocks.of[run], treatments.of[run]) += 1 / std::sqrt(sizes[blocks.of[run]]);
      totals(blocks.of[run], 0) += frame.y[run] / std::sqrt(sizes[blocks.of[run]]);
    }
    return cholesky(gram(shares)).solve(cross_product(shares, totals)).cells;
  }
  return {};
}

/// Yates's (1937, section 16i) variances: each stratum's share of a difference, times its error mean square.
std::vector<double> plain_seds(const Strata& fit) {
  constexpr double most_work = 2e6;
  const Frame& frame = fit.frame();
  if (frame.variables.size() != 1 || frame.terms.size() != 1) return {};
  if (frame.variables[0].numeric || !frame.weights.empty()) return {};
  const Partition& levels = frame.variables[0].factor.runs;
  if (1.0 * levels.classes * frame.runs() > most_work) return {};
  const std::vector<int> sizes = class_sizes(levels);
  Matrix covariance(levels.classes, levels.classes);
  for (int stratum = 0; stratum <= fit.units(); ++stratum) {
    const std::optional<double> variance = fit.error(stratum).variance;
    if (fit.term_df(stratum, 0) == 0) continue;
    if (!variance) return {};
    for (int level = 0; level < levels.classes; ++level) {
      std::vector<double> average;
      for (const int own : levels.of) average.push_back(own == level ? 1.0 / sizes[level] : 0);
      const std::vector<double> part = fit.project(stratum, average);
      for (int run = 0; run < frame.runs(); ++run)
        covariance(levels.of[run], level) += *variance * part[run] / sizes[levels.of[run]];
    }
  }
  std::vector<double> range{HUGE_VAL, 0};
  for (int a = 0; a < levels.classes; ++a) {
    for (int b = 0; b < a; ++b) {
      const double sed = std::sqrt(covariance(a, a) + covariance(b, b) - 2 * covariance(a, b));
      range = {std::min(range[0], sed), std::max(range[1], sed)};
    }
  }
  return range;
}

}  // namespace

Recovery recover_information(const Analysis& by_strata, const Analysis& by_reml, const std::string& term) {
  const MeanSet set = choose_means(by_strata, term);
  const MeansWithSed within = means_with_sed(set);
  const MeansWithSed combined = means_with_sed(choose_means(by_reml, term));
  const std::vector<PlainMean> plain = plain_means(set);
  const std::vector<double> between = inter_block_means(by_strata.strata());
  Recovery result{{}, {}, within.average_sed, combined.average_sed};
  for (std::size_t i = 0; i < set.variables.size(); ++i) result.factors.push_back(set.factor(i).name);
  for (int i = 0; i < set.size(); ++i) {
    result.means.push_back(
        {set.levels(i), plain[i].mean, within.means[i].value, {}, combined.means[i].value, combined.means[i].se});
    if (between.size() == set.size()) result.means.back().inter_block = by_strata.frame().origin + between[i];
  }
  if (result.intra_block_sed && result.combined_sed)
    result.gain = std::pow(*result.intra_block_sed / *result.combined_sed, 2) - 1;
  result.raw_seds = plain_seds(by_strata.strata());
  return result;
}

}  // namespace runsheet
