#pragma once

#include "models/ladder.hpp"
#include "refinement/progress.hpp"
#include "roots/checkpoint.hpp"

namespace triad {

/// Takes the states of a refinement up through truncations, and writes into it what became of them.
class Refiner {
 public:
  /// The problem has the truncation of the states. All must outlive it, and the checkpoint may be null.
  Refiner(const Problem& problem, const RefineOptions& options, const Budget& budget, Checkpoint* checkpoint,
          Refinement& refinement);

  /// Takes the states up, and `run` then also lists and examines those that survive.
  void follow();
  void run() {
    follow();
    conclude();
  }
  [[nodiscard]] const std::vector<RefinementTrack>& tracks() const { return tracks_; }
  /// After a stop: the states at the last level that was finished.
  void list_what_is_reached();

 private:
  using Tracks = std::vector<RefinementTrack>;
  /// How one climb chooses its rungs.
  struct Route {
    std::string stage;
    /// It tells the climbs of one checkpoint apart.
    std::string name;
    std::vector<Truncation> planned;
    /// Gives the next rung after some, or nothing at the top.
    std::function<std::optional<Truncation>(std::span<const Truncation>)> next;
    /// A state can be missing from a few truncations and return.
    std::size_t most_misses;
    /// If set, a state stays at the first level where its residual is at most this, and the climb has no set
    /// end.
    std::optional<double> aim{};
  };

  [[nodiscard]] Problem at(const Truncation& truncation) const {
    return with_truncation(problem_, truncation);
  }
  [[nodiscard]] std::size_t most_unknowns() const;

  /// Adds rungs until there are `most`, or one has `target` unknowns. `unknowns` are those of the last.
  void add_rungs(Ladder& ladder, std::size_t target, std::size_t most, std::size_t& unknowns,
                 std::vector<Truncation>& rungs) const;
  [[nodiscard]] bool are_all_within(double tolerance) const;
  [[nodiscard]] std::optional<Truncation> grown(const Truncation& top);

  void step(const std::shared_ptr<const FloatingModel>& model, const Truncation& truncation,
            std::size_t most_misses, RefinementTrack& track) const;
  /// Returns the rungs done.
  std::vector<Truncation> climb(const Route& route, Tracks& tracks, const Tracks& starts);
  void retry(const std::vector<Truncation>& rungs);
  void warn(const std::string& text) { refinement_.start.warnings.push_back(text); }
  void publish();
  /// Returns their tracks, in the order of the list.
  std::vector<const RefinementTrack*> list_survivors();
  void conclude();

  const Problem& problem_;
  const RefineOptions& options_;
  const Budget& budget_;
  Checkpoint* checkpoint_;
  Refinement& refinement_;
  Tracks starts_;
  Tracks tracks_;
  Truncation top_;
  bool has_solved_again_ = false;
};

}  // namespace triad
