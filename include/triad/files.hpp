#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#pragma GCC visibility push(default)

namespace triad {

/// Writes a file whole or not at all: on failure, which throws `InputError`, an existing file is unchanged.
/// Links are followed, and the file keeps its hard links, owner and mode. Where only writing in place can
/// keep them, a crash may leave it half written. A stream, such as a pipe or /dev/stdout, is added to.
void write_file(const std::filesystem::path& file, std::string_view contents);

/// Throws now the `InputError` that `write_file` can be foreseen to throw, and changes nothing.
/// Returns the file that would be written, with links followed, or nothing for a stream.
std::optional<std::filesystem::path> require_writable(const std::filesystem::path& file);

}  // namespace triad

#pragma GCC visibility pop
