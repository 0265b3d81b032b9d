#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// A problem of any flow as polynomials, with what is needed to read their roots.
struct Formulation {
  Problem problem;
  /// Without its polynomials if they were not wanted.
  PolynomialSystem system;
  /// In the symbolic parameters. The polynomials are the rates of change times this.
  Polynomial denominator = 1;
  /// Absent for `flow = "system"`.
  std::optional<Discretisation> flow;
  std::vector<std::string> warnings;

  [[nodiscard]] bool is_written() const { return !flow || !system.polynomials.empty(); }
  [[nodiscard]] bool is_square() const {
    return flow ? flow->spec.conditions.empty() : system.polynomials.size() == system.unknowns.size();
  }
  /// Whether the polynomials are time derivatives, so that roots have a stability.
  [[nodiscard]] bool has_dynamics() const;
  /// Whether real roots are real fields.
  [[nodiscard]] bool has_real_unknowns() const { return !flow || flow->space.real; }
};

/// Sees the basis of a flow, and says whether its equations are to be written. It may throw.
using Inspection = bool (*)(const Discretisation&);

[[nodiscard]] Formulation formulate(const Problem& problem, const Budget& budget,
                                    const std::vector<std::string>& symbolic = {},
                                    Inspection inspect = nullptr);
/// The number of terms, from the triads of a sample of the equations.
[[nodiscard]] double estimated_terms(const Discretisation& flow);
[[nodiscard]] Formulation formulate_system(const Problem& problem, const std::vector<std::string>& symbolic);

}  // namespace triad
