#include "runsheet/model/scale.hpp"

#include <cmath>
#include <limits>
#include <numbers>

#include "runsheet/core/text.hpp"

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
      return scale.power == 0 ? text("ln(", y, ")") : text("(", enclosed, "^", scale.power, " − 1)/", scale.power);
    case ScaleKind::logit:
      return text("logit(", share, ")");
    case ScaleKind::arcsine:
      return text("arcsin √(", share, ")");
  }
  return y;
}

}  // namespace runsheet
