#pragma once

#include "flows/floating/wave_array.hpp"
#include "flows/spec.hpp"

// The terms of equations in doubles.
namespace triad {

/// A `FieldTerm` at some values of the parameters.
struct NumericTerm {
  std::complex<double> coefficient;
  std::vector<Jet> factors;
  Mode wave{};
  std::size_t power = 0;

  [[nodiscard]] bool is_linear_on_its_wave() const { return factors.size() == 1 && wave == Mode{}; }
  /// Any other is evaluated on a grid.
  [[nodiscard]] bool keeps_waves_apart() const { return is_linear_on_its_wave() && power == 0; }
};
using NumericFormula = std::vector<NumericTerm>;

[[nodiscard]] std::vector<NumericFormula> numeric_balances(const FlowSpec& spec,
                                                           std::span<const Gaussian> parameters = {});
[[nodiscard]] std::vector<NumericFormula> numeric_inertias(const FlowSpec& spec);
/// The balances with a fluid's advection as u x curl u, which takes half as many transforms. They differ by a
/// gradient.
[[nodiscard]] std::vector<NumericFormula> quickest_balances(const FlowSpec& spec,
                                                            std::span<const Gaussian> parameters);

/// The box of a flow, and how its jets are held: as one slot for each field and derivative in y.
struct WaveBox {
  explicit WaveBox(const FlowSpec& spec);

  [[nodiscard]] std::size_t slot(std::size_t field, std::size_t order) const {
    return order * fields + field;
  }
  /// What a jet's derivatives along the periodic axes and time multiply a wave by.
  [[nodiscard]] std::complex<double> symbol(const Jet& jet, const Mode& wave) const;
  [[nodiscard]] double squared_wavenumber(const Mode& wave) const;
  [[nodiscard]] double largest_wavenumber(std::span<const Mode> waves) const;
  /// One more than the highest derivative in y.
  [[nodiscard]] std::size_t orders_in(std::span<const NumericFormula> formulas) const;

  TensorBasis basis;
  HalfSpace half;
  std::array<double, 4> wavenumbers{};
  std::size_t fields;
};

/// Those terms of some formulas that keep the waves apart.
class WaveOperator {
 public:
  /// The terms that take one slot to one formula.
  struct Entry {
    std::size_t formula;
    std::size_t field;
    std::size_t order;
    std::size_t slot;
  };

  WaveOperator(const WaveBox& box, std::span<const Mode> waves, std::span<const NumericFormula> formulas);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] std::complex<double> factor(std::size_t wave, std::size_t entry) const {
    return factors_[wave * entries_.size() + entry];
  }

  /// The array has an item for each formula.
  [[nodiscard]] WaveArray apply(const WaveArray& slots) const;
  void add_adjoint(const WaveArray& values, WaveArray& slots) const;

 private:
  std::size_t formulas_;
  std::vector<Entry> entries_;
  std::vector<std::complex<double>> factors_;
};

}  // namespace triad
