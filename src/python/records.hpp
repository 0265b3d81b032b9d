#pragma once

#include "python/functions.hpp"

namespace triad::python {

void include_layout(Layout& outer, const Layout& inner, const std::function<void*(void*)>& place);

/// Fills the layout of a struct.
template <class T>
class Members {
 public:
  template <class Type, class Base>
  Members& member(const char* name, Type Base::*pointer) {
    keyword(name, pointer);
    layout_.members.back().read_as = Convert<Type>::read_as();
    layout_.members.back().get = [pointer](const void* object, py::handle owner) {
      return to_python(static_cast<const T*>(object)->*pointer, owner);
    };
    return *this;
  }

  /// A member that can be given, and not read.
  template <class Type, class Base>
  Members& keyword(const char* name, Type Base::*pointer) {
    return add({.name = name,
                .given_as = Convert<Type>::given_as(),
                .set = [pointer](void* object, py::handle value) {
                  static_cast<T*>(object)->*pointer = from_python<Type>(value);
                }});
  }

  /// One that is computed from the others.
  Members& computed(const char* name, const char* read_as, py::object (*compute)(const T&)) {
    return add({.name = name, .read_as = read_as, .get = [compute](const void* object, py::handle /*owner*/) {
                  return compute(*static_cast<const T*>(object));
                }});
  }

  /// Takes the keywords of a member for its own, except for those that it has already.
  template <class Inner>
  Members& include(Inner T::*pointer) {
    const auto inner = [pointer](void* object) -> void* { return &(static_cast<T*>(object)->*pointer); };
    include_layout(layout_, layout_of<Inner>(), inner);
    return *this;
  }

  Members& add(Member member) {
    layout_.members.push_back(std::move(member));
    return *this;
  }

 private:
  Layout& layout_ = layout_of<T>();
};

/// How a class of Python holds its struct.
struct Holding {
  const void* (*held)(py::handle object);
  /// Makes an object from its members, starting from those of `original` unless that is null.
  py::object (*make)(py::handle original, py::handle members);
};

/// Gives the class its attributes, its pickling and, if users make it, `replace`.
void complete_class(py::handle type, const Layout& layout, Holding holding);

/// Whether users make the struct, or only read it.
enum class Role { output, input };

/// Adds a class whose attributes `describe` lists. The types of those must have been added before.
template <class T>
py::handle record(py::module_& module, const char* name, const char* doc, void (*describe)(Members<T>&),
                  Role role = Role::output) {
  Layout& layout = layout_of<T>();
  layout.name = name;
  layout.has_class = true;
  layout.is_input = role == Role::input;
  py::class_<T> type(module, name, doc);
  Members<T> members;
  describe(members);
  const auto make = [](py::handle original, py::handle values) {
    T made = original ? original.cast<const T&>() : T{};
    // A message must not quote the line of a value that was replaced.
    if constexpr (std::is_same_v<T, Problem>)
      std::erase_if(made.locations, [](const auto& place) { return !place.first.empty(); });
    layout_of<T>().fill(&made, values);
    return py::cast(std::move(made));
  };
  complete_class(type, layout,
                 {[](py::handle object) -> const void* { return &object.cast<const T&>(); }, make});
  return type;
}

/// The same for a struct that users make from keywords.
template <class T>
py::handle input_record(py::module_& module, const char* name, const char* doc,
                        void (*describe)(Members<T>&)) {
  const py::handle type = record<T>(module, name, doc, describe, Role::input);
  const std::string signature = "__init__(self, *, " + layout_of<T>().keywords() + ") -> None";
  py::reinterpret_borrow<py::class_<T>>(type).def(
      py::init([](const py::kwargs& values) { return from_python<T>(values); }), signature.c_str());
  return type;
}

/// Each adds one part of the interface, and may use those before it.
void add_problems(py::module_& module);
void add_polynomials(py::module_& module);
void add_results(py::module_& module);
void add_study_results(py::module_& module);
void add_options();
void add_studies(py::module_& module);
void add_algebra(py::module_& module);
void add_outputs(py::module_& module);
void add_model(py::module_& module);

}  // namespace triad::python
