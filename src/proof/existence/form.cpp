#include "proof/existence/form.hpp"

#include "algebra/polynomial_tools.hpp"

namespace triad::existence {

Product Product::without(std::size_t position) const {
  Product shorter = *this;
  shorter.factors.erase(shorter.factors.begin() + static_cast<std::ptrdiff_t>(position));
  return shorter;
}

Product Product::with(const Jet& jet) const {
  Product longer = *this;
  longer.factors.insert(std::ranges::upper_bound(longer.factors, jet), jet);
  return longer;
}

void Form::add(const Product& product, const Polynomial& coefficient) {
  constexpr std::size_t most_terms = 100'000;
  const auto place = terms_.try_emplace(product).first;
  place->second += coefficient;
  if (place->second.is_zero()) terms_.erase(place);
  if (terms_.size() > most_terms) throw Unproved("the equations have too many terms");
}

Polynomial Form::coefficient(const Product& product) const {
  const auto found = terms_.find(product);
  return found == terms_.end() ? Polynomial() : found->second;
}

Form Form::conjugate() const {
  Form image;
  for (const auto& [product, coefficient] : terms_)
    image.add({product.factors, negate_mode(product.wave), product.power}, conjugated(coefficient));
  return image;
}

Form Form::by_constant(std::size_t variable) const {
  Form slope;
  for (const auto& [product, coefficient] : terms_) slope.add(product, coefficient.derivative(variable));
  return slope;
}

std::map<Jet, Form> Form::by_jets(Role role) const {
  std::map<Jet, Form> slopes;
  for (const auto& [product, coefficient] : terms_) {
    for (std::size_t j = 0; j < product.factors.size(); ++j) {
      if (role_of(product.factors[j]) == role)
        slopes[as(Role::state, product.factors[j])].add(product.without(j), coefficient);
    }
  }
  return slopes;
}

Form Form::substitute(const std::function<Form(const Jet&)>& image) const {
  Form sum;
  for (const auto& [product, coefficient] : terms_) {
    Form term({{}, product.wave, product.power}, coefficient);
    for (const Jet& jet : product.factors) term = term * image(jet);
    sum += term;
  }
  return sum;
}

Form& Form::operator+=(const Form& other) {
  for (const auto& [product, coefficient] : other.terms_) add(product, coefficient);
  return *this;
}

Form operator*(const Form& a, const Form& b) {
  Form result;
  for (const auto& [left, first] : a.terms_) {
    for (const auto& [right, second] : b.terms_) {
      Product both{{}, add_modes(left.wave, right.wave), left.power + right.power};
      std::ranges::merge(left.factors, right.factors, std::back_inserter(both.factors));
      result.add(both, first * second);
    }
  }
  return result;
}

Polynomial Constants::name(Ball value) {
  require(acb_is_real(value.get()) != 0 && acb_is_finite(value.get()) != 0,
          "a constant of the equations cannot be shown to be real and finite");
  values_.push_back(std::move(value));
  return Polynomial::variable(values_.size() - 1);
}

Polynomial Constants::reciprocal(const Polynomial& constant) {
  if (constant.is_constant() && !constant.is_zero()) return Gaussian(1) / constant.constant_term();
  for (const auto& [known, inverse] : reciprocals_) {
    if (known == constant) return inverse;
  }
  return reciprocals_.emplace_back(constant, name(ball_of(1) / (*this)(constant))).second;
}

Form Geometry::derivative(const Form& form, std::size_t axis) const {
  Form slope;
  for (const auto& [product, coefficient] : form.terms()) {
    if (!basis.is_polynomial(axis)) {
      slope.add(product, coefficient * rates.at(axis) * Gaussian(0, product.wave.at(axis)));
    } else if (product.power > 0) {
      slope.add({product.factors, product.wave, product.power - 1},
                coefficient * rates.at(axis) * product.power);
    }
    for (std::size_t j = 0; j < product.factors.size(); ++j)
      slope.add(product.without(j).with(product.factors[j].along(axis)), coefficient);
  }
  return slope;
}

Form Geometry::derivative(const Form& form, const Mode& orders) const {
  Form slope = form;
  for (std::size_t axis = 0; axis < orders.size(); ++axis) {
    for (int done = 0; done < orders.at(axis); ++done) slope = derivative(slope, axis);
  }
  return slope;
}

int Mirror::sign_of(const Jet& jet) const {
  int sign = signs.at(field_of(jet));
  for (std::size_t axis = 0; axis < flip.size(); ++axis)
    sign *= jet.orders.at(axis) % 2 == 0 ? 1 : flip.at(axis);
  return sign;
}

bool Mirror::keeps(const Form& form) const {
  return std::ranges::all_of(form.terms(), [&](const auto& term) {
    Product image = term.first;
    int sign = image.power % 2 == 0 ? 1 : flip[y_axis];
    for (const Jet& jet : image.factors) sign *= sign_of(jet);
    for (std::size_t axis = 0; axis < flip.size(); ++axis) {
      if (half_shift.at(axis) != 0 && image.wave.at(axis) % 2 != 0) sign = -sign;
      image.wave.at(axis) *= flip.at(axis);
    }
    return form.coefficient(image) == term.second * sign;
  });
}

}  // namespace triad::existence
