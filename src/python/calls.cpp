#include "python/calls.hpp"

#include <future>
#include <mutex>

namespace triad::python {
namespace {

void set_current(const py::object& exception) {
  PyErr_SetObject(py::type::handle_of(exception).ptr(), exception.ptr());
}

py::object exception_for(const Error& error, const py::object& known) {
  const py::object message = to_python(std::string(error.what()));
  const auto kind = [](const char* name) { return from_package("_errors", name); };
  if (const auto* stop = dynamic_cast<const LimitError*>(&error))
    return kind(known.is_none() ? "LimitError" : "Stopped")(message, to_python(stop->limit()), known);
  if (const auto* input = dynamic_cast<const InputError*>(&error))
    return known.is_none() ? kind("InputError")(message, input->line()) : kind("Unsaved")(message, known);
  return kind(dynamic_cast<const BackendError*>(&error) != nullptr ? "BackendError" : "Error")(message);
}

}  // namespace

/// What the library has reported since Python last looked.
struct LongCall::Reports {
  std::mutex mutex;
  std::vector<Progress> waiting;
};

LongCall::LongCall(py::handle progress)
    : reporter_(from_package("_progress", "Reporter")(progress)), reports_(std::make_shared<Reports>()) {}

void LongCall::watch(Limits& limits) {
  is_watched_ = true;
  limits.stop = stop_.get_token();
  limits.progress = [reports = reports_](const Progress& progress) {
    const std::scoped_lock lock(reports->mutex);
    std::vector<Progress>& waiting = reports->waiting;
    if (!waiting.empty() && waiting.back().stage == progress.stage) waiting.pop_back();
    waiting.push_back(progress);
  };
}

void LongCall::pass_on_reports() {
  std::vector<Progress> reports;
  {
    const std::scoped_lock lock(reports_->mutex);
    reports.swap(reports_->waiting);
  }
  for (const Progress& progress : reports) reporter_(to_python(progress));
}

void LongCall::wait_for(const std::function<void()>& work) {
  constexpr std::chrono::milliseconds between_looks{50};
  std::future<void> running = std::async(std::launch::async, work);
  for (bool is_over = false; !is_over;) {
    {
      const py::gil_scoped_release released;
      is_over = running.wait_for(between_looks) == std::future_status::ready;
    }
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      pass_on_reports();
      reporter_.attr("check_exit")();
    } catch (const py::error_already_set& raised) {
      // The work uses the caller's objects, so it must end before the exception leaves.
      if (!interruption_) interruption_ = raised.value();
      stop_.request_stop();
    }
  }
  reporter_.attr("close")();
  running.get();
}

void LongCall::raise_interruption(const py::object& known) const {
  if (!interruption_) return;
  interruption_.attr("partial") = known;
  set_current(interruption_);
  throw py::error_already_set();
}

py::object LongCall::finish(const py::object& answer) {
  raise_interruption(answer);
  if (is_watched_) reporter_.attr("finish")(answer);
  return answer;
}

void LongCall::raise(const Error& error, const py::object& known) {
  raise_interruption(known);
  set_python_error(error, known);
  throw py::error_already_set();
}

void set_python_error(const Error& error, const py::object& known) {
  set_current(exception_for(error, known));
}

}  // namespace triad::python
