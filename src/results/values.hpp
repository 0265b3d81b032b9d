#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <vector>

#include "flows/decoder.hpp"
#include "flows/pressure.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Turns enclosures into public values, and notes whether they were accurate enough.
class ValueWriter {
 public:
  explicit ValueWriter(int digits) : digits_(digits) {}

  [[nodiscard]] Value value(const Enclosure& number);
  /// Appends the coefficients, except those that cannot be told from zero.
  void append(const Mode& wave, int component, const Column& column, std::vector<Coefficient>& coefficients);
  /// Sets the coefficients and the energy and, for a real flow, the dissipation and the wall quantities.
  /// The speed must be set before.
  void describe_flow(const Discretisation& flow, const Decoder& decoder, const VectorSpectrum& velocity,
                     Solution& solution);
  /// Sets the pressure, and makes the error bound cover the coefficients that it leaves out.
  void describe_pressure(const Pressure& pressure, Solution& solution);

  /// Whether every value so far has its digits. One that cannot be told from zero must vanish to as many
  /// digits, beside both 1 and the largest value.
  [[nodiscard]] bool accurate() const;
  [[nodiscard]] double error_bound() const { return error_bound_; }

 private:
  [[nodiscard]] Precision bits() const { return bits_for_digits(std::max(digits_, 20)); }

  int digits_;
  /// Binary logarithms of the largest part with digits, and of the largest bound on a part without.
  std::optional<double> largest_;
  std::optional<double> widest_zero_;
  bool accurate_ = true;
  double error_bound_ = 0;
};

[[nodiscard]] Value floating_value(std::complex<double> number);
/// The significant digits of its longer part.
[[nodiscard]] int written_digits(const Value& value);
/// What a value says of its number.
[[nodiscard]] Enclosure to_enclosure(const Value& value);
[[nodiscard]] bool has_pressure(const Domain& domain, const Solution& solution);
[[nodiscard]] Domain domain_of(const FlowSpec& spec);

}  // namespace triad
