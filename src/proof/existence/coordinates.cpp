#include "proof/existence/coordinates.hpp"

#include <ranges>
#include <stdexcept>

#include "linear/lapack.hpp"
#include "support/parallel.hpp"

namespace triad::existence {
namespace {

/// The weights of the mean squares of a potential's derivatives in y, by their order.
using Weights = std::vector<double>;

/// Adds those of the mean square of all derivatives of an order, at a squared wavenumber. In a box that
/// wavenumber has y in it, and only the first weight is used.
void add_gradient(Weights& weights, double factor, int order, double square) {
  double binomial = 1;
  for (int j = 0; j <= order && j < std::ssize(weights); ++j) {
    weights[j] += factor * binomial * whole_power(square, order - j);
    binomial = binomial * (order - j) / (j + 1);
  }
}

/// The matrix of such a sum on a line of coefficients. It counts only those coefficients of each derivative
/// that nothing beyond the degree `top` contributes to.
BoundedMatrix line_matrix(const Weights& weights, std::size_t first, std::size_t top, double half_gap) {
  const std::size_t count = (top - first) / 2 + 1;
  const std::size_t order = weights.size() - 1;
  BoundedMatrix derivative{Dense(top + order + 2, count)};
  for (std::size_t j = 0; j < count; ++j) derivative.entries(first + 2 * j, j) = 1;
  BoundedMatrix sum{Dense(count, count)};
  for (std::size_t integrals = 0; integrals <= order; ++integrals) {
    const BoundedMatrix kept{derivative.entries.topRows(top + 1 - integrals), derivative.error};
    sum.add(weights[order - integrals], kept.transposed_times(kept));
    Dense integral(derivative.entries.rows(), count);
    for (std::size_t n = 1; n < integral.rows(); ++n) {
      const double step = half_gap * integral_step<double>(n);
      integral.row(n) += step * derivative.entries.row(n - 1);
      integral.row(n - 1) -= step * derivative.entries.row(n);
    }
    constexpr double roundings = 16;
    derivative = {integral,
                  up(half_gap * (derivative.error + roundings * epsilon<double> * derivative.norm()))};
  }
  return sum;
}

/// By rows, and by falling eigenvalue. They are orthonormal for `gram`. Nothing rests on their accuracy.
lapack::Eigensystem relative_modes(const Dense& form, const Dense& gram) {
  if (gram.size() == 1) return {{form(0, 0) / gram(0, 0)}, gram.cwiseSqrt().cwiseInverse()};
  const std::optional<Dense> root = lapack::cholesky(gram);
  require(root.has_value(), "the norm is too ill-conditioned for doubles");
  const Dense inverse = lapack::triangular_inverse(*root);
  const lapack::Eigensystem modes =
      lapack::eigensystem(lapack::transposed_times(inverse, lapack::times(form, inverse)));
  return {modes.values.reverse(), lapack::times_transposed(modes.vectors, inverse).colwise().reverse()};
}

bool is_among(const Sizes& place, const Sizes& sizes) {
  return std::ranges::equal(place, sizes, std::less());
}

/// How many entries of a line between walls a tensor has.
std::size_t line_length(const Sizes& start, const Sizes& sizes) {
  return (std::max(sizes[2], start[2]) - start[2] + 1) / 2;
}

/// The matrix of a symmetric form in a basis, which is given by rows.
BoundedMatrix in_basis(const BoundedMatrix& form, const Dense& basis) {
  const BoundedMatrix columns{basis.transpose()};
  return columns.transposed_times(form.transposed_times(columns));
}

}  // namespace

Mode LowerNorm::low_reach(const WeakForm& weak) const {
  const Geometry& geometry = weak.geometry();
  Mode reach{};
  for (const std::size_t axis : geometry.axes) {
    const double number = up(up(std::sqrt(cutoff)) / below(geometry.rate(axis)));
    require(number < 1e5, "the proof needs too many low modes");
    // Polynomials resolve a wave from about the degree of its wavenumber on.
    reach.at(axis) =
        static_cast<int>(geometry.basis.is_polynomial(axis) ? number + 2 * std::cbrt(number) + 6 : number);
    if (geometry.basis.is_polynomial(axis))
      reach.at(axis) = std::max(reach.at(axis), with_integrals(weak, {})[y_axis] + 1);
  }
  return reach;
}

Coordinates::Coordinates(const WeakForm& weak, const Mode& reach, const LowerNorm& lower,
                         const Budget& budget)
    : weak_(weak),
      reach_(larger_reach(reach, with_integrals(weak, with_integrals(weak, lower.low_reach(weak))))),
      on_high_(beyond_reach(lower)),
      gains_(weak.potentials.size()),
      roundings_(gains_) {
  for (std::size_t potential = 0; potential < weak.potentials.size(); ++potential) add_groups(potential);
  std::vector<Verified> verified(groups_.size());
  parallel_for(groups_.size(), budget, [&](std::size_t g) { verified[g] = set_basis(groups_[g], lower); });
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    Group& group = groups_[g];
    distortion_ = std::max(distortion_, verified[g].distortion);
    on_high_ = std::max(on_high_, verified[g].on_high);
    on_low_ = std::max(on_low_, verified[g].on_low);
    const double rounding =
        up(static_cast<double>(group.basis.rows()) * epsilon<double> * group.basis.norm());
    gains_[group.potential] = std::max(gains_[group.potential], verified[g].gain);
    roundings_[group.potential] = std::max(roundings_[group.potential], rounding);
    group.offset = size_;
    for (std::size_t line = 0; line < group.starts.size(); ++line, size_ += group.basis.rows()) {
      for (std::size_t j = 0; j < group.lows; ++j) {
        low_.push_back(size_ + j);
        const auto [x, z, y] = group.starts[line];
        low_waves_.push_back(
            weak.geometry().basis.wave_of(reach_of(Sizes{x + 1, z + 1, y + 1}, weak.geometry())));
      }
    }
  }
  require(distortion_ < 0.5, "the norm is too ill-conditioned for doubles");
}

void Coordinates::add_groups(std::size_t potential) {
  const Geometry& geometry = weak_.geometry();
  const Potential& kind = weak_.potentials[potential];
  const Sizes sizes = sizes_of(reach_, geometry);
  std::array<double, 3> rates{};
  for (std::size_t j = 0; j < rates.size(); ++j)
    rates.at(j) = geometry.basis.is_polynomial(tensor_axes.at(j))
                      ? 0
                      : nearest<double>(geometry.rate(tensor_axes.at(j))).first;
  const std::size_t first = geometry.has_walls() ? kind.order : 0;
  const std::size_t end = geometry.has_walls() ? first + 2 : sizes[2];
  std::map<std::pair<std::size_t, double>, Group> groups;
  for (std::size_t x = 0; x < sizes[0]; ++x) {
    for (std::size_t z = 0; z < sizes[1]; ++z) {
      for (std::size_t y = first; y < end; ++y) {
        const Sizes start{x, z, y};
        if (!is_in_space(weak_, kind, start)) continue;
        double square = 0;
        for (std::size_t j = 0; j < rates.size(); ++j)
          square += whole_power(rates.at(j) * static_cast<double>(number_at(start.at(j))), 2);
        constexpr double steps_per_doubling = 50;
        Group& group =
            groups[{geometry.has_walls() ? y : 0, std::floor(steps_per_doubling * std::log2(square))}];
        const double slowest = std::max(down(square), 0.0);
        group.slowest = group.starts.empty() ? slowest : std::min(group.slowest, slowest);
        group.fastest = std::max(group.fastest, up(square));
        group.potential = potential;
        group.starts.push_back(start);
      }
    }
  }
  std::ranges::move(groups | std::views::values, std::back_inserter(groups_));
}

Coordinates::Verified Coordinates::set_basis(Group& group, const LowerNorm& lower) const {
  const Geometry& geometry = weak_.geometry();
  const Potential& potential = weak_.potentials[group.potential];
  const double weight = weak_.setting.weights[potential.block];
  const int field_order = weak_.order({potential.block});
  Weights norm(geometry.has_walls() ? potential.order + 1 : 1);
  Weights form = norm;
  Weights below_top = norm;
  add_gradient(norm, weight, potential.order, group.slowest);
  if (potential.has_mean) norm[0] += weight * whole_power(below(weak_.least_wavenumber), 2 * potential.order);
  double top_share = 0;
  if (const auto found = lower.weights.find(potential.block); found != lower.weights.end()) {
    for (const auto& [order, factor] : found->second) {
      add_gradient(form, factor, order + potential.order - field_order, group.fastest);
      if (order < field_order)
        add_gradient(below_top, factor, order + potential.order - field_order, group.fastest);
      if (order == field_order) top_share = up(factor / weight);
    }
  }
  std::ranges::transform(norm, norm.begin(), down);
  std::ranges::transform(form, form.begin(), up);

  const double half_gap =
      geometry.has_walls() ? nearest<double>(ball_of(1) / geometry.rate(y_axis)).first : 0;
  const std::size_t first = geometry.has_walls() ? group.starts[0][2] : 0;
  const auto top = static_cast<std::size_t>(geometry.has_walls() ? reach_[y_axis] : 0);
  const BoundedMatrix gram = line_matrix(norm, first, top, half_gap);
  const BoundedMatrix lower_matrix = line_matrix(form, first, top, half_gap);

  lapack::Eigensystem modes = relative_modes(lower_matrix.entries, gram.entries);
  group.basis = std::move(modes.vectors);
  const std::size_t count = group.basis.rows();
  // So the low modes are nearly the same for every reach.
  for (std::size_t j = 0; j < count; ++j) group.basis.row(j) *= group.basis(j, 0) < 0 ? -1 : 1;
  if (group.fastest < lower.cutoff)
    group.lows = std::ranges::count_if(modes.values, [](double value) { return value > 1; });
  if (group.lows > 0 && geometry.has_walls()) {
    const std::size_t kept = (static_cast<std::size_t>(lower.low_reach(weak_)[y_axis]) - first) / 2 + 1;
    group.basis.topRightCorner(group.lows, count - kept).setZero();
  }

  BoundedMatrix defect = in_basis(gram, group.basis);
  defect.add(-1, {Dense::Identity(count, count)});
  const BoundedMatrix in_modes = in_basis(lower_matrix, group.basis);
  Verified verified{
      defect.gain(), 0,
      BoundedMatrix{in_modes.entries.topLeftCorner(group.lows, group.lows), in_modes.error}.gain(), 0};
  const std::size_t highs = count - group.lows;
  verified.on_high = std::max(
      top_share, BoundedMatrix{in_modes.entries.bottomRightCorner(highs, highs), in_modes.error}.gain());
  // The norm bounds the highest derivative, whose coefficients these are, or in a box the potential itself.
  verified.gain = up(std::sqrt((1 + verified.distortion) / norm.back()));
  if (!geometry.has_walls()) return verified;
  // What the matrix of N leaves out comes from high coefficients, which each integral shrinks by this.
  const double shrinking =
      up(2 * half_gap * integral_step<double>(top + 1 - 2 * static_cast<std::size_t>(potential.order)));
  double left_out = 0;
  for (int order = 0; order < potential.order; ++order)
    left_out += below_top[order] * whole_power(shrinking, 2 * (potential.order - order));
  verified.on_high = up(verified.on_high + left_out * verified.gain * verified.gain);
  return verified;
}

double Coordinates::beyond_reach(const LowerNorm& lower) const {
  const Geometry& geometry = weak_.geometry();
  double largest = 0;
  for (const std::size_t axis : geometry.axes) {
    if (geometry.basis.is_polynomial(axis)) continue;
    const double wavenumber = down(below(geometry.rate(axis)) * (reach_.at(axis) + 1));
    for (const auto& [block, factors] : lower.weights) {
      double ratio = 0;
      for (const auto& [order, factor] : factors)
        ratio += factor * whole_power(wavenumber, 2 * (order - weak_.order({block})));
      largest = std::max(largest, up(ratio / weak_.setting.weights[block]));
    }
  }
  return largest;
}

Coefficients<double> Coordinates::function(const Vector& coordinates, const Mode& reach) const {
  const Sizes sizes = sizes_of(reach, weak_.geometry());
  Coefficients<double> result = zero_function(weak_, reach);
  const double length = up(coordinates.norm());
  for (std::size_t p = 0; p < result.size(); ++p) result[p].error = up(roundings_[p] * length);
  for (const Group& group : groups_) {
    const std::size_t count = group.basis.rows();
    const std::size_t kept = std::min(count, line_length(group.starts[0], sizes));
    const std::span<const double> all(coordinates.data() + group.offset, group.starts.size() * count);
    const auto is_within = [&](const Sizes& start) { return is_among(start, sizes); };
    if (std::ranges::none_of(group.starts, is_within) ||
        std::ranges::all_of(all, [](double entry) { return entry == 0; }))
      continue;
    const Eigen::Map<const Dense::ByRows> given(all.data(), group.starts.size(), count);
    Dense lines(group.starts.size(), std::max<std::size_t>(kept, 1));
    if (count == 1) {
      lines = given * group.basis(0, 0);
    } else {
      lapack::add_product(lines, 1, given, group.basis.leftCols(kept));
    }
    for (std::size_t line = 0; line < group.starts.size(); ++line) {
      if (!is_within(group.starts[line])) continue;
      const auto [x, z, y] = group.starts[line];
      for (std::size_t n = 0; n < lines.columns(); ++n)
        result[group.potential].line(x, z)[y + 2 * n] = lines(line, n);
    }
  }
  return result;
}

BoundedVector Coordinates::values(const Coefficients<double>& functional) const {
  if (larger_reach(reach_, reach_of(weak_, functional)) != reach_)
    throw std::logic_error("a functional passes the reach of the coordinates");
  BoundedVector result{Vector(size_)};
  for (std::size_t p = 0; p < functional.size(); ++p)
    result.error = up(result.error + gains_[p] * functional[p].error + roundings_[p] * functional[p].norm());
  for (const Group& group : groups_) {
    const Tensor<double>& tensor = functional[group.potential];
    const std::size_t count = group.basis.rows();
    const auto is_within = [&](const Sizes& start) { return is_among(start, tensor.sizes); };
    if (std::ranges::none_of(group.starts, is_within)) continue;
    Dense lines(group.starts.size(), count == 1 ? 1 : line_length(group.starts[0], tensor.sizes));
    for (std::size_t line = 0; line < group.starts.size(); ++line) {
      if (!is_within(group.starts[line])) continue;
      const auto [x, z, y] = group.starts[line];
      for (std::size_t n = 0; n < lines.columns(); ++n) lines(line, n) = tensor.line(x, z)[y + 2 * n];
    }
    Eigen::Map<Dense::ByRows> found(result.entries.data() + group.offset, group.starts.size(), count);
    if (count == 1) {
      found = lines * group.basis(0, 0);
    } else {
      lapack::add_product_transposed(found, 1, lines, group.basis.leftCols(lines.columns()));
    }
  }
  return result;
}

double Coordinates::dual_norm(const Coefficients<double>& functional) const {
  const BoundedVector found = values(functional);
  return up((up(found.entries.norm()) + found.error) / std::sqrt(least_square()));
}

}  // namespace triad::existence
