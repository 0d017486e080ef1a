#pragma once

#include <optional>
#include <string>
#include <string_view>

/// The words for what is counted: how a trial can end, and how many were tried.
namespace runsheet {

/// One of the two ways in which a trial can end.
struct Event {
  int family = -1;         ///< Shared with its opposite, as dead is with alive; -1 for no event.
  bool is_chief = false;   ///< The one of the two that is usually counted.
  bool is_result = false;  ///< It is only ever seen. Infection, by contrast, may be a treatment.
  bool is_vague = false;   ///< The two words also head scores: positive and negative.
};

Event event_of(std::string_view name);

/// The same for a cell, where Y, N, + and - count too.
Event event_of_label(std::string_view label);

/// True for "not rooted" or "unrooted", against "rooted".
bool negates(std::string_view name, std::string_view other);

bool are_opposites(std::string_view name, std::string_view other);
bool are_opposite_labels(std::string_view label, std::string_view other);

/// What a name says of a column of whole numbers. Those before `trials` may be counts out of a total.
enum class CountName {
  event,      ///< Dead, germinated, lodged.
  anonymous,  ///< y, r, count.
  things,     ///< Seeds, plants.
  other,
  trials,  ///< Sown, tested.
  total,
  letter_n,
  none,  ///< A measurement, a percentage, or a part of the design.
};

CountName count_name_of(std::string_view name);

/// True for germination or mortality, which are as often percentages as counts.
bool may_be_percentage(std::string_view name);

/// A heading such as "germinated (of 50)" or "dead/20".
struct HeadingTotal {
  std::string subject;
  int total = 0;
  bool is_spelt_out = false;  ///< By "of", which cannot mean "per" as a stroke can.
};

std::optional<HeadingTotal> total_in_heading(std::string_view heading);

}  // namespace runsheet
