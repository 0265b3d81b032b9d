#include "proof/squares/forms.hpp"

namespace triad::sos {
namespace {

std::size_t rows_of(const BallMatrix& matrix) {
  return static_cast<std::size_t>(matrix->r);
}

std::size_t columns_of(const BallMatrix& matrix) {
  return static_cast<std::size_t>(matrix->c);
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

BallMatrix transposed_product(const BallMatrix& a, const BallMatrix& b) {
  BallMatrix transposed(columns_of(a), rows_of(a));
  acb_mat_transpose(transposed, a);
  BallMatrix product(columns_of(a), columns_of(b));
  acb_mat_mul(product, transposed, b, checking_bits);
  return product;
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
