#pragma once

#include <string>

namespace runsheet {

enum class SpreadKind { sd, se, variance };

/// The columns that sum up the runs of each row, in a table that lacks the runs themselves.
struct GroupSummary {
  std::string mean;
  std::string count;
  std::string spread;
  SpreadKind kind = SpreadKind::sd;

  bool operator==(const GroupSummary&) const = default;
};

}  // namespace runsheet
