#include <algorithm>

#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/read/read.hpp"

namespace runsheet {

struct ReadRequest {
  std::string cells;               ///< Row after row.
  std::string marks = "\x1f\x1e";  ///< The byte between cells, and the byte between rows.
  CellOrigin origin = CellOrigin::text;
  Answers answers;
};

struct TidyRequest {
  Answers answers;
};

struct PackedColumn {
  int at = 0;
  std::string name;
  std::string cells;  ///< Each ended by U+001F.
};

struct ReadResult {
  std::vector<PackedColumn> columns;  ///< From `tidy`, only those that changed.
  Remarks remarks;
  std::string blocks;
};

namespace {

ReadResult packed(TidyTable tidy, const Table& before) {
  ReadResult result{.remarks = std::move(tidy.remarks), .blocks = tidy.blocks};
  for (int at = 0; at < tidy.table.columns.size(); ++at) {
    const Column& column = tidy.table.columns[at];
    if (at < before.columns.size() && before.columns[at].cells == column.cells) continue;
    std::string& cells = result.columns.emplace_back(PackedColumn{at, column.name, ""}).cells;
    std::size_t length = 0;
    for (const std::string& cell : column.cells) length += cell.size() + 1;
    cells.resize(length, '\x1f');
    for (char* next = cells.data(); const std::string& cell : column.cells)
      next = std::ranges::copy(cell, next).out + 1;
  }
  return result;
}

ReadResult read_cells(Session& /*session*/, const ReadRequest& request) {
  const std::string_view cells = request.cells;
  if (request.marks.size() != 2) throw Error(say("The request needs one mark between cells and one between rows."));
  const char cell_end = request.marks[0];
  const char row_end = request.marks[1];
  limits::require(limits::table_cells, static_cast<double>(std::ranges::count(cells, cell_end)),
                  say("Delete the columns that are not used."));
  const auto lines = std::ranges::count(cells, row_end) + 1;
  // Room is left for titles and empty lines, which are not rows.
  if (lines > 2 * limits::rows.most)
    limits::require(limits::rows, lines, say("Analyse the means of the plots instead."));
  Grid grid;
  grid.reserve(lines);
  for (std::size_t start = 0; start < cells.size();) {
    const std::size_t end = std::min(cells.find(row_end, start), cells.size());
    const std::string_view line = cells.substr(start, end - start);
    std::vector<std::string>& row = grid.emplace_back();
    row.reserve(std::ranges::count(line, cell_end) + 1);
    for (std::size_t from = 0; from <= line.size(); from += row.back().size() + 1) {
      row.emplace_back(line.substr(from, line.find(cell_end, from) - from));
    }
    start = end + 1;
  }
  return packed(read_grid(std::move(grid), request.origin, request.answers), {});
}

ReadResult tidy_table(Session& session, const TidyRequest& request) {
  return packed(tidy_cells(session.table(), request.answers), session.table());
}

}  // namespace

std::vector<Call> read_calls() { return {define_call<read_cells>("read"), define_call<tidy_table>("tidy")}; }

}  // namespace runsheet
