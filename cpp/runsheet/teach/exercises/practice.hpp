#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/infer/groups/group_tests.hpp"

namespace runsheet {

/// Those of the analysis of variance, and then those of a t test.
enum class AnovaColumn { df, error_df, ss, ms, f, p, estimate, se, t, t_df, t_p };

/// What a student typed into one cell. A stratum as a whole is its own term, and the total has no stratum.
/// A t test has neither.
struct PracticeEntry {
  std::string stratum;
  std::string term;
  AnovaColumn column = AnovaColumn::df;
  std::string typed;
};

enum class EntryVerdict {
  right,
  rough,    ///< It agrees, but has too few digits to tell.
  close,    ///< Within ten times the allowance, as after rounding too early.
  mistake,  ///< It is what a common mistake gives.
  wrong,
  unread,
};

struct EntryMark {
  EntryVerdict verdict = EntryVerdict::wrong;
  Message message;  ///< It never holds the answer.
  Message mistake;  ///< Its name, where the verdict is `mistake`.
};

/// What the entries are held to. Only beside a key is it wrong to choose another scale, or to set a run aside.
enum class Standard { own_model, key };

/// An entry is right when it is the answer rounded to its own last digit, give or take 0.2% (2% of a P value) for
/// rounding along the way, and has two significant digits or more. A P value may be bounded, as in "< 0.01". Logs may
/// be natural or to base 10. In a two-sided test of two groups against 0, the difference may be taken either way.
std::vector<EntryMark> mark_entries(const Analysis& analysis, SumsOfSquares kind,
                                    const std::vector<PracticeEntry>& entries, const Hypothesis& hypothesis = {},
                                    Standard standard = Standard::own_model);

}  // namespace runsheet
