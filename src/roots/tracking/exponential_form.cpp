#include "roots/tracking/exponential_form.hpp"

#include "algebra/polynomial_tools.hpp"

namespace triad {

ExponentialForm::ExponentialForm(const Equations& equations)
    : originals_(identity_images(equations.unknowns)) {
  for (const auto& [cosine, sine] : equations.cosine_sine_pairs) {
    const Polynomial forward = Polynomial::variable(cosine);
    const Polynomial backward = Polynomial::variable(sine);
    originals_[cosine] = (forward + backward) * Gaussian(Rational(1, 2));
    originals_[sine] = (forward - backward) * Gaussian(0, Rational(1, 2));
  }
  equations_ = {equations.unknowns, substitute_all(equations.polynomials, originals_), equations.norms, {}};
  // The equations of a pair are neighbours. Combined in the same way, their large and small terms separate.
  std::vector<Polynomial>& rows = equations_.polynomials;
  for (std::size_t j = 0; j + 1 < rows.size(); ++j) {
    Polynomial forward = rows[j] - rows[j + 1] * Gaussian::i();
    Polynomial backward = rows[j] + rows[j + 1] * Gaussian::i();
    if (forward.terms().size() + backward.terms().size() >=
        rows[j].terms().size() + rows[j + 1].terms().size())
      continue;
    rows[j] = std::move(forward);
    rows[++j] = std::move(backward);
  }
}

Root ExponentialForm::original(const Root& root) const {
  return {root.multiplicity, false, [originals = originals_, enclose = root.enclose](Precision precision) {
            return evaluate_all(originals, enclose(precision));
          }};
}

ComplexVector ExponentialForm::original(const ComplexVector& point) const {
  ComplexVector result;
  for (const Polynomial& original : originals_) {
    Complex& sum = result.emplace_back();
    for (const Term& term : original.terms())
      sum += term.coefficient.to_complex() * point[term.monomial.powers()[0].variable];
  }
  return result;
}

}  // namespace triad
