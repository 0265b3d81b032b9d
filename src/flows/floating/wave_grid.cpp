#include "flows/floating/wave_grid.hpp"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <numbers>

namespace triad {
namespace {

template <class Number>
fftw_complex* as_fftw(Number* numbers) {
  return reinterpret_cast<fftw_complex*>(numbers);
}

bool is_quick_length(int length) {
  for (const int prime : {2, 3, 5}) {
    while (length % prime == 0) length /= prime;
  }
  return length == 1 || length == 7;
}

}  // namespace

void WaveGrid::DestroyPlan::operator()(fftw_plan_s* plan) const {
  fftw_destroy_plan(plan);
}

Mode WaveGrid::quick_points(Mode least) {
  for (int& length : least) {
    while (!is_quick_length(length) || (length % 2 == 1 && length > 15)) ++length;
  }
  return least;
}

double WaveGrid::count(const Mode& points) {
  return 1.0 * points[0] * points[1] * points[2] * points[3];
}

WaveGrid::WaveGrid(std::span<const Mode> waves, HalfSpace half, const Mode& points)
    : points_(points),
      length_(static_cast<std::size_t>(points.at(half.axis))),
      rows_(static_cast<std::size_t>(count(points)) / length_),
      pairs_((rows_ + 1) / 2) {
  for (const Mode& wave : waves) used_ = std::max(used_, static_cast<std::size_t>(wave.at(half.axis)) + 1);
  // A power of two would map a whole column to a few sets of the cache, and take four times as long.
  row_stride_ = used_ | 1;
  std::vector<fftw_iodim> across;
  auto stride = static_cast<int>(row_stride_);
  for (std::size_t axis = points.size(); axis-- > 0;) {
    if (axis == half.axis || points.at(axis) == 1) continue;
    axes_.insert(axes_.begin(), axis);
    across.insert(across.begin(), {points.at(axis), stride, stride});
    stride *= points.at(axis);
  }
  for (const Mode& wave : waves) {
    int row = 0;
    for (const std::size_t axis : axes_)
      row = row * points.at(axis) + (wave.at(axis) + points.at(axis)) % points.at(axis);
    places_.push_back(static_cast<std::size_t>(row) * row_stride_ +
                      static_cast<std::size_t>(wave.at(half.axis)));
  }
  axes_.push_back(half.axis);

  // The program that links us may plan transforms too.
  static std::once_flag once;
  std::call_once(once, fftw_make_planner_thread_safe);
  const std::array<std::complex<double>*, 3> parts = scratch_parts();
  std::vector<double> values(size());
  const fftw_iodim columns{static_cast<int>(used_), 1, 1};
  const int length = points.at(half.axis);
  // Plans that were timed would make the last digits differ from run to run.
  const auto plan_across = [&](auto* from, auto* to, int sign) {
    return fftw_plan_guru_dft(static_cast<int>(across.size()), across.data(), 1, &columns, as_fftw(from),
                              as_fftw(to), sign, FFTW_ESTIMATE);
  };
  const auto plan_along = [&](auto* from, auto* to, int sign) {
    return fftw_plan_many_dft(1, &length, static_cast<int>(pairs_), as_fftw(from), nullptr, 1, length,
                              as_fftw(to), nullptr, 1, length, sign, FFTW_ESTIMATE);
  };
  across_to_grid_.reset(plan_across(parts[0], parts[1], FFTW_BACKWARD));
  along_to_grid_.reset(plan_along(parts[2], values.data(), FFTW_BACKWARD));
  along_from_grid_.reset(plan_along(values.data(), parts[2], FFTW_FORWARD));
  across_from_grid_.reset(plan_across(parts[1], parts[0], FFTW_FORWARD));
}

std::array<std::complex<double>*, 3> WaveGrid::scratch_parts() const {
  thread_local std::vector<std::complex<double>> scratch;
  const std::size_t part = 2 * pairs_ * row_stride_;
  scratch.resize(std::max(scratch.size(), 2 * part + pairs_ * length_));
  return {scratch.data(), scratch.data() + part, scratch.data() + 2 * part};
}

void WaveGrid::to_grid(const WaveArray& array, std::size_t item, std::size_t n, double* values) const {
  const auto [waves, rows, paired] = scratch_parts();
  std::fill_n(waves, rows_ * row_stride_, 0);
  for (std::size_t wave = 0; wave < places_.size(); ++wave) waves[places_[wave]] = array.at(wave, item, n);
  fftw_execute_dft(across_to_grid_.get(), as_fftw(waves), as_fftw(rows));
  std::fill(rows + rows_ * row_stride_, paired + pairs_ * length_, 0);
  for (std::size_t pair = 0; pair < pairs_; ++pair) {
    const std::complex<double>* a = rows + 2 * pair * row_stride_;
    const std::complex<double>* b = a + row_stride_;
    std::complex<double>* both = paired + pair * length_;
    both[0] = {a[0].real(), b[0].real()};
    for (std::size_t k = 1; k < used_; ++k) {
      both[k] = {a[k].real() - b[k].imag(), a[k].imag() + b[k].real()};
      both[length_ - k] = {a[k].real() + b[k].imag(), b[k].real() - a[k].imag()};
    }
  }
  fftw_execute_dft(along_to_grid_.get(), as_fftw(paired), as_fftw(values));
}

void WaveGrid::add_from_grid(const double* values, WaveArray& array, std::size_t item, std::size_t n) const {
  const auto [waves, rows, paired] = scratch_parts();
  // A transform to another place leaves its input as it is.
  fftw_execute_dft(along_from_grid_.get(), as_fftw(const_cast<double*>(values)), as_fftw(paired));
  for (std::size_t pair = 0; pair < pairs_; ++pair) {
    std::complex<double>* a = rows + 2 * pair * row_stride_;
    std::complex<double>* b = a + row_stride_;
    const std::complex<double>* both = paired + pair * length_;
    for (std::size_t k = 0; k < used_; ++k) {
      const std::complex<double> ahead = both[k];
      const std::complex<double> behind = both[k == 0 ? 0 : length_ - k];
      a[k] = {ahead.real() + behind.real(), ahead.imag() - behind.imag()};
      b[k] = {ahead.imag() + behind.imag(), behind.real() - ahead.real()};
    }
  }
  fftw_execute_dft(across_from_grid_.get(), as_fftw(rows), as_fftw(waves));
  const double share = 0.5 / static_cast<double>(rows_ * length_);
  for (std::size_t wave = 0; wave < places_.size(); ++wave)
    array.add(wave, item, n, share * waves[places_[wave]]);
}

void WaveGrid::add_wave(const Mode& wave, std::complex<double> amplitude, double* values) const {
  std::vector<std::complex<double>> outer{amplitude};
  for (const std::size_t axis : axes_) {
    const long length = points_.at(axis);
    std::vector<std::complex<double>> phases;
    for (long j = 0; j < length; ++j)
      phases.push_back(
          std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(j * wave.at(axis) % length) /
                              static_cast<double>(length)));
    std::vector<std::complex<double>> inner;
    inner.reserve(outer.size() * phases.size());
    for (const std::complex<double> value : outer) {
      for (const std::complex<double> phase : phases) inner.push_back(quick_product(value, phase));
    }
    outer = std::move(inner);
  }
  for (std::size_t row = 0; row < rows_; ++row) {
    for (std::size_t j = 0; j < length_; ++j)
      values[2 * (row / 2 * length_ + j) + row % 2] += outer[row * length_ + j].real();
  }
}

}  // namespace triad
