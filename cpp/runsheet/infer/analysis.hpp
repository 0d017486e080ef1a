#pragma once

#include <memory>
#include <optional>
#include <string>

#include "runsheet/fit/strata/strata_fit.hpp"

namespace runsheet {

/// A model fitted to a table by the method that suits it.
struct Analysis {
  std::shared_ptr<const Table> table;
  std::shared_ptr<const StrataFit> strata;  ///< Always there: residuals and criticism come from it.
  std::shared_ptr<const Fit> lead;          ///< The fit that tests and means come from: `strata`, or REML.
  std::string why;                          ///< Why REML leads, when the user did not ask for it.
};

/// With no method given: REML when the data are not orthogonal and some term can be estimated only above units, and
/// otherwise the analysis by strata.
Analysis analyze(std::shared_ptr<const Table> table, const Model& model, std::optional<Method> method = {});

/// The same model by another method, with the work done so far kept.
Analysis reanalyze(const Analysis& known, std::optional<Method> method);

}  // namespace runsheet
