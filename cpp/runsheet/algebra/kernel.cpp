// Goto and van de Geijn's method: copy strips of both matrices into the order in which they will be read, and keep a
// small tile of the result in registers.
#include "runsheet/algebra/kernel.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

namespace runsheet {
namespace {

constexpr int tile_size = 4;
constexpr int strip_depth = 256;
constexpr int strips_in_cache = 32;

using TwoCells [[gnu::vector_size(16)]] = double;

/// Four rows, column after column. Only the columns from `first` to before `end` have anything but zeros.
struct Strip {
  const double* cells;
  int first;
  int end;
};

[[gnu::noinline]] Strip copy_strip(Window<const double> rows, double* cells) {
  Strip strip{cells, rows.columns, 0};
  for (int k = 0; k < rows.columns; ++k, cells += tile_size) {
    for (int i = 0; i < tile_size; ++i) cells[i] = i < rows.rows ? rows(i, k) : 0;
    if (cells[0] == 0 && cells[1] == 0 && cells[2] == 0 && cells[3] == 0) continue;
    strip.first = std::min(strip.first, k);
    strip.end = k + 1;
  }
  return strip;
}

std::vector<Strip> copy_strips(Window<const double> from, std::vector<double>& store) {
  std::vector<Strip> strips;
  store.resize(static_cast<std::size_t>(from.rows + tile_size) * from.columns);
  for (int row = 0; row < from.rows; row += tile_size) {
    const int height = std::min(tile_size, from.rows - row);
    strips.push_back(copy_strip(from.part(row, 0, height, from.columns), &store[std::size_t{1} * row * from.columns]));
  }
  return strips;
}

[[gnu::noinline]] void add_tile(const Window<double>& to, const Strip& a, const Strip& b, double sign) {
  const int first = std::max(a.first, b.first);
  const int end = std::min(a.end, b.end);
  if (first >= end) return;
  TwoCells top0{}, top1{}, top2{}, top3{}, low0{}, low1{}, low2{}, low3{};
  const double* right = b.cells + first * tile_size;
  const double* last = a.cells + end * tile_size;
  for (const double* left = a.cells + first * tile_size; left != last; left += tile_size, right += tile_size) {
    TwoCells top;
    TwoCells low;
    std::memcpy(&top, left, sizeof top);
    std::memcpy(&low, left + 2, sizeof low);
    top0 += top * right[0];
    low0 += low * right[0];
    top1 += top * right[1];
    low1 += low * right[1];
    top2 += top * right[2];
    low2 += low * right[2];
    top3 += top * right[3];
    low3 += low * right[3];
  }
  const std::array tile{top0[0], top0[1], low0[0], low0[1], top1[0], top1[1], low1[0], low1[1],
                        top2[0], top2[1], low2[0], low2[1], top3[0], top3[1], low3[0], low3[1]};
  for (int j = 0; j < to.columns; ++j) {
    for (int i = 0; i < to.rows; ++i) to(i, j) += sign * tile[i + tile_size * j];
  }
}

}  // namespace

void multiply_add(Window<double> to, Window<const double> a, Window<const double> b, double sign, bool lower_only) {
  if (to.rows == 0 || to.columns == 0) return;
  std::vector<double> left_store;
  std::vector<double> right_store;
  for (int start = 0; start < a.columns; start += strip_depth) {
    const int depth = std::min(strip_depth, a.columns - start);
    const std::vector<Strip> right = copy_strips(b.transposed().part(0, start, to.columns, depth), right_store);
    for (int top = 0; top < to.rows; top += strips_in_cache * tile_size) {
      const int bottom = std::min(to.rows, top + strips_in_cache * tile_size);
      const std::vector<Strip> left = copy_strips(a.part(top, start, bottom - top, depth), left_store);
      for (int column = 0; column < to.columns; column += tile_size) {
        const int width = std::min(tile_size, to.columns - column);
        for (int row = lower_only ? std::max(top, column) : top; row < bottom; row += tile_size) {
          add_tile(to.part(row, column, std::min(tile_size, bottom - row), width), left[(row - top) / tile_size],
                   right[column / tile_size], sign);
        }
      }
    }
  }
}

}  // namespace runsheet
