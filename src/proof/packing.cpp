#include "proof/packing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "proof/squares/grid.hpp"
#include "triad/error.hpp"

namespace triad::sos {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr unsigned digit_bits = 6;
constexpr std::size_t fewest_packed_entries = 1000;
/// So a short text cannot ask for a huge matrix.
constexpr std::size_t most_entries_per_stored = 4;

/// What is added to a whole number, so that its digits need no sign.
std::int64_t offset_for(std::size_t digits) {
  return std::int64_t{1} << (digit_bits * digits - 1);
}

std::size_t leading_zeros(const Matrix<double>& matrix, std::size_t row) {
  std::size_t count = 0;
  while (count < matrix.columns() && matrix(row, count) == 0) ++count;
  return count;
}

bool is_worth_packing(const Matrix<double>& matrix) {
  const std::size_t entries = matrix.rows() * matrix.columns();
  std::size_t stored = entries;
  for (std::size_t i = 0; i < matrix.rows(); ++i) stored -= leading_zeros(matrix, i);
  return entries >= fewest_packed_entries && entries <= most_entries_per_stored * stored;
}

double whole_number_from(std::string_view digits) {
  static const std::array<std::size_t, 256> values = [] {
    std::array<std::size_t, 256> table{};
    for (std::size_t letter = 0; letter < table.size(); ++letter)
      table.at(letter) = alphabet.find(static_cast<char>(letter));
    return table;
  }();
  std::uint64_t number = 0;
  for (const char digit : digits) {
    const std::size_t value = values.at(static_cast<unsigned char>(digit));
    if (value >= alphabet.size()) throw InputError("a packed number cannot be read");
    number = number << digit_bits | value;
  }
  return static_cast<double>(static_cast<std::int64_t>(number) - offset_for(digits.size()));
}

}  // namespace

std::optional<PackedMatrix> packed(const Matrix<double>& matrix) {
  if (!is_worth_packing(matrix)) return std::nullopt;
  PackedMatrix result;
  for (const auto [exponent, bits] : grids_of(matrix)) {
    result.exponents.push_back(exponent);
    result.digits = std::max(result.digits, static_cast<unsigned>(bits) / digit_bits + 1);
  }
  if (result.digits > most_packed_digits) return std::nullopt;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    std::string& row = result.rows.emplace_back();
    for (std::size_t j = leading_zeros(matrix, i); j < matrix.columns(); ++j) {
      const auto whole = static_cast<std::int64_t>(std::ldexp(matrix(i, j), -result.exponents[j]));
      const auto number = static_cast<std::uint64_t>(whole + offset_for(result.digits));
      for (unsigned k = result.digits; k-- > 0;)
        row += alphabet[(number >> (digit_bits * k)) % alphabet.size()];
    }
  }
  return result;
}

Matrix<double> unpacked(const PackedMatrix& packed) {
  const auto& [exponents, digits, rows] = packed;
  const std::size_t columns = exponents.size();
  if (digits == 0 || digits > most_packed_digits) throw InputError("a packed number cannot be read");
  std::size_t stored = 0;
  for (const std::string& row : rows) {
    if (row.size() % digits != 0 || row.size() / digits > columns)
      throw InputError("a row has the wrong length");
    stored += row.size() / digits;
  }
  if (rows.size() * columns > most_entries_per_stored * stored)
    throw InputError("a row has the wrong length");
  Matrix<double> matrix(rows.size(), columns);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::string_view rest = rows[i];
    for (std::size_t j = columns - rest.size() / digits; j < columns; ++j, rest.remove_prefix(digits))
      matrix(i, j) = std::ldexp(whole_number_from(rest.substr(0, digits)), exponents[j]);
  }
  return matrix;
}

Matrix<double> shortened(Matrix<double> matrix, unsigned digits) {
  const std::vector<Grid> grids = grids_of(matrix);
  const auto largest = static_cast<double>(offset_for(digits) - 1);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      const int exponent = grids[j].exponent + grids[j].bits - static_cast<int>(digit_bits * digits - 1);
      const double whole = std::clamp(std::round(std::ldexp(matrix(i, j), -exponent)), -largest, largest);
      matrix(i, j) = std::ldexp(whole, exponent);
    }
  }
  return matrix;
}

}  // namespace triad::sos
