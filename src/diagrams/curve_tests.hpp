#pragma once

#include <deque>
#include <memory>

#include "branches/family.hpp"
#include "roots/roots.hpp"
#include "singular/backend.hpp"

namespace triad {

/// Tests modulo a prime whether the equations at a value have a curve of roots. The tests of the values that
/// are to come run ahead, in batches.
class CurveTests {
 public:
  CurveTests(const ParameterFamily& family, std::uint64_t seed, const Budget& budget)
      : family_(family), seed_(seed), budget_(budget) {}

  /// These values will be asked about in turn, though some may be skipped.
  void expect(const std::vector<Rational>& values) { expected_.assign(values.begin(), values.end()); }
  /// Starts the test, unless it is under way. The family must be rational.
  void begin(const Rational& value, const Equations& equations);
  /// Waits for the test that was begun last.
  [[nodiscard]] bool finds_curve();

 private:
  struct Batch {
    /// Each system is monic.
    std::vector<std::vector<Polynomial>> systems;
    std::unique_ptr<DimensionsJob> job;
    std::vector<int> dimensions;
  };

  void start(std::vector<std::vector<Polynomial>> systems);
  [[nodiscard]] std::vector<std::vector<Polynomial>> take_expected();

  const ParameterFamily& family_;
  std::uint64_t seed_;
  const Budget& budget_;
  /// Those whose tests have not been started.
  std::deque<Rational> expected_;
  std::deque<Batch> batches_;
  /// Of the test that was begun last, in the first batch.
  std::size_t place_ = 0;
  std::size_t batch_size_ = 1;
};

}  // namespace triad
