#include <fmt/format.h>

#include "io/text/tables.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// It is known about as well as the value of its event.
std::string rate_text(const Event& event, std::optional<double> rate, double width) {
  return rate ? estimate_text(*rate,
                              *rate * 100 * event.uncertainty /
                                  std::min(width, std::abs(event.value.real()) + width / 20),
                              7)
              : "";
}

}  // namespace

Table events_table(const Bifurcations& bifurcations, bool with_branches) {
  const std::vector<Event>& events = bifurcations.events;
  Table table{{"event", bifurcations.range.name, "kind"}};
  for (const Event& event : events) {
    table.push_back({std::to_string(table.size()),
                     event.minimal_polynomial ? to_text(event.value)
                                              : estimate_text(event.value.real(), event.uncertainty, 12),
                     style_of(event.kind).word});
  }
  add_column(table, events, "minimal polynomial", "", [&](const Event& event) {
    const std::optional<Polynomial>& minimal = event.minimal_polynomial;
    return minimal ? excerpt(minimal->to_string(std::vector{bifurcations.range.name})) : "";
  });
  add_column(table, events, "branches", "",
             [&](const Event& event) { return with_branches ? numbers_text(event.branches) : ""; });
  const double width = to_double(bifurcations.range.high - bifurcations.range.low);
  add_column(table, events, "frequency", "",
             [&](const Event& event) { return rate_text(event, event.frequency, width); });
  add_column(table, events, "criticality", "", [](const Event& event) {
    return event.criticality ? word(criticality_words, *event.criticality) : "";
  });
  add_column(table, events, "period", "",
             [&](const Event& event) { return rate_text(event, event.period, width); });
  add_column(table, events, "reason", "", [](const Event& event) { return event.reason; });
  return table;
}

Table branches_table(const Bifurcations& diagram) {
  Table table{{"branch", "from", "to", measure_name(diagram), "unstable directions"}};
  const auto value_text = [](const CurvePoint& end) {
    return estimate_text(end.parameter, end.parameter_uncertainty, 6);
  };
  const auto measure_text = [](const CurvePoint& end) {
    return std::isinf(end.measure_uncertainty) ? "infinity"
                                               : estimate_text(end.measure, end.measure_uncertainty, 4);
  };
  for (const Curve& curve : diagram.curves) {
    std::vector<std::string> counts;
    for (const CurvePoint& point : curve) {
      if (point.unstable && (counts.empty() || counts.back() != std::to_string(*point.unstable)))
        counts.push_back(std::to_string(*point.unstable));
    }
    table.push_back({std::to_string(table.size()), value_text(curve.front()), value_text(curve.back()),
                     measure_text(curve.front()) + " to " + measure_text(curve.back()),
                     join(counts, ", then ")});
  }
  add_column(table, diagram.branches, "kind", "steady",
             [](const BranchLabel& label) { return word(branch_words, label.kind); });
  add_column(table, diagram.branches, "copies", "1",
             [](const BranchLabel& label) { return std::to_string(label.copies); });
  add_column(table, diagram.curves, "period", "", [](const Curve& curve) {
    return curve.front().period ? fmt::format("{:.4g} to {:.4g}", curve.front().period.value_or(0),
                                              curve.back().period.value_or(0))
                                : "";
  });
  return table;
}

Table loci_table(const Bifurcations& diagram) {
  const std::vector names{diagram.range.name, diagram.second.value().name};
  const std::string pair = fmt::format(" ({}, {})", names[0], names[1]);
  Table table{{"locus", "kind", "from" + pair, "to" + pair}};
  const auto point_text = [](const std::array<double, 2>& point) {
    return fmt::format("{:.6g}, {:.6g}", point[0], point[1]);
  };
  for (const Locus& locus : diagram.loci)
    table.push_back({std::to_string(table.size()), style_of(locus.kind).word, point_text(locus.points.at(0)),
                     point_text(locus.points.back())});
  add_column(table, diagram.loci, "polynomial", "", [&](const Locus& locus) {
    return locus.polynomial ? excerpt(locus.polynomial->to_string(names)) : "";
  });
  return table;
}

Table special_table(const Bifurcations& diagram) {
  Table table{{diagram.range.name, diagram.second.value().name, "kind", "loci"}};
  for (const SpecialPoint& point : diagram.special) {
    table.push_back({estimate_text(point.values[0], point.uncertainties[0], 12),
                     estimate_text(point.values[1], point.uncertainties[1], 12), style_of(point.kind).word,
                     numbers_text(point.loci)});
  }
  return table;
}

}  // namespace triad
