// Marching squares, on a grid with a rim that lies outside every region, so that all outlines close.
#include "io/report/regions.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>

namespace triad {
namespace {

using GridNode = std::pair<long, long>;
/// A side of a cell, from its end in the region to its end outside.
using CrossedSide = std::pair<GridNode, GridNode>;

/// Leaves out the points that lie on the line between their neighbours, as far as a picture shows.
std::string closed_path(const std::vector<Point2>& points) {
  constexpr double invisible = 0.12;
  std::string path;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Point2 from = points[kept];
    const Point2 to = points[(k + 1) % points.size()];
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    bool is_needed = k == 0 || length == 0;
    for (std::size_t j = kept + 1; j <= k && !is_needed; ++j)
      is_needed = std::abs((points[j].x - from.x) * (to.y - from.y) -
                           (points[j].y - from.y) * (to.x - from.x)) > invisible * length;
    if (!is_needed) continue;
    path += fmt::format("{}{:.1f} {:.1f}", k == 0 ? 'M' : ' ', points[k].x, points[k].y);
    kept = k;
  }
  return path + 'z';
}

}  // namespace

std::string outline_beyond(const Matrix<double>& values, double level, Point2 size) {
  const auto count = static_cast<long>(values.rows());
  const auto is_on_grid = [&](GridNode node) {
    return std::min(node.first, node.second) >= 0 && std::max(node.first, node.second) < count;
  };
  const auto excess = [&](GridNode node) { return values(node.first, node.second) / level - 1; };
  const auto is_inside = [&](GridNode node) { return is_on_grid(node) && excess(node) > 0; };

  std::map<CrossedSide, CrossedSide> next;
  for (long cell = 0; cell < (count + 1) * (count + 1); ++cell) {
    const long i = cell / (count + 1) - 1;
    const long j = cell % (count + 1) - 1;
    const std::array<GridNode, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
    const auto corner = [&](std::size_t k) { return corners.at(k % 4); };
    for (std::size_t out = 0; out < 4; ++out) {
      if (!is_inside(corner(out)) || is_inside(corner(out + 1))) continue;
      std::size_t in = out + 2;
      while (!is_inside(corner(in))) ++in;
      next[{corner(out), corner(out + 1)}] = {corner(in), corner(in - 1)};
    }
  }

  const auto crossing = [&](const CrossedSide& side) {
    const auto& [in, out] = side;
    const double share = is_on_grid(out) && std::isfinite(excess(in) - excess(out))
                             ? excess(in) / (excess(in) - excess(out))
                             : 0;
    const auto along = [&](long from, long to) {
      return std::lerp(static_cast<double>(from), static_cast<double>(to), share) /
             static_cast<double>(count - 1);
    };
    return Point2{size.x * along(in.first, out.first), size.y * (1 - along(in.second, out.second))};
  };
  std::string path;
  while (!next.empty()) {
    std::vector<Point2> points;
    for (auto side = next.begin(); side != next.end();) {
      points.push_back(crossing(side->first));
      const CrossedSide following = side->second;
      next.erase(side);
      side = next.find(following);
    }
    path += closed_path(points);
  }
  return path;
}

}  // namespace triad
