#pragma once

#include <memory>
#include <optional>

#include "runsheet/fit/fit.hpp"

/// The one place that knows which kind of fit suits a model.
namespace runsheet {

/// With every term fixed. `Fit::by` leads from there to the mixed fit.
std::shared_ptr<const Fit> fit_frame(Frame frame);

/// The type of `fit_frame`, which a test may stand in for.
using Fitter = std::shared_ptr<const Fit> (*)(Frame frame);

struct ChosenFit {
  std::shared_ptr<const Fit> fit;
  Message why;  ///< Why this one leads, or what it overlooks, where that needs saying.
};

/// With no method given: mixed when a factor is random, or when the data are not orthogonal and some term can be
/// estimated only above units; and otherwise fixed.
ChosenFit choose_fit(const Fit& known, std::optional<Method> method);

}  // namespace runsheet
