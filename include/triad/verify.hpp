#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <vector>

#include "triad/completeness.hpp"
#include "triad/limits.hpp"
#include "triad/problem.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// What a certificate proves of the real solutions.
struct Verification {
  /// `proved` if there are no others of any size.
  Completeness real_completeness = Completeness::unproved;
  /// Otherwise there are no others within this bound.
  std::optional<Bound> complete_within;
  std::size_t solutions = 0;
  /// Further ones that are so near the bound that the proof cannot tell on which side they lie.
  std::size_t near_bound = 0;
  /// Where each of both kinds lies: the least and the greatest value that each unknown may have.
  std::vector<std::vector<std::array<double, 2>>> boxes{};
};

/// Checks a proof that `SolveOptions::certificate` saved, in ball arithmetic and with no solver.
/// Throws `InputError`, with the reason, if it does not hold for this problem.
[[nodiscard]] Verification verify(const Problem& problem, const std::filesystem::path& certificate,
                                  const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
