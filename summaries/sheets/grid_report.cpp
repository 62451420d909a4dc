#include "summaries/sheets/grid_report.h"

#include <fmt/core.h>

#include "core/text.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

const Message<Count, Count, Text> kGridNodeNotCut{
    "grid-node-not-cut",
    "The blade leaves no surface at column {}, row {} of the {} flank: it does not cut that deep.",
    "The job's summary shows which setting is at fault."};

std::string_view region_name(Region region) {
  constexpr std::array<std::string_view, 4> kNames{"flank", "fillet", "undercut", "toprem"};
  return kNames[static_cast<std::size_t>(region)];
}

/// Spreads the rows from just above the bottom of the fillet, where the surface turns level, to the tip.
Section section_to_root(const Flank& flank, const ToothFace& face, FacePlace place) {
  const auto root = root_point(flank, face, place.u, BladeTip::rounded);
  const double tip = face.tip_height(place.u);
  const double bottom =
      std::lerp(root ? face.height_of(root->section) : face.root_height(place.u), tip, 0.005);
  return face.at_height(place.u, std::lerp(bottom, tip, (place.v + 1) / 2));
}

/// Finds the flank's points in the order of `size.places()`.
std::vector<CutPoint> cut_grid(const Job& job, const Flank& flank, const ToothFace& face, GridSize size,
                               bool to_root) {
  std::vector<CutPoint> points;
  for (const FacePlace& place : size.places()) {
    const auto point = cut_point(flank, face, to_root ? section_to_root(flank, face, place) : face.at(place));
    if (!point) {
      const auto index = static_cast<int>(points.size());
      throw job.source.locate(InputError(kGridNodeNotCut(index % size.columns + 1, index / size.columns + 1,
                                                         name_of(flank.cut().blade.cuts))));
    }
    points.push_back(*point);
  }
  return points;
}

}  // namespace

Report grid_report(const Job& job, const CutMember& member, std::optional<Side> side, GridSize size,
                   bool to_root, const Diagnostic& remark) {
  if (to_root) size.span = 1;
  Report report = report_on(job);
  report.identity.back() = "Lengths in mm";
  Row heading{"column", "row", "x", "y", "z", "nx", "ny", "nz"};
  if (!side) heading.insert(heading.begin(), "flank");
  report.records = {heading};
  Table table{.heading = heading};
  table.heading.emplace_back("region");
  Json points = Json::array();
  for (const Side each : side ? std::vector{*side} : std::vector{Side::concave, Side::convex}) {
    const Flank& wall = member.flanks[each];
    int index = 0;
    for (CutPoint point :
         cut_grid(job, side ? wall.turned_by(-wall.middle().angle) : wall, member.face, size, to_root)) {
      if (const auto& target = member.target[each];
          target && (point.region == Region::flank || point.region == Region::toprem)) {
        const FlankPoint moved = target->applied_to({.position = point.position, .normal = point.normal});
        // One flank alone has its middle at y = 0, whatever the thickness.
        const double back =
            side ? -target->turn_at(member.face.place_of(section_of(wall.middle().position))) : 0;
        point.position = turned(moved.position, back);
        point.normal = turned(moved.normal, back);
      }
      const int column = index % size.columns + 1;
      const int row = index++ / size.columns + 1;
      Row& record = report.records.emplace_back(Row{std::to_string(column), std::to_string(row)});
      Json json = Json::object();
      if (!side) {
        record.emplace(record.begin(), name_of(each));
        json.set("flank", name_of(each));
      }
      json.set("column", column).set("row", row);
      Row& shown = table.rows.emplace_back(record);
      for (const Vec3& vector : {point.position, point.normal}) {
        for (const double value : vector) {
          json.set(heading[record.size()], std::abs(value) < 1e-11 ? 0 : value);
          record.push_back(print_number(value, 7));
          shown.push_back(print_number(value, side ? 7 : 5));  // a page has no room for more beside the flank
        }
      }
      points.add(json.set("region", region_name(point.region)));
      shown.emplace_back(region_name(point.region));
    }
  }
  report.data.set("member", name_of(member.member))
      .set("flank", side ? name_of(*side) : "both")
      .set("points", points);
  Page page{fmt::format("{} {}", capitalised(name_of(member.member)),
                        side ? fmt::format("{} grid", name_of(*side)) : "grid, both flanks")};
  add_notes(page.blocks, {remark}, job.request.units, true);
  report.data.set("target", remark ? Json(remark.in(job.request.units).worded()) : Json());
  if (!side) {
    page.blocks.emplace_back(Note{fmt::format(
        "Both walls of one slot are in one frame, so probing them also gives the tooth's thickness. The "
        "origin is the crossing point, z runs along the axis toward the back, and the middle of the slot has "
        "y = 0 at the pitch point. Normals point out of the metal. Other slots follow every {}°.",
        print_decimals(360.0 / member.blank.teeth, 0, 5))});
  }
  page.blocks.emplace_back(std::move(table));
  report.pages = {std::move(page)};
  return report;
}

}  // namespace cradle
