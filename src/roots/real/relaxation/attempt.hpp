#pragma once

#include <optional>

#include "nonlinear/polynomial_map.hpp"
#include "proof/squares/proof.hpp"
#include "roots/real/relaxation/interior_point.hpp"

namespace triad::sos {

/// What came of a region. All of it is in the region's frame, and none of it is trusted.
struct Outcome {
  /// Without its frame.
  std::optional<Identity> identity;
  /// Otherwise: roots in the region that were not known, if Newton's method reached any.
  std::vector<Vector> new_roots;
  /// And the mean of zz' over the false roots that stand in the way.
  Dense mean;
  /// Without a root, the invariant that varies most over them. With one, a plane that parts its images.
  Dense widest;
};

/// The search for the identity of one region, step by step.
class Attempt {
 public:
  /// Goes on from an iterate of the same setting, if one is given.
  explicit Attempt(Setting setting, std::optional<Iterate> iterate = std::nullopt);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt() = default;

  /// Takes one step, and more until `pause`. Nothing if it is not finished by then.
  [[nodiscard]] std::optional<Outcome> advance(Clock::time_point pause, const Budget& budget);
  [[nodiscard]] const Iterate& iterate() const { return iterate_; }

 private:
  [[nodiscard]] Outcome obstacle(bool thorough) const;

  Setting setting_;
  PolynomialMap equations_;
  Relaxation relaxation_;
  InteriorPoint method_;
  Iterate iterate_;
};

}  // namespace triad::sos
