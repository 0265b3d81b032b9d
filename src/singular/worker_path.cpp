#include "singular/worker_path.hpp"

#include <charconv>
#include <cstdint>
#include <limits>

#include "support/descriptor.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// The kernel has the true path. The loader's may be a link, or relative to a folder that the host has left.
std::filesystem::path file_mapped_at(std::uintptr_t address) {
  for (const std::string& line :
       split(read_file("/proc/self/maps", std::numeric_limits<std::size_t>::max()), '\n')) {
    const std::size_t path = line.find('/');
    if (path == std::string::npos) continue;
    std::uintptr_t start = 0;
    std::uintptr_t end = 0;
    const char* dash = std::from_chars(line.data(), &line[path], start, 16).ptr;
    std::from_chars(dash + 1, &line[path], end, 16);
    if (start <= address && address < end) return line.substr(path);
  }
  throw BackendError("the library cannot find its own file, beside which its worker program is");
}

}  // namespace

std::string worker_path() {
  static const std::string path =
      file_mapped_at(reinterpret_cast<std::uintptr_t>(&file_mapped_at)).parent_path() / TRIAD_WORKER;
  return path;
}

}  // namespace triad
