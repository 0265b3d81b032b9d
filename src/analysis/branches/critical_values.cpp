#include "analysis/branches/critical_values.hpp"

#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"
#include "analysis/branches/tracer.hpp"
#include "analysis/spectrum.hpp"
#include "analysis/values.hpp"
#include "singular/backend.hpp"

namespace triad {
namespace {

constexpr Precision comparison_bits = 512;

/// Of the Jacobian, by increasing degree: the Faddeev-LeVerrier recurrence, which divides only by integers.
std::vector<Polynomial> characteristic_coefficients(const std::vector<Polynomial>& rates,
                                                    const Budget& budget) {
  const std::size_t size = rates.size();
  std::vector<Polynomial> coefficients(size + 1);
  coefficients[size] = 1;
  Matrix<Polynomial> product(size, size);
  for (std::size_t k = 1; k <= size; ++k) {
    Matrix<Polynomial> next(size, size);
    for (std::size_t i = 0; i < size; ++i) product(i, i) += coefficients[size - k + 1];
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t m = 0; m < size; ++m) {
        budget.check();
        const Polynomial entry = rates[i].derivative(m);
        for (std::size_t j = 0; j < size; ++j) {
          if (k < size || i == j) next(i, j) += entry * product(m, j);
        }
      }
      coefficients[size - k] -= next(i, i) * Gaussian(fraction(1, k));
    }
    product = std::move(next);
  }
  return coefficients;
}

class Eliminator {
 public:
  Eliminator(const ParameterFamily& family, int digits, const Budget& budget)
      : family_(family),
        digits_(digits),
        budget_(budget),
        count_(family.unknowns()),
        rates_(family.symbolic().system.polynomials) {
    exact_.method = Method::exact;
  }

  CriticalValues run() {
    const std::vector<Polynomial> characteristic = characteristic_coefficients(rates_, budget_);
    add_events({characteristic[0]}, false);
    if (family_.symbolic().has_dynamics() && count_ > 1) {
      // Eigenvalues +-i sqrt(w) make the even and odd parts of the characteristic polynomial vanish.
      std::vector<Polynomial> parts(2);
      for (std::size_t k = 0; k <= count_; ++k)
        parts[k % 2] +=
            characteristic[k] * pow(-Polynomial::variable(count_ + 1), static_cast<unsigned>(k / 2));
      add_events(parts, true);
    }
    // In a periodic box, and in the model problem, the energy balance bounds every real state.
    const std::optional<Discretisation>& flow = family_.symbolic().flow;
    const bool bounded = flow && ((flow->spec.flow == Flow::model && flow->space.active.contains({})) ||
                                  (flow->spec.flow == Flow::periodic && !flow->spec.viscosity.is_zero()));
    result_.may_escape = !bounded && may_escape();
    return std::move(result_);
  }

 private:
  void leave_gap(const std::string& gap) { result_.gap = gap; }

  [[nodiscard]] RootSet roots_of(const Equations& equations) const {
    RootSet found = find_roots(equations, {exact_, budget_.quiet()});
    if (found.stopped) throw LimitError(*found.stopped);
    return found;
  }

  /// The variables are the unknowns, the parameter, w, and the reciprocal of what must not vanish.
  void add_events(const std::vector<Polynomial>& conditions, bool oscillatory) {
    const Polynomial w = Polynomial::variable(count_ + 1);
    PolynomialSystem system{{}, rates_, {}};
    for (std::size_t j = 0; j < count_ + 3; ++j) system.unknowns.push_back(std::to_string(j));
    system.polynomials.insert(system.polynomials.end(), conditions.begin(), conditions.end());
    if (!oscillatory) system.polynomials.push_back(w - 1);
    system.polynomials.push_back(Polynomial::variable(count_ + 2) * family_.degeneracy() * w - 1);
    GroebnerOptions options;
    options.limits = budget_.remaining();
    const Elimination eliminated = eliminate(system, {system.unknowns[count_]}, options);
    if (eliminated.ideal.polynomials.empty()) {
      leave_gap(oscillatory ? "some state has opposite eigenvalues at every value"
                            : "some state is singular at every value");
    }
    for (const Factorisation::Factor& factor : eliminated.factorisation.value_or(Factorisation()).factors) {
      const std::vector<Root> values = family_.roots_in_range(factor.polynomial, budget_);
      if (values.empty()) continue;
      Equations at_factor{count_ + 3, system.polynomials, {}, {}};
      at_factor.polynomials.push_back(renumber(factor.polynomial, std::vector{count_}));
      const RootSet found = roots_of(at_factor);
      if (found.dimension > 0) {
        leave_gap(
            "at some value of kind 'other' the critical states are not isolated, and may all be complex");
        for (const Root& value : values)
          merge_event(result_.events, {value_of(value, 0), EventKind::other, factor.polynomial, {}}, 1);
      }
      for (const Root& root : found.roots) {
        if (root.real && family_.is_in_range(root, count_)) add_event(root, factor.polynomial, oscillatory);
      }
    }
  }

  [[nodiscard]] Value value_of(const Root& root, std::size_t coordinate) const {
    return ValueWriter(digits_).value(root.enclose(bits_for_digits(digits_) + 128)[coordinate]);
  }

  void add_event(const Root& root, const Polynomial& minimal_polynomial, bool oscillatory) {
    const Box point = to_box(root.enclose(comparison_bits), comparison_bits);
    if (arb_is_positive(acb_realref(point[count_ + 1].get())) == 0) return;  // Opposite real eigenvalues.
    dense::Vector state;
    for (std::size_t j = 0; j < count_; ++j) state.push_back(point[j].approximation().real());
    const Value value = value_of(root, count_);
    merge_event(result_.events,
                {value,
                 oscillatory ? oscillatory_kind(point) : steady_kind(point),
                 minimal_polynomial,
                 {family_.measure(state, value.real())}},
                1);
  }

  /// The real states at the critical value plus `side` times 2^-bits of the range, nearest first.
  [[nodiscard]] std::vector<std::pair<double, Root>> states_beside(const Box& point, int side,
                                                                   unsigned bits) {
    const Rational step = (family_.range().high - family_.range().low) / (Integer(1) << bits);
    const Rational steps = to_rational(arb_midref(acb_realref(point[count_].get()))) / step;
    const Rational value = (Integer(steps + Rational(1, 3)) + 3 * side) * step;
    auto [known, is_new] = neighbours_.try_emplace(value);
    if (is_new) {
      std::vector<Polynomial> images = identity_images(count_);
      images.emplace_back(Gaussian(value));
      known->second = roots_of({count_, substitute_all(rates_, images), {}, {}}).roots;
    }
    std::vector<std::pair<double, Root>> states;
    for (const Root& root : known->second) {
      if (!root.real) continue;
      Root with_parameter = root;
      with_parameter.enclose = [enclose = root.enclose, value](Precision precision) {
        Point whole = enclose(precision);
        whole.emplace_back(Gaussian(value));
        return whole;
      };
      const Box state = to_box(root.enclose(comparison_bits), comparison_bits);
      double distance = 0;
      for (std::size_t j = 0; j < count_; ++j) {
        if (!state[j].overlaps(point[j])) distance += (state[j] - point[j]).magnitude();
      }
      states.emplace_back(distance, std::move(with_parameter));
    }
    std::ranges::sort(states, {}, &std::pair<double, Root>::first);
    return states;
  }

  /// By the number of real branches that reach the critical state from each side. Those are the states that
  /// come much nearer when a tiny step is squared, whatever the scales of the unknowns.
  [[nodiscard]] EventKind steady_kind(const Box& point) {
    using Counts = std::array<std::size_t, 2>;
    Counts beside{};
    for (const int side : {-1, 1}) {
      const auto far = states_beside(point, side, 96);
      const auto near = states_beside(point, side, 192);
      for (std::size_t k = 0; k < near.size() && k < far.size(); ++k)
        beside.at(side < 0 ? 0 : 1) += near[k].first <= far[k].first / 16 ? 1 : 0;
    }
    std::ranges::sort(beside);
    return beside == Counts{0, 2}   ? EventKind::fold
           : beside == Counts{1, 3} ? EventKind::pitchfork
           : beside == Counts{2, 2} ? EventKind::transcritical
                                    : EventKind::other;
  }

  /// A pair of eigenvalues may only touch the axis.
  [[nodiscard]] EventKind oscillatory_kind(const Box& point) {
    std::vector<std::size_t> unstable;
    for (const int side : {-1, 1}) {
      const auto states = states_beside(point, side, 96);
      if (states.empty()) return EventKind::other;
      unstable.push_back(certified_stability([&](Precision precision) {
                           const Point state = states[0].second.enclose(precision);
                           const Enclosure denominator = evaluate(family_.symbolic().denominator, state);
                           Matrix<Enclosure> jacobian(count_, count_);
                           for (std::size_t i = 0; i < count_; ++i) {
                             for (std::size_t j = 0; j < count_; ++j)
                               jacobian(i, j) = evaluate(rates_[i].derivative(j), state) / denominator;
                           }
                           return jacobian;
                         }).unstable);
    }
    return unstable[0] == unstable[1] ? EventKind::other : EventKind::hopf;
  }

  /// Returns whether the polynomial has any root in the range.
  bool add_escape_values(const Polynomial& coefficient) {
    const std::size_t before = result_.escape_values.size();
    for (const Factorisation::Factor& factor :
         singular_factors({std::vector{coefficient}, 1}, budget_).factors) {
      for (const Root& value : family_.roots_in_range(factor.polynomial, budget_)) {
        result_.escape_values.push_back({value_of(value, 0),
                                         EventKind::other,
                                         normalised(factor.polynomial, MonomialOrder::grevlex(), 1),
                                         {}});
      }
    }
    return result_.escape_values.size() > before;
  }

  /// The states stay bounded where each unknown has a power that leads a basis member, over the parameter.
  [[nodiscard]] bool may_escape() {
    const MonomialOrder order = MonomialOrder::eliminating(count_);
    std::vector<bool> bounded(count_);
    for (const Polynomial& member :
         singular_basis({rates_, count_ + 1}, {Algorithm::singular_std, order}, budget_).members) {
      const auto unknowns_of = [&](const Term& term) {
        return term.monomial / Monomial::of(count_, term.monomial.exponent(count_));
      };
      const std::vector<Term> terms = terms_in_order(member, order, count_ + 1);
      const Monomial lead = unknowns_of(terms[0]);
      if (lead.powers().size() > 1) continue;
      Polynomial coefficient;
      for (const Term& term : terms) {
        if (unknowns_of(term) == lead)
          coefficient += Polynomial::term(Monomial::of(0, term.monomial.exponent(count_)), term.coefficient);
      }
      if (add_escape_values(coefficient)) continue;
      if (lead.powers().empty()) return false;  // There are no states in the range at all.
      bounded[lead.powers()[0].variable] = true;
    }
    return std::ranges::count(bounded, false) > 0;
  }

  const ParameterFamily& family_;
  int digits_;
  const Budget& budget_;
  std::size_t count_;
  const std::vector<Polynomial>& rates_;
  SolveOptions exact_;
  std::map<Rational, std::vector<Root>> neighbours_;
  CriticalValues result_;
};

}  // namespace

CriticalValues critical_values(const ParameterFamily& family, int digits, const Budget& budget) {
  return Eliminator(family, digits, budget).run();
}

}  // namespace triad
