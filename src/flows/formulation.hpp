#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flows/discretisation.hpp"
#include "support/budget.hpp"

namespace triad {

/// A problem of any flow as polynomials, with what is needed to read their roots.
struct Formulation {
  /// It is in the form that `restated` gives.
  Problem problem;
  /// It lacks its polynomials if they were not wanted.
  PolynomialSystem system;
  /// The polynomials are the rates of change times this, which has only the symbolic parameters.
  Polynomial denominator = 1;
  /// It is absent for `flow = "system"`.
  std::optional<Discretisation> flow;
  std::vector<std::string> warnings;
  /// How many equations of a `system` are constraints. If they give their variables, the polynomials are
  /// rates under which a breach of each decays as exp(-t). Otherwise `has_rates` is false.
  std::size_t constraints = 0;
  bool has_rates = true;
  /// If they do: for the position of each constraint, the change of that variable which makes all hold. It is
  /// multiplied by the denominator.
  std::map<std::size_t, Polynomial> repairs;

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
[[nodiscard]] inline bool never_write(const Discretisation& /*flow*/) {
  return false;
}

[[nodiscard]] Formulation formulate(const Problem& problem, const Budget& budget,
                                    const std::vector<std::string>& symbolic = {},
                                    Inspection inspect = nullptr,
                                    Rounding rounding = Rounding::of_coefficients,
                                    std::size_t most_unknowns = bounds::unknowns);
/// The same problem, as earlier releases rounded it.
[[nodiscard]] Formulation with_each_root_rounded(const Formulation& formulation, const Budget& budget);
/// The number of terms, from the triads of a sample of the equations.
[[nodiscard]] double estimated_terms(const Discretisation& flow);
[[nodiscard]] Formulation formulate_system(const Problem& problem, const std::vector<std::string>& symbolic,
                                           Rounding rounding);

/// The mean square of the total velocity; for a `system`, the sum of the squares of the unknowns.
[[nodiscard]] Polynomial squared_norm(const Formulation& formulation);
/// What `Decoder::dissipation` gives.
[[nodiscard]] Polynomial dissipation(const Discretisation& flow);

}  // namespace triad
