#include "states/states.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "roots/routes/routes.hpp"
#include "roots/tracking/start_system.hpp"
#include "states/same_family.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

/// The equations of one slice. Its unknowns are those that it leaves free, the drift speeds, and the
/// reciprocal of the pivots' product, which keeps them from vanishing.
struct SliceSystem {
  Equations equations;
  /// The problem's unknowns and then three speeds, in those.
  std::vector<Polynomial> originals;
};

SliceSystem slice_system(const Formulation& formulation, const Slice& slice, bool travelling) {
  const Discretisation& flow = formulation.flow.value();
  const std::size_t count = formulation.system.unknowns.size();
  std::vector<bool> vanishes(count);
  for (const RotatingPair& pair : slice.zeros) vanishes[pair.cosine] = vanishes[pair.sine] = true;
  for (const RotatingPair& pair : slice.pivots) vanishes[pair.sine] = true;
  SliceSystem result{{}, std::vector<Polynomial>(count + 3)};
  Equations& equations = result.equations;
  const auto new_unknown = [&](double norm) {
    equations.norms.push_back(norm);
    return Polynomial::variable(equations.unknowns++);
  };
  const std::vector<double> norms = flow.norms();
  for (std::size_t j = 0; j < count; ++j) {
    if (!vanishes[j]) result.originals[j] = new_unknown(norms[j]);
  }
  const std::vector<Translation> drifts = moving_directions(
      flow, travelling ? uniform_directions(flow, false) : std::vector<Translation>(), slice);
  std::vector<Polynomial> images(result.originals.begin(), result.originals.end() - 3);
  for (const Translation& drift : drifts) {
    const Polynomial& speed = images.emplace_back(new_unknown(1));
    for (std::size_t axis = 1; axis <= 3; ++axis)
      result.originals[count + axis - 1] += speed * Gaussian(drift.at(axis));
  }
  equations.polynomials =
      substitute_all(in_drifting_frame(flow, formulation.system.polynomials, drifts), images);
  if (slice.pivots.empty()) return result;
  Polynomial product = new_unknown(1);
  for (const RotatingPair& pivot : slice.pivots) product = product * result.originals[pivot.cosine];
  equations.polynomials.push_back(product - 1);
  return result;
}

std::vector<Root> real_families(const RootSet& found, const SliceSystem& system, const Slice& slice) {
  std::vector<Root> real;
  for (const Root& root : found.roots) {
    if (root.real) real.push_back(mapped_root(root, system.originals));
  }
  return without_translates(real, slice);
}

constexpr std::string_view branch_point_warning = "a listed state may be a branch point of families";

struct Families {
  States states{Status::families, {}, {}};
  /// Whether any slice with a pivot has a complex root.
  bool anything_moves = false;
  bool may_branch = false;
};

Families find_families(const Formulation& formulation, const std::vector<RotatingPair>& pairs,
                       bool travelling, const Search& search) {
  Families families;
  auto& [states, anything_moves, may_branch] = families;
  const BranchPointTest branch_points(formulation, travelling);
  RootSet& total = states.found;
  total.completeness = Completeness::proved;
  const std::vector<Slice> slices = slices_of(pairs);
  const ProgressMeter meter(search.budget, "fixing phases, cases", slices.size());
  for (std::size_t done = 0; done < slices.size() && !total.stopped; meter.update(++done)) {
    const auto slice = std::make_shared<const Slice>(slices[done]);
    const SliceSystem system = slice_system(formulation, *slice, travelling);
    SolveOptions options = search.options;
    if (options.method == Method::numerical && !(system.equations.is_square() && slice->zeros.empty()))
      options.method = Method::automatic;
    const RootSet found = find_roots(system.equations, {options, search.budget, search.checkpoint});
    total.merge_record(found);
    anything_moves = anything_moves || (!slice->pivots.empty() && found.dimension != -1);
    if (found.dimension > 0) {
      total.dimension = std::max(total.dimension.value_or(0),
                                 found.dimension.value_or(0) + static_cast<int>(slice->pivots.size()));
    }
    for (Root& root : real_families(found, system, *slice)) {
      may_branch = may_branch || branch_points.may_branch_off(*slice, root);
      total.roots.push_back(std::move(root));
      states.slices.push_back(slice);
    }
  }
  if (may_branch) {
    total.warnings.push_back(
        fmt::format("{}; its multiplicity counts only the states with its own translation symmetry",
                    branch_point_warning));
  }
  if (travelling) drop_relabelled(formulation, states);
  if (total.stopped) states.status = Status::unknown;
  if (total.dimension && !total.stopped) {
    states.status = Status::infinite;
    total.roots.clear();
    states.slices.clear();
    total.warnings.emplace_back(
        "there are infinitely many complex solutions even with the phases fixed; a [[symmetry]] may make "
        "them finite");
  }
  return families;
}

}  // namespace

bool is_hopeless(const Discretisation& flow) {
  constexpr std::size_t hopeless_unknowns = 150;
  const std::size_t unknowns = flow.space.unknowns.size();
  constexpr double hopeless_terms = 2e6;
  const double terms = estimated_terms(flow);
  if ((unknowns < hopeless_unknowns && terms < hopeless_terms) || terms < 20 * static_cast<double>(unknowns))
    return false;
  if (flow.spec.kind().is_fluid && flow.spec.kind().mean == MeanMode::never) {
    // Parallel waves do not interact, and a mean force settles the matter.
    std::vector<RationalVector> waves;
    for (const auto& [wave, members] : flow.space.active) waves.push_back({wave[1], wave[2], wave[3]});
    return rank(matrix_of_rows(waves, 3)) >= 2 && flow.spec.conditions.empty();
  }
  return true;
}

bool refuse_if_hopeless(const Discretisation& flow) {
  const std::size_t unknowns = flow.space.unknowns.size();
  if (is_hopeless(flow)) throw too_many_paths(unknowns, Integer(1) << unknowns);
  return true;
}

bool skip_if_hopeless(const Discretisation& flow) {
  const bool can_search =
      flow.space.real && flow.spec.conditions.empty() && flow.space.unknowns.size() <= bounds::dense_unknowns;
  return can_search ? !is_hopeless(flow) : refuse_if_hopeless(flow);
}

Equations equations_of(const Formulation& formulation) {
  Equations equations{formulation.system.unknowns.size(), formulation.system.polynomials, {}, {}};
  if (formulation.flow) {
    equations.norms = formulation.flow->norms();
    equations.cosine_sine_pairs = formulation.flow->cosine_sine_pairs();
  }
  return equations;
}

bool States::has_families() const {
  return std::ranges::any_of(slices, [](const auto& slice) { return !slice->pivots.empty(); });
}

void add_missing_roots(std::span<const Root> roots, std::size_t unknowns, States& states) {
  constexpr Precision precision = 512;
  const auto box_of = [&](const Root& root) {
    return to_box(std::span<const Enclosure>(root.enclose(precision)).first(unknowns), precision);
  };
  RootSet& found = states.found;
  std::vector<Box> listed;
  for (const Root& root : found.roots) {
    if (root.real) listed.push_back(box_of(root));
  }
  const std::size_t before = found.roots.size();
  for (const Root& root : roots) {
    if (!root.real) continue;
    const Box box = listed.empty() ? Box() : box_of(root);
    if (std::ranges::any_of(listed, [&](const Box& other) { return boxes_overlap(box, other); })) continue;
    found.roots.push_back(root);
    found.roots.back().is_copy = false;
    found.roots.back().hits = 0;
  }
  if (found.roots.size() == before) return;
  states.slices.clear();
  if (states.status == Status::infinite) return;
  found.completeness = Completeness::unproved;
  found.dimension.reset();
  states.status = Status::finite;
}

States to_states(RootSet found) {
  Status status =
      found.roots.empty() || (!found.dimension && found.hints_at_curves) ? Status::unknown : Status::finite;
  if (found.dimension == -1) status = Status::none;
  if (found.dimension > 0) status = Status::infinite;
  if (found.stopped) status = Status::unknown;
  return {status, std::move(found), {}};
}

States find_states(const Formulation& formulation, bool travelling, const Search& search) {
  if (!formulation.is_written()) {
    const std::size_t unknowns = formulation.system.unknowns.size();
    return to_states({.stopped = too_many_paths(unknowns, Integer(1) << unknowns)});
  }
  const Equations whole = equations_of(formulation);
  const std::vector<RotatingPair> pairs = formulation.flow && formulation.is_square()
                                              ? rotating_pairs(*formulation.flow)
                                              : std::vector<RotatingPair>();
  if (pairs.empty()) {
    States states = to_states(find_roots(whole, search));
    if (travelling)
      states.found.warnings.emplace_back(
          "'travelling' has no effect: the force and the symmetries leave no direction to drift along");
    return states;
  }
  constexpr std::size_t most_sliced_unknowns = 40;
  if (whole.unknowns > most_sliced_unknowns) {
    if (const std::optional<LimitError> too_large = announce_size(whole, search.budget.quiet()))
      return to_states({.stopped = too_large});
  }
  // Slices can be hard however few the paths are, so they are solved only if they all turn out to be easy.
  const bool is_a_try = seeks_cheap_grade(whole, search.options);
  constexpr Seconds time_for_a_try{4};
  const Budget budget = is_a_try ? search.budget.within(time_for_a_try) : search.budget;
  auto [families, anything_moves, may_branch] =
      find_families(formulation, pairs, travelling, {search.options, budget, search.checkpoint});
  const std::optional<LimitError>& stopped = families.found.stopped;
  if (is_a_try && stopped && stopped->limit() != Limit::interrupt && !search.budget.is_over())
    return to_states({.stopped = too_many_paths(whole.unknowns, bezout_number(whole))});
  if (anything_moves || families.status != Status::families) return std::move(families);
  // No translation moves a real state, so the roots may be finitely many, and have multiplicities worth
  // knowing.
  RootSet found = find_roots(whole, search);
  if (!found.dimension || *found.dimension > 0) {
    families.found.stopped = found.stopped;
    return std::move(families);
  }
  if (travelling) found.completeness = std::min(found.completeness, families.found.completeness);
  if (may_branch) found.warnings.emplace_back(branch_point_warning);
  return to_states(std::move(found));
}

}  // namespace triad
