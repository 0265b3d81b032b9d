#include "nonlinear/continuation.hpp"

#include <algorithm>

#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

/// The corrector's equations. Their variables are the change from a guess, which must be normal to a heading.
class InNormalPlane final : public System {
 public:
  InNormalPlane(const System& system, const Vector& guess, const Vector& heading, const Vector& sizes)
      : system_(system), guess_(guess), heading_(heading), sizes_(sizes) {}

  [[nodiscard]] Vector values(const Vector& change) const override {
    return system_.values(guess_ + change).resized(change.size());
  }
  [[nodiscard]] Linearisation linearise(const Vector& change) const override {
    Linearisation here = system_.linearise(guess_ + change);
    return {here.values.resized(change.size()), bordered(std::move(here.jacobian), heading_, sizes_)};
  }

 private:
  const System& system_;
  const Vector& guess_;
  const Vector& heading_;
  const Vector& sizes_;
};

}  // namespace

Jacobian bordered(Jacobian jacobian, const Vector& heading, const Vector& sizes) {
  const std::size_t count = heading.size();
  jacobian.resize(count, count);
  jacobian.add_outer(Vector::Unit(count, count - 1), heading.cwiseQuotient(sizes).cwiseQuotient(sizes));
  return jacobian;
}

std::optional<ArcPoint> Continuation::correct_once(const Vector& guess, const Vector& heading,
                                                   double& contraction) const {
  const std::size_t count = guess.size();
  const Vector sizes = metric_.sizes(guess);
  const NewtonMethod method{
      .globalisation = Globalisation::none,
      .options = {control_.accuracy, control_.jacobians_per_correction},
      .longest_step = std::max(1.2 * control_.longest, tolerance::longest_correction),
      .linear_accuracy = control_.exact_tangents ? tolerance::krylov_tangent : tolerance::krylov_step};
  const NewtonResult result = newton(InNormalPlane(system_, guess, heading, sizes), Vector(count),
                                     {sizes.cwiseInverse()}, method, budget_);
  jacobians_ += result.jacobians;
  if (!result.found()) return std::nullopt;
  contraction = result.contraction;
  const Vector point = guess + result.point;
  const Vector tangent = result.inverse(Vector::Unit(count, count - 1));
  if (!tangent.allFinite()) return std::nullopt;
  return ArcPoint{point, tangent / metric_.length(tangent, point)};
}

std::optional<ArcPoint> Continuation::correct(const Vector& guess, const Vector& heading) const {
  double contraction = 0;
  const std::optional<ArcPoint> near = correct_once(guess, heading, contraction);
  return near && metric_.distance(guess, near->point) > control_.accuracy
             ? correct_once(near->point, heading, contraction)
             : near;
}

std::optional<ArcPoint> Continuation::start(const Vector& guess, double side) const {
  std::optional<ArcPoint> found = correct(guess, side * Vector::Unit(guess.size(), guess.size() - 1));
  if (found) found->point.back() = guess.back();
  return found;
}

std::optional<ArcPoint> Continuation::advance(const ArcPoint& from, double& step) const {
  const double first_step = step;
  if (std::optional<ArcPoint> next = step_along(from, step); next || control_.exact_tangents) return next;
  // The tangent came from the Jacobian at a guess. Near a branch point that can put it far off.
  const std::optional<ArcPoint> fresh = correct(from.point, from.tangent);
  step = first_step;
  return fresh ? step_along(*fresh, step) : std::nullopt;
}

std::optional<ArcPoint> Continuation::step_along(const ArcPoint& from, double& step) const {
  for (; step > control_.shortest; step /= 2.5) {
    const Vector guess = from.point + step * from.tangent;
    double contraction = 0;
    std::optional<ArcPoint> next = correct_once(guess, from.tangent, contraction);
    if (double ignored = 0; next && next->point != guess && control_.exact_tangents)
      next = correct_once(next->point, from.tangent, ignored);
    if (!next) continue;
    const Vector sizes = metric_.sizes(guess);
    const double moved = metric_.distance(guess, next->point) / step;
    const double cosine =
        from.tangent.cwiseQuotient(sizes).normalized().dot(next->tangent.cwiseQuotient(sizes).normalized());
    if (!(moved <= control_.largest_correction && cosine >= control_.smallest_cosine)) continue;
    const double growth = std::min({1.8, std::sqrt(tolerance::aimed_contraction / contraction),
                                    control_.largest_correction / 2 / moved});
    step = std::min(step * std::max(growth, 0.5), control_.longest);
    return next;
  }
  return std::nullopt;
}

Vector Continuation::interpolated(const ArcPoint& from, const ArcPoint& to, double share) const {
  const Vector chord = to.point - from.point;
  const double bend = metric_.length(chord, from.point) * share * (1 - share);
  return from.point + share * share * (3 - 2 * share) * chord +
         bend * ((1 - share) * from.tangent - share * to.tangent);
}

std::optional<ArcPoint> Continuation::between(const ArcPoint& from, const ArcPoint& to, double share) const {
  return correct(interpolated(from, to, share), to.point - from.point);
}

/// This uses the Illinois method, and bisection where that crawls.
Continuation::Zero Continuation::locate(const ArcPoint& from, const ArcPoint& to, const TestFunction& test,
                                        double first, double last) const {
  struct End : ArcPoint {
    double share;
    double value;
  };
  End older{from, 0, first};
  End newer{to, 1, last};
  double weight = 1;
  for (int count = 0; count < 32 && std::abs(newer.share - older.share) > control_.bracket; ++count) {
    const double secant = count >= 12 ? 0.5 : newer.value / (newer.value - weight * older.value);
    // A step onto the zero itself is avoided, since a branch may cross there and the corrector fail.
    const double margin = control_.bracket / 3 / std::abs(newer.share - older.share);
    double share = std::lerp(newer.share, older.share, std::clamp(secant, margin, 1 - margin));
    std::optional<ArcPoint> found = between(from, to, share);
    if (!found) {
      share = std::lerp(share, secant < 0.5 ? older.share : newer.share, 0.25);
      found = between(from, to, share);
    }
    if (!found) break;
    End next{*found, share, test(*found)};
    const bool crossed = (next.value > 0) != (newer.value > 0);
    if (crossed) older = std::move(newer);
    weight = crossed ? 1 : weight / 2;
    newer = std::move(next);
  }
  const double gap = metric_.distance(newer.point, older.point);
  const double rest = newer.value / (newer.value - older.value);
  const double value = std::lerp(newer.parameter(), older.parameter(), rest);
  const double way = std::max(std::abs(newer.share - older.share) * control_.longest, gap) *
                     std::max(std::abs(older.slope()), std::abs(newer.slope()));
  const double uncertainty = std::max(way, std::abs(newer.parameter() - older.parameter())) +
                             10 * control_.accuracy * metric_.parameter_size(value);
  return {newer, newer.share, value, uncertainty, gap, newer.point + rest * (older.point - newer.point)};
}

ArcPoint Continuation::passage(const ArcPoint& from, const ArcPoint& to, double value) const {
  if (to.parameter() == value || from.parameter() == value) return to.parameter() == value ? to : from;
  const auto excess = [&](const ArcPoint& here) { return here.parameter() - value; };
  return locate(from, to, excess, excess(from), excess(to));
}

std::optional<ArcPoint> Continuation::reach(ArcPoint from, double value, std::size_t most_steps) const {
  const double side = value > from.parameter() ? 1 : -1;
  if (side * from.slope() < 0) from.tangent *= -1;
  for (double step = control_.first(); most_steps > 0; --most_steps) {
    std::optional<ArcPoint> next = advance(from, step);
    const bool turns = next && side * next->slope() <= 0;
    if (turns) next = locate(from, *next, &ArcPoint::slope, from.slope(), next->slope());
    if (next && side * (next->parameter() - value) >= 0) {
      ArcPoint there = passage(from, *next, value);
      there.point.back() = value;
      return start(there.point, side).value_or(there);
    }
    if (!next || turns) break;
    from = std::move(*next);
  }
  return std::nullopt;
}

std::optional<ArcPoint> Continuation::leave(const Vector& origin, const Vector& direction) const {
  StepControl patient = control_;
  patient.jacobians_per_correction = tolerance::jacobians_for_leaving;
  patient.exact_tangents = true;
  const Continuation curve(system_, metric_, patient, budget_);
  const Vector unit = direction / metric_.length(direction, origin);
  const double clear =
      std::max(tolerance::clear_departure, 30 * control_.accuracy) * metric_.parameter_size(origin.back());

  const auto has_moved = [&](const ArcPoint& here, double way) {
    return std::abs(here.parameter() - origin.back()) > way;
  };

  // The parameter follows a parabola. A guess on the chord can be singular, and fall onto a sister branch.
  const auto thrice_as_far = [&](const ArcPoint& last) {
    const Vector chord = last.point - origin;
    Vector guess = origin + 3 * chord;
    guess.back() += 6 * (metric_.length(chord, last.point) * last.slope() - chord.back());
    return guess;
  };

  // A short arc misses no event and meets no other branch. Rounding or a sharp bend may call for another.
  for (const double share : {1.0 / 16, 1.0, 1.0 / 256}) {
    std::optional<ArcPoint> last;
    for (int growth = 0; growth < tolerance::growths_for_leaving; ++growth) {
      const double arc = share * control_.first() * std::pow(3, growth);
      const Vector guess = last ? thrice_as_far(*last) : Vector(origin + arc * unit);
      std::optional<ArcPoint> found = curve.correct(guess, unit);
      if (!found || metric_.distance(guess, found->point) > std::max(3 * arc, control_.first() / 4)) break;
      if (has_moved(*found, clear) && arc >= control_.least_departure) return found;
      last = std::move(found);
    }
    if (last && has_moved(*last, clear / 10)) return last;
  }
  return std::nullopt;
}

}  // namespace triad
