#include "support/oracle.hpp"

#include <algorithm>
#include <cmath>

namespace runsheet::oracle {
namespace {

using Vector = std::vector<double>;
using Vectors = std::vector<Vector>;

/// Over the first `count` entries: any more are carried along.
double inner(const Vector& a, const Vector& b, int count) {
  const double* left = a.data();
  const double* right = b.data();
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += left[i] * right[i];
  return sum;
}

struct Basis {
  int runs;
  Vectors columns;

  Vector residual(Vector v) const {
    double* to = v.data();
    for (int pass = 0; pass < 2; ++pass) {
      for (const Vector& q : columns) {
        const double along = inner(q, v, runs);
        const double* from = q.data();
        for (std::size_t i = 0, size = v.size(); i < size; ++i) to[i] -= along * from[i];
      }
    }
    return v;
  }

  /// The new directions.
  Vectors add(const Vectors& vectors) {
    Vectors added;
    for (const Vector& vector : vectors) {
      Vector v = residual(vector);
      const double length = std::sqrt(inner(v, v, runs));
      if (length < 1e-7) continue;
      for (double& entry : v) entry /= length;
      columns.push_back(added.emplace_back(v));
    }
    return added;
  }
};

Vector rooted(const Frame& frame, Vector v) {
  for (std::size_t run = 0; run < frame.weights.size(); ++run) v[run] *= std::sqrt(frame.weights[run]);
  return v;
}

Vectors indicators(const Frame& frame, const Partition& classes) {
  Vectors columns(classes.classes, Vector(frame.runs()));
  for (int run = 0; run < frame.runs(); ++run) columns[classes.of[run]][run] = 1;
  for (Vector& column : columns) column = rooted(frame, column);
  return columns;
}

/// With `mean`, each column has one more entry: its weight in the mean of that cell.
Vectors term_columns(const Frame& frame, const Term& term, bool sum_to_zero, const std::optional<Cell>& mean = {}) {
  Vectors columns{rooted(frame, Vector(frame.runs() + mean.has_value(), 1))};
  for (const int index : term.variables) {
    const Variable& variable = frame.variables[index];
    const int count = variable.numeric ? 1 : variable.levels() - sum_to_zero;
    Vectors longer;
    for (int level = 0; level < count; ++level) {
      for (Vector column : columns) {
        for (int run = 0; run < frame.runs(); ++run) {
          const int own = variable.numeric ? 0 : variable.factor.runs.of[run];
          column[run] *=
              variable.numeric ? std::pow(variable.coded[run], variable.power) : (own == level) - (own == count);
        }
        if (mean)
          column.back() *= variable.numeric ? 0 : mean->contains(index) ? level == mean->at(index) : 1.0 / count;
        longer.push_back(column);
      }
    }
    columns = longer;
  }
  return columns;
}

Vectors projected(const Vectors& onto, const Vectors& vectors) {
  Vectors result;
  for (const Vector& v : vectors) {
    Vector& coordinates = result.emplace_back();
    for (const Vector& q : onto) coordinates.push_back(inner(q, v, static_cast<int>(q.size())));
  }
  return result;
}

double squares(const Vector& v) { return inner(v, v, static_cast<int>(v.size())); }

/// The trace of (A'A)^-1 for independent columns A: the squares of R^-1, which the carried identity becomes.
double trace_of_inverse(Vectors columns) {
  const auto length = static_cast<int>(columns[0].size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    columns[j].resize(length + columns.size());
    columns[j][length + j] = 1;
  }
  double trace = 0;
  for (const Vector& q : Basis{length}.add(columns)) trace += squares(q) - 1;
  return trace;
}

bool comes_before(const Frame& frame, int other, int term, SumsOfSquares kind) {
  if (other == term || kind == SumsOfSquares::sequential) return other < term;
  const auto is_in_other = [&](int variable) { return std::ranges::count(frame.terms[other].variables, variable) > 0; };
  return kind == SumsOfSquares::type3 || !std::ranges::all_of(frame.terms[term].variables, is_in_other);
}

/// The model's columns, each with its weight in the cell's mean as a last entry.
Vectors mean_columns(const Frame& frame, const Cell& cell, bool with_blocks) {
  Vectors columns = term_columns(frame, {}, false, cell);
  for (const Grouping& block : with_blocks ? frame.blocks : std::vector<Grouping>{}) {
    for (const Vector& column : indicators(frame, block.runs))
      columns.emplace_back(column).push_back(1.0 / block.runs.classes);
  }
  for (const Term& term : frame.terms) {
    for (const Vector& column : term_columns(frame, term, false, cell)) columns.push_back(column);
  }
  return columns;
}

Vectors difference_columns(const Frame& frame, const Cell& first, const Cell& second, bool with_blocks) {
  Vectors columns = mean_columns(frame, first, with_blocks);
  const Vectors others = mean_columns(frame, second, with_blocks);
  for (std::size_t j = 0; j < columns.size(); ++j) columns[j].back() -= others[j].back();
  return columns;
}

/// Of the function that the columns' last entries give, if it is estimable.
std::optional<Vector> multipliers_of(const Vectors& columns, int runs) {
  Basis all{runs};
  all.add(columns);
  if (std::ranges::any_of(columns, [&](const Vector& column) { return std::abs(all.residual(column).back()) > 1e-7; }))
    return {};
  Vector multipliers(runs);
  for (const Vector& q : all.columns) {
    for (int run = 0; run < runs; ++run) multipliers[run] += q.back() * q[run];
  }
  return multipliers;
}

}  // namespace

std::vector<Row> table(const Frame& frame, SumsOfSquares kind) {
  const Vector y = rooted(frame, frame.y);
  Basis blocks{frame.runs()};
  blocks.add(indicators(frame, whole(frame.runs())));
  const Basis mean = blocks;
  std::vector<Grouping> strata = frame.blocks;
  strata.push_back({units_stratum, {}, {frame.runs(), {}}});
  for (int run = 0; run < frame.runs(); ++run) strata.back().runs.of.push_back(run);
  std::vector<Vectors> columns;
  for (const Term& term : frame.terms) columns.push_back(term_columns(frame, term, kind == SumsOfSquares::type3));

  std::vector<Row> rows;
  for (const Grouping& stratum : strata) {
    const Vectors space = blocks.add(indicators(frame, stratum.runs));
    const auto df = static_cast<int>(space.size());
    const Vector response = projected(space, {y})[0];
    std::vector<Vectors> within;
    for (const Vectors& own : columns) within.push_back(projected(space, own));
    Basis all{df};
    for (int term = 0; term < frame.terms.size(); ++term) {
      Basis here{df};
      Basis unblocked = mean;
      for (int other = 0; other < frame.terms.size(); ++other) {
        if (!comes_before(frame, other, term, kind)) continue;
        here.add(within[other]);
        unblocked.add(columns[other]);
      }
      all.add(within[term]);
      const Vectors own = here.add(within[term]);
      if (own.empty()) continue;
      const Vectors contrasts = projected(space, unblocked.add(columns[term]));
      const auto count = static_cast<int>(own.size());
      rows.push_back({stratum.name, frame.terms[term].name, count, squares(projected(own, {response})[0]),
                      count / trace_of_inverse(projected(contrasts, own))});
    }
    const int residual_df = df - static_cast<int>(all.columns.size());
    if (residual_df > 0) rows.push_back({stratum.name, "residual", residual_df, squares(all.residual(response)), 0});
  }
  return rows;
}

Cases cases(const Frame& frame) {
  Basis all{frame.runs()};
  all.add(indicators(frame, whole(frame.runs())));
  for (const Grouping& block : frame.blocks) all.add(indicators(frame, block.runs));
  for (const Term& term : frame.terms) all.add(term_columns(frame, term, false));
  Cases result{all.residual(rooted(frame, frame.y)), Vector(frame.runs())};
  for (int run = 0; run < frame.runs(); ++run) {
    if (!frame.weights.empty()) result.residuals[run] /= std::sqrt(frame.weights[run]);
    for (const Vector& q : all.columns) result.leverages[run] += q[run] * q[run];
  }
  return result;
}

std::optional<Vector> mean_multipliers(const Frame& frame, int variable, int level) {
  const std::optional<Vector> multipliers =
      multipliers_of(mean_columns(frame, {{variable, level}}, true), frame.runs());
  return multipliers ? std::optional(rooted(frame, *multipliers)) : multipliers;
}

std::optional<Difference> difference(const Frame& frame, const Cell& first, const Cell& second, bool blocks_fixed) {
  const std::optional<Vector> multipliers =
      multipliers_of(difference_columns(frame, first, second, blocks_fixed), frame.runs());
  if (!multipliers) return {};
  Difference found{inner(*multipliers, rooted(frame, frame.y), frame.runs()), *multipliers};
  Basis blocks{frame.runs()};
  for (const Grouping& block : frame.blocks)
    found.shares.push_back(squares(projected(blocks.add(indicators(frame, block.runs)), {*multipliers})[0]));
  found.shares.push_back(squares(blocks.residual(*multipliers)));
  return found;
}

double joint_squares(const Frame& frame, const std::vector<Difference>& differences) {
  Basis spanned{frame.runs()};
  for (const Difference& each : differences) spanned.add({each.multipliers});
  return squares(projected(spanned.columns, {rooted(frame, frame.y)})[0]);
}

std::optional<double> generalized_difference(const Frame& frame, const Cell& first, const Cell& second,
                                             const std::vector<double>& variances) {
  const int runs = frame.runs();
  Vectors factor(runs, Vector(runs));
  for (int i = 0; i < runs; ++i) {
    for (int j = 0; j <= i; ++j) {
      double covariance = i == j ? variances.back() : 0;
      for (std::size_t k = 0; k < frame.blocks.size(); ++k) {
        if (frame.blocks[k].runs.of[i] == frame.blocks[k].runs.of[j])
          covariance += variances[k] * std::sqrt(frame.weight(i) * frame.weight(j));
      }
      covariance -= inner(factor[i], factor[j], j);
      factor[i][j] = i == j ? std::sqrt(covariance) : covariance / factor[j][j];
    }
  }
  const auto whitened = [&](Vector v) {
    for (int i = 0; i < runs; ++i) v[i] = (v[i] - inner(factor[i], v, i)) / factor[i][i];
    return v;
  };
  Vectors columns = difference_columns(frame, first, second, false);
  for (Vector& column : columns) column = whitened(column);
  const std::optional<Vector> multipliers = multipliers_of(columns, runs);
  if (!multipliers) return {};
  return inner(*multipliers, whitened(rooted(frame, frame.y)), runs);
}

}  // namespace runsheet::oracle
