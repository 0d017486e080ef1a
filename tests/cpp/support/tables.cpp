#include "support/tables.hpp"

#include <fstream>
#include <sstream>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

namespace runsheet {

Table csv_table(const std::string& text) {
  Table table;
  for (const std::string& line : split(trim(text), '\n')) {
    const std::vector<std::string> cells = split(trim(line), ',');
    if (table.columns.empty()) {
      for (const std::string& name : cells) table.columns.push_back({name, {}});
    } else {
      for (std::size_t i = 0; i < table.columns.size(); ++i) table.columns[i].cells.push_back(cells.at(i));
    }
  }
  return table;
}

Table example(const std::string& name) { return csv_table(project_file(text("web/examples/data/", name, ".csv"))); }

std::string project_file(const std::string& path) {
  const std::ifstream file(PROJECT_ROOT "/" + path, std::ios::binary);
  if (!file) throw std::runtime_error("Cannot open " + path);
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "(not refused)";
}

}  // namespace runsheet
