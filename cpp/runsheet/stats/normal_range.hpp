#pragma once

namespace runsheet {

/// The mean and the standard deviation of the range of so many standard normal values: the tables' d2 and d3.
double expected_range(int values);
double sd_of_range(int values);

}  // namespace runsheet
