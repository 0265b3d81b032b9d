#pragma once

#include <functional>

#include <optional>

#include "linear/vector.hpp"

namespace triad {

/// The derivatives of a system, held as a matrix or as products with vectors. Callers cannot tell which.
class Jacobian {
 public:
  using Product = std::function<Vector(const Vector&)>;
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };

  Jacobian(Dense matrix) : rows_(matrix.rows()), columns_(matrix.columns()), matrix_(std::move(matrix)) {}
  Jacobian(std::size_t rows, std::size_t columns, Product times, Product transposed_times)
      : rows_(rows),
        columns_(columns),
        times_(std::move(times)),
        transposed_times_(std::move(transposed_times)) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] Vector times(const Vector& vector) const {
    return times_ ? times_(vector) : Vector(matrix_ * vector);
  }
  [[nodiscard]] Vector transposed_times(const Vector& vector) const {
    return times_ ? transposed_times_(vector) : Vector(matrix_.transpose() * vector);
  }
  [[nodiscard]] Jacobian transposed() const {
    return times_ ? Jacobian(columns_, rows_, transposed_times_, times_) : Jacobian(matrix_.transpose());
  }
  /// Estimates how much each value can change when each variable changes by its size.
  [[nodiscard]] Vector row_sizes(const Vector& sizes) const;
  /// Without a matrix, this takes one product per column.
  [[nodiscard]] Dense entries() &&;
  /// Solves by LU factors, or by GMRES. A singular matrix gives nothing, and a solve that stalls gives NaN.
  [[nodiscard]] std::optional<Product> inverse() &&;

  /// Cuts off the last rows and columns, or adds a border of zeros.
  void resize(std::size_t rows, std::size_t columns);
  void add(std::vector<Entry> entries);
  /// Adds column * row'.
  void add_outer(const Vector& column, const Vector& row);
  void scale(const Vector& row_factors, const Vector& column_factors);

 private:
  /// Replaces the products with `change(product, vector, is_transposed)`, where `product` is the present one.
  void wrap(const std::function<Vector(const Product&, const Vector&, bool)>& change);

  std::size_t rows_;
  std::size_t columns_;
  Dense matrix_;
  Product times_;
  Product transposed_times_;
};

}  // namespace triad
