#pragma once

#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

/// From the columns of results to a frame's response.
namespace runsheet {

/// True where the response is a number of successes, whatever its errors are taken to be.
bool is_proportion(const Distribution& distribution);

Link link_of(const Distribution& distribution);

/// Refuses parts of a model that do not go together.
void check_distribution(const Table& table, const Model& model);

/// The response, and any column of its trials or exposure.
std::vector<const Column*> result_columns(const Table& table, const Model& model);

/// True for 0 out of 0, which says nothing.
bool has_no_trials(const Table& table, const Model& model, int row);

/// Sets the response as it was recorded, but for each trial, unit of exposure and plot. Refuses a value that its
/// distribution cannot have.
void read_response(const Table& table, Frame& frame);

/// Makes one run of the yes-or-no results that have the same blocks and treatments, and says so. The frame's blocks
/// must then be read again. With no blocks nothing shows what a plot is, and nothing is done.
Message count_within_plots(Frame& frame);

/// Puts the response on the model's scale. Refuses one that does not vary.
void scale_response(const Table& table, Frame& frame);

/// True where each run is one yes or no.
bool has_single_trials(const Frame& frame);

/// In its own units, as a reader would write it: germinated/sown.
std::string response_in_words(const Frame& frame);

}  // namespace runsheet
