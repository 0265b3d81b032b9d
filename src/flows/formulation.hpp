#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// A problem of any flow as polynomials, with what is needed to read their roots.
struct Formulation {
  PolynomialSystem system;
  /// In the symbolic parameters. The polynomials are the rates of change times this.
  Polynomial denominator = 1;
  /// Absent for `flow = "system"`.
  std::optional<Discretisation> flow;
  std::vector<std::string> warnings;

  [[nodiscard]] bool is_square() const { return system.polynomials.size() == system.unknowns.size(); }
  /// Whether the polynomials are time derivatives, so that roots have a stability.
  [[nodiscard]] bool has_dynamics() const;
  /// Whether real roots are real fields.
  [[nodiscard]] bool has_real_unknowns() const { return !flow || flow->space.real; }
};

/// `inspect` sees the basis of a flow before its equations are written, and may throw.
[[nodiscard]] Formulation formulate(const Problem& problem, const Budget& budget,
                                    const std::vector<std::string>& symbolic = {},
                                    void (*inspect)(const Discretisation&) = nullptr);
/// The number of quadratic terms, from the triads of a sample of the equations.
[[nodiscard]] double estimated_terms(const Discretisation& flow);
[[nodiscard]] Formulation formulate_system(const Problem& problem, const std::vector<std::string>& symbolic);

}  // namespace triad
