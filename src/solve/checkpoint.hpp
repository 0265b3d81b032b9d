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

/// What a checkpoint belongs to.
struct CheckpointOwner {
  /// A hash of the polynomials, on which the searches depend. The earliest checkpoints have only this.
  std::string equations;
  /// A hash of everything that a finished result depends on.
  std::string identity;
};

/// A file of search records (docs/formats.md). It is rewritten every few seconds, and by `flush`.
class Checkpoint {
 public:
  /// Reads the file if it exists. Throws `InputError`, and leaves it alone, if it is for another problem.
  Checkpoint(std::filesystem::path file, CheckpointOwner owner);

  [[nodiscard]] SearchRecord find(const std::string& key) const;
  void update(const std::string& key, const SearchRecord& record);
  /// Finished parts of a larger job, as text that the caller understands.
  [[nodiscard]] std::optional<std::string> find_finished(const std::string& key) const;
  void finish(const std::string& key, std::string text);
  void flush();

 private:
  void flush_if_due();

  std::filesystem::path file_;
  CheckpointOwner owner_;
  std::map<std::string, SearchRecord> records_;
  std::map<std::string, std::string> finished_;
  Clock::time_point due_;
};

[[nodiscard]] std::string fingerprint_of(std::span<const Polynomial> polynomials);

}  // namespace triad
