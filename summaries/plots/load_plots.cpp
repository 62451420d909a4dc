#include "summaries/plots/load_plots.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "core/text.h"
#include "flanks/strength/pressure_map.h"
#include "jobs/values/typed_quantity.h"
#include "scans/measurement/deviation_cloud.h"
#include "summaries/plots/angle_plot.h"

namespace cradle {
namespace {

/// The bands run from pale yellow to dark red, so that they can also be told apart in grey.
Colour pressure_colour(int band, const PressureScale& scale) {
  const double share = scale.bands > 1 ? band / (scale.bands - 1.0) : 0.5;
  return colour_along(std::array{Vec3(255, 240, 180), Vec3(243, 140, 50), Vec3(150, 15, 35)}, 2 * share);
}

void mark_bearing_edges(FacePlot& plot, const LoadedCycle& cycle) {
  constexpr double kReach = 0.6;
  std::set<std::pair<long, long>> marked;
  for (const LoadedPosition& position : cycle.positions) {
    for (const LoadedPair& pair : position.load.pairs) {
      for (const LoadedStrip& strip : pair.strips) {
        const Spot at = spot_on_tooth(plot, strip.point.place);
        if (!strip.on_edge() || !marked.emplace(std::lround(at.x / 3), std::lround(at.y / 9)).second)
          continue;
        for (const double way : {-kReach, kReach})
          plot.add({.spots = {{at.x - kReach, at.y - way}, {at.x + kReach, at.y + way}}});
      }
    }
  }
}

}  // namespace

PressureScale::PressureScale(double greatest, Units job_units) : units(job_units) {
  const double unit = stress_unit_size(units);
  step = unit * round_tick(greatest / unit / 10);
  bands = static_cast<int>(std::ceil(greatest / step));
}

Figure pressure_plot(std::string caption, const LoadedCycle& cycle, const PressureScale& scale,
                     double height) {
  FacePlot plot(std::move(caption), kContactPlotWidth, height);
  const PressureMap map(cycle);
  for (int band = 0; band < scale.bands; ++band) {
    for (const auto& outline : map.outlines(band * scale.step)) {
      Shape area{.stroke = band == 0 ? std::optional<Colour>(0x8A6D2F) : std::nullopt,
                 .fill = pressure_colour(band, scale),
                 .width = 0.15};
      for (const FacePlace& place : outline) area.spots.push_back(spot_on_tooth(plot, place));
      plot.add(std::move(area));
    }
  }
  mark_bearing_edges(plot, cycle);
  return plot.finish();
}

Figure pressure_key(const PressureScale& scale) {
  Figure key{fmt::format("Greatest pressure, {}. Crosses: an edge bears", stress_unit(scale.units)),
             kContactPlotWidth, 8};
  const auto across = [&](int band) { return 4 + (key.width - 10) * band / scale.bands; };
  for (int band = 0; band <= scale.bands; ++band) {
    if (band < scale.bands) {
      key.shapes.push_back(
          {.spots = {{across(band), 0.5}, {across(band + 1), 0.5}, {across(band + 1), 4}, {across(band), 4}},
           .fill = pressure_colour(band, scale),
           .width = 0.1});
    }
    const double unit = stress_unit_size(scale.units);
    key.labels.push_back(
        {{across(band), 7.2}, print_decimals(band * scale.step / unit, 0, 3), 2.7, Anchor::middle});
  }
  return key;
}

Figure loaded_motion_plot(Side pinion_side, const std::vector<LoadedCycle>& cycles, int pinion_teeth,
                          double height) {
  const double pitch = 360.0 / pinion_teeth;
  std::vector<std::vector<Vec2>> curves;
  double reach = 0.5;
  for (const LoadedCycle& cycle : cycles) {
    std::vector<Vec2>& curve = curves.emplace_back();
    for (const int tooth : {0, 1, 2}) {
      for (const LoadedPosition& position : cycle.positions) {
        curve.emplace_back(in_degrees(position.pinion_angle) + tooth * pitch,
                           1e6 * in_radians(position.gear_error + cycle.wind_up));
        reach = std::max(reach, 1.1 * std::abs(curve.back().y()));
      }
    }
  }
  const double start = curves.front().front().x();
  AnglePlot plot(fmt::format("{} motion, µrad: heavier for more torque", capitalised(mesh_name(pinion_side))),
                 height, {start, -reach}, {start + 2 * pitch, reach});
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const bool is_full = i + 1 == curves.size();
    plot.add(
        curves[i],
        {.stroke = is_full ? kBlack : 0x666666, .width = is_full ? 0.65 : 0.12 + 0.11 * i, .dashed = i == 0});
  }
  return plot.figure();
}

Figure sharing_plot(Side pinion_side, const LoadedCycle& cycle, int pinion_teeth, double height) {
  const double pitch = 360.0 / pinion_teeth;
  const double step = pitch / static_cast<double>(cycle.positions.size());
  std::map<int, double> shares;
  for (const LoadedPosition& position : cycle.positions) {
    for (const LoadedPair& pair : position.load.pairs) shares[pair.step] = 100 * pair.torque / cycle.torque;
  }
  shares[shares.begin()->first - 1] = 0;
  shares[shares.rbegin()->first + 1] = 0;
  const auto angle_at = [&](int index) {
    return in_degrees(cycle.positions.front().pinion_angle) + index * step;
  };
  AnglePlot plot(fmt::format("{} sharing: % on a tooth by pinion angle", capitalised(mesh_name(pinion_side))),
                 height, {angle_at(shares.begin()->first) - pitch / 4, 0},
                 {angle_at(shares.rbegin()->first) + pitch / 4, 104});
  for (int tooth = -4; tooth <= 4; ++tooth) {
    std::vector<Vec2> curve;
    curve.reserve(shares.size());
    for (const auto& [index, share] : shares) curve.emplace_back(angle_at(index) + tooth * pitch, share);
    plot.add(curve, {.stroke = tooth == 0 ? kBlack : 0x666666, .width = tooth == 0 ? 0.6 : 0.2});
  }
  return plot.figure();
}

}  // namespace cradle
