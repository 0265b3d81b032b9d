// For any matrix Y, if |Y F(c)| + |I - Y J(X)| r < r on the discs X = c + r, then x - Y F(x) maps X into
// itself and contracts, so X holds exactly one root, and it is simple. Each quantity below is an upper bound.

#include <Eigen/Dense>

#include "roots/tracking/krawczyk.hpp"

namespace triad {
namespace {

constexpr double unit_roundoff = std::numeric_limits<double>::epsilon() / 2;
/// Covers the rounding of the bounds themselves, which are sums and products of positive numbers.
constexpr double bound_margin = 1 + 1e-9;
/// Covers underflow, given the ranges that `contracting_radii` admits.
constexpr double underflow_margin = 1e-150;
/// Coefficients and monomials within these ranges keep every bound clear of overflow and underflow.
constexpr double smallest_coefficient = 1e-100;
constexpr double largest_coefficient = 1e20;
constexpr double largest_monomial = 1e100;
/// A correction, or a part of a coordinate, below this share of the point is rounding noise.
constexpr double noise = 1e-11;
/// No disc starts narrower than this share of the largest shift, or of the unit roundoff.
constexpr double least_radius = 1e-4;

Complex times(Complex a, Complex b) {  // std::complex also handles infinities, which is slow.
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

double largest_part(const ComplexVector& point) {
  double largest = 0;
  for (const Complex& value : point)
    largest = std::max({largest, std::abs(value.real()), std::abs(value.imag())});
  return largest;
}

Eigen::MatrixXd modulus_bounds(const Eigen::MatrixXcd& matrix) {
  return matrix.cwiseAbs2().cwiseSqrt().array() + underflow_margin;
}

}  // namespace

bool Certificate::misses_real_axis() const {
  for (std::size_t j = 0; j < centre.size(); ++j) {
    if (std::abs(centre[j].imag()) > radii[j]) return true;
  }
  return false;
}

FloatCertifier::FloatCertifier(const Equations& equations)
    : size_(equations.unknowns), rational_(equations.is_real()) {
  std::size_t longest = 0;
  for (std::size_t row = 0; row < size_; ++row) {
    const Polynomial& polynomial = equations.polynomials[row];
    add(values_, polynomial, row, 0);
    for (std::size_t column = 0; column < size_; ++column)
      add(jacobian_, polynomial.derivative(column), row, column);
    longest = std::max(longest, polynomial.terms().size());
    degree_ = std::max(degree_, polynomial.degree());
  }
  // A term has one rounded coefficient and complex products of error at most 3u each; a sum adds u per term.
  // Twice that first-order bound covers the higher orders.
  rounding_ = 2 * unit_roundoff * static_cast<double>(1 + 3 * degree_ + longest);
  constexpr std::size_t most_terms = 100'000;
  representable_ = representable_ && longest < most_terms;
}

void FloatCertifier::add(std::vector<Product>& products, const Polynomial& polynomial, std::size_t row,
                         std::size_t column) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const std::size_t first = factors_.size();
    for (const Power power : monomial.powers())
      factors_.insert(factors_.end(), power.exponent, power.variable);
    const Complex rounded = coefficient.to_complex();
    products.push_back({row, column, rounded, std::abs(rounded), first, factors_.size()});
    representable_ =
        representable_ && std::abs(rounded) > smallest_coefficient && std::abs(rounded) < largest_coefficient;
  }
}

template <class Values>
void FloatCertifier::sum(const std::vector<Product>& products, const ComplexVector& point,
                         Values& values) const {
  values.setZero();
  for (const Product& product : products) {
    Complex value = product.coefficient;
    for (std::size_t k = product.first; k < product.last; ++k) value = times(value, point[factors_[k]]);
    values(static_cast<Eigen::Index>(product.row), static_cast<Eigen::Index>(product.column)) += value;
  }
}

/// How far the true sums, anywhere on the discs, can be from those that `sum` computes at the centre.
template <class Bounds>
void FloatCertifier::bound_error(const std::vector<Product>& products, const std::vector<double>& moduli,
                                 const double* radii, Bounds& bounds) const {
  bounds.setConstant(underflow_margin);
  for (const Product& product : products) {
    double size = product.modulus;
    double spread = 0;
    for (std::size_t k = product.first; k < product.last; ++k) {
      const std::uint32_t j = factors_[k];
      if (radii != nullptr) spread = spread * (moduli[j] + radii[j]) + size * radii[j];
      size *= moduli[j];
    }
    bounds(static_cast<Eigen::Index>(product.row), static_cast<Eigen::Index>(product.column)) +=
        spread + rounding_ * size;
  }
}

double FloatCertifier::polish(ComplexVector& point) const {
  const auto size = static_cast<Eigen::Index>(size_);
  Eigen::VectorXcd values(size);
  Eigen::MatrixXcd jacobian(size, size);
  Eigen::Map<Eigen::VectorXcd> x(point.data(), size);
  double previous = 0.1;
  constexpr int most_steps = 8;
  for (int step = 0; step < most_steps; ++step) {
    sum(values_, point, values);
    sum(jacobian_, point, jacobian);
    const Eigen::VectorXcd correction = jacobian.partialPivLu().solve(values);
    const double change = correction.norm() / std::max(x.norm(), 1.0);
    if (!(change < previous)) return step == 0 ? 1 : previous;  // Rounding noise, or no convergence.
    x -= correction;
    previous = change;
    if (change < noise) break;
  }
  return previous;
}

std::optional<std::vector<double>> FloatCertifier::contracting_radii(const ComplexVector& centre) const {
  if (!representable_ || !(std::pow(2 * largest_part(centre) + 2, degree_) < largest_monomial))
    return std::nullopt;
  const auto size = static_cast<Eigen::Index>(size_);
  std::vector<double> moduli;
  for (const Complex& value : centre) moduli.push_back(std::abs(value));
  Eigen::VectorXcd values(size);
  Eigen::MatrixXcd jacobian(size, size);
  sum(values_, centre, values);
  sum(jacobian_, centre, jacobian);
  const Eigen::MatrixXcd y = jacobian.partialPivLu().inverse();
  const Eigen::MatrixXd y_size = modulus_bounds(y);
  const double product_rounding = 4 * unit_roundoff * static_cast<double>(size_ + 4);

  Eigen::VectorXd value_error(size);
  bound_error(values_, moduli, nullptr, value_error);
  const Eigen::VectorXd shift =
      modulus_bounds(y * values) + y_size * (value_error + product_rounding * modulus_bounds(values));
  const Eigen::MatrixXd defect = modulus_bounds(Eigen::MatrixXcd::Identity(size, size) - y * jacobian);
  const Eigen::MatrixXd jacobian_rounding = product_rounding * modulus_bounds(jacobian);

  // Widen the discs to their image a few times; a root that can be certified settles at once.
  Eigen::VectorXd radii = 2 * shift.array() + least_radius * shift.maxCoeff() + unit_roundoff * least_radius;
  Eigen::MatrixXd jacobian_error(size, size);
  for (int attempt = 0; attempt < 3 && radii.maxCoeff() < 1; ++attempt) {
    bound_error(jacobian_, moduli, radii.data(), jacobian_error);
    const Eigen::VectorXd image =
        bound_margin * (shift + defect * radii + y_size * ((jacobian_error + jacobian_rounding) * radii) +
                        product_rounding * radii);
    if ((image.array() < radii.array()).all()) return std::vector<double>(radii.begin(), radii.end());
    radii = 1.5 * image;
  }
  return std::nullopt;
}

std::optional<Certificate> FloatCertifier::certify(const ComplexVector& point) const {
  const double negligible = noise * std::max(largest_part(point), 1.0);
  ComplexVector snapped = point;
  for (Complex& value : snapped) {
    value = {std::abs(value.real()) < negligible ? 0 : value.real(),
             std::abs(value.imag()) < negligible ? 0 : value.imag()};
  }
  for (const ComplexVector* centre : {&std::as_const(snapped), &point}) {
    if (std::optional<std::vector<double>> radii = contracting_radii(*centre)) {
      const bool real =
          rational_ && std::ranges::all_of(*centre, [](Complex value) { return value.imag() == 0; });
      Certificate certificate{*centre, std::move(*radii), real};
      if (real || !rational_ || certificate.misses_real_axis()) return certificate;
    }
    if (snapped == point) break;
  }
  return std::nullopt;
}

}  // namespace triad
