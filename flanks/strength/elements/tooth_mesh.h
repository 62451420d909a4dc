#pragma once

// Divides one pitch of a member into finite elements.

#include <array>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The number of second-order elements in each stretch of half a tooth's section.
struct SectionElements {
  int flank = 3;
  /// The fillet's elements also cover half the root land. There must be at least 2.
  int fillet = 4;
  /// The elements from the surface to the tooth's middle, and those on down through the rim.
  int inward = 3;
  int rim = 1;

  [[nodiscard]] SectionElements halved() const { return {2 * flank, 2 * fillet, 2 * inward, 2 * rim}; }
};

/// One pitch of a member on its rim, from the middle of the slot at angle zero to that of the next, as the
/// same mesh of quadrilaterals on each of several sections along the face.
///
/// Spokes run from the surface to the tooth's middle, and from the lower fillet to a line under the root, so
/// that thin elements line the fillets. The rim reaches 1.25 whole depths below the root, or 0.7 of the way
/// to the axis if that is less.
class ToothMesh {
 public:
  /// Nine nodes, row by row: the rows run anticlockwise round the section as seen from the heel.
  using Element = std::array<int, 9>;

  /// Throws InputError if the blades leave no tooth.
  ToothMesh(const CutMember& member, const SectionElements& counts, const std::vector<double>& sections);

  [[nodiscard]] int node_count() const { return node_count_; }
  [[nodiscard]] const Vec3& position(int node, std::size_t section) const {
    return positions_[section * node_count_ + node];
  }

  std::vector<Element> elements;
  /// Surface nodes from the slot's middle up to the foot of the flank, and from there evenly up to the tip.
  BySide<std::vector<int>> fillet;
  BySide<std::vector<int>> flank;
  /// The nodes under the two slots, from the root down. Those of the second are the next pitch's first.
  std::vector<int> first_seam;
  std::vector<int> second_seam;
  /// The nodes on the rim's underside.
  std::vector<int> base;

 private:
  int node_count_ = 0;
  std::vector<Vec3> positions_;
};

/// The number of teeth in a model: five, or one fewer than the member has if that is less.
int modelled_teeth(const CutMember& member);

}  // namespace cradle
