#include "python/layout.hpp"

#include <fmt/format.h>

#include "support/text.hpp"
#include "triad/error.hpp"

namespace triad::python {

void Layout::fill(void* object, py::handle values, std::vector<std::string> other_keys) const {
  for (const py::handle written : values) {
    const std::string key = py::str(written);
    const auto member =
        std::ranges::find_if(members, [&](const Member& own) { return own.set && own.name == key; });
    if (member == members.end()) {
      for (const Member& own : members) {
        if (own.set) other_keys.push_back(own.name);
      }
      throw py::type_error(fmt::format("unknown keyword '{}'{}", excerpt(key), suggest(key, other_keys)));
    }
    converting(key, [&] { member->set(object, values[written]); });
  }
}

py::dict Layout::stored(const void* object, py::handle owner) const {
  py::dict values;
  for (const Member& member : members) {
    if (member.get && member.set) values[member.name.c_str()] = member.get(object, owner);
  }
  return values;
}

std::string Layout::keywords() const {
  std::vector<std::string> entries;
  for (const Member& member : members) {
    if (member.set) entries.push_back(fmt::format("{}: {} = ...", member.name, member.given_as));
  }
  return join(entries, ", ");
}

py::object from_package(const char* module, const char* name) {
  return py::module_::import(fmt::format("triad.{}", module).c_str()).attr(name);
}

void refuse_type(py::handle value, const std::string& wanted) {
  throw py::type_error(fmt::format("expected {}, and got {}", wanted, Py_TYPE(value.ptr())->tp_name));
}

void converting(const std::string& name, const std::function<void()>& convert) {
  try {
    convert();
  } catch (const py::type_error& error) {
    throw py::type_error(fmt::format("{}: {}", name, error.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace triad::python
