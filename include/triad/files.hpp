#pragma once

#include <filesystem>
#include <string_view>

namespace triad {

/// Writes a file whole or not at all: on failure, which throws `InputError`, an existing file is unchanged.
void write_file(const std::filesystem::path& file, std::string_view contents);

}  // namespace triad
