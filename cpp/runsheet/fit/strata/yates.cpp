// Yates's algorithm for any numbers of levels: the cell means of a complete factorial, transformed along each factor
// in turn, are the coefficients of its orthogonal contrasts. A regular fraction is a complete factorial in some of
// its factors, with the others as names for their products.
#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {
namespace {

/// One factor's levels lie `stride` apart among the cells.
struct FactorLine {
  int levels;
  std::size_t stride;
  std::vector<double> scale;
};

/// Values at the levels become their mean and their coefficients on the scaled Helmert contrasts.
void to_helmert(std::vector<double>& cells, const FactorLine& line) {
  const double share = 1.0 / line.levels;
  for (std::size_t block = 0; block < cells.size(); block += line.stride * line.levels) {
    for (double* first = &cells[block]; first != &cells[block] + line.stride; ++first) {
      double sum = *first;
      for (int j = 1; j < line.levels; ++j) {
        const double value = first[j * line.stride];
        first[j * line.stride] = (j * value - sum) * line.scale[j] * share;
        sum += value;
      }
      *first = sum / line.levels;
    }
  }
}

void from_helmert(std::vector<double>& cells, const FactorLine& line) {
  for (std::size_t block = 0; block < cells.size(); block += line.stride * line.levels) {
    for (double* first = &cells[block]; first != &cells[block] + line.stride; ++first) {
      double base = *first;
      for (int j = line.levels - 1; j > 0; --j) {
        const double step = first[j * line.stride] * line.scale[j];
        first[j * line.stride] = base + j * step;
        base -= step;
      }
      *first = base;
    }
  }
}

class YatesRoute : public Decomposition {
 public:
  YatesRoute(const TreatmentStructure& structure, const BlockSpaces& strata) : structure_(structure), strata_(strata) {}

  bool applies() { return find_cells() && find_coefficients() && find_strata(); }

  TermShares shares(const std::vector<double>& y, SumsOfSquares /*kind*/) const override {
    const std::vector<double> coefficients = transform(strata_.above(0).residuals(y));
    TermShares result(strata_.units() + 1, std::vector<TermShare>(structure_.term_count()));
    for (const YatesColumn& contrast : contrasts_) {
      TermShare& share = result[contrast.stratum][contrast.term];
      ++share.df;
      share.ss += runs() * coefficients[contrast.index] * coefficients[contrast.index];
    }
    return result;
  }

  std::vector<int> term_df(int stratum) const override {
    std::vector<int> df(structure_.term_count());
    for (const YatesColumn& contrast : contrasts_) df[contrast.term] += contrast.stratum == stratum;
    return df;
  }

  std::vector<double> residuals(int /*stratum*/, std::vector<double> values) const override {
    const std::vector<double> all = transform(values);
    std::vector<double> modelled(all.size());
    for (const YatesColumn& contrast : contrasts_) modelled[contrast.index] = all[contrast.index];
    const std::vector<double> fit = reverse(modelled);
    for (int run = 0; run < runs(); ++run) values[run] -= fit[run];
    return values;
  }

  std::vector<double> leverages() const override {
    const auto df = static_cast<double>(std::ranges::count(contrasts_, strata_.units(), &YatesColumn::stratum));
    std::vector<double> result = strata_.above(strata_.units()).leverages();
    for (double& leverage : result) leverage += df / runs();
    return result;
  }

  UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                             const std::vector<double>& mean) const override {
    if (const Decomposition* lone = lone_factor()) return lone->estimate(functions, y, mean);
    if (!matrix_) {
      matrix_ = std::make_unique<ModelMatrix>(structure_, Coding::helmert);
      const std::vector<double> in_mean = transform(mean);
      for (int i = 0; i < contrasts_.size(); ++i) {
        const double weight = runs() * in_mean[contrasts_[i].index];
        if (std::abs(weight) > 1e-13) in_mean_.push_back({i, weight});
      }
    }
    CodedFunctions coded = matrix_->code(functions);
    const std::vector<double> coefficients = transform(y);
    const double grand_mean = dot(mean, y);
    UnscaledEstimates result{.totals = coded.totals};
    std::vector<int> row_of(contrasts_.size(), -1);
    std::vector<int> rows(strata_.units() + 1);
    for (int j = 0; j < coded.size(); ++j) {
      std::vector<Weighted>& weights = coded.weights[j];
      for (Weighted& entry : weights) entry.weight *= contrasts_[entry.index].sign;
      if (coded.totals[j] != 0) take_out_mean(weights, coded.totals[j]);
      double value = coded.totals[j] * grand_mean;
      for (const auto& [i, weight] : weights) {
        value += weight * coefficients[contrasts_[i].index];
        if (row_of[i] < 0 && std::abs(weight) > 1e-13) row_of[i] = rows[contrasts_[i].stratum]++;
      }
      result.offsets.push_back(value);
    }
    for (const int count : rows) result.covariances.emplace_back(count, coded.size());
    for (int j = 0; j < coded.size(); ++j) {
      for (const auto& [i, weight] : coded.weights[j]) {
        if (row_of[i] >= 0) result.covariances[contrasts_[i].stratum](row_of[i], j) = weight / std::sqrt(runs());
      }
    }
    for (Matrix& covariance : result.covariances) covariance = covariance.rows == 0 ? Matrix() : gram(covariance);
    return result;
  }

  std::optional<UnscaledApart> estimate_apart(std::span<const LinearFunction> functions, const std::vector<double>& y,
                                              const std::vector<double>& mean) const override {
    const Decomposition* lone = lone_factor();
    return lone ? lone->estimate_apart(functions, y, mean) : std::nullopt;
  }

  std::vector<int> entangled_terms(int /*term*/) const override { return {}; }

 private:
  /// One column of the model matrix, in its order.
  struct YatesColumn {
    int index;  ///< Among the transformed values.
    int sign;
    int part;
    int term;
    int stratum;
  };

  int runs() const { return structure_.frame().runs(); }

  /// The means of one factor with many levels would each have weight on half of its orthogonal contrasts.
  const Decomposition* lone_factor() const {
    const bool applies = structure_.parts().size() == 1 && contrasts_.size() > 200 &&
                         contrasts_.size() < limits::parameters.most && contrasts_[0].stratum == strata_.units();
    if (applies && !lone_factor_) lone_factor_ = by_absorption(structure_, strata_);
    return lone_factor_.get();
  }

  /// Blocks of unequal sizes can put some contrasts into the grand mean, which weighs the blocks equally.
  void take_out_mean(std::vector<Weighted>& weights, double total) const {
    for (const Weighted& part : in_mean_) {
      auto own = std::ranges::find(weights, part.index, &Weighted::index);
      if (own == weights.end()) own = weights.insert(own, {part.index, 0});
      own->weight -= total * part.weight;
    }
  }

  /// Numbers the cells by the basic factors, two-level ones in the lowest places so that products are exclusive ors.
  bool find_cells() {
    const Frame& frame = structure_.frame();
    if (!frame.weights.empty() || std::ranges::any_of(frame.variables, &Variable::numeric)) return false;
    std::vector<int> order = indices(0, static_cast<int>(frame.variables.size()));
    std::ranges::stable_sort(order, {}, [&](int variable) { return frame.variables[variable].levels() > 2; });
    cells_ = whole(runs());
    place_.assign(order.size(), 0);
    for (const int variable : order) {
      const Partition& factor = frame.variables[variable].factor.runs;
      if (factor.classes == 2 && is_nested(cells_, factor)) continue;
      if (1.0 * cells_.classes * factor.classes > runs()) return false;
      place_[variable] = cells_.classes;
      for (int run = 0; run < runs(); ++run) cells_.of[run] += cells_.classes * factor.of[run];
      FactorLine& line = lines_.emplace_back(FactorLine{factor.classes, static_cast<std::size_t>(cells_.classes), {0}});
      for (int j = 1; j < line.levels; ++j) line.scale.push_back(std::sqrt(line.levels / (j * (j + 1.0))));
      cells_.classes *= factor.classes;
    }
    return std::ranges::all_of(class_sizes(cells_), [&](int size) { return size * 1.0 * cells_.classes == runs(); });
  }

  bool find_coefficients() {
    const Frame& frame = structure_.frame();
    std::vector<int> signs(place_.size(), 1);
    for (std::size_t variable = 0; variable < place_.size(); ++variable) {
      if (place_[variable] > 0) continue;
      std::vector<double> column;
      for (const int level : frame.variables[variable].factor.runs.of) column.push_back(2 * level - 1);
      const std::vector<double> found = transform(column);
      const auto word = std::ranges::find_if(found, [](double value) { return std::abs(value) > 1 - 1e-9; });
      if (word == found.end()) return false;
      place_[variable] = static_cast<int>(word - found.begin());
      signs[variable] = *word > 0 ? 1 : -1;
    }
    for (int part = 0; part < structure_.parts().size(); ++part) {
      YatesColumn first{0, 1, part, structure_.parts()[part].term, strata_.units()};
      for (const int variable : structure_.parts()[part].variables) {
        if (frame.variables[variable].levels() > 2) continue;
        first.index ^= place_[variable];
        first.sign *= signs[variable];
      }
      std::vector<YatesColumn> own{first};
      for (const int variable : structure_.parts()[part].variables) {
        if (frame.variables[variable].levels() == 2) continue;
        std::vector<YatesColumn> longer;
        for (int j = 1; j < frame.variables[variable].levels(); ++j) {
          for (const YatesColumn& contrast : own) longer.emplace_back(contrast).index += j * place_[variable];
        }
        own = std::move(longer);
      }
      contrasts_.insert(contrasts_.end(), own.begin(), own.end());
    }
    return true;
  }

  /// Projects one generic vector of treatment effects into each stratum. If each part comes through whole or not at
  /// all, and nothing else appears, then so it is for every such vector.
  bool find_strata() {
    if (strata_.units() == 0) return true;
    Random random(1);
    std::vector<double> probe(cells_.classes);
    for (const YatesColumn& contrast : contrasts_) probe[contrast.index] = 1 + random.uniform();
    const std::vector<double> values = reverse(probe);
    for (int stratum = 0; stratum < strata_.units(); ++stratum) {
      const std::vector<double> projected = strata_.project(stratum, values);
      const std::vector<double> seen = transform(projected);
      for (YatesColumn& contrast : contrasts_) {
        if (std::abs(seen[contrast.index] - probe[contrast.index]) < 1e-11) {
          contrast.stratum = stratum;
        } else if (std::abs(seen[contrast.index]) > 1e-11) {
          return false;
        }
      }
      if (sum_of_squares(residuals(stratum, projected)) > 1e-20 * sum_of_squares(values)) return false;
    }
    const auto is_split = [](const YatesColumn& a, const YatesColumn& b) {
      return a.part == b.part && a.stratum != b.stratum;
    };
    return std::ranges::adjacent_find(contrasts_, is_split) == contrasts_.end();
  }

  std::vector<double> transform(const std::vector<double>& values) const {
    const double replicates = 1.0 * runs() / cells_.classes;
    std::vector<double> means(cells_.classes);
    // The second pass adds what rounding lost in the first.
    for (int pass = 0; pass < (replicates > 1 ? 2 : 1); ++pass) {
      std::vector<double> sums(cells_.classes);
      for (std::size_t run = 0; run < values.size(); ++run) sums[cells_.of[run]] += values[run] - means[cells_.of[run]];
      for (int cell = 0; cell < cells_.classes; ++cell) means[cell] += sums[cell] / replicates;
    }
    for (const FactorLine& line : lines_) to_helmert(means, line);
    return means;
  }

  std::vector<double> reverse(std::vector<double> coefficients) const {
    for (const FactorLine& line : lines_) from_helmert(coefficients, line);
    std::vector<double> values(runs());
    for (int run = 0; run < runs(); ++run) values[run] = coefficients[cells_.of[run]];
    return values;
  }

  const TreatmentStructure& structure_;
  const BlockSpaces& strata_;
  Partition cells_;
  std::vector<FactorLine> lines_;  ///< Of the basic factors.
  std::vector<int> place_;         ///< The index of each variable's first contrast among the transformed values.
  std::vector<YatesColumn> contrasts_;
  mutable std::unique_ptr<ModelMatrix> matrix_;
  mutable std::vector<Weighted> in_mean_;
  mutable std::unique_ptr<Decomposition> lone_factor_;
};

}  // namespace

std::unique_ptr<Decomposition> by_yates(const TreatmentStructure& structure, const BlockSpaces& strata) {
  auto route = std::make_unique<YatesRoute>(structure, strata);
  if (!route->applies()) return nullptr;
  return route;
}

}  // namespace runsheet
