#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

/// What a column's name suggests that it holds. When a name has words of several senses, the earliest here wins.
enum class Sense {
  note,       ///< Remarks, identifiers and a package's bookkeeping.
  covariate,  ///< Measured before the treatments were applied.
  response,
  treatment,
  whole_plot,
  sub_plot,
  run_order,
  replicate,
  block,
  site,      ///< A place or season in which a whole experiment is repeated.
  sequence,  ///< The order of treatments that a subject of a crossover is given.
  period,
  row,
  column,
  sample,   ///< One of several readings on a plot.
  subject,  ///< A person or animal.
  plot,
  time,
  nuisance,  ///< Usually a block, but a treatment when there is no other: batch, operator, day.
  unknown,
};

/// By the words in vocabulary.cpp. Those of layouts and statistics are in layout_words.cpp.
Sense sense_of(std::string_view name);

/// True for the senses that group runs without being applied to them.
bool is_grouping(Sense sense);

/// Lower case with no accents, and single spaces between words and numbers: "StdOrder_2" gives "std order 2".
std::string plain_words(std::string_view name);

/// The plain words before any units in brackets.
std::vector<std::string> words_of(std::string_view name);

/// True when the word is in a list such as " one two three ".
bool is_listed(std::string_view word, std::string_view list);

/// True when a word of the name, or all its words run together, is in such a list.
bool has_word(std::string_view name, std::string_view list);

/// True for the labels of an untreated or standard treatment: control, check, none, Kontrolle.
bool is_control_word(std::string_view label);

enum class TableMargin { none, total, mean, other };

/// The summary that a heading such as Total, Mean or SD announces.
TableMargin margin_of(std::string_view heading);

/// The statistic of a group that a heading names. `spread` is a bare ±.
enum class Statistic { none, se, sd, variance, spread, other, mean, count };

struct StatisticName {
  Statistic statistic = Statistic::none;
  std::string subject;  ///< The other words, in plain form: "dry weight" for "Dry weight SD".

  bool is_spread() const { return statistic >= Statistic::se && statistic <= Statistic::spread; }
};
StatisticName statistic_of(std::string_view heading);

/// True for Total, Mean, SD, n or S/N ratio. N alone is as likely to be nitrogen.
bool names_statistic(std::string_view heading);

/// Words that hint at how a sheet is laid out.
enum class Cue {
  time,         ///< Week, visit, cut.
  short_time,   ///< wk, min: no name for a column.
  time_letter,  ///< The T of T0, which may as well stand for a treatment.
  working_day,  ///< A time that may be a block: Day 1, Day 2.
  month,
  occasion,  ///< Pre, post, baseline.
  ordinal,   ///< The st of 1st.
  change,    ///< Gain, difference.
  level,     ///< Low, high.
  amount,    ///< A factor whose levels are quantities: dose, temperature.
  trait,
  variable,  ///< Traits, or anything else that a program has stacked.
  value,     ///< A result of no particular kind.
  reading,   ///< One of several on the same run.
  setting,   ///< A program's name for any column.
};

/// True when a word of the name is such a cue.
bool has_cue(std::string_view name, Cue cue);

/// A heading such as "Batch 3", "y2" or "Rep IV" in its two parts. The index is empty when there is none.
struct IndexedName {
  std::string stem;
  std::string index;
};
IndexedName split_index(std::string_view heading);

}  // namespace runsheet
