#include "nonlinear/term_list.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace triad {

TermList::TermList(std::span<const Polynomial> polynomials) : rows_(polynomials.size()) {
  for (std::uint32_t row = 0; row < rows_; ++row) {
    for (const auto& [monomial, coefficient] : polynomials[row].terms()) {
      products_.push_back({to_double(coefficient.re()), row, monomial.degree(), factors_.size()});
      for (const Power power : monomial.powers())
        factors_.insert(factors_.end(), power.exponent, power.variable);
    }
    degree_ = std::max(degree_, polynomials[row].degree());
  }
}

TermList TermList::at(std::size_t first, const Vector& values, double factor) const {
  TermList fixed = *this;
  for (Product& product : fixed.products_) {
    product.coefficient *= factor;
    for (; product.degree > 0 && factors_of(product).back() >= first; --product.degree)
      product.coefficient *= values[factors_of(product).back() - first];
  }
  return fixed;
}

bool TermList::is_representable() const {
  return std::ranges::all_of(products_,
                             [](const Product& product) { return std::isnormal(product.coefficient); });
}

// Results are not made as zeros, since the allocator keeps no cache of those: for a few unknowns that would
// take longer than the sums.
template <class Coefficient>
Vector TermList::sums(const Vector& point, Coefficient coefficient) const {
  Vector result;
  result.resize(static_cast<Eigen::Index>(rows_));
  auto product = products_.begin();
  for (std::size_t row = 0; row < result.size(); ++row) {
    double sum = 0;
    for (; product != products_.end() && product->row == row; ++product) {
      double term = coefficient(product->coefficient);
      for (const std::uint32_t variable : factors_of(*product)) term *= point[variable];
      sum += term;
    }
    result[row] = sum;
  }
  return result;
}

Vector TermList::values(const Vector& point) const {
  return sums(point, std::identity());
}

Linearisation TermList::linearise(const Vector& point) const {
  Vector result;
  Dense jacobian;
  Vector before;  // These are the products of the factors before each one.
  result.resize(static_cast<Eigen::Index>(rows_));
  jacobian.resize(result.rows(), point.rows());
  before.resize(degree_ + 1);
  auto product = products_.begin();
  for (std::size_t row = 0; row < result.size(); ++row) {
    jacobian.row(row).setZero();
    result[row] = 0;
    for (; product != products_.end() && product->row == row; ++product) {
      const std::span<const std::uint32_t> factors = factors_of(*product);
      before[0] = product->coefficient;
      for (std::size_t k = 0; k < factors.size(); ++k) before[k + 1] = before[k] * point[factors[k]];
      result[row] += before[factors.size()];
      double after = 1;
      for (std::size_t k = factors.size(); k-- > 0; after *= point[factors[k]])
        jacobian(row, factors[k]) += before[k] * after;
    }
  }
  return {std::move(result), std::move(jacobian)};
}

Vector TermList::majorants(const Vector& sizes) const {
  return sums(sizes, [](double coefficient) { return std::abs(coefficient); });
}

}  // namespace triad
