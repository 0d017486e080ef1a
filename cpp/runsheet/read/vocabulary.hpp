#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runsheet/read/names.hpp"

namespace runsheet {

/// What some words say beyond their Sense.
enum class Nuance {
  none,
  descriptor,   ///< Of a subject, and seldom adjusted for: age.
  outcome,      ///< The response above all others: yield.
  total,        ///< How many were tried.
  count,        ///< How many were seen.
  share,        ///< A proportion or a percentage.
  generic,      ///< "Treatment" itself, which is seldom one factor among several.
  group,        ///< A factor of which a subject has one level.
  carry_over,   ///< The treatment of the period before.
  main,         ///< Of whole plots.
  observation,  ///< Numbers the rows, in no order of work.
  trial,        ///< One run, or a whole experiment in a series.
  season,       ///< A site in time, which may instead be one more harvest of the same plots.
  square,       ///< One of several Latin squares.
  stage,        ///< Of an experiment, or of growth.
  located,      ///< A place in the field, and never a block.
  place,        ///< A position within a unit, and not a period.
  setting,      ///< A time that is as often set as it is passed: how long a part is baked.
  day,          ///< When some runs were made, or when all were measured.
  material,     ///< A batch or a lot.
};

struct Meaning {
  Sense sense = Sense::unknown;
  Nuance nuance = Nuance::none;
  double strength = 0;  ///< 1 for a word or its plural, and less for an abbreviation or a part of a compound.
};

/// From English, Spanish, Portuguese, German and French. Units in brackets are ignored.
Meaning meaning_of(std::string_view name);

/// Of a numbered column named by one lower-case letter. `beside_rows` says that there are both an r and a c.
Meaning meaning_of_initial(char letter, bool beside_rows);

/// True when any whole word of the name has this nuance.
bool mentions(std::string_view name, Nuance nuance);

/// A place or season, whose interaction with the treatments is of interest, as that of a square or a stage is not.
bool is_site(const Meaning& meaning);

/// The times at which one unit may be measured again.
bool is_occasion(const Meaning& meaning);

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
