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

/// By the words in vocabulary.cpp.
Sense sense_of(std::string_view name);

/// True for the senses that group runs without being applied to them.
bool is_grouping(Sense sense);

/// Lower case with no accents, and single spaces between words and numbers: "StdOrder_2" gives "std order 2".
std::string plain_words(std::string_view name);

/// The plain words before any units in brackets.
std::vector<std::string> words_of(std::string_view name);

/// True when a word of the name, or all its words run together, is in a list such as " one two three ".
bool has_word(std::string_view name, std::string_view list);

/// True for the labels of an untreated or standard treatment: control, check, none, Kontrolle.
bool is_control_word(std::string_view label);

enum class TableMargin { none, total, mean, other };

/// The summary that a heading such as Total, Mean or SD announces.
TableMargin margin_of(std::string_view heading);

/// A heading such as "Batch 3", "y2" or "Rep IV" in its two parts. The index is empty when there is none.
struct IndexedName {
  std::string stem;
  std::string index;
};
IndexedName split_index(std::string_view heading);

}  // namespace runsheet
