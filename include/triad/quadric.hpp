#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "triad/limits.hpp"
#include "triad/operators.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// Twice the equation, as in the paper: u'Nu + 2 L.u + 2F, or (u + zeta)'N(u + zeta) - R if centred.
struct Quadric {
  struct Signature {
    std::size_t positive = 0;
    std::size_t negative = 0;
  };
  struct Centred {
    /// The centre is the point -zeta. If N is singular, this is one of many.
    std::vector<Gaussian> zeta;
    Gaussian radius;  ///< R.
  };

  /// The symmetric N, without its zeros.
  std::vector<Operators::Quadratic> matrix;
  std::vector<Gaussian> linear;
  Gaussian constant;
  std::size_t rank = 0;
  /// Absent if a coefficient is not real.
  std::optional<Signature> signature;
  /// Absent if L is not in the range of N: a paraboloid or a plane.
  std::optional<Centred> centred;
  /// Names the real zero set, such as "hyperboloid", "parabolic cylinder" or "cylinder over a cone".
  std::string type;
};

/// One per equation. Throws `InputError` as `operators` does.
[[nodiscard]] std::vector<Quadric> quadrics(const PolynomialSystem& system, const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
