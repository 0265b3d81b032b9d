// Heights here are shares of the height of a region's top.

#include "roots/real/splitting.hpp"

#include <cmath>

#include "roots/real/relaxation/quadrics.hpp"

namespace triad::sos {
namespace {

/// Roots whose invariants differ by less than this belong to one identity.
constexpr double same_invariants = 1e-9;
/// Orbits are parted by height if that differs by this share of their invariants.
constexpr double telling_height = 0.005;
/// A root just outside a region needs a large multiplier, which only interior points reach quickly. So for
/// the other solver the heights must differ by this share of themselves.
constexpr double distinct_height = 0.03;
/// A root far below the top of its shell looks like the centre, and cannot be isolated.
constexpr double lowest_share = 1.0 / 64;
/// A shell thinner than this gains little from another cut by height.
constexpr double thin_shell = 0.15;
/// On each side of a height at which nothing can be proved.
constexpr double doubtful_margin = 0.01;
constexpr double shift_off_a_root = 0.02;
constexpr std::size_t most_region_cuts = 20;

double bottom_share(const Geometry& geometry, const Shell& shell) {
  return shell.bottom ? geometry.height_of(*shell.bottom) / geometry.height_of(shell.top) : 0;
}

/// Midway, by ratio if that is large.
double between(double low, double high) {
  return low > 0 && high > 4 * low ? std::sqrt(low * high) : (low + high) / 2;
}

/// A root on a cut would belong to both sides, so the cut is moved off it, halfway to the next at most.
std::vector<Region> split_by_form(const Geometry& geometry, const Region& region, Dense form,
                                  std::span<const Vector> roots) {
  const double size = form.norm();
  if (region.cuts.size() >= most_region_cuts || !std::isnormal(size)) return {};
  bool meets_root = false;
  double shift = 2 * shift_off_a_root * size;
  for (const Vector& root : roots) {
    const double value = value_at(form, root);
    meets_root = meets_root || std::abs(value) <= same_invariants * size;
    if (value > same_invariants * size) shift = std::min(shift, value);
  }
  if (meets_root) form(0, 0) -= shift / 2;
  std::vector<Region> parts(2, region);
  const Dense cut = geometry.cut_from(form, region.shell);
  parts[0].cuts.push_back(cut.plain());
  parts[1].cuts.push_back(Dense(-cut).plain());
  return parts;
}

/// At a share of the height, or up to `slack` above it.
std::vector<Region> split_at(const Geometry& geometry, const Region& region, double share, double slack) {
  if (!region.cuts.empty()) {
    Dense sphere = dilation(geometry.unknowns(), 1);
    sphere(0, 0) = -share;
    return split_by_form(geometry, region, sphere, {});
  }
  const double top = geometry.height_of(region.shell.top);
  const Rational level = geometry.level_above(share * top, slack * top);
  if (!(region.shell.bottom < level && level < region.shell.top)) return {};
  return {{{region.shell.bottom, level}, {}}, {{level, region.shell.top}, {}}};
}

std::vector<Region> split_between(const Geometry& geometry, const Region& region, double low, double high) {
  const double share = between(low, high);
  return split_at(geometry, region, share, (share - low) / 20);
}

/// Cuts by the invariant form that vanishes midway between two values of zz'.
std::vector<Region> bisect(const Geometry& geometry, const Region& region, const Dense& a, const Dense& b,
                           std::span<const Vector> roots) {
  Dense form = a - b;
  form(0, 0) = 0;
  form(0, 0) = -form.cwiseProduct(a + b).sum() / 2;
  return split_by_form(geometry, region, form, roots);
}

/// A form that parts the orbits, which are values of zz', and keeps as far from all of them as it can.
Dense clearest_cut(const std::vector<Dense>& orbits) {
  Dense best;
  double widest = 0;
  for (std::size_t a = 0; a < orbits.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const Dense direction = (orbits[a] - orbits[b]).normalized();
      std::vector<double> values;
      values.reserve(orbits.size());
      for (const Dense& orbit : orbits) values.push_back(direction.cwiseProduct(orbit).sum());
      std::ranges::sort(values);
      for (std::size_t k = 1; k < values.size(); ++k) {
        if (values[k] - values[k - 1] <= widest) continue;
        widest = values[k] - values[k - 1];
        best = direction;
        best(0, 0) = -(values[k] + values[k - 1]) / 2;
      }
    }
  }
  return best;
}

double height_in(const Dense& mean) {
  return mean.diagonal().tail(mean.rows() - 1).sum();
}

}  // namespace

std::vector<Region> split_by_roots(const Geometry& geometry, const Region& region,
                                   const std::vector<Vector>& roots, bool is_first_order) {
  std::vector<Dense> orbits;
  for (const Vector& root : roots) {
    Dense own = invariants_of(root, geometry.classes_in(region));
    const auto is_same = [&](const Dense& other) {
      return (own - other).norm() <= same_invariants * root.norm();
    };
    if (std::ranges::none_of(orbits, is_same)) orbits.push_back(std::move(own));
  }
  std::ranges::stable_sort(orbits, {}, height_in);
  for (std::size_t k = 1; k < orbits.size() && region.cuts.empty(); ++k) {
    const double low = height_in(orbits[k - 1]);
    const double high = height_in(orbits[k]);
    const double spread = std::min(high, (orbits[k - 1] - orbits[k]).norm());
    if (high - low > (is_first_order ? distinct_height * high : telling_height * spread))
      return split_between(geometry, region, low < same_invariants * high ? 0 : low, high);
  }
  if (orbits.size() > 1) return split_by_form(geometry, region, clearest_cut(orbits), roots);
  const double lowest = orbits.empty() ? bottom_share(geometry, region.shell) : height_in(orbits[0]);
  if (lowest > same_invariants * same_invariants && lowest < lowest_share && region.cuts.empty())
    return split_at(geometry, region, std::min(lowest / lowest_share / 4, std::sqrt(lowest)), lowest / 2);
  return {};
}

std::vector<Region> split_about(const Geometry& geometry, const Region& region, double height, double floor) {
  const double top = geometry.height_of(region.shell.top);
  const double margin = std::max(doubtful_margin * height, floor) / top;
  const double share = height / top;
  if (!region.cuts.empty()) return {};
  if (share - 2 * margin > bottom_share(geometry, region.shell))
    return split_at(geometry, region, share - margin, margin / 4);
  return share + 2 * margin < 1 ? split_at(geometry, region, share + margin, margin / 4)
                                : std::vector<Region>();
}

std::vector<Region> split_by_obstacle(const Geometry& geometry, const Region& region,
                                      const std::vector<Vector>& roots, const Obstacle& obstacle) {
  const double bottom = bottom_share(geometry, region.shell);
  const bool informed = obstacle.mean.rows() > 0;
  const bool thin = 1 - bottom < thin_shell || !region.cuts.empty();
  if (obstacle.cut.rows() > 0) return split_by_form(geometry, region, obstacle.cut, roots);
  if (roots.empty()) {
    if (!thin) return split_between(geometry, region, bottom, 1);
    if (!informed || obstacle.widest.rows() == 0) return {};
    Dense form = obstacle.widest;
    form(0, 0) -= form.cwiseProduct(obstacle.mean).sum();
    return split_by_form(geometry, region, form, roots);
  }
  const double own = roots[0].squaredNorm();
  if (!thin) {
    const double other = informed ? height_in(obstacle.mean) : own;
    // The longer side, unless the false roots lie on the other and that is not much shorter.
    const bool upwards = (1 - own) * (other >= own ? 2 : 0.5) > own - bottom;
    return upwards ? split_between(geometry, region, own < lowest_share ? 0 : own, 1)
                   : split_between(geometry, region, bottom, own);
  }
  if (obstacle.widest.rows() > 0) return split_by_form(geometry, region, obstacle.widest, roots);
  if (!informed) return {};
  return bisect(geometry, region, invariants_of(roots[0], geometry.classes_in(region)), obstacle.mean, roots);
}

}  // namespace triad::sos
