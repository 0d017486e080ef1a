#pragma once

#include <string>

#include "runsheet/model/model.hpp"

namespace runsheet {

struct LinkedMean {
  double mean = 0;
  double rest = 1;   ///< 1 - mean, with its digits where the mean is nearly 1.
  double slope = 1;  ///< Of the mean, against its link.
};

double to_link(Link link, double mean);
LinkedMean from_link(Link link, double value);

/// As a reader would write it: logit(germinated/sown).
std::string link_name(Link link, const std::string& response);

}  // namespace runsheet
