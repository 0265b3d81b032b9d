#include "analysis/branches/critical_values.hpp"

#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"
#include "analysis/branches/tracer.hpp"
#include "analysis/values.hpp"
#include "singular/backend.hpp"

namespace triad {
namespace {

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
      // A pair of eigenvalues +-i sqrt(w) makes the even and the odd part of the characteristic polynomial
      // vanish.
      std::vector<Polynomial> parts(2);
      for (std::size_t k = 0; k <= count_; ++k)
        parts[k % 2] +=
            characteristic[k] * pow(-Polynomial::variable(count_ + 1), static_cast<unsigned>(k / 2));
      add_events(parts, true);
    }
    // In a periodic box, and in the model problem, the energy balance bounds every real state.
    const std::optional<Discretisation>& flow = family_.symbolic().flow;
    const bool bounded = flow && (flow->spec.flow == Flow::model ||
                                  (flow->spec.flow == Flow::periodic && !flow->spec.viscosity.is_zero()));
    if (!bounded && may_escape()) leave_gap("a state may run to infinity within the range");
    return std::move(result_);
  }

 private:
  void leave_gap(const std::string& gap) {
    result_.complete = false;
    result_.gap = gap;
  }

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
    const Box point = to_box(root.enclose(256), 256);
    if (arb_is_positive(acb_realref(point[count_ + 1].get())) == 0) return;  // Opposite real eigenvalues.
    dense::Vector state;
    for (std::size_t j = 0; j < count_; ++j) state.push_back(point[j].approximation().real());
    const Value value = value_of(root, count_);
    merge_event(result_.events,
                {value,
                 oscillatory ? EventKind::hopf : kind_at(point),
                 minimal_polynomial,
                 {family_.measure(state, value.real())}},
                1);
  }

  /// By the number of real states beside the critical one, just before and just after.
  [[nodiscard]] EventKind kind_at(const Box& point) {
    const Rational width = family_.range().high - family_.range().low;
    const Rational step = width / (Integer(1) << 80U);
    const Rational steps = to_rational(arb_midref(acb_realref(point[count_].get()))) / step;
    double size = 0;
    for (std::size_t j = 0; j < count_; ++j) size = std::max(size, point[j].magnitude());
    std::array<std::size_t, 2> beside{};
    for (const int side : {0, 1}) {
      const Rational value = (Integer(steps) + (side == 0 ? -2 : 2)) * step;
      auto [known, is_new] = neighbours_.try_emplace(value);
      if (is_new) known->second = real_states_at(value);
      // Branches leave like a low root of the step, which is far nearer than any other state.
      const double reach = 1e-5 * (size > 0 ? size : 1);
      beside.at(side) = static_cast<std::size_t>(std::ranges::count_if(known->second, [&](const Box& state) {
        return std::ranges::equal(state, std::span(point).first(count_),
                                  [&](const Ball& a, const Ball& b) { return (a - b).magnitude() < reach; });
      }));
    }
    std::ranges::sort(beside);
    using Counts = std::array<std::size_t, 2>;
    return beside == Counts{0, 2}   ? EventKind::fold
           : beside == Counts{1, 3} ? EventKind::pitchfork
           : beside == Counts{2, 2} ? EventKind::transcritical
                                    : EventKind::other;
  }

  [[nodiscard]] std::vector<Box> real_states_at(const Rational& value) const {
    std::vector<Polynomial> images = identity_images(count_);
    images.emplace_back(Gaussian(value));
    std::vector<Box> states;
    for (const Root& root : roots_of({count_, substitute_all(rates_, images), {}, {}}).roots) {
      if (root.real) states.push_back(to_box(root.enclose(128), 128));
    }
    return states;
  }

  /// The states stay bounded where each unknown has a power that leads a basis member, over the parameter.
  [[nodiscard]] bool may_escape() const {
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
      if (!family_.roots_in_range(coefficient, budget_).empty()) continue;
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
  std::map<Rational, std::vector<Box>> neighbours_;
  CriticalValues result_;
};

}  // namespace

CriticalValues critical_values(const ParameterFamily& family, int digits, const Budget& budget) {
  return Eliminator(family, digits, budget).run();
}

}  // namespace triad
