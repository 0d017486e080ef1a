#pragma once

#include <limits>

#include "runsheet/plan/blocks/layout.hpp"
#include "runsheet/plan/blocks/thermostat.hpp"

namespace runsheet {

/// A stretch of simulated annealing.
struct Annealing {
  double work = 0;         ///< When to stop, in multiplications, roughly.
  Cooling cooling;         ///< With no uphill steps it stops early, at the first design that no interchange improves.
  double enough_loss = 0;  ///< Stops early here too.
};

struct Annealed {
  Allocation best;
  Allocation last;
  double loss = std::numeric_limits<double>::infinity();  ///< Of `best`; infinite if no design met was connected.
  double work = 0;
};

/// Raises the average efficiency factor by interchanging the treatments of two plots in the same replicate. Each step
/// takes a plot and weighs every interchange that it could make. An interchange alters the information matrix by rank
/// two, so its exact effect comes from a few entries of the inverse and of its square (Woodbury's identity; John and
/// Whitaker, 2000). No step spreads a treatment less evenly over the blocks.
Annealed anneal(const BlockLayout& layout, const Allocation& start, const Annealing& annealing, Thermostat& thermostat,
                Random& random);

/// The work of taking every plot once, and that of starting.
double sweep_work(const BlockLayout& layout);
double starting_work(const BlockLayout& layout);

}  // namespace runsheet
