// The conversions of numbers, words and arrays.
#include <fmt/format.h>

#include "io/text/words.hpp"
#include "python/convert.hpp"
#include "support/text.hpp"

namespace triad::python {
namespace {

using Complex = std::complex<double>;
using Rows = std::vector<std::vector<double>>;
using Pairs = std::vector<std::array<double, 2>>;

constexpr int hexadecimal = 16;

template <class T>
constexpr std::array<const char*, 2> type_names{};
template <>
constexpr std::array<const char*, 2> type_names<bool>{"bool", "bool"};
template <>
constexpr std::array<const char*, 2> type_names<double>{"float", "SupportsFloat"};
template <>
constexpr std::array<const char*, 2> type_names<Complex>{"complex", "complex"};
template <>
constexpr std::array<const char*, 2> type_names<std::string>{"str", "str"};
template <>
constexpr std::array<const char*, 2> type_names<std::filesystem::path>{"str", "str | PathLike[str]"};
template <>
constexpr std::array<const char*, 2> type_names<Seconds>{"float", "float"};
template <>
constexpr std::array<const char*, 2> type_names<Integer>{"int", "int"};
template <>
constexpr std::array<const char*, 2> type_names<Rational>{"Fraction", "Number"};
template <>
constexpr std::array<const char*, 2> type_names<Gaussian>{"Fraction | Gaussian", "Number | Gaussian"};
template <>
constexpr std::array<const char*, 2> type_names<Value>{"Real | Any", "Real | Complex"};
template <>
constexpr std::array<const char*, 2> type_names<Expression>{"str", "Number"};
template <>
constexpr std::array<const char*, 2> type_names<Polynomial>{"Polynomial", "Polynomial"};
template <>
constexpr std::array<const char*, 2> type_names<ParameterRange>{"ParameterRange",
                                                                "tuple[str, Number, Number]"};
template <>
constexpr std::array<const char*, 2> type_names<MonomialOrder>{"str | int",
                                                               "Literal['grevlex', 'lex'] | int"};
template <>
constexpr std::array<const char*, 2> type_names<Curve>{"Curve", "Sequence[CurvePoint]"};
template <>
constexpr std::array<const char*, 2> type_names<std::vector<double>>{"Floats", "ArrayLike"};
template <>
constexpr std::array<const char*, 2> type_names<std::vector<Complex>>{"NDArray[complex128]", "ArrayLike"};
template <>
constexpr std::array<const char*, 2> type_names<Rows>{"Floats", "ArrayLike"};
template <>
constexpr std::array<const char*, 2> type_names<Pairs>{"Floats", "ArrayLike"};

py::object owned(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

template <class Row>
py::object table_of(const std::vector<Row>& rows, std::size_t columns) {
  Array<double> table({rows.size(), columns});
  for (std::size_t i = 0; i < rows.size(); ++i)
    std::copy_n(rows[i].begin(), std::min(columns, rows[i].size()), table.mutable_data() + i * columns);
  return table;
}

template <class Words>
std::vector<std::string> strings_of(const Words& words) {
  return {words.begin(), words.end()};
}

Rational fraction_from(py::handle value) {
  return fraction(from_python<Integer>(value.attr("numerator")),
                  from_python<Integer>(value.attr("denominator")));
}

}  // namespace

template <class T>
std::string Plain<T>::read_as() {
  return type_names<T>[0];
}

template <class T>
std::string Plain<T>::given_as() {
  return type_names<T>[1];
}

template <>
py::object Plain<bool>::to(const bool& value, py::handle /*owner*/) {
  return py::bool_(value);
}

template <>
bool Plain<bool>::from(py::handle value) {
  if (!py::isinstance<py::bool_>(value) && !py::isinstance(value, py::module_::import("numpy").attr("bool_")))
    refuse_type(value, "True or False");
  return value.cast<bool>();
}

template <>
py::object Plain<double>::to(const double& value, py::handle /*owner*/) {
  return py::float_(value);
}

template <>
double Plain<double>::from(py::handle value) {
  if (!py::hasattr(value, "__float__")) refuse_type(value, "a real number");
  return py::float_(py::reinterpret_borrow<py::object>(value));
}

template <>
py::object Plain<Complex>::to(const Complex& value, py::handle /*owner*/) {
  return py::cast(value);
}

template <>
Complex Plain<Complex>::from(py::handle value) {
  return value.cast<Complex>();
}

template <>
py::object Plain<std::string>::to(const std::string& value, py::handle /*owner*/) {
  return owned(PyUnicode_DecodeUTF8(value.data(), static_cast<Py_ssize_t>(value.size()), "replace"));
}

template <>
std::string Plain<std::string>::from(py::handle value) {
  if (!py::isinstance<py::str>(value)) refuse_type(value, "a string");
  return value.attr("encode")().cast<std::string>();
}

template <>
py::object Plain<std::filesystem::path>::to(const std::filesystem::path& value, py::handle /*owner*/) {
  return owned(PyUnicode_DecodeFSDefault(value.c_str()));
}

template <>
std::filesystem::path Plain<std::filesystem::path>::from(py::handle value) {
  if (!py::isinstance<py::str>(value) && !py::hasattr(value, "__fspath__")) refuse_type(value, "a path");
  auto name = py::module_::import("os").attr("fsencode")(value).cast<std::string>();
  if (name.find('\0') != std::string::npos) throw InputError("a path cannot hold a null character");
  return name;
}

template <>
py::object Plain<Seconds>::to(const Seconds& value, py::handle /*owner*/) {
  return py::float_(value.count());
}

template <>
Seconds Plain<Seconds>::from(py::handle value) {
  const auto seconds = from_python<double>(value);
  if (!(seconds >= 0)) throw InputError("a time is a number of seconds, and not negative");
  return Seconds(seconds);
}

// Python limits the length of decimal numbers, but not that of hexadecimal ones.
template <>
py::object Plain<Integer>::to(const Integer& value, py::handle /*owner*/) {
  return owned(PyLong_FromString(value.get_str(hexadecimal).c_str(), nullptr, hexadecimal));
}

template <>
Integer Plain<Integer>::from(py::handle value) {
  return Integer(owned(PyNumber_ToBase(value.ptr(), hexadecimal)).cast<std::string>(), 0);
}

template <>
py::object Plain<Rational>::to(const Rational& value, py::handle /*owner*/) {
  return py::module_::import("fractions")
      .attr("Fraction")(to_python(value.get_num()), to_python(value.get_den()));
}

template <>
py::object Plain<Expression>::to(const Expression& value, py::handle /*owner*/) {
  return to_python(value.text());
}

/// A float stands for the decimal that it prints as, so 0.05 is 1/20.
template <>
Expression Plain<Expression>::from(py::handle value) {
  if (py::isinstance<py::str>(value)) return from_python<std::string>(value);
  if (py::hasattr(value, "free_symbols")) return std::string(py::str(value));  // It is SymPy's.
  if (py::isinstance<py::bool_>(value) || !py::isinstance(value, py::module_::import("numbers").attr("Real")))
    refuse_type(value, "a number or a formula");
  if (py::hasattr(value, "denominator")) return fraction_from(value);
  if (!std::isfinite(from_python<double>(value))) throw InputError("a number must be finite");
  return std::string(py::str(value));
}

template <>
py::object Plain<Gaussian>::to(const Gaussian& value, py::handle /*owner*/) {
  if (value.is_real()) return to_python(value.re());
  return from_package("_numbers", "Gaussian")(to_python(value.re()), to_python(value.im()));
}

template <>
Gaussian Plain<Gaussian>::from(py::handle value) {
  if (py::hasattr(value, "denominator")) return fraction_from(value);
  if (py::isinstance(value, from_package("_numbers", "Gaussian")) || PyComplex_Check(value.ptr()))
    return from(value.attr("real")) + Gaussian::i() * from(value.attr("imag"));
  return parse_number(from_python<Expression>(value));
}

template <>
Rational Plain<Rational>::from(py::handle value) {
  const auto number = from_python<Gaussian>(value);
  if (!number.is_real()) throw InputError("the number must be real");
  return number.re();
}

template <>
py::object Plain<Value>::to(const Value& value, py::handle /*owner*/) {
  const bool is_real = value.number.imag() == 0 && (value.im_digits.empty() || value.im_digits == "0");
  return from_package("_numbers", is_real ? "Real" : "Complex")(
      is_real ? to_python(value.real()) : to_python(value.number), value.error, to_python(value.exact),
      value.re_digits, value.im_digits);
}

template <>
Value Plain<Value>::from(py::handle value) {
  if (!py::hasattr(value, "re_digits")) refuse_type(value, "a number from a result");
  return {value.cast<Complex>(), from_python<double>(value.attr("error")),
          from_python<std::optional<Gaussian>>(value.attr("exact")),
          from_python<std::string>(value.attr("re_digits")),
          from_python<std::string>(value.attr("im_digits"))};
}

template <>
py::object Plain<Polynomial>::to(const Polynomial& value, py::handle /*owner*/) {
  return py::cast(NamedPolynomial{value});
}

template <>
Polynomial Plain<Polynomial>::from(py::handle value) {
  return from_python<NamedPolynomial>(value).polynomial;
}

template <>
py::object Plain<ParameterRange>::to(const ParameterRange& value, py::handle /*owner*/) {
  return from_package("_numbers", "ParameterRange")(to_python(value.name), to_python(value.low),
                                                    to_python(value.high));
}

template <>
ParameterRange Plain<ParameterRange>::from(py::handle value) {
  const py::list parts = entries_of(value);
  if (parts.size() != 3) throw InputError("a range is (name, low, high)");
  return {from_python<std::string>(parts[0]), from_python<Rational>(parts[1]),
          from_python<Rational>(parts[2])};
}

template <>
py::object Plain<MonomialOrder>::to(const MonomialOrder& value, py::handle /*owner*/) {
  if (value.eliminated() > 0) return to_python(value.eliminated());
  return py::str(value.is_lex() ? "lex" : "grevlex");
}

template <>
MonomialOrder Plain<MonomialOrder>::from(py::handle value) {
  if (!py::isinstance<py::str>(value)) return MonomialOrder::eliminating(from_python<std::size_t>(value));
  return position_among({"grevlex", "lex"}, value) == 0 ? MonomialOrder::grevlex() : MonomialOrder::lex();
}

template <>
py::object Plain<Curve>::to(const Curve& value, py::handle owner) {
  return from_package("_curves", "Curve")(Listed<CurvePoint>::to(value, owner));
}

template <>
Curve Plain<Curve>::from(py::handle value) {
  return Listed<CurvePoint>::from(value);
}

template <>
py::object Plain<std::vector<double>>::to(const std::vector<double>& value, py::handle /*owner*/) {
  return Array<double>(static_cast<py::ssize_t>(value.size()), value.data());
}

template <>
std::vector<double> Plain<std::vector<double>>::from(py::handle value) {
  const Array<double> array = real_array(value);
  if (array.ndim() > 1) throw InputError("the array must have one dimension");
  return {array.data(), array.data() + array.size()};
}

template <>
py::object Plain<std::vector<Complex>>::to(const std::vector<Complex>& value, py::handle /*owner*/) {
  return Array<Complex>(static_cast<py::ssize_t>(value.size()), value.data());
}

template <>
std::vector<Complex> Plain<std::vector<Complex>>::from(py::handle value) {
  return Listed<Complex>::from(value);
}

template <>
py::object Plain<Rows>::to(const Rows& value, py::handle /*owner*/) {
  return table_of(value, value.empty() ? 0 : value[0].size());
}

template <>
Rows Plain<Rows>::from(py::handle value) {
  return Listed<std::vector<double>>::from(value);
}

template <>
py::object Plain<Pairs>::to(const Pairs& value, py::handle /*owner*/) {
  return table_of(value, 2);
}

template <>
Pairs Plain<Pairs>::from(py::handle value) {
  return Listed<std::array<double, 2>>::from(value);
}

template struct Plain<bool>;
template struct Plain<double>;
template struct Plain<Complex>;
template struct Plain<std::string>;
template struct Plain<std::filesystem::path>;
template struct Plain<Seconds>;
template struct Plain<Integer>;
template struct Plain<Rational>;
template struct Plain<Gaussian>;
template struct Plain<Value>;
template struct Plain<Expression>;
template struct Plain<Polynomial>;
template struct Plain<ParameterRange>;
template struct Plain<MonomialOrder>;
template struct Plain<Curve>;
template struct Plain<std::vector<double>>;
template struct Plain<std::vector<Complex>>;
template struct Plain<Rows>;
template struct Plain<Pairs>;

py::int_ whole_number(py::handle value, py::handle least, py::handle most) {
  const bool is_whole_float = py::isinstance<py::float_>(value) && value.attr("is_integer")().cast<bool>();
  if (!is_whole_float && (PyIndex_Check(value.ptr()) == 0 || py::isinstance<py::bool_>(value)))
    refuse_type(value, "a whole number");
  py::int_ number = owned(PyNumber_Long(value.ptr()));
  if (number < least || number > most) {
    throw InputError(fmt::format("the number must be from {} to {}", std::string(py::str(least)),
                                 std::string(py::str(most))));
  }
  return number;
}

std::string literal_of(const std::vector<std::string>& words) {
  return "Literal['" + join(words, "', '") + "']";
}

std::size_t position_among(const std::vector<std::string>& words, py::handle value) {
  const auto given = from_python<std::string>(value);
  const auto found = std::ranges::find(words, given);
  if (found == words.end())
    throw InputError(fmt::format("it cannot be '{}'{}", excerpt(given), suggest(given, words)));
  return static_cast<std::size_t>(found - words.begin());
}

py::list entries_of(py::handle value) {
  const bool is_single = py::isinstance<py::str>(value) || py::isinstance<py::bytes>(value) ||
                         py::hasattr(value, "keys") || !py::isinstance<py::iterable>(value);
  return is_single ? py::make_tuple(value) : py::reinterpret_borrow<py::object>(value);
}

py::list entries_of(py::handle value, std::size_t count) {
  py::list entries = entries_of(value);
  if (entries.size() != count)
    throw InputError(fmt::format("it needs {} entries, and has {}", count, entries.size()));
  return entries;
}

Array<double> real_array(py::handle value) {
  const py::array given = py::array::ensure(value);
  const bool is_real = given && given.dtype().kind() != 'c' && !value.is_none();
  Array<double> array = Array<double>::ensure(is_real ? py::handle(given) : py::handle());
  if (!array) refuse_type(value, "an array of real numbers");
  return array;
}

template <>
std::vector<std::string> words_of<Flow>() {
  return flow_words();
}

template <>
std::vector<std::string> words_of<Weight>() {
  return {"chebyshev", "uniform"};
}

template <>
std::vector<std::string> words_of<Status>() {
  return strings_of(status_words);
}

template <>
std::vector<std::string> words_of<Completeness>() {
  return strings_of(grade_words);
}

template <>
std::vector<std::string> words_of<Method>() {
  return strings_of(method_words);
}

template <>
std::vector<std::string> words_of<Measure>() {
  return strings_of(measure_words);
}

template <>
std::vector<std::string> words_of<BranchKind>() {
  return strings_of(branch_words);
}

template <>
std::vector<std::string> words_of<Criticality>() {
  return strings_of(criticality_words);
}

template <>
std::vector<std::string> words_of<Fate>() {
  return strings_of(fate_words);
}

template <>
std::vector<std::string> words_of<SearchEnd>() {
  return strings_of(search_end_words);
}

template <>
std::vector<std::string> words_of<EventKind>() {
  return kind_words<EventKind>();
}

template <>
std::vector<std::string> words_of<SpecialKind>() {
  return kind_words<SpecialKind>();
}

template <>
std::vector<std::string> words_of<Algorithm>() {
  return {"std", "slimgb", "buchberger", "plain-buchberger", "f4"};
}

template <>
std::vector<std::string> words_of<Format>() {
  return {"text", "latex", "singular", "msolve", "phc", "macaulay2", "json"};
}

template <>
std::vector<std::string> words_of<Limit>() {
  return {"time", "memory", "size", "interrupt"};
}

}  // namespace triad::python
