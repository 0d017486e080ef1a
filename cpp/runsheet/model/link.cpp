#include "runsheet/model/link.hpp"

#include <cmath>
#include <numbers>

#include "runsheet/core/text.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

double to_link(Link link, double mean) {
  switch (link) {
    case Link::log:
      return std::log(mean);
    case Link::logit:
      return std::log(mean / (1 - mean));
    case Link::probit:
      return normal_quantile(mean);
    case Link::cloglog:
      return std::log(-std::log1p(-mean));
    case Link::inverse:
      return 1 / mean;
    case Link::identity:
      break;
  }
  return mean;
}

LinkedMean from_link(Link link, double value) {
  switch (link) {
    case Link::log:
      return {std::exp(value), -std::expm1(value), std::exp(value)};
    case Link::logit: {
      const double mean = 1 / (1 + std::exp(-value));
      const double rest = 1 / (1 + std::exp(value));
      return {mean, rest, mean * rest};
    }
    case Link::probit:
      return {normal_upper(-value), normal_upper(value),
              std::exp(-value * value / 2) / std::sqrt(2 * std::numbers::pi)};
    case Link::cloglog: {
      const double hazard = std::exp(value);
      return {-std::expm1(-hazard), std::exp(-hazard), std::isinf(hazard) ? 0 : std::exp(value - hazard)};
    }
    case Link::inverse:
      return {1 / value, 1 - 1 / value, -1 / (value * value)};
    case Link::identity:
      break;
  }
  return {value, 1 - value, 1};
}

std::string link_name(Link link, const std::string& response) {
  // Not prose: the names of functions.
  switch (link) {
    case Link::log:
      return text("log(", response, ")");
    case Link::logit:
      return text("logit(", response, ")");
    case Link::probit:
      return text("probit(", response, ")");
    case Link::cloglog:
      return text("cloglog(", response, ")");
    case Link::inverse:
      return text("1/(", response, ")");
    case Link::identity:
      break;
  }
  return response;
}

}  // namespace runsheet
