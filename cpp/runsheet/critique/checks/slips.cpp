#include "runsheet/critique/checks/slips.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/likelihood.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int most_units_all_tried = 32;

struct Reading {
  SlipKind kind = SlipKind::decimal_point;
  double meant = 0;
};

std::vector<Reading> readings_of(const std::string& cell, double value) {
  std::vector<Reading> readings;
  for (const double factor : {0.1, 10.0, 0.01, 100.0, 0.001, 1000.0})
    readings.push_back({SlipKind::decimal_point, value * factor});
  if (cell.find_first_of("eE") != cell.npos) return readings;
  const char* const digits = "0123456789";
  for (std::size_t at = cell.find_first_of(digits); at != cell.npos;) {
    const std::size_t next = cell.find_first_of(digits, at + 1);
    if (next == cell.npos) break;
    std::string swapped = cell;
    std::swap(swapped[at], swapped[next]);
    if (const std::optional<double> meant = parse_number(swapped); meant && swapped != cell)
      readings.push_back({SlipKind::transposed_digits, *meant});
    at = next;
  }
  return readings;
}

/// Only to save time: the cost decides. A wild value can spoil a working equation, and with it the value implied.
bool is_worth_trying(const Subject& subject, int unit, double y) {
  const double disturbance = subject.left.disturbance(unit);
  const double step = y - subject.y[unit];
  if (step * step < 2 * subject.left.ss() / subject.left.df()) return false;
  return std::abs(disturbance + step) < std::abs(disturbance) * (subject.of_main_effects ? 1.5 : 1);
}

/// The largest residual can be that of an innocent run, where the equation or the scale is wrong as well.
std::vector<int> units_to_try(const Subject& subject, std::vector<int> units) {
  if (subject.of_main_effects && subject.count() <= most_units_all_tried) return indices(0, subject.count());
  const auto [lowest, highest] = std::ranges::minmax_element(subject.y);
  for (const auto end : {lowest, highest}) {
    if (const auto unit = static_cast<int>(end - subject.y.begin()); !has(units, unit)) units.push_back(unit);
  }
  return units;
}

}  // namespace

std::optional<PenSlip> likeliest_slip(const Subject& subject, const std::vector<int>& suspects) {
  if (!subject.is_lowest() || !subject.weights.empty()) return {};
  const Frame& frame = subject.frame();
  std::optional<PenSlip> best;
  for (const int unit : units_to_try(subject, suspects)) {
    const std::string& cell = column_named(*subject.table, frame.model.response).cells[frame.rows[unit]];
    const std::optional<double> value = parse_number(cell);
    if (!value || *value == 0 || !subject.left.is_free(unit) || has(subject.doubted, frame.rows[unit])) continue;
    const std::vector<Reading> readings = readings_of(cell, *value);
    for (const auto& [kind, meant] : readings) {
      const double y = to_scale(frame.model.scale, meant) - frame.origin;
      const bool is_moved = kind == SlipKind::decimal_point;
      if (!std::isfinite(y) || !is_worth_trying(subject, unit, y)) continue;
      // One of the readings of one of the runs, and as likely as all other ways to be wrong. Moving the point
      // stretches the values, which has a Jacobian.
      const double charge = std::log(2.0 * subject.count() * static_cast<double>(readings.size())) +
                            (is_moved ? std::log(*value / meant) : 0);
      Subject after = corrected(subject, {{unit, y}}, charge);
      const double cost = cost_of(after);
      if (!best || cost < best->cost) best = PenSlip{unit, kind, meant, std::move(after), cost};
    }
  }
  return best;
}

}  // namespace runsheet
