#include "roots/real/scheduler.hpp"

#include <atomic>
#include <memory>
#include <mutex>
#include <thread>

#include "roots/checkpoint.hpp"
#include "roots/real/records.hpp"
#include "support/cluster_batch.hpp"
#include "support/parallel.hpp"

namespace triad::sos {
namespace {

constexpr std::chrono::seconds between_saves{20};

/// An assignment, with its matrices while it runs in this process.
struct Job {
  Assignment assignment;
  std::string key;
  std::unique_ptr<Attempt> attempt;
  bool received = false;
  Clock::time_point saved = Clock::now();

  [[nodiscard]] bool is_finished() const { return received || assignment.record.outcome; }
  [[nodiscard]] Record record() const { return attempt ? Record{attempt->state(), {}} : assignment.record; }

  void advance(const Budget& budget) {
    auto& [state, outcome] = assignment.record;
    try {
      if (!attempt) attempt = std::make_unique<Attempt>(assignment.setting, std::exchange(state, {}));
      outcome = attempt->advance(budget);
    } catch (const lapack::Breakdown&) {
      outcome.emplace();
    }
    if (outcome) attempt.reset();
  }
};

/// When processes next trade their attempts. Sending one must cost little beside the work on it.
Clock::time_point end_of_slice(std::span<Job* const> jobs) {
  const Cost cost = quickest_cost(jobs.empty() ? 0 : moment_count(jobs[0]->assignment.setting.classes));
  return Clock::now() +
         std::chrono::duration_cast<Clock::duration>(std::max(Seconds(2), cost.region_time() / 2));
}

/// Jobs are taken in order, so at most `at_once` hold their matrices; spare threads help those.
/// Each goes on until it is finished, or for a step at least and then until the pause.
void advance_here(std::span<Job* const> jobs, std::size_t at_once, Clock::time_point pause,
                  const Budget& budget, const std::function<void(Job&)>& after_step) {
  if (jobs.empty()) return;
  std::atomic<std::size_t> left = jobs.size();
  parallel_for(jobs.size(), budget.with_jobs(at_once), [&](std::size_t k) {
    for (bool is_due = k < at_once; !jobs[k]->is_finished() && (is_due || Clock::now() < pause);
         is_due = false) {
      budget.check();
      jobs[k]->advance(budget.with_jobs(budget.jobs() / std::min(at_once, left.load())));
      after_step(*jobs[k]);
    }
    --left;
  });
}

std::string assignments_of(std::span<Job* const> jobs) {
  std::vector<Assignment> all;
  for (const Job* job : jobs) all.push_back({job->assignment.setting, job->record()});
  return write_assignments(all);
}

class Schedule {
 public:
  Schedule(std::vector<Task> tasks, const Receiver& receive, const Cost& cost, const Search& search)
      : receive_(receive),
        search_(search),
        cost_(cost),
        at_once_(std::max<std::size_t>(cost.regions_at_once(search.budget), 1)) {
    for (Task& task : tasks) {
      Job& job = jobs_.emplace_back(Job{{std::move(task.setting), {}}, std::move(task.key), nullptr});
      if (search.checkpoint == nullptr) continue;
      std::optional<std::string> stored = search.checkpoint->find_finished(job.key);
      if (!stored) stored = search.checkpoint->find_finished(earlier_key_of(job.assignment.setting));
      if (stored) job.assignment.record = read_record_of(job.assignment.setting, *stored);
      restored_ += job.is_finished() ? 1 : 0;
    }
  }

  void run() {
    try {
      report();
      for (receive_finished(); done_ < jobs_.size(); receive_finished()) {
        const std::vector<Job*> jobs = jobs_where(false);
        search_.options.cluster == nullptr ? advance(jobs, Clock::time_point::max())
                                           : advance_on_cluster(jobs, *search_.options.cluster);
      }
    } catch (const LimitError&) {
      for (Job& job : jobs_) {
        if (!job.received) save(job);
      }
      throw;
    }
  }

 private:
  [[nodiscard]] std::vector<Job*> jobs_where(bool finished) {
    std::vector<Job*> jobs;
    for (Job& job : jobs_) {
      if (!job.received && job.is_finished() == finished) jobs.push_back(&job);
    }
    return jobs;
  }

  void advance(std::span<Job* const> jobs, Clock::time_point pause) {
    advance_here(jobs, at_once_, pause, search_.budget, [&](Job& job) { attend_to(job); });
  }

  /// The jobs are dealt in turn, to this process first.
  void advance_on_cluster(const std::vector<Job*>& jobs, Cluster& cluster) {
    std::vector<std::vector<Job*>> shares(cluster.workers() + 1);
    for (std::size_t k = 0; k < std::min(jobs.size(), shares.size() * at_once_); ++k)
      shares[k % shares.size()].push_back(jobs[k]);
    const auto request_for = [&](std::size_t worker) {
      return std::string(attempts_request) + assignments_of(shares[worker + 1]);
    };
    const std::vector<std::string> replies = run_batch(
        &cluster, request_for, [&] { advance(shares[0], end_of_slice(jobs)); }, search_.budget);
    for (std::size_t worker = 0; worker < replies.size(); ++worker) {
      std::vector<Assignment> answers = read_assignments(replies[worker]);
      for (std::size_t k = 0; k < shares[worker + 1].size(); ++k) {
        Job& job = *shares[worker + 1][k];
        job.attempt.reset();
        job.assignment.record = std::move(answers.at(k).record);
        if (!job.is_finished()) attend_to(job);
      }
    }
  }

  void receive_finished() {
    const std::vector<Job*> jobs = jobs_where(true);
    parallel_for(jobs.size(), search_.budget.with_jobs(at_once_),
                 [&](std::size_t k) { attend_to(*jobs[k]); });
  }

  void attend_to(Job& job) {
    std::optional<Outcome>& outcome = job.assignment.record.outcome;
    if (outcome) receive_(&job - jobs_.data(), *outcome);
    if (outcome || Clock::now() > job.saved + between_saves) save(job);
    if (outcome) {
      outcome.reset();
      job.received = true;
      ++done_;
    }
    if (std::this_thread::get_id() == caller_) report();
  }

  void save(Job& job) {
    if (search_.checkpoint == nullptr) return;
    const Record record = job.record();
    if (!record.outcome && record.state.empty()) return;
    std::string text = write_record(record);
    const std::scoped_lock lock(saving_);
    search_.checkpoint->finish(job.key, std::move(text));
    job.saved = Clock::now();
  }

  void report() const {
    const std::size_t done = done_;
    const Seconds pace = done > restored_
                             ? Seconds(Clock::now() - start_) / static_cast<double>(done - restored_)
                             : cost_.region_time() / static_cast<double>(search_.budget.jobs());
    search_.budget.report(
        {"proving the real list complete, regions", done, jobs_.size(), pace * (jobs_.size() - done)});
  }

  const Receiver& receive_;
  const Search& search_;
  Cost cost_;
  std::size_t at_once_;
  std::vector<Job> jobs_;
  std::size_t restored_ = 0;
  std::atomic<std::size_t> done_ = 0;
  std::mutex saving_;
  Clock::time_point start_ = Clock::now();
  std::thread::id caller_ = std::this_thread::get_id();
};

}  // namespace

void attempt_all(std::vector<Task> tasks, const Receiver& receive, const Cost& cost, const Search& search) {
  Schedule(std::move(tasks), receive, cost, search).run();
}

std::string serve_attempts(std::string_view request, const Budget& budget) {
  const lapack::OwnThreads own_threads;
  std::vector<Job> jobs;
  for (Assignment& assignment : read_assignments(request.substr(attempts_request.size())))
    jobs.push_back({std::move(assignment), {}, nullptr});
  std::vector<Job*> all;
  all.reserve(jobs.size());
  for (Job& job : jobs) all.push_back(&job);
  advance_here(all, budget.jobs(), end_of_slice(all), budget, [](Job& /*job*/) {});
  return assignments_of(all);
}

}  // namespace triad::sos
