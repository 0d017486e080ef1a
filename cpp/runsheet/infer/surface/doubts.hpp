#pragma once

#include <vector>

#include "runsheet/infer/surface/surface.hpp"

/// Why the prediction at a chosen setting may be further out than its interval says.
namespace runsheet {

enum class DoubtKind {
  curvature,  ///< The centre runs show it, and no factor can be credited with it.
  lack_of_fit,
  no_error,
  picked,    ///< The terms were picked from more than the runs could test, so the error is too small.
  omitted,   ///< The model lacks these terms, and they are clear.
  untested,  ///< It lacks these terms of factors that matter, and the runs cannot test them.
  between,   ///< These factors are set between the only two values that were tried.
};

struct SurfaceDoubt {
  DoubtKind kind = DoubtKind::no_error;
  std::vector<TermName> terms;
};

/// Whether each axis is in some clear term.
std::vector<bool> active_axes(const Surface& surface);

bool has_clear_curvature(const Surface& surface);

std::vector<SurfaceDoubt> doubts_at(const Surface& surface, const Setting& setting);

}  // namespace runsheet
