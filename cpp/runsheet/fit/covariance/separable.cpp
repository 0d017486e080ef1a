// AR1 x AR1 (Gilmour, Cullis and Verbyla 1997). The precision is the Kronecker product of two chains'.
#include <algorithm>
#include <array>

#include "runsheet/fit/covariance/chain.hpp"
#include "runsheet/table/partition.hpp"

namespace runsheet {
namespace {

/// Smaller sites say too little of their correlations, and share them.
constexpr int fewest_plots_for_own_correlations = 30;

class SeparableField : public CovarianceStructure {
 public:
  SeparableField(const FieldLayout& field, const std::vector<std::string>& row_and_column)
      : grids_(field.grids), correlations_(field.sites.runs.classes) {
    const std::vector<int> plots = class_sizes(field.sites.runs);
    for (int site = 0; site < plots.size(); ++site) {
      parameters_.push_back(
          {.level = field.sites.levels[site], .runs_share = plots[site] / static_cast<double>(field.place.size())});
    }
    const bool are_shared = std::ranges::min(plots) < fewest_plots_for_own_correlations;
    for (int site = 0; site < (are_shared ? 1 : plots.size()); ++site) {
      const std::vector<int> sites = are_shared ? indices(0, static_cast<int>(plots.size())) : std::vector{site};
      for (const int way : {0, 1}) add_correlation(sites, way, row_and_column[way]);
    }
    for (const FieldGrid& grid : grids_) {
      const auto rows = static_cast<int>(grid.rows.size());
      for_entries(grid, [&](int row, int column, int down, int across) {
        const int place = grid.first_place + row + column * rows;
        pattern_.push_back({place, place - down - across * rows, static_cast<int>(pattern_.size())});
      });
      size_ += grid.places();
    }
  }

  std::optional<Precision> precision(std::span<const double> at) const override {
    Precision result;
    for (const FieldGrid& grid : grids_) {
      const std::array<int, 2> own = correlations_[grid.site];
      const auto chain_for = [&](const std::vector<double>& lines, int parameter) {
        return parameter < 0 ? chain_precision(lines, 0, 1)
                             : chain_precision(lines, at[parameter], parameters_[parameter].distance);
      };
      const Chain rows = chain_for(grid.rows, own[0]);
      const Chain columns = chain_for(grid.columns, own[1]);
      const double variance = at[grid.site];
      for_entries(grid, [&](int row, int column, int down, int across) {
        const ChainEntry a = down == 0 ? rows.own[row] : rows.with_last[down > 0 ? row : row + 1];
        const ChainEntry b = across == 0 ? columns.own[column] : columns.with_last[column];
        const auto value = static_cast<int>(result.values.size());
        result.values.push_back(a.value * b.value / variance);
        result.slopes.push_back({value, grid.site, -result.values.back() / variance});
        if (own[0] >= 0) result.slopes.push_back({value, own[0], a.slope * b.value / variance});
        if (own[1] >= 0) result.slopes.push_back({value, own[1], a.value * b.slope / variance});
      });
    }
    return result;
  }

 private:
  /// Each place with itself and with its earlier neighbours, which lie `down` rows and `across` columns back.
  static void for_entries(const FieldGrid& grid, const auto& visit) {
    for (int column = 0; column < grid.columns.size(); ++column) {
      for (int row = 0; row < grid.rows.size(); ++row) {
        for (const auto& [down, across] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}, {-1, 1}}) {
          if (row - down >= 0 && row - down < grid.rows.size() && column >= across) visit(row, column, down, across);
        }
      }
    }
  }

  /// A field of one row has no correlation between rows.
  void add_correlation(const std::vector<int>& sites, int way, const std::string& along) {
    std::vector<double> gaps;
    for (const FieldGrid& grid : grids_) {
      const std::vector<double>& lines = way == 0 ? grid.rows : grid.columns;
      for (std::size_t i = 1; i < lines.size() && std::ranges::binary_search(sites, grid.site); ++i)
        gaps.push_back(lines[i] - lines[i - 1]);
    }
    for (const int site : sites) correlations_[site][way] = gaps.empty() ? -1 : static_cast<int>(parameters_.size());
    if (gaps.empty()) return;
    CovarianceParameter correlation = chain_correlation(std::move(gaps), along, 0.995);
    if (sites.size() == 1) correlation.level = parameters_[sites[0]].level;
    correlation.variances = sites;
    parameters_.push_back(std::move(correlation));
  }

  std::vector<FieldGrid> grids_;
  std::vector<std::array<int, 2>> correlations_;  ///< Each site's parameters for rows and for columns; -1 for none.
};

}  // namespace

OwnedStructure separable_field(const FieldLayout& field, const std::vector<std::string>& row_and_column) {
  return std::make_unique<const SeparableField>(field, row_and_column);
}

}  // namespace runsheet
