#pragma once

#include <memory>
#include <optional>

#include "runsheet/fit/fit.hpp"

/// The one place that knows which kind of fit suits a model.
namespace runsheet {

/// With every term fixed, where the distribution allows that. `Fit::by` leads from there to the other method.
std::shared_ptr<const Fit> fit_frame(Frame frame);

/// The type of `fit_frame`, which a test may stand in for.
using Fitter = std::shared_ptr<const Fit> (*)(Frame frame);

struct ChosenFit {
  std::shared_ptr<const Fit> fit;
  Message why;  ///< Why this one leads, or what it overlooks, where that needs saying.
};

/// With no method given: mixed when the errors have a structure that no correction allows for, when a factor is random,
/// when some term can be estimated only above units and the data are not orthogonal or not normal, or when a variety
/// trial is too large for least squares to be quick; and otherwise fixed.
ChosenFit choose_fit(const Fit& known, std::optional<Method> method);

}  // namespace runsheet
