#include "nonlinear/continuation.hpp"

#include <algorithm>

namespace triad::newton {

Vector Arc::dual(const Vector& direction, const Vector& point) const {
  const double size = metric_.size(point);
  Vector row = direction;
  for (std::size_t j = 0; j + 1 < row.size(); ++j) row[j] *= std::pow(metric_.weights[j] / size, 2);
  row.back() /= std::pow(pace_.parameter_size(point.back()), 2);
  return row;
}

double Arc::length(const Vector& direction, const Vector& point) const {
  return std::sqrt(lapack::dot(dual(direction, point), direction));
}

double Arc::lead(const Station& station, const Vector& point) const {
  return lapack::dot(dual(station.tangent, station.point), lapack::moved(point, -1, station.point));
}

std::optional<Station> Arc::correct(Vector guess, const Vector& heading, double& contraction) {
  constexpr int most_corrections = 30;
  constexpr double slowest_contraction = 0.6;
  budget_.check();
  ++jacobians_;
  Linearisation here = equations_.at(guess);
  Dense bordered(guess.size(), guess.size());
  std::ranges::copy(lapack::entries(here.jacobian), &bordered(0, 0));
  std::ranges::copy(dual(heading, guess), &bordered(guess.size() - 1, 0));
  const std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(bordered));
  if (!factors) return std::nullopt;
  contraction = 0;
  double before = 2 * pace_.longest;
  for (int count = 0; count < most_corrections; ++count) {
    here.values.push_back(0);
    const Vector step = factors->solve(std::move(here.values));
    const double change = length(step, guess);
    if (!(change < slowest_contraction * before)) break;
    if (count == 1) contraction = change / before;
    guess = lapack::moved(std::move(guess), -1, step);
    if (change < pace_.accuracy) {
      Vector last(guess.size());
      last.back() = 1;
      const Vector tangent = factors->solve(std::move(last));
      return Station{guess, lapack::scaled(tangent, 1 / length(tangent, guess))};
    }
    before = change;
    here.values = equations_.values(guess);
  }
  return std::nullopt;
}

std::optional<Station> Arc::settle(Vector guess, const Vector& heading) {
  double contraction = 0;
  const std::optional<Station> near = correct(std::move(guess), heading, contraction);
  return near && contraction > 0 ? correct(near->point, heading, contraction) : near;
}

std::optional<Station> Arc::start(Vector guess, double side) {
  Vector heading(guess.size());
  heading.back() = side;
  step_ = pace_.longest / 4;
  slow_steps_ = 0;
  return settle(std::move(guess), heading);
}

void Arc::slow_down(double longest, std::size_t steps) {
  step_ = slow_step_ = longest;
  slow_steps_ = steps;
}

std::optional<Station> Arc::advance(const Station& from) {
  if (slow_steps_ > 0) {
    --slow_steps_;
    step_ = std::min(step_, slow_step_);
  }
  const double first_step = step_;
  if (std::optional<Station> next = step_along(from)) return next;
  // The tangent came from the factors at a guess. Near a branch point that can put it far off.
  double contraction = 0;
  const std::optional<Station> fresh = correct(from.point, from.tangent, contraction);
  step_ = first_step;
  return fresh ? step_along(*fresh) : std::nullopt;
}

std::optional<Station> Arc::step_along(const Station& from) {
  constexpr double shortest = 1e-5;
  // A step that bends more than these allow may have changed branch.
  constexpr double smallest_cosine = 0.85;
  constexpr double largest_correction = 0.35;
  constexpr double aimed_contraction = 0.15;
  for (; step_ > shortest * pace_.longest; step_ /= 2.5) {
    const Vector guess = lapack::moved(from.point, step_, from.tangent);
    double contraction = 0;
    std::optional<Station> next = correct(guess, from.tangent, contraction);
    if (double ignored = 0; next && pace_.settles) next = correct(next->point, from.tangent, ignored);
    if (!next) continue;
    const double moved = length(lapack::moved(next->point, -1, guess), guess) / step_;
    const double cosine = lapack::dot(dual(from.tangent, guess), next->tangent) /
                          (length(from.tangent, guess) * length(next->tangent, guess));
    if (moved > largest_correction || cosine < smallest_cosine) continue;
    const double growth =
        std::min({1.8, std::sqrt(aimed_contraction / contraction), largest_correction / 2 / moved});
    step_ = std::min(step_ * std::max(growth, 0.5), pace_.longest);
    return next;
  }
  return std::nullopt;
}

std::optional<Station> Arc::between(const Station& from, const Station& to, double share) {
  // Hermite's cubic through the two.
  const Vector chord = lapack::moved(to.point, -1, from.point);
  const double span = length(chord, from.point);
  Vector guess = lapack::moved(from.point, share * share * (3 - 2 * share), chord);
  guess = lapack::moved(std::move(guess), span * share * (1 - share) * (1 - share), from.tangent);
  return settle(lapack::moved(std::move(guess), -span * share * share * (1 - share), to.tangent), chord);
}

/// By the Illinois method, and by bisection where that crawls.
Arc::Zero Arc::locate(const Station& from, const Station& to, const Indicator& indicator, double first,
                      double last) {
  constexpr double bracket_width = 1e-6;
  struct End {
    Station station;
    double share;
    double value;
  };
  End older{from, 0, first};
  End newer{to, 1, last};
  double weight = 1;
  for (int count = 0; count < 32 && std::abs(newer.share - older.share) > bracket_width; ++count) {
    const double secant = count >= 12 ? 0.5 : newer.value / (newer.value - weight * older.value);
    // Not onto the zero itself, where a branch may cross and the corrector fails.
    const double margin = bracket_width / 3 / std::abs(newer.share - older.share);
    double share = std::lerp(newer.share, older.share, std::clamp(secant, margin, 1 - margin));
    std::optional<Station> station = between(from, to, share);
    if (!station) {
      share = std::lerp(share, secant < 0.5 ? older.share : newer.share, 0.25);
      station = between(from, to, share);
    }
    if (!station) break;
    End next{*station, share, indicator(*station)};
    const bool crossed = (next.value > 0) != (newer.value > 0);
    if (crossed) older = std::move(newer);
    weight = crossed ? 1 : weight / 2;
    newer = std::move(next);
  }
  const double apart =
      length(lapack::moved(newer.station.point, -1, older.station.point), newer.station.point);
  const double parameter = std::lerp(newer.station.parameter(), older.station.parameter(),
                                     newer.value / (newer.value - older.value));
  const double way = std::max(std::abs(newer.share - older.share) * pace_.longest, apart) *
                     std::max(std::abs(older.station.tangent.back()), std::abs(newer.station.tangent.back()));
  return {newer.station, newer.share, parameter,
          std::max(way, std::abs(newer.station.parameter() - older.station.parameter())) +
              10 * pace_.accuracy * pace_.parameter_size(parameter),
          apart};
}

Vector Arc::crossing(const Station& from, const Station& to, double parameter) {
  const double share = (parameter - from.parameter()) / (to.parameter() - from.parameter());
  Vector point = lapack::moved(from.point, share, lapack::moved(to.point, -1, from.point));
  point.back() = parameter;
  return point;
}

}  // namespace triad::newton
