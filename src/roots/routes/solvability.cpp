#include "triad/solvability.hpp"

#include "algebra/polynomial_tools.hpp"
#include "roots/roots.hpp"
#include "roots/routes/routes.hpp"
#include "singular/backend.hpp"

namespace triad {
namespace {

std::optional<std::pair<std::size_t, std::size_t>> find_contradictory_pair(const PolynomialSystem& system,
                                                                           const Budget& budget) {
  const std::vector<Polynomial>& all = system.polynomials;
  for (std::size_t j = 0; j < all.size(); ++j) {
    if (all[j].is_constant() && !all[j].is_zero()) return std::pair(j, j);
  }
  const kernel::Request request{Algorithm::singular_std, MonomialOrder::grevlex(), false};
  for (std::size_t second = 0; second < all.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (all[first].constant_term().is_zero() && all[second].constant_term().is_zero())
        continue;  // Both vanish at 0.
      const std::vector pair{all[first], all[second]};
      if (singular_basis({pair, system.unknowns.size()}, request, budget).extent.dimension < 0)
        return std::pair(first, second);
    }
  }
  return std::nullopt;
}

Solvability refute(const PolynomialSystem& system, const Budget& budget) {
  Solvability result;
  result.contradictory_pair = find_contradictory_pair(system, budget);
  // The fewer the equations, the shorter the certificate.
  std::vector<Polynomial> used = system.polynomials;
  for (std::size_t j = 0; j < used.size() && result.contradictory_pair; ++j) {
    if (j != result.contradictory_pair->first && j != result.contradictory_pair->second) used[j] = 0;
  }
  result.certificate = singular_lift_one({used, system.unknowns.size()}, budget);
  Polynomial sum;
  for (std::size_t j = 0; j < used.size(); ++j) sum += result.certificate[j] * system.polynomials[j];
  if (sum != Polynomial(1)) throw BackendError("the certificate from libsingular does not expand to 1");
  return result;
}

}  // namespace

Solvability solvability(const PolynomialSystem& system, const Limits& limits) {
  require_well_formed(system);
  if (system.characteristic != 0)
    throw InputError("a basis modulo " + std::to_string(system.characteristic) +
                     " says nothing of the complex solutions");
  if (!system.parameters.empty() || system.unknowns.empty())
    throw InputError("solvability needs unknowns, and a value for every parameter");
  const Budget budget(limits);
  BasisJob job({system.polynomials, system.unknowns.size()},
               {Algorithm::singular_std, MonomialOrder::grevlex(), false}, budget);
  constexpr Seconds head_start{3};
  while (!job.finished(Seconds(0.01)) && job.processor_time() < head_start) budget.check();
  if (!job.finished()) {
    // One certified root proves solvability, and the count gives the rest.
    const SolveOptions options;
    const RootSet found = find_roots({system.unknowns.size(), system.polynomials, {}}, {options, budget});
    if (found.stopped) throw LimitError(*found.stopped);
    if (!job.finished() && !found.roots.empty() && found.completeness != Completeness::unproved) {
      return {true, 0, found.with_multiplicity(), found.completeness, {}, {}};
    }
  }
  const Extent extent = job.result(budget).extent;
  if (extent.dimension < 0) return refute(system, budget);
  return {true, extent.dimension, extent.degree, Completeness::proved, {}, {}};
}

}  // namespace triad
