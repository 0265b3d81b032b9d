#include "proof/existence/tensor.hpp"

#include "linear/lapack.hpp"

namespace triad::existence {
namespace {

Sizes common_sizes(const Sizes& a, const Sizes& b) {
  return {std::min(a[0], b[0]), std::min(a[1], b[1]), std::min(a[2], b[2])};
}

template <class Real>
void add_common_entries(Tensor<Real>& sum, Real factor, const Tensor<Real>& other) {
  const Sizes common = common_sizes(sum.sizes, other.sizes);
  for (std::size_t x = 0; x < common[0]; ++x) {
    for (std::size_t z = 0; z < common[1]; ++z) {
      Real* to = sum.line(x, z);
      const Real* from = other.line(x, z);
#pragma omp simd
      for (std::size_t y = 0; y < common[2]; ++y) to[y] += factor * from[y];
    }
  }
}

}  // namespace

template <class Real>
Tensor<Real> Tensor<Real>::resized(const Sizes& counts) const {
  Tensor result(counts);
  add_common_entries<Real>(result, 1, *this);
  result.error = error;
  return result;
}

template <class Real>
void Tensor<Real>::enlarge(const Sizes& counts) {
  if (common_sizes(sizes, counts) != counts)
    *this = resized(
        {std::max(sizes[0], counts[0]), std::max(sizes[1], counts[1]), std::max(sizes[2], counts[2])});
}

template <class Real>
void Tensor<Real>::cut(const Sizes& counts) {
  if (common_sizes(sizes, counts) != sizes) *this = resized(common_sizes(sizes, counts));
}

template <class Real>
Tensor<Real>& Tensor<Real>::operator+=(const Tensor& other) {
  enlarge(other.sizes);
  add_common_entries<Real>(*this, 1, other);
  error = up(error + other.error + epsilon<Real> * norm());
  return *this;
}

template <class Real>
void Tensor<Real>::add_common(const Ball& factor, const Tensor& other) {
  const auto [value, distance] = nearest<Real>(factor);
  const double size = above(factor);
  add_common_entries(*this, value, other);
  error = up(error + size * other.error + (distance + epsilon<Real> * size) * other.norm() +
             epsilon<Real> * norm());
}

template <class Real>
Tensor<Real> Tensor<Real>::times(const Ball& factor) const {
  Tensor result(sizes);
  result.add_common(factor, *this);
  return result;
}

template <class Real>
Tensor<Real> Tensor<Real>::times(const Tensor& other) const {
  Tensor result = *this;
  result.entries *= other.entries;
  result.error =
      up(largest() * other.error + (other.largest() + other.error) * error + epsilon<Real> * result.norm());
  return result;
}

template <class Real>
std::pair<Real, double> nearest(const Ball& ball) {
  Ball rest = ball.real_part();
  const double high = rest.approximation().real();
  rest -= Ball(std::complex(high), ball_bits);
  const double low = rest.approximation().real();
  rest -= Ball(std::complex(low), ball_bits);
  return {static_cast<Real>(high) + static_cast<Real>(low),
          up(rest.magnitude() + epsilon<Real> * std::abs(high))};
}

template struct Tensor<double>;
template struct Tensor<long double>;
template std::pair<double, double> nearest(const Ball&);
template std::pair<long double, double> nearest(const Ball&);

Ball ball_around(long double centre, double radius) {
  const auto high = static_cast<double>(centre);
  Ball ball =
      Ball(std::complex(high), ball_bits) + Ball(std::complex(static_cast<double>(centre - high)), ball_bits);
  flint::Mag distance;
  mag_set_d(distance, up(radius + epsilon<double> * epsilon<double> * std::abs(high)));
  arb_add_error_mag(acb_realref(ball.get()), distance);
  return ball;
}

Ball dot(const Tensor<double>& a, const Tensor<double>& b) {
  const Sizes common = common_sizes(a.sizes, b.sizes);
  const Tensor<double> products = a.resized(common).times(b.resized(common));
  const auto count = static_cast<double>(products.entries.size());
  return ball_around(products.entries.sum(), count * epsilon<double> * a.norm() * b.norm() +
                                                 a.error * (b.norm() + b.error) + b.error * a.norm());
}

BoundedMatrix BoundedMatrix::transposed_times(const BoundedMatrix& other) const {
  const double rounding = static_cast<double>(entries.rows()) * epsilon<double>;
  return {lapack::transposed_times(entries, other.entries),
          up((rounding * norm() + error) * other.norm() + (norm() + error) * other.error)};
}

void BoundedMatrix::add(double factor, const BoundedMatrix& other) {
  entries += factor * other.entries;
  error = up(error + std::abs(factor) * (other.error + epsilon<double> * other.norm()) +
             epsilon<double> * norm());
}

double BoundedMatrix::gain() const {
  if (entries.size() == 0) return error;
  const double bound = std::sqrt(up(entries.cwiseAbs().rowwise().sum().maxCoeff()) *
                                 up(entries.cwiseAbs().colwise().sum().maxCoeff()));
  return up(std::min(bound, norm()) + error);
}

}  // namespace triad::existence
