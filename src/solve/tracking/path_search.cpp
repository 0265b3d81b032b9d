#include "solve/tracking/path_search.hpp"

#include <fmt/core.h>

#include <random>

#include "solve/tracking/exponential_form.hpp"
#include "solve/tracking/paths.hpp"
#include "solve/tracking/start_system.hpp"

namespace triad {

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

void PathSearch::track(const Homotopy& homotopy, std::span<const Complex> starts, unsigned care) {
  const Endpoints endpoints = track_paths(homotopy, starts, {care, search_.options.use_vectors},
                                          search_.budget, search_.options.cluster);
  paths_ += endpoints.ends.size();
  ComplexVector settled;
  ComplexVector near;
  ComplexVector far;
  for (std::size_t path = 0; path < endpoints.ends.size(); ++path) {
    if (endpoints.ends[path] == PathEnd::infinite) continue;
    const auto point = std::span(endpoints.points).subspan(path * homotopy.unknowns, homotopy.unknowns);
    constexpr double far_square = 1e4;
    const bool is_far =
        std::ranges::any_of(point, [](Complex value) { return std::norm(value) > far_square; });
    std::ranges::copy(point, std::back_inserter(endpoints.ends[path] == PathEnd::settled ? settled
                                                : is_far                                 ? far
                                                                                         : near));
  }
  const std::size_t singular = store_.absorb(settled, true, search_.budget);
  hints_at_curves_ = hints_at_curves_ || singular > 0;
  unresolved_ += singular + store_.absorb(near, false, search_.budget);
  store_.absorb(far, false, search_.budget);  // Those that fail here are nearly always diverging slowly.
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
  const std::size_t batch = 512 * processes * search_.budget.jobs() * start.group_order();
  // First roots of orbits crowd at low numbers. A prime stride spreads them, so that the pace is even.
  constexpr std::size_t stride = 2'147'483'647;
  while (record_.started < total) {
    const std::size_t end = std::min(total, record_.started + batch);
    ComplexVector starts;
    for (std::size_t k = record_.started; k < end; ++k) start.append_if_first(k * stride % total, starts);
    track(homotopy, starts, round);
    record_.started = end;
    save();
    meter.update(end);
    if (between_batches()) return;
  }
}

void PathSearch::track_again(unsigned round, const std::function<bool()>& between_batches) {
  if (equations_.cosine_sine_pairs.empty() || round % 2 == 0) return track_all(round, between_batches);
  if (std::exchange(last_twin_round_, round) == round) return;
  const ExponentialForm form(equations_);
  PathSearch twin(form.equations(), Scaling(form.equations()), search_);
  std::size_t taken = 0;
  const auto take_new_roots = [&] {
    const ComplexVector centres = twin.store_.centres(false);
    for (const std::size_t size = equations_.unknowns; taken < twin.store_.size(); ++taken) {
      ComplexVector point(size);
      for (std::size_t j = 0; j < size; ++j)
        point[j] = centres[taken * size + j] * to_double(twin.store_.scaling().unit(j));
      if (!store_.has_root_near(form.original(point)))
        store_.adopt(form.original(twin.store_.roots()[taken]));
    }
    return between_batches();
  };
  twin.track_all(round, take_new_roots);
  take_new_roots();
  paths_ += twin.paths_;
}

void PathSearch::track_from(const PathSearch& nearby, unsigned round) {
  // A complex route does not keep conjugates together, but it does keep the sign symmetries.
  const ComplexVector starts = nearby.store_.centres(round == 0);
  track(
      compile_homotopy(nearby.store_.scaled().polynomials, store_.scaled().polynomials, random_gamma(round)),
      starts, round);
  save();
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
