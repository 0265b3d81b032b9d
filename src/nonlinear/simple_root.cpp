// Let Y be any matrix, and measure a vector by its largest entry over the sizes a. If |I - Y J| <= 1/2 on a
// box, x - Y F(x) contracts there, so the box holds at most one root, and that is simple. If a point x has
// |Y F(x)| <= e, the ball of radius 2e about it is mapped into itself, and holds a root if it is in the box.
//
// With the centre c within a, and M the Jacobian of the majorants at a, the computed Jacobian is within
// rounding * M of J(c). On the box c + share * a, each monomial of J moves by at most 2 (d - 1) share times
// its value at a, for degree d and d * share <= 1. By Euler's identity, M a <= d * majorants(a).

#include "nonlinear/simple_root.hpp"

#include <algorithm>
#include <cfenv>
#include <limits>

#include "linear/lapack.hpp"

namespace triad {
namespace {

constexpr Precision first_precision = 128;
/// Covers the rounding of the bounds themselves, which are sums and products of positive numbers.
constexpr double bound_margin = 1 + 1e-6;
/// Covers what underflows in a sum of products.
constexpr double underflow_margin = 1e-290;

/// An upper bound on |matrix| times a positive vector.
Vector bound_product(const Dense& matrix, const Vector& vector) {
  Vector bound(matrix.rows());
  for (std::size_t i = 0; i < bound.size(); ++i) {
    for (std::size_t j = 0; j < vector.size(); ++j) bound[i] += std::abs(matrix(i, j)) * vector[j];
    bound[i] = bound_margin * bound[i] + underflow_margin;
  }
  return bound;
}

/// Infinite if any entry is not a number.
double largest_ratio(const Vector& bounds, const Vector& sizes) {
  double largest = 0;
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    if (std::isnan(bounds[j])) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, bounds[j] / sizes[j]);
  }
  return bound_margin * largest;
}

struct Contraction {
  Dense inverse;
  double share = 0;
};

std::optional<Contraction> contraction_at(const CertifiableSystem& system, const Vector& centre,
                                          const Vector& sizes) {
  std::feclearexcept(FE_UNDERFLOW);
  const Dense jacobian = system.linearise(centre).jacobian.entries();
  const Vector majorants = system.majorants(sizes);
  const double rounding = system.rounding();
  if (std::fetestexcept(FE_UNDERFLOW) != 0 || !(rounding < 1e-8)) return std::nullopt;
  const std::optional<lapack::Factors> factors = lapack::Factors::of(jacobian);
  if (!factors) return std::nullopt;
  Contraction result{factors->inverse()};
  const Dense& y = result.inverse;

  // The product is assumed to be the classical one: each entry is a sum of n products in IEEE doubles, in any
  // order, fused or not. It is then within this share of the product of the moduli. OpenBLAS's dgemm is such
  // a product, and one by Strassen's method would not be.
  const double product_rounding =
      std::numeric_limits<double>::epsilon() * static_cast<double>(sizes.size() + 2);
  const Dense defect = Dense::Identity(y.rows(), y.rows()) - lapack::times(y, jacobian);
  const double degree = std::max(system.degree(), 1U);
  const double sensitivity = degree * largest_ratio(bound_product(y, majorants), sizes);
  const double at_centre =
      largest_ratio(bound_product(defect, sizes), sizes) +
      product_rounding * largest_ratio(bound_product(y, bound_product(jacobian, sizes)), sizes) +
      rounding * sensitivity;
  if (!(at_centre < 0.24)) return std::nullopt;
  result.share = std::min(1 / (8 * degree * sensitivity), 1 / (2 * degree));
  return result;
}

}  // namespace

std::shared_ptr<const SimpleRoot> SimpleRoot::certify(std::shared_ptr<const CertifiableSystem> system,
                                                      Vector point, const Metric& metric,
                                                      const Budget& budget) {
  const double even_share = metric.size(point) / static_cast<double>(point.size());
  Vector sizes(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    sizes[j] = std::abs(point[j]) + even_share / metric.weights[j];
    if (!(sizes[j] > 1e-60 && sizes[j] < 1e60)) return nullptr;
    if (std::abs(point[j]) < 1e-17 * sizes[j]) point[j] = 0;  // Its powers could underflow.
  }
  const std::optional<Contraction> contraction = contraction_at(*system, point, sizes);
  if (!contraction) return nullptr;
  const auto root = std::make_shared<SimpleRoot>(std::move(system), std::move(point), std::move(sizes));
  root->share_ = contraction->share / 2;  // Leaves room for when the test is made again.
  std::optional<Box> box = root->refine(contraction->inverse, first_precision, budget);
  if (!box) return nullptr;
  root->best_ = std::move(*box);
  root->best_precision_ = first_precision;
  return root;
}

bool SimpleRoot::isolates(const Box& box) const {
  for (std::size_t j = 0; j < centre_.size(); ++j) {
    const Ball offset = box[j] - Ball(std::complex(centre_[j]), first_precision);
    if (!(bound_margin * offset.magnitude() <= share_ * sizes_[j])) return false;
  }
  return true;
}

std::optional<Box> SimpleRoot::refine(const Dense& inverse, Precision precision, const Budget& budget) const {
  constexpr Precision guard_bits = 96;
  const Precision working = precision + guard_bits;
  Box point;
  for (std::size_t j = 0; j < centre_.size(); ++j)
    point.push_back(
        Ball(best_.empty() ? Ball(std::complex(centre_[j]), working).get() : best_[j].get(), working)
            .midpoint());
  for (double before = std::numeric_limits<double>::infinity();;) {
    budget.check();
    Box values = system_->enclose(point, working);
    // Doubles could not hold the values as they are.
    flint::Mag largest;
    flint::Mag size;
    for (const Ball& value : values) {
      acb_get_mag(size, value.get());
      mag_max(largest, largest, size);
    }
    if (mag_is_zero(largest) != 0) return isolates(point) ? std::optional(point) : std::nullopt;
    if (mag_is_finite(largest) == 0) return std::nullopt;
    const auto exponent = static_cast<slong>(mag_get_d_log2_approx(largest));
    Vector midpoints;
    Vector bounds;
    for (Ball& value : values) {
      acb_mul_2exp_si(value.get(), value.get(), -exponent);
      midpoints.push_back(value.approximation().real());
      bounds.push_back(value.magnitude());
    }
    const double error = largest_ratio(bound_product(inverse, bounds), sizes_);
    const double bits = std::log2(error) + static_cast<double>(exponent);
    if (bits < -static_cast<double>(precision)) {
      for (std::size_t j = 0; j < point.size(); ++j) {
        mag_set_d(size, 2 * bound_margin * error * sizes_[j] + underflow_margin);
        mag_mul_2exp_si(size, size, exponent);
        arb_add_error_mag(acb_realref(point[j].get()), size);
      }
      return isolates(point) ? std::optional(point) : std::nullopt;
    }
    if (!(bits < before - 0.5)) return std::nullopt;
    // The first step may only move the error to where the bound sees more of it.
    before = std::isinf(before) ? std::numeric_limits<double>::max() : bits;
    const Vector steps = inverse * midpoints;
    for (std::size_t j = 0; j < point.size(); ++j) {
      Ball step(std::complex(steps[j]), working);
      acb_mul_2exp_si(step.get(), step.get(), exponent);
      point[j] = (point[j] - step).midpoint();
    }
  }
}

Box SimpleRoot::enclose(Precision precision) const {
  const std::scoped_lock lock(mutex_);
  if (precision <= best_precision_) return best_;
  // The inverse is too large to keep, so the test is made again.
  const lapack::OwnThreads own_threads;
  const std::optional<Contraction> contraction = contraction_at(*system_, centre_, sizes_);
  std::optional<Box> box = contraction && contraction->share >= share_
                               ? refine(contraction->inverse, precision, Budget())
                               : std::nullopt;
  if (!box) throw Error("a certified root could not be refined");
  best_precision_ = precision;
  return best_ = std::move(*box);
}

}  // namespace triad
