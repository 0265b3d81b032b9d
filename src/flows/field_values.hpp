#pragma once

#include <optional>

#include "flows/decoder.hpp"
#include "flows/typed/wave_products.hpp"

namespace triad {

/// Formulas of the fields of one state in a periodic box. Exact input gives exact output.
class FieldValues {
 public:
  /// Doubles are a hundred times as fast, and their results enclose nothing.
  enum class Arithmetic { enclosures, doubles };

  /// `parameters` are the values of the symbolic ones.
  FieldValues(const FlowSpec& spec, VectorSpectrum fields, std::span<const Enclosure> parameters,
              Arithmetic arithmetic = Arithmetic::enclosures)
      : spec_(spec), fields_(std::move(fields)), parameters_(parameters), arithmetic_(arithmetic) {}
  FieldValues(const FieldValues&) = delete;
  FieldValues& operator=(const FieldValues&) = delete;
  ~FieldValues() = default;

  /// Adds the free multipliers, with which all the equations hold on the modes of the truncation.
  void recover_multipliers();
  [[nodiscard]] bool lacks_multipliers() const { return !has_multipliers_ && spec_.has_multipliers(); }
  [[nodiscard]] const VectorSpectrum& fields() const { return fields_; }
  /// The part of the recovered multipliers that balances the force.
  [[nodiscard]] const VectorSpectrum& forced() const { return forced_; }
  /// Over space and the harmonics in time.
  [[nodiscard]] Enclosure mean(const FlowQuantity& quantity);
  [[nodiscard]] Enclosure coefficient(const FieldFormula& formula, const Mode& wave);

 private:
  [[nodiscard]] WaveProducts<Enclosure>::Waves waves_of(const Jet& jet) const;
  [[nodiscard]] Enclosure amplitude(std::span<const Jet> factors, const Mode& wave);

  const FlowSpec& spec_;
  VectorSpectrum fields_;
  VectorSpectrum forced_;
  std::span<const Enclosure> parameters_;
  Arithmetic arithmetic_;
  bool has_multipliers_ = false;
  std::optional<WaveProducts<Enclosure>> enclosed_;
  std::optional<WaveProducts<std::complex<double>>> floating_;
};

}  // namespace triad
