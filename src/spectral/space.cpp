#include "spectral/space.hpp"

#include <algorithm>
#include <optional>

#include "algebra/linear_algebra.hpp"
#include "spectral/modes.hpp"

namespace triad {
namespace {

Rational within_one_turn(const Rational& turns) {
  if (sgn(turns) == 0) return turns;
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
  const std::size_t target = space.find(wave, element.label).value();
  const Factor& factor = element.trial[0];
  Gaussian scale = factor.scale->conjugate();
  Rational turns;
  if (reflection != nullptr) {
    const int component_sign = reflection->signs[factor.field];
    const int profile_sign = profiles.is_odd(factor.profile) ? reflection->flip[y_axis] : 1;
    scale = *factor.scale * Gaussian(static_cast<long>(component_sign) * profile_sign);
    turns = reflection->turns(element.wave);
  }
  if (scale != *space.elements[target].trial[0].scale) turns += Rational(1, 2);
  return {target, turns};
}

bool are_alike(const Element& a, const Element& b, const Profiles& profiles) {
  const auto match = [&](const Factor& first, const Factor& second) {
    return first.scale.is_copy_of(second.scale) && first.field == second.field &&
           profiles.is_odd(first.profile) == profiles.is_odd(second.profile);
  };
  return std::ranges::equal(a.trial, b.trial, match) && std::ranges::equal(a.test, b.test, match);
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
    sort_into_likes();
    std::vector<bool> seen(space_.elements.size());
    std::map<std::size_t, Ties> of_this_wave;
    for (std::size_t first = 0; first < seen.size(); ++first) {
      if (seen[first]) continue;
      const std::size_t model = space_.first_alike[first];
      if (first > 0 && space_.elements[first].wave != space_.elements[first - 1].wave) of_this_wave.clear();
      if (model == first) of_this_wave[first] = ties_of(first);
      const Ties& ties = of_this_wave.at(model);
      for (const std::size_t member : ties.members) seen[member + first - model] = true;
      add_unknowns(ties, first, first - model);
    }
    auto active = space_.active.end();
    for (std::size_t e = 0; e < seen.size(); ++e) {
      if (space_.shares[e].empty()) continue;
      if (active == space_.active.end() || active->first != space_.elements[e].wave)
        active = space_.active.try_emplace(space_.elements[e].wave).first;
      active->second.push_back(e);
    }
    return std::move(space_);
  }

 private:
  /// The elements that are tied to a first one, and the unknowns that they share.
  struct Ties {
    struct Part {
      std::string letter;
      SharedNumber factor;
      std::vector<std::pair<std::size_t, SharedNumber>> shares;
    };
    std::vector<std::size_t> members;
    std::vector<Part> parts;
  };

  void sort_into_likes() {
    const std::vector<Element>& elements = space_.elements;
    std::vector<std::size_t> models;
    for (std::size_t e = 0; e < elements.size(); ++e) {
      if (e == 0 || elements[e].wave != elements[e - 1].wave) {
        space_.first_of_wave.emplace(elements[e].wave, e);
        models.clear();
      }
      const auto model = std::ranges::find_if(
          models, [&](std::size_t other) { return are_alike(elements[other], elements[e], profiles_); });
      space_.first_alike.push_back(model != models.end() ? *model : models.emplace_back(e));
    }
  }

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

  [[nodiscard]] Ties ties_of(std::size_t first) const {
    const auto [phases, consistent] = orbit(first);
    Ties ties;
    for (const auto& [member, turns] : phases) ties.members.push_back(member.first);
    if (!consistent) return ties;
    for (const auto& [letter, factor] : parts(first, phases)) {
      Ties::Part& part = ties.parts.emplace_back(Ties::Part{letter, factor, {}});
      for (const auto& [member, turns] : phases) {
        const auto [e, conjugated] = member;
        if (!conjugated || !phases.contains({e, false}))
          part.shares.emplace_back(e, phase(turns) * (conjugated ? factor.conjugate() : factor));
      }
    }
    return ties;
  }

  /// The ties are those of an element that stands `offset` places before the first.
  void add_unknowns(const Ties& ties, std::size_t first, std::size_t offset) {
    for (const Ties::Part& part : ties.parts) {
      for (const auto& [e, factor] : part.shares)
        space_.shares[e + offset].push_back({space_.unknowns.size(), factor});
      space_.unknowns.push_back({name(space_.elements[first], part.letter), first, part.factor});
    }
  }

  const Profiles& profiles_;
  std::span<const Reflection> symmetries_;
  std::span<const std::size_t> named_axes_;
  Space space_;
};

}  // namespace

Shape uniform_shape(std::span<const Gaussian> amplitudes) {
  Shape shape;
  for (std::size_t field = 0; field < amplitudes.size(); ++field) {
    if (!amplitudes[field].is_zero()) shape.push_back({field, amplitudes[field]});
  }
  return shape;
}

Mode Reflection::image(const Mode& wave) const {
  return {wave[0] * flip[0], wave[1] * flip[1], wave[2] * flip[2], wave[3] * flip[3]};
}

Rational Reflection::turns(const Mode& wave) const {
  return wave[0] * shift[0] + wave[1] * shift[1] + wave[2] * shift[2] + wave[3] * shift[3];
}

std::optional<Gaussian> exact_phase(const Rational& turns) {
  if (sgn(turns) == 0) return 1;
  const Rational quarters = 4 * within_one_turn(turns);
  if (quarters.get_den() != 1) return std::nullopt;
  return pow(Gaussian::i(), static_cast<unsigned>(quarters.get_num().get_ui()));
}

std::optional<std::size_t> Space::find(const Mode& wave, const std::string& label) const {
  const auto first = first_of_wave.find(wave);
  if (first == first_of_wave.end()) return std::nullopt;
  for (std::size_t e = first->second; e < elements.size() && elements[e].wave == wave; ++e) {
    if (elements[e].label == label) return e;
  }
  return std::nullopt;
}

Space make_space(std::vector<Element> elements, const Profiles& profiles,
                 std::span<const Reflection> symmetries, bool real, std::span<const std::size_t> named_axes) {
  return SpaceBuilder(profiles, symmetries, named_axes).build(std::move(elements), real);
}

std::optional<SignedPermutation> action_on(const Space& space, const Profiles& profiles,
                                           const Reflection& reflection) {
  std::vector<std::optional<SignedUnknown>> images(space.unknowns.size());
  // The element and the share that each share of an element goes to.
  struct Move {
    std::size_t target;
    std::size_t share;
    bool negated;
  };
  std::vector<std::vector<Move>> moves(space.elements.size());
  for (std::size_t e = 0; e < space.elements.size(); ++e) {
    if (space.shares[e].empty()) continue;
    const std::size_t model = space.first_alike[e];
    if (model == e) {
      const auto [target, turns] = image_of(space, profiles, e, &reflection);
      const std::vector<Share>& others = space.shares[target];
      const Gaussian phase = exact_phase(turns).value_or(0);
      for (const Share& share : space.shares[e]) {
        const Gaussian moved = *share.factor * phase;
        const auto match = std::ranges::find_if(
            others, [&](const Share& other) { return *other.factor == moved || *other.factor == -moved; });
        if (match == others.end()) return std::nullopt;
        moves[e].push_back(
            {target, static_cast<std::size_t>(match - others.begin()), *match->factor != moved});
      }
    }
    for (std::size_t s = 0; s < space.shares[e].size(); ++s) {
      const auto [target, share, negated] = moves[model][s];
      const SignedUnknown image{space.shares[target + e - model][share].unknown, negated};
      std::optional<SignedUnknown>& known = images[space.shares[e][s].unknown];
      if (known.value_or(image) != image) return std::nullopt;
      known = image;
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
