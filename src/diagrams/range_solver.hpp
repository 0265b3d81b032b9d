#pragma once

#include <memory>

#include "branches/family.hpp"
#include "diagrams/curve_tests.hpp"
#include "methods/method_choice.hpp"
#include "roots/tracking/path_search.hpp"
#include "singular/backend.hpp"

namespace triad {

/// Finds all states at one value of the parameter after another.
///
/// Small systems are solved afresh. For a larger or harder one, the roots are counted once, at a random
/// value: no other value has more isolated roots. They are then tracked from value to value. A value is
/// `counted` if that many are certified and a test modulo a prime finds no curve of roots. Any other is
/// solved afresh.
class RangeSolver {
 public:
  /// A count gets `patience`, unless the options name a time.
  RangeSolver(const ParameterFamily& family, const Search& search, Seconds patience);
  /// Work on the values that are to come can then start early.
  void expect(const std::vector<Rational>& values) { curve_tests_.expect(values); }
  /// The formulation is that at the value.
  [[nodiscard]] States solve(const Formulation& formulation, const Rational& value);
  /// The same for states that only start branches, and need no grade. Where `auto` cannot count, a short
  /// search gives them.
  [[nodiscard]] States seeds(const Formulation& formulation, const Rational& value);
  /// Whether the seeds are as complete as a result.
  [[nodiscard]] bool seeds_as_it_solves(const Formulation& formulation) const;

 private:
  void count_from_now_on();
  [[nodiscard]] bool may_not_count(const Equations& equations) const;
  void choose_method(const Equations& equations);
  void prepare_reuse();
  [[nodiscard]] States solve_afresh(const Formulation& formulation);
  [[nodiscard]] States count(const Formulation& formulation, const Rational& value);

  [[nodiscard]] bool is_complete(const PathSearch& paths) const;

  const ParameterFamily& family_;
  const SolveOptions& asked_;
  SolveOptions options_;  ///< With the method that suits many values.
  Seconds patience_;
  Experience experience_;
  Budget quiet_;
  Search search_;
  const Budget& loud_;
  /// Whether the last fresh solve took many more paths than the size suggests.
  bool was_hard_ = false;
  bool tried_reuse_ = false;
  RootSet generic_;
  std::unique_ptr<PathSearch> previous_;
  CurveTests curve_tests_;
};

}  // namespace triad
