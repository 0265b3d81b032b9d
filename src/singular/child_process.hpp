#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>

#include "support/budget.hpp"
#include "support/descriptor.hpp"

namespace triad {

/// Runs a function in a forked copy of this process. libsingular is not thread-safe, cannot be interrupted,
/// and exits when memory runs out; a child can be watched and killed. It dies with this object, and with the
/// thread that started it, which must therefore be the one that waits for it.
class ChildProcess {
 public:
  /// `engine` is named in errors.
  ChildProcess(const std::function<std::string()>& work, const Budget& budget,
               std::string engine = "libsingular");
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Waits at most `patience`. Throws `LimitError` if the child outgrows the memory limit.
  [[nodiscard]] bool finished(Seconds patience = Seconds(0));
  /// What the child has used, as of the last call of `finished`. Unlike wall time, it ignores other load.
  [[nodiscard]] Seconds processor_time() const { return processor_time_; }
  /// Waits for what the function returned. Throws `LimitError` or `BackendError`.
  [[nodiscard]] std::string result(const Budget& budget);

  /// For use inside the child, by allocators that cannot throw.
  [[noreturn]] static void exit_out_of_memory();

 private:
  std::string engine_;
  std::optional<Descriptor> output_;
  std::string bytes_;
  std::optional<std::size_t> memory_limit_;
  pid_t process_ = -1;

  std::optional<int> status_;
  Seconds processor_time_{0};
};

}  // namespace triad
