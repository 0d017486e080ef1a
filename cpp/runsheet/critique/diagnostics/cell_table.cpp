#include "runsheet/critique/diagnostics/cell_table.hpp"

#include <algorithm>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr int most_read_cells = 120;

}  // namespace

std::optional<CellTable> cell_table(const Subject& subject, const Strata& fit, int term) {
  const Frame& frame = fit.frame();
  CellTable table{term};
  int cells = 1;
  for (const int variable : frame.terms[term].variables) {
    const auto factor = std::ranges::find(subject.classifiers, variable, &Classifier::variable);
    if (factor == subject.classifiers.end() || has(frame.model.random, factor->name)) return {};
    table.factors.push_back(&*factor);
    table.sizes.push_back(frame.variables[variable].numeric ? 2 : factor->units.classes);
    cells *= table.sizes.back();
    if (cells > most_read_cells) return {};
  }
  std::vector<LinearFunction> functions(cells);
  for (int cell = 0; cell < cells; ++cell) {
    for (int i = 0; i < table.factors.size(); ++i) {
      const int variable = table.factors[i]->variable;
      const double level = table.level(cell, i);
      functions[cell].push_back({variable, {{frame.variables[variable].numeric ? 2 * level - 1 : level, 1}}});
    }
  }
  table.means = fit.estimate(functions);
  for (int cell = 0; cell < cells; ++cell) {
    if (!table.means.at(cell).value) return {};
  }
  table.covariance = Matrix(cells, cells);
  for (const Estimates::Source& source : table.means.sources) {
    if (source.stratum == subject.stratum) table.covariance.cells = source.unscaled;
  }
  return table;
}

Message cell_name(const CellTable& table, int cell) {
  std::vector<std::string> parts;
  for (int i = 0; i < table.sizes.size(); ++i) parts.push_back(table.label(i, table.level(cell, i)));
  return and_list(parts);
}

std::vector<int> cell_rows(const Subject& subject, const CellTable& table, const std::vector<int>& cells) {
  std::vector<int> units;
  for (int unit = 0; unit < subject.count(); ++unit) {
    for (const int cell : cells) {
      bool is_in = true;
      for (int i = 0; i < table.sizes.size(); ++i) {
        is_in &= table.factors[i]->units.of[unit] == table.own_level(i, table.level(cell, i));
      }
      if (is_in) units.push_back(unit);
    }
  }
  return rows_of(subject, units);
}

CellContrasts::CellContrasts(const CellTable& table, const Matrix& contrasts)
    : of_cells_(
          cholesky(cross_product(contrasts, product(table.covariance, contrasts))).forward(transposed(contrasts))) {
  const Variate values = product(of_cells_, Matrix(table.means.offsets)).cells;
  all_ = Residuals([](const Variate& same) { return same; }, Variate(values.size(), 1), of_cells_.rows, {}, values);
}

Gain CellContrasts::of(const std::vector<int>& cells) const {
  std::vector<Variate> variates;
  for (const int cell : cells) variates.emplace_back(of_cells_.column(cell).begin(), of_cells_.column(cell).end());
  return all_.gain(variates);
}

Matrix interaction_contrasts(const CellTable& table) {
  std::vector<int> corners;
  for (int cell = 0; cell < table.cells(); ++cell) {
    bool is_inner = true;
    for (int i = 0; i < table.sizes.size(); ++i) is_inner &= table.level(cell, i) > 0;
    if (is_inner) corners.push_back(cell);
  }
  Matrix contrasts(table.cells(), static_cast<int>(corners.size()));
  for (int column = 0; column < contrasts.columns; ++column) {
    for (int cell = 0; cell < table.cells(); ++cell) {
      double& weight = contrasts(cell, column) = 1;
      for (int i = 0; i < table.sizes.size(); ++i) {
        weight *= (table.level(cell, i) == table.level(corners[column], i)) - (table.level(cell, i) == 0);
      }
    }
  }
  return contrasts;
}

}  // namespace runsheet
