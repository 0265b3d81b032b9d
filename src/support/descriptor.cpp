#include "support/descriptor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "support/text.hpp"

namespace triad {

InputError file_error(std::string_view action, const std::filesystem::path& file) {
  const std::string cause = std::generic_category().message(errno);
  return InputError(fmt::format("cannot {} {}: {}", action, printable(file.string()), cause));
}

bool Descriptor::write_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno == EAGAIN) {
      pollfd ready{number_, POLLOUT, 0};  // An inherited stream may be set not to block.
      poll(&ready, 1, -1);
    } else if (written < 0 && errno != EINTR) {
      return false;
    }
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

}  // namespace triad
