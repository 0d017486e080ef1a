#include "runsheet/infer/precision/prediction_variance.hpp"

#include <algorithm>

#include "runsheet/infer/surface/region.hpp"

namespace runsheet {

std::vector<double> variance_fractions(const Strata& fit, const std::string& constraints,
                                       const std::string& forbidden) {
  constexpr int steps = 50;
  constexpr int batch = 20;
  const Frame& frame = fit.frame();
  const std::vector<RegionAxis> axes = region_axes(frame);
  const RegionRules rules(axes, constraints, forbidden);
  Random random(1);
  std::vector<double> variances;
  while (variances.size() < 2'000) {
    std::vector<LinearFunction> functions;
    for (const Setting& setting : sample_region(axes, rules, batch, random)) {
      LinearFunction& function = functions.emplace_back();
      for (std::size_t i = 0; i < axes.size(); ++i) {
        const int index = variable_of_column(frame, axes[i].name);
        const Variable& variable = frame.variables[index];
        function.push_back(
            {index, {{variable.numeric ? (setting[i] - variable.centre) / variable.half_range : setting[i]}}});
      }
    }
    const Estimates estimates = fit.estimate(functions);
    for (int i = 0; i < batch; ++i) {
      if (!estimates.at(i).value) return {};
      variances.push_back(estimates.unscaled_variance(std::vector<Weighted>{{i, 1}}));
    }
  }
  std::ranges::sort(variances);
  std::vector<double> fractions;
  for (int step = 0; step <= steps; ++step) fractions.push_back(variances[(variances.size() - 1) * step / steps]);
  return fractions;
}

}  // namespace runsheet
