#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algebra/enclosure.hpp"
#include "support/budget.hpp"
#include "triad/completeness.hpp"
#include "triad/options.hpp"
#include "triad/solution.hpp"

namespace triad {

/// Polynomials without names or parameters.
struct Equations {
  std::size_t unknowns = 0;
  std::vector<Polynomial> polynomials;
  /// Factors that give the unknowns comparable sizes; empty if nothing is known of them.
  std::vector<double> norms;
  /// Unknowns that a shift of some coordinate rotates into each other. Only a hint.
  std::vector<std::pair<std::size_t, std::size_t>> cosine_sine_pairs;
  /// Whether they are, or come from, a square system, which a search can take over.
  bool from_square = true;

  [[nodiscard]] bool is_square() const { return polynomials.size() == unknowns; }
  [[nodiscard]] bool is_real() const { return std::ranges::all_of(polynomials, &Polynomial::is_real); }
};

struct Parametrisation;

/// A certified root, distinct from the others of its set.
struct Root {
  std::size_t multiplicity = 1;
  /// Proved either way for equations over Q; false over Q(i).
  bool real = false;
  /// Its coordinates, to about this many bits. Safe to call from several threads.
  std::function<Point(Precision)> enclose;
  /// If it was found exactly: the irreducible parametrisation, which it shares with its conjugates.
  std::shared_ptr<const Parametrisation> exact_form;
  /// If a search found it: how often, counted on one of its copies, and perhaps its stability.
  std::size_t hits = 0;
  std::shared_ptr<const Stability> stability;
  /// If tracking found it: its coordinates in doubles, at a small fraction of the cost of `enclose`.
  std::function<std::vector<std::complex<double>>()> estimate;
  /// Whether a symmetry is proved to make it of the root before it.
  bool is_copy = false;
};

[[nodiscard]] std::size_t total_multiplicity(const std::vector<Root>& roots);
/// Returns the root whose coordinates are these polynomials at `root`, with the same multiplicity and `real`.
[[nodiscard]] Root mapped_root(const Root& root, const std::vector<Polynomial>& coordinates);

struct RootSet {
  /// -1 if there are no roots; absent if no basis was reached. Roots are listed only when it is 0 or absent.
  std::optional<int> dimension;
  Completeness completeness = Completeness::unproved;
  std::vector<Root> roots;

  Method method = Method::exact;
  std::size_t paths = 0;
  std::vector<std::uint32_t> primes;
  std::vector<std::string> warnings;
  /// Whether some path came to rest on a singular root, as paths to a curve of roots do.
  bool hints_at_curves = false;
  /// Set if the search ended early; the roots are then those certified so far.
  std::optional<LimitError> stopped;

  [[nodiscard]] std::size_t with_multiplicity() const { return total_multiplicity(roots); }
  /// Takes over the record of how another set was found, and the weaker of the two grades.
  void merge_record(const RootSet& other);
};

class Checkpoint;

/// What every route needs besides the equations.
struct Search {
  const SolveOptions& options;
  const Budget& budget;
  Checkpoint* checkpoint = nullptr;
  /// May be told of the roots so far, during a long wait.
  std::function<void(std::vector<Root>)> preview{};
};

}  // namespace triad
