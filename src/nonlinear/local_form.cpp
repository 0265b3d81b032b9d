#include "nonlinear/local_form.hpp"

#include <numeric>

namespace triad {
namespace {

Matrix<Ball> without_column(Matrix<Ball> matrix, std::size_t column) {
  for (std::size_t i = 0; i < matrix.rows(); ++i) matrix(i, column) = Ball();
  return matrix;
}

/// The coefficient of s^order in the equations along the path whose coefficient of s^k is `path[k]`.
Box taylor_coefficient(std::span<const Polynomial> equations, const std::vector<Box>& path,
                       std::size_t order) {
  Box result(equations.size());
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (const auto& [monomial, coefficient] : equations[i].terms()) {
      Box series(order + 1);
      series[0] = Ball(coefficient, path[0][0].precision());
      for (const auto [variable, exponent] : monomial.powers()) {
        for (unsigned e = 0; e < exponent; ++e) {
          for (std::size_t k = order + 1; k-- > 0;) {
            series[k] *= path[0][variable];
            for (std::size_t j = 1; j <= k && j < path.size(); ++j)
              series[k] += series[k - j] * path[j][variable];
          }
        }
      }
      result[i] += series[order];
    }
  }
  return result;
}

}  // namespace

Matrix<Ball> jacobian_at(std::span<const Polynomial> equations, const Box& point, std::size_t variables) {
  Matrix<Ball> jacobian(equations.size(), variables);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (std::size_t j = 0; j < variables; ++j)
      jacobian(i, j) = evaluate(equations[i].derivative(j), point, point[0].precision());
  }
  return jacobian;
}

Vector rounded(std::span<const Ball> box) {
  Vector point;
  for (const Ball& ball : box) point.push_back(ball.contains_zero() ? 0 : ball.approximation().real());
  return point;
}

int sign_of(const Ball& ball) {
  return arb_is_positive(acb_realref(ball.get())) - arb_is_negative(acb_realref(ball.get()));
}

BallEchelon::BallEchelon(const Matrix<Ball>& matrix)
    : columns_(matrix.columns()),
      reduced_(matrix.rows(), columns_ + matrix.rows()),
      free_rows_(matrix.rows()),
      free_columns_(columns_) {
  std::iota(free_rows_.begin(), free_rows_.end(), 0);
  std::iota(free_columns_.begin(), free_columns_.end(), 0);
  for (const std::size_t i : free_rows_) {
    std::copy_n(&matrix(i, 0), columns_, &reduced_(i, 0));
    reduced_(i, columns_ + i) = Ball(Gaussian(1), matrix(i, 0).precision());
  }
  for (;;) {
    std::pair<std::size_t, std::size_t> pivot;
    double largest = -1;
    for (const std::size_t i : free_rows_) {
      for (const std::size_t j : free_columns_) {
        if (reduced_(i, j).contains_zero() || reduced_(i, j).magnitude() <= largest) continue;
        largest = reduced_(i, j).magnitude();
        pivot = {i, j};
      }
    }
    if (largest < 0) return;
    pivot_on(pivot.first, pivot.second);
  }
}

void BallEchelon::pivot_on(std::size_t row, std::size_t column) {
  pivots_.emplace_back(row, column);
  std::erase(free_rows_, row);
  std::erase(free_columns_, column);
  const Ball pivot = reduced_(row, column);
  for (std::size_t j = 0; j < reduced_.columns(); ++j) reduced_(row, j) /= pivot;
  for (std::size_t i = 0; i < reduced_.rows(); ++i) {
    const Ball factor = reduced_(i, column);
    for (std::size_t j = 0; j < reduced_.columns() && i != row; ++j)
      reduced_(i, j) -= factor * reduced_(row, j);
  }
}

Box BallEchelon::null_vector(std::size_t column) const {
  Box vector(columns_);
  vector[column] = Ball(Gaussian(1), reduced_(0, column).precision());
  for (const auto& [i, j] : pivots_) vector[j] -= reduced_(i, column);
  return vector;
}

std::pair<Box, Box> BallEchelon::cancel(const Box& right) const {
  const auto operated = [&](std::size_t row) {
    return std::inner_product(right.begin(), right.end(), &reduced_(row, columns_), Ball());
  };
  Box solution(columns_);
  for (const auto& [i, j] : pivots_) solution[j] -= operated(i);
  Box left;
  std::ranges::transform(free_rows_, std::back_inserter(left), operated);
  return {std::move(solution), std::move(left)};
}

LocalForm::LocalForm(std::span<const Polynomial> equations, Box point, std::size_t parameter)
    : equations_(equations),
      point_(std::move(point)),
      parameter_(parameter),
      jacobian_(jacobian_at(equations, point_, equations.size() + 1)),
      whole_(jacobian_),
      fixed_(without_column(jacobian_, parameter)) {}

std::vector<std::pair<std::size_t, Box>> LocalForm::null_directions() const {
  std::vector<std::pair<std::size_t, Box>> directions;
  for (const std::size_t column : fixed_.free_columns()) {
    if (column != parameter_) directions.emplace_back(column, fixed_.null_vector(column));
  }
  return directions;
}

std::optional<std::size_t> LocalForm::multiplicity(std::size_t highest) const {
  std::vector<Box> path{point_, null_directions().at(0).second};
  for (std::size_t order = 2; order <= highest; ++order) {
    auto [correction, left] = fixed_.cancel(taylor_coefficient(equations_, path, order));
    if (!left[0].contains_zero()) return order;
    path.push_back(std::move(correction));
  }
  return std::nullopt;
}

LocalForm::Quadratic LocalForm::quadratic() const {
  const auto along = [&](const Box& direction) {
    return whole_.cancel(taylor_coefficient(equations_, {point_, direction}, 2)).second.at(0);
  };
  const Box u = whole_.null_vector(whole_.free_columns().at(0));
  const Box v = whole_.null_vector(whole_.free_columns().at(1));
  Box sum;
  std::ranges::transform(u, v, std::back_inserter(sum), std::plus());
  const Ball a = along(u);
  const Ball c = along(v);
  return {u, v, a, along(sum) - a - c, c};
}

int LocalForm::node_sign() const {
  return sign_of(quadratic().discriminant());
}

Ball LocalForm::coefficient_along(const Box& shifts) const {
  const Box null = null_directions().at(0).second;
  std::vector<Box> path{point_};
  for (std::size_t order = 1;; ++order) {
    Box& term = path.emplace_back(null.size());
    for (std::size_t j = 0; j < null.size() && order <= shifts.size(); ++j)
      term[j] = shifts[order - 1] * null[j];
    term[parameter_] = Ball(Gaussian(order == 1 ? 1 : 0), point_[0].precision());
    const auto [correction, left] = fixed_.cancel(taylor_coefficient(equations_, path, order));
    if (order == 2 * shifts.size()) return left[0];
    std::ranges::transform(term, correction, term.begin(), std::plus());
  }
}

int LocalForm::contact_sign(std::size_t order) const {
  // Newton's polygon: each coefficient of the branches solves a quadratic, with a double root until they
  // part.
  for (Box shifts(1);; shifts.emplace_back()) {
    const auto at = [&](long shift) {
      shifts.back() = Ball(Gaussian(shift), point_[0].precision());
      return coefficient_along(shifts);
    };
    const Ball c = at(0);
    const Ball above = at(1);
    const Ball twice_a = above + at(-1) - c - c;
    const Ball b = above - c - twice_a / Ball(Gaussian(2), c.precision());
    if (shifts.size() == order) return sign_of(b * b - twice_a * (c + c));
    shifts.back() = Ball() - b / twice_a;
  }
}

std::vector<Vector> LocalForm::tangents() const {
  const Quadratic form = quadratic();
  Ball root = form.discriminant();
  acb_sqrt(root.get(), root.get(), root.precision());
  const Ball q = (sign_of(form.b) < 0 ? root - form.b : Ball() - root - form.b) / Ball(Gaussian(2), 64);
  std::vector<Vector> directions(2);
  for (std::size_t j = 0; j < form.u.size(); ++j) {
    directions[0].push_back((form.u[j] + form.a / q * form.v[j]).approximation().real());
    directions[1].push_back((form.c / q * form.u[j] + form.v[j]).approximation().real());
  }
  return directions;
}

}  // namespace triad
