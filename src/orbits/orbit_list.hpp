#pragma once

#include "orbits/guesses.hpp"
#include "orbits/orbit_record.hpp"

namespace triad {

/// The distinct prime orbits that guesses have led to.
class OrbitList {
 public:
  /// Both must outlive it.
  OrbitList(const OrbitSolver& solver, const Budget& budget) : solver_(solver), budget_(budget) {}

  [[nodiscard]] const std::vector<OrbitRecord>& records() const { return records_; }
  /// The end is left to the caller.
  [[nodiscard]] const SearchSummary& tally() const { return tally_; }

  struct Outcome {
    bool has_converged = false;
    /// Those of the listed orbit that it reached, with its own; or 0.
    std::size_t hits = 0;
  };
  /// Solves them on the budget's threads, and keeps what is within the bound.
  std::vector<Outcome> add(std::span<const Loop> guesses, const PeriodBound& bound);
  /// By what the bound measures.
  [[nodiscard]] Orbits listed() const;

 private:
  [[nodiscard]] OrbitRecord* holder_of(const ClosedTrack& closed);

  const OrbitSolver& solver_;
  const Budget& budget_;
  std::vector<OrbitRecord> records_;
  SearchSummary tally_;
  /// How many guesses led to an orbit that is not isolated, and to one that could not be polished.
  std::size_t in_families_ = 0;
  std::size_t unpolished_ = 0;
};

}  // namespace triad
