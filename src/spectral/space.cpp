#include "spectral/space.hpp"

#include <algorithm>
#include <optional>

#include "algebra/linear_algebra.hpp"
#include "spectral/modes.hpp"

namespace triad {
namespace {

Rational within_one_turn(const Rational& turns) {
  Integer whole;
  mpz_fdiv_q(whole.get_mpz_t(), turns.get_num_mpz_t(), turns.get_den_mpz_t());
  return turns - whole;
}

/// An element, and whether its amplitude follows the conjugate of the first element's.
using Member = std::pair<std::size_t, bool>;

/// The image of an element under a reflection, or under conjugation if null, and the phase that it gains.
std::pair<std::size_t, Rational> image_of(const Space& space, const Profiles& profiles, std::size_t e,
                                          const Reflection* reflection) {
  const Element& element = space.elements[e];
  const Mode wave = reflection != nullptr ? reflection->image(element.wave) : negate_mode(element.wave);
  const std::size_t target = space.numbers.at({wave, element.label});
  std::size_t c = 0;
  while (element.trial.at(c).scale.is_zero()) ++c;
  const Factor& factor = element.trial.at(c);
  Gaussian scale = factor.scale.conjugate();
  Rational turns;
  if (reflection != nullptr) {
    const int component_sign = reflection->signs[c];
    const int profile_sign = profiles.is_odd(factor.profile) ? reflection->flip[y_axis] : 1;
    scale = factor.scale * Gaussian(static_cast<long>(component_sign) * profile_sign);
    turns = reflection->turns(element.wave);
  }
  if (scale != space.elements[target].trial.at(c).scale) turns += Rational(1, 2);
  return {target, turns};
}

class SpaceBuilder {
 public:
  SpaceBuilder(const Profiles& profiles, std::span<const Reflection> symmetries,
               std::span<const std::size_t> named_axes)
      : profiles_(profiles), symmetries_(symmetries), named_axes_(named_axes) {}

  Space build(std::vector<Element> elements, bool real) {
    space_.elements = std::move(elements);
    space_.shares.resize(space_.elements.size());
    space_.real = real;
    for (std::size_t e = 0; e < space_.elements.size(); ++e)
      space_.numbers.emplace(std::pair(space_.elements[e].wave, space_.elements[e].label), e);

    std::vector<bool> seen(space_.elements.size());
    for (std::size_t first = 0; first < seen.size(); ++first) {
      if (seen[first]) continue;
      const auto [phases, consistent] = orbit(first);
      for (const auto& [member, turns] : phases) seen[member.first] = true;
      if (consistent) add_unknowns(first, phases);
    }
    for (std::size_t e = 0; e < seen.size(); ++e) {
      if (!space_.shares[e].empty()) space_.active[space_.elements[e].wave].push_back(e);
    }
    return std::move(space_);
  }

 private:
  /// The phase of each member against the first, and whether no two routes give different phases.
  [[nodiscard]] std::pair<std::map<Member, Rational>, bool> orbit(std::size_t first) const {
    std::map<Member, Rational> phases{{{first, false}, 0}};
    std::vector<Member> pending{{first, false}};
    bool consistent = true;
    const auto reach = [&](const Member& member, const Rational& turns) {
      const auto [known, is_new] = phases.emplace(member, within_one_turn(turns));
      if (is_new) pending.push_back(member);
      consistent = consistent && known->second == within_one_turn(turns);
    };
    while (!pending.empty()) {
      const Member member = pending.back();
      pending.pop_back();
      for (const Reflection& reflection : symmetries_) {
        const auto [target, gain] = image_of(space_, profiles_, member.first, &reflection);
        reach({target, member.second}, phases.at(member) + gain);
      }
      if (!space_.real) continue;
      const auto [target, gain] = image_of(space_, profiles_, member.first, nullptr);
      reach({target, !member.second}, gain - phases.at(member));
    }
    return {phases, consistent};
  }

  [[nodiscard]] Gaussian phase(const Rational& turns) const {
    if (const std::optional<Gaussian> exact = exact_phase(turns)) return *exact;
    throw InputError(
        "these symmetries give a mode an irrational phase: along a flipped direction, use shifts that "
        "are multiples of 1/4, moving the origin if need be",
        symmetries_.back().where);
  }

  [[nodiscard]] std::string name(const Element& element, const std::string& part) const {
    const auto number = [](int k) { return (k < 0 ? "m" : "") + std::to_string(std::abs(k)); };
    std::string text = element.label + part;
    for (const std::size_t axis : named_axes_)
      text += (axis == time_axis ? "_t" : "_") + number(element.wave.at(axis));
    return text;
  }

  /// The factors that the first element's unknowns have in its amplitude, by the letter in their names.
  [[nodiscard]] std::vector<std::pair<std::string, Gaussian>> parts(
      std::size_t first, const std::map<Member, Rational>& phases) const {
    if (!space_.real || space_.elements[first].wave == Mode{}) return {{"", 1}};
    const Gaussian cosine(Rational(1, 2));
    const Gaussian sine(0, Rational(-1, 2));
    const auto mirror = phases.find({first, true});
    if (mirror == phases.end()) return {{"c", cosine}, {"s", sine}};
    // The amplitude equals `ratio` times its own conjugate, which fixes its direction.
    const Gaussian ratio = phase(mirror->second);
    if (ratio == -1) return {{"s", sine}};
    return {{"c", ratio == 1 ? cosine : cosine * (ratio + 1)}};
  }

  void add_unknowns(std::size_t first, const std::map<Member, Rational>& phases) {
    for (const auto& [part, factor] : parts(first, phases)) {
      const std::size_t unknown = space_.unknowns.size();
      space_.unknowns.push_back({name(space_.elements[first], part), first, factor});
      for (const auto& [member, turns] : phases) {
        const auto [e, conjugated] = member;
        if (conjugated && phases.contains({e, false})) continue;
        space_.shares[e].push_back({unknown, phase(turns) * (conjugated ? factor.conjugate() : factor)});
      }
    }
  }

  const Profiles& profiles_;
  std::span<const Reflection> symmetries_;
  std::span<const std::size_t> named_axes_;
  Space space_;
};

}  // namespace

Mode Reflection::image(const Mode& wave) const {
  return {wave[0] * flip[0], wave[1] * flip[1], wave[2] * flip[2], wave[3] * flip[3]};
}

Rational Reflection::turns(const Mode& wave) const {
  return wave[0] * shift[0] + wave[1] * shift[1] + wave[2] * shift[2] + wave[3] * shift[3];
}

std::optional<Gaussian> exact_phase(const Rational& turns) {
  const Rational quarters = 4 * within_one_turn(turns);
  if (quarters.get_den() != 1) return std::nullopt;
  return pow(Gaussian::i(), static_cast<unsigned>(quarters.get_num().get_ui()));
}

Space make_space(std::vector<Element> elements, const Profiles& profiles,
                 std::span<const Reflection> symmetries, bool real, std::span<const std::size_t> named_axes) {
  return SpaceBuilder(profiles, symmetries, named_axes).build(std::move(elements), real);
}

std::optional<SignedPermutation> action_on(const Space& space, const Profiles& profiles,
                                           const Reflection& reflection) {
  std::vector<std::optional<SignedUnknown>> images(space.unknowns.size());
  for (std::size_t e = 0; e < space.elements.size(); ++e) {
    if (space.shares[e].empty()) continue;
    const auto [target, turns] = image_of(space, profiles, e, &reflection);
    const std::optional<Gaussian> phase = exact_phase(turns);
    for (const Share& share : space.shares[e]) {
      const Gaussian moved = share.factor * phase.value_or(0);
      const auto match = std::ranges::find_if(space.shares[target], [&](const Share& other) {
        return other.factor == moved || other.factor == -moved;
      });
      if (match == space.shares[target].end()) return std::nullopt;
      const SignedUnknown image{match->unknown, match->factor != moved};
      if (images[share.unknown].value_or(image) != image) return std::nullopt;
      images[share.unknown] = image;
    }
  }
  SignedPermutation action;
  std::vector<bool> taken(images.size());
  for (const std::optional<SignedUnknown>& image : images) {
    if (!image || taken[image->unknown]) return std::nullopt;
    taken[action.emplace_back(*image).unknown] = true;
  }
  return action;
}

}  // namespace triad
