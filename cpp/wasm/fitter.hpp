#pragma once

#include "runsheet/fit/choice.hpp"

namespace runsheet {

/// It is defined apart from the binding, so that the tests can link an engine with a fit of their own.
Fitter engine_fitter();

}  // namespace runsheet
