#pragma once

#include <array>
#include <optional>
#include <vector>

#include "runsheet/recognize/survey.hpp"

/// Evidence for and against readings of a table. Weights are logarithms of odds, roughly: 1 is a leaning, 3 would
/// seldom mislead, and 6 all but settles the matter. They were chosen on the experiments in docs/accuracy.md.
namespace runsheet {

/// The role of each column of the table.
using Roles = std::vector<Role>;

inline constexpr int role_count = static_cast<int>(Role::label) + 1;

/// A weight for each role that one column might have.
struct Leaning {
  double response = 0;
  double treatment = 0;
  double slope = 0;
  double block = 0;
  double covariate = 0;
  double run_order = 0;
  double position = 0;
  double label = 0;

  double operator[](Role role) const {
    return std::array{response, treatment, slope, block, covariate, run_order, position, label}[static_cast<int>(role)];
  }
};

struct Clue {
  Leaning leaning;
  Message why;
};

/// What one column shows by itself: its name, its values and their order.
struct ColumnCase {
  std::vector<Clue> clues;
  std::vector<Role> possible;                   ///< The likeliest first.
  std::array<double, role_count> weights = {};  ///< With how common each role is.
  double as_response = 0;                       ///< Its claim to be the first response, beside other measurements.

  double operator[](Role role) const { return weights[static_cast<int>(role)]; }
};

std::vector<ColumnCase> column_cases(const TableSurvey& survey);

/// How unlikely it is that a measurement would be so evenly replicated.
double weight_of_evenness(const Trait& trait);

/// Adds up weights. A search wants only the sum, so reasons are given as functions, and called when they are kept.
class Tally {
 public:
  explicit Tally(std::vector<Reason>* kept = nullptr) : kept_(kept) {}

  void add(double weight, const Trait& about, const auto& why) {
    total_ += weight;
    if (kept_ && weight != 0) kept_->push_back({about.name, why(), weight});
  }
  /// For a reading that is not a design at all, and so is never shown.
  void add(double weight) { total_ += weight; }

  double total() const { return total_; }

 private:
  std::vector<Reason>* kept_;
  double total_ = 0;
};

/// A reading, sorted by role for the evidence to look at.
struct Reading {
  Reading(const TableSurvey& table, const std::vector<ColumnCase>& own, const Roles& given);

  const TableSurvey& survey;
  const std::vector<ColumnCase>& cases;
  const Roles& roles;
  Traits treatments;  ///< Those with a bit, the surest first, and no more than are worth comparing.
  Traits blocks;      ///< Those with a bit.
  Traits measured;    ///< Responses and covariates.
  Traits slopes;
  Traits unused;  ///< Those with a bit.
  ColumnSet treated = 0;
  ColumnSet blocked = 0;

  Role role(const Trait& trait) const { return roles[trait.place]; }
  const Trait* block_with(Sense sense) const;
  /// The blocks within which this one's labels may start again.
  ColumnSet outside(const Trait& block) const;
  /// The block's own classes, taking labels that start again as new.
  ColumnSet classes_of(const Trait& block) const;
  /// A treatment that was applied to whole classes of the block, each of several runs.
  const Trait* applied_to(const Trait& block) const;
};

/// From the largest kinds of grouping to the smallest. Plots and what lies within them have `plot_depth` or more.
int depth_of(const Trait& trait, const TableSurvey& survey, const Traits& blocks);
inline constexpr int plot_depth = 4;

bool is_coordinate(const Trait& trait);
bool is_named_total(const Trait& trait);

/// "A", or "A × B".
Message cells_name(const Traits& traits);

/// Each of these weighs one side of a reading.
void weigh_treatments(const Reading& reading, Tally& tally);
void weigh_groupings(const Reading& reading, Tally& tally);
void weigh_counters(const Reading& reading, Tally& tally);
void weigh_redundancy(const Reading& reading, Tally& tally);
void weigh_measurements(const Reading& reading, Tally& tally);

/// Of the reading's responses, the one to analyse first.
const Trait* lead_response(const Reading& reading);

}  // namespace runsheet
