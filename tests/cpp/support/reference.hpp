#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// Figures from R, by their key in tests/reference/inference.csv.
std::vector<double> from_r(const std::string& key);

/// Each to this share of its size.
testing::AssertionResult agree(const std::vector<double>& got, const std::vector<double>& wanted,
                               double tolerance = 1e-8);

/// One field of each item; -999 where it is empty.
template <typename Item, typename Field>
std::vector<double> each(const std::vector<Item>& items, Field Item::* field) {
  std::vector<double> values;
  for (const Item& item : items) values.push_back(std::optional<double>(item.*field).value_or(-999));
  return values;
}

/// With the responses of these rows (from 1) cleared. The response is the last column.
Table losing(Table table, const std::vector<int>& rows);

inline const Model oats_model{.response = "yield", .treatments = "variety*nitrogen", .blocks = "block/whole_plot"};
inline const Model graft_model{.response = "yield", .treatments = "pressure", .blocks = "batch"};
inline const Model catalyst_model{.response = "reaction_time", .treatments = "catalyst", .blocks = "batch"};

}  // namespace runsheet
