#include "scans/measurement/deviation_cloud.h"

#include <fmt/core.h>

namespace cradle {
namespace {

constexpr unsigned kUnmeasuredColour = 0x909090;
constexpr std::size_t kRunsAtOnce = 32;

}  // namespace

unsigned colour_along(std::span<const Vec3> stops, double along) {
  const int before = std::min(static_cast<int>(along), static_cast<int>(stops.size()) - 2);
  unsigned colour = 0;
  for (int part = 0; part < 3; ++part) {
    colour = colour << 8U |
             static_cast<unsigned>(std::lerp(stops[before][part], stops[before + 1][part], along - before));
  }
  return colour;
}

unsigned deviation_colour(double share) {
  const std::array<Vec3, 5> stops{Vec3(25, 70, 160), Vec3(105, 170, 220), Vec3(244, 244, 238),
                                  Vec3(245, 160, 90), Vec3(175, 25, 35)};
  return colour_along(stops, 2 * std::clamp(share, -1.0, 1.0) + 2);
}

Length round_scale(Length length) {
  const double largest = in_um(length);
  const double decade = std::pow(10, std::floor(std::log10(largest)));
  for (const double step : {1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0}) {
    if (step * decade >= largest * (1 - 1e-9)) return mm(step * decade * kMicron);
  }
  return mm(10 * decade * kMicron);
}

Length colour_scale(const Comparison& comparison) {
  double largest = in_um(comparison.limits.form.most);
  for (const Side side : kSides)
    largest = std::max(largest, std::abs(in_um(deviations_of(comparison.flanks[side].grid).worst())));
  return round_scale(mm(largest * kMicron));
}

double flank_deviation_at(const FlankMap& map, const Comparison& comparison, const ToothPlace& place,
                          const FlankHit& hit) {
  return (hit.residual - in_mm(comparison.flanks[hit.side].excess) / map.centre_lever(hit.side)) * hit.lever -
         comparison.options.target.at(hit.side, FacePlace{place.u, place.v});
}

void write_deviation_cloud(const Scan& scan, const FlankMap& map, const Comparison& comparison,
                           const ByteSink& sink, const Progress& progress) {
  // CloudCompare takes a property whose name begins "scalar_" as a scalar field without being asked.
  sink(
      fmt::format("ply\nformat binary_little_endian 1.0\n"
                  "comment Deviation from the flank in mm, positive for excess metal\n"
                  "element vertex {}\nproperty float x\nproperty float y\nproperty float z\n"
                  "property uchar red\nproperty uchar green\nproperty uchar blue\n"
                  "property float scalar_deviation\nproperty uchar scalar_tooth\nend_header\n",
                  scan.points.size()));
  const Eigen::Affine3d part_from_file = comparison.alignment.part_from_file();
  const double scale = in_mm(colour_scale(comparison));
  const auto append_point = [&](std::string& bytes, const Vec3& point) {
    const ToothPlace place = map.place_of(point);
    const std::optional<FlankHit> hit = map.nearest(place);
    const double deviation = hit ? flank_deviation_at(map, comparison, place, *hit) : NAN;
    const unsigned colour = hit ? deviation_colour(deviation / scale) : kUnmeasuredColour;
    append_floats(bytes, point);
    for (const unsigned shift : {16U, 8U, 0U})
      append_binary(bytes, static_cast<std::uint8_t>(colour >> shift));
    append_binary(bytes, static_cast<float>(deviation));
    append_binary(bytes, static_cast<std::uint8_t>(hit ? hit->tooth + 1 : 0));
  };

  const std::vector<PointRun>& runs = scan.points.runs();
  for (std::size_t first = 0; first < runs.size(); first += kRunsAtOnce) {
    std::vector<std::string> pieces(std::min(kRunsAtOnce, runs.size() - first));
    in_parallel(pieces.size(), [&](std::size_t piece) {
      const PointRun& run = runs[first + piece];
      for (std::size_t i = 0; i < run.count; ++i) append_point(pieces[piece], part_from_file * run[i]);
    });
    for (const std::string& piece : pieces) sink(piece);
    if (progress) progress("Writing the points", static_cast<double>(first) / runs.size());
  }
}

}  // namespace cradle
