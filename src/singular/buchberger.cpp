#include "singular/groebner.hpp"

#include <algorithm>
#include <map>

#include "algebra/flint.hpp"

namespace triad {
namespace {

struct GaussianField {
  using Element = Gaussian;
  static Element from(const Gaussian& value) { return value; }
  static Gaussian to_gaussian(const Element& value) { return value; }
  static Element inverse(const Element& value) { return Gaussian(1) / value; }
  static Element multiply(const Element& a, const Element& b) { return a * b; }
  static void subtract(Element& a, const Element& b) { a -= b; }
};

struct PrimeField {
  using Element = std::uint64_t;
  Element prime;
  static Element from(const Gaussian& value) { return value.re().get_num().get_ui(); }
  static Gaussian to_gaussian(Element value) { return static_cast<long>(value); }
  [[nodiscard]] Element inverse(Element value) const { return n_invmod(value, prime); }
  [[nodiscard]] Element multiply(Element a, Element b) const { return a * b % prime; }
  void subtract(Element& a, Element b) const { a = (a + prime - b) % prime; }
};

template <class Field>
class Buchberger {
 public:
  Buchberger(Field field, MonomialOrder order, const Budget& budget)
      : field_(field), order_{order}, budget_(budget) {}

  std::vector<Polynomial> run(std::span<const Polynomial> generators, bool with_criteria) {
    for (const Polynomial& generator : generators) {
      Sum sum(order_);
      for (const auto& [monomial, coefficient] : generator.terms())
        sum.emplace(monomial, Field::from(coefficient));
      if (with_criteria) sum = remainder(std::move(sum));
      if (!sum.empty()) insert(sum, with_criteria);
    }
    if (with_criteria) {
      complete_with_criteria();
    } else {
      complete_plainly();
    }
    return reduced_basis();
  }

 private:
  using Element = typename Field::Element;
  struct Descending {
    MonomialOrder order;
    bool operator()(const Monomial& a, const Monomial& b) const { return order.less(b, a); }
  };
  using Sum = std::map<Monomial, Element, Descending>;
  /// A member is monic, with the leading term first.
  using Member = std::vector<std::pair<Monomial, Element>>;
  struct Pair {
    std::size_t first;
    std::size_t second;
    Monomial multiple;  ///< The least common multiple of the two leading monomials.
  };

  [[nodiscard]] const Monomial& lead(std::size_t member) const { return members_[member].front().first; }
  [[nodiscard]] Pair pair_of(std::size_t a, std::size_t b) const {
    return {a, b, lead(a) * (lead(b) / lead(a))};
  }

  /// sum -= factor * shift * (the member without its leading term).
  void subtract_tail(Sum& sum, const Element& factor, const Monomial& shift, const Member& member) const {
    for (auto term = member.begin() + 1; term != member.end(); ++term) {
      const auto place = sum.try_emplace(term->first * shift).first;
      field_.subtract(place->second, field_.multiply(factor, term->second));
      if (place->second == Element()) sum.erase(place);
    }
  }

  [[nodiscard]] Sum s_polynomial(const Pair& pair) const {
    Element minus_one{};
    field_.subtract(minus_one, 1);
    Sum sum(order_);
    subtract_tail(sum, minus_one, pair.multiple / lead(pair.first), members_[pair.first]);
    subtract_tail(sum, 1, pair.multiple / lead(pair.second), members_[pair.second]);
    return sum;
  }

  [[nodiscard]] Sum remainder(Sum sum) const {
    Sum rest(order_);
    while (!sum.empty()) {
      budget_.check();
      auto top = sum.extract(sum.begin());
      const auto divisor =
          std::ranges::find_if(in_use_, [&](std::size_t member) { return lead(member).divides(top.key()); });
      if (divisor == in_use_.end()) {
        rest.insert(rest.end(), std::move(top));
      } else {
        subtract_tail(sum, top.mapped(), top.key() / lead(*divisor), members_[*divisor]);
      }
    }
    return rest;
  }

  void insert(const Sum& sum, bool with_criteria) {
    const Element scale = field_.inverse(sum.begin()->second);
    Member& member = members_.emplace_back();
    for (const auto& [monomial, coefficient] : sum)
      member.emplace_back(monomial, field_.multiply(coefficient, scale));
    const std::size_t added = members_.size() - 1;
    if (with_criteria) {
      update_pairs(added);
      std::erase_if(in_use_, [&](std::size_t old) { return lead(added).divides(lead(old)); });
    }
    in_use_.push_back(added);
  }

  /// The Gebauer-Moeller form of the chain and product criteria.
  void update_pairs(std::size_t added) {
    std::erase_if(pairs_, [&](const Pair& old) {
      return lead(added).divides(old.multiple) && pair_of(old.first, added).multiple != old.multiple &&
             pair_of(old.second, added).multiple != old.multiple;
    });
    const auto coprime = [&](const Pair& pair) {
      return pair.multiple == lead(pair.first) * lead(pair.second);
    };
    std::vector<Pair> waiting;
    for (const std::size_t old : in_use_) waiting.push_back(pair_of(old, added));
    std::vector<Pair> kept;
    while (!waiting.empty()) {
      Pair pair = std::move(waiting.back());
      waiting.pop_back();
      const auto covers = [&](const Pair& other) { return other.multiple.divides(pair.multiple); };
      if (coprime(pair) || (std::ranges::none_of(waiting, covers) && std::ranges::none_of(kept, covers)))
        kept.push_back(std::move(pair));
    }
    std::ranges::remove_copy_if(kept, std::back_inserter(pairs_), coprime);
  }

  void complete_with_criteria() {
    while (!pairs_.empty()) {
      const auto smallest = std::ranges::max_element(pairs_, order_, &Pair::multiple);
      const Sum rest = remainder(s_polynomial(*smallest));
      pairs_.erase(smallest);
      if (!rest.empty()) insert(rest, true);
    }
  }

  void complete_plainly() {
    for (std::size_t before = 0; before != members_.size();) {
      before = members_.size();
      for (std::size_t second = 0; second < before; ++second) {
        for (std::size_t first = 0; first < second; ++first) {
          const Sum rest = remainder(s_polynomial(pair_of(first, second)));
          if (!rest.empty()) insert(rest, false);
        }
      }
    }
  }

  std::vector<Polynomial> reduced_basis() {
    std::vector<std::size_t> candidates = std::exchange(in_use_, {});
    std::ranges::stable_sort(candidates,
                             [&](std::size_t a, std::size_t b) { return order_(lead(b), lead(a)); });
    for (const std::size_t member : candidates) {
      if (std::ranges::none_of(in_use_, [&](std::size_t kept) { return lead(kept).divides(lead(member)); }))
        in_use_.push_back(member);
    }
    std::vector<Polynomial> basis;
    for (const std::size_t member : in_use_) {
      std::vector<Term> terms{{lead(member), 1}};
      for (const auto& [monomial, coefficient] :
           remainder(Sum(members_[member].begin() + 1, members_[member].end(), order_))) {
        terms.push_back({monomial, Field::to_gaussian(coefficient)});
      }
      basis.emplace_back(std::move(terms));
    }
    return basis;
  }

  Field field_;
  Descending order_;
  const Budget& budget_;
  std::vector<Member> members_;
  std::vector<std::size_t> in_use_;
  std::vector<Pair> pairs_;
};

}  // namespace

std::vector<Polynomial> buchberger(std::span<const Polynomial> generators, const GroebnerOptions& options,
                                   const Budget& budget) {
  const bool with_criteria = options.algorithm != Algorithm::plain_buchberger;
  if (options.characteristic == 0)
    return Buchberger(GaussianField{}, options.order, budget).run(generators, with_criteria);
  return Buchberger(PrimeField{options.characteristic}, options.order, budget).run(generators, with_criteria);
}

}  // namespace triad
