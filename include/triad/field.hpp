#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "triad/solution.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct Position {
  double x = 0;
  double y = 0;
  double z = 0;
  double t = 0;
};

/// A solution of a flow as a function of place and time, in doubles. A travelling state drifts with its
/// speed, and its resting pressure does not.
class Field {
 public:
  using Vector = std::array<std::complex<double>, 3>;

  /// Throws `InputError` for a `system`, which has no field.
  Field(const Domain& domain, const Solution& solution);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] bool is_real() const { return real_; }
  /// False if the flow is no fluid, or the solution lacks it.
  [[nodiscard]] bool has_pressure() const { return has_pressure_; }
  /// False for a multiplier of typed equations that the solution lacks.
  [[nodiscard]] bool has_value(std::size_t field) const;
  /// Without a fluid, the first three fields. Imaginary parts of a real solution are rounding errors.
  [[nodiscard]] Vector velocity(const Position& at) const;
  /// The derivative of the velocity along t, x, y or z, numbered as in a `Mode`.
  [[nodiscard]] Vector derivative(const Position& at, std::size_t axis) const;
  [[nodiscard]] Vector vorticity(const Position& at) const;
  /// Evaluates one field of typed equations, or one component of a velocity, counted from 0.
  [[nodiscard]] std::complex<double> value(std::size_t field, const Position& at) const;
  [[nodiscard]] std::complex<double> pressure(const Position& at) const;

 private:
  friend class GridSampler;

  struct Wave {
    Mode k;
    std::size_t component;
    std::complex<double> amplitude;
    bool drifts = true;
  };
  [[nodiscard]] Vector sum(const std::vector<Wave>& waves, const Position& at,
                           std::optional<std::size_t> axis) const;

  Domain domain_;
  bool real_;
  bool has_pressure_;
  std::array<double, 3> speed_{};
  std::vector<Wave> velocity_;
  std::vector<Wave> pressure_;
  /// Fields after the third, three at a time.
  std::vector<std::vector<Wave>> further_;
  std::vector<std::size_t> lacking_;
};

/// Points along each direction of the flow. They span a whole period, or the channel, with both ends.
struct Grid {
  std::array<std::size_t, 3> points{33, 33, 33};
  double time = 0;
};

/// Legacy VTK, as structured points with velocity, vorticity and pressure, or with each typed field.
[[nodiscard]] std::string to_vtk(const Field& field, const Grid& grid = {});
/// One row per point. Both formats add imaginary parts if the field is not real.
[[nodiscard]] std::string to_csv(const Field& field, const Grid& grid = {});
/// The bytes of a NumPy .npy file: an array indexed by z, y and x, with the columns of the CSV as its fields.
[[nodiscard]] std::string to_npy(const Field& field, const Grid& grid = {});

/// The bytes of a Channelflow .ff file with a real state of a channel, less its laminar flow. By default the
/// grid holds the state without aliasing; `points` are Channelflow's Nx, Ny and Nz.
[[nodiscard]] std::string to_channelflow(
    const Domain& domain, const Solution& solution,
    const std::optional<std::array<std::size_t, 3>>& points = std::nullopt, double time = 0);
/// Sentences that say which of Channelflow's flags go with that file, and what of the flow it cannot have.
[[nodiscard]] std::vector<std::string> channelflow_notes(const Domain& domain, const Solution& solution);

}  // namespace triad

#pragma GCC visibility pop
