#include "states/same_family.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace triad {
namespace {

void rotate_by_phase(Ball& cosine, Ball& sine, const Ball& phase) {
  const Ball turned = (cosine - sine * Ball(Gaussian::i(), phase.precision())) * phase;
  cosine = turned.real_part();
  sine = turned.conjugate().imaginary_part();
}

void rotate_by_half_turns(Ball& cosine, Ball& sine, const Rational& half_turns) {
  rotate_by_phase(cosine, sine, Ball::half_turns(half_turns, std::max(cosine.precision(), sine.precision())));
}

/// Returns nothing if this precision cannot tell.
std::optional<std::vector<Root>> try_without_translates(const std::vector<Root>& roots, const Slice& slice,
                                                        Precision precision) {
  std::vector<Box> boxes;
  std::vector<std::pair<std::vector<double>, std::size_t>> preferred;
  for (const Root& root : roots) {
    boxes.push_back(to_box(root.enclose(precision), precision));
    std::vector<double>& key = preferred.emplace_back(std::vector<double>(), boxes.size() - 1).first;
    for (const RotatingPair& pivot : slice.pivots)
      key.push_back(boxes.back()[pivot.cosine].approximation().real());
    for (const Ball& value : boxes.back())
      key.push_back(value.contains_zero() ? 0 : value.approximation().real());
  }
  std::ranges::sort(preferred, std::greater());
  std::vector<Root> kept;
  std::vector<bool> covered(roots.size());
  for (const auto& [key, first] : preferred) {
    if (covered[first]) continue;
    kept.push_back(roots[first]);
    for (const RationalVector& turns : slice.residual_turns()) {
      // The image is a root of the slice, so if it meets just one box, it is that root.
      const Box image = slice.turned(boxes[first], turns, rotate_by_half_turns);
      const auto meets = [&](const Box& box) { return boxes_overlap(box, image); };
      if (std::ranges::count_if(boxes, meets) > 1) return std::nullopt;
      const auto match = std::ranges::find_if(boxes, meets);
      if (match != boxes.end()) covered[static_cast<std::size_t>(match - boxes.begin())] = true;
    }
  }
  return kept;
}

/// Mode k with harmonic k0 at speed c is mode k with harmonic k0 + k.(c' - c)/omega at speed c'.
class Relabelling {
 public:
  Relabelling(const Formulation& formulation, const States& states)
      : polynomials_(formulation.system.polynomials), flow_(formulation.flow.value()), states_(states) {}

  enum class Verdict { different, undecided, same };

  /// Whether two states are translates of one field.
  [[nodiscard]] Verdict compare(std::size_t from, std::size_t to) {
    constexpr Precision highest_precision = 4096;
    Verdict verdict = Verdict::undecided;
    for (Precision precision = 256; verdict == Verdict::undecided && precision <= highest_precision;
         precision *= 4) {
      verdict = compare_at(from, to, precision);
      // The image is a root of the slice, so if it meets just one state there, it is that state.
      for (std::size_t other = 0; other < states_.slices.size() && verdict == Verdict::same; ++other) {
        if (other != to && states_.slices[other] == states_.slices[to] &&
            boxes_overlap(speed_of(other, precision), speed_of(to, precision)) &&
            compare_at(from, other, precision) != Verdict::different)
          verdict = Verdict::undecided;
      }
    }
    return verdict;
  }

  /// The key is least for the lowest harmonics, and then for the lowest speed.
  [[nodiscard]] std::vector<double> preference(std::size_t state) {
    constexpr Precision precision = 256;
    const Box box = to_box(point_of(state, precision), precision);
    std::vector<double> key(2);
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double value = box[j].contains_zero() ? 0 : box[j].approximation().real();
      if (j < flow_.space.unknowns.size()) {
        key[0] +=
            std::abs(flow_.space.elements[flow_.space.unknowns[j].element].wave[time_axis]) * value * value;
      } else {
        key[1] += value * value;
        key.push_back(-value);
      }
    }
    return key;
  }

 private:
  const Point& point_of(std::size_t state, Precision precision) {
    Point& point = points_[{state, precision}];
    if (point.empty()) point = states_.found.roots[state].enclose(precision);
    return point;
  }

  Box speed_of(std::size_t state, Precision precision) {
    return to_box(std::span(point_of(state, precision)).last(3), precision);
  }

  /// The element that this one becomes when the speed gains so much, if the truncation has it.
  [[nodiscard]] std::optional<std::size_t> shifted(const Element& element, const Box& gain) const {
    Ball shift;
    for (std::size_t c = 0; c < gain.size(); ++c) {
      const Rational rate = flow_.spec.wavenumber(element.wave, c + 1) / flow_.spec.wavenumbers[time_axis];
      shift += gain[c] * Ball(Gaussian(rate), gain[c].precision());
    }
    const std::optional<Gaussian> whole = shift.guess_exact();
    if (!whole || whole->re().get_den() != 1 || abs(whole->re()) > 2 * flow_.spec.harmonics)
      return std::nullopt;
    Mode wave = element.wave;
    wave[time_axis] += static_cast<int>(whole->re().get_num().get_si());
    return flow_.space.find(wave, element.label);
  }

  Verdict compare_at(std::size_t from, std::size_t to, Precision precision) {
    const Slice& slice = *states_.slices[to];
    Box gain = speed_of(to, precision);
    const Box speed = speed_of(from, precision);
    if (slice.pivots.size() != states_.slices[from]->pivots.size() || boxes_overlap(gain, speed))
      return Verdict::different;
    for (std::size_t c = 0; c < gain.size(); ++c) gain[c] -= speed[c];

    const Space& space = flow_.space;
    const Point& point = point_of(from, precision);
    bool is_root = true;
    std::map<std::size_t, Enclosure> amplitudes;
    for (std::size_t e = 0; e < space.elements.size(); ++e) {
      Enclosure amplitude;
      for (const Share& share : space.shares[e]) amplitude += point[share.unknown] * *share.factor;
      if (const std::optional<std::size_t> target = shifted(space.elements[e], gain)) {
        amplitudes.emplace(*target, std::move(amplitude));
        continue;
      }
      if (!amplitude.ball(precision).contains_zero()) return Verdict::different;
      is_root = is_root && amplitude.is_exactly_zero();
    }
    Point image;
    for (const Unknown& unknown : space.unknowns) {
      const auto found = amplitudes.find(unknown.element);
      image.push_back(found == amplitudes.end() ? Enclosure()
                                                : (found->second / *unknown.factor).real_part());
    }
    const Box target = to_box(std::span(point_of(to, precision)).first(image.size()), precision);
    if (!may_translate_to(to_box(image, precision), target, slice, precision)) return Verdict::different;
    // A search claims no more than that the states it lists differ.
    if (states_.found.method == Method::search) return Verdict::same;

    // The equations carry over with their modes, which leaves those that came from outside the truncation.
    for (std::size_t j = 0; j < image.size(); ++j) {
      is_root = is_root && (amplitudes.contains(space.unknowns[j].element) ||
                            evaluate(polynomials_[j], image).is_exactly_zero());
    }
    for (const RotatingPair& pair : slice.zeros)
      is_root = is_root && image[pair.cosine].is_exactly_zero() && image[pair.sine].is_exactly_zero();
    return is_root ? Verdict::same : Verdict::undecided;
  }

  const std::vector<Polynomial>& polynomials_;
  const Discretisation& flow_;
  const States& states_;
  std::map<std::pair<std::size_t, Precision>, Point> points_;
};

}  // namespace

std::optional<std::vector<Box>> translates_into(const Slice& slice, const Box& state, Precision precision) {
  Box angles;
  for (const RotatingPair& pivot : slice.pivots) {
    Ball& angle =
        angles.emplace_back(state[pivot.cosine] + state[pivot.sine] * Ball(Gaussian::i(), precision));
    if (angle.contains_zero()) return std::nullopt;
    if (angle.approximation().real() < 0)
      acb_neg(angle.get(), angle.get());  // Away from the logarithm's cut.
    acb_log(angle.get(), angle.get(), precision);
    arb_zero(acb_realref(angle.get()));
  }
  Box phases;
  for (const RationalVector& weights : slice.weights()) {
    Ball& phase = phases.emplace_back(Gaussian(), precision);
    for (std::size_t p = 0; p < weights.size(); ++p)
      phase += angles[p] * Ball(Gaussian(weights[p]), precision);
    acb_exp(phase.get(), phase.get(), precision);
  }
  const Box fixed = slice.turned(state, phases, rotate_by_phase);
  std::vector<Box> translates;
  for (const RationalVector& turns : slice.residual_turns())
    translates.push_back(slice.turned(fixed, turns, rotate_by_half_turns));
  return translates;
}

bool may_translate_to(const Box& state, const Box& target, const Slice& slice, Precision precision) {
  if (const std::optional<std::vector<Box>> translates = translates_into(slice, state, precision))
    return std::ranges::any_of(*translates,
                               [&](const Box& translate) { return boxes_overlap(translate, target); });
  const auto modulus = [&](const Box& box, const RotatingPair& pair) {
    return box[pair.cosine] * box[pair.cosine] + box[pair.sine] * box[pair.sine];
  };
  return std::ranges::all_of(slice.pivots, [&](const RotatingPair& pivot) {
    return modulus(state, pivot).overlaps(modulus(target, pivot));
  });
}

std::vector<Root> without_translates(const std::vector<Root>& roots, const Slice& slice) {
  for (Precision precision = 128;; precision *= 2) {
    if (std::optional<std::vector<Root>> kept = try_without_translates(roots, slice, precision))
      return std::move(*kept);
  }
}

void drop_relabelled(const Formulation& formulation, States& states) {
  if (!formulation.flow || formulation.flow->spec.harmonics == 0) return;
  Relabelling relabelling(formulation, states);
  std::multimap<std::vector<double>, std::size_t> preferred;
  for (std::size_t k = 0; k < states.slices.size(); ++k) preferred.emplace(relabelling.preference(k), k);
  std::vector<std::size_t> kept;
  for (const auto& [key, k] : preferred) {
    auto verdict = Relabelling::Verdict::different;
    for (const std::size_t earlier : kept) {
      verdict = std::max(verdict, relabelling.compare(k, earlier));
      if (verdict == Relabelling::Verdict::different) continue;
      states.found.roots[earlier].hits += std::exchange(states.found.roots[k].hits, 0);
    }
    if (verdict == Relabelling::Verdict::different) kept.push_back(k);
    if (verdict != Relabelling::Verdict::undecided) continue;
    states.found.completeness = Completeness::unproved;
    states.found.warnings.emplace_back(
        "two states of different speeds agree as fields to a thousand digits, and only one is listed, but "
        "they were not proved to be the same");
  }
  std::vector<Root> roots;
  std::vector<std::shared_ptr<const Slice>> slices;
  for (const std::size_t k : kept) {
    roots.push_back(std::move(states.found.roots[k]));
    roots.back().is_copy = false;  // The order has changed.
    slices.push_back(states.slices[k]);
  }
  states.found.roots = std::move(roots);
  states.slices = std::move(slices);
}

}  // namespace triad
