#pragma once

#include <unistd.h>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "triad/error.hpp"

namespace triad {

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) close(number_);
  }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  /// On failure these return false and set errno. Reading appends, and stops once past `limit` bytes.
  [[nodiscard]] bool write_all(std::string_view bytes) const;
  [[nodiscard]] bool read_all(std::string& bytes, std::size_t limit) const;

 private:
  int number_;
};

/// "cannot ACTION FILE", with the cause that errno holds.
[[nodiscard]] InputError file_error(std::string_view action, const std::filesystem::path& file);
/// The contents of a file, cut shortly after `limit` bytes. Throws `InputError` if it cannot be read.
[[nodiscard]] std::string read_file(const std::filesystem::path& file, std::size_t limit);

}  // namespace triad
