#include "python/records.hpp"

namespace triad::python {
namespace {

/// As in a problem file, `modes` may also be a list for each field.
Member modes_of_a_truncation() {
  using Modes = decltype(Truncation::modes);
  using ByField = decltype(Truncation::field_modes);
  return {"modes", Convert<Modes>::read_as(), "Sequence[Any] | Mapping[str, Any]",
          [](const void* object, py::handle /*owner*/) {
            return to_python(static_cast<const Truncation*>(object)->modes);
          },
          [](void* object, py::handle value) {
            Truncation& truncation = *static_cast<Truncation*>(object);
            if (py::hasattr(value, "keys")) {
              truncation.field_modes = from_python<ByField>(value);
            } else {
              truncation.modes = from_python<Modes>(value);
            }
          }};
}

}  // namespace

void add_problems(py::module_& module) {
  record<Location>(
      module, "Location", "Where a piece of input came from. Lines count from 1.", [](auto& its) {
        its.member("file", &Location::file).member("line", &Location::line).member("text", &Location::text);
      });
  input_record<Truncation>(module, "Truncation",
                           "The modes that are kept: the table [truncation] of a problem file.",
                           [](auto& its) {
                             its.member("max", &Truncation::max)
                                 .member("radius2", &Truncation::radius2)
                                 .member("degree", &Truncation::degree)
                                 .member("harmonics", &Truncation::harmonics)
                                 .member("field_modes", &Truncation::field_modes)
                                 .add(modes_of_a_truncation());
                           });
  input_record<Symmetry>(module, "Symmetry",
                         "Restricts states to field(x) = sign * field(Rx + s). R is diag(flip), and s is in "
                         "fractions of the periods.",
                         [](auto& its) {
                           its.member("flip", &Symmetry::flip)
                               .member("shift", &Symmetry::shift)
                               .member("signs", &Symmetry::signs);
                         });
  input_record<Walls>(module, "Walls",
                      "Two walls across y, with the conditions on them: the table [walls] of a problem file.",
                      [](auto& its) {
                        its.member("at", &Walls::at)
                            .member("lower", &Walls::lower)
                            .member("upper", &Walls::upper)
                            .member("both", &Walls::both);
                      });
  const py::handle type = input_record<Problem>(
      module, "Problem",
      "A flow or a polynomial system. The keywords are the keys of a problem file, and its "
      "tables are dictionaries. A float stands for the decimal that it prints as.",
      [](auto& its) {
        its.member("flow", &Problem::flow)
            .member("force", &Problem::force)
            .member("viscosity", &Problem::viscosity)
            .member("wavenumbers", &Problem::wavenumbers)
            .member("lengths", &Problem::lengths)
            .member("frequency", &Problem::frequency)
            .member("wall_velocity", &Problem::wall_velocity)
            .member("flow_rate", &Problem::flow_rate)
            .member("weight", &Problem::weight)
            .member("travelling", &Problem::travelling)
            .member("variables", &Problem::variables)
            .member("fields", &Problem::fields)
            .member("equations", &Problem::equations)
            .member("zero_mean", &Problem::zero_mean)
            .member("quantities", &Problem::quantities)
            .member("round", &Problem::round)
            .member("parameters", &Problem::parameters)
            .member("truncation", &Problem::truncation)
            .member("walls", &Problem::walls)
            .member("symmetries", &Problem::symmetries)
            .member("locations", &Problem::locations)
            .keyword("symmetry", &Problem::symmetries);
      });
  py::reinterpret_borrow<py::class_<Problem>>(type).def(
      "set",
      [](Problem& self, py::handle name, py::handle value) {
        self.set(Argument<std::string>(name, "name").get(), Argument<Expression>(value, "value").get());
      },
      py::arg("name"), py::arg("value"),
      "set(self, name: str, value: Number) -> None\n\nOverrides a parameter.");

  define(module, "read_problem", "Reads a problem file, or an input file of msolve.",
         {job({"file"},
              [](const NoOptions&, const std::filesystem::path& file) { return read_problem(file); })});
  define(
      module, "parse_problem", "Reads the text of a problem file. The name appears in messages.",
      {job({"text", "name"}, [](const NoOptions&, const Bytes& text, const std::optional<std::string>& name) {
        return parse_problem(text.contents, name.value_or("problem"));
      })});
  define(module, "unknown_names", "The names of the unknowns, in the order of a state.",
         {job({"problem"}, [](const NoOptions&, const Problem& problem) { return unknown_names(problem); })});
}

}  // namespace triad::python
