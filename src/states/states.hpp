#pragma once

#include <memory>
#include <vector>

#include "flows/formulation.hpp"
#include "roots/roots.hpp"
#include "symmetry/translations.hpp"
#include "triad/solve.hpp"

namespace triad {

/// What is known of the real states beyond the grade of the complex roots.
struct RealClaim {
  bool complete = false;
  std::optional<Bound> complete_within;
  std::optional<Bound> listed_within;
  std::vector<OpenRange> open;
  /// The real roots that were found beyond `listed_within`, and are not among the states.
  Count left_out;
  /// The text of the proof, if the options ask for it.
  std::string certificate;
};

/// The roots of a problem, with translates removed.
struct States {
  Status status = Status::unknown;
  /// For `families`, the roots are real, and three speeds follow their unknowns.
  RootSet found;
  /// For `families`, each root has its slice here.
  std::vector<std::shared_ptr<const Slice>> slices;
  RealClaim real;
  std::optional<SearchSummary> search;
  /// Whether a search came to rest where no simple root could be certified.
  bool has_singular_points = false;

  /// Whether a translation moves one of them.
  [[nodiscard]] bool has_families() const;
};

/// Whether the stability of a state that a search found is certified, as for other methods.
[[nodiscard]] inline bool is_described_in_full(const Formulation& formulation) {
  constexpr std::size_t most_unknowns = 40;
  return formulation.is_written() && formulation.system.unknowns.size() <= most_unknowns;
}

/// Whether a flow is plainly too large to solve.
[[nodiscard]] bool is_hopeless(const Discretisation& flow);
/// Inspections that save writing the equations of such a flow. The first throws `LimitError`.
bool refuse_if_hopeless(const Discretisation& flow);
[[nodiscard]] bool skip_if_hopeless(const Discretisation& flow);
[[nodiscard]] Equations equations_of(const Formulation& formulation);
/// Adds the real roots that are not listed yet. A certified root outranks any count of them.
void add_missing_roots(std::span<const Root> roots, std::size_t unknowns, States& states);
[[nodiscard]] States to_states(RootSet found);
[[nodiscard]] States find_states(const Formulation& formulation, bool travelling, const Search& search);

}  // namespace triad
