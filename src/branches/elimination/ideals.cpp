#include "branches/elimination/ideals.hpp"

#include "algebra/polynomial_tools.hpp"
#include "roots/routes/routes.hpp"
#include "triad/groebner.hpp"

namespace triad {
namespace {

/// Whether completing squares leaves positive multiples of even powers, and a positive constant.
bool is_plainly_positive(Polynomial rest) {
  while (rest.degree() == 2) {
    const Term& lead = rest.terms()[0];
    if (lead.monomial.powers().size() > 1 || sgn(lead.coefficient.re()) < 0) return false;
    const Polynomial slope = rest.derivative(lead.monomial.powers()[0].variable);
    rest -= slope * slope * (Gaussian(fraction(1, 4)) / lead.coefficient);
  }
  const auto is_square = [](const Term& term) {
    return sgn(term.coefficient.re()) > 0 &&
           std::ranges::all_of(term.monomial.powers(), [](Power power) { return power.exponent % 2 == 0; });
  };
  return !rest.constant_term().is_zero() && std::ranges::all_of(rest.terms(), is_square);
}

}  // namespace

Ideal projected(const Ideal& ideal, std::size_t variables, std::size_t first, std::size_t last,
                const Budget& budget) {
  PolynomialSystem system{{}, ideal, {}};
  std::vector<std::string> kept;
  for (std::size_t j = 0; j < variables; ++j) {
    system.unknowns.push_back(std::to_string(j));
    if (j >= first && j <= last) kept.push_back(std::to_string(j));
  }
  GroebnerOptions options;
  options.limits = budget.remaining();
  return eliminate(system, kept, options).ideal.polynomials;
}

Ideal joined(Ideal ideal, const Ideal& more) {
  ideal.insert(ideal.end(), more.begin(), more.end());
  return ideal;
}

Ideal saturated(const Ideal& ideal, const Polynomial& factor, std::size_t variables, const Budget& budget) {
  return projected(joined(ideal, {Polynomial::variable(variables) * factor - 1}), variables + 1, 0,
                   variables - 1, budget);
}

Polynomial eliminant(const Ideal& ideal, std::size_t variables, std::size_t parameter, const Budget& budget) {
  const Ideal members = projected(ideal, variables, parameter, parameter, budget);
  return members.empty() ? Polynomial() : members[0];
}

std::optional<std::vector<Root>> real_roots(const Ideal& ideal, std::size_t variables, const Budget& budget) {
  SolveOptions exact;
  exact.method = Method::exact;
  RootSet found = find_roots({variables, ideal, {}, {}}, {exact, budget.quiet()});
  if (found.stopped) throw LimitError(*found.stopped);
  if (found.dimension > 0) return std::nullopt;
  std::erase_if(found.roots, [](const Root& root) { return !root.real; });
  return std::move(found.roots);
}

std::size_t position_among(const std::vector<Root>& roots, const Root& member, std::size_t first,
                           std::size_t count) {
  for (Precision precision = 64;; precision *= 2) {
    const Box wanted = to_box(member.enclose(precision), precision);
    std::vector<std::size_t> candidates;
    for (std::size_t k = 0; k < roots.size(); ++k) {
      const Box box = to_box(roots[k].enclose(precision), precision);
      if (boxes_overlap(std::span(box).first(count), std::span(wanted).subspan(first, count)))
        candidates.push_back(k);
    }
    if (candidates.empty()) throw Error("two exact computations disagree about a critical state");
    if (candidates.size() == 1) return candidates[0];
  }
}

bool has_definite_member(const Ideal& ideal, const ParameterFamily& family) {
  const auto is_positive_at = [&](const Polynomial& member, const Rational& value) {
    return is_plainly_positive(
        member.substitute(joined(identity_images(family.unknowns()), {Gaussian(value)})));
  };
  const auto is_positive = [&](const Polynomial& member) {
    return is_plainly_positive(member) ||
           (member.degree_in(family.unknowns()) == 1 && is_positive_at(member, family.range().low) &&
            is_positive_at(member, family.range().high));
  };
  return std::ranges::any_of(
      ideal, [&](const Polynomial& member) { return is_positive(member) || is_positive(-member); });
}

/// The Faddeev-LeVerrier recurrence divides only by integers.
std::vector<Polynomial> characteristic_coefficients(const std::vector<Polynomial>& rates,
                                                    const Budget& budget) {
  const std::size_t size = rates.size();
  std::vector<Polynomial> coefficients(size + 1);
  coefficients[size] = 1;
  Matrix<Polynomial> product(size, size);
  for (std::size_t k = 1; k <= size; ++k) {
    Matrix<Polynomial> next(size, size);
    for (std::size_t i = 0; i < size; ++i) product(i, i) += coefficients[size - k + 1];
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t m = 0; m < size; ++m) {
        budget.check();
        const Polynomial entry = rates[i].derivative(m);
        for (std::size_t j = 0; j < size; ++j) {
          if (k < size || i == j) next(i, j) += entry * product(m, j);
        }
      }
      coefficients[size - k] -= next(i, i) * Gaussian(fraction(1, k));
    }
    product = std::move(next);
  }
  return coefficients;
}

Ideal imaginary_pair_conditions(const std::vector<Polynomial>& characteristic, const Polynomial& square) {
  // They make the even and the odd part of the characteristic polynomial vanish.
  Ideal parts(2);
  for (std::size_t k = 0; k < characteristic.size(); ++k)
    parts[k % 2] += characteristic[k] * pow(-square, static_cast<unsigned>(k / 2));
  return parts;
}

}  // namespace triad
