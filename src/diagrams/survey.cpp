#include "diagrams/survey.hpp"

#include <fmt/format.h>

#include <cmath>

#include "branches/tracing/polynomial_branches.hpp"
#include "branches/tracing/sampled_branches.hpp"
#include "diagrams/extensions.hpp"
#include "nonlinear/tolerances.hpp"
#include "results/describe.hpp"
#include "states/identity.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// Elimination is tried up to this many unknowns, for this long.
constexpr std::size_t most_eliminated_unknowns = 7;
constexpr Seconds elimination_time{6};
/// Evenly spaced solution sets from which branches are followed, and the most that are added near events.
constexpr std::size_t seeding_values = 17;
constexpr std::size_t most_added_values = 3 * seeding_values;

constexpr const char* not_isolated =
    "at some values not all complex states are isolated; branches are followed only from those that are";

SolveOptions tracking_alone(SolveOptions options) {
  options.method = Method::numerical;
  options.algorithm.reset();
  return options;
}

bool refuse_whole_diagram(const Discretisation& flow) {
  if (!is_hopeless(flow)) return true;
  throw LimitError(Limit::size, fmt::format("{} unknowns are too many for all branches: save the states of "
                                            "'triad solve', and follow one with 'triad bifurcations --from'",
                                            flow.space.unknowns.size()));
}

States unless_stopped(States states) {
  if (states.found.stopped) throw LimitError(*states.found.stopped);
  return states;
}

/// A simple one, well inside.
Rational value_between(double from, double to) {
  return simplest_between((2 * from + to) / 3, (from + 2 * to) / 3);
}

/// Elimination costs many times a basis over Q at one value. Throws `LimitError` if even that is slow.
void require_quick_basis(const ParameterFamily& family, const Budget& budget) {
  constexpr Seconds quick{0.4};
  const Formulation sample =
      family.at(value_between(to_double(family.range().low), to_double(family.range().high)), budget);
  const std::vector<Polynomial>& equations = sample.system.polynomials;
  BasisJob job({equations, family.unknowns()}, {Algorithm::singular_std, MonomialOrder::grevlex(), false},
               budget);
  while (!job.finished(Seconds(0.005))) {
    budget.check();
    if (job.processor_time() > quick) throw LimitError(Limit::time, "a basis over the rationals is slow");
  }
}

/// Values between zero and the spacing of the even ones, in geometric progression.
std::vector<Rational> small_values(const ParameterRange& range, const Scales& scales) {
  const double spacing = to_double(range.high - range.low) / (seeding_values - 1);
  const double smallest = scales.parameter_floor > 0
                              ? tolerance::smallest_seed * scales.parameter_floor
                              : std::min(std::abs(to_double(range.low)), std::abs(to_double(range.high)));
  const double ratio =
      std::max(tolerance::seed_ratio, std::pow(spacing / smallest, 1.0 / tolerance::most_small_seeds));
  std::vector<Rational> values;
  for (double size = spacing; size / ratio >= smallest; size /= ratio) {
    const Rational value = value_between(size / ratio, size / std::sqrt(ratio));
    for (const Rational& signed_value : {Rational(-value), value}) {
      if (signed_value > range.low && signed_value < range.high) values.push_back(signed_value);
    }
  }
  return values;
}

}  // namespace

Survey::Survey(const Problem& problem, const ParameterRange& range, const SolveOptions& options,
               Seconds patience)
    : budget_(options.limits),
      family_(problem, range, options.plotted, budget_, refuse_whole_diagram),
      checkpoint_(open_checkpoint(options, family_.symbolic(), problem.travelling, budget_)),
      search_{options, budget_, checkpoint_ ? &*checkpoint_ : nullptr},
      solver_(family_, search_, patience),
      tracking_(tracking_alone(options)),
      isolated_(family_, {tracking_, budget_}, patience),
      diagram_(family_.empty_diagram()) {
  if (options.certificate)
    throw InputError("a certificate is for one value of the parameter: save it with 'solve'");
  if (const std::optional<Discretisation>& flow = family_.symbolic().flow; flow && flow->spec.harmonics > 0) {
    warn("the states are periodic in time, and period doublings and the births of tori are not looked for");
  }
}

Rational Survey::value_at(std::size_t step, std::size_t steps) const {
  const ParameterRange& range = family_.range();
  return range.low + (range.high - range.low) * fraction(step, steps - 1);
}

Result Survey::result_at(const Rational& value) {
  // The checkpoint keeps it whole, so that resuming costs nothing.
  const SolveOptions& options = search_.options;
  const std::string key = result_key(value, options, family_.symbolic().warnings);
  const std::optional<std::string> stored = checkpoint_ ? checkpoint_->find_finished(key) : std::nullopt;
  Result result;
  if (stored) {
    result = parse_result(*stored, options.checkpoint.value_or("").string());
  } else {
    const Formulation formulation = family_.at(value, budget_);
    result = describe(formulation, family_.travelling(), unless_stopped(solver_.solve(formulation, value)),
                      search_);
    if (checkpoint_) checkpoint_->finish(key, to_json(result));
  }
  keep_seeds(value, result.status, seeds_of(family_, result, value));
  return result;
}

void Survey::keep_seeds(const Rational& value, Status status, std::vector<Seed> seeds) {
  seeds_[value] = std::move(seeds);
  if (status != Status::infinite) return;
  warn(not_isolated);
  if (!seeds_[value].empty()) return;
  unless_dependent([&] {
    const States states = unless_stopped(isolated_.solve(family_.at(value, budget_), value));
    seeds_[value] = seeds_of(family_, states, value);
  });
}

void Survey::unless_dependent(const std::function<void()>& track) {
  try {
    track();
  } catch (const InputError&) {
    warn(not_isolated);
  }
}

const std::vector<Seed>& Survey::seeds_at(const Rational& value) {
  const auto find = [&] {
    const Formulation formulation = family_.at(value, budget_);
    if (checkpoint_ && solver_.seeds_as_it_solves(formulation)) return static_cast<void>(result_at(value));
    const States states = unless_stopped(solver_.seeds(formulation, value));
    keep_seeds(value, states.status, seeds_of(family_, states, value));
  };
  if (seeds_.contains(value)) return seeds_.at(value);
  if (search_.options.method == Method::numerical) {
    unless_dependent(find);
  } else {
    find();
  }
  return seeds_[value];
}

void Survey::eliminate(bool insists) {
  const Method method = search_.options.method;
  const bool tries = method == Method::exact || method == Method::eigen ||
                     (method == Method::automatic && family_.unknowns() <= most_eliminated_unknowns);
  if (insists && family_.has_families()) {
    throw InputError(
        "elimination cannot find the bifurcations of families: fix their phase with a [[symmetry]], or use "
        "--method auto");
  }
  if (insists && !family_.is_rational())
    throw InputError(fmt::format("elimination needs equations that are rational in {}: use --method auto",
                                 family_.range().name));
  if (!tries || family_.has_families() || !family_.is_rational()) return;
  try {
    if (method == Method::automatic) require_quick_basis(family_, budget_);
    const CriticalValues& found =
        exact_.emplace(critical_values(family_, insists ? budget_ : budget_.within(elimination_time)));
    if (found.stopped) throw LimitError(*found.stopped);
    std::vector<std::string> gaps = found.gaps;
    if (!found.escapes.empty()) gaps.emplace_back("a state may run to infinity within the range");
    for (const std::string& gap : gaps) warn("elimination does not prove the list complete: " + gap);
    const std::optional<Discretisation>& flow = family_.symbolic().flow;
    if (gaps.empty() && !(flow && flow->spec.harmonics > 0)) diagram_.completeness = Completeness::proved;
  } catch (const LimitError& error) {
    budget_.check();
    if (insists || error.limit() == Limit::memory) throw;
    warn("elimination did not finish in time; 'bifurcations --method exact' waits for it");
  }
}

std::optional<Rational> Survey::unvisited_value(const std::vector<FollowedEvent>& followed) const {
  struct Cut {
    double value;
    double margin;
  };
  std::vector<Cut> cuts{{to_double(family_.range().low), 0}, {to_double(family_.range().high), 0}};

  for (const Event& event : list_events(exact_, followed, 1)) {
    const double value = event.value.real();
    cuts.push_back({value, event.uncertainty + tolerance::narrowest_stretch * std::abs(value)});
  }
  if (exact_) {
    for (const RealNumber& escape : exact_->escapes)
      cuts.push_back(
          {escape.approximation(), tolerance::narrowest_stretch * std::abs(escape.approximation())});
  }
  std::ranges::sort(cuts, {}, &Cut::value);
  // A branch can lie wholly between two events, or stay close to the one that bears it.
  std::vector<std::pair<double, double>> stretches;
  for (std::size_t j = 1; j < cuts.size(); ++j) {
    const double from = cuts[j - 1].value + cuts[j - 1].margin;
    const double to = cuts[j].value - cuts[j].margin;
    if (j > 1 && j + 1 < cuts.size()) stretches.emplace_back(from, to);
    for (const auto& [event, oscillatory, neighbourhood] : followed) {
      if (!neighbourhood) continue;
      const double value = event.value.real();
      if (std::abs(value - cuts[j - 1].value) <= cuts[j - 1].margin + event.uncertainty)
        stretches.emplace_back(from, std::min(to, from + *neighbourhood));
      if (std::abs(value - cuts[j].value) <= cuts[j].margin + event.uncertainty)
        stretches.emplace_back(std::max(from, to - *neighbourhood), to);
    }
  }
  for (const auto& [from, to] : stretches) {
    const auto next = seeds_.upper_bound(Rational(from));
    if (to - from > tolerance::narrowest_stretch * std::abs(to) && next != seeds_.end() && next->first >= to)
      return value_between(from, to);
  }
  return std::nullopt;
}

void Survey::expect(std::size_t steps) {
  std::vector<Rational> values;
  for (std::size_t step = 0; step < steps; ++step) {
    if (Rational value = value_at(step, steps); !seeds_.contains(value)) values.push_back(std::move(value));
  }
  solver_.expect(values);
}

void Survey::follow_branches() {
  // A sweep's values, which include both ends, serve instead if they lie twice as close.
  const bool is_dense = seeds_.size() >= 2 * seeding_values;
  expect(seeding_values);
  const ProgressMeter meter(budget_, "solving along the range, values", seeding_values);
  std::vector<Seed> seeds;
  for (std::size_t step = 0; step < seeding_values; meter.update(++step)) {
    const Rational value = value_at(step, seeding_values);
    std::ranges::copy(is_dense ? seeds_.lower_bound(value)->second : seeds_at(value),
                      std::back_inserter(seeds));
  }
  if (family_.is_rational()) {
    scales_ = scales_of(family_, seeds);
  } else {
    systems_[{}] = std::make_unique<SampledBranches>(model(), seeds, search_.options.continuation);
  }
  BranchTracer& tracer = tracer_.emplace(family_, std::bind_front(&Survey::system_for, this), budget_);
  trace(std::move(seeds));
  // A proved list of events shows where the branches are.
  if (diagram_.completeness != Completeness::proved && family_.is_rational()) {
    for (const Rational& value : small_values(family_.range(), scales_)) trace(seeds_at(value));
  }
  // A sweep's own values come after those, so that they can only add branches.
  for (const auto& [value, known] : seeds_) trace(known);
  for (std::size_t added = 0; added < most_added_values; ++added) {
    const std::optional<Rational> value = unvisited_value(tracer.events());
    if (!value) break;
    trace(seeds_at(*value));
  }
  tracer.sort();
}

const BranchSystem& Survey::system_for(const Seed& seed) {
  if (!family_.is_rational()) return *systems_.begin()->second;
  const Slice slice = slice_of(family_.pairs(), seed.state);
  std::vector<std::size_t> key;
  for (const RotatingPair& pivot : slice.pivots) key.push_back(pivot.sine);
  std::unique_ptr<const BranchSystem>& system = systems_[key];
  if (!system)
    system =
        std::make_unique<PolynomialBranches>(family_, slice, scales_, search_.options.continuation, budget_);
  return *system;
}

void Survey::trace(std::vector<Seed> seeds) {
  // Routes list the same states in different orders.
  std::ranges::sort(seeds, {}, [](const Seed& seed) { return std::pair(seed.parameter, seed.state.list()); });
  for (const Seed& seed : seeds) {
    if (seed.simple) tracer_.value().add(seed);
  }
}

std::vector<std::vector<std::size_t>> Survey::branches_of(const Result& result, const Rational& value) {
  budget_.check();
  std::vector<std::vector<std::size_t>> branches(result.solutions.size());
  std::ranges::transform(seeds_of(family_, result, value), branches.begin(), [&](const Seed& seed) {
    return tracer_ ? tracer_->branches_through(seed) : std::vector<std::size_t>();
  });
  return branches;
}

const FamilyModel& Survey::model() {
  if (model_) return *model_;
  // The problem's own value may lie outside the range, where it breaks down.
  Problem inside = family_.problem();
  inside.set(family_.range().name, ordinary_value(family_.range()));
  return model_.emplace(family_, floating_.emplace(inside, budget_), budget_);
}

void Survey::collect() {
  if (std::exchange(is_collected_, true)) return;
  if (tracer_) {
    diagram_.curves = tracer_->curves();
    diagram_.branches = tracer_->labels();
    for (const TracingTrouble& trouble : tracer_->troubles())
      warn(trouble.kind == TracingTrouble::Kind::lost ? "a branch could not be followed to its end"
                                                      : trouble.text(family_.range().name));
  }
  diagram_.events =
      list_events(exact_, tracer_ ? tracer_->events() : std::vector<FollowedEvent>(), search_.options.digits);
}

void Survey::extend(const Problem& problem, const DiagramOptions& extent) {
  collect();
  if (extent.orbits || extent.second ||
      std::ranges::count(diagram_.events, EventKind::hopf, &Event::kind) > 0)
    extend_diagram(problem, model(), search_.options.continuation, extent, diagram_);
}

Bifurcations Survey::finish() {
  if (checkpoint_) checkpoint_->flush();
  collect();
  return std::move(diagram_);
}

Bifurcations Survey::abandon(const std::string& what_is_known) {
  diagram_.stopped = true;
  warn("the run stopped early: " + what_is_known);
  return finish();
}

}  // namespace triad
