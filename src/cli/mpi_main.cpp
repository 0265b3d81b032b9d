// Rank 0 is the ordinary program. The other ranks only work on the paths, regions and starts that it sends
// them.

#include <mpi.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <future>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "program.hpp"
#include "watchdog.hpp"

namespace {

enum class Tag { work, stop, dismissal };

/// MPI's own wait spins, which would take a core from the count.
constexpr std::chrono::microseconds nap{100};

void send_to(int rank, Tag tag, const std::string& bytes = "") {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, static_cast<int>(tag),
           MPI_COMM_WORLD);
}

std::optional<std::pair<Tag, std::string>> take_from(int rank) {
  MPI_Status status{};
  int arrived = 0;
  MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, rank, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return std::pair(static_cast<Tag>(status.MPI_TAG), std::move(bytes));
}

class MpiCluster final : public triad::Cluster {
 public:
  explicit MpiCluster(int ranks) : ranks_(ranks) {}
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  ~MpiCluster() override { tell_all(Tag::dismissal); }

  [[nodiscard]] std::size_t workers() const override { return static_cast<std::size_t>(ranks_ - 1); }
  void send(std::size_t worker, const std::string& request) override {
    send_to(static_cast<int>(worker) + 1, Tag::work, request);
  }
  [[nodiscard]] std::string receive(std::size_t worker) override {
    for (;; std::this_thread::sleep_for(nap)) {
      if (auto message = take_from(static_cast<int>(worker) + 1)) return std::move(message->second);
      // mpirun kills a second after it asks, and the checkpoint is still to be saved.
      if (triad::cli::was_interrupted() && !std::exchange(has_stopped_, true)) tell_all(Tag::stop);
    }
  }

 private:
  void tell_all(Tag tag) const {
    for (int rank = 1; rank < ranks_; ++rank) send_to(rank, tag);
  }

  int ranks_;
  bool has_stopped_ = false;
};

/// The work is on another thread, so that this one can hear of a stop.
void serve_rank_zero() {
  // Rank 0 handles an interrupt, and waits for an answer to each request.
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, SIG_IGN));
  std::stop_source stop;
  std::future<std::string> answer;
  while (true) {
    if (!answer.valid()) {
      std::this_thread::sleep_for(nap);
    } else if (answer.wait_for(100 * nap) == std::future_status::ready) {
      send_to(0, Tag::work, answer.get());
    }
    auto message = take_from(0);
    if (!message) continue;
    if (message->first == Tag::dismissal) return;
    if (message->first == Tag::stop) {
      stop.request_stop();
    } else {
      answer = std::async(std::launch::async, [request = std::move(message->second), &stop] {
        return triad::serve_paths(request, stop.get_token());
      });
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  triad::cli::prepare_process();
  int granted = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &granted);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  int least_granted = 0;
  MPI_Allreduce(&granted, &least_granted, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  int status = triad::cli::answered;
  if (least_granted < MPI_THREAD_FUNNELED) {
    status = triad::cli::bad_input;
    if (rank == 0) {
      static_cast<void>(std::fputs(
          "triad: error: this MPI library allows no threads, and each rank needs MPI_THREAD_FUNNELED\n",
          stderr));
    }
  } else if (rank == 0) {
    MpiCluster cluster(ranks);
    status = triad::cli::run_program(argc, argv, &cluster);
  } else {
    serve_rank_zero();
  }
  MPI_Finalize();
  return status;
}
