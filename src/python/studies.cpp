#include <fmt/format.h>

#include "python/options.hpp"
#include "python/records.hpp"

namespace triad::python {

/// A start for Newton's method or for time stepping: a solution, a state, or values by name.
struct Guess {
  Solution solution;
  std::map<std::string, double> named;

  [[nodiscard]] Solution of(const Problem& problem) const {
    if (named.empty()) return solution;
    const PolynomialSystem names{unknown_names(problem), {}, {}};
    Solution guess{.values = std::vector<Value>(names.unknowns.size())};
    for (const auto& [name, value] : named) guess.values[names.index_of(name)].number = value;
    return guess;
  }
};

template <>
struct Convert<Guess> {
  static std::string given_as() { return "Solution | Mapping[str, SupportsFloat] | ArrayLike"; }
  static Guess from(py::handle value) {
    if (const Solution* solution = Convert<Solution>::held(value)) return {*solution};
    if (py::hasattr(value, "keys")) return {.named = from_python<std::map<std::string, double>>(value)};
    Guess guess;
    for (const double number : from_python<std::vector<double>>(value))
      guess.solution.values.push_back({number});
    return guess;
  }
};

namespace {

using Path = std::filesystem::path;
using Positions = std::vector<std::size_t>;

/// A negative position counts from the end, as in a list.
template <class Item>
std::size_t within(const std::vector<Item>& list, long position) {
  if (position >= -std::ssize(list) && position < std::ssize(list))
    return position < 0 ? list.size() + position : position;
  throw InputError(
      fmt::format("there is no position {} in a list of {}: they count from 0", position, list.size()));
}

void add_steady_studies(py::module_& module) {
  define(module, "solve", "Finds all solutions, and says how far the list is known to be complete.",
         {job({"problem"},
              [](const SolveOptions& options, const Problem& problem) { return solve(problem, options); })});
  define(module, "extend", "Continues a solution of the model problem to the modes |k| <= last, exactly.",
         {job({"problem", "solution", "last"},
              [](const Limits& options, const Problem& problem, const Solution& solution, const int& last) {
                return extend(problem, solution, last, options);
              })});
  define(module, "verify",
         "Checks a certificate of `solve` or `prove`. Raises InputError if it does not hold for this "
         "problem.",
         {job({"problem", "certificate"},
              [](const Limits& options, const Problem& problem, const Path& certificate) {
                return verify(problem, certificate, options);
              })});
  define(module, "prove",
         "Solves the problem, and proves that its states exist for the untruncated equations. A state "
         "that is not proved is an answer too.",
         {job({"problem"},
              [](const ProveOptions& options, const Problem& problem) { return prove(problem, options); })});
  define(
      module, "prove_saved", "As `prove`, for the states of a result.",
      {job({"problem", "saved"}, [](const ProveOptions& options, const Problem& problem,
                                    const Result& saved) { return prove_saved(problem, saved, options); })});
  define(module, "refine",
         "Solves the problem, and follows each real state through growing truncations. With `until`, "
         "they grow until each residual is at most that.",
         {job({"problem"}, [](const RefineOptions& options, const Problem& problem) {
           return refine(problem, options);
         })});
  define(
      module, "refine_saved", "As `refine`, for the states of a result.",
      {job({"problem", "saved"}, [](const RefineOptions& options, const Problem& problem,
                                    const Result& saved) { return refine_saved(problem, saved, options); })});
  define(module, "linear_stability",
         "Reaches one steady state by Newton's method, and gives its eigenvalues. The default guess is"
         " rest.",
         {job({"problem", "guess"},
              [](const NewtonKeywords& options, const Problem& problem, const std::optional<Guess>& guess) {
                return linear_stability(problem, guess.value_or(Guess()).of(problem), options.limits,
                                        options.newton);
              })});
  define(module, "linear_stability_saved",
         "As `linear_stability`, from one state of a result, at any truncation.",
         {job({"problem", "saved", "position"}, [](const NewtonKeywords& options, const Problem& problem,
                                                   const Result& saved, const long& position) {
           return linear_stability_saved(problem, saved, within(saved.solutions, position), options.limits,
                                         options.newton);
         })});
  define(
      module, "read_states",
      "Reads a result. A .ff or .csv field is a guess, from which Newton's method reaches a state.",
      {job({"problem", "file"}, [](const NewtonKeywords& options, const Problem& problem, const Path& file) {
        return read_states(problem, file, options.limits, options.newton);
      })});
}

void add_time_studies(py::module_& module) {
  define(module, "simulate", "Integrates from 0 to `time`, with error control. The default start is rest.",
         {job({"problem", "guess"},
              [](const SimulateOptions& options, const Problem& problem, const std::optional<Guess>& guess) {
                return simulate(problem, options, guess.value_or(Guess()).of(problem));
              })});
  define(module, "simulate_saved", "As `simulate`, from one state of a result, at any truncation.",
         {job({"problem", "saved", "position"}, [](const SimulateOptions& options, const Problem& problem,
                                                   const Result& saved, const long& position) {
           return simulate_saved(problem, saved, within(saved.solutions, position), options);
         })});
  define(module, "read_instants", "As `read_states`, but a field stays as it is.",
         {job({"problem", "file"}, [](const Limits& options, const Problem& problem, const Path& file) {
           return read_instants(problem, file, options);
         })});
  define(module, "find_orbits", "Searches for periodic orbits up to `max_period`. The list is unproved.",
         {job({"problem"}, [](const OrbitOptions& options, const Problem& problem) {
           return find_orbits(problem, options);
         })});
  define(module, "find_orbits_saved", "As `find_orbits`, about the states of a result.",
         {job({"problem", "saved"},
              [](const OrbitOptions& options, const Problem& problem, const Result& saved) {
                return find_orbits_saved(problem, saved, options);
              })});
  define(module, "refine_orbits",
         "Solves for known orbits again, at the problem's parameters and truncation.",
         {job({"problem", "saved"},
              [](const OrbitOptions& options, const Problem& problem, const Orbits& saved) {
                return refine_orbits(problem, saved, options);
              })});
  define(module, "orbit_state", "A result with the state of one orbit at any time.",
         {job({"problem", "orbits", "position", "time"},
              [](const Limits& options, const Problem& problem, const Orbits& orbits, const long& position,
                 const double& time) {
                return orbit_state(problem, orbits, within(orbits.orbits, position), time, options);
              })});
}

void add_parameter_studies(py::module_& module) {
  define(module, "bifurcations",
         "Finds where real states appear, merge or change stability over a range (name, low, high). "
         "`switches`, `orbits` and `second` ask for a whole diagram.",
         {job({"problem", "range"},
              [](const DiagramKeywords& options, const Problem& problem, const ParameterRange& range) {
                return bifurcations(problem, range, options.solve, options.extent);
              })});
  define(module, "follow_branch", "Follows the branch through one state of a result, at any size.",
         {job({"problem", "range", "saved", "position"},
              [](const SolveOptions& options, const Problem& problem, const ParameterRange& range,
                 const Result& saved, const long& position) {
                return follow_branch(problem, range, saved, within(saved.solutions, position), options);
              })});
  define(module, "follow_branches", "Follows the branches through several states of a result.",
         {job({"problem", "range", "saved", "positions"},
              [](const DiagramKeywords& options, const Problem& problem, const ParameterRange& range,
                 const Result& saved, const Positions& positions) {
                return follow_branches(problem, range, saved, positions, options.solve, options.extent);
              })});
  define(module, "follow_orbits", "Follows the branches through known orbits.",
         {job({"problem", "range", "saved", "positions"},
              [](const DiagramKeywords& options, const Problem& problem, const ParameterRange& range,
                 const Orbits& saved, const Positions& positions) {
                return follow_orbits(problem, range, saved, positions, options.solve, options.extent);
              })});
  define(module, "state_at_event", "The first state of the event at this position.",
         {job({"problem", "diagram", "event"}, [](const Limits& options, const Problem& problem,
                                                  const Bifurcations& diagram, const long& event) {
           return state_at_event(problem, diagram, within(diagram.events, event), options);
         })});
  define(module, "state_on_branch", "The state of the curve at this position, at a value of the parameter.",
         {job({"problem", "diagram", "branch", "value"},
              [](const Limits& options, const Problem& problem, const Bifurcations& diagram,
                 const long& branch, const Rational& value) {
                return state_on_branch(problem, diagram, within(diagram.curves, branch), value, options);
              })});
  define(module, "sweep",
         "All real solutions at evenly spaced values of a range (name, low, high), with both ends.",
         {job({"problem", "range", "steps"},
              [](const SolveOptions& options, const Problem& problem, const ParameterRange& range,
                 const std::size_t& steps) { return sweep(problem, range, steps, options); })});
}

}  // namespace

void add_studies(py::module_& module) {
  add_steady_studies(module);
  add_time_studies(module);
  add_parameter_studies(module);
}

}  // namespace triad::python
