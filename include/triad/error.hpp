#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#pragma GCC visibility push(default)

namespace triad {

/// Where a piece of input came from. Empty for input built in C++.
struct Location {
  std::string file;
  std::size_t line = 0;  ///< From 1; 0 when no single line is at fault.
  std::string text;      ///< That line, as written.
};

/// The base of everything the library throws, apart from `std::bad_alloc`.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input or the request is at fault. `what()` gives the file, the line and the cause.
class InputError : public Error {
 public:
  explicit InputError(const std::string& cause, const Location& where = {});
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

 private:
  std::size_t line_;
};

/// The work was finished, but its checkpoint or its certificate could not be written. This carries the
/// answer.
template <class Answer>
class Unsaved : public InputError {
 public:
  Unsaved(const InputError& cause, Answer answer)
      : InputError(cause), answer_(std::make_shared<const Answer>(std::move(answer))) {}
  [[nodiscard]] const Answer& answer() const noexcept { return *answer_; }

 private:
  std::shared_ptr<const Answer> answer_;
};

/// libsingular crashed or reported an error, or a library or the worker program is missing.
class BackendError : public Error {
 public:
  using Error::Error;
};

enum class Limit { time, memory, size, interrupt };

/// The work was valid but stopped at a limit.
class LimitError : public Error {
 public:
  LimitError(Limit limit, const std::string& message) : Error(message), limit_(limit) {}
  [[nodiscard]] Limit limit() const noexcept { return limit_; }

 private:
  Limit limit_;
};

/// A `LimitError` that carries what was known when the work stopped.
template <class Partial>
class Stopped : public LimitError {
 public:
  Stopped(const LimitError& cause, Partial partial)
      : LimitError(cause), partial_(std::make_shared<const Partial>(std::move(partial))) {}
  [[nodiscard]] const Partial& partial() const noexcept { return *partial_; }

 private:
  std::shared_ptr<const Partial> partial_;
};

}  // namespace triad

#pragma GCC visibility pop
