// The roots of a parametrisation, one irreducible factor at a time.

#include <memory>

#include "roots/exact/parametrisation.hpp"

namespace triad {
namespace {

Ball value_at(const fmpq_poly_struct* polynomial, const Ball& t) {
  Ball value = t;
  _arb_fmpz_poly_evaluate_acb(value.get(), polynomial->coeffs, polynomial->length, t.get(), t.precision());
  acb_div_fmpz(value.get(), value.get(), polynomial->den, t.precision());
  return value;
}

/// A set of conjugate roots.
class ConjugateRoots {
 public:
  ConjugateRoots(const fmpz_poly_struct* irreducible, const Parametrisation& parametrisation) {
    fmpq_poly_set_fmpz_poly(polynomial_, irreducible);
    fmpq_poly_derivative(slope_, polynomial_);
    denominator_ = reduced(parametrisation.denominator);
    for (const RationalVector& numerator : parametrisation.numerators) {
      numerators_.push_back(reduced(numerator));
      rationals_.push_back(constant_ratio(numerators_.back()));
    }
    const slong degree = fmpz_poly_degree(irreducible);
    flint::AcbMatrix isolated(1, static_cast<std::size_t>(degree));
    arb_fmpz_poly_complex_roots(isolated.at(0, 0), irreducible, 0, isolation_precision);
    for (slong j = 0; j < degree; ++j) isolated_.emplace_back(isolated.at(0, 0) + j, isolation_precision);
    // The roots of a quadratic may be Gaussian rationals as long as its coefficients.
    if (degree == 2) {
      for (const flint::FmpqPoly& numerator : numerators_)
        guess_precision_ =
            std::max(guess_precision_, 256 + 8 * (bits(numerator) + bits(denominator_) + bits(polynomial_)));
    }
  }

  [[nodiscard]] std::size_t size() const { return isolated_.size(); }
  [[nodiscard]] Parametrisation exact_form(std::size_t multiplicity) const {
    Parametrisation form{multiplicity, to_coefficients(polynomial_), to_coefficients(denominator_), {}};
    for (const flint::FmpqPoly& numerator : numerators_)
      form.numerators.push_back(to_coefficients(numerator));
    return form;
  }
  /// Arb gives a root a zero imaginary part exactly when it is real, and t is real exactly when the point is.
  [[nodiscard]] bool is_real(std::size_t root) const { return acb_is_real(isolated_[root].get()) != 0; }

  [[nodiscard]] Point enclose(std::size_t root, Precision precision) const {
    const Precision wanted = is_real(root) ? precision : std::max(precision, guess_precision_);
    for (Precision working = wanted + 64;; working *= 2) {
      if (std::optional<Point> point = try_enclose(root, wanted, working)) return std::move(*point);
    }
  }

 private:
  static constexpr Precision isolation_precision = 128;

  static Precision bits(const fmpq_poly_struct* polynomial) {
    return std::abs(_fmpz_vec_max_bits(polynomial->coeffs, polynomial->length)) +
           static_cast<slong>(fmpz_bits(polynomial->den));
  }

  [[nodiscard]] flint::FmpqPoly reduced(const RationalVector& coefficients) const {
    flint::FmpqPoly remainder = to_fmpq_poly(coefficients);
    fmpq_poly_rem(remainder, remainder, polynomial_);
    return remainder;
  }

  /// A coordinate that is rational at one of the conjugates is the same at all, so the remainders are
  /// proportional.
  [[nodiscard]] std::optional<Rational> constant_ratio(const flint::FmpqPoly& numerator) const {
    flint::FmpqPoly ratio;
    if (fmpq_poly_is_zero(numerator) != 0) return Rational(0);
    if (numerator->length != denominator_->length || fmpq_poly_divides(ratio, numerator, denominator_) == 0)
      return std::nullopt;
    return to_coefficients(ratio)[0];
  }

  /// A Gaussian rational in the ball, if the coordinate must be it or its conjugate, which lies outside.
  [[nodiscard]] std::optional<Gaussian> gaussian_value(const flint::FmpqPoly& numerator,
                                                       const Ball& value) const {
    std::optional<Gaussian> guess = value.guess_exact();
    if (!guess || guess->is_real()) return std::nullopt;
    flint::FmpqPoly real_gap;
    flint::FmpqPoly imaginary_gap;
    fmpq_poly_scalar_mul_fmpq(real_gap, denominator_, flint::Fmpq(guess->re()));
    fmpq_poly_sub(real_gap, numerator, real_gap);
    fmpq_poly_scalar_mul_fmpq(imaginary_gap, denominator_, flint::Fmpq(guess->im()));
    fmpq_poly_mul(real_gap, real_gap, real_gap);
    fmpq_poly_addmul(real_gap, imaginary_gap, imaginary_gap);
    return fmpq_poly_divides(imaginary_gap, real_gap, polynomial_) != 0 ? guess : std::nullopt;
  }

  /// Newton's method, then the bound that some root lies within degree * |f/f'|.
  [[nodiscard]] std::optional<Ball> refine(std::size_t root, Precision working) const {
    Ball t(isolated_[root].midpoint().get(), working);
    for (Precision reached = isolation_precision / 4; reached < working; reached *= 2) {
      const Ball step = value_at(polynomial_, t) / value_at(slope_, t);
      if (acb_is_finite(step.get()) == 0) return std::nullopt;
      t = (t - step).midpoint();
    }
    flint::Mag distance;
    acb_get_mag(distance, (value_at(polynomial_, t) / value_at(slope_, t)).get());
    mag_mul_ui(distance, distance, size());
    acb_add_error_mag(t.get(), distance);
    for (std::size_t other = 0; other < size(); ++other) {
      if (t.overlaps(isolated_[other]) != (other == root)) return std::nullopt;
    }
    return is_real(root) ? t.real_part() : t;
  }

  /// Newton's method may not converge from the isolating ball when roots cluster; Arb's always does.
  [[nodiscard]] std::optional<Ball> isolate_again(std::size_t root, Precision working) const {
    flint::FmpzPoly whole;
    fmpq_poly_get_numerator(whole, polynomial_);
    flint::AcbMatrix all(1, size());
    arb_fmpz_poly_complex_roots(all.at(0, 0), whole, 0, working);
    std::vector<Ball> inside;
    for (std::size_t j = 0; j < size(); ++j) {
      if (acb_overlaps(all.at(0, j), isolated_[root].get()) != 0) inside.emplace_back(all.at(0, j), working);
    }
    return inside.size() == 1 ? std::optional(inside[0]) : std::nullopt;
  }

  [[nodiscard]] std::optional<Point> try_enclose(std::size_t root, Precision wanted,
                                                 Precision working) const {
    std::optional<Ball> t = refine(root, working);
    if ((!t || !t->is_accurate(working / 4)) && working > 8 * wanted + 4 * bits(polynomial_))
      t = isolate_again(root, working);
    if (!t) return std::nullopt;
    const Ball denominator = value_at(denominator_, *t);
    Point point;
    for (std::size_t j = 0; j < numerators_.size(); ++j) {
      if (const std::optional<Rational>& rational = rationals_[j]) {
        point.emplace_back(Gaussian(*rational));
        continue;
      }
      const Ball value = value_at(numerators_[j], *t) / denominator;
      if (!value.is_accurate(wanted)) return std::nullopt;
      const std::optional<Gaussian> exact =
          is_real(root) ? std::nullopt : gaussian_value(numerators_[j], value);
      point.push_back(exact ? Enclosure(*exact) : Enclosure(Ball(value.get(), wanted + 64)));
    }
    return point;
  }

  flint::FmpqPoly polynomial_;
  flint::FmpqPoly slope_;
  flint::FmpqPoly denominator_;
  std::vector<flint::FmpqPoly> numerators_;
  std::vector<std::optional<Rational>> rationals_;
  std::vector<Ball> isolated_;
  Precision guess_precision_ = 256;
};

}  // namespace

std::vector<Root> roots_of(const Parametrisation& parametrisation, const Budget& budget) {
  flint::FmpzPoly whole;
  fmpq_poly_get_numerator(whole, to_fmpq_poly(parametrisation.polynomial));
  flint::FmpzPolyFactors factors;
  fmpz_poly_factor(factors, whole);
  std::vector<Root> roots;
  for (slong j = 0; j < factors->num; ++j) {
    budget.check();
    const auto conjugates = std::make_shared<const ConjugateRoots>(factors->p + j, parametrisation);
    const auto form =
        std::make_shared<const Parametrisation>(conjugates->exact_form(parametrisation.multiplicity));
    for (std::size_t root = 0; root < conjugates->size(); ++root) {
      roots.push_back(
          {parametrisation.multiplicity, conjugates->is_real(root),
           [conjugates, root](Precision precision) { return conjugates->enclose(root, precision); }, form});
    }
  }
  return roots;
}

}  // namespace triad
