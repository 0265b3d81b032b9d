#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/budget.hpp"
#include "support/descriptor.hpp"

namespace triad {

/// Another program, which reads one request from its standard input and answers there, with a `kernel::Mark`
/// at the end. libsingular is not thread-safe, cannot be interrupted, and exits when memory runs out; a
/// process can be watched and killed. It is spawned, since a fork would inherit the host's locks and
/// allocators. It dies with this object. The worker also dies with the thread that started it, which must
/// therefore be the one that waits for it.
class ChildProcess {
 public:
  /// `engine` is named in errors.
  ChildProcess(std::vector<std::string> command, std::string_view request, const Budget& budget,
               std::string engine);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Waits at most `patience`. Throws `LimitError` if the child outgrows the memory limit.
  [[nodiscard]] bool finished(Seconds patience = Seconds(0));
  /// What the child has used, as of the last call of `finished`, in seconds of a plain build. Unlike wall
  /// time, it ignores other load.
  [[nodiscard]] Seconds processor_time() const { return processor_time_; }
  /// Waits for the answer. Throws `LimitError` or `BackendError`.
  [[nodiscard]] std::string result(const Budget& budget);

 private:
  std::string engine_;
  std::optional<Descriptor> socket_;
  std::string bytes_;
  std::optional<std::size_t> memory_limit_;
  pid_t process_ = -1;

  std::optional<int> status_;
  Seconds processor_time_{0};
};

}  // namespace triad
