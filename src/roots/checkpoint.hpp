#pragma once

#include <complex>
#include <cstdint>
#include <filesystem>
#include <functional>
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
  /// `earlier` gives the owner as earlier releases saw it, whose file opens too.
  Checkpoint(std::filesystem::path file, CheckpointOwner owner,
             const std::function<CheckpointOwner()>& earlier = {}, Budget budget = {});

  [[nodiscard]] SearchRecord find(const std::string& key) const;
  void update(const std::string& key, const SearchRecord& record);
  /// Finished parts of a larger job, as text that the caller understands.
  [[nodiscard]] std::optional<std::string> find_finished(const std::string& key) const;
  void finish(const std::string& key, std::string text);
  /// A file that cannot be written must not end the work, so this gives notice and keeps the error.
  void flush();
  /// Why the last flush failed, if it did.
  [[nodiscard]] const std::optional<InputError>& failure() const { return failure_; }

 private:
  [[nodiscard]] std::string text() const;
  void flush_if_due();

  std::filesystem::path file_;
  CheckpointOwner owner_;
  std::map<std::string, SearchRecord> records_;
  std::map<std::string, std::string> finished_;
  Budget budget_;
  Clock::time_point due_;
  std::optional<InputError> failure_;
};

/// Returns the answer, or throws it with the error of an output that failed on the way.
template <class Answer>
[[nodiscard]] Answer delivered(Answer answer, const std::optional<InputError>& failure) {
  if (failure) throw Unsaved(*failure, std::move(answer));
  return answer;
}

}  // namespace triad
