#include "runsheet/infer/means/controls.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// How much a label looks like a control's: 3 for "Control", 2 for "Vehicle control", 1 for "None".
int control_likeness(const std::string& label) {
  // Not prose: the words by which a control is recognised.
  static const std::vector<std::string> sure = split(
      "control controle ctrl ctl check untreated placebo vehicle sham mock testigo testemunha kontrolle témoin", ' ');
  static const std::vector<std::string> likely =
      split("standard none nil blank baseline reference saline dmso wildtype wt", ' ');

  std::string spaced = lower_case(label);
  if (has(likely, spaced) || parse_number(label) == 0) return 1;
  std::ranges::replace_if(spaced, [](char mark) { return has(std::string_view("_-.,()/"), mark); }, ' ');
  return std::ranges::any_of(split(spaced, ' '), [](const std::string& word) { return has(sure, word); })
             ? 2 + has(sure, spaced)
             : 0;
}

}  // namespace

bool is_named_as_control(const std::string& label) {
  const std::string stem = label.substr(0, label.find_last_not_of("0123456789") + 1);
  return control_likeness(stem) > 1;
}

std::optional<int> control_place(const std::vector<std::string>& labels, const std::string& named) {
  if (!named.empty()) return label_place(labels, named);
  std::vector<int> likeness;
  for (const std::string& label : labels) likeness.push_back(control_likeness(label));
  const auto best = std::ranges::max_element(likeness);
  if (best == likeness.end() || *best == 0 || std::ranges::count(likeness, *best) > 1) return {};
  return static_cast<int>(best - likeness.begin());
}

}  // namespace runsheet
