#pragma once

#include "orbits/orbit_list.hpp"
#include "search/starts.hpp"

namespace triad {

/// How often guesses of each kind have lately reached a new or a rare orbit, for the work that they took. The
/// kinds are even parts of a range from 0 on.
class Yields {
 public:
  Yields(std::size_t kinds, double most) : work_(kinds), orbits_(kinds), most_(most) {}

  [[nodiscard]] double at(double value) const;
  void add(double value, OrbitList::Outcome outcome);

 private:
  [[nodiscard]] std::size_t kind_of(double value) const;

  Vector work_;
  Vector orbits_;
  double most_;
};

/// Makes guesses in rounds. Each is chosen from the seed and the rounds before, and work is counted, not
/// timed, so threads do not change what is found.
class OrbitSearch {
 public:
  /// Trajectories start beside the states and, if it is `blind`, at random too. All else must outlive it.
  OrbitSearch(const OrbitSolver& solver, OrbitList& list, std::vector<Vector> states, bool is_blind,
              const OrbitOptions& options, const Budget& budget);

  /// The end is `SearchEnd::limit` while there is more to do.
  [[nodiscard]] SearchSummary summary() const;
  void run();

 private:
  [[nodiscard]] std::vector<Loop> hopf_guesses() const;
  [[nodiscard]] std::vector<Loop> guesses_of_run(std::size_t number) const;
  [[nodiscard]] std::vector<Loop> joined_guesses(std::size_t most) const;
  /// Favours guesses like those that have lately brought new orbits.
  [[nodiscard]] GuessChoice choice_of(std::size_t most, std::mt19937_64& random) const;

  void attempt(std::vector<Loop> guesses);

  const OrbitSolver& solver_;
  OrbitList& list_;
  std::vector<Vector> states_;
  bool is_blind_;
  const OrbitOptions& options_;
  const Budget& budget_;
  PeriodBound bound_;
  RandomStarts random_starts_;
  std::vector<FixedSubspace> subspaces_;
  /// The trajectories so far, and up to the last new orbit.
  std::size_t runs_ = 0;
  std::size_t fruitful_runs_ = 0;
  /// So many orbits have had their variations tried.
  std::size_t varied_ = 0;
  Yields by_time_;
  Yields by_miss_;
};

}  // namespace triad
