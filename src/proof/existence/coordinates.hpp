#pragma once

#include "proof/existence/potentials.hpp"
#include "support/budget.hpp"

// Coordinates in which the norm is nearly Euclidean, and the split into low and high modes (section 4).
namespace triad::existence {

/// The form N: a weighted sum of the mean squares of all derivatives of some orders. On a mode with the
/// squared wavenumber `cutoff` it equals the squared norm, and on faster ones it is smaller.
struct LowerNorm {
  double cutoff = 0;
  /// By the block of fields, and then by the order.
  std::map<std::size_t, std::map<int, double>> weights;

  /// All the low modes have their coefficients within this reach.
  [[nodiscard]] Mode low_reach(const WeakForm& weak) const;
};

/// A list of coordinates, and a bound on its Euclidean distance from the exact one.
struct BoundedVector {
  Vector entries;
  double error = 0;
};

/// They cover the space within a reach. Beyond it the coordinates are orthonormal, and never computed.
class Coordinates {
 public:
  /// The reach is raised to hold the low modes. Without a lower norm there are none.
  Coordinates(const WeakForm& weak, const Mode& reach, const LowerNorm& lower, const Budget& budget);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Mode& reach() const { return reach_; }
  /// The positions of the low modes.
  [[nodiscard]] const std::vector<std::size_t>& low() const { return low_; }
  /// The moduli of their mode numbers.
  [[nodiscard]] const std::vector<Mode>& low_waves() const { return low_waves_; }
  /// The squared norm is at least this times the sum of the squares of the coordinates.
  [[nodiscard]] double least_square() const { return down(1 - distortion_); }
  /// Bounds on N over that sum: on the high modes, and on the low ones.
  [[nodiscard]] double on_high() const { return on_high_; }
  [[nodiscard]] double on_low() const { return on_low_; }

  /// The function with these coordinates, cut at a reach.
  [[nodiscard]] Coefficients<double> function(const Vector& coordinates, const Mode& reach) const;
  /// The values of a functional at the basis, which must hold all that the functional acts on.
  [[nodiscard]] BoundedVector values(const Coefficients<double>& functional) const;
  /// A bound on the norm of such a functional.
  [[nodiscard]] double dual_norm(const Coefficients<double>& functional) const;

 private:
  /// Lines of coefficients that share a change of basis: of one potential and parity, and of about one
  /// wavenumber. In a box a line is one coefficient.
  struct Group {
    std::size_t potential = 0;
    /// A line has every second coefficient in y from its start.
    std::vector<Sizes> starts;
    /// Bounds on the squared wavenumbers.
    double slowest = 0;
    double fastest = 0;
    /// A row for each basis function. The first `lows` are low modes.
    Dense basis;
    std::size_t lows = 0;
    std::size_t offset = 0;
  };
  struct Verified {
    double distortion = 0;
    double on_high = 0;
    double on_low = 0;
    double gain = 0;
  };

  void add_groups(std::size_t potential);
  [[nodiscard]] Verified set_basis(Group& group, const LowerNorm& lower) const;
  [[nodiscard]] double beyond_reach(const LowerNorm& lower) const;

  const WeakForm& weak_;
  Mode reach_;
  std::vector<Group> groups_;
  std::vector<std::size_t> low_;
  std::vector<Mode> low_waves_;
  std::size_t size_ = 0;
  double distortion_ = 0;
  double on_high_ = 0;
  double on_low_ = 0;
  /// For each potential: bounds on the norm of its changes of basis, and on their rounding.
  std::vector<double> gains_;
  std::vector<double> roundings_;
};

}  // namespace triad::existence
