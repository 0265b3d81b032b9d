#include "python/functions.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace triad::python {
namespace {

std::string signature_of(const char* name, const Overload& form) {
  std::vector<std::string> entries;
  for (const auto& [parameter, type, is_optional] : form.parameters)
    entries.push_back(parameter == "self"
                          ? parameter
                          : fmt::format("{}: {}{}", parameter, type, is_optional ? " = None" : ""));
  if (!form.options->members.empty()) entries.push_back("*, " + form.options->keywords());
  if (form.options->limits) entries.emplace_back(progress_keyword);
  return fmt::format("{}({}) -> {}", name, join(entries, ", "), form.returns);
}

std::function<py::object()> prepared(const Overload& form, const py::args& given, const py::kwargs& named) {
  if (given.size() > form.parameters.size()) {
    throw py::type_error(fmt::format("{} arguments were given, and all but {} need their keywords",
                                     given.size(), form.parameters.size()));
  }
  const py::dict keywords = named.attr("copy")();
  std::vector<py::handle> arguments(given.begin(), given.end());
  for (std::size_t j = 0; j < form.parameters.size(); ++j) {
    const Parameter& parameter = form.parameters[j];
    const bool is_named = keywords.contains(parameter.name);
    if (j < given.size() && is_named)
      throw py::type_error(fmt::format("'{}' is given twice", parameter.name));
    if (j < given.size()) continue;
    if (!is_named && !parameter.is_optional)
      throw py::type_error(fmt::format("'{}' is missing", parameter.name));
    // The caller's own dictionary keeps the value alive.
    arguments.push_back(keywords.attr("pop")(parameter.name, py::none()));
  }
  return form.prepare(arguments, keywords);
}

py::object dispatch(const char* name, const std::vector<Overload>& forms, const py::args& given,
                    const py::kwargs& named) {
  std::vector<std::string> refusals;
  for (const Overload& form : forms) {
    std::function<py::object()> call;
    try {
      call = prepared(form, given, named);
    } catch (const py::type_error& refusal) {
      refusals.emplace_back(refusal.what());
      continue;
    }
    return call();
  }
  if (forms.size() == 1) throw py::type_error(fmt::format("{}(): {}", name, refusals[0]));
  std::string message = fmt::format("the arguments fit no form of {}():", name);
  for (std::size_t j = 0; j < forms.size(); ++j)
    message += fmt::format("\n  {}: {}", signature_of(name, forms[j]), refusals[j]);
  throw py::type_error(message);
}

}  // namespace

py::object read_keywords(const Layout& layout, void* options, const py::dict& keywords,
                         const std::vector<std::string>& parameters) {
  py::object progress = layout.limits ? keywords.attr("pop")("progress", true) : py::bool_(false);
  if (!py::isinstance<py::bool_>(progress) && PyCallable_Check(progress.ptr()) == 0)
    converting("progress", [&] { refuse_type(progress, "True, False or a function"); });
  layout.fill(options, keywords, parameters);
  return progress;
}

void define(py::handle scope, const char* name, const char* doc, std::vector<Overload> forms) {
  std::string text;
  for (const Overload& form : forms) text += signature_of(name, form) + '\n';
  text += fmt::format("\n{}", doc);
  auto call = [name, forms = std::move(forms)](const py::args& given, const py::kwargs& named) {
    return dispatch(name, forms, given, named);
  };
  const py::cpp_function function(std::move(call), py::name(name), py::scope(scope), text.c_str());
  const bool is_method = py::isinstance<py::type>(scope);
  scope.attr(name) = is_method ? py::reinterpret_steal<py::object>(PyInstanceMethod_New(function.ptr()))
                               : py::object(function);
}

}  // namespace triad::python
