#include <iostream>
#include <runsheet/runsheet.hpp>
#include <stdexcept>

int main() {
  namespace api = runsheet::api;
  const std::vector<api::Column> catalysts = {
      {"batch", {"1", "2", "4", "2", "3", "4", "1", "2", "3", "1", "3", "4"}},
      {"catalyst", {"1", "1", "1", "2", "2", "2", "3", "3", "3", "4", "4", "4"}},
      {"time", {"73", "74", "71", "75", "67", "72", "73", "75", "68", "75", "72", "75"}},
  };
  const api::Analysis analysis = api::analyze(catalysts);
  std::cout << analysis.model.treatments << " in " << analysis.model.blocks << '\n';
  for (const api::AnovaRow& row : analysis.anova) {
    if (row.stratum == "units" && row.f) std::cout << "F " << *row.f << '\n';
  }
  for (const api::Mean& mean : analysis.means) std::cout << mean.mean.value_or(0) << mean.letters << '\n';

  const api::Plan square = api::plan("latin", {{"treatments", "5"}}, 7);
  for (const std::string& cell : square.runs.back().cells) std::cout << cell;
  try {
    api::analyze(catalysts, {.model = {.response = "tiem"}});
  } catch (const std::runtime_error& refusal) {
    std::cout << '\n' << refusal.what() << '\n';
  }
}
