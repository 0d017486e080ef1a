#pragma once

#include <optional>

#include "runsheet/critique/weighing.hpp"

namespace runsheet {

/// The search allows for each finding before it looks for the next, but the user has done no such thing. This gives a
/// finding as the user's own fit and tables bear it out, with its cures tried; empty where they do not.
/// `untouched` is the finding's stratum in that fit.
std::optional<Finding> as_told(Found found, const Subject& untouched, const Analysis& analysis);

}  // namespace runsheet
