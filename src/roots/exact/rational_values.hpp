#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "roots/roots.hpp"

namespace triad {

/// A root of one of several systems that share no unknowns.
struct RootOfBlock {
  const Root* root = nullptr;
  /// All the roots of its system.
  std::span<const Root> siblings;
};

/// A polynomial in the unknowns of the blocks, numbered block after block, at a root of each. If those were
/// found exactly, a rational value comes out exact, even where irrational parts cancel.
class BlockEvaluator {
 public:
  BlockEvaluator(std::vector<RootOfBlock> blocks, Precision precision);
  [[nodiscard]] Enclosure value(const Polynomial& polynomial) const;

 private:
  using Blocks = std::vector<std::size_t>;

  [[nodiscard]] Blocks blocks_in(const Polynomial& polynomial) const;
  [[nodiscard]] Ball refined(const Polynomial& polynomial, Precision precision) const;
  [[nodiscard]] Precision height(const Polynomial& polynomial) const;
  [[nodiscard]] bool differs_at_a_conjugate(const Polynomial& polynomial, const Ball& value) const;
  [[nodiscard]] bool is_proved_zero(const Polynomial& polynomial) const;
  [[nodiscard]] std::optional<Gaussian> rational_value(const Polynomial& polynomial, Ball value) const;

  std::vector<RootOfBlock> blocks_;
  Precision precision_;
  Point point_;
  /// For each unknown, its block and its number there.
  std::vector<std::size_t> block_of_;
  std::vector<std::size_t> local_;
};

}  // namespace triad
