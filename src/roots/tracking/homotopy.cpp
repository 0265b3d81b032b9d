#include "roots/tracking/homotopy.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace triad {
namespace {

class HomotopyCompiler {
 public:
  HomotopyCompiler(std::span<const Polynomial> start, std::span<const Polynomial> target)
      : start_(start), target_(target) {
    homotopy_.unknowns = target.size();
    homotopy_.monomials.emplace_back();
    numbers_.emplace(Monomial(), 0);
  }

  Homotopy compile(Complex gamma) {
    const auto width = static_cast<std::uint32_t>(homotopy_.unknowns + 1);
    for_each_term(
        [&](std::uint32_t row, std::uint32_t system, const Monomial& monomial, const Gaussian& coefficient) {
          for (const auto [variable, exponent] : monomial.powers()) {
            const std::uint32_t source = 4 * number(monomial / Monomial::of(variable)) + 2 * system;
            add(homotopy_.jacobian, row * width + variable, source, coefficient * Gaussian(exponent));
          }
        });
    homotopy_.jacobian_monomials = homotopy_.monomials.size();
    for_each_term(
        [&](std::uint32_t row, std::uint32_t system, const Monomial& monomial, const Gaussian& coefficient) {
          add(homotopy_.values, 2 * row + system, 2 * number(monomial), coefficient);
        });
    std::ranges::stable_sort(homotopy_.jacobian, {}, &Homotopy::Entry::output);
    homotopy_.gamma = gamma;
    return std::move(homotopy_);
  }

 private:
  template <class Visit>
  void for_each_term(Visit visit) {
    for (std::uint32_t row = 0; row < target_.size(); ++row) {
      const unsigned degree = std::max(start_[row].degree(), target_[row].degree());
      for (const std::uint32_t system : {0U, 1U}) {
        for (const auto& [monomial, coefficient] : (system == 0 ? target_ : start_)[row].terms()) {
          visit(row, system, monomial * Monomial::of(homotopy_.unknowns, degree - monomial.degree()),
                coefficient);
        }
      }
    }
  }

  std::uint32_t number(const Monomial& monomial) {
    if (const auto known = numbers_.find(monomial); known != numbers_.end()) return known->second;
    const std::uint32_t variable = monomial.powers().back().variable;
    const std::uint32_t parent = number(monomial / Monomial::of(variable));
    homotopy_.monomials.push_back({parent, variable});
    return numbers_[monomial] = static_cast<std::uint32_t>(homotopy_.monomials.size() - 1);
  }

  static void add(std::vector<Homotopy::Entry>& entries, std::uint32_t output, std::uint32_t source,
                  const Gaussian& coefficient) {
    for (const Rational* part : {&coefficient.re(), &coefficient.im()}) {
      const double nearest = to_double(*part);
      if (nearest != 0)
        entries.push_back({output, source, nearest, std::isfinite(nearest) ? to_double(*part - nearest) : 0});
      ++source;
    }
  }

  std::span<const Polynomial> start_;
  std::span<const Polynomial> target_;
  std::map<Monomial, std::uint32_t> numbers_;
  Homotopy homotopy_;
};

}  // namespace

Homotopy compile_homotopy(std::span<const Polynomial> start, std::span<const Polynomial> target,
                          Complex gamma) {
  return HomotopyCompiler(start, target).compile(gamma);
}

}  // namespace triad
