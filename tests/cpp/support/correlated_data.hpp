#pragma once

#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "support/tables.hpp"

/// Seeded experiments whose errors are not the textbook's.
namespace runsheet {

/// Columns subject, group, time and y. Each subject wanders from its own start, at uneven times.
inline Table wandering_subjects(Random& random, int subjects, int groups, int times, double lost = 0) {
  std::string csv = "subject,group,time,y\n";
  for (int subject = 0; subject < subjects; ++subject) {
    double level = 20 + 2 * random.normal();
    for (int time = 0; time < times; ++time) {
      level += 1 + (1 + 0.3 * time) * random.normal();
      if (random.uniform() >= lost)
        csv += text(subject + 1, ',', subject % groups + 1, ',', time * (time + 3) / 2, ',', level, '\n');
    }
  }
  return csv_table(csv);
}

/// Columns site, rep, row, col, variety and y. Each site has three replicates, of `depth` rows each.
inline Table patchy_fields(Random& random, int sites, int depth, int width, double nugget, double lost = 0) {
  std::string csv = "site,rep,row,col,variety,y\n";
  for (int site = 1; site <= sites; ++site) {
    std::vector<double> soil(width);
    double along = 0;
    for (int rep = 0; rep < 3; ++rep) {
      const std::vector<int> order = random.permutation(depth * width);
      for (int plot = 0; plot < depth * width; ++plot) {
        const int row = rep * depth + plot / width;
        const int col = plot % width;
        along = col == 0 ? random.normal() : 0.7 * along + 0.714 * random.normal();
        soil[col] = row == 0 ? along : 0.7 * soil[col] + 0.714 * along;
        const double y = 20 + site * (soil[col] + nugget * random.normal());
        if (random.uniform() >= lost)
          csv += text(site, ',', rep + 1, ',', row + 1, ',', col + 1, ',', order[plot] + 1, ',', y, '\n');
      }
    }
  }
  return csv_table(csv);
}

}  // namespace runsheet
