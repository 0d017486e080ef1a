#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "runsheet/plan/family.hpp"
#include "runsheet/table/partition.hpp"

/// What a run sheet is, found by counting its cells and with none of the code that plans.
namespace runsheet {

/// Options are written "treatments=7 block-size=3".
Plan planned(const std::string& kind, const std::string& options, int seed = 1);

/// The runs grouped by these columns, which are joined by colons.
Partition grouped_by(const Plan& plan, const std::string& columns);

std::set<int> sizes_of(const Plan& plan, const std::string& columns);

/// The numbers of times that pairs of treatments meet in the groups of these groupings.
std::set<int> meetings(const Plan& plan, const std::vector<std::string>& groupings);

/// True when each class of the one meets each class of the other this many times.
bool cross_evenly(const Plan& plan, const std::string& first, const std::string& second, int times = 1);

/// From the analysis of variance: the efficiency factor of the treatments among the units.
double analysed_efficiency(const Plan& plan);

/// With simulated responses, each row of the analysis as "stratum term df", joined by "; ".
std::string analysed_df(const Plan& plan);
int analysed_error_df(const Plan& plan);

double fact_value(const Plan& plan, const std::string& label);

}  // namespace runsheet
