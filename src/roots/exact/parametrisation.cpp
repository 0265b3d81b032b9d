#include "roots/exact/parametrisation.hpp"

#include <memory>

#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

/// Newton's identities, in lowest terms. FLINT's keep one denominator, whose powers grow too long.
RationalVector from_power_sums(const RationalVector& sums, const Budget& budget) {
  RationalVector descending{1};
  for (std::size_t k = 1; k < sums.size(); ++k) {
    budget.check();
    Rational sum;
    for (std::size_t j = 1; j <= k; ++j) {
      if (sums[j] != 0) sum += sums[j] * descending[k - j];
    }
    descending.emplace_back(-sum / k);
  }
  return {descending.rbegin(), descending.rend()};
}

/// The polynomial part of f(T) * sum of traces[k]/T^(k+1). At a root t of f it is f'(t) times the sum of
/// the traced quantity over the roots with that t.
RationalVector weighted_values(const flint::FmpqPoly& squarefree, RationalVector traces) {
  const slong degree = fmpq_poly_degree(squarefree);
  traces.resize(static_cast<std::size_t>(degree));
  std::ranges::reverse(traces);
  flint::FmpqPoly product = to_fmpq_poly(traces);
  fmpq_poly_mul(product, product, squarefree);
  fmpq_poly_shift_right(product, product, degree);
  return to_coefficients(product);
}

/// Whether a polynomial over Q vanishes at values/denominator, modulo another.
bool vanishes_modulo(const Polynomial& condition, const std::vector<flint::FmpqPoly>& values,
                     const flint::FmpqPoly& denominator, const flint::FmpqPoly& modulus,
                     const Budget& budget) {
  flint::FmpqPoly sum;
  flint::FmpqPoly power;
  for (const auto& [monomial, coefficient] : condition.terms()) {
    budget.check();
    flint::FmpqPoly product;
    fmpq_poly_pow(product, denominator, condition.degree() - monomial.degree());
    for (const auto [variable, exponent] : monomial.powers()) {
      fmpq_poly_pow(power, values[variable], exponent);
      fmpq_poly_mul(product, product, power);
    }
    fmpq_poly_scalar_mul_fmpq(product, product, flint::Fmpq(coefficient.re()));
    fmpq_poly_add(sum, sum, product);
  }
  return fmpq_poly_divides(power, sum, modulus) != 0;
}

std::vector<flint::FmpqPoly> numerators_of(const Parametrisation& parametrisation) {
  std::vector<flint::FmpqPoly> values;
  values.reserve(parametrisation.numerators.size() + 1);
  for (const RationalVector& numerator : parametrisation.numerators)
    values.push_back(to_fmpq_poly(numerator));
  return values;
}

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

flint::FmpqPoly to_fmpq_poly(const RationalVector& coefficients) {
  Integer denominator = 1;
  for (const Rational& coefficient : coefficients) denominator = lcm(denominator, coefficient.get_den());
  flint::FmpzPoly whole;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    const Integer scaled = coefficients[k].get_num() * (denominator / coefficients[k].get_den());
    fmpz_poly_set_coeff_fmpz(whole, static_cast<slong>(k), flint::Fmpz(scaled));
  }
  flint::FmpqPoly polynomial;
  fmpq_poly_set_fmpz_poly(polynomial, whole);
  fmpq_poly_scalar_div_fmpz(polynomial, polynomial, flint::Fmpz(denominator));
  return polynomial;
}

RationalVector to_coefficients(const fmpq_poly_struct* polynomial) {
  RationalVector coefficients(static_cast<std::size_t>(fmpq_poly_length(polynomial)));
  for (std::size_t k = 0; k < coefficients.size(); ++k)
    coefficients[k] = flint::coefficient_of(polynomial, k);
  return coefficients;
}

std::vector<Parametrisation> parametrise(const Quotient& quotient, std::size_t unknowns,
                                         const Budget& budget) {
  std::optional<std::size_t> distinct;
  for (unsigned attempt = 0;; ++attempt) {
    const Traces traces = quotient.traces(candidate_form(unknowns, attempt));
    flint::FmpzPoly characteristic;
    fmpq_poly_get_numerator(characteristic, to_fmpq_poly(from_power_sums(traces.powers, budget)));
    flint::FmpzPolyFactors by_multiplicity;
    fmpz_poly_factor_squarefree(by_multiplicity, characteristic);
    flint::FmpqPoly squarefree;
    fmpq_poly_one(squarefree);
    std::vector<Parametrisation> pieces;
    for (slong j = 0; j < by_multiplicity->num; ++j) {
      flint::FmpqPoly factor;
      fmpq_poly_set_fmpz_poly(factor, by_multiplicity->p + j);
      fmpq_poly_mul(squarefree, squarefree, factor);
      pieces.push_back({static_cast<std::size_t>(by_multiplicity->exp[j]), to_coefficients(factor), {}, {}});
    }
    // A repeated value of t is a multiple root only if the trace form has no more rank.
    if (const auto values = static_cast<std::size_t>(fmpq_poly_degree(squarefree));
        values < quotient.size()) {
      if (!distinct) distinct = quotient.distinct_roots();
      if (values < *distinct) continue;
    }
    std::vector<RationalVector> numerators;
    for (const RationalVector& sums : traces.coordinates) {
      budget.check();
      numerators.push_back(weighted_values(squarefree, sums));
    }
    for (Parametrisation& piece : pieces) {
      piece.denominator = weighted_values(squarefree, traces.powers);
      piece.numerators = numerators;
    }
    return pieces;
  }
}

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

bool satisfies(const Parametrisation& parametrisation, const Equations& equations, const LinearForm& form,
               const Budget& budget) {
  const flint::FmpqPoly modulus = to_fmpq_poly(parametrisation.polynomial);
  const flint::FmpqPoly denominator = to_fmpq_poly(parametrisation.denominator);
  std::vector<flint::FmpqPoly> values = numerators_of(parametrisation);
  flint::FmpqPoly& t = values.emplace_back();
  fmpq_poly_shift_left(t, denominator, 1);
  flint::FmpqPoly common;
  fmpq_poly_gcd(common, modulus, denominator);
  if (fmpq_poly_is_squarefree(modulus) == 0 || fmpq_poly_degree(common) != 0) return false;

  std::vector<Polynomial> conditions = equations.polynomials;
  Polynomial& separation = conditions.emplace_back(Polynomial::variable(form.size()));
  for (std::size_t j = 0; j < form.size(); ++j) separation -= Polynomial::term(Monomial::of(j), form[j]);
  return std::ranges::all_of(conditions, [&](const Polynomial& condition) {
    return vanishes_modulo(condition, values, denominator, modulus, budget);
  });
}

bool vanishes_on(const Parametrisation& parametrisation, const Polynomial& polynomial) {
  return vanishes_modulo(polynomial, numerators_of(parametrisation),
                         to_fmpq_poly(parametrisation.denominator), to_fmpq_poly(parametrisation.polynomial),
                         {});
}

Equations over_rationals(const Equations& equations) {
  if (equations.is_real()) return equations;
  return {equations.unknowns + 1, adjoin_imaginary_unit(equations.polynomials, equations.unknowns), {}};
}

std::vector<Root> restrict_to(const Equations& equations, std::vector<Root> roots) {
  if (equations.is_real()) return roots;
  constexpr Precision enough_for_a_sign = 64;
  std::erase_if(roots, [](const Root& root) {
    return root.enclose(enough_for_a_sign).back().ball(enough_for_a_sign).approximation().imag() < 0;
  });
  for (Root& root : roots) {
    root.enclose = [whole = std::move(root.enclose)](Precision precision) {
      Point point = whole(precision);
      point.pop_back();
      return point;
    };
  }
  return roots;
}

}  // namespace triad
