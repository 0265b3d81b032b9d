#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "flows/decoder.hpp"

namespace triad {

/// The unweighted mean over y of a column, times T_n.
[[nodiscard]] Enclosure mean_across(const Column& column, std::size_t n = 0);

/// Formulas of the fields of one state. Exact input gives exact output.
class FieldValues {
 public:
  /// `parameters` are the values of the symbolic ones.
  FieldValues(const FlowSpec& spec, VectorSpectrum fields, std::span<const Enclosure> parameters)
      : spec_(spec), fields_(std::move(fields)), parameters_(parameters) {}
  FieldValues(const FieldValues&) = delete;
  FieldValues& operator=(const FieldValues&) = delete;
  ~FieldValues() = default;

  /// Adds the free multipliers, with which all the equations hold on the modes of the truncation. Between
  /// walls they leave the least mean square.
  void recover_multipliers();
  [[nodiscard]] bool lacks_multipliers() const { return !has_multipliers_ && spec_.has_multipliers(); }
  [[nodiscard]] const VectorSpectrum& fields() const { return fields_; }
  /// The part of the recovered multipliers that balances the force.
  [[nodiscard]] const VectorSpectrum& forced() const { return forced_; }
  /// The mean is over space and the harmonics in time.
  [[nodiscard]] Enclosure mean(const FlowQuantity& quantity);
  [[nodiscard]] Column coefficient(const FieldFormula& formula, const Mode& wave);

 private:
  /// The waves increase, and those that vanish are left out.
  using Waves = std::vector<std::pair<Mode, Column>>;

  [[nodiscard]] Waves waves_of(const Jet& jet) const;
  [[nodiscard]] const Waves& product(std::span<const Jet> factors);
  /// One wave of a product.
  [[nodiscard]] Column amplitude(std::span<const Jet> factors, const Mode& wave);
  /// An equation's force at a wave.
  [[nodiscard]] Column force(std::size_t row, const Mode& wave) const;
  void recover_in_box(const Mode& wave, VectorSpectrum& whole);
  void recover_between_walls(std::size_t field, const Mode& wave, VectorSpectrum& whole);

  const FlowSpec& spec_;
  VectorSpectrum fields_;
  VectorSpectrum forced_;
  std::span<const Enclosure> parameters_;

  bool has_multipliers_ = false;
  std::map<std::vector<Jet>, Waves> products_;
};

}  // namespace triad
