#pragma once

#include "runsheet/model/frame.hpp"

namespace runsheet {

/// A model with `baseline`, written out: the table has one more column, with each subject's first result, and the rows
/// of that time are set aside. The covariate has a slope of its own at each time. With one later time, the time leaves
/// the model.
struct AfterBaseline {
  Table table;
  Model model;
  Messages notes;
};

AfterBaseline after_baseline(const Table& table, const Model& model);

}  // namespace runsheet
