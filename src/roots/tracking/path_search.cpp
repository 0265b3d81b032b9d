#include "roots/tracking/path_search.hpp"

#include <fmt/format.h>

#include <array>
#include <random>
#include <utility>

#include "algebra/polynomial_tools.hpp"
#include "roots/tracking/paths.hpp"
#include "roots/tracking/start_system.hpp"

namespace triad {
namespace {

/// A system with each cosine and sine pair (c, s) replaced by c - is and c + is.
///
/// Shifting a solution by an imaginary distance makes one of these huge and the other tiny, and weakly forced
/// systems have many such roots. In c and s the tiny one is lost to rounding; here it keeps its digits.
struct ExponentialForm {
  std::vector<Polynomial> originals;  ///< These give the original unknowns in the new ones.
  Equations equations;

  explicit ExponentialForm(const Equations& source) : originals(identity_images(source.unknowns)) {
    for (const auto& [cosine, sine] : source.cosine_sine_pairs) {
      const Polynomial forward = Polynomial::variable(cosine);
      const Polynomial backward = Polynomial::variable(sine);
      originals[cosine] = (forward + backward) * Gaussian(Rational(1, 2));
      originals[sine] = (forward - backward) * Gaussian(0, Rational(1, 2));
    }
    equations = {source.unknowns, substitute_all(source.polynomials, originals), source.norms, {}};
    // The equations of a pair are neighbours. Combined in the same way, their large and small terms separate.
    std::vector<Polynomial>& rows = equations.polynomials;
    for (std::size_t j = 0; j + 1 < rows.size(); ++j) {
      Polynomial forward = rows[j] - rows[j + 1] * Gaussian::i();
      Polynomial backward = rows[j] + rows[j + 1] * Gaussian::i();
      if (forward.terms().size() + backward.terms().size() >=
          rows[j].terms().size() + rows[j + 1].terms().size())
        continue;
      rows[j] = std::move(forward);
      rows[++j] = std::move(backward);
    }
  }

  [[nodiscard]] ComplexVector original(const ComplexVector& point) const {
    ComplexVector result;
    for (const Polynomial& linear : originals) {
      Complex& sum = result.emplace_back();
      for (const Term& term : linear.terms())
        sum += term.coefficient.to_complex() * point[term.monomial.powers()[0].variable];
    }
    return result;
  }
};

}  // namespace

PathSearch::PathSearch(const Equations& equations, Scaling scaling, const Search& search)
    : equations_(equations),
      search_(search),
      store_(equations, std::move(scaling), search.options.use_symmetry) {
  if (search.checkpoint == nullptr) return;
  key_ = fmt::format("{}-{}-{}", fingerprint_of(store_.scaled().polynomials), search.options.seed,
                     store_.symmetries().size());
  record_ = search.checkpoint->find(key_);
  if (record_.points.size() % equations.unknowns != 0)
    throw InputError("the checkpoint is damaged: a root has the wrong length");
  store_.absorb(record_.points, true,
                search.budget.unlimited());  // Stored roots are certified again, never trusted.
}

Complex PathSearch::random_gamma(unsigned round) const {
  std::mt19937_64 random(search_.options.seed * 1000 + round);
  // Well away from the real axis, where the paths of real systems meet.
  return std::polar(1.0, 0.6 + 1.4 * std::ldexp(static_cast<double>(random() >> 11U), -53));
}

std::vector<PathSearch::PathResult> PathSearch::track(const Homotopy& homotopy,
                                                      std::span<const Complex> starts, unsigned care,
                                                      std::span<const SignFlip> flips) {
  const bool precise = care >= precise_round;
  constexpr unsigned precise_care = 2;
  TrackerSettings settings{.care = precise ? precise_care : care, .precise = precise};
  if (!search_.options.use_vectors) settings.most_lanes = 1;
  const Endpoints endpoints =
      track_paths(homotopy, starts, settings, search_.budget, search_.options.cluster);
  struct Group {
    ComplexVector points;
    std::vector<std::size_t> paths;
  };
  Group settled;
  Group near;
  Group far;
  std::vector<PathResult> results(endpoints.ends.size());
  for (std::size_t path = 0; path < results.size(); ++path) {
    results[path].diverged = endpoints.ends[path] == PathEnd::infinite;
    if (results[path].diverged) continue;
    const auto point = std::span(endpoints.points).subspan(path * homotopy.unknowns, homotopy.unknowns);
    constexpr double far_square = 1e4;
    const bool is_far =
        std::ranges::any_of(point, [](Complex value) { return std::norm(value) > far_square; });
    Group& group = endpoints.ends[path] == PathEnd::settled ? settled : is_far ? far : near;
    std::ranges::copy(point, std::back_inserter(group.points));
    group.paths.push_back(path);
  }
  for (const Group* group : {&settled, &near, &far}) {
    const auto places = store_.place(group->points, group == &settled, flips, search_.budget);
    for (std::size_t k = 0; k < places.size(); ++k) {
      // Far points that fail are nearly always diverging slowly.
      results[group->paths[k]] = {places[k], false, !places[k] && group != &far};
      hints_at_curves_ = hints_at_curves_ || (!places[k] && group == &settled);
    }
  }
  return results;
}

void PathSearch::track_batch(const Homotopy& homotopy, std::span<const Complex> starts, unsigned care,
                             std::span<const SignFlip> flips, FirstPaths& firsts) {
  const std::vector<PathResult> results = track(homotopy, starts, care, flips);
  paths_ += results.size();
  if (!repairs_ || care >= precise_round) {
    unresolved_ += static_cast<std::size_t>(std::ranges::count(results, true, &PathResult::unresolved));
    return;
  }
  ComplexVector stalled;
  ComplexVector crossed;
  for (std::size_t path = 0; path < results.size(); ++path) {
    const auto start = starts.subspan(path * homotopy.unknowns, homotopy.unknowns);
    if (const std::optional<std::size_t>& root = results[path].root) {
      // A simple root has one path, and either of two may be the one that jumped.
      const auto [first, is_new] = firsts.try_emplace(*root, start.begin(), start.end());
      if (is_new) continue;
      std::ranges::copy(std::exchange(first->second, {}), std::back_inserter(crossed));
      std::ranges::copy(start, std::back_inserter(crossed));
    } else if (!results[path].diverged) {
      std::ranges::copy(start, std::back_inserter(stalled));
    }
  }
  track(homotopy, crossed, care + 2, flips);
  unresolved_ += static_cast<std::size_t>(
      std::ranges::count(track(homotopy, stalled, care + 1, flips), true, &PathResult::unresolved));
}

void PathSearch::track_all(unsigned round, const std::function<bool()>& between_batches) {
  if (round < record_.round) return;
  if (round > record_.round) record_.started = 0;
  record_.round = round;
  unresolved_ = 0;
  const StartSystem start(store_.scaled(), store_.symmetries());
  const Homotopy homotopy =
      compile_homotopy(start.polynomials(), store_.scaled().polynomials, random_gamma(round));
  const std::size_t total = start.root_count();
  const ProgressMeter meter(search_.budget, round == 0 ? "tracking paths" : "tracking paths again", total,
                            record_.started);
  const std::size_t processes =
      search_.options.cluster == nullptr ? 1 : search_.options.cluster->workers() + 1;
  const std::size_t full_batch = 512 * processes * search_.budget.jobs() * start.group().size();
  // The first batches are short, so that a quick count is heard of soon.
  std::size_t batch = round == 0 && processes == 1 ? full_batch / 16 : full_batch;
  // First roots of orbits crowd at low numbers. A prime stride spreads them, so that the pace is even.
  constexpr std::size_t stride = 2'147'483'647;
  FirstPaths firsts;
  while (record_.started < total) {
    const std::size_t end = std::min(total, record_.started + batch);
    ComplexVector starts;
    for (std::size_t k = record_.started; k < end; ++k) start.append_if_first(k * stride % total, starts);
    track_batch(homotopy, starts, round, start.group(), firsts);
    record_.started = end;
    batch = std::min(full_batch, batch + batch / 2);
    save();
    meter.update(end);
    if (between_batches()) return;
  }
}

void PathSearch::track_again(unsigned round, const std::function<bool()>& between_batches) {
  if (equations_.cosine_sine_pairs.empty() || round % 2 == 0) return track_all(round, between_batches);
  if (std::exchange(last_exponential_round_, round) == round) return;
  const ExponentialForm form(equations_);
  PathSearch exponential(form.equations, Scaling(form.equations), search_);
  std::size_t taken = 0;
  const auto take_new_roots = [&] {
    for (; taken < exponential.store_.size(); ++taken) {
      const Root& root = exponential.store_.roots()[taken];
      if (!store_.has_root_near(form.original(root.estimate())))
        store_.adopt(mapped_root(root, form.originals));
    }
    return between_batches();
  };
  exponential.track_all(round, take_new_roots);
  take_new_roots();
  paths_ += exponential.paths_;
}

void PathSearch::track_from(const PathSearch& nearby, unsigned round) {
  // The straight route is short, and keeps conjugates together. The others go round the folds that it meets.
  const ComplexVector starts = round == 0 ? nearby.store_.representatives() : nearby.store_.centres();
  FirstPaths firsts;
  track_batch(compile_homotopy(nearby.store_.scaled().polynomials, store_.scaled().polynomials,
                               round == 0 ? 1 : random_gamma(round)),
              starts, round, std::array{SignFlip{0}}, firsts);
  save();
}

void PathSearch::absorb(const std::vector<Root>& roots) {
  ComplexVector points;
  for (const Root& root : roots) {
    ComplexVector point;
    if (root.estimate) {
      point = root.estimate();
    } else {
      for (const Ball& value : to_box(root.enclose(64), 64)) point.push_back(value.approximation());
    }
    std::ranges::copy(store_.scaling().scaled(point), std::back_inserter(points));
  }
  store_.absorb(points, true, search_.budget);
}

void PathSearch::save_count(const ModularCount& count) {
  record_.count = count;
  save();
}

void PathSearch::save() {
  if (search_.checkpoint == nullptr) return;
  record_.points = store_.representatives();
  search_.checkpoint->update(key_, record_);
}

}  // namespace triad
