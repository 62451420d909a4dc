#include "flanks/solids/solid.h"

#include <algorithm>
#include <span>

#include "core/error.h"
#include "core/printing.h"
#include "flanks/solids/polygon_fill.h"

namespace cradle {
namespace {

const Message<Text, Text> kTeethCutThrough{
    "teeth-cut-through", "The {} cannot be made solid: its teeth are cut through at the {}."};
const Message<FineLength, Text, Count, Length> kSolidSpacingTooFine{
    "solid-spacing-too-fine", "A spacing of {} would give the {} more than {} million points.",
    "Use {3} or more."};

/// A point of the pitch, repeated `pitches` further on.
struct PitchCorner {
  int index = 0;
  int pitches = 0;
  bool on_axis = false;
};

/// `count` points evenly spread over one pitch of a circle, or one point on the axis.
struct Ring {
  int first = 0;
  int count = 0;
  double start_angle = 0;

  [[nodiscard]] PitchCorner corner(int step) const {
    if (count == 0) return {first, 0, true};
    const int index = (step % count + count) % count;
    return {first + index, (step - index) / count};
  }
};

int steps_over(double length, double spacing) {
  return static_cast<int>(std::clamp(std::ceil(length / spacing), 1.0, 1e8));
}

/// The mesh of one pitch: the teeth as a grid of profiles, their two ends, and the body as rings.
class PitchMesh {
 public:
  PitchMesh(const CutMember& member, const Body& body, double spacing, const SolidOptions& options)
      : member_(member),
        spacing_(spacing),
        wide_spacing_(options.graded ? 2 * spacing : spacing),
        with_triangles_(options.with_triangles) {
    add_teeth(options.least_steps);
    const Ring toe = add_end(body, -1, 0);
    const Ring heel = add_end(body, 1, columns_ * profile_size_);
    add_body(body_outline(member, body, points[heel.first].section, points[toe.first].section), heel, toe);
  }

  std::vector<ProfilePoint> points;
  std::vector<Vec3> axis_points;
  std::vector<std::array<PitchCorner, 3>> triangles;

 private:
  [[nodiscard]] int size() const { return static_cast<int>(points.size()); }

  void add_teeth(const ProfileSteps& least) {
    ProfileSteps steps = profile_steps(member_, mm(spacing_));
    for (const auto stretch :
         {&ProfileSteps::flank, &ProfileSteps::fillet, &ProfileSteps::top_land, &ProfileSteps::root_land})
      steps.*stretch = std::max(steps.*stretch, least.*stretch);
    const auto on_flank = [&](double u) { return tooth_profile(member_, u)[8].position(); };
    columns_ = std::max(
        12,
        steps_over((on_flank(1) - on_flank(0)).norm() + (on_flank(0) - on_flank(-1)).norm(), wide_spacing_));
    std::vector<Vec3> last;
    for (int column = 0; column <= columns_; ++column) {
      const std::vector<ProfilePoint> profile = tooth_profile(member_, 2.0 * column / columns_ - 1, steps);
      profile_size_ = static_cast<int>(profile.size());
      const Ring here{size(), profile_size_};
      const Ring before{size() - profile_size_, profile_size_};
      points.insert(points.end(), profile.begin(), profile.end());
      if (!with_triangles_) continue;
      std::vector<Vec3> positions;
      positions.reserve(profile.size() + 1);
      for (const ProfilePoint& point : profile) positions.push_back(point.position());
      positions.push_back(turned(positions.front(), member_.pitch()));
      for (int i = 0; column > 0 && i < profile_size_; ++i) {
        const std::array quad{before.corner(i), before.corner(i + 1), here.corner(i + 1), here.corner(i)};
        // The spiral skews the grid, so the shorter diagonal lies much closer to the surface.
        const std::size_t from =
            (last[i] - positions[i + 1]).norm() < (last[i + 1] - positions[i]).norm() ? 0 : 1;
        triangles.push_back({quad[from], quad[from + 1], quad[from + 2]});
        triangles.push_back({quad[from], quad[from + 2], quad[(from + 3) % 4]});
      }
      last = std::move(positions);
    }
  }

  Ring add_ring(Section section, double start_angle) {
    if (section.r == 0) {
      axis_points.emplace_back(0, 0, section.z);
      return {static_cast<int>(axis_points.size()) - 1, 0, start_angle};
    }
    // However coarse the spacing, a circle has at least 48 sides.
    const double step = std::min(wide_spacing_ / section.r, 2 * kPi / 48);
    const Ring ring{size(), steps_over(member_.pitch(), step), start_angle};
    for (int i = 0; i < ring.count; ++i)
      points.push_back({section, start_angle + member_.pitch() * i / ring.count, Surface::turned});
    return ring;
  }

  /// Closes the profile that starts at point `first` down to a rim, which it returns.
  Ring add_end(const Body& body, double u, int first) {
    const ToothFace& face = member_.face;
    // The seam between pitches runs straight down from the lowest point, where it can cross nothing.
    const auto profile = std::span(points).subspan(first, profile_size_);
    const auto lowest = std::ranges::min_element(
        profile, {}, [&](const ProfilePoint& point) { return face.height_of(point.section); });
    const int start = static_cast<int>(lowest - profile.begin());
    const double start_angle = lowest->angle;
    const double root = face.height_of(lowest->section);
    const double rim = rim_height(member_, body, u, root);
    const Ring ring = add_ring(face.at_height(u, rim), start_angle);
    const int seam = size();
    const int seam_steps = steps_over(root - rim, spacing_);
    for (int step = 1; step < seam_steps; ++step)
      points.push_back(
          {face.at_height(u, rim + (root - rim) * step / seam_steps), start_angle, Surface::end});

    std::vector<PitchCorner> corners;
    for (int i = 0; i <= ring.count; ++i) corners.push_back(ring.corner(i));
    for (int i = 0; i < seam_steps - 1; ++i) corners.push_back({seam + i, 1});
    for (int i = profile_size_; i >= 0; --i) corners.push_back(Ring{first, profile_size_}.corner(start + i));
    for (int i = seam_steps - 2; i >= 0; --i) corners.push_back({seam + i, 0});
    const auto angle_of = [&](PitchCorner corner) {
      return points[corner.index].angle + corner.pitches * member_.pitch();
    };
    const double radius = face.at({u, 0}).r;
    std::vector<Vec2> outline;
    outline.reserve(corners.size());
    for (const PitchCorner& corner : corners)
      outline.emplace_back((angle_of(corner) - start_angle) * radius,
                           face.height_of(points[corner.index].section));

    const PolygonFill fill = fill_polygon(std::move(outline), spacing_);
    if (fill.triangles.empty()) {
      throw InputError(kTeethCutThrough(name_of(member_.member), u < 0 ? "toe" : "heel"),
                       std::string(name_of(member_.member)));
    }
    for (const auto& [from, to] : fill.midpoints) {
      const ProfilePoint a = points[corners[from].index];
      const ProfilePoint b = points[corners[to].index];
      const double angle = (angle_of(corners[from]) + angle_of(corners[to])) / 2;
      corners.push_back({size()});
      points.push_back(
          {{(a.section.z + b.section.z) / 2, (a.section.r + b.section.r) / 2},
           angle,
           Surface::end,
           {(a.follows.concave + b.follows.concave) / 2, (a.follows.convex + b.follows.convex) / 2}});
    }
    for (const auto& [a, b, c] : fill.triangles)
      triangles.push_back({corners[a], corners[u < 0 ? b : c], corners[u < 0 ? c : b]});
    return ring;
  }

  /// Fills the band between two rings with triangles. Each step advances along whichever ring has fallen
  /// behind.
  void join(const Ring& from, const Ring& to) {
    const double lead = (to.start_angle - from.start_angle) / member_.pitch();
    const int first = -static_cast<int>(std::lround(lead * to.count));
    for (int i = 0, j = first; i < from.count || j < first + to.count;) {
      if (j == first + to.count || (i < from.count && (i + 0.5) / from.count < lead + (j + 0.5) / to.count)) {
        triangles.push_back({from.corner(i), from.corner(i + 1), to.corner(j)});
        ++i;
      } else {
        triangles.push_back({from.corner(i), to.corner(j + 1), to.corner(j)});
        ++j;
      }
    }
  }

  void add_body(const std::vector<Section>& outline, const Ring& heel, const Ring& toe) {
    Ring last = heel;
    for (std::size_t corner = 1; corner < outline.size(); ++corner) {
      const Section from = outline[corner - 1];
      const Section to = outline[corner];
      const int steps =
          from.r + to.r == 0 ? 1 : steps_over(std::hypot(to.z - from.z, to.r - from.r), wide_spacing_);
      for (int step = 1; step <= steps; ++step) {
        const double share = static_cast<double>(step) / steps;
        const Ring next = corner + 1 == outline.size() && step == steps
                              ? toe
                              : add_ring({std::lerp(from.z, to.z, share), std::lerp(from.r, to.r, share)},
                                         corner + 1 == outline.size() ? toe.start_angle : heel.start_angle);
        if (with_triangles_) join(last, next);
        last = next;
      }
    }
  }

  const CutMember& member_;
  double spacing_, wide_spacing_;
  bool with_triangles_;
  int columns_ = 0;
  int profile_size_ = 0;
};

double vertex_count(const CutMember& member, const Body& body, double spacing, bool graded = false) {
  return static_cast<double>(
             PitchMesh(member, body, spacing, {.with_triangles = false, .graded = graded}).points.size()) *
         member.blank.teeth;
}

/// A spacing at which a pitch is quick to build, however large the body.
double probe_spacing(const CutMember& member, const Body& body) {
  const double reach = std::abs(in_mm(body.mounting_distance.value())) +
                       in_mm(body.journal_length.value_or(mm(0))) +
                       in_mm(body.journal_diameter.value_or(mm(0)));
  return std::max(member.normal_module() / 8, reach / 1000);
}

}  // namespace

void place_in_mesh(std::vector<Vec3>& points, Member member, const Assembly& assembly, Angle pinion_phase,
                   Angle roll) {
  const double gear_turn = assembly.mesh_angle - in_radians(roll) / assembly.ratio;
  const double turn =
      member == Member::gear ? gear_turn : in_radians(pinion_phase) - assembly.ratio * gear_turn;
  const Vec2 by(cos(turn), sin(turn));
  for (Vec3& vertex : points) {
    vertex = turned(vertex, by.x(), by.y());
    if (member == Member::pinion) vertex = assembly.pinion_origin + assembly.mesh_from_pinion(vertex);
  }
}

Length spacing_for_vertices(const CutMember& member, const Body& body, std::size_t vertices) {
  const Body whole = complete_body(member, body);
  const double probe = probe_spacing(member, whole);
  const auto scaled = [&](double spacing) {
    return std::min(member.normal_module(), spacing * std::sqrt(vertex_count(member, whole, spacing) /
                                                                static_cast<double>(vertices)));
  };
  const double first = scaled(probe);
  // Rounding each stretch up to whole steps matters more at a coarse spacing, so the estimate is repeated
  // nearer the answer.
  return mm(scaled(std::max(first, probe / 3)));
}

Solid make_solid(const CutMember& member, const SolidOptions& options) {
  const auto teeth = static_cast<std::size_t>(member.blank.teeth);
  if (!options.flank_turns.empty() && options.flank_turns.size() != teeth)
    throw std::invalid_argument("make_solid needs one pair of flank turns for each tooth");
  const Body body = complete_body(member, options.body);
  const double spacing = options.spacing == mm(0) ? member.normal_module() / 5 : in_mm(options.spacing);
  const double probe = probe_spacing(member, body);
  if (!(spacing >= probe)) {
    const double finest =
        probe * std::sqrt(vertex_count(member, body, probe, options.graded) / kMostSolidVertices);
    if (!(spacing >= finest)) {
      // Half a digit is added, so that the advice is still coarse enough once it is rounded in either unit.
      const Length advised = mm(finest + length_digit(Units::inch) / 2);
      throw InputError(
          kSolidSpacingTooFine(mm(spacing), name_of(member.member), kMostSolidVertices / 1'000'000, advised));
    }
  }

  const PitchMesh pitch(member, body, std::min(spacing, member.normal_module()), options);
  Solid solid{.teeth = member.blank.teeth, .body = body};
  std::vector<Vec3> positions;
  positions.reserve(pitch.points.size());
  for (const ProfilePoint& point : pitch.points) {
    positions.push_back(point.position());
    solid.pitch_surfaces.push_back(point.surface);
  }
  const std::size_t count = positions.size();
  solid.vertices.reserve(count * teeth + pitch.axis_points.size());
  for (std::size_t tooth = 0; tooth < teeth; ++tooth) {
    const BySide<double> extra = options.flank_turns.empty() ? BySide<double>{} : options.flank_turns[tooth];
    double last_turn = NAN;
    Vec2 turn;
    for (std::size_t i = 0; i < count; ++i) {
      const BySide<double>& follows = pitch.points[i].follows;
      const double angle = static_cast<double>(tooth) * member.pitch() + follows.concave * extra.concave +
                           follows.convex * extra.convex;
      if (angle != last_turn) turn = {cos(angle), sin(angle)};
      last_turn = angle;
      solid.vertices.push_back(turned(positions[i], turn.x(), turn.y()));
    }
  }
  solid.vertices.insert(solid.vertices.end(), pitch.axis_points.begin(), pitch.axis_points.end());
  if (!options.with_triangles) return solid;

  solid.triangles.reserve(pitch.triangles.size() * teeth);
  for (int tooth = 0; tooth < solid.teeth; ++tooth) {
    const auto vertex = [&](const PitchCorner& corner) {
      int repeat = tooth + corner.pitches;
      while (repeat < 0) repeat += solid.teeth;
      while (repeat >= solid.teeth) repeat -= solid.teeth;
      return static_cast<std::uint32_t>((corner.on_axis ? solid.teeth : repeat) * count + corner.index);
    };
    for (const auto& [a, b, c] : pitch.triangles)
      solid.triangles.push_back({vertex(a), vertex(b), vertex(c)});
  }
  return solid;
}

}  // namespace cradle
