#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/stats/bartlett.hpp"

namespace runsheet {

struct SiteError {
  std::string site;
  int runs = 0;
  std::optional<double> mean;
  int df = 0;
  std::optional<double> error_ms;  ///< In the lowest stratum.
  std::optional<double> cv;
  std::optional<double> f;  ///< Of the first treatment term.
  std::optional<double> p;
  Message problem;
};

/// One trial repeated at several sites or in several years.
struct Sites {
  std::string column;
  TermName term;  ///< The first treatment term.
  std::vector<SiteError> sites;
  std::optional<BartlettTest> bartlett;
  /// The combined analyses: sites crossed with the treatments, and the blocks nested in sites. With sites random, the
  /// treatments are tested against their interaction with sites.
  Model fixed;
  Model random;
};

/// The columns of the model that could name the sites, the likeliest first: each of their levels has every level of the
/// other treatment factors, and more than once.
std::vector<std::string> site_columns(const Analysis& analysis);

Sites compare_sites(const Analysis& analysis, const std::string& column);

}  // namespace runsheet
