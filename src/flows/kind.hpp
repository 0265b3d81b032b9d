#pragma once

#include <array>
#include <map>
#include <string_view>
#include <vector>

#include "spectral/modes.hpp"
#include "spectral/space.hpp"
#include "triad/problem.hpp"
#include "triad/solution.hpp"

namespace triad {

class Enclosure;
class Evaluator;
struct Discretisation;
struct FlowSpec;

/// A column holds the Chebyshev coefficients in y of one wave. If y is a Fourier axis, it has one entry.
using Column = std::vector<Enclosure>;
using ScalarSpectrum = std::map<Mode, Column>;
/// Each wave has one column per field.
using VectorSpectrum = std::map<Mode, std::vector<Column>>;

/// A number that a kind of flow reports of each real state, under its key in JSON.
struct BuiltInQuantity {
  std::string_view name;
  Enclosure (*of)(const VectorSpectrum&);
};

/// Whether a truncation has the mode that does not vary in space. Between walls it always has.
enum class MeanMode { never, if_given };

/// All that sets one kind of flow apart. Each has one file in kinds/, and the rest of the library asks this.
struct FlowKind {
  /// The value of the key `flow`. It appears in JSON, so it never changes.
  std::string_view word;
  std::string_view title;
  /// The keys of a problem file that apply, besides those that always do.
  std::vector<std::string_view> keys;
  /// The numbers of space directions that it can have.
  std::size_t fewest_dimensions = 0;
  std::size_t most_dimensions = 0;
  MeanMode mean = MeanMode::if_given;
  /// Its fields are an incompressible velocity, with a vorticity, a pressure and a dissipation.
  bool is_fluid = false;
  /// Its problems have this basis, unless they have `walls`. Code that has a `FlowSpec` or a `Domain` asks
  /// that instead.
  TensorBasis basis{};
  /// It reports these besides the energy, the dissipation and the user's own.
  std::vector<BuiltInQuantity> quantities{};
  /// Whether two problems whose unknowns have the same names also have the same basis fields.
  bool names_fix_basis = true;
  /// Whether its states can be written for Channelflow, which needs their laminar flow and viscosity.
  bool exports_to_channelflow = false;
  /// Whether `extend` applies.
  bool has_recurrence = false;
  /// Adds the fields, the equations and the force to a spec that has its box and its waves.
  void (*describe)(const Problem&, Evaluator&, FlowSpec&) = nullptr;
  /// Gives the basis fields of one wave.
  std::vector<Element> (*elements)(const FlowSpec&, Profiles&, const Mode&) = nullptr;
  /// If set, it may refuse the finished basis, or warn of it.
  void (*check)(Discretisation&) = nullptr;
  /// If set, it puts a problem with these symbolic parameters into the form that `describe` takes.
  Problem (*restate)(const Problem&, const std::vector<std::string>&) = nullptr;

  /// If set, it says whether the elements of a wave with this first letter have a part in a component.
  bool (*has_component)(char label, const Mode&, std::size_t component) = nullptr;

  /// This is false for a `system`, which is its polynomials.
  [[nodiscard]] bool has_fields() const { return describe != nullptr; }
  [[nodiscard]] bool takes(std::string_view key) const;
  /// Returns null if it does not report that quantity.
  [[nodiscard]] const BuiltInQuantity* quantity(std::string_view name) const;
};

[[nodiscard]] FlowKind model_kind();
[[nodiscard]] FlowKind periodic_kind();
[[nodiscard]] FlowKind channel_kind();
[[nodiscard]] FlowKind system_kind();
[[nodiscard]] FlowKind pde_kind();

/// They are in the order of the enumerators of `Flow`.
[[nodiscard]] const std::vector<FlowKind>& flow_kinds();
/// Throws `InputError` for a value that is no enumerator.
[[nodiscard]] const FlowKind& kind_of(Flow flow);

[[nodiscard]] inline TensorBasis basis_of(const Domain& domain) {
  return domain.walls ? TensorBasis{AxisBasis::polynomial} : kind_of(domain.flow).basis;
}

/// A value of y in the coordinate of the polynomials, which runs from -1 to 1, and the slope of that.
[[nodiscard]] inline std::pair<double, double> across_walls(const Domain& domain, double y) {
  if (!domain.walls) return {y, 1};
  const auto [lower, upper] = *domain.walls;
  return {(2 * y - lower - upper) / (upper - lower), 2 / (upper - lower)};
}

/// Its directions in space, numbered as in a `Mode`.
[[nodiscard]] inline std::vector<std::size_t> axes_of(const Domain& domain) {
  return basis_of(domain).axes(domain.components);
}

}  // namespace triad
