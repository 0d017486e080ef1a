#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/table/factor.hpp"

/// The two halves of a design's name: what the treatments form, and how the blocks hold them.
namespace runsheet {

struct DesignPattern {
  DesignKind kind = DesignKind::general;
  Message name;
  Message parameters;  ///< A noun phrase, to follow the name and a colon.
  Messages details;
  int missing = 0;
  bool is_regular = true;  ///< False when the factors' combinations follow no known rule.
  bool presumes_replicates = false;
};

struct NamedGrouping {
  std::string name;                  ///< Empty for plots that have no column of their own.
  std::vector<std::string> columns;  ///< Without those of the groupings that it lies in.
  Partition runs;
  Message sites;     ///< "2 levels of Site", when it lies within sites or seasons.
  int per_site = 0;  ///< Its classes at each of them; 0 unless all have as many.
};

/// A factorial, a fraction or a surface, from the treatment factors alone. There are at least two.
DesignPattern factorial_pattern(const std::vector<Factor>& factors, bool has_slopes);

/// Sentences on the interactions that these blocks confound, in each replicate if there are any.
Messages confounding_of(const std::vector<Factor>& factors, const Partition& blocks,
                        const std::optional<Factor>& replicates);

/// Treatments in one system of blocks, which may be grouped in replicates. `what` names the treatments.
DesignPattern block_pattern(const Partition& treatments, const Message& what, const NamedGrouping& blocks,
                            const NamedGrouping* replicates);

/// Treatments in two or more crossed systems of blocks, perhaps within each of several replicates.
DesignPattern square_pattern(const Partition& treatments, const Message& what, const std::vector<NamedGrouping>& sides,
                             const NamedGrouping* replicates);

/// `operators` is null where one person measured all.
DesignPattern gauge_pattern(const Factor& parts, const Factor* operators, bool is_nested);

/// "4", or "3 to 5".
Message sizes_of(const Partition& groups);

/// "4 levels of Dose".
Message counted_levels(int count, const std::string& column);

/// The same for a grouping, or "3 levels of Rep at each of 2 levels of Site".
Message counted_groups(const NamedGrouping& grouping);

/// How many runs would bring every class up to the largest, when that is only a few; otherwise empty.
std::optional<int> few_runs_short(const Partition& groups);

}  // namespace runsheet
