#pragma once

#include <map>
#include <optional>

#include "roots/roots.hpp"
#include "search/certified_state.hpp"
#include "search/start_runner.hpp"
#include "search/starts.hpp"
#include "triad/solve.hpp"

namespace triad {

struct SearchPlan {
  /// It scales the work that the stopping rule allows.
  double share = 1;
  /// The starts keep to about this dissipation, and grow only from states that do.
  std::optional<double> most_dissipation;
  /// Whether the states go uncertified, to be refined.
  bool is_floating = false;

  /// It aims at the options' bound on the dissipation, if the problem has one.
  [[nodiscard]] static SearchPlan aimed(const Problem& problem, const SolveOptions& options);
};

/// The search at one truncation, in rounds of starts. Each round is chosen from the seed and the rounds
/// before, and work is counted, not timed, so threads, ranks and checkpoints do not change what is found.
class Multistart {
 public:
  /// The search must outlive it.
  Multistart(const Problem& problem, std::optional<std::size_t> starts, const Search& search,
             SearchPlan plan = {});

  [[nodiscard]] const StartRunner& runner() const { return runner_; }
  /// They are in the order found. A caller that cannot certify one marks it doubtful.
  [[nodiscard]] std::vector<FoundState>& finds() { return finds_; }
  /// The end is `SearchEnd::limit` while there is more to do.
  [[nodiscard]] SearchSummary summary() const;
  /// Returns false, having done nothing, once the search is over.
  bool advance();

 private:
  /// What a checkpoint keeps besides the finds.
  struct Tally {
    std::size_t starts = 0;
    std::size_t converged = 0;
    std::size_t jacobians = 0;
    /// Starts that are done from the smaller truncation, and from the finds.
    std::size_t inherited = 0;
    std::size_t branches = 0;
  };

  [[nodiscard]] std::size_t last_new() const;
  [[nodiscard]] bool is_in_range(const Vector& state) const;
  [[nodiscard]] bool is_aimed_at(const FoundState& find) const;
  [[nodiscard]] double work_done() const;
  /// How many times its share of the usual work it may do.
  [[nodiscard]] double patience() const;
  [[nodiscard]] bool has_planned_starts() const;
  const std::vector<Start>& inheritance();
  [[nodiscard]] std::optional<Start> planned_start(Tally& tally);
  [[nodiscard]] Start random_start(std::size_t number, std::span<const FoundState* const> parents) const;
  /// Whether it is the search of a box that is too large for the long walks of random starts.
  [[nodiscard]] bool explores() const;
  [[nodiscard]] Start exploring_start(std::span<const FoundState* const> parents,
                                      std::mt19937_64& random) const;
  [[nodiscard]] Start walking_start(std::span<const FoundState* const> parents,
                                    std::mt19937_64& random) const;
  /// Compares in doubles, up to symmetries and translations. Returns null for a new state.
  [[nodiscard]] FoundState* match(const NewtonResult& root);
  void add(FoundState find);
  void record(const NewtonResult& root);
  void report() const;
  void save() const;
  void restore(const std::string& text);

  const Problem problem_;
  std::optional<std::size_t> wanted_starts_;
  const Search& search_;
  SearchPlan plan_;
  StartRunner runner_;
  RandomStarts random_starts_;
  std::vector<FoundState> finds_;
  /// The positions of those states, by their lengths.
  std::multimap<double, std::size_t> by_length_;
  std::string key_;
  std::optional<std::vector<Start>> inheritance_;
  Tally tally_;
};

}  // namespace triad
