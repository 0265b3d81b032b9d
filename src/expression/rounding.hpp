#pragma once

namespace triad {

/// When roots such as sqrt(3) get their digits.
enum class Rounding {
  /// They are rounded once they are multiplied out, so that sqrt(3)^2 is 3.
  of_coefficients,
  /// They are rounded where they stand, as in the certificates and checkpoints of earlier releases.
  of_each_root
};

}  // namespace triad
