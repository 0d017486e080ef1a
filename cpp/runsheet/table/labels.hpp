#pragma once

#include <string_view>
#include <vector>

namespace runsheet {

/// Numbers distinct texts from 0, in order of arrival. It keeps views, so the texts must outlive it.
class Labels {
 public:
  /// The text's number. A new text gets the next.
  int add(std::string_view label);

  /// -1 for a text that has not been added.
  int find(std::string_view label) const { return slots_[slot_of(label)]; }

  int size() const { return static_cast<int>(labels_.size()); }
  std::string_view operator[](int number) const { return labels_[number]; }

 private:
  std::size_t slot_of(std::string_view label) const;

  std::vector<std::string_view> labels_;
  std::vector<int> slots_ = std::vector(64, -1);  ///< A hash table with open addressing, at most half full.
};

}  // namespace runsheet
