// A symmetry takes a root to a root. If the image lies in the box where the root is the only one, it is the
// root itself, so all that the symmetry reverses is exactly zero. This is how a drift, or a mode, is proved
// to vanish.

#include "search/certified_state.hpp"

#include <set>

#include "nonlinear/simple_root.hpp"
#include "states/same_family.hpp"
#include "symmetry/drift.hpp"

namespace triad {
namespace {

constexpr Precision comparing_precision = 128;

/// The rates in a frame that drifts, with a speed after the unknowns for each pivot, whose sine must vanish.
class DriftingRates final : public CertifiableSystem {
 public:
  DriftingRates(const FloatingModel& model, const Slice& slice, std::span<const Translation> directions)
      : count_(model.size()),
        rates_(model.certifiable_rates(Budget())),
        additions_(
            in_drifting_frame(*model.flow(), std::vector<Polynomial>(count_), directions, slice.pivots)) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    return sum(additions_.values(point), rates_->values(state_in(point)));
  }
  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    Linearisation inner = rates_->linearise(state_in(point));
    Linearisation added = additions_.linearise(point);
    Dense jacobian = std::move(added.jacobian).entries();
    jacobian.topLeftCorner(count_, count_) += std::move(inner.jacobian).entries();
    return {sum(added.values, inner.values), std::move(jacobian)};
  }
  [[nodiscard]] unsigned degree() const override { return std::max(rates_->degree(), additions_.degree()); }
  [[nodiscard]] Box enclose(const Box& point, Precision precision) const override {
    return sum(additions_.enclose(point, precision),
               rates_->enclose({point.begin(), point.begin() + count_}, precision));
  }
  [[nodiscard]] Vector majorants(const Vector& sizes) const override {
    return sum(additions_.majorants(sizes), rates_->majorants(state_in(sizes)));
  }
  [[nodiscard]] double rounding() const override { return rates_->rounding() + additions_.rounding(); }

 private:
  [[nodiscard]] Vector state_in(const Vector& point) const { return point.head(count_); }

  template <class List>
  static List sum(List longer, const List& shorter) {
    for (std::size_t j = 0; j < shorter.size(); ++j) longer[j] += shorter[j];
    return longer;
  }

  std::size_t count_;
  std::shared_ptr<const CertifiableSystem> rates_;
  PolynomialMap additions_;
};

Ball combination(const RationalVector& weights, std::span<const Ball> numbers) {
  Ball sum;
  for (std::size_t d = 0; d < weights.size(); ++d)
    sum.add_product(Ball(Gaussian(weights[d]), numbers[d].precision()), numbers[d]);
  return sum;
}

Ball square_of(std::span<const Ball> state) {
  Ball sum;
  for (const Ball& value : state) sum.add_product(value, value);
  return sum;
}

/// The short fractions in the box, if each of its balls has one.
std::optional<std::vector<Gaussian>> fractions_in(const Box& box) {
  std::vector<Gaussian> guess;
  for (const Ball& value : box) {
    const std::optional<Gaussian> exact = value.contains_zero() ? Gaussian() : value.guess_exact();
    if (!exact) return std::nullopt;
    guess.push_back(*exact);
  }
  return guess;
}

class StateCertifier {
 public:
  StateCertifier(const FloatingModel& model, const FoundState& find)
      : model_(model), count_(model.size()), slice_(find.fixer.slice()), vanishes_(count_) {
    if (!slice_.pivots.empty())
      directions_ = moving_directions(*model.flow(), uniform_directions(*model.flow(), true), slice_);
    for (const RotatingPair& pivot : slice_.pivots) vanishes_[pivot.sine] = true;
    // Some translation turns these and keeps the pivots. A small one leaves the root in its box.
    for (const RotatingPair& pair : slice_.zeros) vanishes_[pair.cosine] = vanishes_[pair.sine] = true;
  }

  bool isolate(const Vector& state, const Budget& budget) {
    if (slice_.pivots.empty()) {
      root_ = SimpleRoot::certify(model_.certifiable_rates(budget), state, model_.metric(), budget);
    } else {
      const auto system = std::make_shared<const DriftingRates>(model_, slice_, directions_);
      const Vector point = state.resized(count_ + directions_.size());
      const Metric metric = with_speeds(system->linearise(point).jacobian);
      const NewtonResult root = newton(*system, point, metric, {}, budget);
      if (root.found()) root_ = SimpleRoot::certify(system, root.point, metric, budget);
    }
    if (root_) box_ = root_->enclose(comparing_precision);
    return root_ && std::ranges::none_of(slice_.pivots, [&](const RotatingPair& pivot) {
             return box_[pivot.cosine].contains_zero();
           });
  }

  /// Whether the image may be a translate of the state. If it is proved to be, that is put to use.
  bool examine(const StateSymmetry& symmetry) {
    const Box image = symmetry.image(box_);
    bool may_keep = false;
    for (Box translate : translates_into(slice_, image, comparing_precision).value_or(std::vector<Box>())) {
      if (!boxes_overlap(std::span(translate).first(count_), std::span(box_).first(count_))) continue;
      may_keep = true;
      const std::vector<RationalVector> rows = speeds_of_image(symmetry.flip);
      for (std::size_t d = 0; d < rows.size(); ++d) translate[count_ + d] = combination(rows[d], speeds());
      if (!root_->isolates(translate)) continue;
      for (std::size_t d = 0; d < rows.size(); ++d) relations_.emplace_back(rows[d])[d] -= 1;
      const auto stays_in_slice = [&](const RotatingPair& pivot) {
        return symmetry.action[pivot.sine].unknown == pivot.sine;
      };
      std::copy_n(image.begin(), count_, translate.begin());
      if (!std::ranges::all_of(slice_.pivots, stays_in_slice) || !root_->isolates(translate)) continue;
      for (std::size_t j = 0; j < count_; ++j)
        vanishes_[j] = vanishes_[j] || (symmetry.action[j].unknown == j && symmetry.action[j].negated);
    }
    return may_keep;
  }

  /// Whether the drift along t, x, y or z is proved to vanish.
  [[nodiscard]] bool rests_along(std::size_t axis) const {
    const RationalVector weights = along(axis);
    return dot(weights, weights) == 0 || (!relations_.empty() && coordinates_in(relations_, weights));
  }

  [[nodiscard]] std::function<Point(Precision)> enclosure(const Budget& budget) const {
    const std::optional<std::vector<Gaussian>> guess =
        slice_.pivots.empty() ? fractions_in(box_) : std::nullopt;
    if (std::optional<Point> exact = guess ? exact_solution(model_, *guess, budget) : std::nullopt)
      return [exact = std::move(*exact)](Precision /*precision*/) { return exact; };
    std::vector<RationalVector> speeds;
    for (std::size_t axis = 1; axis <= 3; ++axis)
      speeds.push_back(rests_along(axis) ? RationalVector() : along(axis));
    return [root = root_, vanishes = vanishes_, speeds](Precision precision) {
      const Box box = root->enclose(precision);
      Point point;
      for (std::size_t j = 0; j < vanishes.size(); ++j)
        point.push_back(vanishes[j] ? Enclosure() : Enclosure(box[j]));
      for (const RationalVector& weights : speeds)
        point.push_back(weights.empty()
                            ? Enclosure()
                            : Enclosure(combination(weights, std::span(box).subspan(vanishes.size()))));
      return point;
    };
  }

  [[nodiscard]] Ball square() const { return square_of(std::span(box_).first(count_)); }

 private:
  [[nodiscard]] std::span<const Ball> speeds() const { return std::span(box_).subspan(count_); }

  [[nodiscard]] RationalVector along(std::size_t axis) const {
    RationalVector weights;
    for (const Translation& direction : directions_) weights.push_back(direction.at(axis));
    return weights;
  }

  /// A change of speed counts as much as the change of state that would balance it.
  [[nodiscard]] Metric with_speeds(const Jacobian& jacobian) const {
    Metric metric = model_.metric();
    const double rate = metric.balanced(jacobian).entries().norm() / std::sqrt(count_);
    for (std::size_t d = 0; d < directions_.size(); ++d)
      metric.weights.push_back(
          model_.metric().length(jacobian.times(Vector::Unit(jacobian.columns(), count_ + d))) / rate);
    return metric;
  }

  /// The matrix that takes the speeds to those of an image: the ones that turn the pivots as fast.
  [[nodiscard]] std::vector<RationalVector> speeds_of_image(const Mode& flip) const {
    const auto turning = [&](const Translation& direction, const Mode& signs) {
      RationalVector rates;
      for (const RotatingPair& pivot : slice_.pivots) {
        Rational& rate = rates.emplace_back();
        for (std::size_t axis = 0; axis < direction.size(); ++axis)
          rate += model_.flow()->spec.wavenumber(pivot.wave, axis) * signs.at(axis) * direction.at(axis);
      }
      return rates;
    };
    std::vector<RationalVector> basis;
    basis.reserve(directions_.size());
    for (const Translation& direction : directions_) basis.push_back(turning(direction, {1, 1, 1, 1}));
    std::vector<RationalVector> rows(directions_.size());
    for (const Translation& direction : directions_) {
      const RationalVector column = coordinates_in(basis, turning(direction, flip)).value();
      for (std::size_t d = 0; d < rows.size(); ++d) rows[d].push_back(column[d]);
    }
    return rows;
  }

  const FloatingModel& model_;
  std::size_t count_;
  const Slice& slice_;
  std::vector<Translation> directions_;
  std::shared_ptr<const SimpleRoot> root_;
  Box box_;
  std::vector<bool> vanishes_;
  /// Combinations of the speeds that are proved to vanish.
  std::vector<RationalVector> relations_;
};

Root copy_of(const std::function<Point(Precision)>& enclose, const StateSymmetry& symmetry) {
  return {1, true, [enclose, symmetry](Precision precision) {
            Point point = symmetry.image(enclose(precision));
            for (std::size_t axis = 1; axis <= 3; ++axis) {
              Enclosure& speed = point[symmetry.action.size() + axis - 1];
              speed = speed * Gaussian(symmetry.flip.at(axis));
            }
            return point;
          }};
}

}  // namespace

bool CertifiedState::may_be(const CertifiedState& other) const {
  if (!square.overlaps(other.square)) return false;
  const auto box_of = [](const Root& root) {
    const Point point = root.enclose(comparing_precision);
    return to_box(std::span(point).first(point.size() - 3), comparing_precision);
  };
  const Box target = box_of(copies[0]);
  return std::ranges::any_of(other.copies, [&](const Root& copy) {
    return may_translate_to(box_of(copy), target, *slice, comparing_precision);
  });
}

std::optional<CertifiedState> certify_simple(const FloatingModel& model,
                                             std::span<const StateSymmetry> symmetries,
                                             const FoundState& find, bool travelling, const Budget& budget) {
  StateCertifier certifier(model, find);
  if (!certifier.isolate(find.point, budget)) return std::nullopt;
  std::vector<const StateSymmetry*> keeping;
  for (const StateSymmetry& symmetry : symmetries) {
    budget.check();
    if (certifier.examine(symmetry)) keeping.push_back(&symmetry);
  }
  CertifiedState state{
      std::make_shared<const Slice>(find.fixer.slice()), {}, false, false, certifier.square()};
  for (std::size_t axis = 0; axis <= (travelling ? 0 : 3); ++axis)
    state.may_drift = state.may_drift || !certifier.rests_along(axis);
  const std::function<Point(Precision)> enclose = certifier.enclosure(budget);
  std::set<SignedPermutation> covered;
  for (const StateSymmetry& symmetry : symmetries) {
    if (covered.contains(symmetry.action)) continue;
    state.copies.push_back(copy_of(enclose, symmetry));
    state.copies.back().is_copy = state.copies.size() > 1;
    for (const StateSymmetry* kept : keeping) covered.insert(composed(kept->action, symmetry.action));
  }
  return state;
}

std::optional<CertifiedState> certify_singular(const FloatingModel& model, const FoundState& find,
                                               const Budget& budget) {
  if (!find.fixer.slice().pivots.empty()) return std::nullopt;
  const std::optional<Point> exact = exact_state_near(model, find.point, budget);
  if (!exact) return std::nullopt;
  return CertifiedState{std::make_shared<const Slice>(find.fixer.slice()),
                        {{1, true, [point = *exact](Precision /*precision*/) { return point; }}},
                        true,
                        false,
                        square_of(to_box(*exact, comparing_precision))};
}

}  // namespace triad
