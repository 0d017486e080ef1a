#pragma once

#include <string>

#include "runsheet/model/model.hpp"

namespace runsheet {

/// The value on this scale; not finite where the scale is undefined. Logs are to base 10, and angles in degrees.
double to_scale(const Scale& scale, double value);

/// The inverse of `to_scale`; not finite when no value maps there.
double from_scale(const Scale& scale, double value);

/// The response on this scale, in symbols: log10(yield + 1).
std::string scale_name(const Scale& scale, const std::string& response);

}  // namespace runsheet
