#include "branches/elimination/locus_polynomials.hpp"

#include <algorithm>

#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"
#include "branches/elimination/ideals.hpp"
#include "singular/backend.hpp"

namespace triad {
namespace {

/// Whether some of the points lie on its zeros to a small share of the extent of the locus. Each is tested
/// exactly, since a long polynomial cancels far beyond doubles.
bool vanishes_on(const Polynomial& factor, const std::vector<std::array<double, 2>>& points) {
  constexpr double near = 1e-7;
  constexpr std::size_t tested = 7;
  std::array<double, 2> sizes{};
  for (const auto& [first, second] : points)
    sizes = {std::max(sizes[0], std::abs(first)), std::max(sizes[1], std::abs(second))};
  const Rational least(near * std::max(sizes[0], sizes[1]) / 1000);
  for (std::size_t k = 1; k <= tested; ++k) {
    const auto& [first, second] = points[k * points.size() / (tested + 1)];
    const std::vector<Gaussian> point{Rational(first), Rational(second)};
    Rational allowed;
    for (const std::size_t j : {0, 1})
      allowed += abs(factor.derivative(j).evaluate(point).re()) * (Rational(near * sizes.at(j)) + least);
    if (abs(factor.evaluate(point).re()) > allowed) return false;
  }
  return true;
}

}  // namespace

void add_locus_polynomials(const Formulation& symbolic, bool of_hopf_points, std::span<Locus> loci,
                           const Budget& budget) {
  const auto is_wanted = [&](const Locus& locus) {
    return (locus.kind == EventKind::hopf) == of_hopf_points;
  };
  if (std::ranges::none_of(loci, is_wanted)) return;

  // After the unknowns and the parameters come a squared frequency, and the reciprocal of the denominator.
  const std::vector<Polynomial>& rates = symbolic.system.polynomials;
  const std::size_t count = rates.size();
  const std::vector<Polynomial> characteristic = characteristic_coefficients(rates, budget);
  const Polynomial square = Polynomial::variable(count + 2);
  Ideal ideal = joined(rates, of_hopf_points ? imaginary_pair_conditions(characteristic, square)
                                             : Ideal{characteristic[0], square});
  ideal.push_back(Polynomial::variable(count + 3) * symbolic.denominator - 1);
  const Ideal members = projected(ideal, count + 4, count, count + 1, budget);
  if (members.empty()) return;

  const Factorisation factors = singular_factors({std::span(members).first(1), 2}, budget);
  for (Locus& locus : loci) {
    std::vector<Polynomial> vanishing;
    for (const auto& [factor, power] : factors.factors) {
      if (is_wanted(locus) && vanishes_on(factor, locus.points)) vanishing.push_back(factor);
    }
    if (vanishing.size() == 1) locus.polynomial = normalised(vanishing[0], MonomialOrder::grevlex(), 2);
  }
}

}  // namespace triad
