#include "flanks/surface/measured_flanks.h"

#include <algorithm>

namespace cradle {

std::vector<double> shape_marks(const CutMember& member) {
  std::vector<double> marks;
  for (const Side side : kSides) {
    const Flank& flank = member.flanks[side];
    for (const FacePlace place : {FacePlace{-0.8, 0}, {0.8, 0}, {0, 0.8}}) {
      const auto point = flank.at(member.face.at(place));
      marks.push_back(point ? (point->angle - flank.middle().angle) * flank.middle().lever() : 0);
    }
  }
  // A pinion's thickness is left out, because it follows the backlash and the measured deviations move with
  // it.
  marks.push_back(member.member == Member::gear ? in_mm(member.thickness()) : 0);
  return marks;
}

bool counts_from(const MeasuredFlanks& measured, const CutMember& member, Length within) {
  return measured.counts_from.empty() ||
         std::ranges::equal(measured.counts_from, shape_marks(member),
                            [&](double was, double is) { return std::abs(was - is) < in_mm(within); });
}

FlankDeviation deviation_of(const CutMember& member, Side side, const FlankOffset& offset) {
  std::vector<MeasuredExcess> grid;
  for (const Section& section : member.face.grid()) grid.push_back({section, offset.at(side, grid.size())});
  return {member, side, grid, offset.thickness / 2.0};
}

CutMember as_measured(CutMember member, const FlankOffset& offset) {
  for (const Side side : kSides) {
    member.flanks[side] = member.flanks[side].measured_as(
        offset.is_given() ? std::make_shared<const FlankDeviation>(deviation_of(member, side, offset))
                          : nullptr);
  }
  return member;
}

MeasuredFlanks measured_from(const CutMember& cut, const CutMember& real) {
  const auto turn_at = [&](Side side, const FlankPoint& point) {
    const auto there = real.flanks[side].at(section_of(point.position));
    return there ? std::optional(real.flanks[side].real(*there).angle - point.angle) : std::nullopt;
  };
  const auto centre_of = [&](Side side) { return turn_at(side, cut.flanks[side].middle()).value_or(0); };
  MeasuredFlanks measured{.counts_from = shape_marks(cut)};
  // Each flank is given half of the thickness as a length, and both together must make up this turn.
  const double per_half = 1 / cut.flanks.concave.middle().lever() - 1 / cut.flanks.convex.middle().lever();
  measured.thickness = mm(2 * (centre_of(Side::concave) - centre_of(Side::convex)) / per_half);
  for (const Side side : kSides) {
    const double centre = centre_of(side);
    const auto points = cut.flanks[side].at(cut.face.grid(), kNodeColumns);
    measured.form[side] = DeviationGrid::of([&](int node) {
      const auto& point = points[node];
      if (!point || node == kCentreNode) return 0.0;
      return (turn_at(side, *point).value_or(centre) - centre) * point->lever();
    });
  }
  return measured;
}

CutMember shaped_to(CutMember member, const FlankOffset& target) {
  for (const Side side : kSides) {
    member.target[side] = target.is_given()
                              ? std::make_shared<const FlankDeviation>(deviation_of(member, side, target))
                              : nullptr;
  }
  return member;
}

}  // namespace cradle
