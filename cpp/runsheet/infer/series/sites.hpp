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
  std::string column;  ///< Or a term, such as site:year.
  TermName term;       ///< The first treatment term.
  std::vector<SiteError> sites;
  std::optional<BartlettTest> bartlett;
  /// The combined analyses: sites crossed with the treatments, and the blocks nested in sites. With sites random, the
  /// treatments are tested against their interaction with sites.
  Model fixed;
  Model random;
};

/// The terms of the model's columns that could name the sites, the likeliest first, such as site:year. The levels of
/// the other treatment factors link them all. Unless they are named as sites and `may_be_unreplicated`, each has those
/// more than once.
std::vector<std::string> site_columns(const Analysis& analysis, bool may_be_unreplicated = false);

/// A series of trials, taken apart.
struct Series {
  std::vector<std::string> columns;
  Factor sites;
  std::vector<std::vector<int>> rows;  ///< Of each site.
  Model within;                        ///< Of one site.
  TermName term;                       ///< Its first treatment term.
};

/// Refuses a term that does not divide the runs into repeats of one trial.
Series series_by(const Analysis& analysis, const std::string& term);

/// The analysis of one site by itself.
Analysis analysis_at(const Analysis& whole, const Series& series, int site, const Model& model,
                     std::optional<Method> method);

Sites compare_sites(const Analysis& analysis, const std::string& term);

}  // namespace runsheet
