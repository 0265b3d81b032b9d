// A value is guessed from its ball, and then proved. Heights are Weil's, in bits: a rational of height h has
// a numerator and a denominator of at most h bits, and by Liouville's inequality a number of height h and
// degree d is 0 or at least 2^(-dh) in modulus.

#include "roots/exact/rational_values.hpp"

#include <algorithm>
#include <map>

#include "algebra/polynomial_tools.hpp"
#include "roots/exact/parametrisation.hpp"

namespace triad {
namespace {

/// A proof that needs more bits than this is not tried.
constexpr Precision longest_proof = 1 << 22;

/// The bits of the sum of the moduli, once the numbers are made whole by a common factor.
Precision length_in_bits(const RationalVector& numbers) {
  Integer common = 1;
  for (const Rational& number : numbers) common = lcm(common, number.get_den());
  Integer sum = 0;
  for (const Rational& number : numbers) sum += abs(number.get_num()) * (common / number.get_den());
  return static_cast<Precision>(mpz_sizeinbase(sum.get_mpz_t(), 2));
}

/// A bound on the height of the point (1 : x_1 : ... : x_n). The height of t is at most the polynomial's
/// length over its degree, and the numerators have a lower degree.
Precision height_of_point(const Parametrisation& form) {
  RationalVector all = form.denominator;
  for (const RationalVector& numerator : form.numerators)
    all.insert(all.end(), numerator.begin(), numerator.end());
  return length_in_bits(all) + length_in_bits(form.polynomial);
}

class BlockEvaluator {
 public:
  BlockEvaluator(std::vector<RootOfBlock> blocks, Precision precision)
      : blocks_(std::move(blocks)), precision_(precision) {
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      Point own = blocks_[block].root->enclose(precision);
      for (std::size_t j = 0; j < own.size(); ++j) {
        point_.push_back(std::move(own[j]));
        block_of_.push_back(block);
        local_.push_back(j);
      }
    }
  }

  [[nodiscard]] Enclosure value(const Polynomial& polynomial) const {
    Enclosure plain = evaluate(polynomial, point_);
    // An unknown of a block is already exact if it is rational.
    const bool is_affine_in_one =
        polynomial.degree() == 1 && (polynomial - polynomial.constant_term()).terms().size() == 1;
    const auto is_exact = [](const RootOfBlock& block) { return block.root->exact_form != nullptr; };
    if (plain.exact() != nullptr || is_affine_in_one || std::ranges::none_of(blocks_, is_exact)) return plain;
    std::vector<Polynomial> images = identity_images(point_.size());
    for (std::size_t j = 0; j < images.size(); ++j) {
      if (const Gaussian* exact = point_[j].exact()) images[j] = *exact;
    }
    const Polynomial rest = polynomial.substitute(images);
    if (rest.is_constant()) return rest.constant_term();
    if (std::ranges::any_of(blocks_in(rest), [&](std::size_t block) { return !is_exact(blocks_[block]); }))
      return plain;
    const std::optional<Gaussian> exact = rational_value(rest, plain.ball(precision_));
    return exact ? *exact : plain;
  }

 private:
  using Blocks = std::vector<std::size_t>;

  [[nodiscard]] Blocks blocks_in(const Polynomial& polynomial) const {
    Blocks used;
    for (const Term& term : polynomial.terms()) {
      for (const Power power : term.monomial.powers()) {
        if (std::ranges::count(used, block_of_[power.variable]) == 0)
          used.push_back(block_of_[power.variable]);
      }
    }
    return used;
  }

  [[nodiscard]] Ball refined(const Polynomial& polynomial, Precision precision) const {
    Point point = point_;
    for (const std::size_t block : blocks_in(polynomial)) {
      std::ranges::move(blocks_[block].root->enclose(precision),
                        point.begin() + (std::ranges::find(block_of_, block) - block_of_.begin()));
    }
    return evaluate(polynomial, point).ball(precision);
  }

  [[nodiscard]] Precision height(const Polynomial& polynomial) const {
    RationalVector coefficients{1};
    for (const Term& term : polynomial.terms())
      coefficients.insert(coefficients.end(), {term.coefficient.re(), term.coefficient.im()});
    Precision bits = length_in_bits(coefficients);
    for (const std::size_t block : blocks_in(polynomial))
      bits += polynomial.degree() * height_of_point(*blocks_[block].root->exact_form);
    return bits;
  }

  /// Within one block this cheaply rules out nearly every irrational value.
  [[nodiscard]] bool differs_at_a_conjugate(const Polynomial& polynomial, const Ball& value) const {
    const Blocks used = blocks_in(polynomial);
    if (used.size() > 1 || !polynomial.is_real()) return false;
    const RootOfBlock& own = blocks_[used[0]];
    const auto other = std::ranges::find_if(own.siblings, [&](const Root& root) {
      return &root != own.root && root.exact_form == own.root->exact_form;
    });
    if (other == own.siblings.end()) return false;
    const Ball there = evaluate(renumber(polynomial, local_), other->enclose(precision_)).ball(precision_);
    return !there.overlaps(value) && !there.overlaps(value.conjugate());
  }

  [[nodiscard]] bool is_proved_zero(const Polynomial& polynomial) const {
    const Blocks used = blocks_in(polynomial);
    if (used.size() == 1 && polynomial.is_real())
      return vanishes_on(*blocks_[used[0]].root->exact_form, renumber(polynomial, local_));
    Integer bits = height(polynomial) * (polynomial.is_real() ? 1 : 2);
    // Each further root of one polynomial has a lower degree over the earlier ones.
    std::map<RationalVector, std::size_t> repeats;
    for (const std::size_t block : used) {
      const Parametrisation& form = *blocks_[block].root->exact_form;
      bits *= form.root_count() - std::min(repeats[form.polynomial]++, form.root_count() - 1);
    }
    if (bits > longest_proof) return false;
    for (Precision precision = 2 * precision_;; precision *= 2) {
      const Ball value = refined(polynomial, precision);
      if (!value.contains_zero()) return false;
      flint::Mag size;
      acb_get_mag(size, value.get());
      if (mag_cmp_2exp_si(size, -bits.get_si()) < 0) return true;
    }
  }

  [[nodiscard]] std::optional<Gaussian> rational_value(const Polynomial& polynomial, Ball value) const {
    if (differs_at_a_conjugate(polynomial, value)) return std::nullopt;
    // With this many bits, even the longest rational that the value can be is guessed.
    const Precision enough = 2 * height(polynomial) + 64;
    for (Precision precision = precision_; precision < longest_proof;
         value = refined(polynomial, precision *= 4)) {
      std::optional<Gaussian> guess = value.guess_exact();
      if (guess && is_proved_zero(polynomial - *guess)) return guess;
      if (value.is_accurate(enough) || precision > 4 * enough) break;
    }
    return std::nullopt;
  }

  std::vector<RootOfBlock> blocks_;
  Precision precision_;
  Point point_;
  /// Each unknown has a block, and a number there.
  std::vector<std::size_t> block_of_;
  std::vector<std::size_t> local_;
};

}  // namespace

Point values_at_roots(std::span<const Polynomial> polynomials, std::vector<RootOfBlock> blocks,
                      Precision precision) {
  const BlockEvaluator evaluator(std::move(blocks), precision);
  Point point;
  point.reserve(polynomials.size());
  for (const Polynomial& polynomial : polynomials) point.push_back(evaluator.value(polynomial));
  return point;
}

}  // namespace triad
