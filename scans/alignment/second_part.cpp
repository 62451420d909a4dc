#include "scans/alignment/second_part.h"

#include <cstdint>

#include "scans/alignment/recognition.h"

namespace cradle {
namespace {

/// Points counted by their place in the axial section. A turned surface of the found part is a line there,
/// while another part, or a fixture's jaws, fills an area.
class SectionCounts {
 public:
  explicit SectionCounts(double cell) : per_cell_(1 / cell), counts_(std::size_t{kSide} * kSide) {}

  void add(Section section) {
    std::uint8_t& count = counts_[index_of(section, 0, 0)];
    if (count < UINT8_MAX) ++count;
  }
  [[nodiscard]] int at(Section section) const { return counts_[index_of(section, 0, 0)]; }

  /// The sum of the counts on both sides of a cell, in the direction in which that sum is least.
  [[nodiscard]] int beside(Section section) const {
    int least = 2 * UINT8_MAX;
    for (const auto& [z, r] : {std::pair{2, 0}, {0, 2}, {2, 2}, {2, -2}})
      least = std::min(least, counts_[index_of(section, z, r)] + counts_[index_of(section, -z, -r)]);
    return least;
  }

 private:
  /// The section wraps round at this many cells, which at worst costs a search that finds nothing.
  static constexpr unsigned kSide = 512;

  [[nodiscard]] std::size_t index_of(Section section, int z, int r) const {
    const auto cell = [&](double at, int step) {
      return static_cast<std::size_t>(static_cast<std::int64_t>(at * per_cell_ + 1e6) + step) % kSide;
    };
    return cell(section.z, z) * kSide + cell(section.r, r);
  }

  double per_cell_;
  std::vector<std::uint8_t> counts_;
};

bool among_teeth(const FlankMap& map, Section section) {
  const ToothFace& face = map.member().face;
  const double u = face.u_of(section);
  const double height = face.height_of(section);
  return std::abs(u) < 1.1 && height > face.root_height(u) - 0.4 * map.module() &&
         height < face.tip_height(u) + 0.4 * map.module();
}

/// The points that are neither the found teeth nor turned about their axis. Empty if they are too few to be
/// a part.
std::vector<Vec3> points_of_something_else(const FlankMap& map, const std::vector<Vec3>& sample,
                                           const Pose& part_from_scan) {
  constexpr std::size_t kPointsCounted = 30000;
  SectionCounts counts(0.25 * map.module());
  std::vector<Section> counted;
  for (const Vec3& point : std::span(sample).first(std::min(sample.size(), kPointsCounted))) {
    const Section section = section_of(posed(part_from_scan, point));
    if (!among_teeth(map, section)) counts.add(counted.emplace_back(section));
  }
  const auto off_the_lines = [&](Section section) {
    return counts.at(section) < 4 * (counts.beside(section) + 1);
  };
  const auto loose = static_cast<std::size_t>(std::ranges::count_if(counted, off_the_lines));
  if (100 * loose < 3 * std::min(sample.size(), kPointsCounted)) return {};

  std::vector<Vec3> others;
  for (const Vec3& point : sample) {
    const Section section = section_of(posed(part_from_scan, point));
    if (!among_teeth(map, section) && off_the_lines(section)) others.push_back(point);
  }
  return others;
}

}  // namespace

std::optional<Member> find_second_part(const GearSet& set, const FlankMap& map,
                                       const std::vector<Vec3>& sample, const Pose& part_from_scan) {
  const std::vector<Vec3> others = points_of_something_else(map, sample, part_from_scan);
  if (others.empty()) return std::nullopt;
  const auto shows = [&](const FlankMap& sought) {
    const FitQuality quality = find_teeth(sought, others).quality;
    return quality.plausible() && quality.teeth >= 2 && quality.misfit < 0.04;
  };
  const Member member = map.member().member;
  if (shows(map)) return member;
  const Member mate = mate_of(member);
  return shows(FlankMap(set[mate])) ? std::optional(mate) : std::nullopt;
}

}  // namespace cradle
