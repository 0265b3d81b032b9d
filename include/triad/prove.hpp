#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "triad/solve.hpp"
#include "triad/verify.hpp"

// Proofs that states exist for the equations themselves, with no truncation (docs/existence.md).
#pragma GCC visibility push(default)

namespace triad {

struct ProveOptions {
  /// For the states of the problem's own truncation. Its `certificate` is where the proofs are saved, and its
  /// limits hold for all the work.
  SolveOptions solve;
  /// The positions of the solutions to prove. With none, one copy of each real solution is tried.
  std::vector<std::size_t> solutions;
};

struct Proofs {
  std::vector<ExistenceProof> proofs;
  std::vector<std::string> warnings;
};

/// Solves the problem, resolves each state as far as its proof needs, and proves it if it can.
/// A state that is not proved is an answer. At a limit it saves the proofs so far, and throws them in a
/// `Stopped<Proofs>`. If they cannot be saved, it throws them in an `Unsaved<Proofs>`.
[[nodiscard]] Proofs prove(const Problem& problem, const ProveOptions& options = {});

/// The same from saved states of the flow, which start at their own truncation and must solve it.
[[nodiscard]] Proofs prove_saved(const Problem& problem, const Result& saved,
                                 const ProveOptions& options = {});

}  // namespace triad

#pragma GCC visibility pop
