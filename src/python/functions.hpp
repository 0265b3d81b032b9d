#pragma once

#include <tuple>

#include "python/calls.hpp"

namespace triad::python {

struct Parameter {
  std::string name;
  std::string given_as;
  /// It may be left out, and is then None.
  bool is_optional = false;
};

/// One form of a function, with its types erased.
struct Overload {
  std::vector<Parameter> parameters;
  /// Its members are the further keywords.
  const Layout* options = nullptr;
  std::string returns;
  /// Converts the arguments, which may throw, and returns the call itself.
  std::function<std::function<py::object()>(const std::vector<py::handle>& arguments,
                                            const py::dict& keywords)>
      prepare;
};

/// Adds a function to the module, or a method to a class, which takes the first form that fits its arguments.
/// The first lines of its docstring are their signatures, from which the stubs are made.
void define(py::handle scope, const char* name, const char* doc, std::vector<Overload> forms);

/// The options of a function that has none.
struct NoOptions {};

/// Holds an argument during a call.
template <class T>
class Argument {
 public:
  Argument(py::handle value, const std::string& name) {
    // Another thread may change a problem, but no other struct.
    if constexpr (requires { Convert<T>::is_struct; } && !std::is_same_v<T, Problem>)
      held_ = Convert<T>::held(value);
    if (held_ == nullptr) converting(name, [&] { copy_.emplace(from_python<T>(value)); });
  }

  [[nodiscard]] const T& get() const { return held_ != nullptr ? *held_ : *copy_; }

 private:
  const T* held_ = nullptr;
  std::optional<T> copy_;
};

template <class T>
constexpr bool is_optional_type = false;
template <class T>
constexpr bool is_optional_type<std::optional<T>> = true;

/// How signatures show `progress`.
constexpr const char* progress_keyword = "progress: bool | Callable[[Progress], object] = True";

/// Takes `progress` out of the keywords, if the options have limits, and fills the options from the rest.
[[nodiscard]] py::object read_keywords(const Layout& layout, void* options, const py::dict& keywords,
                                       const std::vector<std::string>& parameters);

/// A form whose first parameter is a struct of options. It runs as a `LongCall`.
template <class Answer, class Options, class... Types>
Overload job(const std::vector<std::string>& names, Answer (*work)(const Options&, const Types&...)) {
  Overload form{.options = &layout_of<Options>(), .returns = Convert<Answer>::read_as()};
  (form.parameters.push_back(
       {names.at(form.parameters.size()), Convert<Types>::given_as(), is_optional_type<Types>}),
   ...);
  form.prepare = [names, work](const std::vector<py::handle>& values, const py::dict& keywords) {
    std::size_t next = 0;
    const auto read = [&]<class T>(std::type_identity<T>) {
      const std::size_t position = next++;
      return Argument<T>(values[position], names[position]);
    };
    // Braces convert from left to right.
    const std::tuple<Argument<Types>...> arguments{read(std::type_identity<Types>())...};
    Options options{};
    const py::object progress = read_keywords(layout_of<Options>(), &options, keywords, names);
    return [work, arguments, options, progress]() mutable {
      LongCall call(progress);
      if (const auto& limits = layout_of<Options>().limits) call.watch(limits(&options));
      return call.run([&] {
        return std::apply([&](const auto&... each) { return work(options, each.get()...); }, arguments);
      });
    };
  };
  return form;
}

template <class Work>
requires std::is_class_v<Work> Overload job(const std::vector<std::string>& names, Work work) {
  return job(names, +work);
}

}  // namespace triad::python
