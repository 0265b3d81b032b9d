#include "flows/generator.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/galerkin.hpp"
#include "spectral/products.hpp"

namespace triad {
namespace {

/// Terms of all equations that differ only in their factors and by a number, and so share their triads.
struct TermGroup {
  struct Member {
    std::size_t equation;
    Gaussian weight;
    std::vector<std::size_t> jets;
  };
  Polynomial coefficient;
  Mode wave;
  std::size_t degree;
  std::vector<Member> members;
};

/// An element or a part of the lift, with the number that each jet makes of it.
struct Source {
  const Shape* shape;
  std::optional<std::size_t> element;
  std::vector<Gaussian> jets;
};

class Generator {
 public:
  Generator(const Discretisation& flow, const Budget& budget)
      : flow_(flow), budget_(budget), products_(flow.occupied_waves(), flow.spec.degree()) {
    for (std::size_t equation = 0; equation < flow.spec.equations.size(); ++equation) {
      for (const FieldTerm& term : flow.spec.balance(equation)) add_term(equation, term);
    }
    for (const Mode& wave : products_.waves(1)) add_sources(wave);
  }

  /// The balance against the test field of an element.
  Polynomial tested(std::size_t number) {
    const Element& element = flow_.space.elements[number];
    Polynomial sum = after_unknowns(flow_.forcing[number], flow_.space);
    for (const TermGroup& group : groups_) {
      std::vector<TermGroup::Member> members;
      for (const auto& [equation, weight, jets] : group.members) {
        const Gaussian& scale = *element.test[equation].scale;
        if (!scale.is_zero()) members.push_back({equation, weight * scale.conjugate(), jets});
      }
      const FourierProducts::Slice slice =
          products_.slice(group.degree, add_modes(element.wave, negate_mode(group.wave)));
      Sums sums{AmplitudeSum(flow_.space), AmplitudeSum(flow_.space), AmplitudeSum(flow_.space)};
      if (group.degree == 1) add_linear(element.test, members, slice, sums);
      if (group.degree == 2) add_quadratic(element.test, members, slice, sums);
      for (const TermGroup::Member& member : members) {
        if (group.degree > 2) add_product(member.weight, member.jets, slice, sums[0]);
      }
      for (unsigned lifts = 0; lifts < sums.size(); ++lifts)
        add_scaled(sums.at(lifts).take(), group, lifts, sum);
    }
    return sum;
  }

 private:
  /// Sum n has the terms in which n factors are the lift.
  using Sums = std::array<AmplitudeSum, 3>;

  void add_term(std::size_t equation, const FieldTerm& term) {
    const Gaussian weight = term.coefficient.terms()[0].coefficient;
    TermGroup own{term.coefficient * (Gaussian(1) / weight), term.wave, term.factors.size(), {}};
    auto group = std::ranges::find_if(groups_, [&](const TermGroup& other) {
      return other.coefficient == own.coefficient && other.wave == own.wave && other.degree == own.degree;
    });
    if (group == groups_.end()) group = groups_.insert(group, std::move(own));
    TermGroup::Member& member = group->members.emplace_back(TermGroup::Member{equation, weight, {}});
    for (const Jet& jet : term.factors) {
      member.jets.push_back(static_cast<std::size_t>(std::ranges::find(jets_, jet) - jets_.begin()));
      if (member.jets.back() == jets_.size()) jets_.push_back(jet);
    }
  }

  void add_sources(const Mode& wave) {
    std::vector<Source>& sources = sources_.emplace_back();
    if (const auto active = flow_.space.active.find(wave); active != flow_.space.active.end()) {
      for (const std::size_t e : active->second) sources.push_back({&flow_.space.elements[e].trial, e, {}});
    }
    for (auto [lift, end] = flow_.spec.lift.shapes.equal_range(wave); lift != end; ++lift)
      sources.push_back({&lift->second, std::nullopt, {}});
    for (const Jet& jet : jets_) {
      const Gaussian symbol = flow_.spec.symbol(jet, wave);
      for (Source& source : sources) source.jets.push_back(symbol * *(*source.shape)[jet.field].scale);
    }
  }

  void add_scaled(Polynomial part, const TermGroup& group, unsigned lifts, Polynomial& sum) const {
    if (part.is_zero()) return;
    const FlowSpec& spec = flow_.spec;
    const Polynomial scale =
        exact_quotient(group.coefficient * pow(spec.lift.amplitude, lifts), pow(spec.denominator, lifts))
            .value();
    if (scale != Polynomial(1)) part = part * after_unknowns(scale, flow_.space);
    if (part.terms().size() > sum.terms().size()) std::swap(part, sum);
    sum += part;
  }

  void add_linear(const Shape& test, std::span<const TermGroup::Member> members,
                  const FourierProducts::Slice& slice, Sums& sums) {
    for (const FourierProducts::Pair pair : slice) {
      for (const Source& source : sources_[pair.first]) {
        Gaussian total;
        for (const auto& [equation, weight, jets] : members) {
          if (source.jets[jets[0]].is_zero()) continue;
          const Jet& jet = jets_[jets[0]];
          total += weight * source.jets[jets[0]] *
                   dot(flow_.profiles.functional(test[equation].profile),
                       differentiated((*source.shape)[jet.field].profile, flow_.spec.profile_order(jet)));
        }
        source.element ? sums[0].add(total, *source.element) : sums[1].add(total);
      }
    }
  }

  const Series& differentiated(Profiles::Id profile, std::size_t order) {
    if (order == 0) return flow_.profiles.series(profile);
    if (const auto known = derivatives_.find({profile, order}); known != derivatives_.end())
      return known->second;
    const Series& lower = differentiated(profile, order - 1);
    return derivatives_[{profile, order}] = flow_.profiles.derivative_matrix().apply(lower);
  }

  void add_quadratic(const Shape& test, std::span<const TermGroup::Member> members,
                     const FourierProducts::Slice& slice, Sums& sums) {
    std::vector<Gaussian> partial(members.size());
    for (const auto [p, q] : slice) {
      for (const Source& a : sources_[p]) {
        for (std::size_t m = 0; m < members.size(); ++m) {
          partial[m] = a.jets[members[m].jets[0]];
          if (!partial[m].is_zero()) partial[m] *= members[m].weight;
        }
        for (const Source& b : sources_[q]) {
          const Gaussian total = contract(test, members, partial, a, b);
          if (a.element && b.element) {
            sums[0].add(total, *a.element, *b.element);
          } else if (const std::optional<std::size_t> one = a.element ? a.element : b.element) {
            sums[1].add(total, *one);
          } else {
            sums[2].add(total);
          }
        }
      }
    }
  }

  /// The sum over the members for one pair of sources. `partial` has each member up to its first factor.
  Gaussian contract(const Shape& test, std::span<const TermGroup::Member> members,
                    std::span<const Gaussian> partial, const Source& a, const Source& b) {
    Gaussian total;
    for (std::size_t m = 0; m < members.size(); ++m) {
      const std::vector<std::size_t>& jets = members[m].jets;
      if (partial[m].is_zero() || b.jets[jets[1]].is_zero()) continue;
      const Gaussian* integral = has_profiles_ ? &triples().at(test[members[m].equation].profile,
                                                               profile_of(a, jets[0]), profile_of(b, jets[1]))
                                               : nullptr;
      if (integral != nullptr && integral->is_zero()) continue;
      scratch_ = partial[m];
      scratch_ *= b.jets[jets[1]];
      total += integral != nullptr ? scratch_ *= *integral : scratch_;
    }
    return total;
  }

  /// Between walls, a factor of a product is differentiated at most once.
  [[nodiscard]] Profiles::Id profile_of(const Source& source, std::size_t jet) const {
    const Profiles::Id profile = (*source.shape)[jets_[jet].field].profile;
    return jets_[jet].orders[y_axis] > 0 ? flow_.profiles.derivative(profile) : profile;
  }

  /// They are made on first use, since parallel flow, which may have a high degree, does not advect itself.
  TripleProducts& triples() { return triples_ ? *triples_ : triples_.emplace(flow_.profiles); }

  /// Equal monomials are merged after each factor, so long products go by polynomials, not by sources.
  void add_product(const Gaussian& weight, std::span<const std::size_t> jets,
                   const FourierProducts::Slice& slice, AmplitudeSum& sum) {
    const std::vector<Polynomial>& first = product(jets.first(1));
    const std::vector<Polynomial>& others = product(jets.subspan(1));
    for (const auto [p, q] : slice) {
      budget_.check();
      sum.add(first[p] * weight, others[q]);
    }
  }

  /// Expands it wave by wave. Only a flow without walls has such products, and its lift has amplitude 1.
  const std::vector<Polynomial>& product(std::span<const std::size_t> jets) {
    std::vector<Polynomial>& waves = expanded_[{jets.begin(), jets.end()}];
    for (std::size_t k = waves.size(); k < products_.waves(jets.size()).size(); ++k) {
      AmplitudeSum sum(flow_.space);
      if (jets.size() > 1) {
        add_product(1, jets, products_.slice(jets.size(), products_.waves(jets.size())[k]), sum);
      } else {
        for (const Source& source : sources_[k])
          source.element ? sum.add(source.jets[jets[0]], *source.element) : sum.add(source.jets[jets[0]]);
      }
      waves.push_back(sum.take());
    }
    return waves;
  }

  const Discretisation& flow_;
  const Budget& budget_;
  bool has_profiles_ = flow_.profiles.degree() > 0;
  FourierProducts products_;
  std::vector<Jet> jets_;
  std::vector<TermGroup> groups_;
  std::vector<std::vector<Source>> sources_;  ///< Each wave has a list.
  std::map<std::pair<Profiles::Id, std::size_t>, Series> derivatives_;
  std::optional<TripleProducts> triples_;
  std::map<std::vector<std::size_t>, std::vector<Polynomial>> expanded_;
  Gaussian scratch_;  ///< Keeps its memory from one product to the next.
};

}  // namespace

std::vector<Polynomial> generate_rates(const Discretisation& flow, const Budget& budget) {
  const std::vector<Unknown>& unknowns = flow.space.unknowns;
  Generator generator(flow, budget);
  std::vector<Polynomial> rates;
  Polynomial of_element;
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    budget.check();
    if (i == 0 || unknowns[i].element != unknowns[i - 1].element)
      of_element = generator.tested(unknowns[i].element);
    rates.push_back(part_for(unknowns[i], of_element, flow.space));
  }
  divide_by_mass(flow, rates, budget);
  return rates;
}

std::vector<Polynomial> balances_on_modes_of(const Discretisation& flow,
                                             std::span<const std::size_t> elements,
                                             std::span<const Gaussian> point, const Budget& budget) {
  const auto is_source = [&](std::size_t e) {
    return std::ranges::any_of(flow.space.shares[e],
                               [&](const Share& share) { return !point[share.unknown].is_zero(); });
  };
  Discretisation sparse = flow;
  for (auto& [wave, members] : sparse.space.active) std::erase_if(members, std::not_fn(is_source));
  std::erase_if(sparse.space.active, [](const auto& entry) { return entry.second.empty(); });
  Generator generator(sparse, budget);
  std::vector<Polynomial> balances;
  for (const std::size_t element : elements) {
    budget.check();
    balances.push_back(generator.tested(element));
  }
  return balances;
}

bool is_solution(const Discretisation& flow, std::span<const Gaussian> point, const Budget& budget) {
  std::vector<std::size_t> elements;
  std::ranges::transform(flow.space.unknowns, std::back_inserter(elements), &Unknown::element);
  return std::ranges::all_of(balances_on_modes_of(flow, elements, point, budget),
                             [&](const Polynomial& balance) { return balance.evaluate(point).is_zero(); });
}

}  // namespace triad
