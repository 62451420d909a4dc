#include "summaries/scan_report.h"

#include "core/printing.h"
#include "core/text.h"

namespace cradle {

Report scan_report(const Scan& scan) {
  const std::string encoding = scan.binary ? "binary" : "text";
  const Table contents{.rows = {{"Format", upper_case(name_of(scan.format)) + ", " + encoding},
                                {"Points", std::to_string(scan.points.size())},
                                {"Triangles", std::to_string(scan.triangles)}}};
  Table bounds{.title = "Bounds, in the file's own unit", .heading = {"", "x", "y", "z"}};
  for (const auto& [label, values] :
       {std::pair{"Least", scan.min}, {"Greatest", scan.max}, {"Size", scan.max - scan.min}}) {
    bounds.rows.push_back(
        {label, print_number(values.x(), 4), print_number(values.y(), 4), print_number(values.z(), 4)});
  }

  Report report{.title = scan.name, .pages = {{"Scan", {contents, bounds}}}, .data = Json::object()};
  report.data.set("format", name_of(scan.format))
      .set("encoding", encoding)
      .set("points", scan.points.size())
      .set("triangles", scan.triangles)
      .set("min", std::vector<double>(scan.min.begin(), scan.min.end()))
      .set("max", std::vector<double>(scan.max.begin(), scan.max.end()));
  return report;
}

}  // namespace cradle
