// Along a wave p, the balance at the wave k changes by gains times the slots of p. The changes along all
// unknowns make a matrix, and one product with the tests of k gives their rows. Complex lists are held as the
// real parts followed by the imaginary ones, so that the loops over the nodes fill vector registers.

#include "flows/sampled/jacobian.hpp"

#include <algorithm>

namespace triad {
namespace {

using Complex = SampledJacobian::Complex;

/// What the balance at one wave gains per unit of each slot of each wave.
class Gains {
 public:
  explicit Gains(const SampleLayout& layout)
      : balances_(layout.balances.size()),
        slots_(layout.slots.size()),
        nodes_(layout.nodes),
        used_(layout.waves().size() * slots_ * balances_),
        values_(used_.size() * 2 * nodes_) {}

  void clear() { std::ranges::fill(used_, 0); }

  void add(std::size_t wave, std::size_t slot, std::size_t equation, Complex factor, const double* list) {
    const std::size_t at = (wave * slots_ + slot) * balances_ + equation;
    const std::size_t nodes = nodes_;
    double* gain = &values_[at * 2 * nodes];
    if (std::exchange(used_[at], 1) == 0) std::fill_n(gain, 2 * nodes, 0.0);
#pragma omp simd
    for (std::size_t j = 0; j < nodes; ++j) {
      gain[j] += factor.real() * list[j] - factor.imag() * list[nodes + j];
      gain[nodes + j] += factor.real() * list[nodes + j] + factor.imag() * list[j];
    }
  }

  void apply(std::size_t wave, const SampledJacobian::Piece& piece, const double* profile,
             double* change) const {
    const std::size_t nodes = nodes_;
    const double re = piece.scale.real();
    const double im = piece.scale.imag();
    for (std::size_t equation = 0; equation < balances_; ++equation, change += 2 * nodes) {
      const std::size_t at = (wave * slots_ + piece.slot) * balances_ + equation;
      if (used_[at] == 0) continue;
      const double* gain = &values_[at * 2 * nodes];
#pragma omp simd
      for (std::size_t j = 0; j < nodes; ++j) {
        change[j] += profile[j] * (re * gain[j] - im * gain[nodes + j]);
        change[nodes + j] += profile[j] * (re * gain[nodes + j] + im * gain[j]);
      }
    }
  }

 private:
  std::size_t balances_;
  std::size_t slots_;
  std::size_t nodes_;
  std::vector<char> used_;
  std::vector<double> values_;
};

Vector split_parts(std::span<const Complex> list, std::size_t nodes, double imaginary_sign) {
  std::vector<double> parts;
  parts.reserve(2 * list.size());
  for (; !list.empty(); list = list.subspan(nodes)) {
    for (const Complex value : list.first(nodes)) parts.push_back(value.real());
    for (const Complex value : list.first(nodes)) parts.push_back(imaginary_sign * value.imag());
  }
  return parts;
}

/// All that the changes at one tested wave are made from.
struct Ingredients {
  const SampleLayout& layout;
  const SampleTables<Complex>& tables;
  std::span<const Complex> coefficients;
  const std::vector<Vector>& products;
  const std::vector<std::vector<SampledJacobian::Piece>>& pieces;
  const std::vector<double>& profiles;
};

void fill_changes(const Ingredients& given, const SampleLayout::Tested& tested, Gains& gains,
                  Dense& changes) {
  const SampleLayout& layout = given.layout;
  gains.clear();
  for (std::size_t t = 0; t < layout.terms.size(); ++t) {
    const SampleLayout::Term& term = layout.terms[t];
    for (const auto [jet, others] : term.factorisations) {
      for (const auto [p, q] : tested.slices[term.pattern]) {
        Complex factor;
        add_product(factor, given.coefficients[t], given.tables.symbols[p][jet]);
        if (factor != 0.0)
          gains.add(p, layout.slot_of_jet[jet], term.balance, factor,
                    &given.products[others][2 * q * layout.nodes]);
      }
    }
  }
  changes.setZero();
  for (std::size_t p = 0; p < given.pieces.size(); ++p) {
    for (const SampledJacobian::Piece& piece : given.pieces[p])
      gains.apply(p, piece, &given.profiles[piece.profile], &changes(piece.unknown, 0));
  }
}

#ifdef __x86_64__
__attribute__((flatten, target("avx2,fma"))) void fill_changes_with_avx2(const Ingredients& given,
                                                                         const SampleLayout::Tested& tested,
                                                                         Gains& gains, Dense& changes) {
  fill_changes(given, tested, gains, changes);
}
#endif

auto fastest_fill() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return fill_changes_with_avx2;
#endif
  return fill_changes;
}

}  // namespace

SampledJacobian::SampledJacobian(const SampleLayout& layout, const SampleTables<Complex>& tables)
    : layout_(layout), tables_(tables), pieces_(layout.waves().size()) {
  for (const auto& derivatives : tables.profiles) {
    for (const std::vector<Complex>& values : derivatives) {
      for (const Complex value : values) profiles_.push_back(value.real());
    }
  }
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const Complex* scale = tables.scales[p].data();
    for (const auto& [unknown, shape] : layout.shares[p]) {
      for (const Factor& factor : shape) {
        for (std::size_t slot = 0; slot < layout.slots.size() && unknown < layout.unknowns; ++slot) {
          const auto [field, order] = layout.slots[slot];
          if (field == factor.field)
            pieces_[p].push_back(
                {unknown, slot, *scale, (factor.profile * tables.profiles[0].size() + order) * layout.nodes});
        }
        ++scale;
      }
    }
  }
  for (const SampleLayout::Tested& tested : layout.tested) {
    std::vector<Vector> rows;
    for (const std::vector<Complex>& test : std::span(tables.tests).subspan(tested.first_row, tested.rows))
      rows.push_back(split_parts(test, layout.nodes, -1));
    tests_.emplace_back(rows, rows[0].size());
  }
}

Dense SampledJacobian::at(const StateSamples<Complex>& state, std::span<const Complex> coefficients) const {
  std::vector<Vector> products;
  for (std::size_t number = 0; number < layout_.products.size(); ++number)
    products.push_back(split_parts(state.product(number), layout_.nodes, 1));
  const Ingredients given{layout_, tables_, coefficients, products, pieces_, profiles_};
  const auto fill = fastest_fill();
  Gains gains(layout_);
  Dense changes(layout_.unknowns, tests_[0].columns());
  Dense jacobian(layout_.unknowns, layout_.unknowns);
  for (std::size_t k = 0; k < tests_.size(); ++k) {
    fill(given, layout_.tested[k], gains, changes);
    jacobian.middleRows(layout_.tested[k].first_row, tests_[k].rows()) =
        lapack::times_transposed(tests_[k], changes);
  }
  return jacobian;
}

}  // namespace triad
