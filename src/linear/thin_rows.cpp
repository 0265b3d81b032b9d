#include "linear/thin_rows.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "support/registers.hpp"

namespace triad {
namespace {

constexpr std::size_t rows_in_a_group = 4;
constexpr std::size_t floats_in_a_register = 16;
constexpr float root_of_half = 1 / std::numbers::sqrt2_v<float>;

SingleDense padded(const SingleDense& rows) {
  const auto round_up = [](std::size_t size, std::size_t step) { return (size + step - 1) / step * step; };
  SingleDense larger =
      SingleDense::Zero(round_up(rows.rows(), rows_in_a_group), round_up(rows.cols(), floats_in_a_register));
  larger.topLeftCorner(rows.rows(), rows.cols()) = rows;
  return larger;
}

template <std::size_t Bytes>
struct ThinKernels {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent vector_size from an alias declaration.
  typedef float All __attribute__((vector_size(Bytes), may_alias, aligned(alignof(float))));
  static constexpr std::size_t width = Bytes / sizeof(float);

  static All& at(float* row, std::size_t j) { return *reinterpret_cast<All*>(row + j); }
  static const All& at(const float* row, std::size_t j) { return *reinterpret_cast<const All*>(row + j); }

  /// Adds the products of a group of rows of V with row i of a triangle, and with its transpose.
  static void add_row(const float* row, std::size_t i, const float* v, float* z, std::size_t stride) {
    struct Sum {
      All all{};
    };
    std::array<Sum, rows_in_a_group> sums{};
    std::array<float, rows_in_a_group> own{};
    for (std::size_t k = 0; k < rows_in_a_group; ++k) own[k] = v[k * stride + i];
    for (std::size_t j = 0; j <= i; j += width) {
      const All entries = at(row, j);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < rows_in_a_group; ++k) {
        sums[k].all += entries * at(v + k * stride, j);
        at(z + k * stride, j) += entries * own[k];
      }
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < rows_in_a_group; ++k) {
      float sum = 0;
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < width; ++lane) sum += sums[k].all[lane];
      z[k * stride + i] += sum;
    }
  }

  /// Adds row i of V'Z + Z'V, for a group of rows.
  static void add_to_row(float* row, std::size_t i, const float* v, const float* z, std::size_t stride) {
    std::array<float, rows_in_a_group> of_v{};
    std::array<float, rows_in_a_group> of_z{};
    for (std::size_t k = 0; k < rows_in_a_group; ++k) {
      of_v[k] = v[k * stride + i];
      of_z[k] = z[k * stride + i];
    }
    for (std::size_t j = 0; j <= i; j += width) {
      All first = at(row, j);
      All second{};
#pragma GCC unroll 4
      for (std::size_t k = 0; k < rows_in_a_group; ++k) {
        first += of_v[k] * at(z + k * stride, j);
        second += of_z[k] * at(v + k * stride, j);
      }
      at(row, j) = first + second;
    }
  }
};

}  // namespace

ThinRows::ThinRows(const SingleDense& rows, std::size_t most_register_bytes)
    : count_(rows.rows()),
      order_(rows.cols()),
      most_register_bytes_(most_register_bytes),
      padded_(padded(rows)) {}

SingleDense ThinRows::times(const float* packed) const {
  SingleDense z = SingleDense::Zero(padded_.rows(), padded_.cols());
  Singles row = Singles::Zero(padded_.cols());
  with_widest_registers(most_register_bytes_, [&]<std::size_t Bytes> {
    for (std::size_t i = 0; i < order_; packed += ++i) {
      std::copy_n(packed, i, row.data());
      row[i] = packed[i] * root_of_half;  // The diagonal is met both ways.
      for (std::size_t k = 0; k < count_; k += rows_in_a_group)
        ThinKernels<Bytes>::add_row(row.data(), i, &padded_(k, 0), &z(k, 0), z.cols());
    }
  });
  return z.topLeftCorner(count_, order_) * root_of_half;
}

void ThinRows::both_ways(const SingleDense& z, float* packed) const {
  const SingleDense other = padded(z / root_of_half);
  Singles row = Singles::Zero(padded_.cols());
  with_widest_registers(most_register_bytes_, [&]<std::size_t Bytes> {
    for (std::size_t i = 0; i < order_; packed += ++i) {
      std::fill_n(row.data(), std::min<std::size_t>(i + floats_in_a_register, row.size()), 0.0F);
      for (std::size_t k = 0; k < count_; k += rows_in_a_group)
        ThinKernels<Bytes>::add_to_row(row.data(), i, &padded_(k, 0), &other(k, 0), other.cols());
      row[i] *= root_of_half;
      std::copy_n(row.data(), i + 1, packed);
    }
  });
}

}  // namespace triad
