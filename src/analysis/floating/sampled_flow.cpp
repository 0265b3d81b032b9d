#include "analysis/floating/sampled_flow.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "algebra/flint.hpp"

#include <arb_hypgeom.h>

namespace triad {
namespace {

constexpr std::size_t most_dense_unknowns = 5000;

std::complex<double> product_of(std::complex<double> a,
                                std::complex<double> b) {  // Without the slow care for infinities.
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

std::complex<double> paired(const std::vector<std::complex<double>>& a,
                            const std::vector<std::complex<double>>& b) {
  std::complex<double> sum;
  for (std::size_t j = 0; j < a.size(); ++j) sum += product_of(a[j], b[j]);
  return sum;
}

double chebyshev_at(std::size_t degree, double y) {
  return std::cos(static_cast<double>(degree) * std::acos(y));
}

}  // namespace

void SampledFlow::place_nodes() {
  const std::size_t degree = flow_.profiles.degree();
  const std::size_t count = 3 * degree / 2 + 1;
  const bool uniform = flow_.spec.weight == Weight::uniform;
  for (std::size_t j = 0; j < count; ++j) {
    flint::Owned<arb_struct> node(arb_init, arb_clear);
    flint::Owned<arb_struct> weight(arb_init, arb_clear);
    if (uniform) arb_hypgeom_legendre_p_ui_root(node, weight, count, j, 64);
    const double angle = std::numbers::pi * (static_cast<double>(j) + 0.5) / static_cast<double>(count);
    nodes_.push_back(uniform ? arf_get_d(&node->mid, ARF_RND_NEAR) : std::cos(angle));
    weights_.push_back(uniform ? arf_get_d(&weight->mid, ARF_RND_NEAR) / 2 : 1 / static_cast<double>(count));
  }
  const Matrix<Rational> derivative =
      flow_.profiles.family().first_derivative(std::max<std::size_t>(degree, 1));
  std::vector<dense::Vector> family(derivative.rows());
  for (std::size_t n = 0; n < family.size(); ++n) {
    for (const double y : nodes_)
      family[n].push_back(uniform ? std::legendre(static_cast<unsigned>(n), y) : chebyshev_at(n, y));
  }
  for (Profiles::Id id = 0; id < flow_.profiles.size(); ++id) {
    budget_.check();
    Series series = flow_.profiles.series(id);
    for (dense::Vector& values : profiles_.emplace_back()) {
      values.resize(count);
      for (std::size_t n = 0; n < series.size(); ++n)
        values = dense::moved(std::move(values), to_double(series[n]), family[n]);
      series = derivative.apply(series);
    }
  }
}

SampledFlow::Samples SampledFlow::sample(const Shape& shape, std::size_t derivatives) const {
  Samples samples;
  for (std::size_t c = 0; c < flow_.spec.dimensions; ++c) {
    const Number scale = shape.at(c).scale.to_complex();
    for (const double value : profiles_[shape.at(c).profile].at(derivatives))
      samples.push_back(scale * value);
  }
  return samples;
}

SampledFlow::SampledFlow(const Discretisation& flow, const Budget& budget)
    : flow_(flow), budget_(budget), size_(flow.space.unknowns.size()), force_(size_) {
  if (!flow.space.real)
    throw InputError("Newton's method here follows real flows, and this force is not real");
  if (size_ > most_dense_unknowns) {
    throw InputError(fmt::format("the truncation has {} unknowns, and the limit for dense matrices is {}",
                                 size_, most_dense_unknowns));
  }
  place_nodes();
  std::map<Mode, std::vector<std::size_t>> active = flow.space.active;
  active[{}];  // The walls move the mean even if no unknown does.
  for (const auto& [mode, members] : active) {
    wave_numbers_.emplace(mode, waves_.size());
    Wave& wave = waves_.emplace_back(Wave{mode, {}, {}, {}});
    for (std::size_t axis = 0; axis < 4; ++axis)
      wave.rates.at(axis) = to_double(flow.spec.wavenumber(mode, axis));
    for (const std::size_t e : members) {
      const Shape& shape = flow.space.elements[e].trial;
      Trial& trial =
          wave.trials.emplace_back(Trial{{sample(shape, 0), sample(shape, 1)}, sample(shape, 2), {}});
      for (const Share& share : flow.space.shares[e])
        trial.shares.emplace_back(share.unknown, share.factor.to_complex());
    }
  }
  for (std::size_t i = 0; i < size_; ++i) {
    const Unknown& unknown = flow.space.unknowns[i];
    const Element& element = flow.space.elements[unknown.element];
    std::vector<Test>& tests = waves_[wave_numbers_.at(element.wave)].tests;
    if (tests.empty() || tests.back().element != unknown.element) {
      Samples& weighted = tests.emplace_back(Test{unknown.element, sample(element.test, 0), {}}).weighted;
      for (std::size_t j = 0; j < weighted.size(); ++j)
        weighted[j] = std::conj(weighted[j]) * weights_[j % nodes_.size()];
    }
    tests.back().rows.emplace_back(i, (Gaussian(1) / unknown.factor).to_complex());
    force_[i] = to_double((flow.forcing[unknown.element].constant_term() / unknown.factor).re());
  }
  mass_ = linear_part(true);
  at_rest_ = linear_part(false);
  if (flow.spec.lift.amplitude.is_zero()) return;
  Shape walls = flow.spec.lift.shapes.at({});
  walls[0].scale = flow.spec.lift.amplitude.constant_term();
  std::vector<Sampled> bases(waves_.size());
  bases[wave_numbers_.at({})] = {sample(walls, 0), sample(walls, 1)};
  add_interactions(bases, at_rest_);
}

void SampledFlow::add_column(const Wave& tested, const Samples& field, const Trial& trial,
                             Matrix<double>& matrix) {
  for (const Test& test : tested.tests) {
    const Number integral = paired(test.weighted, field);
    for (const auto& [row, divisor] : test.rows) {
      for (const auto& [column, factor] : trial.shares)
        matrix(row, column) += product_of(product_of(integral, divisor), factor).real();
    }
  }
}

Matrix<double> SampledFlow::linear_part(bool just_mass) const {
  const double viscosity =
      flow_.spec.flow == Flow::model ? 1 : to_double(flow_.spec.viscosity.constant_term().re());
  Matrix<double> matrix(size_, size_);
  for (const Wave& wave : waves_) {
    const std::span<const double> k = std::span(wave.rates).subspan(1);
    const Number growth(-viscosity * dense::dot(k, k), -wave.rates[time_axis]);
    for (const Trial& trial : wave.trials) {
      Samples field = trial.values;
      for (std::size_t j = 0; j < field.size() && !just_mass; ++j)
        field[j] = growth * field[j] + viscosity * trial.curvatures[j];
      add_column(wave, field, trial, matrix);
    }
  }
  return matrix;
}

void SampledFlow::interact(const Sampled& base, const Wave& p, const Trial& trial, const Wave& q,
                           Samples& field) const {
  if (flow_.spec.flow == Flow::model) {
    field[0] = 2.0 * base.values[0] * trial.values[0];
    return;
  }
  const std::size_t count = nodes_.size();
  for (std::size_t j = 0; j < count; ++j) {
    Number base_rate;  // i q . base, and i p . trial: advection along the periodic directions.
    Number trial_rate;
    for (std::size_t c = 0; c < flow_.spec.dimensions; ++c) {
      base_rate += product_of({0, q.rates.at(c + 1)}, base.values[c * count + j]);
      trial_rate += product_of({0, p.rates.at(c + 1)}, trial.values[c * count + j]);
    }
    for (std::size_t at = j; at < field.size(); at += count) {
      field[at] = -(product_of(base_rate, trial.values[at]) + product_of(trial_rate, base.values[at]) +
                    product_of(base.values[count + j], trial.slopes[at]) +
                    product_of(trial.values[count + j], base.slopes[at]));
    }
  }
}

void SampledFlow::add_interactions(const std::vector<Sampled>& bases, Matrix<double>& matrix) const {
  Samples field(flow_.spec.dimensions * nodes_.size());
  for (const Wave& tested : waves_) {
    budget_.check();
    // Waves are sorted, so as p rises, k - p falls.
    auto q = waves_.rbegin();
    for (std::size_t p = 0; p < waves_.size() && !tested.tests.empty(); ++p) {
      const Mode wanted = add_modes(tested.mode, negate_mode(waves_[p].mode));
      while (q != waves_.rend() && q->mode > wanted) ++q;
      if (q == waves_.rend() || q->mode != wanted || bases[p].values.empty()) continue;
      for (const Trial& trial : q->trials) {
        interact(bases[p], waves_[p], trial, *q, field);
        add_column(tested, field, trial, matrix);
      }
    }
  }
}

Linearisation SampledFlow::at(const dense::Vector& state) const {
  std::vector<Sampled> bases(waves_.size());
  for (std::size_t p = 0; p < waves_.size(); ++p) {
    for (const Trial& trial : waves_[p].trials) {
      Number amplitude;
      for (const auto& [unknown, factor] : trial.shares) amplitude += factor * state[unknown];
      if (amplitude == 0.0) continue;
      bases[p].values.resize(trial.values.size());
      bases[p].slopes.resize(trial.values.size());
      for (std::size_t j = 0; j < trial.values.size(); ++j) {
        bases[p].values[j] += amplitude * trial.values[j];
        bases[p].slopes[j] += amplitude * trial.slopes[j];
      }
    }
  }
  Linearisation result{force_, at_rest_};
  add_interactions(bases, result.jacobian);
  // For a quadratic map, the trapezoidal rule from rest to the state is exact.
  for (std::size_t i = 0; i < size_; ++i) {
    result.values[i] +=
        (dense::dot({&at_rest_(i, 0), size_}, state) + dense::dot({&result.jacobian(i, 0), size_}, state)) /
        2;
  }
  return result;
}

dense::Vector SampledFlow::project(const std::vector<Coefficient>& velocity) const {
  const std::size_t count = nodes_.size();
  std::vector<Samples> fields(waves_.size(), Samples(flow_.spec.dimensions * count));
  const auto add = [&](const Mode& k, std::size_t component, Number value) {
    const bool walls = flow_.spec.has_walls();
    if (component >= flow_.spec.dimensions || (walls && k[y_axis] < 0))
      throw InputError("the guess belongs to another kind of flow");
    const auto wave = wave_numbers_.find(walls ? with_degree(k, 0) : k);
    for (std::size_t j = 0; j < count && wave != wave_numbers_.end(); ++j) {
      fields[wave->second][component * count + j] +=
          value * chebyshev_at(walls ? static_cast<std::size_t>(k[y_axis]) : 0, nodes_[j]);
    }
  };
  for (const auto& [k, component, value] : velocity)
    add(k, static_cast<std::size_t>(component - 1), value.number);
  if (flow_.spec.has_walls()) add({0, 0, 1, 0}, 0, -flow_.spec.lift.amplitude.constant_term().to_complex());
  dense::Vector moments(size_);
  for (std::size_t p = 0; p < waves_.size(); ++p) {
    for (const Test& test : waves_[p].tests) {
      for (const auto& [row, divisor] : test.rows)
        moments[row] = (paired(test.weighted, fields[p]) * divisor).real();
    }
  }
  return dense::solve(mass_, moments);
}

}  // namespace triad
