#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <span>

#include "flows/decoder.hpp"

namespace triad {

struct Pressure {
  ScalarSpectrum total;
  /// The part that balances the force, on the modes that a drift would carry away from it.
  ScalarSpectrum resting;
  /// A bound on each coefficient that the series in y leave out.
  double omitted = 0;
};

/// Recovers the pressure: the field of zero mean whose gradient is nearest, in the unweighted mean square,
/// to what the momentum equations ask for. It lives on every mode that the products and the force reach.
/// Safe to share between threads.
class PressureSolver {
 public:
  /// Between walls it is as a rule no polynomial, and its series in y are long enough for `digits`.
  PressureSolver(const Discretisation& flow, int digits);
  [[nodiscard]] Pressure pressure(const VectorSpectrum& velocity, std::span<const Enclosure> speed,
                                  Precision precision) const;

 private:
  using Balance = std::array<Column, 3>;

  [[nodiscard]] Balance force_at(const Mode& wave) const;
  void add_viscous_stress(const Mode& wave, const VectorSpectrum& velocity, Balance& balance) const;
  [[nodiscard]] Column gradient(const Column& column, const Mode& wave, std::size_t axis) const;
  [[nodiscard]] const Column& layers(const Rational& square, Precision precision) const;
  /// Raises `omitted` to cover what it leaves out.
  [[nodiscard]] Column potential(const Mode& wave, const Balance& field, Precision precision,
                                 double& omitted) const;

  const Discretisation& flow_;
  int digits_;
  std::vector<Mode> factors_;
  std::vector<Mode> reached_;
  std::size_t length_ = 1;
  std::optional<CompositeCombination> combination_;
  Matrix<Rational> derivative_;
  Matrix<Rational> second_derivative_;
  mutable std::mutex mutex_;
  mutable std::map<std::pair<Rational, Precision>, Column> layers_;
};

}  // namespace triad
