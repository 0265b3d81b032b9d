#pragma once

#include <map>

#include "flows/decoder.hpp"

namespace triad {

/// Formulas of the fields of one state in a periodic box. Exact input gives exact output.
class FieldValues {
 public:
  /// `parameters` are the values of the symbolic ones.
  FieldValues(const FlowSpec& spec, VectorSpectrum fields, std::span<const Enclosure> parameters)
      : spec_(spec), fields_(std::move(fields)), parameters_(parameters) {}

  /// Adds the free multipliers, with which all the equations hold on the modes of the truncation.
  void recover_multipliers();
  [[nodiscard]] bool lacks_multipliers() const { return !has_multipliers_ && spec_.has_multipliers(); }
  [[nodiscard]] const VectorSpectrum& fields() const { return fields_; }
  /// The part of the recovered multipliers that balances the force.
  [[nodiscard]] const VectorSpectrum& forced() const { return forced_; }
  /// Over space and the harmonics in time.
  [[nodiscard]] Enclosure mean(const FlowQuantity& quantity);

 private:
  using Waves = std::map<Mode, Enclosure>;

  [[nodiscard]] Enclosure coefficient(const FieldFormula& formula, const Mode& wave);
  [[nodiscard]] const Waves& product(std::span<const Jet> factors);

  const FlowSpec& spec_;
  VectorSpectrum fields_;
  VectorSpectrum forced_;
  std::span<const Enclosure> parameters_;
  bool has_multipliers_ = false;
  std::map<std::vector<Jet>, Waves> products_;
};

}  // namespace triad
