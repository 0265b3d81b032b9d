#include "python/records.hpp"

namespace triad::python {
namespace {

/// The problem is kept for pickles, which carry a model to other processes.
struct OwnedModel {
  Problem problem;
  Model model;
};

/// Below this size an evaluation is quicker than handing over the interpreter.
constexpr std::size_t least_released = 200;

/// SciPy calls with (x), with (t, x) or with (x, t). The equations have no clock, so t is not read.
Array<double> state_among(py::handle first, py::handle second) {
  const bool starts_with_time =
      !second.is_none() && (PyFloat_Check(first.ptr()) || PySequence_Check(first.ptr()) == 0);
  Array<double> state = real_array(starts_with_time ? second : first);
  if (state.ndim() > 1) throw InputError("a state is an array with one dimension");
  return state;
}

template <class Evaluate>
auto evaluated(const Array<double>& state, Evaluate evaluate) {
  const std::span values(state.data(), static_cast<std::size_t>(state.size()));
  std::optional<py::gil_scoped_release> released;
  if (values.size() >= least_released) released.emplace();
  return evaluate(values);
}

py::object rates_at(const OwnedModel& self, py::handle first, py::handle second) {
  return to_python(
      evaluated(state_among(first, second), [&](auto state) { return self.model.rates(state); }));
}

py::object jacobian_at(const OwnedModel& self, py::handle first, py::handle second) {
  const Matrix<double> matrix =
      evaluated(state_among(first, second), [&](auto state) { return self.model.jacobian(state); });
  return Array<double>({matrix.rows(), matrix.columns()}, matrix.rows() > 0 ? &matrix(0, 0) : nullptr);
}

OwnedModel model_of(py::handle given, const py::kwargs& keywords) {
  const Problem problem = Argument<Problem>(given, "problem").get();
  Limits limits;
  LongCall call(read_keywords(layout_of<Limits>(), &limits, keywords, {}));
  call.watch(limits);
  std::optional<Model> model;
  call.run([&] { return model.emplace(problem, limits).has_dynamics(); });
  return {problem, *model};
}

}  // namespace

template <>
struct Convert<OwnedModel> {
  static std::string given_as() { return "Model"; }
  static OwnedModel from(py::handle value) {
    if (!py::isinstance<OwnedModel>(value)) refuse_type(value, "Model");
    return value.cast<OwnedModel>();
  }
};

void add_model(py::module_& module) {
  py::class_<OwnedModel> type(
      module, "Model",
      "The Galerkin equations in floating point, for SciPy's integrators and root finders. A state "
      "x is an array with one number for each name.");
  type.attr("__module__") = "triad";
  const std::string construction = "__init__(self, problem: Problem, *, " + layout_of<Limits>().keywords() +
                                   ", " + progress_keyword + ") -> None";
  type.def(py::init(&model_of), py::arg("problem"), construction.c_str())
      .def_property_readonly(
          "names", [](const OwnedModel& self) { return to_python(self.model.names()); }, "list[str]")
      .def_property_readonly(
          "has_dynamics", [](const OwnedModel& self) { return self.model.has_dynamics(); }, "bool")
      .def_property_readonly(
          "domain", [](const OwnedModel& self) { return self.model.domain(); }, "Domain")
      .def("rates", rates_at, py::arg("x"), py::arg("other") = py::none(),
           "rates(self, x: ArrayLike, other: ArrayLike | None = None) -> Floats\n\n"
           "The rates of change. It can be called as rates(x), rates(t, x) or rates(x, t).")
      .def("jacobian", jacobian_at, py::arg("x"), py::arg("other") = py::none(),
           "jacobian(self, x: ArrayLike, other: ArrayLike | None = None) -> Floats\n\n"
           "Entry (i, j) is the derivative of rate i by unknown j. It is called as `rates` is.")
      .def("__reduce__", [](const OwnedModel& self) {
        return py::make_tuple(py::type::of<OwnedModel>(), py::make_tuple(self.problem));
      });
  define(type, "jacobian_times", "The Jacobian at x times a direction, at any size.",
         {job({"self", "x", "direction"},
              [](const NoOptions&, const OwnedModel& self, const std::vector<double>& x,
                 const std::vector<double>& direction) { return self.model.jacobian_times(x, direction); })});
  define(type, "state_of", "The x of a real solution, which may come from any truncation of the same flow.",
         {job({"self", "solution"}, [](const NoOptions&, const OwnedModel& self, const Solution& solution) {
           return self.model.state_of(solution);
         })});
  define(type, "instant", "Any x as an instant of a trajectory, with its coefficients and quantities.",
         {job({"self", "x", "time"},
              [](const NoOptions&, const OwnedModel& self, const std::vector<double>& x,
                 const std::optional<double>& time) { return self.model.instant(x, time.value_or(0)); })});
}

}  // namespace triad::python
