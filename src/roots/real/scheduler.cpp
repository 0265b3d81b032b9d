#include "roots/real/scheduler.hpp"

#include <deque>
#include <memory>

#include "proof/json.hpp"
#include "roots/checkpoint.hpp"
#include "support/cluster_batch.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace nlohmann {

template <>
struct adl_serializer<triad::Vector> {
  static void to_json(json& stored, const triad::Vector& vector) { stored = vector.list(); }
  static void from_json(const json& stored, triad::Vector& vector) {
    vector = stored.get<std::vector<double>>();
  }
};

template <>
struct adl_serializer<triad::Dense> {
  static void to_json(json& stored, const triad::Dense& matrix) { stored = matrix.plain(); }
  static void from_json(const json& stored, triad::Dense& matrix) {
    matrix = triad::Dense(stored.get<triad::Matrix<double>>());
  }
};

}  // namespace nlohmann

namespace triad::sos {

/// A setting with how far its attempt has come, for another process.
struct Assignment {
  Setting setting;
  std::optional<Iterate> iterate;
  std::optional<Outcome> outcome;
};

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting, classes, equations, consequences, constraints, roots, seed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Iterate, scalings, spectra, multipliers, moments, shift, steps)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, identity, new_roots, mean, widest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, setting, iterate, outcome)

namespace {

template <class Record>
Record record_from(std::string_view text) {
  return read_record(text, [](const nlohmann::json& stored) { return stored.get<Record>(); });
}

constexpr std::chrono::seconds slice{2};

/// An assignment, with its matrices while it runs in this process.
struct Job {
  Assignment assignment;
  std::unique_ptr<Attempt> attempt;

  void advance(Clock::time_point pause, const Budget& budget) {
    try {
      if (!attempt) attempt = std::make_unique<Attempt>(assignment.setting, assignment.iterate);
      assignment.outcome = attempt->advance(pause, budget);
      assignment.iterate = attempt->iterate();
    } catch (const lapack::Breakdown&) {
      assignment.outcome.emplace();
    }
    if (!assignment.outcome) return;
    attempt.reset();
    assignment.iterate.reset();
  }
};

/// One slice. Jobs are taken in order, so at most `at_once` hold their matrices; spare threads help those.
void advance_here(std::span<Job* const> jobs, std::size_t at_once, const Budget& budget) {
  const std::size_t running = std::min(at_once, jobs.size());
  if (running == 0) return;
  const Clock::time_point pause = Clock::now() + slice;
  parallel_for(jobs.size(), budget.with_jobs(running), [&](std::size_t k) {
    if (k < running || Clock::now() < pause)
      jobs[k]->advance(pause, budget.with_jobs(budget.jobs() / running));
  });
}

std::string packed(std::span<Job* const> jobs) {
  nlohmann::json all = nlohmann::json::array();
  for (const Job* job : jobs) all.emplace_back(job->assignment);
  return all.dump();
}

/// The jobs are dealt in turn, to this process first.
void advance_on_cluster(const std::vector<Job*>& jobs, std::size_t at_once, Cluster& cluster,
                        const Budget& budget) {
  std::vector<std::vector<Job*>> shares(cluster.workers() + 1);
  for (std::size_t k = 0; k < std::min(jobs.size(), shares.size() * at_once); ++k)
    shares[k % shares.size()].push_back(jobs[k]);
  const auto request_for = [&](std::size_t worker) {
    return std::string(attempts_request) + packed(shares[worker + 1]);
  };
  const std::vector<std::string> replies = run_batch(
      &cluster, request_for, [&] { advance_here(shares[0], at_once, budget); }, budget);
  for (std::size_t worker = 0; worker < replies.size(); ++worker) {
    auto answers = record_from<std::vector<Assignment>>(replies[worker]);
    for (std::size_t k = 0; k < shares[worker + 1].size(); ++k)
      *shares[worker + 1][k] = {std::move(answers.at(k)), nullptr};
  }
}

/// An outcome only proposes, but its sizes must be those of its setting.
bool fits(const Outcome& outcome, const Setting& setting) {
  const std::size_t size = setting.classes.size();
  const auto is_form = [&](const Dense& form) { return form.rows() == size && form.columns() == size; };
  return std::ranges::all_of(outcome.new_roots,
                             [&](const Vector& root) { return root.size() + 1 == size; }) &&
         (outcome.mean.rows() == 0 || is_form(outcome.mean)) &&
         (outcome.widest.rows() == 0 || is_form(outcome.widest));
}

class Schedule {
 public:
  Schedule(std::vector<Setting> settings, std::vector<std::optional<Outcome>>& outcomes,
           Checkpoint* checkpoint)
      : outcomes_(outcomes), checkpoint_(checkpoint) {
    outcomes.assign(settings.size(), std::nullopt);
    for (Setting& setting : settings) jobs_.push_back({{std::move(setting), {}, {}}, nullptr});
    for (std::size_t k = 0; k < jobs_.size() && checkpoint != nullptr; ++k) {
      keys_.push_back("region " + fingerprint(nlohmann::json(jobs_[k].assignment).dump()));
      if (const std::optional<std::string> stored = checkpoint->find_finished(keys_[k])) restore(k, *stored);
    }
  }

  [[nodiscard]] std::vector<Job*> unfinished() {
    std::vector<Job*> jobs;
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      if (!outcomes_[k]) jobs.push_back(&jobs_[k]);
    }
    return jobs;
  }

  void collect() {
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      std::optional<Outcome> outcome = std::exchange(jobs_[k].assignment.outcome, std::nullopt);
      if (!outcome) continue;
      if (checkpoint_ != nullptr) checkpoint_->finish(keys_[k], nlohmann::json(*outcome).dump());
      outcomes_[k] = std::move(outcome);
    }
  }

 private:
  void restore(std::size_t k, const std::string& stored) {
    try {
      if (auto outcome = record_from<Outcome>(stored); fits(outcome, jobs_[k].assignment.setting))
        outcomes_[k] = std::move(outcome);
    } catch (const InputError&) {
      // The region is simply done again.
    }
  }

  std::vector<Job> jobs_;
  std::vector<std::string> keys_;
  std::vector<std::optional<Outcome>>& outcomes_;
  Checkpoint* checkpoint_;
};

}  // namespace

void attempt_all(std::vector<Setting> settings, std::vector<std::optional<Outcome>>& outcomes,
                 const Cost& cost, const Search& search) {
  const std::size_t total = settings.size();
  const std::size_t at_once = std::max<std::size_t>(cost.regions_at_once(search.budget), 1);
  Schedule schedule(std::move(settings), outcomes, search.checkpoint);
  const std::size_t restored = total - schedule.unfinished().size();
  const Clock::time_point start = Clock::now();
  for (std::vector<Job*> jobs = schedule.unfinished(); !jobs.empty(); jobs = schedule.unfinished()) {
    const std::size_t done = total - jobs.size();
    const Seconds pace = done > restored
                             ? Seconds(Clock::now() - start) / static_cast<double>(done - restored)
                             : cost.region_time() / static_cast<double>(search.budget.jobs());
    search.budget.report({"proving the real list complete, regions", done, total, pace * jobs.size()});
    try {
      if (search.options.cluster == nullptr) {
        advance_here(jobs, at_once, search.budget);
      } else {
        advance_on_cluster(jobs, at_once, *search.options.cluster, search.budget);
      }
    } catch (const LimitError&) {
      schedule.collect();
      throw;
    }
    schedule.collect();
  }
}

std::string serve_attempts(std::string_view request, const Budget& budget) {
  const lapack::OwnThreads own_threads;
  std::deque<Job> jobs;
  std::vector<Job*> all;
  for (Assignment& assignment : record_from<std::vector<Assignment>>(request.substr(attempts_request.size())))
    all.push_back(&jobs.emplace_back(Job{std::move(assignment), nullptr}));
  advance_here(all, budget.jobs(), budget);
  return packed(all);
}

}  // namespace triad::sos
