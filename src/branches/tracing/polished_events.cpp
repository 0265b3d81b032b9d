// Each kind of event has equations of which it is a simple root, so one at which none of them converges fast
// is degenerate.

#include "branches/tracing/polynomial_branches.hpp"
#include "nonlinear/local_form.hpp"
#include "nonlinear/polishing.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

std::size_t largest_entry(const Vector& vector) {
  Eigen::Index position = 0;
  vector.cwiseAbs().maxCoeff(&position);
  return position;
}

/// Returns entries on which the vectors are independent, so that holding those makes them unique.
std::vector<std::size_t> pivot_entries(std::vector<Vector> vectors) {
  std::vector<std::size_t> pivots;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    const std::size_t pivot = pivots.emplace_back(largest_entry(vectors[k]));
    for (std::size_t l = k + 1; l < vectors.size(); ++l)
      vectors[l] -= vectors[l][pivot] / vectors[k][pivot] * vectors[k];
  }
  return pivots;
}

/// A point followed by the further variables of an extended system, and the sizes of all.
struct ExtendedGuess {
  Vector values;
  Vector sizes;

  void append(double value, double size) {
    values.push_back(value);
    sizes.push_back(size);
  }
};

}  // namespace

class EventPolisher {
 public:
  /// The heading is that of the branch near the event.
  EventPolisher(const PolynomialBranches& system, const Vector& heading)
      : system_(system), heading_(heading) {}

  /// The zero is near a turn, or near where an eigenvalue passes zero.
  [[nodiscard]] std::optional<BranchEvent> steady(const Continuation::Zero& zero, bool turns) const {
    const Vector& point = zero.point;
    if (std::optional<BranchEvent> found = as_simple_event(point)) return found;
    if (!turns && !bracket(point, 0)) return std::nullopt;
    // A step may have passed from one branch to another that is close, well before they meet, if they ever
    // do.
    std::optional<Place> place = nearest_singular_state(point);
    if (std::optional<BranchEvent> found = place ? as_simple_event(place->point) : std::nullopt) return found;
    // Where the equations are very flat, that search fails too. A zero with no gap is then all there is to go
    // by.
    if (!place && zero.gap > tolerance::same_state / 10) return std::nullopt;
    if (!place)
      place = degenerate_place(point, tolerance::approaching_offset * metric_.parameter_size(point.back()));
    return BranchEvent{.place = *place,
                       .naming = other_event("it is too degenerate to be named in floating point"),
                       .hides_branches = true};
  }

  [[nodiscard]] std::optional<BranchEvent> oscillatory(const Vector& point, double frequency) const {
    const std::size_t count = system_.family_.unknowns();
    const Dense jacobian = metric_.state.balanced(system_.equations_.linearise(point).jacobian).entries();
    const Dense turning = frequency * Dense::Identity(count, count);
    Dense shifted(2 * count, 2 * count);
    shifted << jacobian, turning, -turning, jacobian;
    const Vector entries = lapack::singular_values(shifted).right.row(2 * count - 1);
    const std::size_t held = largest_entry(entries) % count;
    const Vector sizes = metric_.sizes(point);
    ExtendedGuess guess{point, sizes};
    for (std::size_t j = 0; j < 2 * count; ++j)
      guess.append(entries[j] * sizes[j % count], j % count == held ? 0 : sizes[j % count]);
    guess.append(frequency, frequency);
    const std::optional<Box> root = polished(system_.extended_.hopf(), guess);
    const std::optional<Place> place = root ? place_of(*root) : bracket(point, frequency);
    return place ? std::optional(BranchEvent{*place, {EventKind::hopf, {}}, true}) : std::nullopt;
  }

 private:
  /// Returns the point alone.
  [[nodiscard]] std::optional<Box> polished(const PolynomialMap& equations,
                                            const ExtendedGuess& guess) const {
    std::optional<Box> root = polish(equations, guess.values, guess.sizes);
    if (!root) return std::nullopt;
    root->resize(parameter_ + 1);
    if (metric_.distance(guess.values.head(root->size()), rounded(*root)) > tolerance::polishing_reach)
      return std::nullopt;
    // Where the equations are flat, or their roots are not isolated, another start comes to rest elsewhere.
    const std::optional<Box> again = polish(equations, guess.values, guess.sizes, -1);
    return again && boxes_overlap(*root, std::span(*again).first(root->size())) ? root : std::nullopt;
  }

  [[nodiscard]] static Place place_of(const Box& root) {
    return {rounded(root), tolerance::rounding * root.back().magnitude() + root.back().radius(),
            tolerance::rounding};
  }

  [[nodiscard]] Place degenerate_place(const Vector& point, double spread) const {
    return {point, spread + tolerance::degenerate_value * metric_.parameter_size(point.back()),
            tolerance::degenerate_state};
  }

  /// The tangent is guessed to be the direction, at a fixed parameter, in which the equations change least.
  [[nodiscard]] ExtendedGuess fold_guess(const Vector& point) const {
    const Vector sizes = metric_.sizes(point);
    Vector null =
        system_.singular_values(point, Vector::Unit(point.size(), parameter_)).right.row(parameter_);
    null.back() = 0;
    const std::size_t held = largest_entry(null);
    ExtendedGuess guess{point, sizes};
    for (std::size_t j = 0; j < null.size(); ++j)
      guess.append(null[j] * sizes[j], j == held || j == parameter_ ? 0 : sizes[j]);
    return guess;
  }

  [[nodiscard]] std::optional<Place> nearest_singular_state(const Vector& point) const {
    const ExtendedGuess guess = fold_guess(point);
    std::vector<Place> found;
    for (const double side : {1, -1}) {
      const std::optional<Box> root = approach(system_.extended_.fold(), guess.values, guess.sizes, side);
      if (!root) continue;
      Vector state;
      for (std::size_t j = 0; j < point.size(); ++j) state.push_back((*root)[j].approximation().real());
      found.push_back(degenerate_place(state, (*root)[parameter_].radius()));
    }
    if (found.empty()) return std::nullopt;
    // Where the equations are flat to rounding, the two come to rest apart.
    const double value = found[0].parameter();
    found[0].parameter_error += found.size() == 2
                                    ? 2 * std::abs(found[1].parameter() - value)
                                    : tolerance::approaching_offset * metric_.parameter_size(value);
    return found[0];
  }

  [[nodiscard]] std::optional<BranchEvent> as_simple_event(const Vector& point) const {
    // These combinations of the equations, each over its magnitude, nearly lose all their derivatives.
    std::vector<Vector> left_null;
    const lapack::SingularValues parts = system_.singular_values(point, heading_);
    for (std::size_t k = point.size(); k-- > 0 && parts.values[k] <= tolerance::nearly_null &&
                                       left_null.size() < tolerance::most_null_directions;)
      left_null.emplace_back(parts.left.col(k).head(parameter_));
    for (; !left_null.empty(); left_null.pop_back()) {
      if (std::optional<BranchEvent> found = as_branch_point(point, left_null)) return found;
    }
    const std::optional<Box> root = polished(system_.extended_.fold(), fold_guess(point));
    if (!root) return std::nullopt;
    const LocalForm form(system_.equations_.polynomials(), *root, parameter_);
    if (form.corank() != 0 || form.nullity() != 1 || !form.multiplicity(2)) return std::nullopt;
    return BranchEvent{place_of(*root), name_singular_state(LocalShape::one_branch)};
  }

  [[nodiscard]] std::optional<BranchEvent> as_branch_point(const Vector& point,
                                                           const std::vector<Vector>& left_null) const {
    const std::size_t corank = left_null.size();
    ExtendedGuess guess{point, metric_.sizes(point)};
    const Vector magnitudes = system_.equations_.magnitudes(point, guess.sizes);
    const std::vector<std::size_t> held = pivot_entries(left_null);
    for (const Vector& left : left_null) {
      for (std::size_t i = 0; i < left.size(); ++i)
        guess.append(left[i] / magnitudes[i], std::ranges::count(held, i) > 0 ? 0 : 1 / magnitudes[i]);
    }
    const std::optional<Box> root = polished(system_.extended_.branch_point(corank), guess);
    if (!root) return std::nullopt;
    const LocalForm form(system_.equations_.polynomials(), *root, parameter_);
    // On a surface of states, or where the corank is higher, these equations have no isolated root.
    if (form.corank() != corank || (corank == 1 && form.node_sign() <= 0)) return std::nullopt;

    BranchEvent found{place_of(*root)};
    const auto drifts = [&](const auto& direction) {
      return !std::ranges::all_of(
          std::span(direction.second).subspan(system_.family_.unknowns(), system_.slice_.pivots.size()),
          &Ball::contains_zero);
    };
    // Where a family has shrunk to a point, any speed fits it, whether its states drift or not.
    const bool has_shrunk = std::ranges::any_of(system_.slice_.pivots, [&](const RotatingPair& pivot) {
      return (*root)[pivot.cosine].contains_zero();
    });
    if (!system_.family_.travelling() && !has_shrunk && std::ranges::any_of(form.null_directions(), drifts)) {
      found.naming = other_event("the states that are born drift");
    } else if (form.nullity() == 1) {
      const std::optional<std::size_t> multiplicity = form.multiplicity(tolerance::highest_order);
      found.naming = name_singular_state(multiplicity ? LocalShape::crossing : LocalShape::not_isolated,
                                         multiplicity.value_or(0));
      if (multiplicity) found.tangents = form.tangents();
    } else {
      const bool is_pitchfork = form.nullity() == corank && bears_family(form, *root);
      found.naming =
          name_singular_state(is_pitchfork ? LocalShape::crossing : LocalShape::several_null_directions, 3);
      found.hides_branches = true;
    }
    return found;
  }

  /// Whether there are states in an arbitrary null direction and in its opposite, on one side of the value.
  [[nodiscard]] bool bears_family(const LocalForm& form, const Box& root) const {
    std::vector<int> sides;
    for (const double amplitude : {tolerance::family_amplitude, -tolerance::family_amplitude}) {
      Vector guess = rounded(root);
      Vector sizes = metric_.sizes(guess);
      for (const auto& [variable, direction] : form.null_directions()) {
        const Vector step = rounded(direction);
        guess += amplitude * (1 + std::sin(static_cast<double>(variable + 1)) / 2) /
                 metric_.length(step, guess) * step;
        sizes[variable] = 0;
      }
      const std::optional<Box> state = polish(system_.equations_, guess, sizes);
      sides.push_back(state ? sign_of(state->back() - root.back()) : 0);
    }
    return sides[0] * sides[1] > 0;
  }

  /// Looks to both sides until an eigenvalue of this frequency clearly has opposite signs.
  [[nodiscard]] std::optional<Place> bracket(const Vector& point, double frequency) const {
    for (double arc = tolerance::first_probe; arc < 10 * tolerance::longest_arc; arc *= 3) {
      const Vector step = arc / metric_.length(heading_, point) * heading_;
      const std::optional<ArcPoint> before = system_.curve_.correct(point - step, heading_);
      const std::optional<ArcPoint> after = system_.curve_.correct(point + step, heading_);
      if (before && after &&
          system_.spectrum(before->point).clearly_differs(system_.spectrum(after->point), frequency))
        return degenerate_place(point, std::max(std::abs(before->parameter() - point.back()),
                                                std::abs(after->parameter() - point.back())));
    }
    return std::nullopt;
  }

  const PolynomialBranches& system_;
  const Vector& heading_;
  const CurveMetric& metric_ = system_.metric();
  /// This is the parameter's position in a point.
  std::size_t parameter_ = heading_.size() - 1;
};

std::optional<BranchEvent> PolynomialBranches::classify(const Crossing& crossing) const {
  const EventPolisher polisher(*this, crossing.heading);
  if (crossing.frequency > 0)
    return family_.symbolic().has_dynamics() ? polisher.oscillatory(crossing.zero.point, crossing.frequency)
                                             : std::nullopt;
  std::optional<BranchEvent> event = polisher.steady(crossing.zero, false);
  if (!event || event->naming.kind != EventKind::other) return event;
  const Vector sizes = metric().sizes(event->place.point);
  event->has_shrunk = std::ranges::any_of(slice_.pivots, [&](const RotatingPair& pivot) {
    return std::abs(event->place.point[pivot.cosine]) <= event->place.state_error * sizes[pivot.cosine];
  });
  return event;
}

std::optional<BranchEvent> PolynomialBranches::classify(const Turn& turn) const {
  const Vector& apex = turn.zero.point;
  if (std::ranges::any_of(slice_.pivots, [&](const RotatingPair& pivot) {
        return turn.from.point[pivot.cosine] * turn.to.point[pivot.cosine] < 0;
      }))
    return BranchEvent{.place = {apex, tolerance::resolution * metric().parameter_size(apex.back()),
                                 tolerance::turn_resolution + turn.zero.gap},
                       .joins = true,
                       .has_shrunk = true};
  const Vector chord = turn.to.point - turn.from.point;
  return EventPolisher(*this, chord).steady(turn.zero, true);
}

}  // namespace triad
