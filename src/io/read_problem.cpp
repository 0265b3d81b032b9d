#include <fmt/core.h>

#include "io/encoding.hpp"
#include "io/source_text.hpp"
#include "support/bounds.hpp"
#include "support/descriptor.hpp"

namespace triad {

Problem parse_problem(std::string_view bytes, const std::string& name) {
  if (bytes.size() > bounds::file_bytes) {
    throw InputError(fmt::format("the file is larger than the limit of {} MiB", bounds::file_bytes >> 20U),
                     {name, 0, ""});
  }
  const SourceText source{name, decode_text(bytes, name)};
  return lower_case(name).ends_with(".ms") ? read_msolve_problem(source) : read_toml_problem(source);
}

Problem read_problem(const std::filesystem::path& file) {
  return parse_problem(read_file(file, bounds::file_bytes), file.string());
}

}  // namespace triad
