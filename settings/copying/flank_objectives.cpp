#include "settings/copying/flank_objectives.h"

#include <algorithm>

#include "flanks/contact/quadratic.h"
#include "flanks/surface/root_line.h"
#include "flanks/surface/swept_blade.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/pinion_setup.h"

namespace cradle {
namespace {

/// The residual, in micrometres, of a place that the blade does not leave standing.
constexpr double kLostPlace = 12;
/// Micrometres of residual for each millimetre that the root is out.
constexpr double kCopiedRootWeight = 20;
/// Micrometres of residual for each micrometre of extra metal in a fillet.
constexpr double kFilletWeight = 0.3;

/// Appends a steep penalty that starts just inside the root's limits in the verification.
bool append_root_walls(const MachineContext& context, const std::vector<Flank>& flanks,
                       std::vector<double>& residuals) {
  const bool gear = context.member == Member::gear;
  const double most = gear ? 0.47 * in_mm(context.blank.clearance)
                           : 0.86 * in_mm(context.limits.most_pinion_root(context.blank));
  for (const double u : {-1.0, 0.0, 1.0}) {
    double height = 0;
    for (const Flank& flank : flanks) {
      const auto root = root_point(flank, context.face, gear ? u : 0.8 * u);
      if (!root) return false;
      height += root->height / static_cast<double>(flanks.size());
    }
    residuals.push_back(2000 * (height - std::clamp(height, -most, most)));
  }
  return true;
}

bool append_root_copy(const MachineContext& context, const std::vector<Flank>& flanks,
                      const SlotSamples& slot, std::vector<double>& residuals) {
  for (std::size_t i = 0; i < slot.root.size(); ++i) {
    const Section& section = slot.root[i];
    double lowest = HUGE_VAL;
    for (const Flank& flank : flanks) {
      const auto root = root_point(flank, context.face, context.face.u_of(section), BladeTip::rounded);
      if (!root) return false;
      lowest = std::min(lowest, root->height - slot.root_rises[i][flank.cut().blade.cuts]);
    }
    residuals.push_back(kCopiedRootWeight * (lowest - context.face.above_root(section)));
  }
  return true;
}

/// Quite different set-ups cut the same flank, and some leave a fuller fillet than any edge radius mends.
/// This penalty keeps the fit away from those. `turn` takes the scanned flank onto this one.
void append_fillet_wall(const MachineContext& context, const Flank& flank, double turn,
                        const std::vector<std::vector<Vec3>>& fillet, std::vector<double>& residuals) {
  const Flank sharp = flank.with_edge_radius(kLeastChosenRadius * context.blank.mean_normal_module);
  for (const std::vector<Vec3>& place : fillet) {
    std::vector<double> extra;
    extra.reserve(place.size());
    for (const Vec3& point : place) extra.push_back(distance_from_cut(sharp, turned(point, turn)).distance);
    std::ranges::sort(extra);
    residuals.push_back(kFilletWeight * std::max(0.0, extra[extra.size() / 2] / kMicron));
  }
}

/// The flanks that the set-up cuts on these sides. Empty unless all are cut.
std::vector<Flank> flanks_cut(const MachineContext& context, const Setup& setup,
                              const std::vector<Side>& sides) {
  std::vector<Flank> flanks;
  for (const Side side : sides) {
    const auto flank = context.flank(setup, side);
    if (!flank) return {};
    flanks.push_back(*flank);
  }
  return flanks;
}

/// The samples of one flank that stand at the start, with their points there, from which later searches
/// begin.
struct StandingSamples {
  std::vector<FlankSample> samples;
  std::vector<FlankPoint> near;
};

/// This grid stays clear of the gear's tip, which may face undercut on the pinion.
constexpr GridSize kInnerGrid{7, 5, 0.7};

/// Gives, at each node, the gap less the target's, up to a turn, and the lever. Empty where the flanks do not
/// meet.
std::vector<std::optional<Vec2>> gaps_over_target(const MachineContext& context, const Flank& gear,
                                                  const CutMember& pinion,
                                                  const GridSize& grid = kInnerGrid) {
  const Side side = opposite(gear.cut().blade.cuts);
  const ConjugateFlank conjugate(gear, context.face, Assembly(context.blank), grid);
  const auto turns = conjugate.closing_turns(pinion.flanks[side]);
  const ContactTarget target = customary_contact(context.blank);
  std::vector<std::optional<Vec2>> gaps;
  std::size_t next = 0;
  for (const FacePlace& place : grid.places()) {
    gaps.emplace_back();
    if (next == turns.size() || conjugate.nodes()[next].place.u != place.u ||
        conjugate.nodes()[next].place.v != place.v)
      continue;
    const double lever = conjugate.nodes()[next].lever;
    if (const auto turn = turns[next++]) gaps.back() = Vec2(*turn * lever - target.gap_at(place), lever);
  }
  return gaps;
}

}  // namespace

FlankObjective copy_objective(const MachineContext& context, const SlotSamples& samples,
                              const std::vector<Side>& sides, bool to_verify) {
  return [&context, samples, sides, to_verify](const Setup& start) -> SetupResiduals {
    std::vector<StandingSamples> standing;
    std::size_t lost = 0;
    const double brink = 0.03 * in_mm(context.blank.mean_normal_module);
    for (const Flank& flank : flanks_cut(context, start, sides)) {
      StandingSamples& kept = standing.emplace_back();
      const std::vector<FlankSample>& all = samples.flanks[flank.cut().blade.cuts];
      for (const FlankSample& sample : all) {
        // A place on the very brink of undercut would bar every step of the fit.
        const Section lower{sample.section.z - brink * context.face.root_normal().z,
                            sample.section.r - brink * context.face.root_normal().r};
        const auto point = flank.at(sample.section);
        if (!point || !flank.at(lower, *point)) continue;
        kept.samples.push_back(sample);
        kept.near.push_back(*point);
      }
      if (2 * kept.samples.size() <= all.size()) return {};
      lost += all.size() - kept.samples.size();
    }
    if (standing.empty()) return {};
    return [&context, standing, lost, samples, sides, to_verify](const Setup& setup,
                                                                 std::vector<double>& residuals) {
      const std::vector<Flank> flanks = flanks_cut(context, setup, sides);
      // A summary takes the thickness there.
      const auto has_pitch_point = [&](const Flank& flank) {
        return flank.at(context.face.pitch_point()).has_value();
      };
      if (flanks.empty() || (to_verify && !std::ranges::all_of(flanks, has_pitch_point))) return false;
      std::vector<double> levers;
      for (std::size_t side = 0; side < flanks.size(); ++side) {
        for (std::size_t i = 0; i < standing[side].samples.size(); ++i) {
          const FlankSample& sample = standing[side].samples[i];
          auto point = flanks[side].at(sample.section, standing[side].near[i]);
          if (!point) point = flanks[side].at(sample.section);
          if (!point) return false;
          levers.push_back(sample.weight * standing[side].near[i].lever());
          residuals.push_back((point->angle - sample.angle) * levers.back() / kMicron);
        }
      }
      const double turn = remove_turn(residuals, levers) * kMicron;
      residuals.insert(residuals.end(), lost, kLostPlace);
      for (std::size_t side = 0; to_verify && side < flanks.size(); ++side)
        append_fillet_wall(context, flanks[side], turn, samples.fillets[sides[side]], residuals);
      return append_root_copy(context, flanks, samples, residuals) &&
             (!to_verify || append_root_walls(context, flanks, residuals));
    };
  };
}

FlankObjective gear_objective(const MachineContext& context, const CutMember& pinion, Length more_profile) {
  const std::vector<Side> sides(kSides.begin(), kSides.end());
  const double thickness =
      in_mm(kPi * context.blank.mean_normal_module - pinion.real_thickness() - context.blank.mean_backlash);
  return [=, &context](const Setup& start) -> SetupResiduals {
    std::vector<std::vector<std::optional<Vec2>>> standing;
    for (const Flank& flank : flanks_cut(context, start, sides)) {
      standing.push_back(gaps_over_target(context, flank, pinion));
      // As for a copy, a node on the brink is left out.
      const auto wider = gaps_over_target(context, flank, pinion,
                                          {kInnerGrid.columns, kInnerGrid.rows, kInnerGrid.span + 0.08});
      for (std::size_t i = 0; i < wider.size(); ++i) {
        if (!wider[i]) standing.back()[i].reset();
      }
      if (2 * std::count(standing.back().begin(), standing.back().end(), std::nullopt) >
          std::ssize(standing.back()))
        return {};
    }
    if (standing.empty()) return {};
    return [=, &context](const Setup& setup, std::vector<double>& residuals) {
      const std::vector<Flank> flanks = flanks_cut(context, setup, sides);
      for (std::size_t side = 0; side < flanks.size(); ++side) {
        const auto gaps = gaps_over_target(context, flanks[side], pinion);
        std::vector<double> levers;
        std::vector<FacePlace> places = kInnerGrid.places();
        for (std::size_t i = 0; i < gaps.size(); ++i) {
          if (!standing[side][i]) continue;
          if (!gaps[i]) return false;
          residuals.push_back(gaps[i]->x() / kMicron);
          places[levers.size()] = places[i];
          levers.push_back(gaps[i]->y());
        }
        places.resize(levers.size());
        remove_turn(std::span(residuals).last(levers.size()), levers);
        // The old crowning is not known, and may stay as it comes. But a profile is crowned so little that
        // any slope, or any less, takes the contact to an edge.
        const Quadratic beyond =
            fit_quadratic(places, {residuals.end() - std::ssize(places), residuals.end()});
        residuals.insert(residuals.end(), {20 * beyond.v, 20 * std::min(0.0, beyond.vv - in_um(more_profile)),
                                           3 * beyond.u, 3 * beyond.uv});
        residuals.insert(residuals.end(), gaps.size() - levers.size(), kLostPlace);
        if (!append_root_residuals(flanks[side], context.face, 4, residuals)) return false;
      }
      residuals.push_back(1000 * (context.thickness(setup) - thickness));
      return !flanks.empty() && append_root_walls(context, flanks, residuals);
    };
  };
}

}  // namespace cradle
