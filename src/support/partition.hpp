#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace triad {

/// Disjoint sets over 0 to size - 1, each named by its smallest member.
class Partition {
 public:
  explicit Partition(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  std::size_t find(std::size_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  void unite(std::size_t a, std::size_t b) {
    const std::size_t first = find(a);
    const std::size_t second = find(b);
    parent_[std::max(first, second)] = std::min(first, second);
  }

  /// The sets by increasing smallest member, each in increasing order.
  std::vector<std::vector<std::size_t>> sets() {
    std::vector<std::vector<std::size_t>> by_name(parent_.size());
    for (std::size_t member = 0; member < parent_.size(); ++member) by_name[find(member)].push_back(member);
    std::erase(by_name, std::vector<std::size_t>());
    return by_name;
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace triad
