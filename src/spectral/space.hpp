#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "spectral/profiles.hpp"
#include "triad/error.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// An exact number that many basis fields have in common. Copies cost no more than pointers.
class SharedNumber {
 public:
  SharedNumber() = default;
  template <std::convertible_to<Gaussian> Number>
  SharedNumber(Number number) : number_(std::make_shared<const Gaussian>(std::move(number))) {}

  const Gaussian& operator*() const {
    static const Gaussian zero;
    return number_ ? *number_ : zero;
  }
  const Gaussian* operator->() const { return &**this; }
  [[nodiscard]] bool is_copy_of(const SharedNumber& other) const { return number_ == other.number_; }

 private:
  std::shared_ptr<const Gaussian> number_;
};

/// What a basis field has in one field: a number, which is not zero, times a profile in y.
struct Factor {
  std::size_t field = 0;
  SharedNumber scale;
  Profiles::Id profile = Profiles::constant;
};

/// The sum of its factors.
using Shape = std::vector<Factor>;

/// The shape that does not vary in y, and has these numbers in the fields.
[[nodiscard]] Shape uniform_shape(std::span<const Gaussian> amplitudes);

/// A complex basis field, shape(y) exp(i k.x), with the field that its equation is tested against.
/// Any reflection, and conjugation, maps it to plus or minus the element of the same label at the image of k.
struct Element {
  Mode wave{};
  std::string label;
  Shape trial;
  Shape test;
};

/// The map field(x) -> sign * field(Rx + s), with s in fractions of the periods, indexed like a `Mode`.
struct Reflection {
  Mode flip{1, 1, 1, 1};
  std::array<Rational, 4> shift;
  std::vector<int> signs;
  Location where;

  [[nodiscard]] Mode image(const Mode& wave) const;
  /// The phase that the shift gives to a mode, in whole turns.
  [[nodiscard]] Rational turns(const Mode& wave) const;
};

/// i^(4 turns), if that is a Gaussian rational.
[[nodiscard]] std::optional<Gaussian> exact_phase(const Rational& turns);

/// An element's amplitude is the sum of factor * unknown over its shares.
struct Share {
  std::size_t unknown = 0;
  SharedNumber factor;
};

/// The unknown equals amplitude/factor for this element, or its real part where the unknowns are real.
struct Unknown {
  std::string name;
  std::size_t element = 0;
  SharedNumber factor;
};

/// The fields that a truncation and its symmetries leave, and their coordinates.
struct Space {
  std::vector<Element> elements;
  std::vector<std::vector<Share>> shares;  ///< An element that a symmetry forces to zero has none.
  std::vector<Unknown> unknowns;
  std::map<Mode, std::vector<std::size_t>> active;  ///< The elements that have shares, by wave.
  bool real = true;                                 ///< Whether real unknowns stand for real fields.
  /// Elements of one wave are alike if they have copies of the same scales, and profiles of one parity.
  /// Symmetries treat them alike, so exact work is done only for the first of them, which this gives.
  std::vector<std::size_t> first_alike;
  std::map<Mode, std::size_t> first_of_wave;

  [[nodiscard]] std::optional<std::size_t> find(const Mode& wave, const std::string& label) const;
};

/// Ties together the elements that the symmetries, and reality, map to each other.
/// The set of elements must be closed under both, and those of a wave must stand together, in the order of
/// their images. Throws `InputError` if a phase is irrational.
/// The names of the unknowns end with the mode numbers along `named_axes`.
[[nodiscard]] Space make_space(std::vector<Element> elements, const Profiles& profiles,
                               std::span<const Reflection> symmetries, bool real,
                               std::span<const std::size_t> named_axes);

/// Where each unknown goes.
struct SignedUnknown {
  std::size_t unknown = 0;
  bool negated = false;
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const SignedUnknown&, const SignedUnknown&) = default;
};
using SignedPermutation = std::vector<SignedUnknown>;

/// What a reflection does to the unknowns, if it takes the field of each to plus or minus that of another.
[[nodiscard]] std::optional<SignedPermutation> action_on(const Space& space, const Profiles& profiles,
                                                         const Reflection& reflection);

}  // namespace triad
