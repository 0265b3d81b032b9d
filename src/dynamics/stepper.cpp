#include "dynamics/stepper.hpp"

#include <array>

#include "linear/lapack.hpp"

namespace triad {
namespace {

/// Bulirsch's sequence. That of all whole numbers would magnify rounding errors thirty times as much.
constexpr std::array<int, 10> euler_substeps{1, 2, 3, 4, 6, 8, 12, 16, 24, 32};
constexpr std::size_t lowest_order = 4;
/// An order more pays if the last one cut the error to the first share. Above the second, stability bounds
/// the step.
constexpr double gain_for_higher_order = 0.12;
constexpr double gain_for_lower_order = 0.3;
constexpr std::array<int, 6> midpoint_substeps{2, 4, 6, 8, 12, 16};
/// Steps have so many lengths in each octave, so that the inverses for one serve again.
constexpr double lengths_per_octave = 4;
constexpr double changes_per_size = 20;
/// An error below this share of the state is rounding.
constexpr double rounding_of_a_step = 2e-14;
/// The square of a smaller length would underflow.
constexpr double least_length = 1e-140;
/// An explicit step is unstable from about this product of its length and the fastest rate on.
constexpr double stiff_from = 2.7;
/// With more tangents than this, OpenBLAS is worth its call.
constexpr std::size_t most_multiplied_inline = 8;

std::span<const int> midpoint_substeps_for(double tolerance) {
  return std::span(midpoint_substeps)
      .first(std::clamp<long>(std::lround(1.8 - 0.35 * std::log10(tolerance)), 3, midpoint_substeps.size()));
}

/// The weights that extrapolate the results from the `first` on to substeps of no length.
Vector weights_among(std::span<const int> substeps, std::size_t first, int power) {
  Vector weights(substeps.size());
  for (std::size_t j = first; j < substeps.size(); ++j) {
    weights[j] = 1;
    for (std::size_t i = first; i < substeps.size(); ++i)
      weights[j] /= i == j ? 1 : 1 - std::pow(static_cast<double>(substeps[i]) / substeps[j], power);
  }
  return weights;
}

double on_ladder(double length, bool upwards) {
  constexpr double slack = 1e-9;
  const double rung = lengths_per_octave * std::log2(length);
  const double whole = upwards ? std::ceil(rung - slack) : std::floor(rung + slack);
  // Halving one of these gives another exactly.
  const double octave = std::floor(whole / lengths_per_octave);
  return std::ldexp(std::exp2(whole / lengths_per_octave - octave), static_cast<int>(octave));
}

}  // namespace

Stepper::Extrapolation::Extrapolation(std::span<const int> counts, int power)
    : substeps(counts),
      weights(weights_among(counts, 0, power)),
      error_weights(weights - weights_among(counts, 1, power)),
      order(power * (static_cast<double>(counts.size()) - 1) + 1) {}

Stepper::Stepper(std::shared_ptr<const System> rates, const Metric& metric,
                 std::shared_ptr<const ImplicitPart> implicit, double tolerance, Budget budget)
    : rates_(std::move(rates)),
      metric_(metric),
      implicit_(std::move(implicit)),
      tolerance_(tolerance),
      budget_(std::move(budget)),
      midpoint_(midpoint_substeps_for(tolerance), 2),
      probe_(metric.weights.size()),
      // Where rest is exactly steady, nothing but the state is rounded, however small that is.
      least_error_(rates_->values(probe_).isZero(0) ? least_length * metric.floor
                                                    : rounding_of_a_step * metric.floor / 10) {
  for (std::size_t j = 0; j < probe_.size(); ++j)
    probe_[j] = std::sin(static_cast<double>(j * j + 1)) / metric.weights[j];
}

const Stepper::Extrapolation& Stepper::euler_rule(std::size_t order) {
  static const std::vector<Extrapolation> rules = [] {
    std::vector<Extrapolation> all;
    for (std::size_t count = 0; count <= euler_substeps.size(); ++count)
      all.emplace_back(std::span(euler_substeps).first(count), 1);
    return all;
  }();
  return rules[order];
}

Vector Stepper::slopes(const Vector& state) const {
  return rates_->values(state);
}

Dense Stepper::slopes(const Dense& bundle) const {
  Linearisation here = rates_->linearise(bundle.col(0));
  const Dense jacobian = std::move(here.jacobian).entries();
  Dense result = bundle.rows() > most_multiplied_inline ? lapack::times(jacobian, bundle)
                                                        : Dense(jacobian.lazyProduct(bundle));
  result.col(0) = here.values;
  return result;
}

template <class State>
Stepper::Change<State> Stepper::change(const State& state, const State& first_slopes,
                                       const Step& step) const {
  std::optional<ImplicitPart> whole;
  if (step.implicit_length > 0 && !implicit_)
    whole.emplace(rates_->linearise(state.col(0)).jacobian.strong_entries(), metric_.weights);
  const bool is_implicit = step.implicit_length > 0;
  const Extrapolation& rule = rule_of(step);
  Change<State> sum{0 * state, 0 * state, 0 * state};
  State part = state;
  State other = state;
  State moved = state;
  std::size_t count = 1;
  for (std::size_t j = 0; j < rule.substeps.size(); ++j) {
    const int parts = rule.substeps[j];
    const double length = step.length / parts;
    const std::shared_ptr<const ImplicitPart::Sparse> inverse =
        is_implicit ? (whole ? *whole : *implicit_).inverse(step.implicit_length / parts) : nullptr;
    // An implicit substep adds to the last part. The midpoint rule leaps from the one before, which is the
    // other.
    const auto take = [&](const State& rates, double leap) {
      if (is_implicit) {
        other.noalias() = *inverse * rates;
        part += length * other;
      } else {
        other += leap * length * rates;
        part.swap(other);
      }
    };
    part.setZero();
    other.setZero();
    take(first_slopes, 1);
    for (int done = 1; done < parts; ++done, ++count) {
      moved.noalias() = state + part;
      take(slopes(moved), 2);
    }
    sum.best += rule.weights[j] * part;
    if constexpr (std::is_same_v<State, Vector>) {
      sum.error += rule.error_weights[j] * part;
      if (is_implicit && j + 1 < step.order)
        sum.lower_error += euler_rule(step.order - 1).error_weights[j] * part;
    }
  }
  (std::is_same_v<State, Vector> ? evaluations_ : linearisations_) += count;
  return sum;
}

double Stepper::fastest_rate(const Vector& state, const Vector& rates) const {
  const double nudge = 1e-7 * metric_.size(state);
  Vector direction = probe_;
  double rate = metric_.length(direction);
  for (int power = 0; power < 2 && rate > 0; ++power) {
    const Vector push = nudge / rate * direction;
    direction = (rates_->values(state + push) - rates) / nudge;
    if (implicit_) direction -= implicit_->matrix() * push / nudge;
    rate = metric_.length(direction);
  }
  return rate;
}

std::optional<Step> Stepper::advance(Vector& state, Pace& pace, double room, double shortest) const {
  const Vector rates = slopes(state);
  const double fastest = pace.length == 0 || !implicit_ ? fastest_rate(state, rates) : 0;
  const auto usable = [&](double length) { return implicit_ ? on_ladder(length, false) : length; };
  if (pace.length == 0) {
    pace = {usable(std::min({room, 1 / fastest, 0.5 * metric_.size(state) / metric_.length(rates)})),
            static_cast<std::size_t>(-0.9 * std::log10(tolerance_))};
  }
  while (pace.length > shortest) {
    budget_.check();
    pace.order = std::clamp(pace.order, lowest_order, euler_substeps.size());
    // The last two steps share what is left.
    Step step{room > 2 * pace.length ? pace.length : room / std::ceil(room / pace.length), 0, pace.order};
    if (implicit_) step.implicit_length = on_ladder(step.length, true);
    if (!implicit_ && step.length * fastest > stiff_from) step.implicit_length = step.length;
    const auto [best, error, lower_error] = change(state, rates, step);
    const double size = std::max(metric_.length(state), metric_.length(state + best));
    const double allowed = tolerance_ * std::min(size, changes_per_size * metric_.length(best)) +
                           rounding_of_a_step * size + least_error_;
    const double excess = std::isfinite(allowed) ? metric_.length(error) / allowed : allowed;
    const double factor =
        excess >= 0 ? std::clamp(0.9 * std::pow(excess, -1 / rule_of(step).order), 0.2, 3.0) : 0.2;
    // A step that was cut short says nothing against the pace.
    if (!(excess <= 1) || step.length == pace.length || factor * step.length > pace.length)
      pace.length = usable(factor * step.length);
    if (!(excess <= 1)) continue;
    if (step.implicit_length > 0) {
      const double lower_excess = metric_.length(lower_error) / allowed;
      if (lower_excess < 1 || excess > gain_for_lower_order * lower_excess) {
        --pace.order;
      } else if (excess < gain_for_higher_order * lower_excess && factor < 1.3) {
        ++pace.order;
      }
    }
    state += best;
    return step;
  }
  return std::nullopt;
}

std::optional<Passage> Stepper::pass(Vector state, double duration, std::size_t most_steps) const {
  constexpr double shortest_share = 1e-14;
  Passage passage{std::move(state), {}};
  Pace pace;
  for (double room = duration; room > 0; room -= passage.steps.back().length) {
    const std::optional<Step> step = advance(passage.end, pace, room, shortest_share * (duration - room));
    if (!step || passage.steps.size() == most_steps) return std::nullopt;
    passage.steps.push_back(*step);
  }
  return passage;
}

Step Stepper::shortened(const Step& step, double length) const {
  return {length, step.implicit_length == 0 ? 0 : implicit_ ? on_ladder(length, true) : length, step.order};
}

Vector Stepper::repeat(Vector state, std::span<const Step> steps) const {
  for (const Step& step : steps) {
    budget_.check();
    state += change(state, slopes(state), step).best;
  }
  return state;
}

Dense Stepper::derivative(const Vector& state, std::span<const Step> steps) const {
  Dense bundle(state.size(), state.size() + 1);
  bundle.col(0) = state;
  bundle.rightCols(state.size()).setIdentity();
  for (const Step& step : steps) {
    budget_.check();
    bundle += change(bundle, slopes(bundle), step).best;
  }
  return bundle.rightCols(state.size());
}

}  // namespace triad
