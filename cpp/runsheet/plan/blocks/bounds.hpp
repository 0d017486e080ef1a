#pragma once

#include "runsheet/plan/blocks/layout.hpp"

namespace runsheet {

/// A loss (see `Information`) that no allocation to the layout goes below, and so an upper bound on the efficiency.
///
/// The canonical efficiency factors have a known sum. With equal blocks and replication, concurrences are whole
/// numbers and blocks make triangles, which bounds their second and third moments too. The bound is the best that
/// those moments give (Patterson and Williams, 1976; Jarrett, 1977; Tjur, 1990). It need not be attainable.
double least_loss(const BlockLayout& layout);

}  // namespace runsheet
