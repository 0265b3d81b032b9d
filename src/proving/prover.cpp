#include "proving/prover.hpp"

#include <fmt/format.h>

#include "linear/lapack.hpp"
#include "proof/existence_claim.hpp"
#include "proving/adjoints.hpp"
#include "proving/constants.hpp"
#include "proving/placement.hpp"

namespace triad::proving {
namespace {

/// Adjoints of a state with this residual serve any finer one.
constexpr double first_residual = 1e-8;
constexpr double least_residual = 1e-14;
/// Below this many coefficients, narrow enclosures cost next to nothing.
constexpr std::size_t cheap_coefficients = 3000;

/// A state in the space of its proof.
struct Candidate {
  existence::WeakForm weak;
  existence::Functions stored;
  existence::Coefficients<double> state;
  existence::Bounds bounds;

  Candidate(const existence::Equations& equations, const existence::Setting& setting,
            const FloatingState& resolved, const Placement& placement, const Budget& budget)
      : weak(equations, with_speeds(resolved, setting)),
        stored(in_space(weak, resolved, placement.shift)),
        state(function_in(weak, stored, 0, 0)),
        bounds(weak, state, budget) {}

  [[nodiscard]] std::string shortfall(double inverse) const {
    return fmt::format("the residual is {:.2g} at {} coefficients, and the proof needs {:.2g}",
                       bounds.residual, stored.rows.columns(), allowed_residual(bounds, inverse));
  }
};

existence::Setting weighted_setting(const existence::Equations& equations, const FloatingState& resolved,
                                    const Placement& placement, const Budget& budget) {
  const existence::WeakForm weak(equations, with_speeds(resolved, placement.setting));
  return balanced(weak, function_in(weak, in_space(weak, resolved, placement.shift), 0, 0), budget);
}

}  // namespace

Proved prove_state(const existence::Equations& equations, std::size_t position, const Resolve& resolve,
                   const Budget& budget) {
  const lapack::OwnThreads own_threads;
  double aim = first_residual;
  const FloatingState first = resolve(aim);
  const Placement placement = place(equations, first);
  const existence::Setting setting = weighted_setting(equations, first, placement, budget);
  Candidate candidate(equations, setting, first, placement, budget);
  const auto resolve_to = [&](double wanted) {
    while (candidate.bounds.residual > wanted && aim > least_residual) {
      aim = std::max(aim * std::min(wanted / candidate.bounds.residual, 0.3) / 2, least_residual);
      try {
        Candidate finer(equations, setting, resolve(aim), placement, budget);
        if (finer.bounds.residual < candidate.bounds.residual) candidate = std::move(finer);
      } catch (const existence::Unproved&) {
        return;  // The state in hand may still do.
      }
    }
  };
  if (candidate.stored.rows.columns() < cheap_coefficients) resolve_to(candidate.bounds.residual * 1e-4);
  // The margin allows no bound on the inverse below 10. A state that is far short of that is not worth its
  // adjoints.
  existence::require(candidate.bounds.residual < 1e3 * allowed_residual(candidate.bounds, 10),
                     "the state could not be resolved: " + candidate.shortfall(10) + " or less");

  existence::Certificate certificate{.solution = position};
  const double estimate = [&] {
    const existence::Production production(candidate.weak, candidate.state, budget);
    choose_split(candidate.weak, production, certificate, budget);
    return find_adjoints(candidate.weak, candidate.state, production, certificate, budget);
  }();
  resolve_to(allowed_residual(candidate.bounds, estimate) / 20);
  const std::string advice = fmt::format(
      "; the inverse of the linearised equations is about {:.2g}, which grows near a bifurcation", estimate);
  existence::require(candidate.bounds.residual < 4 * allowed_residual(candidate.bounds, estimate),
                     candidate.shortfall(estimate) + advice);

  certificate.setting = candidate.weak.setting;
  certificate.state = candidate.stored;
  const double inverse = inverse_bound(candidate.weak, candidate.state, certificate, budget);
  existence::require(choose_radii(candidate.bounds, inverse, certificate),
                     candidate.shortfall(inverse) + advice);
  return {claim_of(candidate.weak, candidate.state, certificate, budget), std::move(certificate)};
}

}  // namespace triad::proving
