// Grouping is presentation only, so it compares doubles. It never adds or removes a solution.

#include <algorithm>
#include <cmath>

#include "nonlinear/tolerances.hpp"
#include "results/describe.hpp"
#include "support/partition.hpp"
#include "symmetry/flow_copies.hpp"
#include "symmetry/state_symmetry.hpp"
#include "symmetry/system_symmetries.hpp"

namespace triad {
namespace {

/// Copies agree to this relative difference.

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

void unite_flow_copies(const FlowSpec& spec, std::span<const Solution> real, Partition& copies,
                       const Budget& budget) {
  constexpr std::size_t most_compared = 1000;
  std::multimap<double, std::size_t> firsts;
  std::optional<FlowCopies> are_copies;
  for (std::size_t k = 0; k < real.size() && firsts.size() < most_compared; ++k) {
    budget.check();
    const double energy = real[k].energy.value().real();
    if (!std::isfinite(energy)) continue;
    for (auto near = firsts.lower_bound(energy * (1 - tolerance::listed_copies));
         copies.find(k) == k && near != firsts.end() &&
         near->first <= energy * (1 + tolerance::listed_copies);
         ++near) {
      if (!are_alike(real[near->second], real[k])) continue;
      if (!are_copies) are_copies.emplace(spec, tolerance::listed_copies);
      if ((*are_copies)(real[near->second], real[k])) copies.unite(near->second, k);
    }
    if (copies.find(k) == k) firsts.emplace(energy, k);
  }
}

/// Joins each solution to its image under each generator of the system's symmetries.
void unite_system_copies(const Formulation& formulation, std::span<const Solution> real, Partition& copies,
                         const Budget& budget) {
  // Any weights would do, so long as different solutions seldom have the same sum.
  const auto weighted_sum = [](std::span<const double> point) {
    double sum = 0;
    for (std::size_t j = 0; j < point.size(); ++j)
      sum += std::asinh(1e30 * point[j]) * std::sin(static_cast<double>(j * j + 1));
    return sum;
  };
  std::vector<std::vector<double>> points;
  std::multimap<double, std::size_t> by_sum;
  for (const Solution& solution : real) {
    std::ranges::transform(solution.values, std::back_inserter(points.emplace_back()), &Value::real);
    if (const double sum = weighted_sum(points.back()); std::isfinite(sum))
      by_sum.emplace(sum, points.size() - 1);
  }
  const std::size_t unknowns = formulation.system.unknowns.size();
  const double reach = tolerance::listed_copies * static_cast<double>(unknowns);
  const auto agree = [](double a, double b) {
    return std::abs(a - b) <= tolerance::listed_copies * std::abs(b);
  };
  for (SignedPermutation& action :
       symmetry_generators(formulation.system.polynomials, unknowns, formulation.has_dynamics(), budget)) {
    const StateSymmetry symmetry{std::move(action)};
    for (const auto& [own_sum, k] : by_sum) {
      budget.check();
      const std::vector<double> image = symmetry.image(points[k]);
      const double sum = weighted_sum(image);
      for (auto near = by_sum.lower_bound(sum - reach); near != by_sum.end() && near->first <= sum + reach;
           ++near) {
        if (!std::ranges::equal(image, points[near->second], agree) ||
            !are_alike(real[k], real[near->second]))
          continue;
        copies.unite(k, near->second);
        break;
      }
    }
  }
}

std::span<const Solution> real_ones(const std::vector<Solution>& solutions) {
  return {solutions.begin(), std::ranges::find(solutions, false, &Solution::real)};
}

void number_groups(Partition& copies, std::vector<Solution>& solutions) {
  std::size_t groups = 0;
  std::map<std::size_t, std::size_t> hits;
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    solutions[k].group = copies.find(k) == k ? ++groups : solutions[copies.find(k)].group;
    hits[solutions[k].group] += solutions[k].hits;
  }
  for (Solution& solution : solutions) solution.hits = hits[solution.group];
}

}  // namespace

void group_copies(const Formulation& formulation, std::vector<Solution>& solutions, const Budget& budget) {
  if (formulation.flow) return group_copies(formulation.flow->spec, solutions, budget);
  Partition copies(solutions.size());
  if (real_ones(solutions).size() > 1) unite_system_copies(formulation, real_ones(solutions), copies, budget);
  number_groups(copies, solutions);
}

void group_copies(const FlowSpec& spec, std::vector<Solution>& solutions, const Budget& budget) {
  Partition copies(solutions.size());
  if (real_ones(solutions).size() > 1) unite_flow_copies(spec, real_ones(solutions), copies, budget);
  number_groups(copies, solutions);
}

}  // namespace triad
