#pragma once

#include <memory>
#include <optional>

#include "proof/squares/proof.hpp"
#include "roots/real/relaxation/setting.hpp"
#include "support/budget.hpp"

namespace triad::sos {

/// What stands in the way of an identity: a measure on false roots, or on true ones that are not known.
struct Obstacle {
  /// The mean of zz'.
  Dense mean;
  /// Without a root, the invariant that varies most over them. With one, a plane that parts its images.
  Dense widest;
  /// A form that parts them from one another or from the root, if the solver prefers that to other cuts.
  Dense cut;
};

/// A search for the identity of one region, step by step.
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// Returns the squares and the multiples once they are in reach. Throws `lapack::Breakdown` if it cannot go
  /// on.
  [[nodiscard]] virtual std::optional<Identity> step(const Budget& budget) = 0;
  [[nodiscard]] virtual unsigned steps() const = 0;
  /// Whether there is no identity, or none that this solver will reach.
  [[nodiscard]] virtual bool is_hopeless() const = 0;
  /// Only the mean, unless it is `thorough`.
  [[nodiscard]] virtual Obstacle obstacle(bool thorough) const = 0;
  /// The frame that it has learnt, if it has one.
  [[nodiscard]] virtual Dense frame() const { return {}; }
  /// How far it has come. Any solver of the same setting can go on from matrices of these sizes.
  [[nodiscard]] virtual std::vector<Dense> state() const = 0;
  virtual void restore(const std::vector<Dense>& state) = 0;
};

/// The setting must outlive each. The first takes few steps, which cost the cube of the number of moments.
[[nodiscard]] std::unique_ptr<Solver> interior_point_solver(const Setting& setting);
/// This takes hundreds of iterations, which cost the cube of the number of quadratic monomials.
[[nodiscard]] std::unique_ptr<Solver> first_order_solver(const Setting& setting);

}  // namespace triad::sos
