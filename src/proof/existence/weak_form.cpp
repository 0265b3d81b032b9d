#include "proof/existence/weak_form.hpp"
#include "support/bounds.hpp"

#include <fmt/format.h>

namespace triad::existence {
namespace {

constexpr std::size_t x_axis = 1;
constexpr std::size_t z_axis = 3;

void check_setting(const Setting& setting, const Equations& equations) {
  const std::size_t fields = equations.fields.size();
  const auto is_weight = [](double weight) { return weight > 1e-60 && weight < 1e60; };
  const auto is_sign = [](int sign) { return sign == 1 || sign == -1; };
  require(setting.weights.size() == fields && std::ranges::all_of(setting.weights, is_weight),
          "each field needs a positive weight");
  for (const std::size_t component : equations.velocity)
    require(setting.weights[component] == setting.weights[equations.velocity[0]],
            "a velocity needs one weight");
  for (const std::size_t field : setting.zero_mean)
    require(field < fields && !equations.geometry.has_walls(), "it removes a mean that is not there");
  for (const Mirror& mirror : setting.mirrors) {
    bool fits = mirror.signs.size() == fields && std::ranges::all_of(mirror.signs, is_sign);
    for (std::size_t axis = 0; axis < mirror.flip.size(); ++axis) {
      const bool exists = equations.geometry.has(axis);
      fits = fits && (mirror.flip.at(axis) == 1 || (exists && mirror.flip.at(axis) == -1)) &&
             (mirror.half_shift.at(axis) == 0 || (exists && !equations.geometry.basis.is_polynomial(axis)));
    }
    require(fits, "a symmetry does not fit the domain");
  }
  for (const auto& [axis, speed, weight] : setting.drifts) {
    require(equations.may_travel && equations.is_uniform_along(axis) && std::isfinite(speed) &&
                is_weight(weight) && std::ranges::count(setting.drifts, axis, &Setting::Drift::axis) == 1,
            "the problem has no states that travel in that way");
  }
}

/// A velocity has a poloidal and a toroidal potential, and its mean across y has one for each direction.
void add_velocity_potentials(const Equations& equations, std::vector<Potential>& potentials) {
  using Waves = Potential::Waves;
  const Jet u{equations.velocity[0]};
  const Jet v{equations.velocity[1]};
  const std::size_t block = u.field;
  potentials.push_back({{{u.along(x_axis).along(y_axis), -1}, {v, 1}}, Waves::varying, 2, block});
  if (equations.velocity.size() == 3) {
    const Jet w{equations.velocity[2]};
    potentials.back().parts.push_back({w.along(z_axis).along(y_axis), -1});
    potentials.push_back({{{u.along(z_axis), -1}, {w.along(x_axis), -1, -1}}, Waves::varying, 1, block});
    potentials.push_back({{{w}}, Waves::uniform, 1, block});
  }
  const int extra = equations.holds_flux ? 1 : 0;
  potentials.push_back({{{u.along(y_axis, extra)}}, Waves::uniform, 1 + extra, block});
}

/// Integrates by parts until no factor has more derivatives than the norm. The test function is the last
/// factor. It has fewer derivatives than its order whenever it takes one, so nothing is left on the walls.
Form integrated_by_parts(Form pending, const WeakForm& weak, const std::string& name) {
  const std::string too_many = fmt::format(
      "the linear part does not dominate: a term in the equation of {} has too many derivatives", name);
  Form done;
  // A derivative can pass back and forth between two factors, as in dx(u)*dx(u, 2).
  for (long round = 0; !pending.is_zero(); ++round) {
    require(round <= 2 * bounds::derivative_order, too_many);
    Form next;
    for (const auto& [product, coefficient] : pending.terms()) {
      const auto excess_of = [&](const Jet& jet) { return order_of(jet) - weak.order(jet); };
      const auto worst = std::ranges::max_element(product.factors, {}, excess_of);
      if (excess_of(*worst) <= 0) {
        done.add(product, coefficient);
        continue;
      }
      require(role_of(*worst) == Role::state &&
                  order_of(product.factors.back()) < weak.order(product.factors.back()),
              too_many);
      const Mode& taken = product.factors.back().orders;
      const std::size_t axis = std::ranges::max(weak.geometry().axes, {}, [&](std::size_t j) {
        return std::pair(worst->orders.at(j) > 0, worst->orders.at(j) - taken.at(j));
      });
      const Form rest(product.without(worst - product.factors.begin()), -coefficient);
      next += weak.geometry().derivative(rest, axis) * Form(worst->along(axis, -1));
    }
    pending = std::move(next);
  }
  return done;
}

/// The sum over all derivatives of an order, of that of the state times that of the test function.
Form gradient_product(std::size_t field, int order, const Geometry& geometry) {
  Form product = Form(Jet{field}) * Form(as(Role::test, {field}));
  for (int done = 0; done < order; ++done) {
    Form higher;
    for (const std::size_t axis : geometry.axes)
      higher += product.substitute([&](const Jet& jet) { return Form(jet.along(axis)); });
    product = std::move(higher);
  }
  return product;
}

/// Whether the mean of a form is zero for all states of the space, which in a box have these potentials
/// whatever their symmetry: a velocity is a curl, and another field without a mean is a Laplacian.
bool has_no_mean(const Form& form, const WeakForm& weak) {
  const Geometry& geometry = weak.geometry();
  const std::vector<std::size_t>& velocity = weak.equations.velocity;
  const Form in_potentials = form.substitute([&](const Jet& jet) {
    const auto component =
        static_cast<std::size_t>(std::ranges::find(velocity, jet.field) - velocity.begin());
    if (component < velocity.size()) {
      Form curl;
      for (std::size_t other = 0; other < velocity.size(); ++other) {
        if (other == component) continue;
        const Jet stream{velocity[(component + other) % velocity.size()], jet.orders};
        curl.add({{stream.along(geometry.axes[other])}}, component < other ? 1 : -1);
      }
      return curl;
    }
    if (!weak.equations.fields[jet.field].has_zero_mean) return Form(jet);
    Form laplacian;
    for (const std::size_t axis : geometry.axes) laplacian += Form(jet.along(axis, 2));
    return laplacian;
  });
  // The mean is constant if its variation with each potential vanishes.
  std::map<std::size_t, Form> variations;
  for (const auto& [jet, factor] : in_potentials.by_jets(Role::state))
    variations[jet.field] +=
        geometry.derivative(factor, jet.orders) * Polynomial(order_of(jet) % 2 == 0 ? 1 : -1);
  return in_potentials.coefficient({}).is_zero() &&
         std::ranges::all_of(variations, [](const auto& variation) { return variation.second.is_zero(); });
}

bool has_linear_rates(const Form& equation) {
  return std::ranges::all_of(equation.by_jets(Role::state), [](const auto& slope) {
    const int times = slope.first.orders[time_axis];
    return times == 0 || (times == 1 && slope.second.by_jets(Role::state).empty());
  });
}

Ball least_wavenumber_of(const Geometry& geometry) {
  if (geometry.has_walls()) return pi_ball() * geometry.rate(y_axis) / ball_of(2);
  Ball least = geometry.rate(geometry.axes[0]);
  for (const std::size_t axis : geometry.axes)
    arb_min(acb_realref(least.get()), acb_realref(least.get()), acb_realref(geometry.rate(axis).get()),
            ball_bits);
  return least;
}

}  // namespace

WeakForm::WeakForm(Equations typed, Setting chosen)
    : equations(std::move(typed)),
      setting(std::move(chosen)),
      mirrors(equations.mirrors),
      least_wavenumber(least_wavenumber_of(geometry())) {
  check_setting(setting, equations);
  Constants& constants = equations.geometry.constants;
  for (const std::size_t axis : geometry().axes) {
    const Ball rate = geometry().rate(axis);
    require(arb_is_positive(acb_realref(rate.get())) != 0 && rate.is_accurate(ball_bits / 2) &&
                below(rate) > 1e-12 && above(rate) < 1e12,
            "a length of the domain is too extreme");
  }
  std::ranges::copy(setting.mirrors, std::back_inserter(mirrors));
  for (const std::size_t field : setting.zero_mean) equations.fields[field].has_zero_mean = true;
  const Polynomial least = constants.name(least_wavenumber);
  const std::size_t first_speed = constants.size();
  std::vector<Polynomial> speeds;
  speeds.reserve(setting.drifts.size());
  for (const Setting::Drift& drift : setting.drifts) speeds.push_back(constants.name(ball_of(drift.speed)));
  const auto in_moving_frame = [&](const Jet& jet) {
    if (jet.orders[time_axis] == 0) return Form(jet);
    Form rate;
    for (std::size_t j = 0; j < speeds.size(); ++j)
      rate.add({{jet.along(time_axis, -1).along(setting.drifts[j].axis)}}, -speeds[j]);
    return rate;
  };

  if (!equations.velocity.empty()) add_velocity_potentials(equations, potentials);
  for (std::size_t f = 0; f < equations.fields.size(); ++f) {
    Field& field = equations.fields[f];
    const Form test(as(Role::test, {f}));
    const bool is_velocity = std::ranges::count(equations.velocity, f) > 0;
    const bool is_odd =
        std::ranges::any_of(mirrors, [&](const Mirror& mirror) { return mirror.signs[f] < 0; });
    if (is_velocity && is_odd && !geometry().has_walls()) field.has_zero_mean = true;
    const bool has_mean = !geometry().has_walls() && !field.has_zero_mean;
    require(!is_velocity || !has_mean,
            "in a box the theorem needs 'zero_mean' for each component of the velocity");
    if (!is_velocity) potentials.push_back({{{Jet{f}}}, Potential::Waves::all, field.order, f, has_mean});

    require(has_linear_rates(field.equation),
            "the theorem needs dt to be taken once, and only of linear terms");
    const Form steady = lifted(field.equation.substitute(in_moving_frame));
    require(!field.has_zero_mean || is_odd || has_no_mean(steady, *this),
            fmt::format("the mean of {} is held at zero, but the mean of its equation need not vanish",
                        field.name));
    Form square = gradient_product(f, field.order, geometry());
    if (has_mean) square += Form(Jet{f}) * test * pow(least, 2 * static_cast<unsigned>(field.order));
    const Polynomial weight = Gaussian(Rational(setting.weights[f]));
    norm += square * weight;
    excess += (integrated_by_parts(steady * test, *this, field.name) - square * field.leading) *
              (weight * constants.reciprocal(field.leading));
  }
  for (std::size_t j = 0; j < speeds.size(); ++j) drift_forms.push_back(excess.by_constant(first_speed + j));
  for (const Mirror& mirror : mirrors) {
    require(is_symmetry(mirror, *this),
            "a symmetry cannot be shown to hold for the equations as they are typed");
    for (const Setting::Drift& drift : setting.drifts)
      require(mirror.flip.at(drift.axis) == 1, "a symmetry reverses the speed");
  }
}

std::size_t WeakForm::block(std::size_t field) const {
  return std::ranges::count(equations.velocity, field) > 0 ? equations.velocity[0] : field;
}

bool WeakForm::is_bounded(const Form& form) const {
  return std::ranges::all_of(form.by_jets(Role::state), [&](const auto& slope) {
    return slope.first.field < equations.fields.size() && order_of(slope.first) <= order(slope.first);
  });
}

Form WeakForm::lifted(const Form& form) const {
  return form.substitute([&](const Jet& jet) {
    return Form(jet) + geometry().derivative(equations.fields[jet.field].lift, jet.orders);
  });
}

int sign_of(const Mirror& mirror, const Potential& potential) {
  const int sign = mirror.sign_of(potential.parts[0].jet);
  return std::ranges::all_of(potential.parts,
                             [&](const Potential::Part& part) { return mirror.sign_of(part.jet) == sign; })
             ? sign
             : 0;
}

bool is_symmetry(const Mirror& mirror, const WeakForm& weak) {
  Form lifts;
  for (std::size_t f = 0; f < weak.equations.fields.size(); ++f)
    lifts += weak.equations.fields[f].lift * Form(Jet{f});
  return mirror.keeps(weak.excess) && mirror.keeps(lifts) &&
         std::ranges::all_of(weak.potentials,
                             [&](const Potential& potential) { return sign_of(mirror, potential) != 0; });
}

}  // namespace triad::existence
