#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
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
    std::map<std::size_t, std::vector<std::size_t>> by_name;
    for (std::size_t member = 0; member < parent_.size(); ++member) by_name[find(member)].push_back(member);
    std::vector<std::vector<std::size_t>> all;
    all.reserve(by_name.size());
    for (auto& [name, members] : by_name) all.push_back(std::move(members));
    return all;
  }

 private:
  std::vector<std::size_t> parent_;
};

}  // namespace triad
