#include "cad/boundary.h"

#include <BRepCheck_Edge.hxx>
#include <BRep_Builder.hxx>
#include <BSplCLib.hxx>
#include <BSplSLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <functional>
#include <gp_Ax3.hxx>
#include <stdexcept>

namespace cradle {
namespace {

/// The tolerance of edges and vertices, in millimetres.
constexpr double kEdgeTolerance = 1e-4;
const BRep_Builder kBuilder;

gp_Pnt point_of(const Vec3& point) { return {point.x(), point.y(), point.z()}; }
gp_Pnt point_of(Section section, double angle) { return point_of(turned({section.r, 0, section.z}, angle)); }

/// The knots of a cubic spline through `count` points at even steps from 0 to 1. The second point and the
/// last but one are not knots (the not-a-knot end condition), which keeps the ends as accurate as the middle.
struct CubicKnots {
  explicit CubicKnots(int count)
      : places(1, count), knots(1, count - 2), repeats(1, count - 2), flat(1, count + 4) {
    for (int i = 1; i <= count; ++i) places(i) = (i - 1.0) / (count - 1);
    for (int i = 1; i <= count - 2; ++i) {
      knots(i) = i == 1 ? 0 : i == count - 2 ? 1 : places(i + 1);
      repeats(i) = i == 1 || i == count - 2 ? 4 : 1;
    }
    BSplCLib::KnotSequence(knots, repeats, flat);
  }

  TColStd_Array1OfReal places;
  TColStd_Array1OfReal knots;
  TColStd_Array1OfInteger repeats;
  TColStd_Array1OfReal flat;
};

/// Open CASCADE reports a singular interpolation by a flag, and leaves the poles unsolved.
void require_interpolated(int problem) {
  if (problem != 0) throw std::runtime_error("a spline cannot be laid through the points of a face");
}

/// Interpolates a bicubic B-spline surface. U runs across the strip and V from toe to heel, so the surface's
/// normal points out of the metal.
Handle(Geom_BSplineSurface) surface_through(const SplineSolid::Strip& strip) {
  const int along = static_cast<int>(strip.points.size()) / strip.across;
  TColgp_Array2OfPnt poles(1, strip.across, 1, along);
  for (int i = 0; i < strip.across * along; ++i)
    poles(1 + i % strip.across, 1 + i / strip.across) = point_of(strip.points[i]);
  const CubicKnots u(strip.across);
  const CubicKnots v(along);
  int problem = 0;
  BSplSLib::Interpolate(3, 3, u.flat, v.flat, u.places, v.places, poles, problem);
  require_interpolated(problem);
  return new Geom_BSplineSurface(poles, u.knots, v.knots, u.repeats, v.repeats, 3, 3);
}

Handle(Geom2d_Curve) curve_through(const std::vector<gp_Pnt2d>& points) {
  const auto count = static_cast<int>(points.size());
  TColgp_Array1OfPnt2d poles(1, count);
  for (int i = 0; i < count; ++i) poles(1 + i) = points[i];
  TColStd_Array1OfInteger derivatives(1, count);
  derivatives.Init(0);
  const CubicKnots cubic(count);
  int problem = 0;
  BSplCLib::Interpolate(3, cubic.flat, cubic.places, derivatives, poles, problem);
  require_interpolated(problem);
  return new Geom2d_BSplineCurve(poles, cubic.knots, cubic.repeats, 3);
}

Handle(Geom2d_Curve) line_from(const gp_Pnt2d& start, double u, double v) {
  return new Geom2d_Line(start, gp_Dir2d(u, v));
}

TopoDS_Vertex vertex_at(const gp_Pnt& point) {
  TopoDS_Vertex vertex;
  kBuilder.MakeVertex(vertex, point, kEdgeTolerance);
  return vertex;
}

TopoDS_Edge edge_on(const Handle(Geom_Curve) & curve, const TopoDS_Vertex& from, const TopoDS_Vertex& to,
                    double first = 0, double last = 1) {
  TopoDS_Edge edge;
  kBuilder.MakeEdge(edge, curve, kEdgeTolerance);
  kBuilder.Add(edge, from.Oriented(TopAbs_FORWARD));
  kBuilder.Add(edge, to.Oriented(TopAbs_REVERSED));
  kBuilder.Range(edge, first, last);
  return edge;
}

TopoDS_Edge backward(const TopoDS_Edge& edge) { return TopoDS::Edge(edge.Reversed()); }

void add_loop(TopoDS_Face& face, const std::vector<TopoDS_Edge>& edges, bool reversed = false) {
  TopoDS_Wire wire;
  kBuilder.MakeWire(wire);
  for (const TopoDS_Edge& edge : edges) kBuilder.Add(wire, edge);
  wire.Closed(true);
  kBuilder.Add(face, reversed ? wire.Reversed() : wire);
}

/// The cone or cylinder that a line of the section sweeps. STEP knows only cones that widen along their axis.
class TurnedSurface {
 public:
  TurnedSurface(Section from, Section to) : origin_(from) {
    const Vec2 step = Vec2(to.r - from.r, to.z - from.z).normalized();
    const bool is_cylinder = std::abs(step.x()) < 1e-9;
    axis_ = is_cylinder || step.x() * step.y() > 0 ? 1 : -1;
    way_ = axis_ * step.y() > 0 ? 1 : -1;
    line_ = way_ * step;
    const gp_Ax3 frame({0, 0, from.z}, gp_Dir(0, 0, axis_), gp::DX());
    if (is_cylinder) {
      surface = new Geom_CylindricalSurface(frame, from.r);
    } else {
      surface = new Geom_ConicalSurface(frame, std::asin(line_.x()), from.r);
    }
  }

  [[nodiscard]] gp_Pnt2d place(Section section, double angle) const {
    return {axis_ * angle, line_.dot(Vec2(section.r - origin_.r, section.z - origin_.z))};
  }
  [[nodiscard]] Handle(Geom2d_Curve) round(Section section, double angle) const {
    return line_from(place(section, angle), axis_, 0);
  }
  /// The line on the surface that runs from `from` toward `to`, at this angle.
  [[nodiscard]] Handle(Geom2d_Curve) along(double angle) const {
    return line_from(place(origin_, angle), 0, way_);
  }
  /// Whether the surface's own normal points into the metal.
  [[nodiscard]] bool faces_in() const { return axis_ * way_ < 0; }

  Handle(Geom_Surface) surface;

 private:
  Section origin_;
  Vec2 line_;
  double axis_ = 1;
  double way_ = 1;
};

/// Edges that run once round the axis, in the direction of growing angle. A point on the axis has none.
struct Loop {
  struct Piece {
    TopoDS_Edge edge;
    /// The vertex, the section and the angle at which the piece starts.
    TopoDS_Vertex vertex;
    Section section;
    double angle = 0;
    /// Gives the piece's curve on a surface, with the second argument added to its angles.
    std::function<Handle(Geom2d_Curve)(const TurnedSurface&, double)> curve_on;
  };
  std::vector<Piece> pieces;

  /// Lists the pieces in order, starting with the one at this angle, give or take whole turns. Each comes
  /// with the amount that must be added to its angles.
  [[nodiscard]] std::vector<std::pair<const Piece*, double>> from(double angle) const {
    const auto first = std::ranges::min_element(
        pieces, {}, [&](const Piece& piece) { return std::abs(wrap_signed(piece.angle - angle)); });
    const double turns = nearest_multiple(angle - first->angle, 2 * kPi);
    std::vector<std::pair<const Piece*, double>> ordered;
    for (auto piece = first; piece != pieces.end(); ++piece) ordered.emplace_back(&*piece, turns);
    for (auto piece = pieces.begin(); piece != first; ++piece) ordered.emplace_back(&*piece, turns + 2 * kPi);
    return ordered;
  }
};

/// A circle with a vertex at each of these angles, which must grow by less than a turn in all.
Loop circle_at(Section section, const std::vector<double>& angles) {
  Loop loop;
  if (section.r == 0) return loop;
  for (const double angle : angles) loop.pieces.push_back({.vertex = vertex_at(point_of(section, angle))});
  for (std::size_t i = 0; i < angles.size(); ++i) {
    const double start = angles[i];
    const double end = i + 1 < angles.size() ? angles[i + 1] : angles.front() + 2 * kPi;
    const gp_Ax2 frame({0, 0, section.z}, gp::DZ(), gp_Dir(cos(start), sin(start), 0));
    const TopoDS_Vertex vertex = loop.pieces[i].vertex;
    loop.pieces[i] = {edge_on(new Geom_Circle(frame, section.r), vertex,
                              loop.pieces[(i + 1) % angles.size()].vertex, 0, end - start),
                      vertex, section, start,
                      [=](const TurnedSurface& on, double more) { return on.round(section, start + more); }};
  }
  return loop;
}

/// The plane face between two loops. The outline runs with the metal on its right, seen with z to the right
/// and the radius upward.
TopoDS_Face flat_face(const Loop& from, const Loop& to, Section start, Section end) {
  TopoDS_Face face;
  kBuilder.MakeFace(face, new Geom_Plane({0, 0, start.z}, gp_Dir(0, 0, start.r > end.r ? 1 : -1)),
                    kEdgeTolerance);
  for (const Loop* loop : start.r > end.r ? std::array{&from, &to} : std::array{&to, &from}) {
    std::vector<TopoDS_Edge> edges;
    for (const Loop::Piece& piece : loop->pieces) edges.push_back(piece.edge);
    if (!edges.empty()) add_loop(face, edges, loop == &to);
  }
  return face;
}

/// The conical or cylindrical face between two loops. Each loop must have a vertex at `angle`, where the
/// face's seam lies.
TopoDS_Face turned_face(const Loop& from, const Loop& to, double angle) {
  if (from.pieces.empty() || to.pieces.empty())
    throw std::runtime_error("the body comes to a point, and needs a bore");
  const auto lower = from.from(angle);
  const auto upper = to.from(angle);
  const Loop::Piece& start = *lower.front().first;
  const Loop::Piece& end = *upper.front().first;
  const TurnedSurface on(start.section, end.section);
  TopoDS_Face face;
  kBuilder.MakeFace(face, on.surface, kEdgeTolerance);
  for (const auto& loop : {lower, upper}) {
    for (const auto& [piece, more] : loop) {
      kBuilder.UpdateEdge(piece->edge, piece->curve_on(on, more), face, kEdgeTolerance);
      // Between its points, a tooth's outline may stray from the cone by a little more than the usual
      // tolerance.
      const double strays = 1.5 * BRepCheck_Edge(piece->edge).Tolerance();
      kBuilder.UpdateEdge(piece->edge, strays);
      for (TopoDS_Iterator vertex(piece->edge); vertex.More(); vertex.Next())
        kBuilder.UpdateVertex(TopoDS::Vertex(vertex.Value()), strays);
    }
  }
  const gp_Vec run(point_of(start.section, angle), point_of(end.section, angle));
  const TopoDS_Edge seam = edge_on(new Geom_Line(point_of(start.section, angle), run), start.vertex,
                                   end.vertex, 0, run.Magnitude());
  const double forward = on.faces_in() ? 0 : 2 * kPi;
  kBuilder.UpdateEdge(seam, on.along(angle + forward), on.along(angle + 2 * kPi - forward), face,
                      kEdgeTolerance);

  std::vector<TopoDS_Edge> edges;
  edges.reserve(lower.size() + upper.size() + 2);
  for (const auto& [piece, more] : lower) edges.push_back(piece->edge);
  edges.push_back(seam);
  for (std::size_t left = upper.size(); left > 0; --left)
    edges.push_back(backward(upper[left - 1].first->edge));
  edges.push_back(backward(seam));
  add_loop(face, edges, on.faces_in());
  return on.faces_in() ? TopoDS::Face(face.Reversed()) : face;
}

/// Adds the faces of all the teeth, and gives their outlines at the toe and at the heel.
std::array<Loop, 2> add_teeth(TopoDS_Shell& shell, const SplineSolid& solid) {
  const std::size_t count = solid.strips.size() * solid.teeth;
  const auto turn_of = [&](std::size_t face) {
    const std::size_t tooth = face / solid.strips.size();
    return 2 * kPi * static_cast<double>(tooth) / solid.teeth;
  };
  std::vector<Handle(Geom_Surface)> surfaces;
  std::array<std::vector<TopoDS_Vertex>, 2> vertices;
  std::vector<TopoDS_Edge> borders;
  for (std::size_t i = 0; i < count; ++i) {
    surfaces.push_back(i < solid.strips.size()
                           ? Handle(Geom_Surface)(surface_through(solid.strips[i]))
                           : Handle(Geom_Surface)::DownCast(
                                 surfaces[i % solid.strips.size()]->Rotated(gp::OZ(), turn_of(i))));
    for (const int end : {0, 1}) vertices[end].push_back(vertex_at(surfaces[i]->Value(0, end)));
    borders.push_back(edge_on(surfaces[i]->UIso(0), vertices[0][i], vertices[1][i]));
  }
  std::array<Loop, 2> ends;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const SplineSolid::Strip& strip = solid.strips[i % solid.strips.size()];
    TopoDS_Face face;
    kBuilder.MakeFace(face, surfaces[i], kEdgeTolerance);
    for (const int end : {0, 1}) {
      const std::size_t first = end == 0 ? 0 : strip.points.size() - strip.across;
      const auto curve_on = [&strip, first, turn = turn_of(i)](const TurnedSurface& on, double more) {
        std::vector<gp_Pnt2d> places;
        for (std::size_t point = first; point < first + strip.across; ++point)
          places.push_back(on.place(section_of(strip.points[point]), strip.angles[point] + turn + more));
        return curve_through(places);
      };
      ends[end].pieces.push_back({edge_on(surfaces[i]->VIso(end), vertices[end][i], vertices[end][next]),
                                  vertices[end][i], section_of(strip.points[first]),
                                  strip.angles[first] + turn_of(i), curve_on});
      kBuilder.UpdateEdge(ends[end].pieces.back().edge, line_from(gp_Pnt2d(0, end), 1, 0), face,
                          kEdgeTolerance);
      kBuilder.UpdateEdge(borders[end == 0 ? i : next], line_from(gp_Pnt2d(end, 0), 0, 1), face,
                          kEdgeTolerance);
    }
    add_loop(face,
             {ends[0].pieces[i].edge, borders[next], backward(ends[1].pieces[i].edge), backward(borders[i])});
    kBuilder.Add(shell, face);
  }
  return ends;
}

/// The angle of the lower end of a root land, from which a seam can run down to the rim and cross nothing.
double seam_angle(const Loop& teeth, Section rim, std::size_t tooth) {
  const auto from_rim = [&](std::size_t piece) {
    const Section section = teeth.pieces[piece].section;
    return std::hypot(section.z - rim.z, section.r - rim.r);
  };
  return teeth.pieces[6 * tooth + (from_rim(0) <= from_rim(5) ? 0 : 5)].angle;
}

}  // namespace

TopoDS_Solid boundary_of(const SplineSolid& solid) {
  TopoDS_Shell shell;
  kBuilder.MakeShell(shell);
  const auto [toe, heel] = add_teeth(shell, solid);
  const std::vector<Section>& outline = solid.outline;
  const double heel_seam = seam_angle(heel, outline.front(), 0);
  // The toe's rim has a vertex on each of the two seams, so the seams are kept well apart.
  double toe_seam = heel_seam;
  for (int tooth = 0; tooth < solid.teeth && toe_seam - heel_seam < 1; ++tooth)
    toe_seam = heel_seam + wrap_signed(seam_angle(toe, outline.back(), tooth) - heel_seam);

  Loop last = circle_at(outline.front(), {heel_seam});
  kBuilder.Add(shell, turned_face(heel, last, heel_seam));
  for (std::size_t i = 1; i < outline.size(); ++i) {
    const Section from = outline[i - 1];
    const Section to = outline[i];
    Loop next =
        circle_at(to, i + 1 < outline.size() ? std::vector{heel_seam} : std::vector{heel_seam, toe_seam});
    if (from.r + to.r > 0)
      kBuilder.Add(shell, std::abs(from.z - to.z) < 1e-9 ? flat_face(last, next, from, to)
                                                         : turned_face(last, next, heel_seam));
    last = std::move(next);
  }
  kBuilder.Add(shell, turned_face(last, toe, toe_seam));
  shell.Closed(true);
  TopoDS_Solid made;
  kBuilder.MakeSolid(made);
  kBuilder.Add(made, shell);
  return made;
}

}  // namespace cradle
