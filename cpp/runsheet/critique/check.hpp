#pragma once

#include <string>
#include <vector>

#include "runsheet/critique/subject.hpp"

/// The checks, and what they share. A check finds something when its P value is below the subject's level, and then
/// allows for it in the subject, with a charge for its search. A finding whose level it leaves at `warning` is lowered
/// to a hint unless its P value also passes the check's share of the 5%.
namespace runsheet {

struct Verdict {
  std::vector<Finding> findings;
  CheckObstacle obstacle = CheckObstacle::none;
  bool applies = true;  ///< False when it has no meaning in this design.
  Message cause;        ///< For naming it as a rival: "a slip in row 5". Empty for what is only a symptom.
};

inline Verdict no_meaning() { return {.applies = false}; }
inline Verdict hindered(CheckObstacle obstacle) { return {.obstacle = obstacle}; }

Verdict check_scale(Subject& subject);
Verdict check_interchange(Subject& subject);
Verdict check_lines(Subject& subject);
Verdict check_bad_values(Subject& subject);
Verdict check_additivity(Subject& subject);
Verdict check_omitted_terms(Subject& subject);
Verdict check_spread_with_level(Subject& subject);
Verdict check_spread_by_factor(Subject& subject);
Verdict check_run_order(Subject& subject);
Verdict check_field(Subject& subject);
Verdict check_block_interaction(Subject& subject);
Verdict check_plot_splitting(Subject& subject);
Verdict check_fitted_interactions(Subject& subject);
Verdict check_rounding(Subject& subject);
Verdict check_closeness(Subject& subject);

/// The test of the largest studentized residual, with Bonferroni's allowance for the search.
struct Extreme {
  int unit = 0;
  std::vector<int> twins;  ///< The units, itself among them, whose residuals are bound to be as large.
  int places = 0;          ///< The number of different residuals.
  Gain gain;
  double p = 1;
  double p_within = 1;  ///< Without any outside error.
};

Extreme extreme_of(const Subject& subject);

/// A row or a column holds any one wild value of its own, which is the commoner fault. So it is charged clear odds
/// unless it stands without the largest residual, as one of the two lines that pass through that.
double charge_against_slip(const Subject& subject, const std::vector<Variate>& line);

/// True when the unit belongs to a level that scatters more than the others, and is not extreme among its like.
bool is_usual_for_its_level(const Subject& subject, const Extreme& extreme);

/// Reports the extreme unit, and replaces its value.
Finding take_bad_value(Subject& subject, const Extreme& extreme);

/// Tukey's one degree of freedom: what the squares of the fitted values take from the residuals.
Variate squared_fit(const Subject& subject, const Residuals& residuals);

struct TukeySlope {
  double g = 0;      ///< Twice the slope of the residuals on those squares.
  double power = 1;  ///< Of the response, that would remove it.
};

TukeySlope tukey_slope(const Subject& subject, const Variate& squares);

/// When each unit was run; empty when that is not known.
Variate unit_times(const Subject& subject);
std::vector<int> in_sequence(const Variate& times);

/// Fills in a cure's `terms` and `consequence`. False when its model cannot be fitted.
bool try_cure(const Analysis& analysis, const ReviewOptions& options, Cure& cure);

/// The same for each cure of a finding, if the options ask for that. Those that cannot be fitted are dropped.
void try_cures(const Analysis& analysis, const ReviewOptions& options, Finding& finding);
/// As the user's table has it; where that has no error, Lenth's.
std::optional<double> p_of_term(const Analysis& analysis, const ReviewOptions& options, const TermName& term);

double allowing_for(double places, double p);
/// In whole per cent, but with a decimal near either end.
Message rough_percent(double share);
std::string response_name(const Subject& subject);
std::string level_name(const Classifier& classifier, int level);
/// "row 5 (A = 1, B = 2)", or "the plot that holds row 5".
Message unit_name(const Subject& subject, int unit);
std::vector<int> rows_of(const Subject& subject, const std::vector<int>& units);
Cure setting_aside(const Subject& subject, Message label, const std::vector<int>& units);
/// Takes a factor out of every treatment term, for runs that all have one level of it.
void leave_out_factor(Model& model, const std::string& column);
/// With one more term in the block formula.
Cure blocking_by(const Subject& subject, Message label, const std::string& term);

/// Of a large stratum these draw the marked units, if they are few, and an even sample of the rest.
Evidence residuals_against(const Subject& subject, const std::string& column, const Variate& at,
                           const std::vector<int>& marked = {});
Evidence residuals_against_fit(const Subject& subject, const std::vector<int>& marked = {});
Evidence residuals_by(const Subject& subject, const Classifier& classifier, int marked_level = -1);
/// The mean response across one classifier, with a line for each level of another.
Evidence mean_lines(const Subject& subject, const Classifier& across, const Classifier& series, int marked_series = -1);

}  // namespace runsheet
