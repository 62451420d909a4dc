#include "flanks/strength/elements/tooth_mesh.h"

#include <algorithm>

#include "flanks/surface/tooth_profile.h"

namespace cradle {
namespace {

/// Node numbers, by row and then along it.
using NodeGrid = std::vector<std::vector<int>>;

/// The places of one section's nodes, each as an angle and a height.
class SectionPlan {
 public:
  SectionPlan(const CutMember& member, const SectionElements& counts, double u)
      : counts_(counts), pitch_(member.pitch()) {
    const ToothFace& face = member.face;
    const ProfileSteps steps{
        .flank = 2 * counts.flank, .fillet = std::max(24, 6 * counts.fillet), .top_land = 1, .root_land = 1};
    std::vector<Vec2> profile;
    for (const ProfilePoint& point : tooth_profile(member, u, steps))
      profile.emplace_back(point.angle, face.height_of(point.section));
    const auto half = static_cast<std::ptrdiff_t>(profile.size() / 2);
    const Vec2 slot = (profile.front() + profile.back() - Vec2(pitch_, 0)) / 2;
    const double radius = face.at_height(u, slot.y()).r;
    across_ = radius * cos(member.blank.spiral_angle);
    walls_ = {wall_nodes({profile.begin(), profile.begin() + half}, slot, steps.fillet),
              wall_nodes({profile.rbegin(), profile.rbegin() + half}, slot + Vec2(pitch_, 0), steps.fillet)};
    const double depth = std::min(1.25 * (face.tip_height(u) - face.root_height(u)),
                                  0.7 * radius / cos(member.blank.pitch_angle));
    base_ = slot.y() - depth;
    hub_ = {slot.x() + pitch_ / 2, slot.y() - std::min(0.4 * depth, 0.2 * pitch_ * across_)};
  }

  /// The spoke that ends where the line under the root meets the tooth's middle.
  static int hub_spoke(const SectionElements& counts) { return 2 * (counts.fillet / 2); }

  /// `wall` is 0 for the one at the lesser angle. `inward` counts nodes from the surface.
  [[nodiscard]] Vec2 in_tooth(int wall, int spoke, int inward) const {
    const auto share = [&](int corner) { return std::pow(corner / (2.0 * counts_.inward), 2.4); };
    const double along = inward % 2 == 0 ? share(inward) : (share(inward - 1) + share(inward + 1)) / 2;
    return (1 - along) * walls_[wall][spoke] + along * spoke_end(wall, spoke);
  }

  [[nodiscard]] Vec2 in_rim(int wall, int spoke, int down) const {
    const Vec2 top = spoke_end(wall, spoke);
    return {top.x(), std::lerp(top.y(), base_, down / (2.0 * counts_.rim))};
  }

 private:
  /// The nodes of one wall, from the slot's middle to the tip. `wall` has the fillet's `steps` and then the
  /// flank's nodes.
  [[nodiscard]] std::vector<Vec2> wall_nodes(std::vector<Vec2> wall, const Vec2& slot, int steps) const {
    // Two cutters may leave a step between their fillets, which no element could follow.
    const double land = std::abs(wall.front().x() - slot.x()) * across_;
    const double rise = wall.front().y() - slot.y();
    const double excess = rise - std::clamp(rise, -0.2 * land, 0.2 * land);
    for (int step = 0; step < steps; ++step) wall[step].y() -= excess * square(1 - 1.0 * step / steps);

    wall.insert(wall.begin(), slot);
    std::vector<double> lengths{0};
    for (int i = 0; i <= steps; ++i) {
      const Vec2 step = wall[i + 1] - wall[i];
      lengths.push_back(lengths.back() + std::hypot(step.x() * across_, step.y()));
    }
    const auto at_length = [&](double length) -> Vec2 {
      const auto after = std::lower_bound(lengths.begin() + 1, lengths.end() - 1, length);
      const auto i = static_cast<std::size_t>(after - lengths.begin());
      return wall[i - 1] + (length - after[-1]) / (*after - after[-1]) * (wall[i] - wall[i - 1]);
    };
    // However wide the root land is, it takes under a quarter of the fillet's elements.
    const double land_share = lengths[1] / (lengths.back() + 3 * lengths[1]);
    const auto corner = [&](int node) {
      const double share = node / (2.0 * counts_.fillet);
      return share < land_share
                 ? lengths[1] * share / land_share
                 : std::lerp(lengths[1], lengths.back(), (share - land_share) / (1 - land_share));
    };
    std::vector<Vec2> nodes;
    nodes.reserve(2 * (counts_.fillet + counts_.flank) + 1);
    for (int node = 0; node < 2 * counts_.fillet; ++node)
      nodes.push_back(at_length(node % 2 == 0 ? corner(node) : (corner(node - 1) + corner(node + 1)) / 2));
    nodes.insert(nodes.end(), wall.begin() + steps + 1, wall.end());
    return nodes;
  }

  [[nodiscard]] Vec2 spoke_end(int wall, int spoke) const {
    const int hub = hub_spoke(counts_);
    const int foot = 2 * counts_.fillet;
    if (spoke <= hub) return {std::lerp(walls_[wall].front().x(), hub_.x(), 1.0 * spoke / hub), hub_.y()};
    const auto between_walls = [&](int node) -> Vec2 { return (walls_[0][node] + walls_[1][node]) / 2; };
    if (spoke >= foot) return between_walls(spoke);
    return hub_ + (between_walls(foot) - hub_) * (spoke - hub) / (foot - hub);
  }

  SectionElements counts_;
  double pitch_;
  /// Millimetres square to the tooth for each radian.
  double across_ = 0;
  std::array<std::vector<Vec2>, 2> walls_;
  Vec2 hub_;
  double base_ = 0;
};

void add_elements(std::vector<ToothMesh::Element>& elements, const NodeGrid& grid, bool mirrored) {
  for (std::size_t row = 0; row + 2 < grid.size(); row += 2) {
    for (std::size_t column = 0; column + 2 < grid[row].size(); column += 2) {
      ToothMesh::Element& element = elements.emplace_back();
      for (std::size_t i = 0; i < 9; ++i)
        element[i] = grid[row + i / 3][column + (mirrored ? 2 - i % 3 : i % 3)];
    }
  }
}

}  // namespace

ToothMesh::ToothMesh(const CutMember& member, const SectionElements& counts,
                     const std::vector<double>& sections) {
  struct Node {
    int wall;
    int spoke;
    /// The count of nodes from the surface along the spoke, and then on down through the rim.
    int depth;
  };
  const int hub = SectionPlan::hub_spoke(counts);
  const int middle = 2 * counts.inward;
  const int foot = 2 * counts.fillet;
  std::vector<Node> nodes;
  std::array<NodeGrid, 2> spokes;
  for (const int wall : {0, 1}) {
    NodeGrid tooth;
    NodeGrid rim;
    const Side side = (member.facing(Side::concave) < 0) == (wall == 0) ? Side::concave : Side::convex;
    for (int spoke = 0; spoke <= foot + 2 * counts.flank; ++spoke) {
      std::vector<int>& line = spokes[wall].emplace_back();
      for (int depth = 0; depth <= middle + (spoke <= hub ? 2 * counts.rim : 0); ++depth) {
        const bool shared = wall == 1 && spoke >= hub && depth >= middle;
        line.push_back(shared ? spokes[0][spoke][depth] : static_cast<int>(nodes.size()));
        if (!shared) nodes.push_back({wall, spoke, depth});
      }
      tooth.emplace_back(line.begin(), line.begin() + middle + 1);
      if (spoke <= hub) rim.emplace_back(line.begin() + middle, line.end());
      if (spoke < hub + 1 - wall) base.push_back(line.back());
      if (spoke <= foot) fillet[side].push_back(line.front());
      if (spoke >= foot) flank[side].push_back(line.front());
    }
    add_elements(elements, tooth, wall == 0);
    add_elements(elements, rim, wall == 0);
  }
  first_seam = spokes[0].front();
  second_seam = spokes[1].front();

  node_count_ = static_cast<int>(nodes.size());
  for (const double u : sections) {
    const SectionPlan plan(member, counts, u);
    for (const auto& [wall, spoke, depth] : nodes) {
      const Vec2 place =
          depth <= middle ? plan.in_tooth(wall, spoke, depth) : plan.in_rim(wall, spoke, depth - middle);
      positions_.push_back(ProfilePoint{member.face.at_height(u, place.y()), place.x()}.position());
    }
  }
}

int modelled_teeth(const CutMember& member) { return std::min(5, member.blank.teeth - 1); }

}  // namespace cradle
