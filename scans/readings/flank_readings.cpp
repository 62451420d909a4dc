#include "scans/readings/flank_readings.h"

#include <tbb/enumerable_thread_specific.h>

#include <array>

#include "scans/formats/formats.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr std::size_t kBlock = 256;
constexpr std::size_t kFormPoints = 3000;
constexpr std::size_t kFormPointsEachTooth = 80;
constexpr std::size_t kFewestForLevel = 6;

int patch_column(float u) { return static_cast<int>((u + 1) * (kPatchColumns / 2.0F)); }
int patch_row(float v) { return static_cast<int>((v + 1) * (kPatchRows / 2.0F)); }

int cell_of(int tooth, float u, float v) {
  return tooth * kNodes + node_of_patch(patch_column(u), patch_row(v));
}

/// Tells a flank's points from strays. It follows the smooth form, and in each cell the level of the
/// sample there, so that a real dent or ridge is kept.
struct StrayGate {
  std::vector<float> levels;
  float width = 0;
  float lever = 0;
  /// The mean reading at the grid's centre.
  float centre = 0;
  /// A point that is further than this from the smooth form is an outlier of the whole surface.
  float outlier_width = 0;
};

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
    far[cell_of(at.tooth, at.u, at.v)] += std::abs(residual(at)) > gate.width / 2 ? 1 : 0;
    gate.centre += readings.first_form.at(at.tooth, 0, 0) / samples.size();
  }
  std::vector<std::vector<double>> residuals(readings.cells.size());
  for (const FormSample& at : samples) {
    const int cell = cell_of(at.tooth, at.u, at.v);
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

/// A gear with thick teeth was most likely cut shallow, and its fillets then reach that much higher.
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

/// In the order of the sample.
BySide<std::vector<FormSample>> samples_on_flanks(const FlankMap& map, std::span<const Vec3> sample) {
  constexpr std::size_t kAtOnce = 8192;
  std::vector<BySide<std::vector<FormSample>>> shares((sample.size() + kAtOnce - 1) / kAtOnce);
  in_parallel(shares.size(), [&](std::size_t i) {
    for (const Vec3& point : sample.subspan(i * kAtOnce, std::min(kAtOnce, sample.size() - i * kAtOnce))) {
      const ToothPlace place = map.place_of(point);
      if (const auto hit = map.nearest(place)) {
        shares[i][hit->side].push_back(
            {hit->tooth, place.u, place.v, static_cast<float>(hit->miss * map.centre_lever(hit->side))});
      }
    }
  });
  BySide<std::vector<FormSample>> samples;
  for (const Side side : kSides) {
    samples[side].reserve(sample.size());
    for (const auto& share : shares)
      samples[side].insert(samples[side].end(), share[side].begin(), share[side].end());
  }
  return samples;
}

struct PointBlock {
  std::array<float, kBlock> x, y, z, u, v, angle;
};

/// The same operations in the same order at any vector width, so every processor gives the same result.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
[[gnu::target_clones("avx2", "default"), gnu::flatten]]
#endif
void locate_block(const FlankMap& map, const Eigen::Matrix<float, 3, 4>& motion, PointBlock& __restrict block) {
  const float* terms = motion.data();
  for (std::size_t i = 0; i < kBlock; ++i) {
    const float x = terms[0] * block.x[i] + terms[3] * block.y[i] + terms[6] * block.z[i] + terms[9];
    const float y = terms[1] * block.x[i] + terms[4] * block.y[i] + terms[7] * block.z[i] + terms[10];
    const float z = terms[2] * block.x[i] + terms[5] * block.y[i] + terms[8] * block.z[i] + terms[11];
    const ToothPlace place = map.place_of(x, y, z);
    block.u[i] = place.u;
    block.v[i] = place.v;
    block.angle[i] = place.angle;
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
  [[nodiscard]] float highest_u() const { return highest_u_; }
  [[nodiscard]] float highest_v() const { return rules_.probed ? 1 : kAboveTips; }
  [[nodiscard]] float lowest_v() const { return has_slots_ ? sweep_.lowest_v() : -1; }

  [[gnu::always_inline]] void add(const ToothPlace& place, ToothReadings& tally) const {
    const bool is_above = place.v > top_of_flank_;
    const std::optional<FlankHit> hit =
        place.v > -1 ? map_.nearest_anywhere({place.u, std::min(place.v, top_of_flank_), place.angle})
                     : std::nullopt;
    if (hit && !is_above) add_to_flank(place, *hit, tally.flanks[hit->side]);
    if (rules_.probed) return;
    const float aside = hit ? hit->distance() : 0;
    if (hit && aside < -off_flank_ / 4) add_to_top(place, *hit, tally);
    if (!has_slots_) return;
    if (place.v < sweep_.highest_v()) {
      add_to_slot(place, hit && aside < off_flank_, tally);
    } else if (aside > off_flank_) {
      add_above_slot(place, tally);
    }
  }

 private:
  /// In modules.
  static constexpr double kPastEdges = 0.02;
  /// In v. A blank may be so much too large.
  static constexpr float kAboveTips = 1.15F;

  [[gnu::always_inline]] void add_to_flank(const ToothPlace& place, const FlankHit& hit,
                                           FlankReadings& tally) const {
    const StrayGate& gate = gates_[hit.side];
    const float reading = hit.miss * gate.lever;
    const float residual = reading - tally.first_form.at(hit.tooth, place.u, place.v);
    const bool is_outlier = !(std::abs(residual) < gate.outlier_width);
    if (!rules_.probed) {
      const SurfaceRecord::Dot dot = tally.surface.dot_at(place.u, place.v);
      if (!is_outlier) {
        tally.surface.add(hit.tooth, dot, residual);
      } else if (residual < 0 &&
                 (rules_.allowed_breaks.covers(map_, place.u, place.v) || map_.is_at_foot(place, hit.side))) {
        // At the very edge it is the top land or the tooth's end, which says nothing of the flank.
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

    if (!FlankMap::within_edges(place) || place.v <= lowest_used_v_ || map_.is_at_foot(place, hit.side) ||
        map_.is_past_ridge(place, hit.side) || tally.edge_breaks.covers(map_, place.u, place.v))
      return;
    const int cell = cell_of(hit.tooth, place.u, place.v);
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

  void add_to_top(const ToothPlace& place, const FlankHit& hit, ToothReadings& tally) const {
    const auto across = static_cast<float>(map_.across_tooth(place).second);
    if (!(across > 0 && across < 1)) return;
    const SurfaceRecord::Dot dot = tally.tops.dot_at(place.u, 2 * across - 1);
    if (rules_.allowed_breaks.covers(map_, place.u, place.v)) {
      tally.tops.mark_seen(hit.tooth, dot);
    } else if (hit.distance() - tally.flanks[hit.side].first_form.at(hit.tooth, place.u, place.v) <
               -off_flank_) {
      tally.tops.outliers.push_back({hit.tooth, dot, place, (place.v - 1) * map_.half_depth(place.u)});
    }
  }

  /// It hides the root that lies straight below it.
  void add_above_slot(const ToothPlace& place, ToothReadings& tally) const {
    const SlotHit hit = sweep_.hit({place.u, -1, place.angle});
    tally.slots.outliers.push_back(
        {hit.slot, tally.slots.dot_at(place.u, hit.round), place, (place.v + 1) * map_.half_depth(place.u)});
  }

  /// A point that `is_on_flank` is judged there.
  void add_to_slot(const ToothPlace& place, bool is_on_flank, ToothReadings& tally) const {
    const SlotHit hit = sweep_.hit(place);
    const SurfaceRecord::Dot dot = tally.slots.dot_at(place.u, hit.round);
    // A flank that stands proud carries the mate's tip with it, and its own limit holds on below its foot.
    const float own = tally.flanks[hit.side].first_form.at(hit.tooth, place.u, std::max(place.v, -1.0F));
    const float reach = hit.reach - hit.steepness * (own + patch_limit_);
    if (!is_on_flank && reach > (1 - hit.steepness) * gates_[hit.side].outlier_width / 2) {
      tally.slots.outliers.push_back({hit.slot, dot, place, hit.reach - hit.steepness * own});
    } else {
      tally.slots.mark_seen(hit.slot, dot);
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

  // Floats hold a tenth of a micrometre only near their origin, so that is put within the part.
  const Vec3 origin =
      (part_from_file.inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z)).cast<float>().cast<double>();
  const Eigen::Matrix<float, 3, 4> motion =
      (part_from_file * Eigen::Translation3d(origin)).affine().cast<float>();
  const PointTally reader(map, sweep, rules, gates, lowest);
  const float highest_u = reader.highest_u();
  const float highest_v = reader.highest_v();
  const float lowest_v = reader.lowest_v();
  tbb::enumerable_thread_specific<ToothReadings> tallies(readings);
  const auto read_run = [&](std::size_t index) {
    const PointRun& run = points.runs()[index];
    ToothReadings& tally = tallies.local();
    PointBlock block{};
    std::array<std::uint16_t, kBlock> on_face{};
    for (std::size_t first = 0; first < run.count; first += kBlock) {
      const std::size_t count = std::min(kBlock, run.count - first);
      (run.doubles ? load_block<double> : load_block<float>)(run, first, count, origin, block);
      locate_block(map, motion, block);
      std::size_t kept = 0;
      for (std::size_t i = 0; i < count; ++i) {
        on_face[kept] = static_cast<std::uint16_t>(i);
        kept += static_cast<int>(std::abs(block.u[i]) < highest_u) & static_cast<int>(block.v[i] > lowest_v) &
                static_cast<int>(block.v[i] < highest_v);
      }
      for (const std::size_t i : std::span(on_face).first(kept)) {
        reader.add({block.u[i], block.v[i], block.angle[i]}, tally);
      }
    }
  };
  in_parallel(points.runs().size(), read_run, progress, "Measuring the flanks");

  for (const ToothReadings& tally : tallies) add_readings(readings, tally);
  return readings;
}

}  // namespace cradle
