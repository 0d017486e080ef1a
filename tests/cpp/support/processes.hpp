#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/surface/adequacy.hpp"
#include "runsheet/infer/surface/surface.hpp"
#include "support/analysis_of.hpp"

namespace runsheet {

/// The true response at a setting.
using Process = std::function<double(const NamedSetting&)>;

inline double number_at(const NamedSetting& at, const std::string& factor) { return std::stod(at.at(factor)); }

/// The table, with a column "y" of the process and normal errors.
inline Table with_results(Table table, const Process& process, double sd, Random& random) {
  Column results{"y", {}};
  for (int row = 0; row < row_count(table); ++row) {
    NamedSetting at;
    for (const Column& column : table.columns) at[column.name] = column.cells[row];
    results.cells.push_back(number_text(process(at) + sd * random.normal(), 10));
  }
  table.columns.push_back(results);
  return table;
}

/// As after "Drop these terms".
inline Analysis reduced(const Analysis& analysis) {
  Model model = analysis.frame().model;
  for (const TermName& term : reduce_surface(surface_fit(analysis).analysis, 0.1)) model.pooled.push_back(term);
  return analysis.of(model, {});
}

}  // namespace runsheet
