#pragma once

#include <memory>
#include <optional>
#include <string>

#include "runsheet/fit/choice.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {

struct MeanSet;

/// A model fitted to a table.
struct Analysis {
  std::shared_ptr<const Table> table;
  std::shared_ptr<const Fit> fit;
  Message why;  ///< Why this fit leads, where that needs saying.
  Fitter fitter = fit_frame;
  /// The last large set of means, which the claims and the table of means both want.
  mutable std::shared_ptr<const MeanSet> last_means;

  const Frame& frame() const { return fit->frame(); }

  /// Refuses a fit that lacks the feature. What needs one should not have been asked for.
  void require(Feature feature) const;
  /// For work that needs Feature::strata.
  const Strata& strata() const;

  /// The lowest in which a term has df; units where the fit has no strata.
  std::string stratum_of(int term) const;

  /// The same model by another method, with the work done so far kept.
  Analysis by(std::optional<Method> method) const;
  /// Another model, of this table or of one made from it.
  Analysis of(const Model& model, std::optional<Method> method, std::shared_ptr<const Table> changed = nullptr) const;
};

/// With no method given, by the one that suits.
Analysis analyze(std::shared_ptr<const Table> table, const Model& model, std::optional<Method> method = {},
                 Fitter fitter = fit_frame);

}  // namespace runsheet
