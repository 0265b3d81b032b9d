#pragma once

#include <exception>
#include <memory>
#include <stop_token>

#include "python/convert.hpp"

namespace triad::python {

/// A call of the library. It runs on a thread of its own, so that Python's thread can show its progress and
/// take signals.
class LongCall {
 public:
  /// `progress` is the keyword of that name. Nothing is shown unless the call `watches` some limits.
  explicit LongCall(py::handle progress);

  /// Makes them report to this call, and stop with it.
  void watch(Limits& limits);

  /// The work must not touch Python.
  template <class Work>
  py::object run(Work work) {
    using Answer = std::invoke_result_t<Work>;
    std::optional<Answer> answer;
    try {
      wait_for([&] { answer.emplace(work()); });
    } catch (const Stopped<Answer>& stopped) {
      raise(stopped, to_python(stopped.partial()));
    } catch (const Unsaved<Answer>& unsaved) {
      raise(unsaved, to_python(unsaved.answer()));
    } catch (const Error& error) {
      raise(error, py::none());
    }
    if constexpr (requires { Convert<Answer>::is_struct; }) {
      return finish(py::cast(std::move(*answer)));
    } else {
      return finish(to_python(*answer));
    }
  }

 private:
  struct Reports;

  void wait_for(const std::function<void()>& work);
  void pass_on_reports();
  [[nodiscard]] py::object finish(const py::object& answer);
  [[noreturn]] void raise(const Error& error, const py::object& known);
  void raise_interruption(const py::object& known) const;

  py::object reporter_;
  std::shared_ptr<Reports> reports_;
  std::stop_source stop_;
  bool is_watched_ = false;
  /// What a signal's handler or the user's callback raised.
  py::object interruption_;
};

/// Makes this error, as one of the package's exceptions, the current one of Python.
void set_python_error(const Error& error, const py::object& known);

}  // namespace triad::python
