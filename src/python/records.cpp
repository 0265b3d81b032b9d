#include "python/records.hpp"

#include <fmt/format.h>

namespace triad::python {

void include_layout(Layout& outer, const Layout& inner, const std::function<void*(void*)>& place) {
  for (const Member& member : inner.members) {
    if (std::ranges::count(outer.members, member.name, &Member::name) > 0) continue;
    outer.members.push_back(
        {.name = member.name,
         .given_as = member.given_as,
         .set = [place, set = member.set](void* object, py::handle value) { set(place(object), value); }});
  }
  if (inner.limits)
    outer.limits = [place, limits = inner.limits](void* object) -> Limits& { return limits(place(object)); };
}

void complete_class(py::handle type, const Layout& layout, Holding holding) {
  const py::object property = py::module_::import("builtins").attr("property");
  py::list stored;
  for (const Member& member : layout.members) {
    if (!member.get) continue;
    // A list or a dictionary is a copy, and a user who changed that of a problem would think it changed.
    const py::cpp_function get([get = member.get, holding, &layout](py::handle self) {
      const py::object value = get(holding.held(self), self);
      return layout.is_input ? from_package("_records", "frozen")(value) : value;
    });
    py::object read_as = py::str(member.read_as);
    if (layout.is_input)
      read_as = read_as.attr("replace")("list", "Sequence").attr("replace")("dict", "Mapping");
    type.attr(member.name.c_str()) = property(get, py::none(), py::none(), read_as);
    if (member.set) stored.append(member.name);
  }
  type.attr("__module__") = "triad";
  type.attr("_stored") = py::tuple(stored);
  // A pickle holds the members by name, so that it still loads when later releases have more.
  type.attr("_from_members") =
      py::staticmethod(py::cpp_function([holding](py::handle members) { return holding.make({}, members); }));
  type.attr("__reduce__") = py::cpp_function(
      [&layout, holding](py::handle self) {
        return py::make_tuple(
            from_package("_records", "restore"),
            py::make_tuple(py::type::handle_of(self), layout.stored(holding.held(self), self)));
      },
      py::is_method(type));
  if (!layout.is_input) return;
  const std::string doc = fmt::format("replace(self, *, {}) -> {}\n\nA copy with some members replaced.",
                                      layout.keywords(), layout.name);
  type.attr("replace") = py::cpp_function(
      [holding](py::handle self, const py::kwargs& members) { return holding.make(self, members); },
      py::name("replace"), py::is_method(type), doc.c_str());
}

}  // namespace triad::python
