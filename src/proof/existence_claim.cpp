#include "proof/existence_claim.hpp"

#include <fmt/format.h>

#include "proof/existence/checker.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::string norm_text(const existence::WeakForm& weak) {
  const auto weighted = [](double weight, const std::string& text) {
    return weight == 1 ? text : fmt::format("{}*{}", weight, text);
  };
  std::vector<std::string> terms;
  for (std::size_t f = 0; f < weak.equations.fields.size(); ++f) {
    const existence::Field& field = weak.equations.fields[f];
    const double weight = weak.setting.weights[f];
    terms.push_back(weighted(
        weight,
        fmt::format("|grad{} {}|^2", field.order == 1 ? "" : fmt::format("^{}", field.order), field.name)));
    if (weak.geometry().has_walls() || field.has_zero_mean) continue;
    const double least = weak.least_wavenumber.approximation().real();
    terms.push_back(weighted(weight, fmt::format("{:.15g}^{}*{}^2", least, 2 * field.order, field.name)));
  }
  for (const existence::Setting::Drift& drift : weak.setting.drifts)
    terms.push_back(weighted(drift.weight, fmt::format("speed_{}^2", "txyz"[drift.axis])));
  return fmt::format("sqrt(mean({}))", join(terms, " + "));
}

std::string symmetry_text(const existence::Mirror& mirror, const existence::WeakForm& weak) {
  std::vector<std::string> places;
  for (const std::size_t axis : weak.geometry().axes) {
    const char letter = "txyz"[axis];
    if (axis == y_axis && weak.geometry().has_walls()) {
      places.push_back(mirror.flip[y_axis] < 0 ? weak.equations.mirrored_y : "y");
      continue;
    }
    places.push_back(fmt::format("{}{}{}", mirror.flip.at(axis) < 0 ? "-" : "", letter,
                                 mirror.half_shift.at(axis) != 0 ? fmt::format(" + L{}/2", letter) : ""));
  }
  std::vector<std::string> fields;
  for (std::size_t f = 0; f < mirror.signs.size(); ++f)
    fields.push_back((mirror.signs[f] < 0 ? "-" : "") + weak.equations.fields[f].name);
  return fmt::format("[{}]({})", join(fields, ", "), join(places, ", "));
}

/// The space of a proof fixes more than its symmetries, and uniqueness holds only there.
std::string rivals_text(const existence::WeakForm& weak) {
  std::vector<std::string> axes;
  for (const existence::Setting::Drift& drift : weak.setting.drifts) axes.emplace_back(1, "txyz"[drift.axis]);
  std::string text =
      axes.empty() ? "steady state" : fmt::format("wave along {} of its phase", join(axes, " and "));
  if (!weak.mirrors.empty()) text += axes.empty() ? " of its symmetry" : " and symmetry";
  std::vector<std::string> fields;
  for (const std::size_t field : weak.setting.zero_mean) fields.push_back(weak.equations.fields[field].name);
  return fields.empty() ? text : fmt::format("{} with no mean in {}", text, join(fields, " or "));
}

}  // namespace

ExistenceProof claim_of(const existence::WeakForm& weak, const existence::Coefficients<double>& state,
                        const existence::Certificate& certificate, const Budget& budget) {
  ExistenceProof proof{certificate.solution,
                       true,
                       "",
                       norm_text(weak),
                       certificate.radius,
                       certificate.unique_within,
                       existence::enclosures(weak, state, certificate.radius, budget)};
  for (const existence::Mirror& mirror : weak.mirrors)
    proof.symmetries.push_back(symmetry_text(mirror, weak));
  proof.unique_among = rivals_text(weak);
  return proof;
}

}  // namespace triad
