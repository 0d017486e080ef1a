#include "runsheet/model/scale.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/notation.hpp"

namespace runsheet {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
constexpr double degree = std::numbers::pi / 180;

double unshifted(const Scale& scale, double value) {
  switch (scale.kind) {
    case ScaleKind::identity:
      return value;
    case ScaleKind::log:
      return std::pow(10, value);
    case ScaleKind::square_root:
      return value < 0 ? undefined : value * value;
    case ScaleKind::reciprocal:
      return value <= 0 ? undefined : 1 / value;
    case ScaleKind::power:
      if (scale.power == 0) return std::exp(value);
      return 1 + scale.power * value < 0 ? undefined : std::pow(1 + scale.power * value, 1 / scale.power);
    case ScaleKind::logit:
      return scale.whole / (1 + std::exp(-value));
    case ScaleKind::arcsine:
      return value < 0 || value > 90 ? undefined : scale.whole * std::pow(std::sin(value * degree), 2);
  }
  return undefined;
}

/// For a power above 0.
std::string power_name(const std::string& base, double power) {
  if (power == 0.5) return "√" + base;
  if (std::abs(3 * power - 1) < 1e-9) return "∛" + base;
  const bool has_digit = power == std::floor(power) && power <= highest_power;
  return has_digit ? text(base, raised_digits[static_cast<int>(power)]) : text(base, '^', power);
}

}  // namespace

double to_scale(const Scale& scale, double value) {
  const double y = value + scale.shift;
  switch (scale.kind) {
    case ScaleKind::identity:
      return y;
    case ScaleKind::log:
      return std::log10(y);
    case ScaleKind::square_root:
      return std::sqrt(y);
    case ScaleKind::reciprocal:
      return y <= 0 ? undefined : 1 / y;
    case ScaleKind::power:
      if (y < 0) return undefined;
      return scale.power == 0 ? std::log(y) : std::expm1(scale.power * std::log(y)) / scale.power;
    case ScaleKind::logit:
      return std::log(y / (scale.whole - y));
    case ScaleKind::arcsine:
      return std::asin(std::sqrt(y / scale.whole)) / degree;
  }
  return undefined;
}

double from_scale(const Scale& scale, double value) { return unshifted(scale, value) - scale.shift; }

std::string scale_name(const Scale& scale, const std::string& response) {
  std::string y = scale.shift == 0 ? response : text(response, scale.shift > 0 ? " + " : " − ", std::abs(scale.shift));
  const std::string enclosed = scale.shift == 0 ? y : text("(", y, ")");
  const std::string share = scale.whole == 1 ? y : text(enclosed, "/", scale.whole);
  switch (scale.kind) {
    case ScaleKind::identity:
      return y;
    case ScaleKind::log:
      return text("log10(", y, ")");
    case ScaleKind::square_root:
      return text("√", enclosed);
    case ScaleKind::reciprocal:
      return text("1/", enclosed);
    case ScaleKind::power:
      if (scale.power == 0) return text("log(", y, ")");
      return scale.power == 1 ? y : text(scale.power < 0 ? "1/" : "", power_name(enclosed, std::abs(scale.power)));
    case ScaleKind::logit:
      return text("logit(", share, ")");
    case ScaleKind::arcsine:
      // Not prose: the name of a function.
      return text("arcsin √(", share, ")");
  }
  return y;
}

Message rescaling_note(const Scale& scale, const std::string& response) {
  if (scale.kind != ScaleKind::power) return {};
  const std::string name = scale_name(scale, response);
  if (scale.power == 0) return say("{scale} is the natural logarithm.", name);
  const double size = std::abs(scale.power);
  const std::string difference = scale.power < 0 ? text("1 − ", name) : text(name, " − 1");
  const std::string values = size == 1                          ? difference
                             : 1 / size == std::floor(1 / size) ? text(1 / size, " × (", difference, ")")
                                                                : text("(", difference, ")/", size);
  if (scale.power > 0) {
    return say("Means and effects are of {values}, a rescaled {scale}. The tests are the same for both.", values, name);
  }
  return say(
      "Means and effects are of {values}, a rescaled {scale} that rises with {response}. The tests are the same for "
      "both.",
      values, name, response);
}

}  // namespace runsheet
