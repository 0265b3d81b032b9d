#include "proof/squares/forms.hpp"

namespace triad::sos {
namespace {

std::size_t rows_of(const BallMatrix& matrix) {
  return static_cast<std::size_t>(matrix->r);
}

std::size_t columns_of(const BallMatrix& matrix) {
  return static_cast<std::size_t>(matrix->c);
}

/// a'b. Frames and equations are mostly zeros, which are skipped.
BallMatrix transposed_product(const BallMatrix& a, const BallMatrix& b) {
  BallMatrix product(columns_of(a), columns_of(b));
  for (std::size_t k = 0; k < rows_of(a); ++k) {
    std::vector<std::size_t> used;
    for (std::size_t j = 0; j < columns_of(b); ++j) {
      if (acb_is_zero(b.at(k, j)) == 0) used.push_back(j);
    }
    for (std::size_t i = 0; i < columns_of(a); ++i) {
      if (acb_is_zero(a.at(k, i)) != 0) continue;
      for (const std::size_t j : used) acb_addmul(product.at(i, j), a.at(k, i), b.at(k, j), checking_bits);
    }
  }
  return product;
}

}  // namespace

BallMatrix exactly(const Matrix<double>& matrix) {
  BallMatrix balls(matrix.rows(), matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) acb_set(balls.at(i, j), exactly(matrix(i, j)).get());
  }
  return balls;
}

Ball entry(const BallMatrix& matrix, std::size_t row, std::size_t column) {
  return {matrix.at(row, column), checking_bits};
}

BallMatrix exactly_transposed(const Matrix<double>& matrix) {
  BallMatrix balls(matrix.columns(), matrix.rows());
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) acb_swap(balls.at(j, i), exactly(matrix(i, j)).get());
  }
  return balls;
}

Ball row_product(const BallMatrix& a, std::size_t i, const BallMatrix& b, std::size_t j, std::size_t length) {
  constexpr slong real_parts = 2;  // The stride that skips the imaginary parts, which are zero.
  Ball sum = exactly(0.0);
  if (length > 0) {
    arb_dot(acb_realref(sum.get()), nullptr, 0, acb_realref(a.at(i, 0)), real_parts, acb_realref(b.at(j, 0)),
            real_parts, static_cast<slong>(length), checking_bits);
  }
  return sum;
}

Ball row_norm(const BallMatrix& matrix) {
  flint::Mag bound;
  acb_mat_bound_inf_norm(bound, matrix);
  Ball norm = exactly(0.0);
  arf_set_mag(arb_midref(acb_realref(norm.get())), bound);
  return size_bound(norm);
}

BallMatrix form_of(const Polynomial& polynomial, std::size_t unknowns) {
  require(polynomial.is_real() && polynomial.degree() <= 2, "a polynomial is not real and quadratic");
  BallMatrix form(unknowns + 1, unknowns + 1);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const std::span<const Power> powers = monomial.powers();
    const std::size_t a = monomial.degree() == 2 ? powers.front().variable + std::size_t{1} : 0;
    const std::size_t b = monomial.degree() > 0 ? powers.back().variable + std::size_t{1} : 0;
    require(b <= unknowns, "a polynomial has a variable that is no unknown");
    const Ball share = exactly(a == b ? coefficient.re() : Rational(coefficient.re() / 2));
    acb_set(form.at(a, b), share.get());
    acb_set(form.at(b, a), share.get());
  }
  return form;
}

BallMatrix in_frame(const BallMatrix& form, const BallMatrix& frame) {
  return transposed_product(transposed_product(form, frame), frame);
}

Quartic polynomial_of(const BallMatrix& form) {
  Quartic polynomial;
  for (std::size_t a = 0; a < rows_of(form); ++a) {
    for (std::size_t b = 0; b < rows_of(form); ++b) polynomial.add(Product({a, b}), entry(form, a, b));
  }
  return polynomial;
}

Box value_and_gradient(const BallMatrix& form, const Box& z) {
  BallMatrix point(1, z.size());
  for (std::size_t a = 0; a < z.size(); ++a) acb_set(point.at(0, a), z[a].get());
  Box result{exactly(0.0)};
  for (std::size_t a = 0; a < z.size(); ++a) {
    const Ball half_slope = row_product(form, a, point, 0, z.size());
    result[0].add_product(half_slope, z[a]);
    if (a > 0) result.push_back(half_slope + half_slope);
  }
  return result;
}

bool is_positive_definite(BallMatrix form) {
  for (std::size_t k = 0; k < rows_of(form); ++k) {
    if (!is_below(exactly(0.0), entry(form, k, k))) return false;
    for (std::size_t i = k + 1; i < rows_of(form); ++i) {
      const Ball factor = entry(form, i, k) / entry(form, k, k);
      for (std::size_t j = k + 1; j <= i; ++j)
        acb_submul(form.at(i, j), factor.get(), form.at(j, k), checking_bits);
    }
  }
  return true;
}

}  // namespace triad::sos
