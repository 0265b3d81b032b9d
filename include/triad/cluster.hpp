#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace triad {

/// Other processes of the same build that share the paths or the regions of a solve, such as MPI ranks.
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

}  // namespace triad
