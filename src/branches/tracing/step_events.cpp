#include "branches/tracing/branch_system.hpp"
#include "nonlinear/stability.hpp"

namespace triad {
namespace {

using Zero = Continuation::Zero;

/// Counts the eigenvalues within reach of i * frequency that are clearly to the right, and clearly to the
/// left.
std::pair<int, int> clear_counts(const Spectrum& spectrum, double frequency, double reach) {
  std::pair<int, int> counts;
  for (const std::complex<double> value : spectrum.values) {
    if (std::abs(value - std::complex(0.0, frequency)) <= reach && std::abs(value.real()) > spectrum.noise)
      ++(value.real() > 0 ? counts.first : counts.second);
  }
  return counts;
}

class EventFinder {
 public:
  explicit EventFinder(const BranchSystem& system) : system_(system), curve_(system.curve()) {}

  StepEvents run(const Sample& from, const Sample& to, bool turns) {
    heading_ = to.point - from.point;
    if (!turns) {
      add_crossings(from, to, nullptr);
      return std::move(found_);
    }
    const double first =
        std::copysign(std::abs(from.slope()) + std::numeric_limits<double>::min(), -to.slope());
    const Zero turn = curve_.locate(from, to, &ArcPoint::slope, first, to.slope());
    // Other eigenvalues may cross in the same step, so the turn is judged from close by.
    const Sample before = beside(turn, from, to, false);
    const Sample after = beside(turn, from, to, true);
    add_crossings(from, before, nullptr);
    const auto [fewer, more] = std::minmax({before.spectrum.unstable(), after.spectrum.unstable()});
    found_.apex = turn;
    found_.turn = system_.classify(Turn{from, turn, to, more - fewer});
    if (found_.turn && found_.turn->joins) return std::move(found_);
    if (before.spectrum.crossing_to(after.spectrum).size() > 2) add_crossings(before, after, &turn);
    add_crossings(after, to, nullptr);
    return std::move(found_);
  }

 private:
  [[nodiscard]] Sample sample(const ArcPoint& here) const { return {here, system_.spectrum(here.point)}; }

  /// The corrector can fail close to a turn, and then the end of the step must do.
  [[nodiscard]] Sample beside(const Zero& turn, const Sample& from, const Sample& to, bool later) const {
    for (const double gap : {0.02, 0.15}) {
      const double share = turn.share + (later ? gap : -gap);
      if (share <= 0 || share >= 1) break;
      const std::optional<ArcPoint> near = curve_.between(from, to, share);
      if (near && ((near->slope() > 0) == (to.slope() > 0)) == later) return sample(*near);
    }
    return later ? to : from;
  }

  /// A real eigenvalue that crosses at the `turn` belongs to that.
  void add_crossings(const Sample& from, const Sample& to, const Zero* turn) {
    const auto [first, last] = std::minmax({from.spectrum.unstable(), to.spectrum.unstable()});
    const Eigenvalues crossing = from.spectrum.crossing_to(to.spectrum);
    const double length = curve_.metric().distance(from.point, to.point);
    // Crossings that cancel change no count, so the step is halved until they part.
    if (crossing.size() > 2 * (last - first) && --halvings_ >= 0) {
      if (const std::optional<ArcPoint> middle =
              length > tolerance::resolution ? curve_.between(from, to, 0.5) : std::nullopt) {
        const Sample half = sample(*middle);
        add_crossings(from, half, turn);
        return add_crossings(half, to, turn);
      }
      if (length < tolerance::widest_gap)
        return classify({to, 1, to.parameter(), std::abs(to.parameter() - from.parameter()), length},
                        crossing, to.spectrum.noise, turn);
    }
    for (std::size_t rank = first; rank < last;) rank += add_crossing(from, to, rank, turn);
  }

  /// The real part of the eigenvalue of each rank from the right is continuous, so none has to be tracked.
  /// Returns how many cross with it.
  std::size_t add_crossing(const Sample& from, const Sample& to, std::size_t rank, const Zero* turn) {
    const auto from_rank = [&](const Spectrum& spectrum) {
      return std::span(spectrum.values).subspan(std::min(rank, spectrum.values.size() - 1));
    };
    const auto growth = [&](const Spectrum& spectrum) {
      return growth_beyond_rounding(from_rank(spectrum)[0]);
    };
    // On the other side, a pair may lie on the axis.
    Spectrum unstable_side = growth(to.spectrum) > 0 ? to.spectrum : from.spectrum;
    const auto test = [&](const ArcPoint& here) {
      const Spectrum spectrum = system_.spectrum(here.point);
      if (growth(spectrum) > 0) unstable_side = spectrum;
      return growth(spectrum);
    };
    const Zero zero = curve_.locate(from, to, test, growth(from.spectrum), growth(to.spectrum));
    const double share = system_.rules().polishes ? tolerance::bracket_share : tolerance::same_share;
    const double blur = share * std::abs(growth(from.spectrum) - growth(to.spectrum)) + unstable_side.noise;
    const std::span<const std::complex<double>> rest = from_rank(unstable_side);
    const Eigenvalues together(rest.begin(), std::ranges::find_if(rest, [&](std::complex<double> value) {
                                 return rest[0].real() - value.real() > blur;
                               }));
    classify(zero, together, blur, turn);
    return together.size();
  }

  void classify(const Zero& zero, const Eigenvalues& values, double noise, const Zero* turn) {
    std::vector<Crossing> crossings;
    for (const std::complex<double> value : values) {
      const double blur = noise + (zero.gap < tolerance::widest_gap ? tolerance::oscillation_ratio : 1) *
                                      std::abs(value.real());
      const double frequency = std::abs(value.imag()) > blur ? std::abs(value.imag()) : 0;
      const auto known = std::ranges::find_if(
          crossings, [&](const Crossing& other) { return std::abs(other.frequency - frequency) <= blur; });
      ++(known != crossings.end() ? *known : crossings.emplace_back(Crossing{zero, heading_, frequency, 0}))
            .count;
    }
    const bool at_turn = turn != nullptr && curve_.metric().distance(turn->point, zero.point) <
                                                zero.gap + turn->gap + tolerance::turn_resolution;
    for (const Crossing& crossing : crossings) {
      if (at_turn && crossing.frequency == 0 && crossing.count == 1) continue;
      if (std::optional<BranchEvent> event = system_.classify(crossing))
        found_.events.push_back(std::move(*event));
    }
  }

  const BranchSystem& system_;
  const Continuation& curve_;
  int halvings_ = system_.rules().polishes ? tolerance::most_halvings : tolerance::most_sampled_halvings;
  Vector heading_;
  StepEvents found_;
};

}  // namespace

StepEvents find_events(const BranchSystem& system, const Sample& from, const Sample& to, bool turns) {
  return EventFinder(system).run(from, to, turns);
}

std::vector<Birth> births_along(const BranchSystem& system, const Vector& origin, const Vector& direction,
                                const Vector& heading) {
  // A plane normal to what is left of the direction holds no state of the known branch nearby.
  const Vector sizes = system.metric().sizes(origin);
  const Vector along = heading.cwiseQuotient(sizes).normalized();
  const Vector scaled = direction.cwiseQuotient(sizes);
  const Vector across = (scaled - along.dot(scaled) * along).cwiseProduct(sizes);
  std::vector<Birth> births;
  for (const double side : {1, -1}) {
    std::optional<ArcPoint> start = system.curve().leave(origin, side * across);
    if (!start) continue;
    if (births.empty() || births[0].starts[0].slope() * start->slope() > 0)
      births.push_back({&system, {}, origin});
    births.back().starts.push_back(std::move(*start));
  }
  return births;
}

std::size_t Spectrum::unstable() const {
  return static_cast<std::size_t>(std::ranges::count_if(values, is_unstable));
}

double Spectrum::pair_gap() const {
  double gap = std::numeric_limits<double>::quiet_NaN();
  for (const std::complex<double> value : values) {
    if (value.imag() > noise && std::abs(value.real()) > noise) gap = std::fmin(gap, std::abs(value.real()));
  }
  return gap;
}

Eigenvalues Spectrum::crossing_to(const Spectrum& other) const {
  Eigenvalues crossing;
  for (const auto& [from, to] : {std::pair(this, &other), std::pair(&other, this)}) {
    for (const std::complex<double> value : from->values) {
      const auto gap = [&](std::complex<double> next) { return std::norm(next - value); };
      if (is_unstable(value) != is_unstable(std::ranges::min(to->values, {}, gap))) crossing.push_back(value);
    }
  }
  if (crossing.empty() && unstable() != other.unstable())
    crossing.push_back(
        std::ranges::min(values, {}, [](std::complex<double> z) { return std::abs(z.real()); }));
  return crossing;
}

bool Spectrum::clearly_differs(const Spectrum& other, double frequency) const {
  const double reach =
      frequency > 0 ? tolerance::steady_frequency * frequency : std::numeric_limits<double>::infinity();
  const auto [right, left] = clear_counts(*this, frequency, reach);
  const auto [other_right, other_left] = clear_counts(other, frequency, reach);
  return (right - other_right) * (left - other_left) < 0;
}

double Spectrum::modulus(std::size_t rank) const {
  std::vector<double> moduli(rank + 1, std::numeric_limits<double>::infinity());
  for (const std::complex<double> value : values) moduli.push_back(std::abs(value));
  std::ranges::sort(moduli);
  return moduli[rank];
}

}  // namespace triad
