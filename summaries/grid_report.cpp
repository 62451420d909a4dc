#include "summaries/grid_report.h"

#include <fmt/core.h>

#include "flanks/root_line.h"
#include "flanks/swept_blade.h"
#include "summaries/job_report.h"

namespace cradle {
namespace {

std::string_view region_name(Region region) {
  return region == Region::flank ? "flank" : region == Region::fillet ? "fillet" : "undercut";
}

/// Rows spread from just above the bottom of the fillet, where the surface turns level, to the tip.
Section section_to_root(const Flank& flank, const ToothFace& face, FacePlace place) {
  const auto root = root_point(flank, face, place.u, BladeTip::rounded);
  const double tip = face.tip_height(place.u);
  const double bottom =
      std::lerp(root ? face.height_of(root->section) : face.root_height(place.u), tip, 0.005);
  return face.at_height(place.u, std::lerp(bottom, tip, (place.v + 1) / 2));
}

}  // namespace

Report grid_report(const Job& job, const CutMember& member, Side side, GridSize size, bool to_root) {
  if (to_root) size.span = 1;
  const Flank flank = member.flanks[side].turned_by(-member.flanks[side].middle().angle);
  Report report = report_on(job);
  report.identity.back() = "Lengths in mm";
  report.records = {{"column", "row", "x", "y", "z", "nx", "ny", "nz"}};
  Table table{.heading = report.records.front()};
  table.heading.emplace_back("region");
  Json points = Json::array();
  int index = 0;
  for (const FacePlace& place : size.places()) {
    const int column = index % size.columns + 1;
    const int row = index++ / size.columns + 1;
    const auto point = cut_point(
        flank, member.face, to_root ? section_to_root(flank, member.face, place) : member.face.at(place));
    if (!point) {
      throw job.source.locate(InputError(
          fmt::format("The blade leaves no surface at column {}, row {}: it does not cut that deep. "
                      "Run cradle summary to see which setting is at fault.",
                      column, row)));
    }
    Row& record = report.records.emplace_back(Row{std::to_string(column), std::to_string(row)});
    Json json = Json::object().set("column", column).set("row", row);
    for (const Vec3& vector : {point->position, point->normal}) {
      for (const double value : vector) {
        json.set(table.heading[record.size()], std::abs(value) < 1e-11 ? 0 : value);
        record.push_back(print_number(value, 7));
      }
    }
    points.add(json.set("region", region_name(point->region)));
    table.rows.emplace_back(record).emplace_back(region_name(point->region));
  }
  report.data.set("member", name_of(member.member)).set("flank", name_of(side)).set("points", points);
  report.pages = {
      {fmt::format("{} {} grid", capitalised(name_of(member.member)), name_of(side)), {std::move(table)}}};
  return report;
}

}  // namespace cradle
