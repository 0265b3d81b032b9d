#pragma once

#include <complex>
#include <span>
#include <vector>

#include "flows/sampled/layout.hpp"

namespace triad {

// sum += a * b, in each arithmetic. Plain doubles stand for moduli.
inline void add_product(double& sum, double a, double b) {
  sum += a * b;
}
inline void add_product(std::complex<double>& sum, std::complex<double> a, std::complex<double> b) {
  // Without the slow care for infinities.
  sum += std::complex(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
}
inline void add_product(Ball& sum, const Ball& a, const Ball& b) {
  sum.add_product(a, b);
}

/// The jets of one state and their products, by wave and node.
template <class Number>
class StateSamples {
 public:
  using List = std::vector<Number>;

  /// `amplitudes` are the unknowns and then that of the lift. `zero` carries the precision.
  StateSamples(const SampleLayout& layout, const SampleTables<Number>& tables,
               std::span<const Number> amplitudes, const Number& zero, const Number& one)
      : layout_(layout), tables_(tables), zero_(zero) {
    jets_.assign(layout.jets.size(), List(layout.waves().size() * layout.nodes, zero));
    for (std::size_t p = 0; p < layout.waves().size(); ++p) sample_wave(p, amplitudes);
    products_.emplace_back(layout.nodes, one);
    for (const auto& [factors, parts] : std::span(layout.products).subspan(1))
      products_.push_back(factors == 1 ? jets_[parts.jet]
                                       : product_of(parts, layout.inner_slices.at(factors)));
  }

  [[nodiscard]] const List& product(std::size_t number) const { return products_[number]; }

  /// The rates of change without the force are the real parts of these.
  [[nodiscard]] List rates(std::span<const Number> coefficients) const {
    const std::size_t nodes = layout_.nodes;
    List result(layout_.unknowns, zero_);
    List balance;
    List product;
    for (const SampleLayout::Tested& tested : layout_.tested) {
      balance.assign(layout_.balances.size() * nodes, zero_);
      for (std::size_t t = 0; t < layout_.terms.size(); ++t) {
        const SampleLayout::Term& term = layout_.terms[t];
        product.assign(nodes, zero_);
        add_pairs(product.data(), term.factorisations[0], tested.slices[term.pattern]);
        add_multiple(&balance[term.balance * nodes], coefficients[t], product.data());
      }
      for (std::size_t row = tested.first_row; row < tested.first_row + tested.rows; ++row) {
        for (std::size_t k = 0; k < balance.size(); ++k)
          add_product(result[row], tables_.tests[row][k], balance[k]);
      }
    }
    return result;
  }

 private:
  void add_multiple(Number* sums, const Number& factor, const Number* values) const {
    for (std::size_t j = 0; j < layout_.nodes; ++j) add_product(sums[j], factor, values[j]);
  }

  void add_pairs(Number* sums, SampleLayout::Factorisation parts, const FourierProducts::Slice& slice) const {
    const std::size_t nodes = layout_.nodes;
    for (const auto [p, q] : slice) {
      const Number* first = &jets_[parts.jet][p * nodes];
      const Number* others = &products_[parts.others][q * nodes];
      for (std::size_t j = 0; j < nodes; ++j) add_product(sums[j], first[j], others[j]);
    }
  }

  [[nodiscard]] List product_of(SampleLayout::Factorisation parts,
                                const std::vector<FourierProducts::Slice>& slices) const {
    List product(slices.size() * layout_.nodes, zero_);
    for (std::size_t k = 0; k < slices.size(); ++k) add_pairs(&product[k * layout_.nodes], parts, slices[k]);
    return product;
  }

  void sample_wave(std::size_t p, std::span<const Number> amplitudes) {
    const std::size_t nodes = layout_.nodes;
    List slots(layout_.slots.size() * nodes, zero_);
    const Number* scale = tables_.scales[p].data();
    for (const auto& [unknown, shape] : layout_.shares[p]) {
      for (const Factor& factor : shape) {
        Number amplitude = zero_;
        add_product(amplitude, amplitudes[unknown], *scale++);
        for (std::size_t slot = 0; slot < layout_.slots.size(); ++slot) {
          const auto [field, order] = layout_.slots[slot];
          if (field == factor.field)
            add_multiple(&slots[slot * nodes], amplitude, tables_.profiles[factor.profile][order].data());
        }
      }
    }
    for (std::size_t jet = 0; jet < jets_.size(); ++jet)
      add_multiple(&jets_[jet][p * nodes], tables_.symbols[p][jet], &slots[layout_.slot_of_jet[jet] * nodes]);
  }

  const SampleLayout& layout_;
  const SampleTables<Number>& tables_;
  Number zero_;
  std::vector<List> jets_;
  std::vector<List> products_;
};

}  // namespace triad
