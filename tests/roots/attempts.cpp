#include "helpers.hpp"
#include "roots/real/geometry.hpp"
#include "roots/real/records.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("roots");

/// A ball with roots that are not known, so that no identity can end the attempt early.
sos::Setting unknown_roots(bool is_first_order) {
  sos::Statement statement{
      3, {poly("x*y - z - 1"), poly("y*z - x"), poly("x^2 - y*z + y - 2")}, poly("x^2 + y^2 + z^2"), true};
  const sos::Geometry geometry(statement, statement.equations);
  const sos::Region region{{std::nullopt, 100}, {}};
  sos::Setting setting = geometry.setting_of(region, {});
  if (is_first_order) setting.frame = geometry.first_frame(region, {});
  return setting;
}

TEST_CASE("an attempt that is stored after each step goes on as if it had not been") {
  for (const bool is_first_order : {false, true}) {
    const sos::Setting setting = unknown_roots(is_first_order);
    sos::Attempt whole(setting, {});
    std::string stored = sos::write_record({whole.state(), {}});
    for (std::optional<sos::Outcome> outcome; !outcome;) {
      outcome = whole.advance({});
      sos::Attempt resumed(setting, sos::read_record_of(setting, stored).state);
      CHECK(resumed.advance({}).has_value() == outcome.has_value());
      stored = sos::write_record({resumed.state(), {}});
      CHECK(stored == sos::write_record({whole.state(), {}}));
    }
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
