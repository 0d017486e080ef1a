// Yates's algorithm for any numbers of levels: the cell means of a complete factorial, transformed along each factor
// in turn, are the coefficients of its orthogonal contrasts. A regular fraction is a complete factorial in some of
// its factors, with the others as names for their products.
#include <algorithm>
#include <cmath>

#include "runsheet/core/random.hpp"
#include "runsheet/fit/decomposition.hpp"

namespace runsheet {
namespace {

/// Values at the levels become their mean and their coefficients on the scaled Helmert contrasts.
void to_helmert(std::vector<double>& line, const std::vector<double>& scale) {
  const auto levels = static_cast<double>(line.size());
  double sum = line[0];
  for (int j = 1; j < line.size(); ++j) {
    const double value = line[j];
    line[j] = (j * value - sum) * scale[j] / levels;
    sum += value;
  }
  line[0] = sum / levels;
}

void from_helmert(std::vector<double>& line, const std::vector<double>& scale) {
  double base = line[0];
  for (int j = static_cast<int>(line.size()) - 1; j > 0; --j) {
    const double step = line[j] * scale[j];
    line[j] = base + j * step;
    base -= step;
  }
  line[0] = base;
}

class YatesRoute : public Decomposition {
 public:
  YatesRoute(const TreatmentStructure& structure, const Strata& strata) : structure_(structure), strata_(strata) {}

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
    if (!matrix_) matrix_ = std::make_unique<ModelMatrix>(structure_, Coding::helmert);
    CodedFunctions coded = matrix_->code(functions);
    const std::vector<double> coefficients = transform(y);
    const std::vector<double> in_mean = transform(mean);
    const double grand_mean = dot(mean, y);
    UnscaledEstimates result{.totals = coded.totals};
    std::vector<bool> used(contrasts_.size());
    for (int j = 0; j < coded.weights.columns; ++j) {
      double value = coded.totals[j] * grand_mean;
      for (int i = 0; i < contrasts_.size(); ++i) {
        double& weight = coded.weights(i, j);
        weight = weight * contrasts_[i].sign - coded.totals[j] * runs() * in_mean[contrasts_[i].index];
        value += weight * coefficients[contrasts_[i].index];
        if (std::abs(weight) > 1e-13) used[i] = true;
      }
      result.offsets.push_back(value);
    }
    for (int stratum = 0; stratum <= strata_.units(); ++stratum) {
      std::vector<int> rows;
      for (int i = 0; i < contrasts_.size(); ++i) {
        if (used[i] && contrasts_[i].stratum == stratum) rows.push_back(i);
      }
      Matrix& covariance =
          result.covariances.emplace_back(rows.empty() ? Matrix() : gram(pick_rows(coded.weights, rows)));
      for (double& cell : covariance.cells) cell /= runs();
    }
    return result;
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
      cells_.classes *= factor.classes;
      levels_.push_back(factor.classes);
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

  void along_each_factor(std::vector<double>& cells,
                         void (*step)(std::vector<double>&, const std::vector<double>&)) const {
    std::size_t stride = 1;
    for (const int levels : levels_) {
      std::vector<double> line(levels);
      std::vector<double> scale(levels);
      for (int j = 1; j < levels; ++j) scale[j] = std::sqrt(levels / (j * (j + 1.0)));
      for (std::size_t block = 0; block < cells.size(); block += stride * levels) {
        for (std::size_t start = block; start < block + stride; ++start) {
          for (int j = 0; j < levels; ++j) line[j] = cells[start + j * stride];
          step(line, scale);
          for (int j = 0; j < levels; ++j) cells[start + j * stride] = line[j];
        }
      }
      stride *= levels;
    }
  }

  std::vector<double> transform(const std::vector<double>& values) const {
    const double replicates = 1.0 * runs() / cells_.classes;
    std::vector<double> means(cells_.classes);
    // The second pass adds what rounding lost in the first.
    for (int pass = 0; pass < (replicates > 1 ? 2 : 1); ++pass) {
      std::vector<double> sums(cells_.classes);
      for (int run = 0; run < runs(); ++run) sums[cells_.of[run]] += values[run] - means[cells_.of[run]];
      for (int cell = 0; cell < cells_.classes; ++cell) means[cell] += sums[cell] / replicates;
    }
    along_each_factor(means, to_helmert);
    return means;
  }

  std::vector<double> reverse(std::vector<double> coefficients) const {
    along_each_factor(coefficients, from_helmert);
    std::vector<double> values(runs());
    for (int run = 0; run < runs(); ++run) values[run] = coefficients[cells_.of[run]];
    return values;
  }

  const TreatmentStructure& structure_;
  const Strata& strata_;
  Partition cells_;
  std::vector<int> levels_;  ///< Of the basic factors.
  std::vector<int> place_;   ///< The index of each variable's first contrast among the transformed values.
  std::vector<YatesColumn> contrasts_;
  mutable std::unique_ptr<ModelMatrix> matrix_;
};

}  // namespace

std::unique_ptr<Decomposition> by_yates(const TreatmentStructure& structure, const Strata& strata) {
  auto route = std::make_unique<YatesRoute>(structure, strata);
  if (!route->applies()) return nullptr;
  return route;
}

}  // namespace runsheet
