#include "proof/statement.hpp"

#include "algebra/polynomial_tools.hpp"
#include "symmetry/translations.hpp"

namespace triad {

std::optional<std::string> obstacle_to_proof(const Formulation& formulation) {
  if (!formulation.has_real_unknowns())
    return "the force is not real, so no solution is: --method auto lists the complex ones";
  return std::nullopt;
}

bool may_drift(const Formulation& formulation, bool travelling) {
  return travelling && formulation.flow && !rotating_pairs(*formulation.flow).empty() &&
         !uniform_directions(*formulation.flow, false).empty();
}

Measure usual_measure(const Formulation& formulation) {
  return formulation.flow && !formulation.flow->spec.viscosity.is_zero() ? Measure::dissipation
                                                                         : Measure::norm;
}

void require_measure(const Formulation& formulation, Measure measure) {
  if (!formulation.has_real_unknowns())
    throw InputError("the force is not real, so no solution has a size to bound");
  if (measure != Measure::norm && usual_measure(formulation) != measure)
    throw InputError("only a viscous flow has a dissipation to bound: use --max-norm");
}

sos::Statement statement_of(const Formulation& formulation, Measure measure) {
  require_measure(formulation, measure);
  const PolynomialSystem& system = formulation.system;
  if (measure == Measure::norm)
    return {system.unknowns.size(), system.polynomials, squared_norm(formulation), true};
  return {system.unknowns.size(), system.polynomials, dissipation(formulation.flow.value()), false};
}

std::string fingerprint_of(const sos::Statement& statement) {
  std::vector<Polynomial> all = statement.equations;
  all.push_back(statement.measure);
  return fingerprint_of(all);
}

std::string name_of(Measure measure) {
  return measure == Measure::norm ? "norm" : "dissipation";
}

}  // namespace triad
