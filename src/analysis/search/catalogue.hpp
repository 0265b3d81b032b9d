#pragma once

#include <map>

#include "analysis/floating/phase_fixer.hpp"
#include "analysis/floating/symmetries.hpp"

namespace triad {

/// A state that a search has reached, with its symmetric copies and its translates.
struct Find {
  enum class Standing : std::uint8_t {
    wanted,
    /// It drifts, and the problem asks for steady states.
    drifting,
    /// It is singular, or could not be certified.
    doubtful
  };
  /// In the slice of the fixer.
  lapack::Vector point;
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

  [[nodiscard]] std::vector<Find>& finds() { return finds_; }
  [[nodiscard]] const std::vector<Find>& finds() const { return finds_; }
  /// Null if it is new.
  [[nodiscard]] Find* match(const newton::Landing& landing);
  void add(Find find);

 private:
  const FloatingModel& model_;
  const std::vector<StateSymmetry>& symmetries_;
  std::vector<Find> finds_;
  std::multimap<double, std::size_t> by_length_;
};

}  // namespace triad
