#include <algorithm>

#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/read/read.hpp"

namespace runsheet {

struct ReadRequest {
  std::string_view cells;          ///< Row after row.
  std::string marks = "\x1f\x1e";  ///< The byte between cells, and the byte between rows.
  bool is_quoted =
      false;  ///< A cell may stand in quotes, as in CSV, with any quote within it doubled. None has two lines.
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

/// Takes the text of the quoted cell that starts at `from`, and gives the place after its last quote.
std::size_t take_quoted(std::string_view line, std::size_t from, std::string& cell) {
  for (;;) {
    const std::size_t quote = std::min(line.find('"', from + 1), line.size());
    cell += line.substr(from + 1, quote - from - 1);
    from = quote + 1;
    if (from >= line.size() || line[from] != '"') return from;
    cell += '"';
  }
}

Grid grid_of(const ReadRequest& request) {
  const char cell_end = request.marks[0];
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < request.cells.size(); start += lines.back().size() + 1)
    lines.push_back(request.cells.substr(start, request.cells.find(request.marks[1], start) - start));
  // The rows lie together, apart from the text of long cells, so that their room can be used again once they are
  // columns.
  Grid grid(lines.size());
  for (std::size_t at = 0; at < lines.size(); ++at) grid[at].reserve(std::ranges::count(lines[at], cell_end) + 1);
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const std::string_view line = lines[at];
    for (std::size_t from = 0; from <= line.size(); ++from) {
      if (request.is_quoted && from < line.size() && line[from] == '"') {
        from = take_quoted(line, from, grid[at].emplace_back());
      } else {
        from += grid[at].emplace_back(line.substr(from, line.find(cell_end, from) - from)).size();
      }
    }
  }
  return grid;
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
  return packed(read_grid(grid_of(request), request.origin, request.answers), {});
}

ReadResult tidy_table(Session& session, const TidyRequest& request) {
  return packed(tidy_cells(session.table(), request.answers), session.table());
}

}  // namespace

std::vector<Call> read_calls() { return {define_call<read_cells>("read"), define_call<tidy_table>("tidy")}; }

}  // namespace runsheet
