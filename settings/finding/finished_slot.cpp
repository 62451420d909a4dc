#include "settings/finding/finished_slot.h"

namespace cradle {

FinishedSlot::FinishedSlot(const MachineContext& context, const CutMember& work, std::vector<Side> sides,
                           const GridSize& size)
    : context_(context), sides_(std::move(sides)), columns_(size.columns) {
  for (const Side side : sides_) {
    for (const auto& point : work.flanks[side].without_toprem().at(work.face.grid(size), columns_)) {
      if (!point) continue;
      points_[side].push_back(*point);
      sections_[side].push_back(section_of(point->position));
    }
  }
}

std::optional<FinishedSlot::Excess> FinishedSlot::excess(const Setup& setup, bool all) const {
  Excess found;
  for (const Side side : sides_) {
    const auto flank = context_.flank(setup, side);
    if (!flank) return std::nullopt;
    const auto cut = flank->at(sections_[side], columns_);
    for (std::size_t i = 0; i < cut.size(); ++i) {
      if (!cut[i] && all) return std::nullopt;
      if (!cut[i]) continue;
      found.levers.push_back(points_[side][i].lever());
      found.stock.push_back((cut[i]->angle - points_[side][i].angle) * found.levers.back());
    }
  }
  return found;
}

}  // namespace cradle
