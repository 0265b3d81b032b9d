#pragma once

#include <functional>
#include <map>
#include <string>

#include "roots/checkpoint.hpp"
#include "roots/tracking/root_store.hpp"

namespace triad {

/// Searches a square system for its simple roots by path tracking, and keeps its progress in the checkpoint.
class PathSearch {
 public:
  /// This round has twice the precision. It reaches the huge roots that rounded coefficients bring in from
  /// infinity. It is even, and beyond the care of any repair.
  static constexpr unsigned precise_round = 6;

  PathSearch(const Equations& equations, Scaling scaling, const Search& search);

  /// From now on, a path that stalls or ends on the root of another is tracked again, with more care. That is
  /// worth its time where no count will tell whether roots are missing.
  void repair_paths() { repairs_ = true; }
  /// Tracks every path of the start system. Each round takes another route through complex space, with more
  /// care. `between_batches` may return true to end the round early.
  void track_all(unsigned round, const std::function<bool()>& between_batches);
  /// A round from 1 on. Odd rounds write cosine and sine pairs as exponentials, to reach other roots.
  void track_again(unsigned round, const std::function<bool()>& between_batches);
  /// Follows the roots of a nearby system, which must have the same scaling.
  void track_from(const PathSearch& nearby, unsigned round);
  /// Certifies again roots that were found elsewhere.
  void absorb(const std::vector<Root>& roots);

  [[nodiscard]] const RootStore& store() const { return store_; }
  [[nodiscard]] std::size_t paths() const { return paths_; }
  /// Paths of the last full round that stayed finite without reaching a certified root.
  [[nodiscard]] std::size_t unresolved() const { return unresolved_; }
  [[nodiscard]] bool hints_at_curves() const { return hints_at_curves_; }
  [[nodiscard]] const std::optional<ModularCount>& saved_count() const { return record_.count; }
  void save_count(const ModularCount& count);

 private:
  /// What became of a path.
  struct PathResult {
    std::optional<std::size_t> root;  ///< Its place in the store.
    bool diverged = false;
    /// It stayed finite without reaching a certified root.
    bool unresolved = false;
  };
  /// Maps each root reached in a round to the start of the first path to it.
  using FirstPaths = std::map<std::size_t, ComplexVector>;

  std::vector<PathResult> track(const Homotopy& homotopy, std::span<const Complex> starts, unsigned care,
                                std::span<const SignFlip> flips);
  void track_batch(const Homotopy& homotopy, std::span<const Complex> starts, unsigned care,
                   std::span<const SignFlip> flips, FirstPaths& firsts);
  [[nodiscard]] Complex random_gamma(unsigned round) const;
  void save();

  Equations equations_;
  const Search& search_;
  RootStore store_;
  std::string key_;
  SearchRecord record_;
  unsigned last_exponential_round_ = 0;
  std::size_t paths_ = 0;
  std::size_t unresolved_ = 0;
  bool hints_at_curves_ = false;
  bool repairs_ = false;
};

}  // namespace triad
