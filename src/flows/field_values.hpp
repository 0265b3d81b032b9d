#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "flows/decoder.hpp"

namespace triad {

/// Products of the derivatives of fields in a periodic box, wave by wave.
class WaveProducts {
 public:
  /// The waves increase, and those that vanish are left out.
  using Waves = std::vector<std::pair<Mode, Enclosure>>;

  WaveProducts(Enclosure one, std::function<Waves(const Jet&)> waves_of) : waves_of_(std::move(waves_of)) {
    products_[{}] = {{Mode{}, std::move(one)}};
  }

  /// The amplitude of one wave in a product.
  [[nodiscard]] Enclosure amplitude(std::span<const Jet> factors, const Mode& wave) {
    const std::size_t split = std::min<std::size_t>(factors.size(), 1);
    const Waves& others = product(factors.subspan(split));
    Enclosure sum{};
    // As one wave of a pair rises, the other falls.
    auto partner = others.rbegin();
    for (const auto& [p, first] : product(factors.first(split))) {
      const Mode wanted = add_modes(wave, negate_mode(p));
      while (partner != others.rend() && wanted < partner->first) ++partner;
      if (partner != others.rend() && partner->first == wanted) sum += first * partner->second;
    }
    return sum;
  }

 private:
  const Waves& product(std::span<const Jet> factors) {
    const auto [known, is_new] = products_.try_emplace({factors.begin(), factors.end()});
    if (!is_new) return known->second;
    if (factors.size() == 1) return known->second = waves_of_(factors[0]);
    std::map<Mode, Enclosure> sums;
    for (const auto& [p, first] : product(factors.first(1))) {
      for (const auto& [q, others] : product(factors.subspan(1))) sums[add_modes(p, q)] += first * others;
    }
    return known->second = {sums.begin(), sums.end()};
  }

  std::function<Waves(const Jet&)> waves_of_;
  std::map<std::vector<Jet>, Waves> products_;
};

/// Formulas of the fields of one state in a periodic box. Exact input gives exact output.
class FieldValues {
 public:
  /// `parameters` are the values of the symbolic ones.
  FieldValues(const FlowSpec& spec, VectorSpectrum fields, std::span<const Enclosure> parameters)
      : spec_(spec), fields_(std::move(fields)), parameters_(parameters) {}
  FieldValues(const FieldValues&) = delete;
  FieldValues& operator=(const FieldValues&) = delete;
  ~FieldValues() = default;

  /// Adds the free multipliers, with which all the equations hold on the modes of the truncation.
  void recover_multipliers();
  [[nodiscard]] bool lacks_multipliers() const { return !has_multipliers_ && spec_.has_multipliers(); }
  [[nodiscard]] const VectorSpectrum& fields() const { return fields_; }
  /// The part of the recovered multipliers that balances the force.
  [[nodiscard]] const VectorSpectrum& forced() const { return forced_; }
  /// The mean is over space and the harmonics in time.
  [[nodiscard]] Enclosure mean(const FlowQuantity& quantity);
  [[nodiscard]] Enclosure coefficient(const FieldFormula& formula, const Mode& wave);

 private:
  [[nodiscard]] WaveProducts::Waves waves_of(const Jet& jet) const;
  [[nodiscard]] Enclosure amplitude(std::span<const Jet> factors, const Mode& wave);

  const FlowSpec& spec_;
  VectorSpectrum fields_;
  VectorSpectrum forced_;
  std::span<const Enclosure> parameters_;

  bool has_multipliers_ = false;
  std::optional<WaveProducts> products_;
};

}  // namespace triad
