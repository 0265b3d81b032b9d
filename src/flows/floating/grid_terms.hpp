#pragma once

#include "flows/floating/terms.hpp"
#include "flows/floating/wave_grid.hpp"
#include "linear/vector.hpp"
#include "support/budget.hpp"

namespace triad {

struct GridTooLarge : InputError {
  GridTooLarge() : InputError("the products of these equations need too large a grid at this truncation") {}
};

/// Those terms of some formulas that couple waves, as sums of products of channels, which are linear in the
/// fields.
class GridTerms {
 public:
  /// What a formula gains by a change of a channel: a number, times one of the arrays of a `Slopes`.
  struct Gain {
    std::size_t formula;
    std::size_t channel;
    double factor;
    std::size_t array;
  };
  /// The derivatives at one state. At each node it has its arrays, one after another.
  using Slopes = std::vector<std::vector<double>>;

  /// The results are exact on waves up to `tested`, for fields whose waves go up to `reach`. Throws
  /// `GridTooLarge` if that takes too large a grid.
  GridTerms(std::span<const NumericFormula> formulas, const Mode& reach, const Mode& tested);

  /// How far the waves of the formulas go.
  [[nodiscard]] static Mode reach_of(std::span<const NumericFormula> formulas, const Mode& reach);

  [[nodiscard]] const Mode& points() const { return points_; }
  [[nodiscard]] const std::vector<NumericFormula>& channels() const { return channels_; }
  [[nodiscard]] const std::vector<Gain>& gains() const { return gains_; }
  [[nodiscard]] std::size_t arrays() const { return arrays_.size(); }

  /// The grids have the waves of the channels and of the sums, and the nodes in y are at the places. The
  /// slopes are set if they are not null.
  void add_values(const WaveGrid& from, const Vector& places, const WaveArray& channels, const WaveGrid& to,
                  WaveArray& sums, Slopes* slopes, const Budget& threads) const;
  /// The change of the formulas for a change of the channels or, transposed, the other way.
  void add_change(const WaveGrid& grid, const Slopes& slopes, const WaveArray& changes, WaveArray& sums,
                  bool transposed, const Budget& threads) const;

 private:
  /// Some channels, times a coefficient that varies in space if there is one.
  struct Product {
    std::vector<std::size_t> channels;
    std::vector<std::pair<Mode, std::complex<double>>> coefficient;
    std::size_t power = 0;

    friend bool operator==(const Product&, const Product&) = default;
  };

  /// Joins terms that differ in one factor alone into one, whose channel is the sum of those factors.
  void add_formula(std::size_t number, std::vector<NumericTerm> terms);
  void add_product(std::size_t formula, double factor, const Product& product);

  Mode points_{1, 1, 1, 1};
  std::vector<NumericFormula> channels_;
  std::vector<Product> arrays_;
  std::vector<Gain> gains_;
  /// One gain of each product, so that times their channels they add up to the formulas.
  std::vector<Gain> summands_;
};

}  // namespace triad
