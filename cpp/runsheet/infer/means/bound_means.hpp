#pragma once

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// An average on a link is infinite if one of its parts is, so a single combination with only zeros would make 0 of
/// every mean that takes it in. Where that happens, this leaves out of the averages any level of another factor that
/// has only such results. If that is not enough, it takes the means from the model without the other interactions, as
/// the term's own test is. The set's notes say what was done.
MeanSet clear_of_bounds(const Analysis& analysis, MeanSet set);

}  // namespace runsheet
