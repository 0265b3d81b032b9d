#include "proof/existence/grid.hpp"

#include <optional>
#include <stdexcept>

#include "linear/lapack.hpp"

namespace triad::existence {
namespace {

template <class Matrix>
void multiply(Eigen::Map<Matrix>&& result, const Eigen::Ref<const Matrix>& a,
              const Eigen::Ref<const Matrix>& b) {
  if constexpr (std::is_same_v<typename Matrix::Scalar, double>) {
    lapack::add_product(result, 1, a, b);
  } else {
    result.noalias() += a * b;
  }
}

/// The recurrence of Legendre's polynomials loses up to two bits of a ball at each step.
Precision bits_for_degree(std::size_t degree) {
  return ball_bits + 2 * static_cast<Precision>(degree);
}

}  // namespace

Sizes sizes_of(const Mode& reach, const Geometry& geometry) {
  Sizes sizes{};
  std::ranges::transform(tensor_axes, sizes.begin(), [&](std::size_t axis) {
    return geometry.has(axis)
               ? static_cast<std::size_t>(reach.at(axis)) * (geometry.basis.is_polynomial(axis) ? 1 : 2) + 1
               : 1;
  });
  constexpr std::size_t longest = 8000;
  constexpr std::size_t most_entries = 30'000'000;
  if (std::ranges::max(sizes) > longest || (geometry.has_walls() && sizes[2] > longest / 8) ||
      sizes[0] * sizes[1] * sizes[2] > most_entries)
    throw Unproved("the proof needs more modes than the checker allows");
  return sizes;
}

Mode reach_of(const Sizes& sizes, const Geometry& geometry) {
  Mode reach{};
  for (std::size_t j = 0; j < sizes.size(); ++j)
    reach.at(tensor_axes.at(j)) =
        static_cast<int>(geometry.basis.is_polynomial(tensor_axes.at(j)) ? sizes.at(j) - 1 : sizes.at(j) / 2);
  return reach;
}

Ball legendre_step(std::size_t n, Precision precision) {
  return n == 0 ? Ball() : square_root(Ball(Gaussian(fraction(n * n, 4 * n * n - 1)), precision));
}

double largest_value(const Tensor<double>& function, const Geometry& geometry) {
  double sum = 0;
  double squares = 0;
  const auto along_period = [](std::size_t entry) { return entry == 0 ? 1.0 : 2.0; };
  for (std::size_t x = 0; x < function.sizes[0]; ++x) {
    for (std::size_t z = 0; z < function.sizes[1]; ++z) {
      for (std::size_t y = 0; y < function.sizes[2]; ++y) {
        const double square = along_period(x) * along_period(z) *
                              (geometry.has_walls() ? static_cast<double>(2 * y + 1) : along_period(y));
        sum += std::abs(function.line(x, z)[y]) * std::sqrt(square);
        squares += square;
      }
    }
  }
  return up(sum + function.error * std::sqrt(squares));
}

template <class Real>
Grid<Real>::Grid(const Geometry& geometry, const Mode& reach, const Mode& total) {
  const Sizes sizes = sizes_of(reach, geometry);
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    const std::size_t axis = tensor_axes.at(j);
    const auto degree = static_cast<std::size_t>(geometry.has(axis) ? total.at(axis) : 0);
    if (!geometry.basis.is_polynomial(axis)) {
      set_periodic(j, sizes.at(j), std::max(sizes.at(j), degree + 1));
      continue;
    }
    const std::size_t points = std::max(sizes.at(j), degree / 2 + 1);
    const Precision bits = bits_for_degree(sizes.at(j));
    Box nodes(points, Ball(Gaussian(), bits));
    Box weights = nodes;
    for (std::size_t k = 0; k < points; ++k) {
      arb_hypgeom_legendre_p_ui_root(acb_realref(nodes[k].get()), acb_realref(weights[k].get()), points, k,
                                     bits);
      weights[k] /= ball_of(2);
    }
    set_polynomial(sizes.at(j), nodes, weights);
  }
}

template <class Real>
Grid<Real> Grid<Real>::evenly_spaced(const Geometry& geometry, const Mode& reach, const Mode& points) {
  Grid grid;
  const Sizes sizes = sizes_of(reach, geometry);
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    const auto count = static_cast<std::size_t>(points.at(tensor_axes.at(j)));
    if (!geometry.basis.is_polynomial(tensor_axes.at(j))) {
      grid.set_periodic(j, sizes.at(j), count);
      continue;
    }
    Box nodes;
    for (std::size_t k = 0; 2 * k <= count; ++k)
      nodes.push_back(Ball::half_turns(fraction(2 * k, count), bits_for_degree(sizes.at(j))).real_part());
    grid.set_polynomial(sizes.at(j), nodes, {});
  }
  return grid;
}

template <class Real>
void Grid<Real>::set_periodic(std::size_t position, std::size_t functions, std::size_t points) {
  if (points < functions) throw std::logic_error("a grid is too coarse");
  std::vector<std::array<Real, 2>> turns;
  double error = 0;
  const Ball root = square_root(ball_of(2));
  for (std::size_t k = 0; k < points; ++k) {
    const Ball turn = Ball::half_turns(fraction(2 * k, points), ball_bits) * root;
    const auto [cosine, cosine_error] = nearest<Real>(turn);
    const auto [sine, sine_error] = nearest<Real>(turn.imaginary_part());
    turns.push_back({cosine, sine});
    error = std::max({error, cosine_error, sine_error});
  }
  Entries entries = Entries::Ones(points, functions);
  for (std::size_t k = 0; k < points; ++k) {
    for (std::size_t n = 1; n < functions; ++n)
      entries(k, n) = turns[k * number_at(n) % points][is_sine(n) ? 1 : 0];
  }
  // The columns are orthogonal, with the squared length `points`.
  const auto count = static_cast<double>(points);
  const double norm = up(static_cast<double>(entries.norm()));
  error = up(error * std::sqrt(static_cast<double>(entries.size())));
  to_coefficients_.at(position) = {entries / static_cast<Real>(points), up(1 / std::sqrt(count)),
                                   up(norm / count), up((error + epsilon<Real> * norm) / count)};
  to_values_.at(position) = {std::move(entries), up(std::sqrt(count)), norm, error};
}

template <class Real>
void Grid<Real>::set_polynomial(std::size_t functions, const Box& nodes, const Box& weights) {
  Table& plain = to_values_[2] = {Entries::Zero(nodes.size(), functions)};
  Table& weighted = to_coefficients_[2] = plain;
  Box steps;
  for (std::size_t n = 0; n <= functions; ++n) steps.push_back(legendre_step(n, bits_for_degree(functions)));
  const auto set = [](Table& table, std::size_t k, std::size_t n, const Ball& value) {
    const auto [entry, error] = nearest<Real>(value);
    table.entries(k, n) = entry;
    table.error += error * error;
  };
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    Ball before;
    Ball value = ball_of(1);
    for (std::size_t n = 0; n < functions; ++n) {
      set(plain, k, n, value);
      if (!weights.empty()) set(weighted, k, n, value * weights[k]);
      before = std::exchange(value, (nodes[k] * value - steps[n] * before) / steps[n + 1]);
    }
  }
  for (Table* table : {&plain, &weighted}) {
    table->error = up(std::sqrt(table->error));
    table->norm = up(static_cast<double>(table->entries.norm()));
  }
  if (weights.empty()) plain.gain = up(plain.norm + plain.error);
  // Times the roots of Gauss's weights, the columns are orthonormal.
  for (const Ball& weight : weights) {
    plain.gain = std::max(plain.gain, up(1 / std::sqrt(below(weight))));
    weighted.gain = std::max(weighted.gain, up(std::sqrt(above(weight))));
  }
}

template <class Real>
Tensor<Real> Grid<Real>::transform(const Table& table, std::size_t position, const Tensor<Real>& source,
                                   std::optional<std::size_t> transposed) {
  const std::size_t from = source.sizes.at(position);
  const std::size_t functions = transposed.value_or(from);
  if (functions > static_cast<std::size_t>(table.entries.cols()))
    throw std::logic_error("a function passes the reach of its grid");
  if (table.entries.size() == 1) return source;
  Sizes sizes = source.sizes;
  const std::size_t to = sizes.at(position) = transposed.value_or(table.entries.rows());
  Tensor<Real> result(sizes);
  const std::size_t inner = position == 2 ? 1 : position == 1 ? sizes[2] : sizes[1] * sizes[2];
  const std::size_t outer = result.entries.size() / (to * inner);
  Entries matrix = table.entries.leftCols(functions);
  if (transposed.has_value() != (inner == 1)) matrix.transposeInPlace();
  using Part = Eigen::Map<const Entries>;
  if (inner == 1) {
    multiply<Entries>(Eigen::Map<Entries>(result.entries.data(), outer, to),
                      Part(source.entries.data(), outer, from), matrix);
  } else {
    for (std::size_t k = 0; k < outer; ++k)
      multiply<Entries>(Eigen::Map<Entries>(result.entries.data() + k * to * inner, to, inner), matrix,
                        Part(source.entries.data() + k * from * inner, from, inner));
  }
  result.error = up(table.gain * source.error +
                    (table.error + static_cast<double>(from) * epsilon<Real> * table.norm) * source.norm());
  return result;
}

template <class Real>
Tensor<Real> Grid<Real>::values(const Tensor<Real>& coefficients) const {
  Tensor<Real> result = transform(to_values_[2], 2, coefficients, {});
  for (const std::size_t position : {1, 0}) result = transform(to_values_.at(position), position, result, {});
  return result;
}

template <class Real>
Tensor<Real> Grid<Real>::coefficients(const Tensor<Real>& values, const Sizes& wanted) const {
  Tensor<Real> result = transform(to_coefficients_[0], 0, values, wanted[0]);
  for (const std::size_t position : {1, 2})
    result = transform(to_coefficients_.at(position), position, result, wanted.at(position));
  return result;
}

template class Grid<double>;
template class Grid<long double>;

}  // namespace triad::existence
