#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "triad/completeness.hpp"
#include "triad/limits.hpp"
#include "triad/problem.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// Whether the untruncated equations are proved to have a solution near a computed state.
struct ExistenceProof {
  /// The position of the state in its result.
  std::size_t solution = 0;
  bool proved = false;
  /// If it is not proved: which bound failed, and what might help. Nothing below is set then.
  std::string reason;
  /// The norm of a difference between states, as a formula.
  std::string norm{};
  /// A solution lies within the radius of the resolved state.
  double radius = 0;
  /// No other solution of the kind `unique_among` lies within this distance.
  double unique_within = 0;
  /// The least and the greatest value that each quantity of the solution may have.
  std::map<std::string, std::array<double, 2>> enclosures{};
  /// Each is a map that leaves the solution as it is, such as [-u](-x).
  std::vector<std::string> symmetries{};
  /// Such as "steady state of its symmetry".
  std::string unique_among{};
};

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
  /// A certificate of `prove` sets these, and nothing above.
  std::vector<ExistenceProof> proofs{};
};

/// Checks a proof that `SolveOptions::certificate` saved, in ball arithmetic and with no solver.
/// Throws `InputError`, with the reason, if it does not hold for this problem.
[[nodiscard]] Verification verify(const Problem& problem, const std::filesystem::path& certificate,
                                  const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
