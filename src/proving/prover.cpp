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
  existence::Coefficients<double> state;
  existence::Bounds bounds;

  /// It also sets the certificate's state and speeds.
  Candidate(const existence::Equations& equations, const FloatingState& resolved, const Placement& placement,
            existence::Certificate& certificate, const Budget& budget)
      : weak(equations, (set_speeds(resolved, certificate.setting), certificate.setting)),
        state(function_in(weak, certificate.state = in_space(weak, resolved, placement.shift), 0, 0)),
        bounds(weak, state, budget) {}
};

}  // namespace

Proved prove_state(const existence::Equations& equations, std::size_t position, const Resolve& resolve,
                   const Budget& budget) {
  const lapack::OwnThreads own_threads;
  existence::Certificate certificate{.solution = position};
  double aim = first_residual;
  std::optional<FloatingState> resolved(resolve(aim));
  const Placement placement = place(equations, *resolved);
  {
    const existence::WeakForm unweighted(equations, placement.setting);
    certificate.setting = balanced(
        unweighted, function_in(unweighted, in_space(unweighted, *resolved, placement.shift), 0, 0), budget);
  }
  std::optional<Candidate> candidate(std::in_place, equations, *resolved, placement, certificate, budget);
  const auto shortfall = [&](double inverse) {
    return fmt::format("the residual is {:.2g} at {} coefficients, and the proof needs {:.2g}",
                       candidate->bounds.residual, certificate.state.rows.columns(),
                       allowed_residual(candidate->bounds, inverse));
  };
  const auto resolve_to = [&](double wanted) {
    while (candidate->bounds.residual > wanted && aim > least_residual) {
      const double before = candidate->bounds.residual;
      aim = std::max(aim * std::min(wanted / before, 0.3) / 2, least_residual);
      resolved.emplace(resolve(aim));
      candidate.emplace(equations, *resolved, placement, certificate, budget);
      if (candidate->bounds.residual > 0.9 * before && aim < least_residual * 1e3) return;
    }
  };
  if (certificate.state.rows.columns() < cheap_coefficients) resolve_to(candidate->bounds.residual * 1e-4);
  // No bound on the inverse is below 10.
  existence::require(candidate->bounds.residual < 1e3 * allowed_residual(candidate->bounds, 10),
                     "the state could not be resolved: " + shortfall(10) + " or less");

  const existence::Production production(candidate->weak, candidate->state, budget);
  choose_split(candidate->weak, production, certificate, budget);
  const double estimate = find_adjoints(candidate->weak, candidate->state, production, certificate, budget);
  resolve_to(allowed_residual(candidate->bounds, estimate) / 20);
  const std::string advice = fmt::format(
      "; the inverse of the linearised equations is about {:.2g}, which grows near a bifurcation", estimate);
  existence::require(candidate->bounds.residual < 4 * allowed_residual(candidate->bounds, estimate),
                     shortfall(estimate) + advice);

  const double inverse = inverse_bound(candidate->weak, candidate->state, certificate, budget);
  existence::require(choose_radii(candidate->bounds, inverse, certificate), shortfall(inverse) + advice);
  return {claim_of(candidate->weak, candidate->state, certificate, budget), std::move(certificate)};
}

}  // namespace triad::proving
