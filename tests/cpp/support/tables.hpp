#pragma once

#include <functional>
#include <string>

#include "runsheet/table/table.hpp"

namespace runsheet {

/// From comma-separated text with a heading line and no quotes.
Table csv_table(const std::string& text);

/// One of the textbook data sets in web/examples/data, by its name without the ending.
Table example(const std::string& name);

/// The text of a file, by its path from the project's root.
std::string project_file(const std::string& path);

/// The message with which the work is refused, or "(not refused)".
std::string refusal(const std::function<void()>& work);

}  // namespace runsheet
