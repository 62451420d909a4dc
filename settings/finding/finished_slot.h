#pragma once

#include <optional>
#include <vector>

#include "settings/machine_context.h"

namespace cradle {

/// Samples finished flanks, less any Toprem, at the nodes of a grid, so that another set-up's flanks can be
/// measured against them. The context must outlive it.
class FinishedSlot {
 public:
  struct Excess {
    std::vector<double> stock;
    /// The levers have opposite signs on the two flanks, so that turning the slot adds to one and takes from
    /// the other.
    std::vector<double> levers;
  };

  FinishedSlot(const MachineContext& context, const CutMember& work, std::vector<Side> sides,
               const GridSize& size);

  /// The metal that this set-up leaves on the finished flanks. With `all`, it is empty unless the set-up's
  /// flanks reach every node.
  [[nodiscard]] std::optional<Excess> excess(const Setup& setup, bool all) const;

 private:
  const MachineContext& context_;
  std::vector<Side> sides_;
  std::size_t columns_;
  BySide<std::vector<FlankPoint>> points_;
  BySide<std::vector<Section>> sections_;
};

}  // namespace cradle
