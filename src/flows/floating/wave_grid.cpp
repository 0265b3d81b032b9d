#include "flows/floating/wave_grid.hpp"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <numbers>

namespace triad {
namespace {

fftw_complex* as_fftw(WaveGrid::Scratch& scratch) {
  return reinterpret_cast<fftw_complex*>(scratch.data());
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

Mode WaveGrid::quick_points(Mode least, HalfSpace half) {
  for (std::size_t axis = 0; axis < least.size(); ++axis) {
    int& length = least.at(axis);
    // An even number of values keeps arrays aligned that follow each other.
    while (!is_quick_length(length) || (length % 2 == 1 && (axis == half.axis || length > 15))) ++length;
  }
  return least;
}

double WaveGrid::count(const Mode& points) {
  return 1.0 * points[0] * points[1] * points[2] * points[3];
}

WaveGrid::WaveGrid(std::span<const Mode> waves, HalfSpace half, const Mode& points)
    : points_(points), size_(static_cast<std::size_t>(count(points))) {
  const int length = points.at(half.axis);
  const int width = length / 2 + 1;
  std::vector<fftw_iodim> across;
  int stride = width;
  for (std::size_t axis = points.size(); axis-- > 0;) {
    if (axis == half.axis || points.at(axis) == 1) continue;
    axes_.insert(axes_.begin(), axis);
    across.insert(across.begin(), {points.at(axis), stride, stride});
    stride *= points.at(axis);
  }
  spectrum_size_ = static_cast<std::size_t>(stride);

  int used = 1;
  for (const Mode& wave : waves) {
    int row = 0;
    for (const std::size_t axis : axes_)
      row = row * points.at(axis) + (wave.at(axis) + points.at(axis)) % points.at(axis);
    places_.push_back(static_cast<std::size_t>(row) * static_cast<std::size_t>(width) +
                      static_cast<std::size_t>(wave.at(half.axis)));
    used = std::max(used, wave.at(half.axis) + 1);
  }
  axes_.push_back(half.axis);

  // The program that links us may plan transforms too.
  static std::once_flag once;
  std::call_once(once, fftw_make_planner_thread_safe);
  Scratch scratch(spectrum_size_);
  std::vector<double> values(size_);
  fftw_complex* spectrum = as_fftw(scratch);
  const fftw_iodim columns{used, 1, 1};
  // Plans that were timed would make the last digits differ from run to run.
  const auto plan_across = [&](int sign) {
    return fftw_plan_guru_dft(static_cast<int>(across.size()), across.data(), 1, &columns, spectrum, spectrum,
                              sign, FFTW_ESTIMATE);
  };
  across_to_grid_.reset(plan_across(FFTW_BACKWARD));
  across_from_grid_.reset(plan_across(FFTW_FORWARD));
  along_to_grid_.reset(fftw_plan_many_dft_c2r(1, &length, stride / width, spectrum, nullptr, 1, width,
                                              values.data(), nullptr, 1, length, FFTW_ESTIMATE));
  along_from_grid_.reset(fftw_plan_many_dft_r2c(1, &length, stride / width, values.data(), nullptr, 1, length,
                                                spectrum, nullptr, 1, width, FFTW_ESTIMATE));
}

void WaveGrid::to_grid(const WaveArray& array, std::size_t item, std::size_t n, double* values,
                       Scratch& scratch) const {
  scratch.assign(spectrum_size_, 0);
  for (std::size_t wave = 0; wave < places_.size(); ++wave) scratch[places_[wave]] = array.at(wave, item, n);
  fftw_execute_dft(across_to_grid_.get(), as_fftw(scratch), as_fftw(scratch));
  fftw_execute_dft_c2r(along_to_grid_.get(), as_fftw(scratch), values);
}

void WaveGrid::add_from_grid(const double* values, WaveArray& array, std::size_t item, std::size_t n,
                             Scratch& scratch) const {
  scratch.resize(spectrum_size_);
  // A transform from real values leaves them as they are.
  fftw_execute_dft_r2c(along_from_grid_.get(), const_cast<double*>(values), as_fftw(scratch));
  fftw_execute_dft(across_from_grid_.get(), as_fftw(scratch), as_fftw(scratch));
  const double share = 1 / static_cast<double>(size_);
  for (std::size_t wave = 0; wave < places_.size(); ++wave)
    array.add(wave, item, n, share * scratch[places_[wave]]);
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
  for (std::size_t j = 0; j < size_; ++j) values[j] += outer[j].real();
}

}  // namespace triad
