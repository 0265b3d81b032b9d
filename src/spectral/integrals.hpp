#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>

#include "spectral/profiles.hpp"

namespace triad {

/// The weighted means of products of profiles, contracted from the family's combination matrix as they are
/// asked for. It numbers the profiles that it derives after the given ones.
class ProfileIntegrals {
 public:
  using Id = Profiles::Id;

  /// No profile in a product of three may have a higher degree than `reach`.
  ProfileIntegrals(Profiles profiles, std::size_t reach) : profiles_(std::move(profiles)), reach_(reach) {}

  /// Nothing if it vanishes.
  [[nodiscard]] std::optional<Id> derivative(Id id, std::size_t order) {
    return profiles_.derivative(id, order);
  }
  [[nodiscard]] Id times_power_of_y(Id id, std::size_t power);
  [[nodiscard]] Id product(Id a, Id b);

  [[nodiscard]] Rational mean(Id test, Id a) const;
  [[nodiscard]] const Gaussian& mean(Id test, Id a, Id b);

 private:
  /// It is made on first use, since parallel flow, which may have a high degree, does not advect itself.
  const CombinationMatrix& combination();

  Profiles profiles_;
  std::size_t reach_;
  std::optional<CombinationMatrix> combination_;
  std::map<Id, Id> times_y_;
  /// A product is known by its sorted factors, in whatever order they were multiplied.
  std::map<Id, std::vector<Id>> factors_;
  std::map<std::vector<Id>, Id> products_;
  /// The sums over the test profile, and then also over the first factor, are kept for the next integral.
  std::unordered_map<Id, Matrix<Rational>> by_test_;
  std::unordered_map<std::uint64_t, Series> by_test_and_factor_;
  std::unordered_map<std::uint64_t, Gaussian> values_;
  Gaussian zero_;
};

}  // namespace triad
