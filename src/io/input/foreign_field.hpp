#pragma once

#include <array>
#include <complex>
#include <span>
#include <string>
#include <vector>

#include "triad/solution.hpp"

// Fields that other programs wrote.
namespace triad {

/// Numbers over x, y and z, for each component. Along an axis they are values at places, or coefficients.
struct ForeignField {
  struct Axis {
    /// Periodic places are fractions of the period, and those between walls lie in [-1, 1].
    std::vector<double> places;
    /// These are the mode numbers or degrees, where there are no places.
    std::vector<int> numbers;

    [[nodiscard]] std::size_t size() const { return places.size() + numbers.size(); }
  };

  std::array<Axis, 3> axes;
  /// The index of z runs fastest. A component that the file lacks is empty.
  std::vector<std::vector<std::complex<double>>> components;
  /// Whether it is what is left of a velocity without the laminar flow.
  bool lacks_laminar_flow = false;
};

/// These throw `InputError` for a file that is damaged, or does not fit the domain.
[[nodiscard]] ForeignField parse_channelflow(std::string_view bytes, const Domain& domain);
[[nodiscard]] ForeignField parse_grid(std::string_view text, const Domain& domain);

/// Throws `InputError` unless a period along an axis, from 1, is near enough to the domain's for a guess.
void require_like_period(double period, const Domain& domain, std::size_t axis);

/// The coefficients of the whole fields, without those below a share of the largest.
[[nodiscard]] std::vector<Coefficient> coefficients_of(ForeignField field, const Domain& domain,
                                                       double least_share);

}  // namespace triad
