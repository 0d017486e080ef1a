#pragma once

#include <vector>

#include "runsheet/table/partition.hpp"

/// Weighted means over the classes of a partition. No weights are weights of 1.
namespace runsheet {

/// The sum of the weights in each class.
std::vector<double> class_weights(const Partition& classes, const std::vector<double>& weights);

std::vector<double> class_means(const Partition& classes, const std::vector<double>& weights,
                                const std::vector<double>& values);

/// Subtracts each class's mean from its runs.
void sweep_out(const Partition& classes, const std::vector<double>& weights, std::vector<double>& values);

/// The same, where `sizes` are the classes' weights.
void sweep_out(const Partition& classes, const std::vector<double>& weights, const std::vector<double>& sizes,
               std::vector<double>& values);

double weighted_squares(const std::vector<double>& values, const std::vector<double>& weights);

/// The value of each run's class.
std::vector<double> at_each_run(const Partition& classes, const std::vector<double>& values);

}  // namespace runsheet
