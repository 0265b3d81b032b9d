#pragma once

#include <complex>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "support/budget.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The number of roots, with multiplicity, that a basis modulo a prime gave.
struct ModularCount {
  std::size_t roots = 0;
  std::uint32_t prime = 0;
};

/// How far the search of one system has come.
struct SearchRecord {
  unsigned round = 0;
  std::size_t started = 0;                   ///< Start points of that round that are done.
  std::vector<std::complex<double>> points;  ///< Approximate roots, one after another.
  std::optional<ModularCount> count;
};

/// A file of search records (docs/formats.md). It is rewritten every few seconds, and by `flush`.
class Checkpoint {
 public:
  /// Reads the file if it exists. Throws `InputError`, and leaves it alone, if it is for another problem.
  Checkpoint(std::filesystem::path file, std::string problem);

  [[nodiscard]] SearchRecord find(const std::string& key) const;
  void update(const std::string& key, const SearchRecord& record);
  void flush();

 private:
  std::filesystem::path file_;
  std::string problem_;
  std::map<std::string, SearchRecord> records_;
  Clock::time_point written_ = Clock::now();
};

[[nodiscard]] std::string fingerprint_of(std::span<const Polynomial> polynomials);

}  // namespace triad
