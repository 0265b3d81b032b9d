#include "orbits/orbit_list.hpp"

#include <fmt/format.h>

#include "support/parallel.hpp"
#include "support/text.hpp"

namespace triad {

OrbitRecord* OrbitList::holder_of(const ClosedTrack& closed) {
  const auto found =
      std::ranges::find_if(records_, [&](const OrbitRecord& known) { return known.closed.holds(closed); });
  return found == records_.end() ? nullptr : &*found;
}

std::vector<OrbitList::Outcome> OrbitList::add(std::span<const Loop> guesses, const PeriodBound& bound) {
  struct Attempt {
    std::optional<ClosedTrack> rough;
    OrbitRecord* known = nullptr;
    std::size_t hits = 1;
    std::size_t number = 0;
    std::optional<OrbitRecord> record;
  };
  const auto is_within = [&](const ClosedTrack& closed, double margin) {
    const double turns = bound.group.has_translations() ? 1 : static_cast<double>(closed.turns().value_or(1));
    return turns * closed.loop().time <= (1 + margin) * bound.longest;
  };
  std::vector<Attempt> attempts(guesses.size());
  parallel_for(guesses.size(), budget_, [&](std::size_t k) {
    attempts[k].hits = guesses[k].hits;
    attempts[k].rough = solver_.approach(guesses[k], bound.longest);
    if (attempts[k].rough) attempts[k].known = holder_of(*attempts[k].rough);
  });

  std::vector<Attempt*> fresh;
  std::vector<Outcome> outcomes;
  for (Attempt& attempt : attempts) {
    attempt.number = ++tally_.starts;
    outcomes.push_back({attempt.rough.has_value()});
    if (!attempt.rough) continue;
    ++tally_.converged;
    if (attempt.known != nullptr) outcomes.back().hits = attempt.known->orbit.hits += attempt.hits;
    if (attempt.known != nullptr || !is_within(*attempt.rough, 1e-3)) continue;
    const auto same = std::ranges::find_if(
        fresh, [&](const Attempt* other) { return other->rough.value().holds(*attempt.rough); });
    if (same == fresh.end()) {
      fresh.push_back(&attempt);
    } else {
      (*same)->hits += attempt.hits;
    }
  }

  const auto keep_finished = [&] {
    for (Attempt* attempt : fresh) {
      if (!attempt->record || !attempt->record->is_isolated) {
        (attempt->record ? in_families_ : unpolished_) += attempt->hits;
      } else if (OrbitRecord* known = holder_of(attempt->record->closed)) {
        known->orbit.hits += attempt->hits;
      } else if (is_within(attempt->record->closed, 0)) {
        records_.emplace_back(std::move(*attempt->record)).orbit.hits = attempt->hits;
        tally_.last_new = attempt->number;
        outcomes[static_cast<std::size_t>(attempt - attempts.data())].hits = 1;
      }
    }
  };
  try {
    parallel_for(fresh.size(), budget_, [&](std::size_t k) {
      if (std::optional<OrbitSolver::Solved> solved = solver_.polish(fresh[k]->rough.value()))
        fresh[k]->record = OrbitRecord(std::move(*solved), solver_, budget_);
    });
  } catch (const LimitError&) {
    std::erase_if(fresh, [](const Attempt* attempt) { return !attempt->record; });
    keep_finished();
    throw;
  }
  keep_finished();
  return outcomes;
}

Orbits OrbitList::listed() const {
  std::vector<const OrbitRecord*> sorted;
  for (const OrbitRecord& record : records_) sorted.push_back(&record);
  std::ranges::stable_sort(sorted, {}, [&](const OrbitRecord* record) {
    return solver_.group().has_translations() ? record->orbit.closing_time()
                                              : record->orbit.period.value_or(0);
  });
  Orbits orbits;
  orbits.warnings = solver_.dynamics().model().warnings();
  std::vector<Solution> starts;
  for (const OrbitRecord* record : sorted) {
    orbits.orbits.push_back(record->orbit);
    starts.push_back(record->start);
    if (!record->has_settled_multipliers)
      orbits.warnings.push_back(fmt::format(
          "the multipliers of orbit {} did not settle, so its count of unstable ones may be wrong",
          starts.size()));
  }
  orbits.starts = solver_.dynamics().listed(std::move(starts));
  if (in_families_ > 0) {
    orbits.warnings.push_back(
        fmt::format("{} led to an orbit with a further multiplier of 1; families of orbits, as a conserved "
                    "quantity makes them, "
                    "are not listed",
                    counted(in_families_, "start")));
  }
  // Among many guesses, a few always come to rest where there is no orbit.
  if (100 * unpolished_ > tally_.converged) {
    orbits.warnings.push_back(
        fmt::format("{} led to a path that nearly closes, but to no simple orbit; it may be one of a family",
                    counted(unpolished_, "start")));
  }
  return orbits;
}

}  // namespace triad
