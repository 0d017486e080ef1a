#include "runsheet/critique/telling.hpp"

#include <algorithm>

#include "runsheet/model/scale.hpp"

namespace runsheet {
namespace {

/// Every P value passes it.
constexpr double any_level = 2;

bool is_of_values(const Finding& finding) { return finding.size || finding.kind == FindingKind::interchanged_pair; }

bool says_the_same(const Finding& a, const Finding& b) {
  if (a.kind != b.kind || a.terms != b.terms || a.rows != b.rows) return false;
  return a.kind != FindingKind::transformation || a.cures[0].model.scale == b.cures[0].model.scale;
}

Message supposing(const Found& found, const Model& model) {
  Messages rows;
  for (const int row : found.doubted) rows.push_back(to_digits(row + 1));
  return sentences({found.scale == model.scale
                        ? Message()
                        : say("This is judged on the scale {scale}.", scale_name(found.scale, model.response)),
                    rows.empty() ? Message()
                                 : say("It allows for the doubt about {count, plural, one {row} other {rows}} {rows}.",
                                       rows.size(), and_list(rows)),
                    found.follows_terms ? say("It allows for the other findings.") : Message()});
}

/// The same finding, made again from the user's own fit.
std::optional<Finding> made_again(const Found& found, Subject subject) {
  if (found.check->sequel == Sequel::retold) subject.level = any_level;
  subject.sought = found.finding.kind;
  for (Finding& again : found.check->examine(subject).findings) {
    if (says_the_same(again, found.finding)) return std::move(again);
  }
  return {};
}

/// False when nothing is left to tell.
bool retell(Found& found, const Subject& untouched) {
  Finding& finding = found.finding;
  const Model& model = untouched.frame().model;
  const Message supposed = supposing(found, model);
  if (supposed.empty()) return true;
  for (Cure& cure : finding.cures) {
    if (cure.model.scale == found.scale) cure.model.scale = model.scale;
  }
  if (is_of_values(finding)) {
    finding.message = sentences({finding.message, supposed});
    return true;
  }
  std::optional<Finding> again = made_again(found, untouched);
  if (!again && found.check->sequel == Sequel::if_plain && finding.gist.empty()) return false;
  const Message masked = say("It stands out only once the other findings are allowed for, so settle those first.");
  if (!again) {
    finding.message = sentences({finding.gist, masked});
    found.is_masked = true;
    finding.p.reset();
    finding.evidence = {};
    return true;
  }
  again->rivals = finding.rivals;
  if (!finding.p) again->p.reset();
  if (again->p.value_or(0) >= hint_level) {
    again->message = sentences({again->message, masked});
    again->p.reset();
  }
  finding = std::move(*again);
  return true;
}

std::optional<double> p_in_table(const Found& found, const Analysis& analysis, const ReviewOptions& options) {
  const Finding& finding = found.finding;
  if (finding.terms.size() != 1 || found.is_masked) return {};
  if (found.check->tabled == Tabled::in_model) return p_of_term(analysis, options, finding.terms[0]);
  if (found.check->tabled != Tabled::in_cure || finding.cures.empty()) return {};
  for (const TermShift& shift : finding.cures[0].terms) {
    if (std::ranges::is_permutation(shift.term.atoms(), finding.terms[0].atoms())) return shift.after;
  }
  return {};
}

}  // namespace

std::optional<Finding> as_told(Found found, const Subject& untouched, const Analysis& analysis) {
  if (!retell(found, untouched)) return {};
  Finding& finding = found.finding;
  const ReviewOptions& options = untouched.options;
  try_cures(analysis, options, finding);
  if (const std::optional<double> p = p_in_table(found, analysis, options)) {
    if (*p >= hint_level) return {};
    finding.table_p = p;
    // A reading of the model's own term claims no more than that term's test. A search can only weaken one.
    if (finding.p) finding.p = found.check->tabled == Tabled::in_model ? *p : std::max(*finding.p, *p);
  }
  finding.message = sentences({finding.message, found.rivals});
  return std::move(finding);
}

}  // namespace runsheet
