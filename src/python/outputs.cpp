#include "io/text/words.hpp"
#include "python/options.hpp"
#include "python/records.hpp"

namespace triad::python {

/// Python's `Field` holds just these, so that it pickles.
struct FieldSource {
  Argument<Domain> domain;
  Argument<Solution> solution;

  [[nodiscard]] Field field() const { return {domain.get(), solution.get()}; }
};

template <>
struct Convert<FieldSource> {
  static std::string given_as() { return "Field"; }
  static FieldSource from(py::handle value) {
    if (!py::isinstance(value, from_package("_fields", "Field"))) refuse_type(value, "Field");
    return {{value.attr("domain"), "domain"}, {value.attr("solution"), "solution"}};
  }
};

namespace {

using File = std::filesystem::path;
using Name = std::optional<std::string>;

using triad::to_json;
using triad::to_text;

template <class Answer>
std::string to_text(const OfSystem<Answer>& answer) {
  return to_text(answer.system, answer);
}
template <class Answer>
std::string to_json(const OfSystem<Answer>& answer) {
  return to_json(answer.system, answer);
}
std::string to_text(const Quadrics& answer) {
  return to_text(answer.system, answer.quadrics);
}
std::string to_json(const Quadrics& answer) {
  return to_json(answer.system, answer.quadrics);
}

template <class... Answers>
struct Writers {
  static std::vector<Overload> text() {
    return {job({"answer"}, [](const NoOptions&, const Answers& answer) { return to_text(answer); })...};
  }
  static std::vector<Overload> json() {
    return {job({"answer"}, [](const NoOptions&, const Answers& answer) { return to_json(answer); })...};
  }
  static std::vector<Overload> html() {
    return {job({"problem", "answer"}, [](const NoOptions&, const Problem& problem, const Answers& answer) {
      return to_html(problem, answer);
    })...};
  }
};

Grid grid_of(const GridKeywords& options, const FieldSource& field) {
  Grid grid{.time = options.time};
  if (!std::isfinite(grid.time)) throw InputError("the time must be finite");
  if (options.points.size() > 1 && options.points.size() != field.domain.get().components)
    throw InputError("points takes one number, or one for each direction of the flow");
  if (options.points.size() == 1) grid.points.fill(options.points[0]);
  std::ranges::copy(options.points, grid.points.begin());
  return grid;
}

Bytes channelflow_file(const GridKeywords& options, const Domain& domain, const Solution& solution) {
  std::optional<std::array<std::size_t, 3>> points;
  if (!options.points.empty()) {
    if (options.points.size() != 3) throw InputError("for Channelflow, points takes Nx, Ny and Nz");
    std::ranges::copy(options.points, points.emplace().begin());
  }
  return {to_channelflow(domain, solution, points, options.time)};
}

/// The coordinates are x, y, z and t of each place in turn. The result has its components in the same way.
std::vector<std::complex<double>> field_values(const NoOptions&, const FieldSource& source,
                                               const std::string& quantity, const std::size_t& index,
                                               const std::vector<double>& coordinates) {
  const Field field = source.field();
  std::vector<std::complex<double>> values;
  for (std::size_t j = 0; j + 3 < coordinates.size(); j += 4) {
    const Position at{coordinates[j], coordinates[j + 1], coordinates[j + 2], coordinates[j + 3]};
    if (quantity == "value" || quantity == "pressure") {
      values.push_back(quantity == "value" ? field.value(index, at) : field.pressure(at));
      continue;
    }
    const Field::Vector vector = quantity == "velocity"    ? field.velocity(at)
                                 : quantity == "vorticity" ? field.vorticity(at)
                                                           : field.derivative(at, index);
    values.insert(values.end(), vector.begin(), vector.end());
  }
  return values;
}

void add_writers(py::module_& module) {
  using Alone = Writers<Result, SteadyState, Refinement, Bifurcations, Sweep, Verification, Proofs,
                        Simulation, Orbits, Elimination, PlaneSection, OfSystem<Solvability>,
                        OfSystem<Operators>, Quadrics, std::vector<SteadyState>, std::vector<Coefficient>>;
  define(module, "to_text", "What the program prints.", Alone::text());
  define(module, "to_json", "What the program writes with --json.", Alone::json());
  define(module, "to_html", "The program's report, as one page.",
         Writers<Result, Refinement, Bifurcations, Sweep, Simulation, Orbits>::html());
  define(module, "to_csv",
         "The points of a diagram, the states of a sweep, a time series, or a field on a grid.",
         {job({"answer"}, [](const NoOptions&, const Bifurcations& answer) { return to_csv(answer); }),
          job({"answer"}, [](const NoOptions&, const Sweep& answer) { return to_csv(answer); }),
          job({"answer"}, [](const NoOptions&, const Simulation& answer) { return to_csv(answer.series); }),
          job({"answer"}, [](const NoOptions&, const TimeSeries& answer) { return to_csv(answer); }),
          job({"field"}, [](const GridKeywords& options, const FieldSource& field) {
            return to_csv(field.field(), grid_of(options, field));
          })});
  define(module, "to_svg", "A diagram at the width of a journal's column, or the conics of a plane.",
         {job({"answer"}, [](const NoOptions&, const Bifurcations& answer) { return to_svg(answer); }),
          job({"answer"}, [](const NoOptions&, const PlaneSection& answer) { return to_svg(answer); })});
  define(module, "to_vtk",
         "A field on a grid, as legacy VTK. The points span a period or the channel, with both ends.",
         {job({"field"}, [](const GridKeywords& options, const FieldSource& field) {
           return to_vtk(field.field(), grid_of(options, field));
         })});
  define(module, "to_npy", "A field on a grid, as the contents of a .npy file.",
         {job({"field"}, [](const GridKeywords& options, const FieldSource& field) {
           return Bytes{to_npy(field.field(), grid_of(options, field))};
         })});
  define(module, "to_channelflow",
         "A real state of a channel, less its laminar flow, as the contents of a .ff file.",
         {job({"domain", "solution"}, channelflow_file)});
  define(module, "channelflow_notes", "Says which of Channelflow's flags go with that file.",
         {job({"domain", "solution"}, [](const NoOptions&, const Domain& domain, const Solution& solution) {
           return channelflow_notes(domain, solution);
         })});
}

void add_readers(py::module_& module) {
  define(module, "read_result",
         "Reads the program's JSON of a result, of any release. Of a refinement it gives the "
         "survivors, of a simulation the last state, and of orbits their starts.",
         {job({"file"}, [](const NoOptions&, const File& file) { return read_result(file); })});
  define(module, "parse_result", "As `read_result`, from text.",
         {job({"json", "name"}, [](const NoOptions&, const Bytes& json, const Name& name) {
           return parse_result(json.contents, name.value_or("result"));
         })});
  define(module, "read_orbits",
         "Reads the program's JSON of orbits. Gives None if the file holds something else.",
         {job({"file"}, [](const NoOptions&, const File& file) { return read_orbits(file); })});
  define(module, "parse_orbits", "As `read_orbits`, from text.",
         {job({"json", "name"}, [](const NoOptions&, const Bytes& json, const Name& name) {
           return parse_orbits(json.contents, name.value_or("orbits"));
         })});
  define(module, "read_bifurcations",
         "Reads the program's JSON of a diagram or a sweep: its events, curves and loci, without "
         "their polynomials.",
         {job({"file"}, [](const NoOptions&, const File& file) { return read_bifurcations(file); })});
  define(module, "parse_bifurcations", "As `read_bifurcations`, from text.",
         {job({"json", "name"}, [](const NoOptions&, const Bytes& json, const Name& name) {
           return parse_bifurcations(json.contents, name.value_or("diagram"));
         })});
}

}  // namespace

void add_outputs(py::module_& module) {
  add_writers(module);
  add_readers(module);
  define(module, "_field_values", "Evaluates a field.",
         {job({"field", "quantity", "index", "coordinates"}, field_values)});
  define(module, "_measure_name", "Says what the curves of a diagram measure.",
         {job({"diagram"},
              [](const NoOptions&, const Bifurcations& diagram) { return measure_name(diagram); })});
}

}  // namespace triad::python
