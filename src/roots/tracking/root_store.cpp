#include "roots/tracking/root_store.hpp"

#include <array>

#include "support/parallel.hpp"

namespace triad {
namespace {

/// An interval that holds a fixed, generic, linear function on the discs, with room for rounding.
std::pair<double, double> projection_of(const Certificate& certificate) {
  constexpr double rounding = 1e-12;  // This share of each part covers the rounding of the sum.
  double middle = 0;
  double half_width = 0;
  double weight = 0.5;
  for (std::size_t j = 0; j < certificate.centre.size(); ++j) {
    for (const double part : {certificate.centre[j].real(), certificate.centre[j].imag()}) {
      weight = 3.99 * weight * (1 - weight);
      middle += weight * part;
      half_width += certificate.radii[j] + rounding * std::abs(part);
    }
  }
  return {middle, half_width};
}

bool discs_overlap(const Certificate& a, const Certificate& b) {
  for (std::size_t j = 0; j < a.centre.size(); ++j) {
    const Complex gap = a.centre[j] - b.centre[j];
    if (std::max(std::abs(gap.real()), std::abs(gap.imag())) > 1.001 * (a.radii[j] + b.radii[j]))
      return false;
  }
  return true;
}

bool flips(SignFlip flip, std::size_t unknown) {
  return flip != 0 && ((flip >> unknown) & 1U) != 0;
}

Point image_of(Point point, SignFlip flip, bool conjugated) {
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (flips(flip, j)) point[j] = point[j] * Gaussian(-1);
    if (conjugated) point[j] = point[j].conjugate();
  }
  return point;
}

Certificate image_of(Certificate discs, SignFlip flip, bool conjugated) {
  for (std::size_t j = 0; j < discs.centre.size(); ++j) {
    if (flips(flip, j)) discs.centre[j] = -discs.centre[j];
    if (conjugated) discs.centre[j] = std::conj(discs.centre[j]);
  }
  return discs;
}

}  // namespace

RootStore::RootStore(const Equations& equations, Scaling scaling, bool use_symmetry)
    : scaling_(std::make_shared<const Scaling>(std::move(scaling))),
      scaled_(scaling_->apply(equations)),
      symmetries_(use_symmetry ? sign_symmetries(scaled_) : std::vector<SignFlip>{0}),
      floats_(scaled_),
      balls_(std::make_shared<const BallCertifier>(scaled_)) {}

std::optional<Certificate> RootStore::certify(const ComplexVector& point, bool promising) const {
  ComplexVector polished = point;
  constexpr double near_a_root = 1e-6;  // Newton's method has converged if its last correction is smaller.
  const bool converged = floats_.polish(polished) < near_a_root;
  std::optional<Certificate> certificate = converged ? floats_.certify(polished) : std::nullopt;
  if (!certificate && promising) certificate = balls_->certify(point);
  if (!certificate && converged) certificate = balls_->certify(polished);
  return certificate;
}

std::size_t RootStore::absorb(std::span<const Complex> points, bool promising, const Budget& budget) {
  return static_cast<std::size_t>(
      std::ranges::count(place(points, promising, std::array{SignFlip{0}}, budget), false,
                         &std::optional<std::size_t>::has_value));
}

std::vector<std::optional<std::size_t>> RootStore::place(std::span<const Complex> points, bool promising,
                                                         std::span<const SignFlip> flips,
                                                         const Budget& budget) {
  const std::size_t unknowns = scaled_.unknowns;
  std::vector<std::optional<Certificate>> found(points.size() / unknowns);
  parallel_for(found.size(), budget, [&](std::size_t k) {
    const std::span<const Complex> point = points.subspan(k * unknowns, unknowns);
    found[k] = certify({point.begin(), point.end()}, promising);
  });
  std::vector<std::optional<std::size_t>> places;
  for (const std::optional<Certificate>& certificate : found) {
    std::optional<std::size_t>& least = places.emplace_back();
    if (!certificate) continue;
    insert_orbit(*certificate,
                 [balls = balls_, scaling = scaling_, discs = *certificate](Precision precision) {
                   Point point = balls->refine(discs, precision);
                   for (std::size_t j = 0; j < point.size(); ++j)
                     point[j] = point[j] * Gaussian(scaling->unit(j));
                   return point;
                 });
    for (const SignFlip flip : flips) {
      const std::optional<std::size_t> position = find_overlap(image_of(*certificate, flip, false));
      if (position && (!least || position < least)) least = position;
    }
  }
  return places;
}

void RootStore::adopt(const Root& root) {
  const Certificate discs = discs_around(root);
  if (discs.misses_real_axis()) insert_orbit(discs, root.enclose);
}

bool RootStore::has_root_near(const ComplexVector& point) const {
  constexpr double same_root = 1e-9;  // Estimates of one root agree to this share of its size.
  Certificate discs{scaling_->scaled(point), {}};
  double largest = 0;
  for (const Complex& value : discs.centre) largest = std::max(largest, std::abs(value));
  discs.radii.assign(point.size(), same_root * (1 + largest));
  return overlaps_any(discs);
}

std::optional<std::size_t> RootStore::find_overlap(const Certificate& certificate) const {
  const auto [middle, half_width] = projection_of(certificate);
  for (const auto& [exponent, bin] : index_) {
    const double reach = half_width + std::ldexp(1.0, exponent);
    for (auto near = bin.lower_bound(middle - reach); near != bin.end() && near->first <= middle + reach;
         ++near) {
      if (discs_overlap(certificate, certificates_[near->second])) return near->second;
    }
  }
  return std::nullopt;
}

void RootStore::insert_orbit(const Certificate& certificate, std::function<Point(Precision)> enclose) {
  // Overlapping discs may hold different roots. Dropping one can only make the list short, which a count
  // reveals.
  if (overlaps_any(certificate)) return;
  representatives_.insert(representatives_.end(), certificate.centre.begin(), certificate.centre.end());
  const auto origin = std::make_shared<const std::function<Point(Precision)>>(std::move(enclose));
  const auto discs = std::make_shared<const Certificate>(certificate);
  const int mirrors = scaled_.is_real() && !certificate.real ? 2 : 1;
  for (int mirror = 0; mirror < mirrors; ++mirror) {
    for (const SignFlip flip : symmetries_) {
      Certificate image = image_of(certificate, flip, mirror == 1);
      if (overlaps_any(image)) continue;
      const auto [middle, half_width] = projection_of(image);
      constexpr int narrowest = -32;
      index_[std::max(narrowest, 8 * (std::ilogb(half_width) / 8 + 1))].emplace(middle, certificates_.size());
      certificates_.push_back(std::move(image));

      roots_.push_back({1, certificate.real, [origin, flip, mirror](Precision precision) {
                          return image_of((*origin)(precision), flip, mirror == 1);
                        }});
      roots_.back().estimate = [discs, scaling = scaling_, flip, mirror] {
        ComplexVector point = image_of(*discs, flip, mirror == 1).centre;
        for (std::size_t j = 0; j < point.size(); ++j) point[j] *= to_double(scaling->unit(j));
        return point;
      };
    }
  }
}

ComplexVector RootStore::centres() const {
  ComplexVector points;
  for (const Certificate& certificate : certificates_)
    std::ranges::copy(certificate.centre, std::back_inserter(points));
  return points;
}

Certificate RootStore::discs_around(const Root& root) const {
  Point point = root.enclose(128);
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = point[j] * Gaussian(1 / scaling_->unit(j));
  return enclosing_discs(to_box(point, 128));
}

}  // namespace triad
