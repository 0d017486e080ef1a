#pragma once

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

/// Of one lower-case word that is listed as it stands or in the singular, with no guess at abbreviations or compounds.
Meaning meaning_of_word(std::string_view word);

/// Of a numbered column named by one lower-case letter. `beside_rows` says that there are both an r and a c.
Meaning meaning_of_initial(char letter, bool beside_rows);

/// True when any whole word of the name has this nuance.
bool mentions(std::string_view name, Nuance nuance);

/// A place or season, whose interaction with the treatments is of interest, as that of a square or a stage is not.
bool is_site(const Meaning& meaning);

/// The times at which one unit may be measured again.
bool is_occasion(const Meaning& meaning);

}  // namespace runsheet
