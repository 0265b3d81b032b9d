#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <string>
#include <vector>

#include "triad/limits.hpp"

namespace triad::python {

namespace py = pybind11;

/// A member of a struct, with its type erased.
struct Member {
  std::string name;
  /// Its type in Python, when it is read and when it is given.
  std::string read_as;
  std::string given_as;
  /// The owner is the Python object that holds the struct. Null if the member can only be given.
  std::function<py::object(const void* object, py::handle owner)> get;
  /// Null if the member is computed from the others.
  std::function<void(void* object, py::handle value)> set;
};

/// A struct as a table of members. Attributes, keywords, pickles and type stubs all come from it.
struct Layout {
  std::string name;
  std::vector<Member> members;
  /// Whether users make it, from keywords or from a dictionary.
  bool is_input = false;
  /// Whether Python has a class for it. Options have none.
  bool has_class = false;
  /// For the options of a long call: where they keep its limits.
  std::function<Limits&(void* object)> limits;

  /// Throws `TypeError`, with a suggestion, for a key that is no member.
  void fill(void* object, py::handle values, std::vector<std::string> other_keys = {}) const;
  /// The members from which `fill` makes the struct again.
  [[nodiscard]] py::dict stored(const void* object, py::handle owner) const;
  /// Such as `digits: int = ..., seed: int = ...`.
  [[nodiscard]] std::string keywords() const;
};

template <class Struct>
Layout& layout_of() {
  static Layout layout;
  return layout;
}

/// An attribute of one of the package's own modules, such as `_numbers`.
[[nodiscard]] py::object from_package(const char* module, const char* name);
[[noreturn]] void refuse_type(py::handle value, const std::string& wanted);
/// Runs the conversion of one value, and puts its name into any error.
void converting(const std::string& name, const std::function<void()>& convert);

}  // namespace triad::python
