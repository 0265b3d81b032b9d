#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "triad/orthogonal.hpp"

namespace triad {

/// Where a condition takes a profile's value: on a wall, or as a mean without or with the family's weight.
enum class PlaceInY { lower, upper, mean, weighted_mean };

/// Several polynomials in y, and homogeneous linear conditions that may couple them.
struct ProfileConditions {
  struct Term {
    std::size_t profile;
    PlaceInY place;
    /// A mean is taken of the profile itself.
    std::size_t order;
    Gaussian coefficient = 1;
    friend bool operator==(const Term&, const Term&) = default;
  };

  /// The highest of each polynomial.
  std::vector<std::size_t> degrees;
  /// Each is a sum that must vanish.
  std::vector<std::vector<Term>> sums;
  friend bool operator==(const ProfileConditions&, const ProfileConditions&) = default;
};

/// The real polynomials in y from which basis fields are built, by number. Few of them depend on the Fourier
/// mode, so their integrals can be shared. A flow without walls has degree 0, and uses only the constant.
class Profiles {
 public:
  using Id = std::size_t;
  static constexpr Id constant = 0;

  /// One solution of some conditions. One of its polynomials leads, with the coefficient 1 at its degree.
  struct Member {
    std::size_t leading;
    std::size_t degree;
    /// The real and the imaginary part of each polynomial, unless that vanishes.
    std::vector<std::array<std::optional<Id>, 2>> parts;
  };

  /// The first so many numbers are those of 1, y, y^2 and so on.
  Profiles(OrthogonalFamily family, std::size_t degree, std::size_t powers = 1);

  /// A basis of the solutions, by degree, and orthogonal under the family's weight. It is unique, so whatever
  /// keeps the conditions and changes only signs takes each member to plus or minus itself.
  [[nodiscard]] const std::vector<Member>& solutions(const ProfileConditions& conditions);
  /// Nothing if it vanishes.
  [[nodiscard]] std::optional<Id> derivative(Id id, std::size_t order);
  /// (w V)'/w for the weight w, which is what continuity asks of a test field. Nothing unless that is a
  /// polynomial.
  [[nodiscard]] std::optional<Id> weighted_slope(Id id);
  /// The series must not vanish. It may pass the degree if no field has it, as a potential may.
  Id add(Series series);

  [[nodiscard]] const OrthogonalFamily& family() const { return family_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] std::size_t size() const { return profiles_.size(); }
  [[nodiscard]] std::size_t degree_of(Id id) const { return profiles_[id].degree; }
  /// Whether it is even or odd.
  [[nodiscard]] bool has_parity(Id id) const { return profiles_[id].has_parity; }
  /// It goes by the degree.
  [[nodiscard]] bool is_odd(Id id) const { return degree_of(id) % 2 == 1; }
  /// Coefficients in the family, of length degree + 1 or more.
  [[nodiscard]] const Series& series(Id id) const { return profiles_[id].series; }
  /// Its inner product with any series is the dot product with this.
  [[nodiscard]] const Series& functional(Id id) const { return profiles_[id].functional; }
  /// The derivative of any series, of the same length.
  [[nodiscard]] Series slope(const Series& series) const;

 private:
  struct Profile {
    Series series;
    Series functional;
    std::size_t degree = 0;
    bool has_parity = true;
    std::optional<Id> derivative;
    std::optional<Id> weighted_slope;
  };

  [[nodiscard]] std::vector<Member> solve(const ProfileConditions& conditions);

  OrthogonalFamily family_;
  std::size_t degree_;
  Series norms_;
  std::deque<Profile> profiles_;
  std::deque<std::pair<ProfileConditions, std::vector<Member>>> solved_;
};

}  // namespace triad
