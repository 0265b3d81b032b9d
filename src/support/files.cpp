#include "triad/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <system_error>

#include "support/descriptor.hpp"
#include "support/text.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

InputError file_error(std::string_view action, const std::filesystem::path& file) {
  const std::string cause = std::generic_category().message(errno);
  return InputError(fmt::format("cannot {} {}: {}", action, printable(file.string()), cause));
}

}  // namespace

bool Descriptor::write_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

bool Descriptor::read_all(std::string& bytes, std::size_t limit) const {
  std::array<char, 1 << 16> buffer{};
  while (bytes.size() <= limit) {
    const ssize_t got = read(number_, buffer.data(), buffer.size());
    if (got == 0) break;
    if (got < 0 && errno != EINTR) return false;
    if (got > 0) bytes.append(buffer.data(), static_cast<std::size_t>(got));
  }
  return true;
}

std::string read_file(const std::filesystem::path& file, std::size_t limit) {
  const Descriptor input(open(file.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  if (!input.is_open() || !input.read_all(bytes, limit)) throw file_error("read", file);
  return bytes;
}

void write_file(const std::filesystem::path& file, std::string_view contents) {
  struct stat existing {};
  const bool exists = stat(file.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    // A device or a pipe must be written to, never replaced.
    const Descriptor output(open(file.c_str(), O_WRONLY | O_CLOEXEC));
    if (!output.is_open() || !output.write_all(contents)) throw file_error("write", file);
    return;
  }
  if (exists && access(file.c_str(), W_OK) != 0) throw file_error("write", file);
  std::error_code unresolved;
  std::filesystem::path target = std::filesystem::canonical(file, unresolved);  // Writes through a link.
  if (unresolved) target = file;
  static std::atomic<unsigned> serial = 0;
  const std::filesystem::path draft =
      target.parent_path() / fmt::format(".triad-{}-{}.tmp", getpid(), serial++);
  const Descriptor output(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!output.is_open()) throw file_error("write", file);
  if (exists) fchmod(output.number(), existing.st_mode & 0777U);
  if (output.write_all(contents) && fsync(output.number()) == 0 && rename(draft.c_str(), target.c_str()) == 0)
    return;
  const int cause = errno;
  unlink(draft.c_str());
  errno = cause;
  throw file_error("write", file);
}

}  // namespace triad
