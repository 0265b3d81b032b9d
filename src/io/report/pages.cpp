#include <fmt/format.h>

#include <algorithm>

#include "io/report/figures.hpp"
#include "io/report/plot.hpp"
#include "io/text/tables.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

constexpr std::size_t most_pictured_states = 100;
constexpr std::size_t most_opening_states = 8;
/// A click within so many pixels of an event picks it, however near other points are.
constexpr int marker_radius = 5;

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 sans-serif; color: #222; max-width: 1480px; margin: 2em auto; padding: 0 1.5em; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.8em; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .6em 0; }
th, td { padding: .15em .9em; text-align: left; border-bottom: 1px solid #e4e4e4; }
.grade { padding: .6em 1em; border-left: 5px solid #009e73; background: #f0f8f4; }
.grade.unproved, .warning { padding: .6em 1em; border-left: 5px solid #d55e00; background: #fdf3ec; }
figure { display: inline-block; margin: .4em .6em .4em 0; max-width: 100%; }
figure > svg { max-width: 100%; height: auto; display: block; }
figure a { font-size: 12px; margin-left: 66px; }
figcaption { margin-left: 66px; font-weight: bold; }
#diagram { display: flex; flex-wrap: wrap; align-items: flex-start; }
#diagram > figure > svg { cursor: crosshair; }
#picked { flex: 1 1 400px; min-width: 0; }
#picked select { display: block; max-width: 100%; margin: .8em 0; font: inherit; }
)";

constexpr std::string_view page_script = R"(
function addLinks(holder) {
  holder.querySelectorAll('figure').forEach((figure, number) => {
    const link = document.createElement('a');
    const source = new XMLSerializer().serializeToString(figure.querySelector('svg'));
    link.href = URL.createObjectURL(new Blob([source], {type: 'image/svg+xml'}));
    link.download = 'figure-' + (number + 1) + '.svg';
    link.textContent = 'Save as SVG';
    figure.append(link);
  });
}
addLinks(document);

const states = [...document.querySelectorAll('#picked template')];
if (states.length > 0) {
  const diagram = document.querySelector('#diagram svg');
  const choice = document.querySelector('#picked select');
  const shown = document.querySelector('#picked div');
  const ring = diagram.appendChild(document.createElementNS(diagram.namespaceURI, 'circle'));
  Object.entries({r: 8, fill: 'none', stroke: '#cc79a7', 'stroke-width': 2.5}).forEach(([key, value]) => ring.setAttribute(key, value));
  const pick = number => {
    choice.selectedIndex = number;
    ring.setAttribute('cx', states[number].dataset.x);
    ring.setAttribute('cy', states[number].dataset.y);
    shown.replaceChildren(states[number].content.cloneNode(true));
    addLinks(shown);
  };
  choice.addEventListener('change', () => pick(choice.selectedIndex));
  diagram.addEventListener('click', click => {
    const at = new DOMPoint(click.clientX, click.clientY).matrixTransform(diagram.getScreenCTM().inverse());
    const distances = states.map(state => Math.hypot(state.dataset.x - at.x, state.dataset.y - at.y) - state.dataset.radius);
    pick(distances.indexOf(Math.min(...distances)));
  });
  pick(Math.floor(states.length / 2));
}
)";

Table problem_table(const Problem& problem) {
  const FlowKind& kind = kind_of(problem.flow);
  Table table{{"key", "value"}, {"flow", std::string(kind.word)}};
  const auto row = [&](const std::string& key, const std::vector<Expression>& formulas) {
    std::vector<std::string> texts;
    std::ranges::transform(formulas, std::back_inserter(texts), &Expression::text);
    if (!texts.empty()) table.push_back({key, join(texts, ",  ")});
  };
  row("force", problem.force);
  for (const auto& [key, formula] : {std::pair("viscosity", problem.viscosity),
                                     {"frequency", problem.frequency},
                                     {"wall velocity", problem.wall_velocity},
                                     {"flow rate", problem.flow_rate}}) {
    if (formula) row(key, {*formula});
  }
  row("wavenumbers", problem.wavenumbers);
  row("lengths", problem.lengths);
  if (problem.weight || (kind.takes("weight") && !kind.takes("walls")))
    table.push_back({"weight", problem.weight == Weight::uniform ? "uniform" : "chebyshev"});
  if (problem.travelling) table.push_back({"travelling", "true"});
  if (!problem.variables.empty()) table.push_back({"variables", join(problem.variables, ", ")});
  row("fields", {problem.fields.begin(), problem.fields.end()});
  row("zero mean", {problem.zero_mean.begin(), problem.zero_mean.end()});
  for (std::size_t j = 0; j < problem.equations.size(); ++j)
    row(fmt::format("equation {}", j + 1), {problem.equations[j]});
  if (problem.walls) {
    row("walls at", problem.walls->at);
    row("on both walls", problem.walls->both);
    row("on the lower wall", problem.walls->lower);
    row("on the upper wall", problem.walls->upper);
  }
  for (const auto& [name, value] : problem.parameters) row("parameter " + name, {value});
  for (const auto& [name, value] : problem.quantities) row("quantity " + name, {value});
  if (kind.has_fields()) table.push_back({"truncation", truncation_text(problem.truncation)});
  for (const Symmetry& symmetry : problem.symmetries) {
    row("symmetry: flip", {symmetry.flip.begin(), symmetry.flip.end()});
    row(symmetry.flip.empty() ? "symmetry: shift" : "with shift", symmetry.shift);
    row("with signs", {symmetry.signs.begin(), symmetry.signs.end()});
  }
  return table;
}

/// Everything that passes through here is escaped, except figures, which escape their own text.
class Page {
 public:
  Page(const std::string& subject, const Problem& problem) : problem_(problem) {
    const std::string file = std::filesystem::path(problem.where("").file).filename().string();
    title_ = file.empty() ? subject : subject + " of " + file;
    add("h1", title_);
  }

  void add(std::string_view tag, std::string_view text, std::string_view style = "") {
    body_ += fmt::format("<{0}{1}>{2}</{0}>\n", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                         escaped(text));
  }

  void summarise(const std::string& answer, const std::string& grade_text, Completeness grade,
                 const std::vector<std::string>& warnings, const std::function<void()>& open) {
    add("p", answer);
    add("p", grade_text, "grade " + word(grade_words, grade));
    for (const std::string& warning : warnings) add("p", "Warning: " + warning + '.', "warning");
    open();
    add("h2", "The problem");
    add(problem_table(problem_));
  }

  /// The fields of the first few states.
  void add_gallery(const Result& result) {
    std::size_t shown = 0;
    for (const std::vector<std::size_t>& copies : states_of(result)) {
      const Solution& solution = result.solutions[copies[0]];
      if (!kind_of(result.domain.flow).has_fields() || !solution.real || ++shown > most_opening_states)
        continue;
      for (const std::string& figure : field_figures(result.domain, solution))
        body_ +=
            fmt::format("<figure><figcaption>Solution {}</figcaption>{}</figure>\n", copies[0] + 1, figure);
    }
    if (shown > 0) body_ += "<br>\n";
  }

  void summarise(const Result& result, bool with_fields = false) {
    std::vector<std::string> opening = overview_figures(result);
    const bool shows_proof =
        result.complete_within || !result.open.empty() || real_grade(result) == Completeness::proved;
    if (real_grade_sentence(result) && shows_proof) opening.push_back(proof_figure(result));
    const bool certified = !result.solutions.empty() && result.count.real + result.count.distinct > 0;
    summarise(problem_sentence(result.domain, result.unknowns.size()) + ' ' + answer_sentence(result),
              grade_sentence(result) + (certified ? " Each listed solution is certified." : ""),
              real_grade(result), result.warnings, [&] {
                if (with_fields) add_gallery(result);
                add_figures(opening);
              });
    if (result.solutions.empty()) return;
    add("h2", "Solutions");
    add(solutions_table(result));
  }

  void add(const Table& table) {
    body_ += "<div class=\"table\"><table>\n";
    for (const std::vector<std::string>& row : table) {
      body_ += "<tr>";
      for (const std::string& cell : row)
        body_ += fmt::format("<{0}>{1}</{0}>", &row == table.data() ? "th" : "td", escaped(cell));
      body_ += "</tr>\n";
    }
    body_ += "</table></div>\n";
  }

  void add_folded(const std::string& summary, const Table& table) {
    body_ += "<details>";
    add("summary", summary);
    add(table);
    body_ += "</details>\n";
  }

  void add_figures(const std::vector<std::string>& figures) {
    for (const std::string& figure : figures) body_ += "<figure>" + figure + "</figure>\n";
  }

  void add_states(const Result& result, const std::string& suffix) {
    const std::vector<std::vector<std::size_t>> states = states_of(result);
    for (const std::vector<std::size_t>& copies :
         std::span(states).first(std::min(states.size(), most_pictured_states))) {
      add("h2", state_title(copies) + suffix);
      add_figures(state_figures(result.domain, result.solutions[copies[0]]));
      add_folded("The unknowns", values_table(result, copies));
    }
    if (states.size() > most_pictured_states)
      add("p", fmt::format("Only the first {} states are drawn.", most_pictured_states));
  }

  /// Each state waits in a template, with its place in the diagram.
  void add_picker(const Plot& plot, const std::vector<PickableState>& states) {
    body_ += "<div id=\"picked\"><select aria-label=\"The state that is shown\">\n";
    for (const PickableState& state : states) add("option", state.caption);
    body_ += "</select><div></div>\n";
    for (const PickableState& state : states) {
      const Point2 at =
          plot.place_of({state.point->parameter, plot.vertical().coordinate(state.point->measure)});
      body_ += fmt::format(R"(<template data-x="{:.1f}" data-y="{:.1f}" data-radius="{}">)", at.x, at.y,
                           state.is_event ? marker_radius : 0);
      add_figures(state.figures);
      body_ += "</template>\n";
    }
    body_ += "</div>\n";
  }

  void add_diagram(const Bifurcations& diagram) {
    add("h2", "Branches");
    const Plot plot = branches_plot(diagram, false);
    const std::vector<PickableState> states = pickable_states(problem_, diagram);
    if (!states.empty()) add("p", "Pick a point of the diagram to see its state.");
    body_ += "<div id=\"diagram\">";
    add_figures({plot.svg()});
    if (!states.empty()) add_picker(plot, states);
    body_ += "</div>\n";
    if (!diagram.events.empty()) add(events_table(diagram));
    if (!diagram.curves.empty()) add(branches_table(diagram));
    if (!diagram.second) return;
    add("h2", "Two parameters");
    add_figures({loci_plot(diagram, *diagram.second, false).svg()});
    if (!diagram.special.empty()) add(special_table(diagram));
    if (!diagram.loci.empty()) add(loci_table(diagram));
  }

  [[nodiscard]] std::string html() const {
    return fmt::format(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
        "content=\"width=device-width\">\n"
        "<title>{}</title>\n<style>{}</style>\n</head>\n<body>\n{}<p>Written by triad "
        "{}.</p>\n<script>{}</script>\n</body>\n</html>\n",
        escaped(title_), page_style, body_, version(), page_script);
  }

 private:
  const Problem& problem_;
  std::string title_;
  std::string body_;
};

}  // namespace

std::string to_html(const Problem& problem, const Result& result) {
  Page page("Solutions", problem);
  page.summarise(result, true);
  page.add_states(result, "");
  return page.html();
}

std::string to_html(const Problem& problem, const Refinement& refinement) {
  Page page("Refinement", problem);
  page.summarise(refinement.start);
  page.add("h2", "Larger truncations");
  page.add("p",
           "These are solved by Newton's method in floating point, and are not certified. Each state is "
           "drawn at the last truncation where it was found.");
  page.add_figures(convergence_figures(refinement));
  if (!refinement.survivors.solutions.empty()) {
    page.add("p", survivors_sentence(refinement));
    page.add_figures(overview_figures(refinement.survivors));
    page.add(survivors_table(refinement));
  }
  for (const RefinedSolution& state : refinement.states) {
    page.add("h2", state_title(state.solutions));
    page.add("p", "It is " + fate_sentence(state, refinement.tolerance) + '.');
    page.add(levels_table(state));
    page.add_figures(state_figures(refinement.start.domain, state.last));
  }
  return page.html();
}

std::string to_html(const Problem& problem, const Bifurcations& bifurcations) {
  Page page("Bifurcations", problem);
  page.summarise(fmt::format("{} in the range of {}.", counted(bifurcations.events.size(), "event"),
                             bifurcations.range.name),
                 grade_sentence(bifurcations), bifurcations.completeness, bifurcations.warnings,
                 [&] { page.add_diagram(bifurcations); });
  return page.html();
}

std::string to_html(const Problem& problem, const Simulation& simulation) {
  Page page("Simulation", problem);
  const Result& last = simulation.final;
  page.summarise(problem_sentence(last.domain, last.unknowns.size()), answer_sentence(simulation),
                 Completeness::unproved, simulation.warnings, [&] {
                   if (kind_of(last.domain.flow).has_fields())
                     page.add_figures(field_figures(last.domain, last.solutions.at(0)));
                   page.add_figures({projection_figure("The trajectory", std::array{&simulation.series},
                                                       simulation.steady)});
                 });
  page.add("h2", "Series");
  page.add_figures(series_figures(simulation.series));
  page.add(series_table(simulation.series));
  page.add("h2", "The last state");
  page.add_figures(state_figures(last.domain, last.solutions.at(0)));
  return page.html();
}

std::string to_html(const Problem& problem, const Orbits& orbits) {
  constexpr std::size_t most_pictured_orbits = 30;
  Page page("Orbits", problem);
  const Result& starts = orbits.starts;
  std::vector<const TimeSeries*> paths;
  for (const Orbit& orbit : orbits.orbits) paths.push_back(&orbit.path);
  Result steady = orbits.steady;
  steady.domain = starts.domain;
  page.summarise(problem_sentence(starts.domain, starts.unknowns.size()) + ' ' + answer_sentence(orbits),
                 grade_sentence(orbits), Completeness::unproved, orbits.warnings, [&] {
                   if (!paths.empty()) page.add_figures({projection_figure("The orbits", paths, steady)});
                 });
  if (paths.empty()) return page.html();
  page.add("h2", "Orbits");
  page.add(orbits_table(orbits));
  for (std::size_t k = 0; k < std::min(paths.size(), most_pictured_orbits); ++k) {
    page.add("h2", fmt::format("Orbit {}", k + 1));
    if (kind_of(starts.domain.flow).has_fields())
      page.add_figures(field_figures(starts.domain, starts.solutions.at(k)));
    page.add_figures({projection_figure("Its path", std::span(paths).subspan(k, 1), steady),
                      series_figures(*paths[k]).at(0)});
  }
  if (paths.size() > most_pictured_orbits)
    page.add("p", fmt::format("Only the first {} orbits are drawn.", most_pictured_orbits));
  return page.html();
}

std::string to_html(const Problem& problem, const Sweep& sweep) {
  Page page("Sweep", problem);
  page.summarise(fmt::format("The real solutions at {} of {}.", counted(sweep.steps.size(), "value"),
                             sweep.diagram.range.name),
                 grade_sentence(sweep), sweep_grade(sweep, true), sweep.diagram.warnings,
                 [&] { page.add_diagram(sweep.diagram); });
  page.add("h2", "Values");
  page.add(steps_table(sweep));
  const auto at = [&](const SweepStep& step) {
    return fmt::format(" at {} = {:.8g}", sweep.diagram.range.name, to_double(step.value));
  };
  for (const SweepStep& step : sweep.steps) {
    if (!step.result.solutions.empty()) page.add_folded("Solutions" + at(step), solutions_table(step.result));
  }
  if (sweep.steps.empty()) return page.html();
  const SweepStep& richest = *std::ranges::max_element(
      sweep.steps, {}, [](const SweepStep& step) { return step.result.count.real; });
  page.add_states(richest.result, at(richest));
  return page.html();
}

}  // namespace triad
