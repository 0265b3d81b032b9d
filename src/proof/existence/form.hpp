#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <vector>

#include "expression/jet.hpp"
#include "proof/existence/bounds.hpp"
#include "spectral/modes.hpp"

// Differential polynomials, exactly. Their coefficients are polynomials in named real constants.
namespace triad::existence {

/// Whose derivative a jet is: the state's, the test function's, or that of a change of the state.
enum class Role : std::size_t { state, test, change };
constexpr std::size_t fields_per_role = 1024;

[[nodiscard]] inline Role role_of(const Jet& jet) {
  return static_cast<Role>(jet.field / fields_per_role);
}
[[nodiscard]] inline std::size_t field_of(const Jet& jet) {
  return jet.field % fields_per_role;
}
[[nodiscard]] inline Jet as(Role role, const Jet& jet) {
  return {static_cast<std::size_t>(role) * fields_per_role + field_of(jet), jet.orders};
}
[[nodiscard]] inline int order_of(const Jet& jet) {
  return std::reduce(jet.orders.begin(), jet.orders.end());
}

/// exp(i wave.x) * Y^power * the factors, which are sorted. Y runs from -1 to 1 between the walls.
struct Product {
  std::vector<Jet> factors;
  Mode wave{};
  int power = 0;

  [[nodiscard]] bool has_constant_coefficient() const { return wave == Mode{} && power == 0; }
  [[nodiscard]] Product without(std::size_t position) const;
  [[nodiscard]] Product with(const Jet& jet) const;
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const Product&, const Product&) = default;
};

class Form {
 public:
  Form() = default;
  Form(const Product& product, const Polynomial& coefficient) { add(product, coefficient); }
  explicit Form(const Polynomial& constant) : Form({}, constant) {}
  explicit Form(const Jet& jet) : Form({{jet}}, 1) {}

  void add(const Product& product, const Polynomial& coefficient);
  /// No coefficient is zero.
  [[nodiscard]] const std::map<Product, Polynomial>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] Polynomial coefficient(const Product& product) const;
  [[nodiscard]] Form conjugate() const;
  /// The derivative with respect to a named constant.
  [[nodiscard]] Form by_constant(std::size_t variable) const;
  /// What multiplies each jet of a role, in the first-order change of the form with those jets.
  [[nodiscard]] std::map<Jet, Form> by_jets(Role role) const;
  [[nodiscard]] Form substitute(const std::function<Form(const Jet&)>& image) const;

  Form& operator+=(const Form& other);
  friend Form operator+(Form a, const Form& b) { return std::move(a += b); }
  friend Form operator-(const Form& a, const Form& b) { return a + b * Polynomial(-1); }
  friend Form operator*(const Form& a, const Form& b);
  friend Form operator*(const Form& a, const Polynomial& b) { return a * Form(b); }
  friend bool operator==(const Form&, const Form&) = default;

 private:
  std::map<Product, Polynomial> terms_;
};

/// The values of the named constants.
class Constants {
 public:
  /// Throws `Unproved` unless it is real and finite.
  [[nodiscard]] Polynomial name(Ball value);
  [[nodiscard]] Polynomial reciprocal(const Polynomial& constant);
  [[nodiscard]] Ball operator()(const Polynomial& constant) const {
    return evaluate(constant, values_, ball_bits);
  }
  [[nodiscard]] std::size_t size() const { return values_.size(); }

 private:
  Box values_;
  std::vector<std::pair<Polynomial, Polynomial>> reciprocals_;
};

/// The domain: a periodic box, or a layer between walls across y.
struct Geometry {
  TensorBasis basis;
  /// They are numbered as in a `Mode`.
  std::vector<std::size_t> axes;
  /// The wavenumber of a periodic axis, and dY/dy between walls.
  std::array<Polynomial, 4> rates;
  Constants constants;

  [[nodiscard]] bool has_walls() const { return basis.is_polynomial(y_axis); }
  [[nodiscard]] bool has(std::size_t axis) const { return std::ranges::count(axes, axis) > 0; }
  [[nodiscard]] Ball rate(std::size_t axis) const { return constants(rates.at(axis)); }
  [[nodiscard]] Form derivative(const Form& form, const Mode& orders) const;
  [[nodiscard]] Form derivative(const Form& form, std::size_t axis) const;
};

/// The map u(x) -> sign * u(flip * x + shift), where a shift is half a period or none.
struct Mirror {
  Mode flip{1, 1, 1, 1};
  Mode half_shift{};
  std::vector<int> signs;

  /// What it multiplies a jet by, besides moving it.
  [[nodiscard]] int sign_of(const Jet& jet) const;
  /// Whether the mean of a form is the same for the images of its functions, term by term.
  [[nodiscard]] bool keeps(const Form& form) const;
  friend bool operator==(const Mirror&, const Mirror&) = default;
};

}  // namespace triad::existence
