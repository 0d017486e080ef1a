#pragma once

#include "runsheet/critique/subject.hpp"

/// The one footing on which explanations of the data are compared: their cost, which is minus the logarithm of the
/// probability that they give to the values as recorded. A difference of costs is the logarithm of the odds.
///
/// Whatever an explanation adds to the fit (a bad run, some terms, the whole plots of a hidden stratum) is a group of
/// contrasts with a variance of its own, as in Hansen and Yu's (2001) gMDL. A change of scale brings its Jacobian, as
/// in Box and Cox (1964). An explanation that was the best of m is charged log m. The model's own effects are such a
/// group too, so that no explanation can make them huge for nothing.
namespace runsheet {

/// Odds of 3 to 1. Kass and Raftery (1995) call less "not worth more than a bare mention".
inline constexpr double clear_odds = 1.0986;

/// Of the group and of the error that it leaves, whose variance is taken to be no less than `least_variance`.
double cost_of(Gain group, Gain error, double least_variance);

/// With all that has been allowed for. Costs compare between subjects of the same units and model, on any scale.
double cost_of(const Subject& subject);

/// The logarithm of the number of ways to choose.
double log_choices(int among, int chosen);

/// The logarithm of the size of the scale's slope.
double log_slope(const Scale& scale, double value);

}  // namespace runsheet
