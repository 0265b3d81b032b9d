// Grouping is presentation only, so it compares doubles. It never adds or removes a solution.

#include <algorithm>
#include <cmath>

#include "algebra/polynomial_tools.hpp"
#include "analysis/results/flow_copies.hpp"
#include "analysis/solving/states.hpp"

namespace triad {
namespace {

constexpr double same_within = 1e-9;

/// Looks for a signed permutation of the variables that keeps the equations and maps the solutions.
class PermutationSearch {
 public:
  PermutationSearch(const PolynomialSystem& system, const Solution& a, const Solution& b)
      : system_(system), a_(a.values), b_(b.values), images_(a_.size()), used_(a_.size()) {}

  bool extend(std::size_t j = 0) {
    if (j == a_.size()) return images_ != identity_images(j) && keeps_equations();
    for (std::size_t source = 0; source < a_.size(); ++source) {
      for (const long sign : {1, -1}) {
        if (used_[source] || steps_left_ == 0) continue;
        if (std::abs(b_[j].real() - static_cast<double>(sign) * a_[source].real()) >
            same_within * std::abs(b_[j].real()))
          continue;
        --steps_left_;
        images_[j] = Polynomial::term(Monomial::of(source), sign);
        used_[source] = true;
        if (extend(j + 1)) return true;
        used_[source] = false;
      }
    }
    return false;
  }

 private:
  /// Rates must move with their variables. Other equations need only map to each other, up to sign.
  [[nodiscard]] bool keeps_equations() const {
    const std::vector<Polynomial>& all = system_.polynomials;
    for (std::size_t j = 0; j < all.size(); ++j) {
      const Polynomial image = all[j].substitute(images_);
      const bool kept = all.size() == a_.size()
                            ? image == images_[j].substitute(all)
                            : std::ranges::count(all, image) + std::ranges::count(all, -image) > 0;
      if (!kept) return false;
    }
    return true;
  }

  const PolynomialSystem& system_;
  const std::vector<Value>& a_;
  const std::vector<Value>& b_;
  std::vector<Polynomial> images_;
  std::vector<bool> used_;
  std::size_t steps_left_ = 2000;
};

/// What is proved of two solutions can tell them apart where doubles cannot. And a flow's mirror that the
/// truncation or a declared symmetry lacks can relate states that the equations treat differently.
bool are_alike(const Solution& a, const Solution& b) {
  const auto more_unstable = [&](const std::optional<Stability>& one, const std::optional<Stability>& other) {
    return one && other &&
           one->unstable + a.family_dimension >
               other->unstable + std::max(other->neutral, a.family_dimension);
  };
  return a.family_dimension == b.family_dimension && a.multiplicity == b.multiplicity &&
         !more_unstable(a.stability, b.stability) && !more_unstable(b.stability, a.stability);
}

double invariant_of(const Solution& solution) {
  if (solution.energy) return solution.energy->real();
  double sum = 0;
  for (const Value& value : solution.values) sum += std::abs(value.number);
  return sum;
}

}  // namespace

void group_copies(const Formulation& formulation, std::vector<Solution>& solutions, const Budget& budget) {
  constexpr std::size_t most_compared = 1000;
  std::multimap<double, const Solution*> firsts;
  std::optional<FlowCopies> are_copies;
  std::size_t groups = 0;
  for (Solution& solution : solutions) {
    budget.check();
    const double invariant = invariant_of(solution);
    const bool compared = solution.real && groups < most_compared && std::isfinite(invariant);
    for (auto near = firsts.lower_bound(invariant * (1 - same_within));
         compared && solution.group == 0 && near != firsts.end() &&
         near->first <= invariant * (1 + same_within);
         ++near) {
      if (!are_alike(*near->second, solution)) continue;
      if (formulation.flow && !are_copies) are_copies.emplace(formulation.flow->spec, same_within);
      const bool copy = are_copies ? (*are_copies)(*near->second, solution)
                                   : PermutationSearch(formulation.system, *near->second, solution).extend();
      if (copy) solution.group = near->second->group;
    }
    if (solution.group != 0) continue;
    solution.group = ++groups;
    if (compared) firsts.emplace(invariant, &solution);
  }
}

}  // namespace triad
