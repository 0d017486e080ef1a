#pragma once

#include <string>
#include <vector>

#include "runsheet/recognize/roles/search.hpp"

/// From the columns' roles to the two formulas. Where the same roles allow several layouts, the evidence for each is
/// weighed, and the choice becomes a guess that the user can answer.
namespace runsheet {

/// A term of the block formula, written after its parent and a slash.
struct BlockNode {
  std::string text;
  Message name;
  Meaning meaning;
  int depth = 0;
  int parent = -1;
  ColumnSet columns = 0;  ///< With its parent's.
};

/// One way to answer a guess, and the evidence for it.
struct LayoutChoice {
  std::string answer;
  Message label;
  std::vector<Reason> reasons;
  double weight = 0;  ///< With how common it is.

  void add(double more, Message why) {
    weight += more;
    reasons.push_back({"", std::move(why), more});
  }
};

/// A rival that is no further behind than this is worth a question.
inline constexpr double close_rival = 2.5;

struct Layout {
  const TableSurvey& survey;
  Roles roles;  ///< A grouping that turns out only to number the runs becomes unused, and a setting may become a slope.
  FixedRoles fixed;
  Dialogue dialogue;
  std::vector<Reason> reasons;
  std::vector<BlockNode> nodes;
  Traits samples;                 ///< Columns that only number the rows within a plot.
  int plots = 0;                  ///< The runs, or the plots when each has several samples.
  bool is_of_proportion = false;  ///< The response is one.
  Model model;

  Traits with_role(Role role) const;
  ColumnSet treated() const { return set_of(with_role(Role::treatment)); }
  ColumnSet columns_of(int node) const { return node < 0 ? 0 : nodes[node].columns; }
  /// Those of all the nodes.
  ColumnSet blocked() const;
  /// The node with the most classes; -1 when there is none.
  int finest() const;
  bool holds_a_treatment(ColumnSet units) const;
  /// Gives its place.
  int add(BlockNode node);

  /// Records the guess, and gives the place of the choice to act on: the user's, or else the weightiest.
  int choose(std::string key, Message question, const std::vector<LayoutChoice>& choices, bool matters = true);
};

Layout lay_out(const TableSurvey& survey, const Roles& roles, const FixedRoles& fixed, const Answers& answers,
               bool is_of_proportion);

/// The steps of `lay_out`, in their order.
void nest_blocks(Layout& layout);
void find_units(Layout& layout);
void find_whole_plots(Layout& layout);
void find_repeats(Layout& layout);
void write_treatments(Layout& layout);
void find_times(Layout& layout);

/// Roughly, what the blocks take of the plots' degrees of freedom.
int block_df(const Layout& layout);

/// How many units a factor is judged on: the classes of the coarsest grouping that holds it, or else the runs.
int units_of(const Layout& layout, const Trait& factor);

/// A factor's levels are times at which a unit is measured again.
bool is_timed(const Trait& factor);

std::string cells_formula(const Traits& traits);

}  // namespace runsheet
