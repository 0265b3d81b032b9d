#include "roots/tracking/krawczyk.hpp"

#include <bit>

#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

constexpr Precision lowest_precision = 192;

bool inside_discs(const Box& box, const Certificate& certificate) {
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!((box[j] - Ball(certificate.centre[j], box[j].precision())).magnitude() <= certificate.radii[j]))
      return false;
  }
  return true;
}

/// log2 of the largest modulus, or of 1 if that is larger, rounded up.
slong largest_exponent(const Box& box) {
  flint::Mag largest;
  flint::Mag size;
  mag_one(largest);
  for (const Ball& value : box) {
    acb_get_mag(size, value.get());
    mag_max(largest, largest, size);
  }
  return static_cast<slong>(mag_get_d_log2_approx(largest)) + 1;
}

}  // namespace

const std::vector<BallCertifier::Entry>& BallCertifier::entries(Precision precision) const {
  const std::scoped_lock lock(mutex_);
  const auto [found, is_new] =
      entries_.try_emplace(static_cast<Precision>(std::bit_ceil(static_cast<std::size_t>(precision))));
  for (std::size_t row = 0; is_new && row < equations_.unknowns; ++row) {
    const Polynomial& polynomial = equations_.polynomials[row];
    for (std::size_t column = 0; column <= equations_.unknowns; ++column) {
      const Polynomial part = column < equations_.unknowns ? polynomial.derivative(column) : polynomial;
      for (const Term& term : part.terms())
        found->second.push_back({row, column, term.monomial, Ball(term.coefficient, found->first)});
    }
  }
  return found->second;
}

void BallCertifier::evaluate_at(const Box& point, Precision precision, flint::AcbMatrix& values,
                                flint::AcbMatrix& jacobian) const {
  acb_mat_zero(values);
  acb_mat_zero(jacobian);
  Ball product;
  Ball power;
  for (const auto& [row, column, monomial, coefficient] : entries(precision)) {
    acb_set(product.get(), coefficient.get());
    for (const auto [variable, exponent] : monomial.powers()) {
      if (exponent > 1) acb_pow_ui(power.get(), point[variable].get(), exponent, precision);
      acb_mul(product.get(), product.get(), (exponent > 1 ? power : point[variable]).get(), precision);
    }
    acb_struct* sum = column < point.size() ? jacobian.at(row, column) : values.at(row, 0);
    acb_add(sum, sum, product.get(), precision);
  }
}

/// Gives up unless the corrections shrink as they do at a simple root.
std::optional<Box> BallCertifier::converge(const ComplexVector& point, Precision precision) const {
  const std::size_t size = point.size();
  Box x;
  for (const Complex& value : point) x.emplace_back(value, precision);
  flint::AcbMatrix values(size, 1);
  flint::AcbMatrix jacobian(size, size);
  flint::AcbMatrix step(size, 1);
  flint::Mag length;
  double previous_bits = -1;
  for (int slow_steps = 0; slow_steps < 3;) {
    evaluate_at(x, precision, values, jacobian);
    if (acb_mat_approx_solve(step, jacobian, values, precision) == 0) return std::nullopt;
    for (std::size_t j = 0; j < size; ++j) x[j] = (x[j] - Ball(step.at(j, 0), precision)).midpoint();
    acb_mat_bound_inf_norm(length, step);
    if (mag_is_zero(length) != 0) return x;
    const double bits = static_cast<double>(largest_exponent(x)) - mag_get_d_log2_approx(length);
    if (bits > 0.55 * static_cast<double>(precision)) return x;  // This step has doubled them.
    if (bits < previous_bits + 3) ++slow_steps;
    previous_bits = std::max(bits, previous_bits);
  }
  return std::nullopt;
}

/// The test of krawczyk.cpp, with one radius for all discs.
std::optional<Box> BallCertifier::enclose_near(const Box& centre, Precision precision) const {
  const std::size_t size = centre.size();
  flint::AcbMatrix values(size, 1);
  flint::AcbMatrix jacobian(size, size);
  flint::AcbMatrix y(size, size);
  evaluate_at(centre, precision, values, jacobian);
  if (acb_mat_approx_inv(y, jacobian, precision) == 0) return std::nullopt;
  acb_mat_get_mid(y, y);
  acb_mat_mul(values, y, values, precision);
  flint::Mag radius;
  acb_mat_bound_inf_norm(radius, values);
  mag_mul_2exp_si(radius, radius, 2);
  mag_add_ui_2exp_si(radius, radius, 1, -precision);
  Box box = centre;
  for (Ball& value : box) acb_add_error_mag(value.get(), radius);
  evaluate_at(box, precision, values, jacobian);
  acb_mat_mul(jacobian, y, jacobian, precision);
  for (std::size_t j = 0; j < size; ++j) acb_sub_ui(jacobian.at(j, j), jacobian.at(j, j), 1, precision);
  flint::Mag contraction;
  acb_mat_bound_inf_norm(contraction, jacobian);
  if (mag_is_finite(radius) == 0 || mag_cmp_2exp_si(contraction, -1) >= 0) return std::nullopt;
  return box;
}

Certificate enclosing_discs(const Box& box) {
  Certificate discs;
  for (const Ball& value : box) {
    discs.centre.push_back(value.approximation());
    discs.radii.push_back(2 * (value - Ball(discs.centre.back(), value.precision())).magnitude());
  }
  return discs;
}

std::optional<Certificate> BallCertifier::certify(const ComplexVector& point) const {
  // A large root is as a rule ill-conditioned by a power of its size.
  double largest = 1;
  for (const Complex& value : point) largest = std::max(largest, std::abs(value));
  if (!std::isfinite(largest)) return std::nullopt;
  const Precision precision = lowest_precision + 64 * static_cast<Precision>(std::log2(largest) / 10);
  std::optional<Box> centre = converge(point, precision);
  if (!centre) return std::nullopt;
  const double negligible = std::ldexp(1.0, static_cast<int>(largest_exponent(*centre) - precision * 3 / 4));
  for (Ball& value : *centre) {
    if (std::abs(value.approximation().real()) < negligible) arb_zero(acb_realref(value.get()));
    if (std::abs(value.approximation().imag()) < negligible) arb_zero(acb_imagref(value.get()));
  }
  const std::optional<Box> box = enclose_near(*centre, precision);
  if (!box) return std::nullopt;
  Certificate certificate = enclosing_discs(*box);
  certificate.real = equations_.is_real() && std::ranges::all_of(*centre, [](const Ball& value) {
                       return acb_is_real(value.get()) != 0;
                     });
  const bool decided = certificate.real || !equations_.is_real() || certificate.misses_real_axis();
  const bool finite =
      std::ranges::all_of(certificate.radii, [](double radius) { return std::isfinite(radius); });
  return decided && finite ? std::optional(certificate) : std::nullopt;
}

std::optional<Point> BallCertifier::refine_within(const Certificate& certificate, Precision precision) const {
  const std::optional<Box> centre = converge(certificate.centre, precision);
  const std::optional<Box> box = centre ? enclose_near(*centre, precision) : std::nullopt;
  if (!box || !inside_discs(*box, certificate)) return std::nullopt;
  std::vector<Gaussian> guess;
  for (const Ball& value : *box) {
    const std::optional<Gaussian> exact = value.guess_exact();
    if (!exact) break;
    guess.push_back(*exact);
  }
  const auto vanishes = [&](const Polynomial& polynomial) { return polynomial.evaluate(guess).is_zero(); };
  if (guess.size() == box->size() && std::ranges::all_of(equations_.polynomials, vanishes))
    return Point(guess.begin(), guess.end());
  Point point;
  for (const Ball& value : *box) point.emplace_back(certificate.real ? value.real_part() : value);
  return point;
}

/// If setting the centre's zeros to zero leaves a square system, its root is a root of the whole.
std::optional<Point> BallCertifier::refine_on_subspace(const Certificate& certificate,
                                                       Precision precision) const {
  Certificate restricted{{}, {}, certificate.real};
  std::vector<Polynomial> images(equations_.unknowns);
  for (std::size_t j = 0; j < images.size(); ++j) {
    if (certificate.centre[j] == 0.0) continue;
    images[j] = Polynomial::variable(restricted.centre.size());
    restricted.centre.push_back(certificate.centre[j]);
    restricted.radii.push_back(certificate.radii[j]);
  }
  if (restricted.centre.size() == images.size()) return std::nullopt;
  Equations remaining{restricted.centre.size(), substitute_all(equations_.polynomials, images), {}};
  std::erase_if(remaining.polynomials, [](const Polynomial& polynomial) { return polynomial.is_zero(); });
  if (!remaining.is_square()) return std::nullopt;
  const std::optional<Point> inner =
      remaining.unknowns == 0 ? Point() : BallCertifier(remaining).refine_within(restricted, precision);
  if (!inner) return std::nullopt;
  return evaluate_all(images, *inner);
}

Point BallCertifier::refine(const Certificate& certificate, Precision precision) const {
  const Precision first = std::max(precision + 64, lowest_precision);
  for (Precision working = first; working <= 16 * first; working *= 2) {
    if (std::optional<Point> point = refine_on_subspace(certificate, working)) return std::move(*point);
    if (std::optional<Point> point = refine_within(certificate, working)) return std::move(*point);
  }
  throw Error("a certified root could not be refined");
}

}  // namespace triad
