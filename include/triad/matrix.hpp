#pragma once

#include <cstddef>
#include <vector>

#pragma GCC visibility push(default)

namespace triad {

/// A dense matrix, stored by rows.
template <class Entry>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns), entries_(rows * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  Entry& operator()(std::size_t row, std::size_t column) { return entries_[row * columns_ + column]; }
  const Entry& operator()(std::size_t row, std::size_t column) const {
    return entries_[row * columns_ + column];
  }

  /// The product with a column, whose missing entries are zero.
  [[nodiscard]] std::vector<Entry> apply(const std::vector<Entry>& column) const {
    std::vector<Entry> product(rows_);
    for (std::size_t j = 0; j < columns_ && j < column.size(); ++j) {
      if (column[j] == Entry()) continue;
      for (std::size_t i = 0; i < rows_; ++i) product[i] += (*this)(i, j) * column[j];
    }
    return product;
  }

  friend bool operator==(const Matrix&, const Matrix&) = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace triad

#pragma GCC visibility pop
