#pragma once

#include <optional>

#include "linear/structure.hpp"

namespace triad {

/// How a system without a matrix is solved.
struct KrylovSettings {
  /// The error that a solution may have, as a share of itself. It is estimated by the preconditioner.
  double accuracy = 1e-12;
  /// The unknowns are measured times these. They are all 1 if there are none.
  Vector weights;
  Budget budget;
};

/// The derivatives of a system, held as a matrix or as products with vectors. Callers cannot tell which.
class Jacobian {
 public:
  using Product = LinearMap;
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };

  Jacobian(Dense matrix) : rows_(matrix.rows()), columns_(matrix.columns()), matrix_(std::move(matrix)) {}
  Jacobian(std::size_t rows, std::size_t columns, Product times, Product transposed_times,
           Structure structure = {})
      : rows_(rows),
        columns_(columns),
        times_(std::move(times)),
        transposed_times_(std::move(transposed_times)),
        structure_(std::move(structure)) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] Vector times(const Vector& vector) const {
    return times_ ? times_(vector) : Vector(matrix_ * vector);
  }
  [[nodiscard]] Vector transposed_times(const Vector& vector) const {
    return times_ ? transposed_times_(vector) : Vector(matrix_.transpose() * vector);
  }
  [[nodiscard]] Jacobian transposed() const;
  /// Null unless it has products with a structure. Every change below is made to that too.
  [[nodiscard]] const Structure* structure() const { return structure_.coupling ? &structure_ : nullptr; }
  /// Estimates how much each value can change when each variable changes by its size.
  [[nodiscard]] Vector row_sizes(const Vector& sizes) const;
  /// The Euclidean lengths of the rows. Without a matrix they are estimates.
  [[nodiscard]] Vector row_lengths() const;
  /// Without a matrix or a structure, this takes one product per column.
  [[nodiscard]] Dense entries() &&;
  /// The entries that are not zero. With a structure, only those within its blocks.
  [[nodiscard]] std::vector<Entry> strong_entries() const;
  /// Solves by LU factors, or by GMRES. A singular matrix gives nothing. If GMRES stalls, factors take over
  /// where they fit, and otherwise the solution is NaN. Threads must not share the result.
  [[nodiscard]] std::optional<Product> inverse(const KrylovSettings& settings = {}) &&;

  /// Cuts off the last rows and columns, or adds a border of zeros.
  void resize(std::size_t rows, std::size_t columns);
  void add(std::vector<Entry> entries);
  /// Adds column * row'.
  void add_outer(const Vector& column, const Vector& row);
  void scale(const Vector& row_factors, const Vector& column_factors);

 private:
  /// Replaces the products with `change(product, vector, is_transposed)`, where `product` is the present one.
  void wrap(std::function<Vector(const Product&, const Vector&, bool)> change);
  /// Has each restriction pass through `change(indices, matrix)`.
  void amend(std::function<void(const Indices&, Dense&)> change);

  std::size_t rows_;
  std::size_t columns_;
  Dense matrix_;
  Product times_;
  Product transposed_times_;
  Structure structure_;
};

}  // namespace triad
