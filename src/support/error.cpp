#include <fmt/format.h>

#include "support/text.hpp"

namespace triad {
namespace {

std::string locate(const std::string& cause, const Location& where) {
  if (where.file.empty()) return cause;
  const std::string file = printable(where.file);
  if (where.line == 0) return fmt::format("{}: {}", file, cause);
  return fmt::format("{}:{}: {}\n  {} | {}", file, where.line, cause, where.line, excerpt(where.text));
}

}  // namespace

InputError::InputError(const std::string& cause, const Location& where)
    : Error(locate(cause, where)), line_(where.line) {}

InputError with_context(const InputError& error, const std::string& context) {
  return InputError(fmt::format("{}\n  {}", error.what(), context), {{}, error.line(), {}});
}

}  // namespace triad
