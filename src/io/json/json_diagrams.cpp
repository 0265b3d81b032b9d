#include "io/json/json.hpp"
#include "io/text/words.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// The states of the curves have about this many numbers at most. The others can be reached from those.
constexpr std::size_t most_numbers_of_states = 50'000;

Json point_json(const CurvePoint& point, bool with_state) {
  Json json{{"value", point.parameter}, {"measure", point.measure}};
  if (point.unstable) json["unstable"] = *point.unstable;
  for (const auto& [key, number] : {std::pair("residual", point.residual),
                                    {"period", point.period},
                                    {"least", point.least},
                                    {"mean", point.mean}}) {
    if (number) json[key] = *number;
  }
  if (with_state) json["state"] = point.state;
  return json;
}

Json event_json(const Event& event, const std::string& parameter) {
  Json json{{"value", event.value.real()}, {"kind", style_of(event.kind).word}, {"measures", event.measures}};
  if (event.value.exact) json["exact"] = event.value.exact->to_string();
  if (!event.reason.empty()) json["reason"] = event.reason;
  if (event.minimal_polynomial) {
    json.update({{"digits", event.value.re_digits},
                 {"error_bound", event.value.error},
                 {"minimal_polynomial", event.minimal_polynomial->to_string(std::vector{parameter})}});
  } else {
    json["uncertainty"] = event.uncertainty;
  }
  if (event.frequency) json["frequency"] = *event.frequency;
  if (event.criticality) json["criticality"] = word(criticality_words, *event.criticality);
  if (event.period) json["period"] = *event.period;
  json["branches"] = event.branches;
  json["states"] = array_of(event.states, [](const CurvePoint& point) { return point_json(point, true); });
  return json;
}

Json curves_json(const Bifurcations& diagram) {
  std::size_t numbers = 0;
  for (const Curve& curve : diagram.curves) numbers += curve.size() * diagram.unknowns.size();
  const std::size_t stride = numbers / most_numbers_of_states + 1;
  return array_of(diagram.curves, [&](const Curve& curve) {
    Json points = Json::array();
    for (std::size_t k = 0; k < curve.size(); ++k)
      points.push_back(point_json(curve[k], k % stride == curve.size() / 2 % stride));
    return points;
  });
}

void add_loci_json(const Bifurcations& diagram, const ParameterRange& second, Json& json) {
  json["second"] = second.name;
  json["second_range"] = {to_double(second.low), to_double(second.high)};
  json["special"] = array_of(diagram.special, [](const SpecialPoint& point) {
    Json record{{"kind", style_of(point.kind).word},
                {"values", point.values},
                {"uncertainties", point.uncertainties},
                {"loci", point.loci}};
    if (point.residual) record["residual"] = *point.residual;
    return record;
  });
  json["loci"] = array_of(diagram.loci, [&](const Locus& locus) {
    Json record{{"kind", style_of(locus.kind).word}};
    if (locus.polynomial)
      record["polynomial"] = locus.polynomial->to_string(std::vector{diagram.range.name, second.name});
    record["points"] = locus.points;
    return record;
  });
}

}  // namespace

Json diagram_json(const Bifurcations& diagram, Completeness grade) {
  Json json = versioned({{"parameter", diagram.range.name},
                         {"range", {to_double(diagram.range.low), to_double(diagram.range.high)}},
                         {"completeness", word(grade_words, grade)},
                         {"stopped", diagram.stopped},
                         {"measure", measure_name(diagram)},
                         {"warnings", diagram.warnings},
                         {"flow", kind_of(diagram.flow).word},
                         {"events", array_of(diagram.events, [&](const Event& event) {
                            return event_json(event, diagram.range.name);
                          })}});
  if (diagram.second) add_loci_json(diagram, *diagram.second, json);
  if (diagram.followed_unknowns > 0) json["unknowns"] = diagram.followed_unknowns;
  json["branches"] = Json::array();
  for (std::size_t k = 0; k < diagram.curves.size(); ++k) {
    const BranchLabel label = label_of(diagram, k);
    json["branches"].push_back({{"from", diagram.curves[k].front().parameter},
                                {"to", diagram.curves[k].back().parameter},
                                {"kind", word(branch_words, label.kind)},
                                {"copies", label.copies}});
  }
  json["names"] = diagram.unknowns;
  json["normalised"] = diagram.is_normalised;
  json["curves"] = curves_json(diagram);
  return json;
}

std::string to_json(const Bifurcations& bifurcations) {
  return write_json(diagram_json(bifurcations, bifurcations.completeness));
}

}  // namespace triad
