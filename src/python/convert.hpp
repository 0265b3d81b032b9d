#pragma once

#include <pybind11/numpy.h>

#include <array>
#include <concepts>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "python/layout.hpp"
#include "triad/triad.hpp"

// Each `Convert<T>` names the Python types of a T, and converts in both directions.
namespace triad::python {

/// A struct with a layout. Python never changes one, so a member can be handed out without a copy.
template <class T>
struct Convert {
  static constexpr bool is_struct = true;

  static std::string read_as() { return layout_of<T>().name; }
  static std::string given_as() {
    const Layout& layout = layout_of<T>();
    if (!layout.has_class) return "Mapping[str, Any]";
    return layout.is_input ? layout.name + " | Mapping[str, Any]" : layout.name;
  }
  static py::object to(const T& value, py::handle owner) {
    // A problem is the exception: `set` changes it.
    if (!owner || std::is_same_v<T, Problem>) return py::cast(value, py::return_value_policy::copy);
    return py::cast(&value, py::return_value_policy::reference_internal, owner);
  }
  /// The struct that the object holds, or null.
  static const T* held(py::handle value) {
    return layout_of<T>().has_class && py::isinstance<T>(value) ? &value.cast<const T&>() : nullptr;
  }
  static T from(py::handle value) {
    if (const T* own = held(value)) return *own;
    const Layout& layout = layout_of<T>();
    if (!py::hasattr(value, "keys") || (layout.has_class && !layout.is_input)) refuse_type(value, given_as());
    T made{};
    layout.fill(&made, value);
    return made;
  }
};

template <class T>
[[nodiscard]] py::object to_python(const T& value, py::handle owner = {}) {
  return Convert<T>::to(value, owner);
}

template <class T>
[[nodiscard]] T from_python(py::handle value) {
  return Convert<T>::from(value);
}

/// The conversions of a plain type, which are in `values.cpp`.
template <class T>
struct Plain {
  static std::string read_as();
  static std::string given_as();
  static py::object to(const T& value, py::handle owner);
  static T from(py::handle value);
};

template <class T, class... Types>
concept OneOf = (std::same_as<T, Types> || ...);

template <class T>
requires OneOf<T, bool, double, std::complex<double>, std::string, std::filesystem::path, Seconds, Integer,
               Rational, Gaussian, Value, Expression, Polynomial, ParameterRange, MonomialOrder, Curve,
               std::vector<double>, std::vector<std::complex<double>>, std::vector<std::vector<double>>,
               std::vector<std::array<double, 2>>>
struct Convert<T> : Plain<T> {
};

/// A polynomial as Python has it: with the names of its variables, where those are known.
struct NamedPolynomial {
  Polynomial polynomial;
  std::shared_ptr<const std::vector<std::string>> names = std::make_shared<const std::vector<std::string>>();
};

[[nodiscard]] py::int_ whole_number(py::handle value, py::handle least, py::handle most);

template <class T>
requires(std::integral<T> && !std::same_as<T, bool>) struct Convert<T> {
  static std::string read_as() { return "int"; }
  static std::string given_as() { return "SupportsInt"; }
  static py::object to(T value, py::handle /*owner*/) { return py::int_(value); }
  static T from(py::handle value) {
    using Range = std::numeric_limits<T>;
    return whole_number(value, py::int_(Range::min()), py::int_(Range::max())).cast<T>();
  }
};

/// The words of an enumeration, in the order of its enumerators. They are those of the program.
template <class Enumeration>
[[nodiscard]] std::vector<std::string> words_of();
[[nodiscard]] std::string literal_of(const std::vector<std::string>& words);
[[nodiscard]] std::size_t position_among(const std::vector<std::string>& words, py::handle value);

template <class T>
requires std::is_enum_v<T>
struct Convert<T> {
  static std::string read_as() { return literal_of(words_of<T>()); }
  static std::string given_as() { return read_as(); }
  static py::object to(T value, py::handle /*owner*/) {
    return py::str(words_of<T>().at(static_cast<std::size_t>(value)));
  }
  static T from(py::handle value) { return static_cast<T>(position_among(words_of<T>(), value)); }
};

template <class T>
struct Convert<std::optional<T>> {
  static std::string read_as() { return Convert<T>::read_as() + " | None"; }
  static std::string given_as() { return Convert<T>::given_as() + " | None"; }
  static py::object to(const std::optional<T>& value, py::handle owner) {
    return value ? to_python(*value, owner) : py::none();
  }
  static std::optional<T> from(py::handle value) {
    return value.is_none() ? std::nullopt : std::optional(from_python<T>(value));
  }
};

/// The entries of a sequence. Anything else counts as a list of one, as it does in a problem file.
[[nodiscard]] py::list entries_of(py::handle value);
/// The same, if there are just so many.
[[nodiscard]] py::list entries_of(py::handle value, std::size_t count);

template <class T>
struct Listed {
  static std::string read_as() { return "list[" + Convert<T>::read_as() + "]"; }
  static std::string given_as() {
    return "Sequence[" + Convert<T>::given_as() + "] | " + Convert<T>::given_as();
  }
  static py::object to(const std::vector<T>& values, py::handle owner) {
    py::list list;
    for (const T& value : values) list.append(to_python(value, owner));
    return list;
  }
  static std::vector<T> from(py::handle values) {
    std::vector<T> list;
    for (const py::handle value : entries_of(values)) list.push_back(from_python<T>(value));
    return list;
  }
};

template <class T>
requires(!OneOf<T, double, std::complex<double>, CurvePoint, std::vector<double>,
                std::array<double, 2>>) struct Convert<std::vector<T>> : Listed<T> {
};

template <class T, std::size_t Count>
struct Convert<std::array<T, Count>> {
  static std::string read_as() { return "tuple[" + Convert<T>::read_as() + ", ...]"; }
  static std::string given_as() { return "Sequence[" + Convert<T>::given_as() + "]"; }
  static py::object to(const std::array<T, Count>& values, py::handle owner) {
    py::tuple tuple(Count);
    for (std::size_t j = 0; j < Count; ++j) tuple[j] = to_python(values[j], owner);
    return tuple;
  }
  static std::array<T, Count> from(py::handle values) {
    const py::list entries = entries_of(values, Count);
    std::array<T, Count> array;
    for (std::size_t j = 0; j < Count; ++j) array[j] = from_python<T>(entries[j]);
    return array;
  }
};

template <class T>
struct Convert<std::pair<T, T>> : Convert<std::array<T, 2>> {
  static py::object to(const std::pair<T, T>& pair, py::handle /*owner*/) {
    return to_python(std::array{pair.first, pair.second});
  }
  static std::pair<T, T> from(py::handle values) {
    const auto [first, second] = from_python<std::array<T, 2>>(values);
    return {first, second};
  }
};

template <class T>
struct Convert<std::map<std::string, T>> {
  static std::string read_as() { return "dict[str, " + Convert<T>::read_as() + "]"; }
  static std::string given_as() { return "Mapping[str, " + Convert<T>::given_as() + "]"; }
  static py::object to(const std::map<std::string, T>& values, py::handle owner) {
    py::dict dictionary;
    for (const auto& [key, value] : values) dictionary[to_python(key)] = to_python(value, owner);
    return dictionary;
  }
  static std::map<std::string, T> from(py::handle values) {
    if (!py::hasattr(values, "keys")) refuse_type(values, "a dictionary");
    std::map<std::string, T> map;
    for (const py::handle key : values) {
      const auto name = from_python<std::string>(key);
      converting(name, [&] { map.emplace(name, from_python<T>(values[key])); });
    }
    return map;
  }
};

/// The contents of a binary file.
struct Bytes {
  std::string contents;
};

template <>
struct Convert<Bytes> {
  static std::string read_as() { return "bytes"; }
  static std::string given_as() { return "str | bytes"; }
  static py::object to(const Bytes& value, py::handle /*owner*/) { return py::bytes(value.contents); }
  static Bytes from(py::handle value) {
    return {py::isinstance<py::bytes>(value) ? value.cast<std::string>() : from_python<std::string>(value)};
  }
};

/// For the few places that convert by themselves.
template <>
struct Convert<py::object> {
  static std::string read_as() { return "Any"; }
  static std::string given_as() { return "Any"; }
  static py::object to(const py::object& value, py::handle /*owner*/) { return value; }
  static py::object from(py::handle value) { return py::reinterpret_borrow<py::object>(value); }
};

template <class Number>
using Array = py::array_t<Number, py::array::c_style | py::array::forcecast>;

/// Throws `TypeError` rather than drop imaginary parts.
[[nodiscard]] Array<double> real_array(py::handle value);

}  // namespace triad::python
