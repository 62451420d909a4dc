#include "tests/support/old_sets.h"

#include "core/fitting/least_squares.h"
#include "flanks/solids/solid.h"
#include "flanks/surface/root_line.h"
#include "jobs/files/job_file.h"
#include "scans/random.h"
#include "settings/calculating/summarize.h"
#include "settings/finding/setup_fit.h"
#include "settings/setup_sheet.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

constexpr std::array<std::string_view, 8> kOldKinds{
    "Formate hypoid", "generated hypoid", "spiral bevel",    "Formate spiral bevel", "angular",
    "Zerol",          "completed",        "cut with no tilt"};

Request old_request(std::string_view kind, Hand hand, Random& random) {
  const auto between = [&](double least, double most) { return std::lerp(least, most, random.share()); };
  Design design = seeded_axle(static_cast<unsigned>(random.below(100000)));
  design.pinion_hand = hand;
  if (kind == "generated hypoid" || kind == "spiral bevel" || kind == "angular" || kind == "Zerol" ||
      kind == "cut with no tilt") {
    design.gear_cut = GearCut::generated;
    design.pinion_teeth = static_cast<int>(between(kind == "Zerol" ? 17 : 11, 24));
    design.gear_teeth = design.pinion_teeth + static_cast<int>(between(0, 26));
    design.gear_pitch_diameter = mm(between(120, 260));
    design.gear_face_width = between(0.13, 0.17) * design.gear_pitch_diameter;
    design.cutter_diameter = inches(design.gear_pitch_diameter < mm(170)   ? 6
                                    : design.gear_pitch_diameter < mm(210) ? 7.5
                                                                           : 9);
    design.offset =
        kind == "generated hypoid" ? between(0.04, 0.12) * design.gear_pitch_diameter : Length(mm(0));
    design.pinion_spiral_angle = degrees(kind == "Zerol"              ? between(0, 5)
                                         : kind == "generated hypoid" ? between(40, 48)
                                                                      : between(25, 38));
  }
  if (kind == "Formate spiral bevel") {
    design.offset = mm(0);
    design.pinion_spiral_angle = degrees(between(30, 40));
  }
  if (kind == "angular")
    design.shaft_angle = degrees(random.share() < 0.5 ? between(45, 80) : between(100, 125));
  design.pressure_angle = degrees(random.share() < 0.5 ? 20 : 22.5);
  const Blank usual = solve_blank(design);
  const Length module = usual.mean_normal_module;
  design.depth = {
      .working_depth_factor = between(1.7, 2.1),
      .addendum_factor = in_mm(usual.gear.mean_addendum) / in_mm(usual.working_depth) + between(-0.04, 0.06),
      .clearance_factor = between(0.11, 0.16),
      .thickness_factor = between(0, 0.15),
      .taper = static_cast<Taper>(random.below(4))};
  design.backlash = between(0.025, 0.06) * module;
  if (kind == "completed") {
    design.pinion_cut = PinionCut::completing;
    design.depth.taper = Taper::duplex;
  }
  Request request{design};
  for (const Side side : kSides)
    request.contact[side] = {between(0.42, 0.56), between(0.008, 0.018) * module,
                             between(0.0008, 0.003) * module, between(-0.002, 0.002) * module};
  return request;
}

/// From the printed dials, each turned as the summary has it.
Flank printed_flank(const Summary& summary, Member member, Side side) {
  const MachineContext context = summary.context(member);
  return context.flank(as_printed(context, summary.sheet(member, side)), side)
      .value()
      .turned_by(summary.set[member].flanks[side].turn());
}

double spread_about_turn(std::vector<double> residuals, const std::vector<double>& levers) {
  if (residuals.size() < 30) return HUGE_VAL;
  remove_turn(residuals, levers);
  return root_mean_square(residuals) / kMicron;
}

}  // namespace

OldSet old_set(unsigned seed) {
  const std::string_view kind = kOldKinds[seed % kOldKinds.size()];
  const Machine& basic = *built_in_machine_named("basic");
  const Machine made_on = kind == "completed"          ? basic
                          : kind == "cut with no tilt" ? no_16_with_modified_roll()
                                                       : gleason_116();
  for (Random random(seed);;) {
    try {
      const Summary summary =
          summarize(old_request(kind, (seed + seed / 8) % 2 == 0 ? Hand::left : Hand::right, random), made_on,
                    Cuts::finishing);
      // A mate cannot come nearer to its target than the machine can cut, and the sets' limits assume 2 µm.
      const auto is_cut_closely = [&](Side side) {
        const MeshProof& proof = summary.verification.mesh[side];
        return in_mm(proof.ease_off.residual(proof.target)) <= kEaseOffTolerance;
      };
      if (!summary.verification.passed() || !std::ranges::all_of(kSides, is_cut_closely)) continue;
      for (const Member member : kMembers)
        make_solid(summary.set[member], {.spacing = mm(3), .with_triangles = false});
      return {std::string(kind), summary, made_on};
    } catch (const InputError&) {
      continue;  // that one cannot be made, so nobody has it
    }
  }
}

RecoveryRequest OldSet::housing(bool gear_scanned, bool pinion_scanned) const {
  RecoveryRequest request{.offset = set().blank.design.offset, .shaft_angle = set().blank.design.shaft_angle};
  for (const Member member : kMembers) {
    request.mounting_distances[member] = complete_body(set()[member], {}).mounting_distance;
    if (!(member == Member::gear ? gear_scanned : pinion_scanned))
      request.teeth[member] = set().blank[member].teeth;
  }
  return request;
}

Scan old_scan(const CutMember& member, const OldScan& options) {
  std::vector<Vec3> points = simulate_scan(member, {.points = options.points,
                                                    .with_triangles = false,
                                                    .seed = options.seed,
                                                    .cumulative_pitch = mm(0.015),
                                                    .noise = mm(0),
                                                    .posed = false,
                                                    .holes = 6,
                                                    .strays = 0.01,
                                                    .fixture = true,
                                                    .sector = options.sector})
                                 .mesh.vertices;
  const FlankMap map(member);
  const bool is_changed = options.reshaping || !options.broken_teeth.empty();
  in_parallel(is_changed ? points.size() : 0, [&](std::size_t i) {
    Vec3& point = points[i];
    const FacePlace place = member.face.place_of(section_of(point));
    if (std::abs(place.u) > 1.001 || std::abs(place.v) > 1.001) return;
    const double angle = std::atan2(point.y(), point.x());
    const auto [tooth, across] =
        map.across_tooth({static_cast<float>(place.u), static_cast<float>(std::max(place.v, -0.4)),
                          static_cast<float>(angle)});
    if (std::ranges::count(options.broken_teeth, tooth) > 0 && place.v > -0.4 && across < 1.1) {
      const Section stump = member.face.at({place.u, -0.4 - 0.1 * std::abs(sin(9 * place.u + 5 * across))});
      point = turned(Vec3(stump.r, 0, stump.z), angle);
      return;
    }
    for (const Side side : kSides) {
      const auto on = options.reshaping ? member.flanks[side].at(section_of(point)) : std::nullopt;
      if (on && std::abs(std::remainder(angle - on->angle, member.pitch()) * on->lever()) < 0.04)
        point = turned(point, options.reshaping(side, place, tooth) / on->lever());
    }
  });
  return scan_of(
      with_noise(moved_points(std::move(points), seeded_pose(options.seed).inverse()), options.seed));
}

Reshaping distortion_of(const CutMember& gear, unsigned seed) {
  const double length = 7 * kMinute * gear.face.half_width() / cos(gear.blank.spiral_angle);
  const double height =
      7 * kMinute * (gear.face.height_of(FacePlace{0, 1}) - gear.face.height_of(FacePlace{0, 0}));
  const auto sign = [](unsigned bit) { return bit % 2 == 0 ? 1.0 : -1.0; };
  const unsigned other = (seed / 4) % 3 + 1;
  return [=](Side side, FacePlace place, int /*tooth*/) {
    const unsigned bits = side == Side::concave ? seed : seed ^ other;
    return sign(bits) * length * place.u + sign(bits / 2) * height * place.v;
  };
}

Reshaping worn(Reshaping before, unsigned seed) {
  Random random(seed);
  const FacePlace centre{0.5 * random.share() - 0.25, 0.3 * random.share() - 0.15};
  const FacePlace size{0.35 + 0.25 * random.share(), 0.4 + 0.25 * random.share()};
  return [=, before = std::move(before)](Side side, FacePlace place, int tooth) {
    const double out = square((place.u - centre.u) / size.u) + square((place.v - centre.v) / size.v);
    const double depth = side == Side::convex && out < 1 ? (seed % 3 == 0   ? 1
                                                            : seed % 3 == 1 ? 1 - out
                                                                            : square(1 - out))
                                                         : 0;
    return (before ? before(side, place, tooth) : 0) - 0.1 * depth;
  };
}

Recovered recover_from(const std::optional<Scan>& gear, const std::optional<Scan>& pinion,
                       const RecoveryRequest& request, const Machine& machine) {
  Recovery recovery = recover({pinion, gear}, request, machine);
  Summary summary = summarize(read_job(job_text(recovery.job), "recovered"), machine, Cuts::finishing);
  return {std::move(recovery), std::move(summary)};
}

CopyResidual copy_residual(const Summary& copy, const CutMember& truth) {
  CopyResidual residual;
  for (const Side side : kSides) {
    const Flank flank = printed_flank(copy, truth.member, side);
    const Flank& real = truth.flanks[side];
    std::vector<double> residuals;
    std::vector<double> levers;
    for (const Section& section : truth.face.grid()) {
      const auto wanted = real.at(section);
      const auto cut = flank.at(section);
      if (!wanted || !cut) continue;
      levers.push_back(wanted->lever());
      residuals.push_back((cut->angle - wanted->angle) * wanted->lever());
    }
    residual.rms = std::max(residual.rms, spread_about_turn(residuals, levers));
    for (const double u : {-0.8, 0.0, 0.8}) {
      const double apart =
          root_point(flank, truth.face, u).value().height - root_point(real, truth.face, u).value().height;
      residual.root = std::max(residual.root, std::abs(apart) / kMicron);
    }
    const Section middle = truth.face.at({0, 0});
    residual.thickness += (flank.at(middle).value().angle - real.middle().angle) * truth.facing(side);
  }
  residual.thickness =
      std::abs(residual.thickness) * truth.face.at({0, 0}).r * cos(truth.blank.spiral_angle) / kMicron;
  return residual;
}

MateResidual mate_residual(const Summary& mate, const GearSet& truth, const Reshaping& gear_reshaping) {
  MateResidual residual;
  const Assembly assembly(truth.blank);
  const ToothFace& face = truth.gear.face;
  double play = 0;
  for (const Side side : kSides) {
    const Flank pinion = printed_flank(mate, Member::pinion, side);
    const Flank& gear = truth.gear.flanks[opposite(side)];
    // To first order, metal added to the gear closes the gap by as much.
    const auto gap_at = [&](FacePlace place) -> std::optional<Vec2> {
      const FlankPoint point = gear.at(face.at(place)).value_or(FlankPoint{Vec3::Constant(NAN)});
      const auto conjugate = assembly.conjugate(point);
      const auto cut = conjugate ? pinion.at(conjugate->section) : std::nullopt;
      if (!cut) return std::nullopt;
      const double lever = std::abs(point.lever());
      const double turn = std::copysign(1.0, cut->lever()) * (conjugate->angle - cut->angle) / assembly.ratio;
      return Vec2(turn * lever - (gear_reshaping ? gear_reshaping(opposite(side), place, 0) : 0), lever);
    };
    std::vector<double> residuals;
    std::vector<double> levers;
    for (const FacePlace& place : GridSize().places()) {
      const auto gap = gap_at(place);
      if (!gap) continue;
      residuals.push_back(gap->x() - mate.verification.mesh[side].target.gap_at(place));
      levers.push_back(gap->y());
    }
    residual.rms = std::max(residual.rms, spread_about_turn(residuals, levers));
    const Vec2 at_pitch = gap_at(face.place_of(face.pitch_point())).value();
    play += at_pitch.x() / at_pitch.y();
  }
  const double mean = std::remainder(play, truth.gear.pitch()) * in_mm(truth.blank.gear.mean_radius) *
                      cos(truth.blank.gear.spiral_angle);
  residual.backlash = (mean - in_mm(mate.set.blank.mean_backlash)) / kMicron;
  return residual;
}

}  // namespace cradle
