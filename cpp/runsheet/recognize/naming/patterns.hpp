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
  std::string name;
  std::string parameters;  ///< What follows the name and a colon.
  std::vector<std::string> details;
  int missing = 0;
};

struct NamedGrouping {
  std::string name;
  std::vector<std::string> columns;  ///< Without those of the groupings that it lies in.
  Partition runs;
};

/// A factorial, a fraction or a surface, from the treatment factors alone. There are at least two.
DesignPattern factorial_pattern(const std::vector<Factor>& factors, bool has_slopes);

/// Sentences on the interactions that these blocks confound, in each replicate if there are any.
std::vector<std::string> confounding_of(const std::vector<Factor>& factors, const Partition& blocks,
                                        const std::optional<Factor>& replicates);

/// Treatments in one system of blocks, which may be grouped in replicates. `what` names the treatments.
DesignPattern block_pattern(const Partition& treatments, const std::string& what, const NamedGrouping& blocks,
                            const NamedGrouping* replicates);

/// Treatments in two or more crossed systems of blocks, perhaps within each of several replicates.
DesignPattern square_pattern(const Partition& treatments, const std::string& what,
                             const std::vector<NamedGrouping>& sides, const NamedGrouping* replicates);

/// "4", or "3 to 5".
std::string sizes_in_words(const Partition& groups);

/// How many runs would bring every class up to the largest, when that is only a few; otherwise empty.
std::optional<int> few_runs_short(const Partition& groups);

}  // namespace runsheet
