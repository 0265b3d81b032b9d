#pragma once

#include <string>
#include <string_view>

#include "models/homotopy.hpp"
#include "symmetry/fixed_subspace.hpp"
#include "triad/cluster.hpp"

namespace triad {

/// One start of a search. What comes of it depends on nothing but this and the problem.
struct Start {
  enum class Kind : std::uint8_t {
    /// Damped Newton steps.
    guess,
    /// Newton steps within a trust region.
    random,
    /// A state of a smaller truncation.
    carried,
    /// The branch through a state, towards more or less damping.
    more_damping,
    less_damping,
    /// A descent of the residual, and then a few steps within a trust region.
    descending,
    /// Fewer steps within a trust region than a random start gets.
    brief
  };
  Kind kind = Kind::random;
  Embedded state;
  /// The position of the subspace that a random start stays in.
  std::size_t subspace = 0;
  /// If it has entries, the state is first moved as far as this is long, along its response to it.
  Vector push{};
};

/// Follows starts on one problem.
class StartRunner {
 public:
  StartRunner(const Problem& problem, const NewtonOptions& options, const Budget& budget);

  [[nodiscard]] const FloatingModel& model() const { return model_; }
  [[nodiscard]] const std::vector<StateSymmetry>& symmetries() const { return symmetries_; }
  [[nodiscard]] const std::vector<FixedSubspace>& subspaces() const { return subspaces_; }
  [[nodiscard]] const std::vector<Jacobian::Entry>& damping() const { return damping_; }
  /// The problem, in a form that another process can read.
  [[nodiscard]] const std::string& problem_bytes() const { return problem_bytes_; }
  /// On the budget's threads, and on the cluster if there is one.
  [[nodiscard]] std::vector<StartOutcome> follow(std::span<const Start> starts, const Budget& budget,
                                                 Cluster* cluster) const;

 private:
  [[nodiscard]] StartOutcome follow(const Start& start, const Budget& budget) const;
  [[nodiscard]] NewtonResult from_afar(const Start& start, const Budget& budget) const;

  FloatingModel model_;
  std::string problem_bytes_;
  std::vector<StateSymmetry> symmetries_;
  std::vector<FixedSubspace> subspaces_;
  std::vector<Jacobian::Entry> damping_;
  std::shared_ptr<const System> rates_;
};

constexpr std::string_view starts_request = "starts";
/// Answers a request from `StartRunner::follow`, which follows that word.
[[nodiscard]] std::string serve_starts(std::string_view request, const Budget& budget);

}  // namespace triad
