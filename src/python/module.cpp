#include "python/records.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace triad::python;
  py::options options;
  options.disable_function_signatures();
  module.doc() = "The bindings of triad's C++ library.";
  module.attr("__version__") = std::string(triad::version());
  py::register_local_exception_translator(
      [](std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
        try {
          if (thrown) std::rethrow_exception(thrown);
        } catch (const triad::Error& error) {
          set_python_error(error, py::none());
        }
      });

  add_problems(module);
  add_polynomials(module);
  add_results(module);
  add_study_results(module);
  add_options();
  add_studies(module);
  add_algebra(module);
  add_outputs(module);
  add_model(module);
}
