#pragma once

#include <complex>
#include <vector>

#include "flows/decoder.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Turns enclosures into public values, and notes whether they were accurate enough.
class ValueWriter {
 public:
  /// With 0 digits, the enclosures stand for floating-point results, and the values claim no accuracy.
  explicit ValueWriter(int digits) : digits_(digits) {}

  [[nodiscard]] Value value(const Enclosure& number);
  /// Without those that cannot be told from zero.
  void append(const Mode& wave, int component, const Column& column, std::vector<Coefficient>& coefficients);
  /// Sets the coefficients and the energy and, for a real flow, the dissipation and the wall quantities.
  void describe_flow(const Discretisation& flow, const Decoder& decoder, const VectorSpectrum& velocity,
                     Solution& solution);

  [[nodiscard]] bool accurate() const { return accurate_; }
  [[nodiscard]] double error_bound() const { return error_bound_; }

 private:
  int digits_;
  bool accurate_ = true;
  double error_bound_ = 0;
};

[[nodiscard]] Value floating_value(std::complex<double> number);
/// The significant digits of its longer part.
[[nodiscard]] int written_digits(const Value& value);
/// What a value says of its number.
[[nodiscard]] Enclosure to_enclosure(const Value& value);
[[nodiscard]] Point floating_point(std::span<const double> numbers);
[[nodiscard]] Domain domain_of(const FlowSpec& spec);

}  // namespace triad
