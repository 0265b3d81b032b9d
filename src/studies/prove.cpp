#include "triad/prove.hpp"

#include <fmt/format.h>

#include "models/saved_states.hpp"
#include "proof/certificate.hpp"
#include "proving/prover.hpp"
#include "refinement/chosen_states.hpp"
#include "refinement/refiner.hpp"
#include "results/floating.hpp"
#include "triad/files.hpp"

namespace triad {
namespace {

/// A state that is taken to finer truncations on request.
class ResolvingState {
 public:
  ResolvingState(Problem problem, std::vector<std::string> unknowns, const RefinementTrack& track,
                 const NewtonOptions& newton, const Budget& budget)
      : problem_(std::move(problem)), unknowns_(std::move(unknowns)), budget_(budget) {
    options_.solve.newton = newton;
    take(track);
  }

  [[nodiscard]] FloatingState to(double residual) {
    options_.until = residual;
    Refinement refinement{{.unknowns = unknowns_}, residual, {record_}};
    Refiner refiner(problem_, options_, budget_, nullptr, refinement);
    refiner.follow();
    take(refiner.tracks()[0]);
    spec_ = resolve_flow(problem_, {});
    return floating_state(spec_, record_.last);
  }

 private:
  void take(const RefinementTrack& track) {
    if (const std::optional<std::size_t> other = track.record.merged_with)
      throw existence::Unproved(fmt::format("with more modes it falls onto solution {}", *other + 1));
    existence::require(track.is_present(),
                       "it is lost with more modes, so it seems to be an artefact of the truncation");
    record_ = {track.record.solutions, {track.record.levels.back()}, Fate::unsettled, {}, track.describe()};
    record_.last.residual = record_.levels[0].residual;
    problem_ = with_truncation(std::move(problem_), record_.levels[0].truncation);
    if (track.model) unknowns_ = track.model->names();
  }

  Problem problem_;
  std::vector<std::string> unknowns_;
  const Budget& budget_;
  RefineOptions options_;
  RefinedSolution record_;
  FlowSpec spec_;
};

/// Proves the states of a result, which the problem has the truncation of.
class ProofStudy {
 public:
  ProofStudy(const ProveOptions& options, const Budget& budget) : options_(options), budget_(budget) {}

  void run(const Problem& problem, Result start) {
    RefineOptions refining{
        .solve = options_.solve, .solutions = options_.solutions, .until = telling_residual};
    std::optional<existence::Equations> equations;
    try {
      equations = existence::equations_of(problem);

    } catch (const existence::Unproved& reason) {
      for (const RefinedSolution& state : chosen_states(start, problem.truncation, refining))
        answer.proofs.push_back({state.solutions[0], false, reason.what()});
      return;
    }
    if (equations->mirrors.size() < problem.symmetries.size())
      answer.warnings.emplace_back(
          "a symmetry whose shift is not half a period is left out, and the solutions are not claimed to "
          "have it");
    // The states go up together at first, so that one which falls onto another is not proved twice.
    const Problem fine = existence::with_fine_rounding(problem);
    std::vector<RefinedSolution> states = chosen_states(start, problem.truncation, refining);
    if (states.empty()) return;
    if (problem.round) {
      for (RefinedSolution& state : states) state.last.residual.reset();
    }
    Refinement refinement{std::move(start), telling_residual, std::move(states)};
    Refiner refiner(fine, refining, budget_, nullptr, refinement);
    refiner.follow();
    for (const RefinementTrack& track : refiner.tracks()) {
      const std::size_t position = track.record.solutions[0];
      try {
        ResolvingState state(fine, refinement.start.unknowns, track, options_.solve.newton, budget_);
        proving::Proved proved = proving::prove_state(
            *equations, position, [&](double residual) { return state.to(residual); }, budget_);
        answer.proofs.push_back(std::move(proved.claim));
        certificates_.push_back(std::move(proved.certificate));
      } catch (const existence::Unproved& reason) {
        answer.proofs.push_back({position, false, reason.what()});
        continue;
      }
      // A proof may take minutes, so each is saved as it comes.
      save();
    }
  }

  /// Runs the steps that lead to `run`, and hands over what is known however they end.
  [[nodiscard]] Proofs deliver(const std::function<void()>& steps) {
    try {
      steps();
    } catch (const LimitError& error) {
      answer.warnings.emplace_back("the run stopped early, before every state was tried");
      if (failure) budget_.notice(failure->what());
      throw Stopped(error, std::move(answer));
    }
    if (options_.solve.certificate && certificates_.empty())
      answer.warnings.emplace_back("nothing is proved, so no certificate was written");
    return delivered(std::move(answer), failure);
  }

  Proofs answer;
  std::optional<InputError> failure;

 private:
  static constexpr double telling_residual = 1e-3;

  void save() {
    try {
      if (options_.solve.certificate)
        write_file(*options_.solve.certificate, sos::write_certificate(certificates_));
    } catch (const InputError& error) {
      failure = error;
    }
  }

  const ProveOptions& options_;
  const Budget& budget_;
  std::vector<existence::Certificate> certificates_;
};

void require_flow(const Problem& problem) {
  if (kind_of(problem.flow).has_fields()) return;
  throw InputError("a system has no truncation, so 'solve' already proves that its roots exist",
                   problem.where("flow"));
}

}  // namespace

Proofs prove(const Problem& problem, const ProveOptions& options) {
  require_flow(problem);
  const Budget budget(options.solve.limits);
  ProofStudy study(options, budget);
  return study.deliver([&] {
    SolveOptions solving = options.solve;
    solving.certificate.reset();
    Result start;
    try {
      start = solve(problem, solving);
    } catch (const Unsaved<Result>& unsaved) {
      start = unsaved.answer();
      study.failure = unsaved;
    }
    study.run(problem, std::move(start));
  });
}

Proofs prove_saved(const Problem& problem, const Result& saved, const ProveOptions& options) {
  require_flow(problem);
  const Budget budget(options.solve.limits);
  ProofStudy study(options, budget);
  return study.deliver([&] {
    SavedStates states(problem, saved, budget);
    states.require_solutions();
    study.run(states.at_their_truncation(), states.result());
  });
}

}  // namespace triad
