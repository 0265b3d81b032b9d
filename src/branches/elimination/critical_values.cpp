// Kinds follow from exact multiplicities. Let a state have multiplicity m at its value, and multiplicity k as
// a root of the rates and their Jacobian determinant with the parameter free. Then k - (m - 1) is the Milnor
// number of the curve of states (Le and Greuel): 0 on one smooth branch, and 1 where two cross at an angle.
// Likewise, the multiplicity of a simple imaginary pair is the order to which its real part vanishes along
// the curve, summed over the branches.

#include "branches/elimination/critical_values.hpp"

#include "algebra/polynomial_tools.hpp"
#include "branches/elimination/ideals.hpp"
#include "nonlinear/local_form.hpp"

namespace triad {
namespace {

/// The real points of a finite set at the roots of one irreducible polynomial in the parameter.
struct Fibre {
  /// This holds the parameter to those roots.
  Ideal ideal;
  /// Their multiplicities are those that they have while the parameter is free.
  std::vector<Root> points;
  /// The value of each point in the range, by its position.
  std::vector<std::pair<std::size_t, RealNumber>> in_range;
};

struct SingularState {
  Root root;
  LocalShape shape;
  std::size_t event;  ///< Its position among the events.
};

/// A part of the states on which the Jacobian is singular throughout, and which may have real points.
struct SingularSet {
  Ideal ideal;
  bool at_one_value;
};

/// The variables are the unknowns, the parameter, a squared frequency w, and the reciprocal of what must not
/// vanish.
class Eliminator {
 public:
  Eliminator(const ParameterFamily& family, const Budget& budget)
      : family_(family),
        budget_(budget),
        count_(family.unknowns()),
        rates_(family.symbolic().system.polynomials),
        characteristic_(characteristic_coefficients(rates_, budget)),
        curve_(rates_) {}

  CriticalValues run() {
    add_steady_events();
    result_.escapes = escape_values(family_, curve_, budget_);
    const CriticalValues steady = result_;
    try {
      if (family_.symbolic().has_dynamics() && count_ > 1) add_oscillatory_events();
    } catch (const LimitError& error) {
      result_ = steady;
      result_.has_hopf_points = false;
      result_.stopped = error;
    }
    return std::move(result_);
  }

 private:
  static constexpr const char* not_isolated_at_value =
      "the states at this value are not isolated, or are complex";

  [[nodiscard]] Polynomial frequency() const { return Polynomial::variable(count_ + 1); }
  [[nodiscard]] Polynomial in_parameter(const Polynomial& univariate) const {
    return renumber(univariate, std::vector{count_});
  }
  [[nodiscard]] Ideal on_curve(Ideal conditions) const {
    conditions.push_back(Polynomial::variable(count_ + 2) * family_.degeneracy() * frequency() - 1);
    return joined(curve_, conditions);
  }

  void leave_gap(const std::string& gap) {
    if (std::ranges::count(result_.gaps, gap) == 0) result_.gaps.push_back(gap);
  }

  /// Those with a value in the range, given the ideal's eliminant. Nothing if they are infinitely many.
  [[nodiscard]] std::optional<std::vector<Fibre>> fibres_of(const Ideal& ideal, Polynomial values) const {
    if (values.is_zero()) return std::nullopt;
    std::vector<Fibre> fibres;
    for (const RealNumber& value : family_.roots_in_range(values, budget_)) {
      const Polynomial& factor = value.minimal_polynomial();
      Polynomial power = 1;
      for (; std::optional<Polynomial> rest = exact_quotient(values, factor); power = power * factor)
        values = std::move(*rest);
      if (power.is_constant()) continue;  // A conjugate came first.
      std::optional<std::vector<Root>> points =
          real_roots(joined(ideal, {in_parameter(power)}), count_ + 3, budget_);
      if (!points) return std::nullopt;
      Fibre fibre{joined(ideal, {in_parameter(factor)}), std::move(*points), {}};
      const std::vector<RealNumber> conjugates = RealNumber::roots(factor, budget_);
      std::vector<Root> places;
      std::ranges::transform(conjugates, std::back_inserter(places), &RealNumber::root);
      for (std::size_t k = 0; k < fibre.points.size(); ++k) {
        const RealNumber& own = conjugates[position_among(places, fibre.points[k], count_, 1)];
        if (family_.is_in_range(own)) fibre.in_range.emplace_back(k, own);
      }
      fibres.push_back(std::move(fibre));
    }
    return fibres;
  }

  /// Returns each point's multiplicity at its value under further conditions; 0 if it fails them.
  [[nodiscard]] std::vector<std::size_t> multiplicities(const Fibre& fibre, const Ideal& conditions) const {
    std::vector<std::size_t> found(fibre.points.size());
    for (const Root& root :
         real_roots(joined(fibre.ideal, conditions), count_ + 3, budget_).value_or(std::vector<Root>()))
      found[position_among(fibre.points, root, 0, count_ + 2)] = root.multiplicity;
    return found;
  }

  void add_event(const Root& root, const RealNumber& value, Naming naming, bool undecided = false) {
    constexpr Precision bits = 256;
    const Vector state = rounded(to_box(root.enclose(bits), bits)).head(count_);
    result_.events.push_back(
        {value, std::move(naming), family_.measure(state, value.approximation()), undecided, state.list()});
  }

  /// Keeps the closure of the regular states as the curve, and sorts out the rest.
  void set_singular_sets_aside() {
    curve_ = saturated(rates_, characteristic_[0] * family_.degeneracy(), count_ + 1, budget_);
    std::vector<Ideal> seen;
    for (const Polynomial& member : curve_) {
      const Ideal rest = saturated(rates_, member * family_.degeneracy(), count_ + 1, budget_);
      if (has_definite_member(rest, family_) || std::ranges::count(seen, rest) > 0) continue;
      seen.push_back(rest);
      const Polynomial values = eliminant(rest, count_ + 1, count_, budget_);
      if (values.is_zero()) {
        leave_gap("some states are singular at every value, and their own events are not found");
        singular_sets_.push_back({rest, false});
        continue;
      }
      for (const RealNumber& value : family_.roots_in_range(values, budget_)) {
        Ideal part =
            saturated(joined(rest, {in_parameter(value.minimal_polynomial())}), 1, count_ + 1, budget_);
        if (has_definite_member(part, family_)) continue;
        leave_gap("at some value of kind 'other' the states are not isolated, and may all be complex");
        result_.events.push_back({value, other_event(not_isolated_at_value), std::nullopt});
        singular_sets_.push_back({std::move(part), true});
      }
    }
  }

  [[nodiscard]] std::optional<std::vector<Fibre>> singular_fibres() const {
    const Ideal ideal = on_curve({characteristic_[0], frequency() - 1});
    return fibres_of(ideal, eliminant(ideal, count_ + 3, count_, budget_));
  }

  void add_steady_events() {
    std::optional<std::vector<Fibre>> fibres = singular_fibres();
    if (!fibres) {
      set_singular_sets_aside();
      fibres = singular_fibres();
    }
    if (!fibres) throw Error("the curve of regular states has infinitely many singular ones");
    for (const Fibre& fibre : *fibres) add_steady_events(fibre);
  }

  void add_steady_events(const Fibre& fibre) {
    if (fibre.in_range.empty()) return;
    std::vector<const SingularSet*> sets(fibre.points.size());
    for (const SingularSet& set : singular_sets_) {
      const std::vector<std::size_t> inside = multiplicities(fibre, set.ideal);
      for (std::size_t k = 0; k < sets.size(); ++k) {
        if (inside[k] > 0 && (sets[k] == nullptr || set.at_one_value)) sets[k] = &set;
      }
    }
    // At a fixed value the determinant spans the socle of a multiple root, so it takes 1 off the
    // multiplicity.
    const std::vector<std::size_t> excess =
        are_simple(fibre) ? std::vector<std::size_t>(sets.size(), 1) : multiplicities(fibre, {});
    for (const auto& [k, value] : fibre.in_range) {
      const Root& root = fibre.points[k];
      LocalShape shape = LocalShape::degenerate;
      if (sets[k] == nullptr) {
        add_event(root, value, name_steady(root, excess[k] + 1, shape));
      } else if (sets[k]->at_one_value) {
        add_event(root, value, other_event(not_isolated_at_value));
      } else {
        add_event(root, value, other_event("the branch meets states that are singular at every value"), true);
      }
      singular_states_.push_back({root, shape, result_.events.size() - 1});
    }
  }

  [[nodiscard]] static bool are_simple(const Fibre& fibre) {
    return std::ranges::all_of(
        fibre.in_range, [&](const auto& point) { return fibre.points[point.first].multiplicity == 1; });
  }

  [[nodiscard]] Naming name_steady(const Root& root, std::size_t multiplicity, LocalShape& shape) const {
    const std::size_t milnor_number = root.multiplicity + 1 - multiplicity;
    const auto named = [&](LocalShape found, std::size_t nullity = 1) {
      return name_singular_state(shape = found, multiplicity, nullity);
    };
    if (milnor_number == 0) return named(LocalShape::one_branch);
    if (milnor_number > 1 && multiplicity > 2) return named(LocalShape::degenerate);
    if (milnor_number % 2 == 0) return named(LocalShape::cusp);
    // Two smooth branches differ at this order. The corank is 1 and a discriminant is not zero, so some
    // precision shows both.
    const std::size_t contact = (milnor_number + 1) / 2;
    for (Precision precision = 256;; precision *= 2) {
      budget_.check();
      const LocalForm form(rates_, to_box(root.enclose(precision), precision), count_);
      if (form.corank() != 1 || (contact > 1 && form.nullity() != 1)) continue;
      const int sign = contact == 1 ? form.node_sign() : form.contact_sign(contact);
      if (sign == 0) continue;
      return named(sign < 0           ? LocalShape::lone_state
                   : contact % 2 == 0 ? LocalShape::touching
                                      : LocalShape::crossing,
                   form.nullity());
    }
  }

  void add_oscillatory_events() {
    const Ideal parts = imaginary_pair_conditions(characteristic_, frequency());
    const Ideal ideal = on_curve(parts);
    const Polynomial values = eliminant(ideal, count_ + 3, count_, budget_);
    std::optional<std::vector<Fibre>> fibres = fibres_of(ideal, values);
    if (!fibres) {
      result_.has_hopf_points = false;
      return leave_gap("some state has opposite eigenvalues at every value");
    }
    const Ideal repeated{parts[0].derivative(count_ + 1), parts[1].derivative(count_ + 1)};
    for (Fibre& fibre : *fibres) {
      std::erase_if(fibre.in_range,
                    [&](const auto& point) { return !oscillates(fibre.points[point.first]); });
      const std::vector<std::size_t> none(fibre.points.size());
      const std::vector<std::size_t> is_repeated = are_simple(fibre) ? none : multiplicities(fibre, repeated);
      const bool shares_value = std::ranges::any_of(fibre.in_range, [&](const auto& point) {
        return std::ranges::count(result_.events, point.second, &CriticalEvent::value) > 0;
      });
      const std::vector<std::size_t> is_singular =
          shares_value ? multiplicities(fibre, {characteristic_[0]}) : none;
      for (const auto& [k, value] : fibre.in_range) {
        const Root& root = fibre.points[k];
        if (is_singular[k] > 0) {
          add_pair_of_singular_state(root, value, is_repeated[k] > 0);
        } else {
          add_event(root, value,
                    is_repeated[k] > 0 ? name_repeated_pair(root, value, values)
                                       : name_simple_pair(root, LocalShape::one_branch));
        }
      }
    }
  }

  /// A negative w stands for opposite real eigenvalues, and w is never zero.
  [[nodiscard]] bool oscillates(const Root& root) const {
    for (Precision precision = 64;; precision *= 2) {
      if (const int sign = sign_of(root.enclose(precision)[count_ + 1].ball(precision)); sign != 0)
        return sign > 0;
    }
  }

  void add_pair_of_singular_state(const Root& root, const RealNumber& value, bool repeated) {
    std::vector<Root> roots;
    std::ranges::transform(singular_states_, std::back_inserter(roots), &SingularState::root);
    const SingularState& state = singular_states_[position_among(roots, root, 0, count_ + 1)];
    Naming naming = repeated
                        ? other_event("a singular state has a repeated imaginary pair, not shown to cross")
                        : name_simple_pair(root, state.shape);
    Naming& steady = result_.events[state.event].naming;
    if (naming.kind == EventKind::hopf && steady.kind == EventKind::fold) {
      steady = fold_with_pair();
    } else {
      add_event(root, value, std::move(naming));
    }
  }

  /// Complex branches come in conjugate pairs, so an odd sum of orders has an odd one on a real branch.
  [[nodiscard]] static Naming name_simple_pair(const Root& root, LocalShape shape) {
    const bool has_two_branches = shape == LocalShape::crossing || shape == LocalShape::touching;
    if (root.multiplicity % 2 == 1 || (has_two_branches && root.multiplicity == 2))
      return {EventKind::hopf, {}};
    return other_event(
        shape == LocalShape::one_branch
            ? "a pair of eigenvalues touches the imaginary axis, and does not cross it"
            : "a pair of eigenvalues reaches the imaginary axis, and is not shown to cross it");
  }

  [[nodiscard]] Naming name_repeated_pair(const Root& root, const RealNumber& value,
                                          const Polynomial& values) const {
    std::vector<RealNumber> others = RealNumber::roots(
        values * renumber(family_.degeneracy(), std::vector<std::size_t>(count_ + 1)), budget_);
    std::erase(others, value);
    if (changes_stability(family_, root, others, budget_)) return {EventKind::hopf, {}};
    return other_event(
        "a repeated pair of eigenvalues reaches the imaginary axis, and is not shown to cross it");
  }

  const ParameterFamily& family_;
  const Budget& budget_;
  std::size_t count_;
  const std::vector<Polynomial>& rates_;
  std::vector<Polynomial> characteristic_;
  /// The rates, or once singular sets are set aside, the ideal of the other states.
  Ideal curve_;
  std::vector<SingularSet> singular_sets_;
  std::vector<SingularState> singular_states_;
  CriticalValues result_;
};

}  // namespace

CriticalValues critical_values(const ParameterFamily& family, const Budget& budget) {
  return Eliminator(family, budget).run();
}

}  // namespace triad
