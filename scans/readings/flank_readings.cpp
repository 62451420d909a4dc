#include "scans/readings/flank_readings.h"

#include <tbb/enumerable_thread_specific.h>

#include <array>

#include "scans/formats/formats.h"
#include "scans/readings/stray_gate.h"

namespace cradle {
namespace {

constexpr std::size_t kBlock = 256;

struct PointBlock {
  std::array<float, kBlock> x, y, z, u, v, angle;
  /// This is 1 for a point within the bounds of the teeth, and 0 for any other.
  std::array<int, kBlock> is_on_teeth;
};

/// Only the points within these bounds are read.
struct ToothBounds {
  float highest_u = 0;
  float lowest_v = 0;
  float highest_v = 0;
};

/// Moves a block of points into the part frame, and finds their places on the tooth face. It does the same
/// operations in the same order at any vector width, so every processor gives the same result.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
[[gnu::target_clones("avx2", "default"), gnu::flatten]]
#endif
void locate_block(const FlankMap& map, const Eigen::Matrix<float, 3, 4>& motion, ToothBounds bounds, PointBlock& __restrict block) {
  const float* terms = motion.data();
  for (std::size_t i = 0; i < kBlock; ++i) {
    const float x = terms[0] * block.x[i] + terms[3] * block.y[i] + terms[6] * block.z[i] + terms[9];
    const float y = terms[1] * block.x[i] + terms[4] * block.y[i] + terms[7] * block.z[i] + terms[10];
    const float z = terms[2] * block.x[i] + terms[5] * block.y[i] + terms[8] * block.z[i] + terms[11];
    const ToothPlace place = map.place_of(x, y, z);
    block.u[i] = place.u;
    block.v[i] = place.v;
    block.angle[i] = place.angle;
    block.is_on_teeth[i] = static_cast<int>(std::abs(place.u) < bounds.highest_u) &
                           static_cast<int>(place.v > bounds.lowest_v) &
                           static_cast<int>(place.v < bounds.highest_v);
  }
}

template <typename Number>
void load_block(const PointRun& run, std::size_t first, std::size_t count, const Vec3& origin,
                PointBlock& block) {
  const Eigen::Array<Number, 3, 1> from = origin.array().cast<Number>();
  for (std::size_t i = 0; i < count; ++i) {
    const char* point = run.first + (first + i) * run.stride;
    block.x[i] = static_cast<float>(load_number<Number>(point) - from.x());
    block.y[i] = static_cast<float>(load_number<Number>(point + sizeof(Number)) - from.y());
    block.z[i] = static_cast<float>(load_number<Number>(point + 2 * sizeof(Number)) - from.z());
  }
}

/// Adds one point after another to a thread's readings.
class PointTally {
 public:
  PointTally(const FlankMap& map, const TipSweep& sweep, const ReadingRules& rules,
             const BySide<StrayGate>& gates, float lowest_used_v)
      : map_(map), sweep_(sweep), rules_(rules), gates_(gates), lowest_used_v_(lowest_used_v) {}

  /// A point that is raised along the normal may come to lie a little past the edge of its flank.
  [[nodiscard]] ToothBounds bounds() const {
    return {highest_u_, has_slots_ ? sweep_.lowest_v() : -1, rules_.probed ? 1 : kAboveTips};
  }

  /// Working space for the steps of one block.
  struct Scratch {
    std::array<std::uint16_t, kBlock> on_teeth{};
    std::array<FlankMap::Bearings, kBlock> bearings{};
    std::array<ToothPlace, kBlock> beside_flank{};
    std::array<ToothPlace, kBlock> in_slot{};
    std::array<FlankHit, kBlock> hits{};
    std::array<float, kBlock> residuals{};
  };

  /// Each step is taken for all the points before the next, so that the processor can overlap them.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
  [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#endif
  void
  add(const PointBlock& block, std::size_t count, Scratch& __restrict scratch,
      ToothReadings& __restrict tally) const {
    auto& [on_teeth, bearings, beside_flank, in_slot, hits, residuals] = scratch;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      on_teeth[kept] = static_cast<std::uint16_t>(i);
      kept += block.is_on_teeth[i];
    }
    for (std::size_t k = 0; k < kept; ++k) {
      const std::size_t i = on_teeth[k];
      bearings[k] = map_.bearings_of({block.u[i], std::min(block.v[i], top_of_flank_), block.angle[i]});
    }
    std::size_t beside = 0;
    std::size_t low = 0;
    for (std::size_t k = 0; k < kept; ++k) {
      const std::size_t i = on_teeth[k];
      const ToothPlace place{block.u[i], block.v[i], block.angle[i]};
      const std::optional<FlankHit> hit = place.v > -1 ? map_.nearest_by(bearings[k]) : std::nullopt;
      if (hit) {
        hits[beside] = *hit;
        beside_flank[beside++] = place;
      } else if (has_slots_ && place.v < sweep_.highest_v()) {
        in_slot[low++] = place;
      }
    }
    for (std::size_t i = 0; i < beside; ++i) {
      const FlankHit& hit = hits[i];
      residuals[i] = hit.residual * gates_[hit.side].lever -
                     tally.flanks[hit.side].first_form.at(hit.tooth, beside_flank[i].u, beside_flank[i].v);
    }
    for (std::size_t i = 0; i < beside; ++i) {
      if (beside_flank[i].v <= top_of_flank_)
        add_to_flank(beside_flank[i], hits[i], residuals[i], tally.flanks[hits[i].side]);
    }
    for (std::size_t i = 0; i < beside && !is_probed_; ++i) {
      const ToothPlace& place = beside_flank[i];
      const float aside = hits[i].distance();
      if (aside < -off_flank_ / 4) add_to_top(place, hits[i], residuals[i], tally);
      if (!has_slots_) continue;
      if (place.v < sweep_.highest_v()) {
        add_to_slot(place, aside < off_flank_, tally);
      } else if (aside > off_flank_) {
        add_above_slot(place, tally);
      }
    }
    for (std::size_t i = 0; i < low; ++i) add_to_slot(in_slot[i], false, tally);
  }

 private:
  /// Points are read this far past the edges of a flank, in modules.
  static constexpr double kPastEdges = 0.02;
  /// Points are read up to this v, since a blank may be that much too large.
  static constexpr float kAboveTips = 1.15F;

  [[nodiscard]] bool is_read_for_form(const ToothPlace& place, Side side,
                                      const FlankReadings& readings) const {
    return FlankMap::within_edges(place) && place.v > lowest_used_v_ && !map_.is_at_foot(place, side) &&
           !map_.is_past_ridge(place, side) && !readings.edge_breaks.covers(map_, place.u, place.v);
  }

  [[gnu::always_inline]] void add_to_flank(const ToothPlace& place, const FlankHit& hit, float residual,
                                           FlankReadings& tally) const {
    const StrayGate& gate = gates_[hit.side];
    const float reading = hit.residual * gate.lever;
    const bool is_outlier = !(std::abs(residual) < gate.outlier_width);
    if (!is_probed_) {
      const SurfaceRecord::Dot dot = tally.surface.dot_at(place.u, place.v);
      if (!is_outlier) {
        tally.surface.add(hit.tooth, dot, residual);
      } else if (residual < 0 &&
                 (rules_.allowed_breaks.covers(map_, place.u, place.v) || map_.is_at_foot(place, hit.side))) {
        // At the very edge the point is on the top land or the tooth's end, which says nothing of the flank.
        if (std::abs(place.u) < 2 - highest_u_ && place.v < 2 - top_of_flank_)
          tally.surface.mark_seen(hit.tooth, dot);
        return;
      } else {
        tally.surface.outliers.push_back({hit.tooth, dot, place, residual});
      }
    }
    const float wanted =
        has_target_ ? static_cast<float>(rules_.target.at(hit.side, FacePlace{place.u, place.v})) * gate.lever
                    : 0;
    ++tally.judged;
    tally.within_tolerance +=
        std::abs((reading - gate.centre) * hit.lever - wanted) <= tolerance_ * gate.lever ? 1 : 0;

    const bool is_in_core = std::abs(place.u) < core_u_ && place.v > core_from_v_ && place.v < core_to_v_;
    if (!is_in_core && !is_read_for_form(place, hit.side, tally)) return;
    const int cell = reading_cell_of(hit.tooth, place.u, place.v);
    if (!(std::abs(residual - gate.levels[cell]) < gate.width)) {
      ++tally.strays;
      return;
    }
    const auto whole = [](float value) { return static_cast<std::int64_t>(value * ReadingSums::kOne); };
    ReadingSums& sums = tally.cells[cell];
    ++sums.count;
    sums.residual += whole(residual);
    sums.u += whole(place.u);
    sums.v += whole(place.v);
    ReadingSums& patch = tally.patches[patch_row(place.v) * kPatchColumns + patch_column(place.u)];
    ++patch.count;
    patch.residual += whole(residual);
  }

  [[gnu::always_inline]] void add_to_top(const ToothPlace& place, const FlankHit& hit, float residual,
                                         ToothReadings& tally) const {
    if (!(hit.other_residual < 0)) return;
    const float across = (hit.residual - hit.other_residual) / (hit.residual + hit.other_residual);
    const SurfaceRecord::Dot dot = tally.tops.dot_at(place.u, hit.side == Side::concave ? across : -across);
    if (rules_.allowed_breaks.covers(map_, place.u, place.v)) {
      tally.tops.mark_seen(hit.tooth, dot);
    } else if (residual < -off_flank_) {
      tally.tops.outliers.push_back({hit.tooth, dot, place, (place.v - 1) * map_.half_depth(place.u)});
    }
  }

  /// Adds a point that bridges a slot. It hides the root that lies straight below it.
  void add_above_slot(const ToothPlace& place, ToothReadings& tally) const {
    const SlotPlace below = sweep_.slot_place({place.u, -1, place.angle});
    tally.slots.outliers.push_back({below.slot, tally.slots.dot_at(place.u, below.round), place,
                                    (place.v + 1) * map_.half_depth(place.u)});
  }

  /// Adds a point at the bottom of a slot. One that `is_on_flank` is judged with the flank, and only marked
  /// as seen here.
  [[gnu::always_inline]] void add_to_slot(const ToothPlace& place, bool is_on_flank,
                                          ToothReadings& tally) const {
    const SlotPlace at = sweep_.slot_place(place);
    const SurfaceRecord::Dot dot = tally.slots.dot_at(place.u, at.round);
    if (is_on_flank || place.v < sweep_.deepest_v()) {
      tally.slots.mark_seen(at.slot, dot);
      return;
    }
    const SlotHit hit = sweep_.hit(place.u, at);
    // A flank that stands proud carries the mate's tip with it, and the flank's own limit still holds below
    // its foot.
    const float own = tally.flanks[hit.side].first_form.at(hit.tooth, place.u, std::max(place.v, -1.0F));
    const float reach = hit.reach - hit.steepness * (own + patch_limit_);
    if (reach > (1 - hit.steepness) * gates_[hit.side].outlier_width / 2) {
      tally.slots.outliers.push_back({at.slot, dot, place, hit.reach - hit.steepness * own});
    } else {
      tally.slots.mark_seen(at.slot, dot);
    }
  }

  const FlankMap& map_;
  const TipSweep& sweep_;
  const ReadingRules& rules_;
  const BySide<StrayGate>& gates_;
  float lowest_used_v_;
  float highest_u_ = 1 + static_cast<float>(kPastEdges * map_.module() / map_.member().face.half_width());
  float top_of_flank_ = 1 + static_cast<float>(kPastEdges * map_.module()) / map_.half_depth(0);
  /// A point that is further than this from both flanks is on some other surface.
  float off_flank_ = static_cast<float>(0.1 * map_.module()) + std::abs(gates_.concave.centre) +
                     std::abs(gates_.convex.centre);
  /// Every point within these bounds is read for the form, which spares most of them the other tests.
  float core_u_ = std::min(
      FlankMap::kUsedU, 1 - rules_.allowed_breaks.toe / static_cast<float>(map_.member().face.half_width()));
  float core_from_v_ = map_.member().flanks.concave.has_toprem() || map_.member().flanks.convex.has_toprem()
                           ? 1
                           : std::max(lowest_used_v_, map_.highest_foot());
  float core_to_v_ = std::min(
      FlankMap::kUsedV, 1 - rules_.allowed_breaks.tip / std::min(map_.half_depth(-1), map_.half_depth(1)));
  bool is_probed_ = rules_.probed;
  bool has_slots_ = !rules_.probed && sweep_.is_known();
  bool has_target_ = rules_.target.is_given();
  float tolerance_ = static_cast<float>(in_mm(rules_.form_tolerance));
  float patch_limit_ = static_cast<float>(in_mm(rules_.patch_limit));
};

void add_readings(ToothReadings& all, const ToothReadings& tally) {
  for (const Side side : kSides) {
    FlankReadings& sum = all.flanks[side];
    const FlankReadings& more = tally.flanks[side];
    for (std::size_t i = 0; i < sum.cells.size(); ++i) sum.cells[i] += more.cells[i];
    for (std::size_t i = 0; i < sum.patches.size(); ++i) sum.patches[i] += more.patches[i];
    sum.judged += more.judged;
    sum.within_tolerance += more.within_tolerance;
    sum.strays += more.strays;
    sum.surface += more.surface;
  }
  all.slots += tally.slots;
  all.tops += tally.tops;
}

}  // namespace

ReadingSums& ReadingSums::operator+=(const ReadingSums& other) {
  count += other.count;
  residual += other.residual;
  u += other.u;
  v += other.v;
  return *this;
}

ToothReadings read_every_point(const FlankMap& map, const TipSweep& sweep, const PointCloud& points,
                               const Eigen::Affine3d& part_from_file, const std::vector<Vec3>& sample,
                               const ReadingRules& rules, const Progress& progress) {
  BySide<std::vector<FormSample>> samples = samples_on_flanks(map, sample);
  const float lowest = lowest_used_v(map, samples);
  for (const Side side : kSides)
    std::erase_if(samples[side], [&](const FormSample& at) { return at.v <= lowest; });
  ToothReadings readings;
  BySide<StrayGate> gates;
  in_parallel(kSides.size(), [&](std::size_t i) {
    gates[kSides[i]] = learn_flank(map, kSides[i], samples[kSides[i]], rules, readings.flanks[kSides[i]]);
  });
  if (!rules.probed) {
    const SurfaceRecord& flank = readings.flanks.concave.surface;
    const double length = flank.dot_size().x() * SurfaceRecord::kDots * flank.columns();
    readings.tops = SurfaceRecord(map.teeth(), length, 0.7 * map.module(), rules.patch_side);
    if (sweep.is_known())
      readings.slots = SurfaceRecord(map.teeth(), length, sweep.girth(), rules.patch_side);
  }

  // Floats hold a tenth of a micrometre only near their origin, so the origin is put within the part.
  const Vec3 origin =
      (part_from_file.inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z)).cast<float>().cast<double>();
  const Eigen::Matrix<float, 3, 4> motion =
      (part_from_file * Eigen::Translation3d(origin)).affine().cast<float>();
  const PointTally reader(map, sweep, rules, gates, lowest);
  tbb::enumerable_thread_specific<ToothReadings> tallies(readings);
  const auto read_run = [&](std::size_t index) {
    const PointRun& run = points.runs()[index];
    ToothReadings& tally = tallies.local();
    PointBlock block{};
    PointTally::Scratch scratch;
    for (std::size_t first = 0; first < run.count; first += kBlock) {
      const std::size_t count = std::min(kBlock, run.count - first);
      (run.doubles ? load_block<double> : load_block<float>)(run, first, count, origin, block);
      locate_block(map, motion, reader.bounds(), block);
      reader.add(block, count, scratch, tally);
    }
  };
  in_parallel(points.runs().size(), read_run, progress, "Measuring the flanks");

  for (const ToothReadings& tally : tallies) add_readings(readings, tally);
  return readings;
}

}  // namespace cradle
