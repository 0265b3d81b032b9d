#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "expression/irrational.hpp"
#include "expression/jet.hpp"
#include "expression/lexer.hpp"
#include "expression/rounding.hpp"
#include "expression/wave_sum.hpp"
#include "triad/problem.hpp"

namespace triad {

/// Which names a formula may use, besides the parameters and pi.
enum class Scope { real_constant, complex_constant, force, equation, fields };

/// Whether it is dt, dx, dy, dz or lap.
[[nodiscard]] bool is_derivative_name(std::string_view name);
/// Whether it is conj, abs, real or imag.
[[nodiscard]] bool is_complex_function(std::string_view name);

/// Gives the formulas of one problem their values.
/// Variables are numbered: the problem's own or the jets of its fields, the symbolic parameters, then t, x,
/// y, z and pi, then the irrational constants.
class Evaluator {
 public:
  explicit Evaluator(const Problem& problem, std::vector<std::string> symbolic = {},
                     Rounding rounding = Rounding::of_coefficients);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  /// The value, with pi and the roots rounded.
  [[nodiscard]] WaveSum evaluate(const Expression& formula, Scope scope);
  /// The left side less the right, of a text with one '='.
  [[nodiscard]] WaveSum evaluate_equation(const Expression& equation, Scope scope);
  /// The value with nothing rounded: pi and the irrational constants are variables, which `enclose` gives.
  [[nodiscard]] WaveSum exact(const Expression& formula, Scope scope) {
    return exactly([&] { return parse(formula, scope); });
  }
  [[nodiscard]] const WaveSum& exact_wavenumber(std::size_t axis) const { return box_.at(axis).value(); }
  [[nodiscard]] Ball enclose(std::size_t variable, Precision precision) const;
  /// Whether some wave was taken to fit the box only because both were rounded.
  [[nodiscard]] bool is_fitted_by_rounding() const { return fitted_by_rounding_; }
  /// Reads the parameters that are formulas in the variables or fields, so that a fault in one that nothing
  /// uses is an error too.
  void check_named_formulas();
  /// The value of a formula that must be a rational number; `what` names it in messages.
  [[nodiscard]] Rational rational(const Expression& formula, const std::string& what);
  [[nodiscard]] bool uses_pi(const Expression& formula) {
    return parse(formula, Scope::real_constant).uses(pi_variable(), pi_variable() + 1);
  }
  /// Makes an axis periodic and returns its wavenumber, rounded. Later waves are measured in its exact value.
  /// If a symbolic parameter enters it, the wavenumber is 1, and `stretch` has the rest.
  [[nodiscard]] Rational set_axis(std::size_t axis, const Expression& formula, bool is_length = false);
  /// Lets fields vary along an axis that is not periodic.
  void set_bounded_axis(std::size_t axis) { bounded_axis_ = axis; }
  /// The true wavenumber of an axis over the one that was returned for it. Derivatives of fields in space
  /// have this factor, and those in time do not.
  [[nodiscard]] WaveSum stretch(std::size_t axis) { return rounded(stretch_.at(axis)); }

  /// A polynomial in the symbolic parameters alone, with those numbered from 0.
  [[nodiscard]] Polynomial in_parameters(const Polynomial& polynomial) const;
  /// What a variable before the symbolic parameters stands for, in a problem with fields.
  [[nodiscard]] const Jet& jet(std::size_t variable) const { return jets_[variable]; }
  [[nodiscard]] std::size_t first_symbolic() const { return first_symbolic_; }
  /// The variable of t, x, y or z.
  [[nodiscard]] std::size_t coordinate(std::size_t direction) const { return first_coordinate_ + direction; }
  /// The warnings are about letter case, dates and rounding in the formulas read so far.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend class Parser;

  [[nodiscard]] std::size_t pi_variable() const { return coordinate(4); }
  [[nodiscard]] WaveSum parse(const Expression& formula, Scope scope);
  /// Checks a value for its scope, and rounds it.
  [[nodiscard]] WaveSum finished(const WaveSum& value, const Expression& formula, Scope scope);
  [[nodiscard]] WaveSum rounded(const WaveSum& value);
  [[nodiscard]] WaveSum with_pi_rounded(const WaveSum& value);
  /// In an exact pass the roots are other variables, and stay.
  [[nodiscard]] WaveSum with_roots_rounded(const WaveSum& value) {
    return exact_ ? value : radicals_.rounded(value);
  }
  [[nodiscard]] bool is_symbolic(const WaveSum& value) const {
    return value.uses(first_symbolic_, first_coordinate_);
  }
  /// What `read` gives with irrational constants kept as variables.
  template <class Read>
  [[nodiscard]] WaveSum exactly(Read read) {
    exact_ = true;  // An error abandons the evaluator in this state.
    WaveSum value = read();
    exact_ = false;
    return value;
  }
  [[nodiscard]] WaveSum two_pi_over(const WaveSum& length);
  [[nodiscard]] bool is_declared(const std::string& name) const;
  [[nodiscard]] WaveSum value_of(const std::string& name, Scope scope);
  [[nodiscard]] std::optional<WaveSum> built_in(const std::string& name, Scope scope) const;
  [[nodiscard]] WaveSum parameter(const std::string& name, Scope scope);
  /// Whether a parameter uses the variables or the fields, itself or through others.
  [[nodiscard]] bool is_named_formula(const std::string& name);
  [[nodiscard]] Scope scope_of_variables() const { return jets_.empty() ? Scope::equation : Scope::fields; }
  /// Applies sin, cos or exp. The phase comes from `argument`, and the frequency from its exact value.
  [[nodiscard]] WaveSum call(const std::string& function, const WaveSum& argument,
                             const WaveSum& exact_argument);
  [[nodiscard]] Polynomial at_constant(const std::string& function, const WaveSum& argument);
  /// Uses the exact wavenumber if that fits the box, and otherwise the rounded one.
  [[nodiscard]] Rational in_box_units(const WaveSum& wavenumber, const std::optional<Gaussian>& rounded,
                                      std::size_t axis);
  /// Rounds the roots in a sum such as x - sqrt(2) before it is multiplied out, so that it stays a factor.
  [[nodiscard]] WaveSum as_factor(WaveSum value);
  [[nodiscard]] WaveSum raise(const WaveSum& base, const WaveSum& exponent);
  [[nodiscard]] WaveSum reciprocal(const WaveSum& value) const;
  /// Splits the argument of sin, cos or exp into a part linear in t, x, y, z and a constant.
  [[nodiscard]] std::pair<std::array<WaveSum, 4>, WaveSum> split_argument(const WaveSum& argument) const;
  [[nodiscard]] bool has_axis(std::size_t axis) const { return box_.at(axis) || bounded_axis_ == axis; }
  [[nodiscard]] Polynomial jet_variable(const Jet& jet);
  [[nodiscard]] WaveSum derivative(const WaveSum& value, std::size_t axis);
  /// Applies dt, dx, dy, dz or lap so many times.
  [[nodiscard]] WaveSum differentiate(const std::string& name, WaveSum value, const WaveSum& times);
  void require_not_symbolic(const WaveSum& value, const std::string& what) const;

  const Problem& problem_;
  std::vector<std::string> symbolic_;
  std::map<std::string, std::size_t> variables_;
  std::vector<Jet> jets_;
  std::size_t first_symbolic_;
  std::size_t first_coordinate_;
  std::map<std::string, WaveSum> parameter_values_;
  std::map<std::string, WaveSum> exact_parameter_values_;
  std::set<std::string> in_progress_;
  std::map<std::string, bool> named_formulas_;
  std::set<std::string> dates_;
  std::map<std::string, std::string> respelt_;  ///< Maps a name as written to the one it was taken for.
  std::array<std::optional<WaveSum>, 4> box_;   ///< The exact wavenumbers of the periodic axes.
  std::array<Rational, 4> rounded_box_;
  std::optional<std::size_t> bounded_axis_;
  std::array<WaveSum, 4> stretch_{WaveSum(1), WaveSum(1), WaveSum(1), WaveSum(1)};
  Rounding rounding_;
  bool fitted_by_rounding_ = false;
  bool exact_ = false;
  std::size_t depth_ = 0;
  BoundedArithmetic arithmetic_;
  Irrationals irrationals_;
  ExactConstants constants_;
  Radicals radicals_;
};

/// The one parameter whose name differs from `name` only in letter case.
[[nodiscard]] std::optional<std::string> parameter_like(const Problem& problem, const std::string& name);
[[nodiscard]] std::vector<std::string> parameter_names(const Problem& problem);

}  // namespace triad
