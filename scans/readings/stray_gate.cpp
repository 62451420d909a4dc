#include "scans/readings/stray_gate.h"

#include <algorithm>

#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kFormPoints = 3000;
constexpr std::size_t kFormPointsEachTooth = 80;
constexpr std::size_t kFewestForLevel = 6;

}  // namespace

StrayGate learn_flank(const FlankMap& map, Side side, const std::vector<FormSample>& all,
                      const ReadingRules& rules, FlankReadings& readings) {
  readings.probed = rules.probed;
  std::vector<FormSample> samples = all;
  if (!rules.probed)
    std::erase_if(samples,
                  [&](const FormSample& at) { return rules.allowed_breaks.covers(map, at.u, at.v); });
  const std::size_t wanted =
      std::min(samples.size(), std::max(kFormPoints, kFormPointsEachTooth * map.teeth()));
  readings.first_form =
      fit_form_robustly({samples.begin(), samples.begin() + wanted}, map.teeth(), readings.scatter);
  readings.cells.resize(static_cast<std::size_t>(map.teeth()) * kNodes);
  if (!rules.probed) {
    readings.second_skin = find_second_skin(samples, readings.first_form);
    readings.edge_breaks =
        measure_edge_breaks(map, all, readings.first_form, readings.scatter, rules.allowed_breaks);
    const FlankAngles angles =
        flank_angles(map.member().flanks[side].middle(), map.member().face, map.member().blank.hand);
    readings.surface = SurfaceRecord(map.teeth(), 2 * map.member().face.half_width() / cos(angles.spiral),
                                     2 * map.half_depth(0) / cos(angles.pressure), rules.patch_side);
  }
  readings.patches.resize(std::size_t{kPatchColumns} * kPatchRows);
  StrayGate gate{std::vector<float>(readings.cells.size()),
                 static_cast<float>(readings.probed ? 1000 : std::max(4.5 * readings.scatter, 0.012)),
                 static_cast<float>(map.centre_lever(side))};

  gate.outlier_width = static_cast<float>(std::min<double>(
      gate.width, std::max({0.75 * in_mm(rules.patch_limit), 3 * readings.scatter, kMicron})));

  // Only a cell with several points far out can have a level worth finding.
  std::vector<int> far(readings.cells.size());
  const auto residual = [&](const FormSample& at) {
    return at.value - readings.first_form.at(at.tooth, at.u, at.v);
  };
  for (const FormSample& at : samples) {
    far[reading_cell_of(at.tooth, at.u, at.v)] += std::abs(residual(at)) > gate.width / 2 ? 1 : 0;
    gate.centre += readings.first_form.at(at.tooth, 0, 0) / samples.size();
  }
  std::vector<std::vector<double>> residuals(readings.cells.size());
  for (const FormSample& at : samples) {
    const int cell = reading_cell_of(at.tooth, at.u, at.v);
    if (far[cell] >= 3) residuals[cell].push_back(residual(at));
  }
  for (std::size_t cell = 0; cell < residuals.size(); ++cell) {
    if (residuals[cell].size() < kFewestForLevel) continue;
    const double level = median_of(residuals[cell]);
    for (double& value : residuals[cell]) value -= level;
    if (spread_of(residuals[cell]) < gate.width) gate.levels[cell] = static_cast<float>(level);
  }
  return gate;
}

float lowest_used_v(const FlankMap& map, const BySide<std::vector<FormSample>>& samples) {
  const CutMember& member = map.member();
  if (member.member != Member::gear) return -FlankMap::kUsedV;
  double thicker = 0;
  double wedge = 0;
  for (const Side side : kSides) {
    std::vector<double> readings;
    for (std::size_t i = 0; i < std::min<std::size_t>(samples[side].size(), 500); ++i)
      readings.push_back(samples[side][i].value);
    thicker += median_of(std::move(readings));
    wedge += sin(member.flanks[side].cut().blade.blade_angle);
  }
  const double half_depth = member.face.tip_height(0) - member.face.height_of(FacePlace{0, 0});
  return std::clamp(static_cast<float>(thicker / wedge / half_depth - 0.97), -FlankMap::kUsedV, -0.68F);
}

}  // namespace cradle
