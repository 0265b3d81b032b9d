#pragma once

#include <memory>
#include <vector>

#include "analysis/families/translations.hpp"
#include "flows/formulation.hpp"
#include "solve/roots.hpp"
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
  /// For `families`, the slice of each root.
  std::vector<std::shared_ptr<const Slice>> slices;
  RealClaim real;
  std::optional<SearchSummary> search;
  /// Whether a search came to rest where no simple root could be certified.
  bool has_singular_points = false;

  /// Whether a translation moves one of them.
  [[nodiscard]] bool has_families() const;
};

/// Whether a flow is plainly too large to solve.
[[nodiscard]] bool is_hopeless(const Discretisation& flow);
/// Inspections that save writing the equations of such a flow. The first throws `LimitError`.
bool refuse_if_hopeless(const Discretisation& flow);
[[nodiscard]] bool skip_if_hopeless(const Discretisation& flow);
/// With the polynomials, unless the method has no use for them.
[[nodiscard]] Formulation formulate_for(const Problem& problem, const SolveOptions& options,
                                        const Budget& budget);
[[nodiscard]] Equations equations_of(const Formulation& formulation);
/// Adds the real roots that are not listed yet. A certified root outranks any count of them.
void add_missing_roots(std::span<const Root> roots, std::size_t unknowns, States& states);
[[nodiscard]] States to_states(RootSet found);
[[nodiscard]] States find_states(const Formulation& formulation, bool travelling, const Search& search);

/// Decodes, sorts and groups the states.
[[nodiscard]] Result describe(const Formulation& formulation, bool travelling, const States& states,
                              const Search& search);
/// Numbers the groups of solutions that a discrete symmetry of the problem maps to each other. The real
/// ones must come first.
void group_copies(const Formulation& formulation, std::vector<Solution>& solutions, const Budget& budget);
/// Throws `InputError` for options out of range.
void check_options(const SolveOptions& options);

}  // namespace triad
