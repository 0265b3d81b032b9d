#pragma once

#include "linear/complex_shift.hpp"
#include "symmetry/state_group.hpp"

namespace triad {

/// The symmetries that keep one state, and the modes that they single out where eigenvalues are repeated
/// (Golubitsky, Stewart and Schaeffer, Singularities and Groups in Bifurcation Theory II, chapters XIII and
/// XVI).
class Isotropy {
 public:
  /// A symmetry counts if it moves the state by less than this share of its size. The group must outlive it.
  Isotropy(const StateGroup& group, const Vector& state, double within);

  /// The state without the traces of waves that the translations which keep it would move.
  [[nodiscard]] const Vector& state() const { return state_; }

  /// Whether such a translation, or any of the symmetries, moves a vector.
  [[nodiscard]] bool translates(const Vector& vector) const;
  [[nodiscard]] bool moves(const Vector& vector) const;

  /// Directions in a null space along which branches may leave, up to sign and symmetry. First come the lines
  /// that some symmetries alone keep, which always bear one. Larger spaces are then sampled.
  [[nodiscard]] std::vector<Vector> branching_directions(std::vector<Vector> null_vectors) const;

  struct Oscillation {
    ComplexColumn mode;
    /// Whether time only shifts it, so that it starts a travelling wave.
    bool travels = false;
  };
  /// The modes of one imaginary eigenvalue that a symmetry tells from all its others. Copies can be among
  /// them.
  [[nodiscard]] std::vector<Oscillation> oscillations(std::vector<ComplexColumn> modes) const;

 private:
  void find_still_translations(double within);
  void find_motions(double within);
  [[nodiscard]] Vector turned(const Vector& vector, const Vector& speeds) const;
  /// What each of the motions, and then each of the translations, does to a vector.
  [[nodiscard]] std::vector<LinearMap> actions(bool with_translations) const;

  const StateGroup& group_;
  Vector state_;
  std::vector<Motion> motions_;
  /// Combinations of the uniform directions, each of which turns its fastest pair at the rate 1.
  std::vector<Vector> still_;
};

}  // namespace triad
