// The roots of a factor g of f modulo the prime are together one point, over the ring of polynomials modulo
// g. Any whole g with those residues gives the same ring of p-adic numbers. So g stays fixed, and only the
// point gains digits. The parametrisation then follows from sums over all the roots.

#include "roots/exact/hensel.hpp"

#include <cmath>
#include <map>

#include "algebra/polynomial_tools.hpp"
#include "roots/tracking/start_system.hpp"

namespace triad {
namespace {

using flint::Fmpz;
using flint::FmpzMatrix;
using flint::FmpzPoly;

/// The inverse of the Jacobian is carried to about this length. Each later step gains as many bits.
constexpr flint_bitcnt_t bits_of_the_inverse = 100;
constexpr flint_bitcnt_t most_lifted_bits = 8000;

/// The equations with whole coefficients, and their Jacobian.
struct WholeSystem {
  explicit WholeSystem(const Equations& source) : slopes(source.unknowns, source.unknowns) {
    for (std::size_t i = 0; i < source.unknowns; ++i) {
      equations.push_back(primitive_part(source.polynomials[i]));
      for (std::size_t j = 0; j < source.unknowns; ++j) slopes(i, j) = equations[i].derivative(j);
    }
  }

  std::vector<Polynomial> equations;
  Matrix<Polynomial> slopes;
};

/// The roots of one factor.
class Conjugates {
 public:
  /// The coordinates are polynomials in a root of the monic factor.
  Conjugates(const WholeSystem& system, const nmod_poly_struct* factor,
             const std::vector<flint::NmodPoly>& coordinates)
      : system_(&system),
        degree_(static_cast<std::size_t>(nmod_poly_degree(factor))),
        modulus_(Integer(factor->mod.n)),
        gain_(Integer(factor->mod.n)),
        point_(coordinates.size()),
        inverse_(size(), size()) {
    fmpz_poly_set_nmod_poly(factor_, factor);
    fmpz_poly_power_sums(power_sums_, factor_, static_cast<slong>(degree_));
    for (std::size_t j = 0; j < point_.size(); ++j) {
      flint::NmodPoly remainder(factor->mod.n);
      nmod_poly_rem(remainder, coordinates[j], factor);
      fmpz_poly_set_nmod_poly(point_[j], remainder);
    }
  }

  /// Returns whether the Jacobian is regular, as it must be for all that follows.
  [[nodiscard]] bool start() {
    flint::NmodMatrix residues(size(), size(), fmpz_get_ui(gain_));
    fmpz_mat_get_nmod_mat(residues, jacobian());
    if (nmod_mat_inv(residues, residues) == 0) return false;
    fmpz_mat_set_nmod_mat(inverse_, residues);
    return true;
  }

  /// The modulus grows in the same way for every factor.
  void improve() {
    improve_point();
    if (fmpz_bits(gain_) < bits_of_the_inverse) improve_inverse();
  }
  [[nodiscard]] const Fmpz& modulus() const { return modulus_; }

  /// Adds to sum k the values at these roots of t^k, times the unknown if there is one.
  void add_traces(const LinearForm& form, std::optional<std::size_t> unknown, std::vector<Fmpz>& sums) const {
    FmpzPoly t;
    for (std::size_t j = 0; j < point_.size(); ++j)
      fmpz_poly_scalar_addmul_fmpz(t, point_[j], Fmpz(Integer(form[j])));
    FmpzPoly value;
    unknown ? fmpz_poly_set(value, point_[*unknown]) : fmpz_poly_one(value);
    for (Fmpz& sum : sums) {
      if (&sum != sums.data()) value = product(value, t);
      for (slong k = 0; k < std::min(value->length, power_sums_->length); ++k)
        fmpz_addmul(sum, value->coeffs + k, power_sums_->coeffs + k);
    }
  }

 private:
  using Values = std::map<Monomial, FmpzPoly>;

  [[nodiscard]] std::size_t size() const { return point_.size() * degree_; }

  [[nodiscard]] FmpzPoly product(const FmpzPoly& a, const FmpzPoly& b) const {
    FmpzPoly result;
    fmpz_poly_mul(result, a, b);
    fmpz_poly_rem(result, result, factor_);
    fmpz_poly_scalar_mod_fmpz(result, result, modulus_);
    return result;
  }

  const FmpzPoly& value_of(const Monomial& monomial, Values& known) const {
    if (monomial.degree() == 1) return point_[monomial.powers()[0].variable];
    const auto [place, is_new] = known.try_emplace(monomial);
    if (is_new && monomial.degree() == 0) {
      fmpz_poly_one(place->second);
    } else if (is_new) {
      const std::size_t unknown = monomial.powers()[0].variable;
      place->second = product(point_[unknown], value_of(monomial / Monomial::of(unknown), known));
    }
    return place->second;
  }

  [[nodiscard]] FmpzPoly value_of(const Polynomial& polynomial, Values& known) const {
    FmpzPoly sum;
    for (const auto& [monomial, coefficient] : polynomial.terms())
      fmpz_poly_scalar_addmul_fmpz(sum, value_of(monomial, known), Fmpz(coefficient.re().get_num()));
    return sum;
  }

  void set_column(FmpzMatrix& matrix, std::size_t block, std::size_t column, const FmpzPoly& value) const {
    for (std::size_t k = 0; k < degree_; ++k)
      fmpz_poly_get_coeff_fmpz(matrix.at(block * degree_ + k, column), value, static_cast<slong>(k));
  }

  /// With respect to the coefficients of the point.
  [[nodiscard]] FmpzMatrix jacobian() const {
    FmpzMatrix matrix(size(), size());
    FmpzPoly t;
    fmpz_poly_set_coeff_ui(t, 1, 1);
    Values known;
    for (std::size_t i = 0; i < point_.size(); ++i) {
      for (std::size_t j = 0; j < point_.size(); ++j) {
        FmpzPoly entry = value_of(system_->slopes(i, j), known);
        for (std::size_t k = 0; k < degree_; ++k, entry = product(entry, t))
          set_column(matrix, i, j * degree_ + k, entry);
      }
    }
    return matrix;
  }

  void improve_point() {
    Fmpz reached;
    fmpz_set(reached, modulus_);
    fmpz_mul(modulus_, modulus_, gain_);
    FmpzMatrix residual(size(), 1);
    Values known;
    for (std::size_t i = 0; i < point_.size(); ++i)
      set_column(residual, i, 0, value_of(system_->equations[i], known));
    fmpz_mat_scalar_divexact_fmpz(residual, residual, reached);
    fmpz_mat_scalar_smod(residual, residual, gain_);
    FmpzMatrix step(size(), 1);
    fmpz_mat_mul(step, inverse_, residual);
    fmpz_mat_scalar_smod(step, step, gain_);
    for (std::size_t j = 0; j < point_.size(); ++j) {
      FmpzPoly change;
      for (std::size_t k = 0; k < degree_; ++k)
        fmpz_poly_set_coeff_fmpz(change, static_cast<slong>(k), step.at(j * degree_ + k, 0));
      fmpz_poly_scalar_submul_fmpz(point_[j], change, reached);
    }
  }

  /// X + X (I - J X) has twice the digits of X.
  void improve_inverse() {
    FmpzMatrix error(size(), size());
    FmpzMatrix change(size(), size());
    fmpz_mat_mul(error, jacobian(), inverse_);
    for (std::size_t k = 0; k < size(); ++k) fmpz_sub_ui(error.at(k, k), error.at(k, k), 1);
    fmpz_mat_scalar_divexact_fmpz(error, error, gain_);
    fmpz_mat_scalar_smod(error, error, gain_);
    fmpz_mat_mul(change, inverse_, error);
    fmpz_mat_scalar_smod(change, change, gain_);
    fmpz_mat_scalar_submul_fmpz(inverse_, change, gain_);
    fmpz_mul(gain_, gain_, gain_);
  }

  const WholeSystem* system_;
  std::size_t degree_;
  FmpzPoly factor_;
  FmpzPoly power_sums_;
  /// The point is a root modulo the first, and the inverse is that of its Jacobian modulo the second.
  Fmpz modulus_;
  Fmpz gain_;
  std::vector<FmpzPoly> point_;
  FmpzMatrix inverse_;
};

/// The system must outlive the result.
std::vector<Conjugates> conjugates_of(const WholeSystem& system, std::span<const mp_limb_t> packed,
                                      std::size_t degree, std::uint32_t prime) {
  const auto part = [&](std::size_t number) {
    flint::NmodPoly polynomial(prime);
    for (std::size_t k = 0; k < degree; ++k)
      nmod_poly_set_coeff_ui(polynomial, static_cast<slong>(k), packed[number * degree + k]);
    return polynomial;
  };
  flint::NmodPoly f = part(0);
  nmod_poly_set_coeff_ui(f, static_cast<slong>(degree), 1);
  flint::NmodPoly slope(prime);
  flint::NmodPoly unused(prime);
  flint::NmodPoly scale(prime);
  nmod_poly_derivative(slope, f);
  nmod_poly_gcdinv(unused, scale, slope, f);
  std::vector<flint::NmodPoly> coordinates;
  for (std::size_t j = 0; j < system.equations.size(); ++j)
    nmod_poly_mulmod(coordinates.emplace_back(prime), part(j + 1), scale, f);
  flint::NmodPolyFactors factors;
  nmod_poly_factor(factors, f);
  std::vector<Conjugates> all;
  all.reserve(static_cast<std::size_t>(factors->num));
  for (slong k = 0; k < factors->num; ++k) all.emplace_back(system, factors->p + k, coordinates);
  return all;
}

/// The coefficients, from the highest down, of the monic polynomial whose roots have these sums of powers.
std::vector<Fmpz> by_newtons_identities(const std::vector<Fmpz>& sums, const Fmpz& modulus) {
  std::vector<Fmpz> coefficients(sums.size());
  fmpz_one(coefficients[0]);
  for (std::size_t k = 1; k < sums.size(); ++k) {
    for (std::size_t i = 1; i <= k; ++i) fmpz_submul(coefficients[k], sums[i], coefficients[k - i]);
    Fmpz reciprocal{Integer(k)};
    fmpz_invmod(reciprocal, reciprocal, modulus);
    fmpz_mul(coefficients[k], coefficients[k], reciprocal);
    fmpz_mod(coefficients[k], coefficients[k], modulus);
  }
  return coefficients;
}

std::optional<RationalVector> parametrisation_of(const std::vector<Conjugates>& all, std::size_t degree,
                                                 const LinearForm& form) {
  const Fmpz& modulus = all[0].modulus();
  const auto traces = [&](std::optional<std::size_t> unknown, std::size_t count) {
    std::vector<Fmpz> sums(count);
    for (const Conjugates& roots : all) roots.add_traces(form, unknown, sums);
    return sums;
  };
  const std::vector<Fmpz> f = by_newtons_identities(traces(std::nullopt, degree + 1), modulus);
  std::optional<RationalVector> packed = reconstructed(std::span(f).subspan(1), modulus);
  if (!packed) return std::nullopt;
  std::ranges::reverse(*packed);
  // x f' is the polynomial part of f(t) times the sum over k of trace(x t^k)/t^(k + 1).
  for (std::size_t unknown = 0; unknown < form.size(); ++unknown) {
    const std::vector<Fmpz> sums = traces(unknown, degree);
    std::vector<Fmpz> numerator(degree);
    for (std::size_t power = 0; power < degree; ++power) {
      for (std::size_t k = 0; k + power < degree; ++k)
        fmpz_addmul(numerator[power], sums[k], f[degree - 1 - power - k]);
      fmpz_mod(numerator[power], numerator[power], modulus);
    }
    const std::optional<RationalVector> lifted = reconstructed(numerator, modulus);
    if (!lifted) return std::nullopt;
    packed->insert(packed->end(), lifted->begin(), lifted->end());
  }
  return packed;
}

}  // namespace

std::optional<RationalVector> reconstructed(std::span<const Fmpz> residues, const Fmpz& modulus) {
  constexpr flint_bitcnt_t margin = 12;
  RationalVector rationals;
  flint::Fmpq value;
  for (const Fmpz& residue : residues) {
    if (fmpq_reconstruct_fmpz(value, residue, modulus) == 0) return std::nullopt;
    if (fmpz_bits(&value->num) + fmpz_bits(&value->den) + margin > fmpz_bits(modulus)) return std::nullopt;
    rationals.push_back(flint::to_rational(value));
  }
  return rationals;
}

std::size_t most_hensel_roots(const Equations& equations) {
  // The lift costs the cube of the order of its Jacobian, and a path about so many such operations.
  constexpr double operations_per_path = 2000;
  constexpr double fewest_paths = 1024;
  constexpr double largest_order = 1000;
  const double paths = std::min<Integer>(bezout_number(equations), 1UL << 30U).get_d();
  if (!equations.is_square() || !equations.is_real() || paths < fewest_paths) return 0;
  return static_cast<std::size_t>(std::min(std::cbrt(operations_per_path * paths), largest_order)) /
         equations.unknowns;
}

std::optional<RationalVector> hensel_lift(const Equations& equations, const LinearForm& form,
                                          std::span<const mp_limb_t> packed, std::uint32_t prime,
                                          const Budget& budget) {
  const WholeSystem whole(equations);
  const std::size_t degree = packed.size() / (equations.unknowns + 1);
  std::vector<Conjugates> all = conjugates_of(whole, packed, degree, prime);
  if (!std::ranges::all_of(all, &Conjugates::start)) return std::nullopt;
  while (fmpz_bits(all[0].modulus()) < most_lifted_bits) {
    budget.check();
    for (Conjugates& roots : all) roots.improve();
    if (std::optional<RationalVector> lifted = parametrisation_of(all, degree, form)) return lifted;
  }
  return std::nullopt;
}

}  // namespace triad
