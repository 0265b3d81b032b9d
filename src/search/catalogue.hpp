#pragma once

#include <map>

#include "models/model.hpp"
#include "symmetry/moving_frame.hpp"
#include "symmetry/state_symmetry.hpp"

namespace triad {

/// A state that a search has reached, with its symmetric copies and its translates.
struct FoundState {
  enum class Standing : std::uint8_t {
    wanted,
    /// It drifts, and the problem asks for steady states.
    drifting,
    /// It is singular, or could not be certified.
    doubtful
  };
  /// In the slice of the fixer.
  Vector point;
  PhaseFixer fixer;
  Standing standing = Standing::wanted;
  /// The number of the start that first reached it, from 1.
  std::size_t first_start = 0;
  std::size_t hits = 1;
};

/// The distinct states so far, compared in doubles.
class Catalogue {
 public:
  Catalogue(const FloatingModel& model, const std::vector<StateSymmetry>& symmetries)
      : model_(model), symmetries_(symmetries) {}

  [[nodiscard]] std::vector<FoundState>& finds() { return finds_; }
  [[nodiscard]] const std::vector<FoundState>& finds() const { return finds_; }
  /// Null if it is new.
  [[nodiscard]] FoundState* match(const NewtonResult& root);
  void add(FoundState find);

 private:
  const FloatingModel& model_;
  const std::vector<StateSymmetry>& symmetries_;
  std::vector<FoundState> finds_;
  std::multimap<double, std::size_t> by_length_;
};

}  // namespace triad
