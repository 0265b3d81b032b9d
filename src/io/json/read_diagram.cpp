#include "io/json/stored.hpp"
#include "io/text/words.hpp"
#include "results/values.hpp"
#include "support/descriptor.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::optional<double> number_if_any(const Stored& json, const char* key) {
  return json.contains(key) ? std::optional(json.at(key).get<double>()) : std::nullopt;
}

std::vector<CurvePoint> points_from(const Stored& list) {
  std::vector<CurvePoint> points;
  for (const Stored& json : list) {
    CurvePoint& point = points.emplace_back(CurvePoint{.parameter = json.at("value"),
                                                       .measure = json.at("measure"),
                                                       .state = json.value("state", std::vector<double>()),
                                                       .residual = number_if_any(json, "residual"),
                                                       .period = number_if_any(json, "period"),
                                                       .least = number_if_any(json, "least"),
                                                       .mean = number_if_any(json, "mean")});
    if (json.contains("unstable")) point.unstable = json.at("unstable").get<std::size_t>();
  }
  return points;
}

template <class Kind>
Kind kind_from(const Stored& json) {
  return from_word<Kind>(kind_words<Kind>(), json.at("kind"));
}

void read_loci(const Stored& json, Bifurcations& diagram) {
  const Stored& range = json.at("second_range");
  diagram.second = ParameterRange{json.at("second"), range.at(0).get<double>(), range.at(1).get<double>()};
  // Only the events of steady states have loci.
  std::vector<std::string> locus_words = kind_words<EventKind>();
  locus_words.resize(static_cast<std::size_t>(EventKind::hopf) + 1);
  for (const Stored& locus : json.at("loci"))
    diagram.loci.push_back({from_word<EventKind>(locus_words, locus.at("kind")), locus.at("points"), {}});
  for (const Stored& point : json.at("special")) {
    diagram.special.push_back({kind_from<SpecialKind>(point), point.at("values"), point.at("uncertainties"),
                               point.at("loci"), number_if_any(point, "residual")});
  }
}

Event event_from(const Stored& json) {
  Event event{.value = floating_value(json.at("value").get<double>()),
              .kind = kind_from<EventKind>(json),
              .measures = json.value("measures", std::vector<double>()),
              .reason = json.value("reason", ""),
              .uncertainty = json.value("uncertainty", 0.0),
              .branches = json.value("branches", std::vector<std::size_t>()),
              .states = points_from(json.value("states", Stored::array())),
              .frequency = number_if_any(json, "frequency"),
              .period = number_if_any(json, "period")};
  if (json.contains("exact")) event.value.exact = parse_number(json.at("exact").get<std::string>());
  if (json.contains("criticality"))
    event.criticality = from_word<Criticality>(criticality_words, json.at("criticality"));
  return event;
}

Bifurcations diagram_from(const Stored& json) {
  if (!json.contains("events")) throw InputError("it is no diagram of 'triad bifurcations' or 'triad sweep'");
  // An earlier release wrote neither the flow nor any states.
  Bifurcations diagram{
      {json.at("parameter"), json.at("range").at(0).get<double>(), json.at("range").at(1).get<double>()},
      from_word<Flow>(flow_words(), json.value("flow", Stored("system"))),
      from_word<Completeness>(grade_words, json.value("events_completeness", json.at("completeness")))};
  diagram.warnings = json.at("warnings");
  diagram.stopped = json.value("stopped", false);
  diagram.quantity = json.value("measure", "");
  diagram.followed_unknowns = json.value("unknowns", std::size_t{0});
  diagram.unknowns = json.value("names", diagram.unknowns);
  diagram.is_normalised = json.value("normalised", false);
  std::ranges::transform(json.at("events"), std::back_inserter(diagram.events), event_from);
  std::ranges::transform(json.value("curves", Stored::array()), std::back_inserter(diagram.curves),
                         points_from);
  if (std::ranges::any_of(diagram.curves, [](const Curve& curve) { return curve.size() < 2; }))
    throw InputError("a curve has too few points");
  diagram.branches.resize(diagram.curves.size());
  for (std::size_t k = 0; k < diagram.curves.size() && json.contains("branches"); ++k) {
    const Stored& branch = json.at("branches").at(k);
    diagram.branches[k] = {from_word<BranchKind>(branch_words, branch.at("kind")), branch.at("copies")};
  }
  if (json.contains("second")) read_loci(json, diagram);
  return diagram;
}

}  // namespace

Bifurcations parse_bifurcations(std::string_view json, const std::string& name) {
  return parse_stored(json, name, diagram_from);
}

Bifurcations read_bifurcations(const std::filesystem::path& file) {
  return parse_bifurcations(read_file(file, largest_result), file.string());
}

}  // namespace triad
