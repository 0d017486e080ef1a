#pragma once

#include <vector>

#include "runsheet/plan/blocks/layout.hpp"

namespace runsheet {

/// The inverse information matrix of a block design, on its smaller side.
///
/// A design and its dual share every canonical efficiency factor but the 1s. So either the treatments are kept and
/// the blocks absorbed, or the blocks (or rows and columns) are kept and the treatments absorbed. With Z the kept
/// side's indicators and P the projector on the absorbed side, the information is D = Z'(I - P)Z.
struct Information {
  bool keeps_treatments = false;
  int size = 0;           ///< The number of kept levels.
  int width = 1;          ///< How many of them each plot has.
  std::vector<int> kept;  ///< Plot after plot.
  Partition absorbed;

  bool connected = true;
  std::vector<double> inverse;  ///< V, a generalized inverse of D; of D and a small ridge when not connected.
  double loss = 0;              ///< The sum of 1/e - 1 over the canonical efficiency factors e; tr(V Z'Z) - rank Z.
};

Information information_of(const BlockLayout& layout, const Allocation& allocation);

/// The number of rows of the matrix that `information_of` inverts.
int information_size(const BlockLayout& layout);

/// V Z'Z V, which gives the change in the loss when D changes.
std::vector<double> weighted_square(const Information& information);

/// The average efficiency factor: the harmonic mean of the canonical efficiency factors.
inline double efficiency_of(double loss, int treatments) { return (treatments - 1) / (treatments - 1 + loss); }

/// The variance of the difference of each pair of treatments within blocks, in units of a plot's, as a square matrix.
std::vector<double> difference_variances(const Information& information, const BlockLayout& layout);

}  // namespace runsheet
