// Let v be the original unknowns in their units, so that the measure is m + (v - c)'A(v - c) with A definite.
// No eigenvalue of a matrix exceeds its row norm, written |A|. So
//
// 1. where the measure is at most t, |v| <= |c| + sqrt(|A^-1| (t - m));
// 2. where |v| <= R, the measure is at most m + |A| (R + |c|)^2;
// 3. where |v| <= R, a form of degree d is at most R^d times the Euclidean norm of its coefficients.

#include "proof/squares/restated.hpp"

#include <set>

#include "algebra/polynomial_tools.hpp"
#include "proof/squares/forms.hpp"

namespace triad::sos {
namespace {

constexpr const char* misfit = "its new unknowns do not fit the equations";

void require_quadratic(const Polynomial& polynomial, std::size_t unknowns) {
  static_cast<void>(form_of(polynomial, unknowns));
}

bool has_short_coefficient(const Term& term) {
  constexpr std::size_t most_limbs = 1U << 14U;
  const Rational& number = term.coefficient.re();
  return mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t()) <= most_limbs;
}

Polynomial in_units(const Polynomial& polynomial, const std::vector<Rational>& units) {
  std::vector<Polynomial> images;
  images.reserve(units.size());
  for (const Rational& unit : units) images.push_back(Polynomial::term(Monomial::of(images.size()), unit));
  return polynomial.substitute(images);
}

Rational at_least(const Ball& number) {
  return to_rational(arb_midref(acb_realref(size_bound(number).get())));
}

}  // namespace

Restated::Restated(const Statement& original, const std::optional<Restatement>& restatement)
    : original_(original), images_(identity_images(original.unknowns)) {
  if (!restatement) return;
  const auto& [names, equations, units] = *restatement;
  constexpr std::size_t most_names = 150;
  require(names.size() <= most_names && units.size() == original.unknowns + names.size() &&
              equations.size() == original.equations.size(),
          misfit);
  Statement& statement = statement_.emplace(Statement{units.size(), equations, {}, true});
  unsigned degree = 0;
  for (const Polynomial& equation : original.equations) degree = std::max(degree, equation.degree());
  std::set<Monomial> leads;
  for (const Polynomial& name : names) {
    require_quadratic(name, images_.size());
    statement.equations.push_back(Polynomial::variable(images_.size()) - name);
    images_.push_back(name.substitute(images_));
    // So a short certificate cannot ask for far more unknowns, or far longer numbers, than its problem has.
    const Polynomial& image = images_.back();
    require(2 <= image.degree() && image.degree() < degree &&
                leads.insert(image.terms()[0].monomial).second &&
                std::ranges::all_of(image.terms(), has_short_coefficient),
            misfit);
  }
  for (const Polynomial& equation : equations) require_quadratic(equation, units.size());
  require(substitute_all(equations, images_) == original.equations, misfit);
  for (std::size_t j = 0; j < units.size(); ++j) {
    require(units[j] > 0, "a unit is not positive");
    statement.measure += Polynomial::term(Monomial::of(j, 2), Rational(1 / (units[j] * units[j])));
  }
  bound_names(units);
  bound_measure(units);
}

void Restated::bound_names(const std::vector<Rational>& units) {
  for (std::size_t j = original_.unknowns; j < units.size(); ++j) {
    const Polynomial scaled = in_units(images_[j], units);
    Box& parts = growth_.emplace_back(scaled.degree() + 1, exactly(0.0));
    for (const auto& [monomial, coefficient] : scaled.terms()) {
      const Ball share = exactly(Rational(coefficient.re() / units[j]));
      parts[monomial.degree()].add_product(share, share);
    }
    for (Ball& part : parts) part = root_bound(part);
  }
}

void Restated::bound_measure(const std::vector<Rational>& units) {
  const std::size_t size = original_.unknowns;
  const BallMatrix form = form_of(in_units(original_.measure, units), size);
  BallMatrix quadratic(size, size);
  BallMatrix linear(1, size);
  for (std::size_t i = 0; i < size; ++i) {
    acb_set(linear.at(0, i), form.at(0, i + 1));
    for (std::size_t j = 0; j < size; ++j) acb_set(quadratic.at(i, j), form.at(i + 1, j + 1));
  }
  BallMatrix inverse(size, size);
  require(acb_mat_inv(inverse, quadratic, checking_bits) != 0, "the measure is not definite");
  steepest_ = row_norm(quadratic);
  inverse_of_flattest_ = row_norm(inverse);
  require(is_positive_definite(std::move(quadratic)), "the measure is not definite");
  least_ = entry(form, 0, 0);
  Ball square = exactly(0.0);
  for (std::size_t i = 0; i < size; ++i) {
    const Ball minus_centre = row_product(inverse, i, linear, 0, size);
    least_ -= minus_centre * entry(linear, 0, i);
    square.add_product(minus_centre, minus_centre);
  }
  offset_ = root_bound(square);
}

Rational Restated::new_level(const Rational& level) const {
  if (is_original()) return level;
  const Ball height = exactly(original_.threshold(level)) - least_;
  const Ball radius =
      is_below(height, exactly(0.0)) ? offset_ : offset_ + root_bound(inverse_of_flattest_ * height);
  Ball square = radius * radius;
  for (const Box& parts : growth_) {
    Ball name = exactly(0.0);
    for (std::size_t degree = parts.size(); degree-- > 0;) name = name * radius + parts[degree];
    square.add_product(name, name);
  }
  return at_least(root_bound(square));
}

Rational Restated::original_level(const Rational& level) const {
  if (is_original()) return level;
  const Ball reach = exactly(level) + offset_;
  const Ball threshold = least_ + steepest_ * reach * reach;
  return at_least(original_.squared ? root_bound(threshold) : threshold);
}

}  // namespace triad::sos
