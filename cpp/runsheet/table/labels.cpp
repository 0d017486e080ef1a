#include "runsheet/table/labels.hpp"

#include <cstdint>

namespace runsheet {

std::size_t Labels::slot_of(std::string_view label) const {
  // Fowler, Noll and Vo's hash. Most cells are a few bytes long, and for those a plain loop beats the library's calls.
  std::uint32_t hash = 2166136261;
  for (const char letter : label) hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619;
  for (std::size_t slot = hash ^ hash >> 15;; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot] < 0) return slot;
    const std::string_view known = labels_[slots_[slot]];
    if (known.size() != label.size()) continue;
    std::size_t alike = 0;
    while (alike < label.size() && known[alike] == label[alike]) ++alike;
    if (alike == label.size()) return slot;
  }
}

int Labels::add(std::string_view label) {
  int& number = slots_[slot_of(label)];
  if (number >= 0) return number;
  number = size();
  labels_.push_back(label);
  if (2 * labels_.size() > slots_.size()) {
    slots_.assign(4 * slots_.size(), -1);
    for (int known = 0; known < size(); ++known) slots_[slot_of(labels_[known])] = known;
  }
  return size() - 1;
}

}  // namespace runsheet
