#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "spectral/space.hpp"
#include "triad/problem.hpp"

namespace triad {

class Evaluator;
struct Discretisation;
struct FlowSpec;

/// Whether a truncation has the mode that does not vary in space.
enum class MeanMode { never, if_given, always };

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
  /// At y = -1 and 1, so that y is not periodic.
  bool has_walls = false;
  /// Whether `extend` applies.
  bool has_recurrence = false;
  /// Adds the fields, the equations and the force to a spec that has its box and its waves.
  void (*describe)(const Problem&, Evaluator&, FlowSpec&) = nullptr;
  /// The basis fields of one wave.
  std::vector<Element> (*elements)(const FlowSpec&, const Profiles&, const Mode&) = nullptr;
  /// If set, it may refuse the finished basis.
  void (*check)(const Discretisation&) = nullptr;
  /// If set, it puts a problem with these symbolic parameters into the form that `describe` takes.
  Problem (*restate)(const Problem&, const std::vector<std::string>&) = nullptr;

  /// False for a `system`, which is its polynomials.
  [[nodiscard]] bool has_fields() const { return describe != nullptr; }
  [[nodiscard]] bool takes(std::string_view key) const;
};

[[nodiscard]] FlowKind model_kind();
[[nodiscard]] FlowKind periodic_kind();
[[nodiscard]] FlowKind channel_kind();
[[nodiscard]] FlowKind system_kind();
[[nodiscard]] FlowKind pde_kind();

/// In the order of the enumerators of `Flow`.
[[nodiscard]] const std::vector<FlowKind>& flow_kinds();
/// Throws `InputError` for a value that is no enumerator.
[[nodiscard]] const FlowKind& kind_of(Flow flow);

}  // namespace triad
