#pragma once

/// The distributions of counts.
namespace runsheet {

/// The chances of a value below one that was seen, and above it. What they leave is its own chance.
struct Tails {
  double below = 0;
  double above = 0;
};

/// With variance mean + mean²/theta. An infinite theta gives Poisson's.
Tails negative_binomial_tails(double count, double mean, double theta);

/// Where any two of the trials have this correlation. At 0 it is the binomial.
Tails beta_binomial_tails(double count, double trials, double chance, double correlation);

}  // namespace runsheet
