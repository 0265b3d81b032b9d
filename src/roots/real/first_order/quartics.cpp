#include "roots/real/first_order/quartics.hpp"

#include <cmath>

#include "proof/squares/product.hpp"

namespace triad::sos {

Quartics::Quartics(const Classes& classes) : size_(classes.size()) {
  std::size_t start = 0;
  for (auto& [own_class, monomials] : monomials_by_class(classes, 2))
    start += blocks_.emplace_back(Block{std::move(monomials), start}).entries();
  // Moments are numbered as they first occur, which keeps neighbours near one another in memory.
  std::vector<std::uint32_t> numbers(Product::count(size_));
  std::vector<double> squares;
  weights_ = Vector(start);
  for (const Block& block : blocks_) {
    const Vector sizes = natural_sizes(block.monomials);
    for (std::size_t i = 0; i < block.order(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        std::uint32_t& number = numbers[(Product(block.monomials[i]) * Product(block.monomials[j])).rank()];
        if (number == 0) {
          squares.push_back(0);
          number = ++moments_;
        }
        const double weight = sizes[i] * sizes[j] * (i == j ? 1 : std::numbers::sqrt2);
        weights_[moment_of_.size()] = weight;
        squares[moment_of_.emplace_back(number - 1)] += weight * weight;
      }
    }
  }
  for (std::size_t e = 0; e < entries(); ++e) weights_[e] /= std::sqrt(squares[moment_of_[e]]);
  single_weights_ = weights_.cast<float>();
}

Dense Quartics::form_of(const Vector& coefficients) const {
  Dense form(size_, size_);
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const auto [a, b] = blocks_[0].monomials[k];
    form(a, b) = form(b, a) = a == b ? coefficients[k] : coefficients[k] / std::numbers::sqrt2;
  }
  return form;
}

Dense Quartics::partial_trace(const std::vector<Dense>& matrices) const {
  Dense trace(size_, size_);
  for (std::size_t c = 0; c < blocks_.size(); ++c) {
    const Pairs& monomials = blocks_[c].monomials;
    const Vector sizes = natural_sizes(monomials);
    for (std::size_t j = 0; j < size_; ++j) {
      std::vector<std::pair<std::size_t, std::size_t>>
          multiples;  // Of z_j: the monomial, and its other factor.
      for (std::size_t k = 0; k < monomials.size(); ++k) {
        if (const auto [a, b] = monomials[k]; a == j || b == j) multiples.emplace_back(k, a + b - j);
      }
      for (const auto& [p, a] : multiples) {
        for (const auto& [q, b] : multiples) trace(a, b) += matrices[c](p, q) / (sizes[p] * sizes[q]);
      }
    }
  }
  return trace;
}

Dense change_of_frame(const Dense& frame, const Pairs& monomials) {
  const Vector sizes = natural_sizes(monomials);
  Dense change(monomials.size(), monomials.size());
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const auto [p, q] = monomials[i];
    for (std::size_t j = 0; j < monomials.size(); ++j) {
      const auto [a, b] = monomials[j];
      change(i, j) = (frame(p, a) * frame(q, b) + frame(p, b) * frame(q, a)) * sizes[i] * sizes[j] / 2;
    }
  }
  return change;
}

}  // namespace triad::sos
