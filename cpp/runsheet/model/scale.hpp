#pragma once

#include <string>

#include "runsheet/core/message.hpp"
#include "runsheet/model/model.hpp"

namespace runsheet {

/// The value on this scale; not finite where the scale is undefined. Logs are to base 10, and angles in degrees.
double to_scale(const Scale& scale, double value);

/// The inverse of `to_scale`; not finite when no value maps there.
double from_scale(const Scale& scale, double value);

/// The response on this scale, as a reader would write it: log10(yield + 1), 1/√weight, weight².
std::string scale_name(const Scale& scale, const std::string& response);

/// Says how the analysed values differ from what `scale_name` gives, as Box and Cox's do. Empty where they do not.
Message rescaling_note(const Scale& scale, const std::string& response);

}  // namespace runsheet
