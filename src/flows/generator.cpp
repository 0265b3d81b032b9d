#include "flows/generator.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/galerkin.hpp"
#include "spectral/integrals.hpp"
#include "spectral/products.hpp"

namespace triad {
namespace {

/// Terms of all equations that differ only in their factors and by a number, and so share their triads.
struct TermGroup {
  struct Member {
    std::size_t equation;
    std::size_t power;
    Gaussian weight;
    std::vector<std::size_t> jets;
  };
  Polynomial coefficient;
  Mode wave;
  std::size_t degree;
  std::vector<Member> members;
};

/// A term against one factor of a test field, whose profile has taken up the power of y.
struct TestedTerm {
  Profiles::Id test;
  Gaussian weight;
  std::span<const std::size_t> jets;
};

/// An element or a part of the lift, with what each jet makes of it: a sum of numbers times profiles.
struct Source {
  struct Part {
    Gaussian scale;
    Profiles::Id profile;
  };
  std::optional<std::size_t> element;
  std::vector<std::vector<Part>> jets;
};

/// One wave of a product of jets: the polynomial in the unknowns that multiplies each profile.
using Expansion = std::map<Profiles::Id, Polynomial>;

class Generator {
 public:
  Generator(const Discretisation& flow, const Budget& budget)
      : flow_(flow),
        budget_(budget),
        products_(flow.occupied_waves(), flow.spec.degree()),
        integrals_(flow.profiles, std::max<std::size_t>(flow.spec.degree() - 1, 1) * flow.profiles.degree() +
                                      flow.spec.highest_power()) {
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
      std::vector<TestedTerm> terms;
      for (const auto& [equation, power, weight, jets] : group.members) {
        for (const Factor& test : element.test) {
          if (test.field == equation)
            terms.push_back(
                {integrals_.times_power_of_y(test.profile, power), weight * test.scale->conjugate(), jets});
        }
      }
      const FourierProducts::Slice slice =
          products_.slice(group.degree, add_modes(element.wave, negate_mode(group.wave)));
      Sums sums{AmplitudeSum(flow_.space), AmplitudeSum(flow_.space), AmplitudeSum(flow_.space)};
      if (group.degree == 1) add_linear(terms, slice, sums);
      if (group.degree == 2) add_quadratic(terms, slice, sums);
      if (group.degree > 2) add_longer(terms, slice, sums[0]);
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
    TermGroup::Member& member =
        group->members.emplace_back(TermGroup::Member{equation, term.power, weight, {}});
    for (const Jet& jet : term.factors) {
      member.jets.push_back(static_cast<std::size_t>(std::ranges::find(jets_, jet) - jets_.begin()));
      if (member.jets.back() == jets_.size()) jets_.push_back(jet);
    }
  }

  void add_sources(const Mode& wave) {
    std::vector<Gaussian> symbols;
    symbols.reserve(jets_.size());
    for (const Jet& jet : jets_) symbols.push_back(flow_.spec.symbol(jet, wave));
    std::vector<Source>& sources = sources_.emplace_back();
    const auto add = [&](const Shape& shape, std::optional<std::size_t> element) {
      Source& source =
          sources.emplace_back(Source{element, std::vector<std::vector<Source::Part>>(jets_.size())});
      for (std::size_t j = 0; j < jets_.size(); ++j) {
        for (const Factor& factor : shape) {
          if (factor.field != jets_[j].field || symbols[j].is_zero()) continue;
          if (const auto profile = integrals_.derivative(factor.profile, flow_.spec.profile_order(jets_[j])))
            source.jets[j].push_back({symbols[j] * *factor.scale, *profile});
        }
      }
    };
    if (const auto active = flow_.space.active.find(wave); active != flow_.space.active.end()) {
      for (const std::size_t e : active->second) add(flow_.space.elements[e].trial, e);
    }
    if (const auto lift = flow_.spec.lift.shapes.find(wave); lift != flow_.spec.lift.shapes.end())
      add(lift->second, std::nullopt);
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

  void add_linear(std::span<const TestedTerm> terms, const FourierProducts::Slice& slice, Sums& sums) {
    for (const FourierProducts::Pair pair : slice) {
      for (const Source& source : sources_[pair.first]) {
        Gaussian total;
        for (const auto& [test, weight, jets] : terms) {
          for (const auto& [scale, profile] : source.jets[jets[0]])
            total += weight * scale * integrals_.mean(test, profile);
        }
        source.element ? sums[0].add(total, *source.element) : sums[1].add(total);
      }
    }
  }

  /// A tested term up to its first factor.
  struct Partial {
    const TestedTerm* term;
    Gaussian weight;
    Profiles::Id profile;
  };

  void add_quadratic(std::span<const TestedTerm> terms, const FourierProducts::Slice& slice, Sums& sums) {
    std::vector<Partial> partials;
    for (const auto [p, q] : slice) {
      for (const Source& a : sources_[p]) {
        partials.clear();
        for (const TestedTerm& term : terms) {
          for (const auto& [scale, profile] : a.jets[term.jets[0]])
            partials.push_back({&term, scale * term.weight, profile});
        }
        for (const Source& b : sources_[q]) {
          const Gaussian total = contract(partials, b);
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

  Gaussian contract(std::span<const Partial> partials, const Source& second) {
    Gaussian total;
    for (const Partial& first : partials) {
      for (const auto& [scale, profile] : second.jets[first.term->jets[1]]) {
        const Gaussian* integral =
            has_profiles_ ? &integrals_.mean(first.term->test, first.profile, profile) : nullptr;
        if (integral != nullptr && integral->is_zero()) continue;
        scratch_ = first.weight;
        scratch_ *= scale;
        total += integral != nullptr ? scratch_ *= *integral : scratch_;
      }
    }
    return total;
  }

  /// Equal monomials are merged after each factor, so long products go by polynomials, not by sources.
  void add_longer(std::span<const TestedTerm> terms, const FourierProducts::Slice& slice, AmplitudeSum& sum) {
    for (const TestedTerm& term : terms) {
      for_each_pair(term.jets, slice, [&](const auto& first, const auto& others) {
        const Gaussian weight = term.weight * integrals_.mean(term.test, first.first, others.first);
        if (!weight.is_zero()) sum.add(first.second * weight, others.second);
      });
    }
  }

  /// Visits each part of the first jet with each part of the others' product that makes up one wave.
  void for_each_pair(
      std::span<const std::size_t> jets, const FourierProducts::Slice& slice,
      const std::function<void(const Expansion::value_type&, const Expansion::value_type&)>& visit) {
    const std::vector<Expansion>& first = product(jets.first(1));
    const std::vector<Expansion>& others = product(jets.subspan(1));
    for (const auto [p, q] : slice) {
      for (const auto& part : first[p]) {
        budget_.check();
        for (const auto& other : others[q]) visit(part, other);
      }
    }
  }

  /// Expands it wave by wave. Only typed equations have such products, and their lift has no denominator.
  const std::vector<Expansion>& product(std::span<const std::size_t> jets) {
    std::vector<Expansion>& waves = expanded_[{jets.begin(), jets.end()}];
    for (std::size_t k = waves.size(); k < products_.waves(jets.size()).size(); ++k) {
      std::map<Profiles::Id, AmplitudeSum> sums;
      const auto sum_for = [&](Profiles::Id profile) -> AmplitudeSum& {
        return sums.try_emplace(profile, flow_.space).first->second;
      };
      if (jets.size() > 1) {
        for_each_pair(
            jets, products_.slice(jets.size(), products_.waves(jets.size())[k]),
            [&](const auto& first, const auto& others) {
              sum_for(integrals_.product(first.first, others.first)).add(first.second, others.second);
            });
      } else {
        for (const Source& source : sources_[k]) {
          for (const auto& [scale, profile] : source.jets[jets[0]])
            source.element ? sum_for(profile).add(scale, *source.element)
                           : sum_for(profile).add(scale, lift_amplitude());
        }
      }
      Expansion& expansion = waves.emplace_back();
      for (auto& [profile, sum] : sums) expansion.emplace(profile, sum.take());
    }
    return waves;
  }

  [[nodiscard]] Polynomial lift_amplitude() const {
    return after_unknowns(exact_quotient(flow_.spec.lift.amplitude, flow_.spec.denominator).value(),
                          flow_.space);
  }

  const Discretisation& flow_;
  const Budget& budget_;
  bool has_profiles_ = flow_.profiles.degree() > 0;
  FourierProducts products_;
  ProfileIntegrals integrals_;
  std::vector<Jet> jets_;
  std::vector<TermGroup> groups_;
  std::vector<std::vector<Source>> sources_;  ///< Each wave has a list.
  std::map<std::vector<std::size_t>, std::vector<Expansion>> expanded_;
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
