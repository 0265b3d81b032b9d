// The JSON of what builds on a solve: stability, refinement, sweeps and bifurcations.

#include "io/json/json.hpp"
#include "io/text/words.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

Json diagram_json(const Bifurcations& diagram, Completeness grade) {
  Json json = versioned();
  json.update({{"parameter", diagram.range.name},
               {"range", {to_double(diagram.range.low), to_double(diagram.range.high)}},
               {"completeness", word(grade_words, grade)},
               {"stopped", diagram.stopped},
               {"measure", measure_name(diagram)},
               {"warnings", diagram.warnings},
               {"events", Json::array()}});
  for (const Event& event : diagram.events) {
    Json& record = json["events"].emplace_back(Json{
        {"value", event.value.real()}, {"kind", style_of(event.kind).word}, {"measures", event.measures}});
    if (event.value.exact) record["exact"] = event.value.exact->to_string();
    if (!event.reason.empty()) record["reason"] = event.reason;
    if (!event.minimal_polynomial) {
      record["uncertainty"] = event.uncertainty;
      continue;
    }
    record.update(
        {{"digits", event.value.re_digits},
         {"error_bound", event.value.error},
         {"minimal_polynomial", event.minimal_polynomial->to_string(std::vector{diagram.range.name})}});
  }
  return json;
}

Json level_json(const RefinementLevel& level) {
  Json json{{"unknowns", level.unknowns},
            {"truncation", truncation_text(level.truncation)},
            {"found", level.found}};
  if (level.found) json.update({{"energy", level.energy}, {"change", level.change}});
  if (level.wall_shear) json["wall_shear"] = *level.wall_shear;
  return json;
}

/// Of floating-point states, which are not proved to exist.
Json uncounted_json(const Result& result) {
  Json json = result_json(result);
  json.erase("count");
  return json;
}

}  // namespace

std::string to_json(const SteadyState& state) {
  return to_json(std::span(&state, 1));
}

std::string to_json(std::span<const SteadyState> states) {
  Json json = uncounted_json(result_of(states));
  json["correction"] = std::ranges::max_element(states, {}, &SteadyState::correction)->correction;
  return write_json(json);
}

std::string to_json(const Refinement& refinement) {
  Json json = versioned();
  json.update({{"tolerance", refinement.tolerance}, {"states", Json::array()}});
  for (const RefinedSolution& state : refinement.states) {
    Json record{{"solutions", state.solutions}, {"fate", word(fate_words, state.fate)}};
    if (state.merged_with) record["merged_with"] = *state.merged_with;
    if (state.survivor) record["survivor"] = *state.survivor;
    for (const RefinementLevel& level : state.levels) record["levels"].push_back(level_json(level));
    record["coefficients"] = coefficients_json(state.last.coefficients, false);
    json["states"].push_back(std::move(record));
  }
  json["start"] = result_json(refinement.start);
  if (!refinement.survivors.unknowns.empty()) json["survivors"] = uncounted_json(refinement.survivors);
  return write_json(json);
}

std::string to_json(const Bifurcations& bifurcations) {
  Json json = diagram_json(bifurcations, bifurcations.completeness);
  if (bifurcations.followed_unknowns == 0) return write_json(json);
  json.update({{"unknowns", bifurcations.followed_unknowns}, {"curves", Json::array()}});
  for (const Curve& curve : bifurcations.curves) {
    Json& points = json["curves"].emplace_back(Json::array());
    for (const CurvePoint& point : curve) {
      points.push_back({{"value", point.parameter}, {"measure", point.measure}});
      if (point.unstable) points.back()["unstable"] = *point.unstable;
    }
  }
  return write_json(json);
}

std::string to_json(const Sweep& sweep) {
  Json json = diagram_json(sweep.diagram, sweep_grade(sweep, false));
  json["real_completeness"] = word(grade_words, sweep_grade(sweep, true));
  json["events_completeness"] = word(grade_words, sweep.diagram.completeness);
  Json branches = Json::array();
  for (const Curve& curve : sweep.diagram.curves) {
    branches.push_back(
        {{"from", curve.front().parameter}, {"to", curve.back().parameter}, {"points", Json::array()}});
  }
  Json steps = Json::array();
  for (const SweepStep& step : sweep.steps) {
    Json record{{"value", to_double(step.value)}, {"exact", step.value.get_str()}};
    record.update(result_json(step.result));
    for (std::size_t k = 0; k < step.branches.size(); ++k) {
      const Solution& solution = step.result.solutions[k];
      record["solutions"][k]["branches"] = step.branches[k];
      Json point{{"step", steps.size()}, {"solution", k}, {"value", to_double(step.value)}};
      if (solution.energy) point["energy"] = solution.energy->real();
      if (solution.stability) point["unstable"] = solution.stability->unstable;
      for (const std::size_t branch : step.branches[k]) branches[branch]["points"].push_back(point);
    }
    steps.push_back(std::move(record));
  }
  json["branches"] = std::move(branches);
  json["steps"] = std::move(steps);
  return write_json(json);
}

std::string to_json(std::span<const Coefficient> coefficients) {
  Json json = versioned();
  json["coefficients"] = coefficients_json(coefficients, true);
  return write_json(json);
}

}  // namespace triad
