#pragma once

#include <cstddef>
#include <stop_token>
#include <string>
#include <string_view>

#pragma GCC visibility push(default)

namespace triad {

/// Other processes of the same build that share the paths, regions or starts of a solve, such as MPI ranks.
/// Each answers every request that it is sent with `serve_paths(request)`.
class Cluster {
 public:
  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  virtual ~Cluster() = default;

  /// Not counting this process.
  [[nodiscard]] virtual std::size_t workers() const = 0;
  virtual void send(std::size_t worker, const std::string& request) = 0;
  [[nodiscard]] virtual std::string receive(std::size_t worker) = 0;
};

[[nodiscard]] std::string serve_paths(std::string_view request);
/// The same, but a stop ends the work early. The answer then says so, and must still be sent.
[[nodiscard]] std::string serve_paths(std::string_view request, const std::stop_token& stop);

}  // namespace triad

#pragma GCC visibility pop
