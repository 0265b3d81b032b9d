#include "python/options.hpp"

#include "python/records.hpp"

namespace triad::python {

void add_options() {
  // A simulation has a `time` of its own, so the limits are named as the program's flags are.
  Members<Limits>()
      .keyword("time_limit", &Limits::time)
      .keyword("memory_limit", &Limits::memory_bytes)
      .keyword("jobs", &Limits::jobs);
  layout_of<Limits>().limits = [](void* object) -> Limits& { return *static_cast<Limits*>(object); };

  Members<NewtonOptions>()
      .keyword("tolerance", &NewtonOptions::tolerance)
      .keyword("max_steps", &NewtonOptions::max_steps);
  Members<ContinuationOptions>()
      .keyword("max_step", &ContinuationOptions::max_step)
      .keyword("min_step", &ContinuationOptions::min_step)
      .keyword("tolerance", &ContinuationOptions::tolerance)
      .keyword("max_points", &ContinuationOptions::max_points)
      .keyword("until", &ContinuationOptions::until);
  Members<SolveOptions>()
      .keyword("method", &SolveOptions::method)
      .keyword("algorithm", &SolveOptions::algorithm)
      .keyword("all", &SolveOptions::all)
      .keyword("digits", &SolveOptions::digits)
      .keyword("seed", &SolveOptions::seed)
      .keyword("count_time", &SolveOptions::count_time)
      .keyword("checkpoint", &SolveOptions::checkpoint)
      .keyword("use_vectors", &SolveOptions::use_vectors)
      .keyword("use_symmetry", &SolveOptions::use_symmetry)
      .keyword("max_dissipation", &SolveOptions::max_dissipation)
      .keyword("max_norm", &SolveOptions::max_norm)
      .keyword("certificate", &SolveOptions::certificate)
      .keyword("starts", &SolveOptions::starts)
      .keyword("plotted", &SolveOptions::plotted)
      .keyword("newton", &SolveOptions::newton)
      .keyword("continuation", &SolveOptions::continuation)
      .include(&SolveOptions::limits);
  Members<RefineOptions>()
      .keyword("unknowns", &RefineOptions::unknowns)
      .keyword("tolerance", &RefineOptions::tolerance)
      .keyword("solution", &RefineOptions::solution)
      .keyword("solutions", &RefineOptions::solutions)
      .keyword("until", &RefineOptions::until)
      .keyword("most_unknowns", &RefineOptions::most_unknowns)
      .include(&RefineOptions::solve);
  Members<ProveOptions>().keyword("solutions", &ProveOptions::solutions).include(&ProveOptions::solve);
  Members<SimulateOptions>()
      .keyword("time", &SimulateOptions::time)
      .keyword("tolerance", &SimulateOptions::tolerance)
      .keyword("perturb", &SimulateOptions::perturb)
      .keyword("seed", &SimulateOptions::seed)
      .keyword("interval", &SimulateOptions::interval)
      .keyword("snapshot_interval", &SimulateOptions::snapshot_interval)
      .keyword("record", &SimulateOptions::record)
      .keyword("lists_steady_states", &SimulateOptions::lists_steady_states)
      .keyword("checkpoint", &SimulateOptions::checkpoint)
      .include(&SimulateOptions::limits);
  Members<OrbitOptions>()
      .keyword("max_period", &OrbitOptions::max_period)
      .keyword("starts", &OrbitOptions::starts)
      .keyword("seed", &OrbitOptions::seed)
      .keyword("tolerance", &OrbitOptions::tolerance)
      .keyword("until", &OrbitOptions::until)
      .keyword("solutions", &OrbitOptions::solutions)
      .include(&OrbitOptions::limits);
  Members<DiagramOptions>()
      .keyword("switches", &DiagramOptions::switches)
      .keyword("orbits", &DiagramOptions::orbits)
      .keyword("second", &DiagramOptions::second)
      .keyword("doublings", &DiagramOptions::doublings);
  Members<EquationOptions>()
      .keyword("symbolic", &EquationOptions::symbolic)
      .include(&EquationOptions::limits);
  Members<GroebnerOptions>()
      .keyword("algorithm", &GroebnerOptions::algorithm)
      .keyword("order", &GroebnerOptions::order)
      .keyword("characteristic", &GroebnerOptions::characteristic)
      .include(&GroebnerOptions::limits);

  Members<NewtonKeywords>().keyword("newton", &NewtonKeywords::newton).include(&NewtonKeywords::limits);
  Members<DiagramKeywords>().include(&DiagramKeywords::extent).include(&DiagramKeywords::solve);
  Members<ScriptKeywords>().keyword("digits", &ScriptKeywords::digits).include(&ScriptKeywords::equations);
  Members<GridKeywords>().keyword("points", &GridKeywords::points).keyword("time", &GridKeywords::time);
}

}  // namespace triad::python
