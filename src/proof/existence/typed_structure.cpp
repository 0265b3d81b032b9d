// Finds in typed equations the structure that the theorem needs, or says what is missing.
#include <fmt/format.h>

#include <set>

#include "proof/existence/equations.hpp"

namespace triad::existence {
namespace {

/// The field whose time derivative or highest linear derivative the equation has, with the order of that.
std::pair<std::size_t, int> leading_field(const Form& form, std::size_t fields) {
  std::vector<int> orders(fields);
  std::vector<bool> evolves(fields);
  for (const auto& [product, coefficient] : form.terms()) {
    if (product.factors.size() != 1 || !product.has_constant_coefficient()) continue;
    const Jet& jet = product.factors[0];
    if (jet.field >= fields) continue;
    if (jet.orders[time_axis] > 0) evolves[jet.field] = true;
    if (jet.orders[time_axis] == 0) orders[jet.field] = std::max(orders[jet.field], order_of(jet));
  }
  std::size_t best = 0;
  const auto rank = [&](std::size_t f) { return std::pair(orders[f], static_cast<bool>(evolves[f])); };
  for (std::size_t f = 1; f < fields; ++f) best = rank(f) > rank(best) ? f : best;
  return {best, orders[best]};
}

/// Of the highest derivatives along each axis, the smallest coefficient.
Polynomial leading_coefficient(const Field& field, std::size_t number, const Geometry& geometry) {
  Polynomial least;
  for (const std::size_t axis : geometry.axes) {
    const Polynomial along = field.equation.coefficient({{Jet{number}.along(axis, 2 * field.order)}});
    require(!along.is_zero(), fmt::format("the linear part does not dominate: the equation of {} has no "
                                          "derivative of order {} along {} with a constant coefficient",
                                          field.name, 2 * field.order, "txyz"[axis]));
    if (least.is_zero() || above(geometry.constants(along)) < below(geometry.constants(least))) least = along;
  }
  return field.order % 2 == 0 ? least : -least;
}

/// The polynomial in Y whose derivative of an order is 1 on one wall, and whose other conditions are 0.
Form hermite_shape(int field_order, int order, int side) {
  const Form y({{}, {}, 1}, side);
  const Form one(1);
  if (field_order == 1) return (one + y) * Polynomial(Gaussian(Rational(1, 2)));
  require(field_order == 2,
          "the theorem has only conditions that are zero for equations above the fourth order");
  const Form shape = order == 0 ? Form(2) - y : (y - one) * Polynomial(side);
  return shape * (one + y) * (one + y) * Polynomial(Gaussian(Rational(1, 4)));
}

}  // namespace

void remove_pressure(std::vector<Form>& forms, Equations& equations) {
  const std::vector<std::size_t>& axes = equations.geometry.axes;
  const std::size_t pressure = equations.fields.size();
  const auto velocity_in = [&](const Form& form) {
    std::vector<std::size_t> components;
    Form divergence;
    for (const std::size_t axis : axes) {
      for (std::size_t f = 0; f < pressure; ++f) {
        const Jet slope = Jet{f}.along(axis);
        if (form.coefficient({{slope}}).is_zero() || std::ranges::count(components, f) > 0) continue;
        components.push_back(f);
        divergence += Form(slope) * form.terms().begin()->second;
        break;
      }
    }
    return components.size() == axes.size() && divergence == form ? components : std::vector<std::size_t>();
  };
  const auto constraint =
      std::ranges::find_if(forms, [&](const Form& form) { return !velocity_in(form).empty(); });
  require(axes.size() > 1 && constraint != forms.end(),
          "the only constraint that the theorem allows is that a velocity has no divergence");
  equations.velocity = velocity_in(*constraint);
  forms.erase(constraint);

  // Divided by their leading coefficients, the equations must have one gradient.
  const std::string no_gradient = "the multiplier does not enter as the gradient of a pressure";
  std::optional<std::pair<Polynomial, Polynomial>> ratio;
  for (Form& form : forms) {
    const std::size_t field = leading_field(form, pressure).first;
    if (const auto place = std::ranges::find(equations.velocity, field); place != equations.velocity.end()) {
      const Product slope{{Jet{pressure}.along(axes[place - equations.velocity.begin()])}};
      const Polynomial push = form.coefficient(slope);
      const Polynomial viscous =
          leading_coefficient({equations.fields[field].name, form, 1}, field, equations.geometry);
      if (!ratio) ratio.emplace(push, viscous);
      require(!equations.geometry.constants(push).contains_zero() &&
                  push * ratio->second == viscous * ratio->first,
              no_gradient);
      form.add(slope, -push);
    }
    for (const auto& [jet, factor] : form.by_jets(Role::state)) require(jet.field != pressure, no_gradient);
  }
}

void assign_equations(const std::vector<Form>& forms, Equations& equations) {
  const Geometry& geometry = equations.geometry;
  for (const Form& form : forms) {
    const auto [number, order] = leading_field(form, equations.fields.size());
    Field& field = equations.fields[number];
    require(order > 0 && field.order == 0,
            "the linear part does not dominate: each field needs an equation of its own, whose highest "
            "derivative is one of that field");
    field.equation = form;
    if (order % 2 == 1) {
      require(
          geometry.axes.size() == 1 && !geometry.has_walls(),
          fmt::format(
              "the equation of {} has an odd order, which the theorem allows only in a box of one dimension",
              field.name));
      // On periodic functions 1 + d/dx has no kernel, so the solutions stay the same.
      field.equation = form * geometry.rates[1] + geometry.derivative(form, 1);
    }
    field.order = (order + 1) / 2;
    field.leading = leading_coefficient(field, number, geometry);
  }
  for (const std::size_t component : equations.velocity)
    require(equations.fields[component].order == 1,
            "the theorem has only velocities whose equations are of the second order");
}

void lift_conditions(const std::vector<Condition>& conditions, Equations& equations) {
  const std::string unsupported =
      "between walls the theorem needs each field to be given on both walls, with its slope as well if its "
      "equation is of the fourth order";
  Geometry& geometry = equations.geometry;
  std::set<std::pair<Jet, int>> given;
  for (const auto& [form, side] : conditions) {
    Form on_wall;
    for (const auto& [product, coefficient] : form.terms())
      on_wall.add({product.factors, product.wave}, product.power % 2 == 0 ? coefficient : coefficient * side);
    const std::map<Jet, Form> jets = on_wall.by_jets(Role::state);
    require(jets.size() == 1 && jets.begin()->first.field < equations.fields.size(), unsupported);
    const auto& [jet, factor] = *jets.begin();
    Field& field = equations.fields[jet.field];
    const int order = jet.orders[y_axis];
    require(factor == Form(factor.coefficient({})) && order == order_of(jet) && order < field.order &&
                given.emplace(jet, side).second,
            unsupported);
    const Form value = (Form(jet) * factor - on_wall) * geometry.constants.reciprocal(factor.coefficient({}));
    if (value.is_zero()) continue;
    field.lift += value * hermite_shape(field.order, order, side) *
                  (order == 0 ? 1 : geometry.constants.reciprocal(geometry.rates[y_axis]));
  }
  std::size_t needed = 0;
  for (const Field& field : equations.fields) needed += 2 * static_cast<std::size_t>(field.order);
  require(given.size() == needed, unsupported);
  Form divergence;
  for (std::size_t j = 0; j < equations.velocity.size(); ++j)
    divergence += geometry.derivative(equations.fields[equations.velocity[j]].lift, geometry.axes[j]);
  require(divergence.is_zero(), "the theorem needs walls that move rigidly, or pass the same uniform flux");
}

}  // namespace triad::existence
