#include "scans/readings/flank_readings.h"

#include <tbb/enumerable_thread_specific.h>

#include <bit>

#include "scans/formats/formats.h"
#include "scans/readings/stray_gate.h"

namespace cradle {
namespace {

/// Loads `count` points that lie `stride` bytes apart, and moves them into the part frame. `motion` takes
/// points that are measured from `origin`.
template <typename Number>
[[gnu::always_inline]] inline void load_points(const char* first, std::size_t stride, std::size_t count,
                                               const Vec3& origin, const Eigen::Matrix<float, 3, 4>& motion,
                                               PointBlock& __restrict block) {
  const Eigen::Array<Number, 3, 1> from = origin.array().cast<Number>();
  for (std::size_t i = 0; i < count; ++i) {
    const char* point = first + i * stride;
    block.x[i] = static_cast<float>(load_number<Number>(point) - from.x());
    block.y[i] = static_cast<float>(load_number<Number>(point + sizeof(Number)) - from.y());
    block.z[i] = static_cast<float>(load_number<Number>(point + 2 * sizeof(Number)) - from.z());
  }
  for (std::size_t i = count; i < kBlock; ++i) block.x[i] = block.y[i] = block.z[i] = 0;
  const float* terms = motion.data();
  for (std::size_t i = 0; i < kBlock; ++i) {
    const float x = block.x[i];
    const float y = block.y[i];
    const float z = block.z[i];
    block.x[i] = terms[0] * x + terms[3] * y + terms[6] * z + terms[9];
    block.y[i] = terms[1] * x + terms[4] * y + terms[7] * z + terms[10];
    block.z[i] = terms[2] * x + terms[5] * y + terms[8] * z + terms[11];
  }
}

CRADLE_VECTORISED void load_block(const PointRun& run, std::size_t first, std::size_t count,
                                  const Vec3& origin, const Eigen::Matrix<float, 3, 4>& motion,
                                  PointBlock& __restrict block) {
  constexpr std::size_t kPacked = 3 * sizeof(float);
  const char* start = run.first + first * run.stride;
  if (run.doubles) {
    load_points<double>(start, run.stride, count, origin, motion, block);
  } else if (run.stride == kPacked && count == kBlock) {
    // This is the usual case, and the compiler vectorises the loads once it knows their layout.
    load_points<float>(start, kPacked, kBlock, origin, motion, block);
  } else {
    load_points<float>(start, run.stride, count, origin, motion, block);
  }
}

/// Adds one block of points after another to a thread's readings.
class PointTally {
 public:
  PointTally(const FlankMap& map, const TipSweep& sweep, const ReadingRules& rules,
             const BySide<StrayGate>& gates, float lowest_used_v)
      : map_(map), sweep_(sweep), rules_(rules), gates_(gates), lowest_used_v_(lowest_used_v) {}

  /// Adds the first `count` points of a block, which are in the part frame.
  CRADLE_VECTORISED void add(const PointBlock& points, std::size_t count, ToothReadings& tally) const {
    PlaceBlock places;
    const Marks on_teeth = map_.places_of(points, teeth_, places) & first_marks(count);
    if (on_teeth == 0) return;
    const Marks on_face = on_teeth & marks_where([&](std::size_t i) { return places.v[i] > -1; });
    const Marks on_flank = on_face == 0 ? 0 : add_on_face(places, on_face, tally);
    if (!has_slots_) return;
    const Marks low = on_teeth & marks_where([&](std::size_t i) { return places.v[i] < sweep_.highest_v(); });
    if (low != 0) add_to_slots(places, low, on_flank, tally);
  }

 private:
  /// Points are read this far past the edges of a flank, in modules.
  static constexpr double kPastEdges = 0.02;
  /// Points are read up to this v, since a blank may be that much too large.
  static constexpr float kAboveTips = 1.15F;

  /// Adds the marked points, which are over the tooth face. Returns those that are on a flank or in a tooth.
  Marks add_on_face(const PlaceBlock& places, Marks marks, ToothReadings& tally) const {
    const HitBlock hits = map_.nearest_anywhere(places, marks, top_of_flank_);
    const Marks convex = marks_where([&](std::size_t i) { return hits.side[i] != 0; });
    for (const Side side : kSides) {
      const Marks beside = hits.found & (side == Side::convex ? convex : ~convex);
      if (beside != 0) add_beside_flank(side, places, hits, beside, tally);
    }
    const Marks on_flank =
        hits.found & marks_where([&](std::size_t i) { return hits[i].distance() < off_flank_; });
    for_each_marked(has_slots_ ? hits.found & ~on_flank : 0, [&](std::size_t i) {
      if (places.v[i] >= sweep_.highest_v() && hits[i].distance() > off_flank_)
        add_above_slot(places[i], tally);
    });
    return on_flank;
  }

  /// Adds the marked points, whose nearest flank is of this side. They are on it, or on the top land.
  void add_beside_flank(Side side, const PlaceBlock& places, const HitBlock& hits, Marks beside,
                        ToothReadings& tally) const {
    FlankReadings& flank = tally.flanks[side];
    const FlankForm& form = flank.first_form;
    const float lever = gates_[side].lever;
    PerPoint<FlankForm::OwnTerms> own;
    PerPoint<unsigned> teeth;
    for (std::size_t i = 0; i < kBlock; ++i) teeth[i] = std::max(hits.tooth[i], 0);
    const FlankForm::OwnTerms* of_teeth = form.own.data();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kBlock; ++i) own[i] = of_teeth[teeth[i]];
    PerPoint<float> residuals;
    for (std::size_t i = 0; i < kBlock; ++i) residuals[i] = form.shared_at(places.u[i], places.v[i]);
    for (std::size_t i = 0; i < kBlock; ++i)
      residuals[i] =
          hits.residual[i] * lever - (residuals[i] + FlankForm::own_at(own[i], places.u[i], places.v[i]));

    Marks judged = beside & marks_where([&](std::size_t i) { return places.v[i] <= top_of_flank_; });
    if (!is_probed_) {
      judged = add_to_surface(side, places, hits, residuals, judged, flank.surface);
      const Marks inside = marks_where([&](std::size_t i) {
        return all_hold(hits[i].distance() < -off_flank_ / 4, hits.other_residual[i] < 0);
      });
      for_each_marked(beside & inside,
                      [&](std::size_t i) { add_to_top(places[i], hits[i], residuals[i], tally); });
    }
    if (judged == 0) return;
    flank.judged += std::popcount(judged);
    flank.within_tolerance += std::popcount(within_tolerance(side, places, hits, judged));
    add_to_form(side, places, hits, residuals, judged, flank);
  }

  /// Records the marked points as seen or as outliers. Returns them without those on a chamfer or a fillet.
  Marks add_to_surface(Side side, const PlaceBlock& places, const HitBlock& hits,
                       const PerPoint<float>& residuals, Marks marks, SurfaceRecord& surface) const {
    PerPoint<int> cells;
    PerPoint<int> bits;
    PerPoint<std::int32_t> wholes;
    const float width = gates_[side].outlier_width;
    const Marks in_place = marks_where([&](std::size_t i) {
      const auto [cell, bit] = surface.address_of(hits.tooth[i], surface.dot_at(places.u[i], places.v[i]));
      cells[i] = cell;
      bits[i] = bit;
      const bool is_in_place = std::abs(residuals[i]) < width;
      wholes[i] = static_cast<std::int32_t>(chosen(is_in_place, residuals[i], 0) *
                                            SurfaceRecord::Cell::kOneMillimetre);
      return is_in_place;
    });
    for_each_marked(marks & in_place, [&](std::size_t i) { surface.add({cells[i], bits[i]}, wholes[i]); });
    Marks left_out = 0;
    for_each_marked(marks & ~in_place, [&](std::size_t i) {
      const ToothPlace place = places[i];
      if (residuals[i] < 0 &&
          (rules_.allowed_breaks.covers(map_, place.u, place.v) || map_.is_at_foot(place, side))) {
        // At the very edge the point is on the top land or the tooth's end, which says nothing of the flank.
        if (std::abs(place.u) < 2 - highest_u_ && place.v < 2 - top_of_flank_)
          surface.mark_seen({cells[i], bits[i]});
        left_out |= Marks{1} << i;
      } else {
        surface.outliers.push_back({hits.tooth[i], surface.dot_at(place.u, place.v), place, residuals[i]});
      }
    });
    return marks & ~left_out;
  }

  /// Returns the marked points that are within the tolerance of the target.
  [[nodiscard]] Marks within_tolerance(Side side, const PlaceBlock& places, const HitBlock& hits,
                                       Marks marks) const {
    const StrayGate& gate = gates_[side];
    PerPoint<float> wanted{};
    for_each_marked(has_target_ ? marks : 0, [&](std::size_t i) {
      wanted[i] =
          static_cast<float>(rules_.target.at(side, FacePlace{places.u[i], places.v[i]})) * gate.lever;
    });
    return marks & marks_where([&](std::size_t i) {
             const float reading = hits.residual[i] * gate.lever;
             return std::abs((reading - gate.centre) * hits.lever[i] - wanted[i]) <= tolerance_ * gate.lever;
           });
  }

  /// Adds the marked points to the sums of their cells and patches, if the form is read there.
  void add_to_form(Side side, const PlaceBlock& places, const HitBlock& hits,
                   const PerPoint<float>& residuals, Marks marks, FlankReadings& flank) const {
    marks &= marks_where([&](std::size_t i) {
      return all_hold(FlankMap::within_edges(places[i]), places.v[i] > lowest_used_v_,
                      !flank.edge_breaks.covers(map_, places.u[i], places.v[i]));
    });
    const Marks low = marks_where([&](std::size_t i) { return places.v[i] < clear_from_v_; });
    for_each_marked(marks & low, [&](std::size_t i) {
      if (!map_.is_clear_for_form(places[i], side)) marks &= ~(Marks{1} << i);
    });

    PerPoint<int> cells;
    PerPoint<int> patches;
    PerPoint<std::int32_t> us;
    PerPoint<std::int32_t> vs;
    for (std::size_t i = 0; i < kBlock; ++i) {
      cells[i] = reading_cell_of(hits.tooth[i], places.u[i], places.v[i]);
      patches[i] = patch_row(places.v[i]) * kPatchColumns + patch_column(places.u[i]);
      us[i] = static_cast<std::int32_t>(places.u[i] * ReadingSums::kOne);
      vs[i] = static_cast<std::int32_t>(places.v[i] * ReadingSums::kOne);
    }
    const float* levels = gates_[side].levels.data();
    const float width = gates_[side].width;
    for_each_marked(marks, [&](std::size_t i) {
      if (!(std::abs(residuals[i] - levels[cells[i]]) < width)) {
        ++flank.strays;
        return;
      }
      const auto residual = static_cast<std::int64_t>(residuals[i] * ReadingSums::kOne);
      ReadingSums& sums = flank.cells[cells[i]];
      ++sums.count;
      sums.residual += residual;
      sums.u += us[i];
      sums.v += vs[i];
      ReadingSums& patch = flank.patches[patches[i]];
      ++patch.count;
      patch.residual += residual;
    });
  }

  /// Adds a point that lies within a tooth, between its two flanks.
  void add_to_top(const ToothPlace& place, const FlankHit& hit, float residual, ToothReadings& tally) const {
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

  /// Adds the marked points, which are at the bottoms of slots. Those that are `on_flank` are judged with the
  /// flank, and only marked as seen here.
  void add_to_slots(const PlaceBlock& places, Marks marks, Marks on_flank, ToothReadings& tally) const {
    SurfaceRecord& record = tally.slots;
    SlotBlock slots;
    sweep_.slot_places(places, slots);
    PerPoint<int> cells;
    PerPoint<int> bits;
    for (std::size_t i = 0; i < kBlock; ++i) {
      const auto [cell, bit] = record.address_of(slots.slot[i], record.dot_at(places.u[i], slots.round[i]));
      cells[i] = cell;
      bits[i] = bit;
    }
    const Marks below_tip = marks_where([&](std::size_t i) { return places.v[i] < sweep_.deepest_v(); });
    for_each_marked(marks & ~on_flank & ~below_tip, [&](std::size_t i) {
      const ToothPlace place = places[i];
      const SlotHit hit = sweep_.hit(place.u, slots[i]);
      // A flank that stands proud carries the mate's tip with it, and the flank's own limit still holds below
      // its foot.
      const float own = tally.flanks[hit.side].first_form.at(hit.tooth, place.u, std::max(place.v, -1.0F));
      const float reach = hit.reach - hit.steepness * (own + patch_limit_);
      if (!(reach > (1 - hit.steepness) * gates_[hit.side].outlier_width / 2)) return;
      record.outliers.push_back(
          {slots.slot[i], record.dot_at(place.u, slots.round[i]), place, hit.reach - hit.steepness * own});
      marks &= ~(Marks{1} << i);
    });
    for_each_marked(marks, [&](std::size_t i) { record.mark_seen({cells[i], bits[i]}); });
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
  /// From this v up, every point is clear of the fillets and of Toprem's ridge.
  float clear_from_v_ = map_.member().flanks.concave.has_toprem() || map_.member().flanks.convex.has_toprem()
                            ? 1
                            : map_.highest_foot();
  bool is_probed_ = rules_.probed;
  bool has_slots_ = !rules_.probed && sweep_.is_known();
  /// Only the points within these bounds are read. A point that is raised along the normal may come to lie a
  /// little past the edge of its flank.
  FaceBounds teeth_{highest_u_, has_slots_ ? sweep_.lowest_v() : -1, is_probed_ ? 1 : kAboveTips};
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
  tbb::enumerable_thread_specific<ToothReadings> tallies([&] { return readings; });
  const auto read_run = [&](std::size_t index) {
    const PointRun& run = points.runs()[index];
    ToothReadings& tally = tallies.local();
    PointBlock block;
    for (std::size_t first = 0; first < run.count; first += kBlock) {
      const std::size_t count = std::min(kBlock, run.count - first);
      load_block(run, first, count, origin, motion, block);
      reader.add(block, count, tally);
    }
  };
  in_parallel(points.runs().size(), read_run, progress, "Measuring the flanks");

  if (tallies.empty()) return readings;
  ToothReadings all = std::move(*tallies.begin());
  for (auto tally = std::next(tallies.begin()); tally != tallies.end(); ++tally) add_readings(all, *tally);
  return all;
}

}  // namespace cradle
