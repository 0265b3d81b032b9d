// Rank 0 is the ordinary program. The other ranks only work on the paths and regions that it sends them.

#include <mpi.h>

#include <chrono>
#include <csignal>
#include <string>
#include <thread>

#include "program.hpp"

namespace {

void send_to(int rank, const std::string& bytes) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

std::string receive_from(int rank) {
  // MPI's own wait spins, which would take a core from the count.
  MPI_Status status{};
  for (int arrived = 0; MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &arrived, &status), arrived == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, rank, 0, MPI_COMM_WORLD, &status);
  return bytes;
}

class MpiCluster final : public triad::Cluster {
 public:
  explicit MpiCluster(int ranks) : ranks_(ranks) {}

  [[nodiscard]] std::size_t workers() const override { return static_cast<std::size_t>(ranks_ - 1); }
  void send(std::size_t worker, const std::string& request) override {
    send_to(static_cast<int>(worker) + 1, request);
  }
  [[nodiscard]] std::string receive(std::size_t worker) override {
    return receive_from(static_cast<int>(worker) + 1);
  }

 private:
  int ranks_;
};

}  // namespace

int main(int argc, char** argv) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  int status = 0;
  if (rank == 0) {
    MpiCluster cluster(ranks);
    status = triad::cli::run_program(argc, argv, &cluster);
    for (std::size_t worker = 0; worker < cluster.workers(); ++worker)
      cluster.send(worker, "");  // Dismisses it.
  } else {
    // Rank 0 handles an interrupt, and needs its last answers to save the checkpoint.
    for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, SIG_IGN));
    for (std::string request = receive_from(0); !request.empty(); request = receive_from(0))
      send_to(0, triad::serve_paths(request));
  }
  MPI_Finalize();
  return status;
}
