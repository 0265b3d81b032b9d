#include "proof/existence/potentials.hpp"

#include <stdexcept>

namespace triad::existence {
namespace {

/// A derivative along a periodic axis takes each entry from one other, times a factor.
template <class Real>
std::vector<std::pair<std::size_t, Real>> periodic_derivative(std::size_t count, int order, Real wavenumber) {
  std::vector<std::pair<std::size_t, Real>> sources;
  for (std::size_t entry = 0; entry < count; ++entry) {
    auto& [source, factor] = sources.emplace_back(entry, 1);
    for (int done = 0; done < order; ++done) {
      factor *= (is_sine(source) ? -wavenumber : wavenumber) * static_cast<Real>(number_at(source));
      if (source > 0) source = is_sine(source) ? source - 1 : source + 1;
    }
  }
  return sources;
}

/// What a jet does to the coefficients along y: some derivatives in a box, or some integrals between walls.
/// An integral of a function without a mean vanishes on both walls. With a negative rate it is the transpose,
/// since both matrices are skew.
template <class Real>
class AlongY {
 public:
  AlongY(std::size_t length, int derivatives, std::size_t integrals, Real rate)
      : length_(length),
        integrals_(integrals),
        derivative_(periodic_derivative(derivatives > 0 ? length : 0, derivatives, rate)),
        line_(length + integrals + 2),
        next_(line_) {
    for (std::size_t n = 0; integrals > 0 && n <= length + integrals; ++n)
      steps_.push_back(integral_step<Real>(n) / rate);
    // a(1) + a(2) < 1
    const double size = std::abs(static_cast<double>(rate));
    gain = whole_power(size * static_cast<double>(number_at(length - 1)), derivatives) *
           whole_power(size, -static_cast<int>(integrals));
  }

  void add(Real factor, const Real* from, Real* to) {
    for (std::size_t n = 0; n < derivative_.size(); ++n)
      line_[n] = derivative_[n].second * from[derivative_[n].first];
    if (integrals_ > 0) {
      // Here the coefficient n stands at n + 1, between zeros.
      std::fill(std::copy_n(from, length_, line_.begin() + 1), line_.end(), 0);
      for (std::size_t done = 0; done < integrals_; ++done) {
#pragma omp simd
        for (std::size_t n = 0; n < length_ + integrals_; ++n)
          next_[n + 1] = steps_[n] * line_[n] - steps_[n + 1] * line_[n + 2];
        line_.swap(next_);
      }
    }
    const Real* image = integrals_ > 0 ? line_.data() + 1 : derivative_.empty() ? from : line_.data();
#pragma omp simd
    for (std::size_t n = 0; n < length_ + integrals_; ++n) to[n] += factor * image[n];
  }

  /// A bound on the norm of the map with moduli for its entries.
  double gain;

 private:
  std::size_t length_;
  std::size_t integrals_;
  std::vector<std::pair<std::size_t, Real>> derivative_;
  std::vector<Real> steps_;
  std::vector<Real> line_;
  std::vector<Real> next_;
};

/// Adds what one part of a potential gives to a jet, or the transpose of that map.
template <class Real>
void add_through_part(const Tensor<Real>& source, const Geometry& geometry, const Potential& potential,
                      const Potential::Part& part, const Jet& jet, bool is_transposed, Tensor<Real>& sum) {
  std::array<Real, 3> rates{};
  std::ranges::transform(tensor_axes, rates.begin(), [&](std::size_t axis) {
    return nearest<Real>(geometry.rate(axis)).first * (is_transposed ? -1 : 1);
  });
  const Mode orders = add_modes(part.jet.orders, jet.orders);
  if (geometry.has_walls() && orders[y_axis] > potential.order)
    throw std::logic_error("a jet has more derivatives than the norm");
  const auto integrals =
      static_cast<std::size_t>(geometry.has_walls() ? potential.order - orders[y_axis] : 0);
  const bool is_uniform = potential.waves == Potential::Waves::uniform;
  const Sizes sizes{is_uniform ? 1 : source.sizes[0], is_uniform ? 1 : source.sizes[1],
                    source.sizes[2] + integrals};
  sum.enlarge(sizes);
  const auto along_x = periodic_derivative(sizes[0], orders[tensor_axes[0]], rates[0]);
  const auto along_z = periodic_derivative(sizes[1], orders[tensor_axes[1]], rates[1]);
  AlongY<Real> along_y(source.sizes[2], geometry.has_walls() ? 0 : orders[y_axis], integrals, rates[2]);
  Real gain = 0;
  Real squares = 0;
  for (std::size_t x = 0; x < sizes[0]; ++x) {
    for (std::size_t z = x == 0 && part.power != 0 ? 1 : 0; z < sizes[1]; ++z) {
      Real factor = along_x[x].second * along_z[z].second * static_cast<Real>(part.sign);
      if (part.power != 0) {
        const std::array<Real, 2> wave{rates[0] * static_cast<Real>(number_at(x)),
                                       rates[1] * static_cast<Real>(number_at(z))};
        const Real across = std::sqrt(wave[0] * wave[0] + wave[1] * wave[1]);
        factor = part.power > 0 ? factor * across : factor / across;
      }
      gain = std::max(gain, std::abs(factor));
      const Real* line = source.line(along_x[x].first, along_z[z].first);
      squares += Eigen::Map<const typename Tensor<Real>::Entries>(line, source.sizes[2]).square().sum() *
                 factor * factor;
      along_y.add(factor, line, sum.line(x, z));
    }
  }
  // Each derivative or integral has fewer than 8 roundings, with those of its factor.
  const double roundings = 8 * static_cast<double>(2 + integrals + order_of({0, orders}));
  sum.error = up(sum.error +
                 along_y.gain * (static_cast<double>(gain) * up(source.error) +
                                 roundings * epsilon<Real> * static_cast<double>(std::sqrt(squares))) +
                 epsilon<Real> * sum.norm());
}

}  // namespace

template <class Real>
Tensor<Real> jet_of(const WeakForm& weak, const Coefficients<Real>& function, const Jet& jet) {
  Tensor<Real> sum;
  for (std::size_t p = 0; p < weak.potentials.size(); ++p) {
    for (const Potential::Part& part : weak.potentials[p].parts) {
      if (part.jet.field == jet.field)
        add_through_part(function[p], weak.geometry(), weak.potentials[p], part, jet, false, sum);
    }
  }
  return sum;
}

template <class Real>
void add_functional(const WeakForm& weak, const Tensor<Real>& source, const Jet& jet,
                    Coefficients<Real>& functional) {
  for (std::size_t p = 0; p < weak.potentials.size(); ++p) {
    for (const Potential::Part& part : weak.potentials[p].parts) {
      if (part.jet.field == jet.field)
        add_through_part(source, weak.geometry(), weak.potentials[p], part, jet, true, functional[p]);
    }
  }
}

template Tensor<double> jet_of(const WeakForm&, const Coefficients<double>&, const Jet&);
template Tensor<long double> jet_of(const WeakForm&, const Coefficients<long double>&, const Jet&);
template void add_functional(const WeakForm&, const Tensor<double>&, const Jet&, Coefficients<double>&);
template void add_functional(const WeakForm&, const Tensor<long double>&, const Jet&,
                             Coefficients<long double>&);

bool is_in_space(const WeakForm& weak, const Potential& potential, const Sizes& place) {
  const Geometry& geometry = weak.geometry();
  const bool is_uniform = place[0] == 0 && place[1] == 0;
  if (potential.waves == (is_uniform ? Potential::Waves::varying : Potential::Waves::uniform)) return false;
  if (geometry.has_walls() ? place[2] < static_cast<std::size_t>(potential.order)
                           : is_uniform && place[2] == 0 && !potential.has_mean)
    return false;
  return std::ranges::all_of(weak.mirrors, [&](const Mirror& mirror) {
    int sign = sign_of(mirror, potential);
    for (std::size_t j = 0; j < place.size(); ++j) {
      const std::size_t axis = tensor_axes.at(j);
      const std::size_t entry = place.at(j);
      if (geometry.basis.is_polynomial(axis) ? (entry + potential.order) % 2 == 1 : is_sine(entry))
        sign *= mirror.flip.at(axis);
      if (mirror.half_shift.at(axis) != 0 && number_at(entry) % 2 == 1) sign = -sign;
    }
    return sign == 1;
  });
}

Coefficients<double> zero_function(const WeakForm& weak, const Mode& reach) {
  const Sizes sizes = sizes_of(reach, weak.geometry());
  Coefficients<double> function;
  for (const Potential& potential : weak.potentials)
    function.emplace_back(potential.waves == Potential::Waves::uniform ? Sizes{1, 1, sizes[2]} : sizes);
  return function;
}

Mode with_integrals(const WeakForm& weak, Mode reach) {
  if (weak.geometry().has_walls())
    reach[y_axis] += std::ranges::max(weak.potentials, {}, &Potential::order).order;
  return reach;
}

Mode reach_of(const WeakForm& weak, const Coefficients<double>& function) {
  Mode reach{};
  for (const Tensor<double>& tensor : function)
    reach = larger_reach(reach, reach_of(tensor.sizes, weak.geometry()));
  return reach;
}

Ball dot(const Coefficients<double>& functional, const Coefficients<double>& function) {
  Ball sum;
  for (std::size_t p = 0; p < functional.size(); ++p) sum += dot(functional[p], function[p]);
  return sum;
}

}  // namespace triad::existence
