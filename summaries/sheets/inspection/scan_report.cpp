#include "summaries/sheets/inspection/scan_report.h"

#include "core/printing.h"
#include "core/text.h"

namespace cradle {

Report scan_report(const Scan& scan) {
  const std::string encoding = scan.binary ? "binary" : "text";
  Table contents{.rows = {{"Format", upper_case(name_of(scan.format)) + ", " + encoding +
                                         (scan.compression.empty() ? "" : ", " + scan.compression)},
                          {"Points", std::to_string(scan.points.size())},
                          {"Triangles", std::to_string(scan.triangles)}}};
  if (scan.unmeasured > 0)
    contents.rows.push_back({"Unmeasured, passed over", std::to_string(scan.unmeasured)});
  if (!scan.columns.empty()) contents.rows.push_back({"Columns", scan.columns});
  if (!scan.stated_unit.empty()) contents.rows.push_back({"Unit, as the file states it", scan.stated_unit});
  Table bounds{.title = "Bounds, in the file's own unit", .heading = {"", "x", "y", "z"}};
  for (const auto& [label, values] :
       {std::pair{"Least", scan.min}, {"Greatest", scan.max}, {"Size", scan.max - scan.min}}) {
    bounds.rows.push_back(
        {label, print_number(values.x(), 4), print_number(values.y(), 4), print_number(values.z(), 4)});
  }

  const auto text_or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Report report{.title = scan.name, .pages = {{"Scan", {contents, bounds}}}, .data = Json::object()};
  add_notes(report.pages[0].blocks, scan.warnings, Units::mm, true);
  report.data.set("format", name_of(scan.format))
      .set("encoding", encoding)
      .set("points", scan.points.size())
      .set("triangles", scan.triangles)
      .set("min", std::vector<double>(scan.min.begin(), scan.min.end()))
      .set("max", std::vector<double>(scan.max.begin(), scan.max.end()))
      .set("unmeasured", scan.unmeasured)
      .set("columns", text_or_null(scan.columns))
      .set("stated_unit", text_or_null(scan.stated_unit))
      .set("compression", text_or_null(scan.compression));
  set_warnings(report.data, scan.warnings, Units::mm);
  return report;
}

}  // namespace cradle
