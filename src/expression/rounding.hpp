#pragma once

namespace triad {

/// When roots such as sqrt(3) get their digits.
enum class Rounding {
  /// Once they are multiplied out, so that sqrt(3)^2 is 3.
  of_coefficients,
  /// Where they stand. Certificates and checkpoints of earlier releases are of the equations that this gives.
  of_each_root
};

}  // namespace triad
