// Builds a shape again on new geometry, with the same topology and the same numbers.
#include "tugcad-occt/src/ffi/direct.rs.h"
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <map>
#include <unordered_set>

namespace tug {
namespace {

template <typename T> using Ref = opencascade::handle<T>;

// OpenCASCADE checks a gap at other points than those at which it was measured.
constexpr double MARGIN = 2;

struct Knots {
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger multiplicities;

  // Scaled to run from `from` to `to`, where those differ.
  explicit Knots(const rust::Vec<double> &flat, double from = 0, double to = 0) {
    std::map<double, int> counts;
    for (const double knot : flat) ++counts[knot];
    values.Resize(1, counts.size(), false), multiplicities.Resize(1, counts.size(), false);
    int index = 0;
    for (const auto &[knot, count] : counts) {
      const double share = (knot - flat.front()) / (flat.back() - flat.front());
      values(++index) = from == to ? knot : from * (1 - share) + to * share;
      multiplicities(index) = count;
    }
  }
};

template <typename Geometry> Ref<Geometry> shifted(const Ref<Geometry> &geometry, Xyz by) {
  if (geometry.IsNull() || to_gp(by).SquareModulus() == 0) return geometry;
  return Ref<Geometry>::DownCast(geometry->Translated(gp_Vec(to_gp(by))));
}

Ref<Geom_Surface> spline_surface(const SplineData &data) {
  const int rows = data.u_knots.size() - data.degrees[0] - 1,
            columns = data.v_knots.size() - data.degrees[1] - 1;
  TColgp_Array2OfPnt poles(1, rows, 1, columns);
  TColStd_Array2OfReal weights(1, rows, 1, columns);
  const double *pole = data.poles.data();
  for (int row = 1; row <= rows; ++row)
    for (int column = 1; column <= columns; ++column, pole += 4) {
      poles(row, column) = gp_XYZ(pole[0], pole[1], pole[2]) / pole[3];
      weights(row, column) = pole[3];
    }
  const Knots u(data.u_knots), v(data.v_knots);
  const Ref<Geom_BSplineSurface> surface =
      new Geom_BSplineSurface(poles, weights, u.values, v.values, u.multiplicities,
                              v.multiplicities, data.degrees[0], data.degrees[1]);
  if (data.periodic[0]) surface->SetUPeriodic();
  if (data.periodic[1]) surface->SetVPeriodic();
  return surface.get();
}

Ref<Geom_Surface> new_surface(const SurfaceData &data, const TopoDS_Face &old) {
  if (data.kind == GeometryKind::Kept) return shifted(BRep_Tool::Surface(old), data.frame[0]);
  if (data.kind == GeometryKind::Spline) return shifted(spline_surface(data.spline), data.frame[0]);
  gp_Ax3 axes(to_gp(data.frame[0]), to_gp(data.frame[3]), to_gp(data.frame[1]));
  if (axes.YDirection().XYZ().Dot(to_gp(data.frame[2])) < 0) axes.YReverse();
  const auto [first, second] = data.sizes;
  switch (data.kind) {
  case GeometryKind::Plane: return new Geom_Plane(axes);
  case GeometryKind::Sphere: return new Geom_SphericalSurface(axes, second);
  case GeometryKind::Torus: return new Geom_ToroidalSurface(axes, first, second);
  default:
    if (second == 0) return new Geom_CylindricalSurface(axes, first);
    return new Geom_ConicalSurface(axes, second, first);
  }
}

Ref<Geom_Curve> new_curve(const CurvePatch &data) {
  const gp_XYZ origin = to_gp(data.frame[0]), x = to_gp(data.frame[1]), y = to_gp(data.frame[2]);
  switch (data.kind) {
  case GeometryKind::Line: return new Geom_Line(origin, x - origin);
  case GeometryKind::Circle: return new Geom_Circle(gp_Ax2(origin, x.Crossed(y), x), x.Modulus());
  case GeometryKind::Ellipse:
    return new Geom_Ellipse(gp_Ax2(origin, x.Crossed(y), x), x.Modulus(), y.Modulus());
  default:
    TColgp_Array1OfPnt poles(1, data.spline.poles.size() / 3);
    const double *pole = data.spline.poles.data();
    for (auto &point : poles) point = gp_Pnt(pole[0], pole[1], pole[2]), pole += 3;
    const Knots knots(data.spline.u_knots);
    return new Geom_BSplineCurve(poles, knots.values, knots.multiplicities, data.spline.degrees[0]);
  }
}

Ref<Geom2d_Curve> new_pcurve(const SplineData &data, double from, double to) {
  TColgp_Array1OfPnt2d poles(1, data.poles.size() / 2);
  const double *pole = data.poles.data();
  for (auto &point : poles) point = gp_Pnt2d(pole[0], pole[1]), pole += 2;
  const gp_XY speed = (poles.Last().XY() - poles.First().XY()) / (to - from);
  if (poles.Size() == 2 && std::abs(speed.Modulus() - 1) * (to - from) < 1e-10)
    return new Geom2d_Line(poles.First().XY() - speed.Normalized() * from, speed);
  const Knots knots(data.u_knots, from, to);
  return new Geom2d_BSplineCurve(poles, knots.values, knots.multiplicities, data.degrees[0]);
}

class Patcher {
public:
  Patcher(const IndexedShape &shape, const PatchData &patch) : shape(shape), patch(patch) {
    for (int index = 0; index < shape.all(VERTEX).Extent(); ++index) add_vertex(index);
    for (int index = 0; index < shape.all(EDGE).Extent(); ++index) add_edge(index);
    for (int index = 0; index < shape.all(FACE).Extent(); ++index) add_face(index);
  }

  // The counterpart of any piece of the old shape. It has no location, since the geometry is placed.
  TopoDS_Shape counterpart(const TopoDS_Shape &old) const {
    const TopAbs_ShapeEnum type = old.ShapeType();
    const int kind = type == TopAbs_VERTEX ? VERTEX : type == TopAbs_EDGE ? EDGE : FACE;
    if (kind != FACE || type == TopAbs_FACE)
      return made[kind][shape.all(kind).FindIndex(old) - 1].Oriented(old.Orientation());
    TopoDS_Shape whole = old.EmptyCopied().Located({}).Oriented(TopAbs_FORWARD);
    fill(whole, old);
    return whole.Oriented(old.Orientation());
  }

private:
  const IndexedShape &shape;
  const PatchData &patch;
  BRep_Builder builder;
  Shapes made[3];
  std::vector<std::array<double, 2>> ranges;
  std::unordered_set<const Geom_Surface *> surfaces;
  size_t next_coedge = 0;

  void fill(TopoDS_Shape &whole, const TopoDS_Shape &old) const {
    for (TopoDS_Iterator child(old, false); child.More(); child.Next())
      builder.Add(whole, counterpart(child.Value()));
    whole.Closed(old.Closed());
  }

  void add_vertex(int index) {
    const double *at = &patch.vertices[3 * index];
    TopoDS_Vertex vertex;
    builder.MakeVertex(vertex, gp_Pnt(at[0], at[1], at[2]),
                       BRep_Tool::Tolerance(TopoDS::Vertex(shape.all(VERTEX)(index + 1))));
    made[VERTEX].push_back(vertex);
  }

  void add_edge(int index) {
    const TopoDS_Edge &old = TopoDS::Edge(shape.all(EDGE)(index + 1));
    const CurvePatch &data = patch.edges[index];
    const bool is_kept = data.kind == GeometryKind::Kept;
    auto [from, to] = data.range;
    const auto curve =
        is_kept ? shifted(BRep_Tool::Curve(old, from, to), data.frame[0]) : new_curve(data);
    if (is_kept) BRep_Tool::Range(old, from, to);
    const double before = BRep_Tool::Tolerance(old);
    const double tolerance = is_kept ? before + data.gap : std::max(before, MARGIN * data.gap);
    TopoDS_Edge edge;
    builder.MakeEdge(edge);
    builder.UpdateEdge(edge, curve, tolerance);
    builder.Degenerated(edge, BRep_Tool::Degenerated(old));
    builder.Range(edge, from, to);
    fill(edge, old);
    for (TopoDS_Iterator end(edge); end.More() && data.gap > 0; end.Next()) {
      const TopoDS_Vertex &vertex = TopoDS::Vertex(end.Value());
      const gp_Pnt point = BRep_Tool::Pnt(vertex);
      const double at = vertex.Orientation() == TopAbs_FORWARD ? from : to;
      const double gap = curve.IsNull() ? 0 : curve->Value(at).Distance(point);
      builder.UpdateVertex(vertex, std::max(gap + tolerance, is_kept ? 0 : 1.01 * tolerance));
    }
    made[EDGE].push_back(edge);
    ranges.push_back({from, to});
  }

  Ref<Geom2d_Curve> pcurve(const CurvePatch &data, const TopoDS_Edge &edge, const TopoDS_Face &face,
                           int number) const {
    auto [from, to] = ranges[number];
    if (data.kind != GeometryKind::Kept) return new_pcurve(data.spline, from, to);
    const auto old = BRep_Tool::CurveOnSurface(edge, face, from, to);
    const gp_Vec2d by(data.frame[0].x, data.frame[0].y);
    return by.SquareMagnitude() == 0 ? old : Ref<Geom2d_Curve>::DownCast(old->Translated(by));
  }

  void add_face(int index) {
    const TopoDS_Face old = TopoDS::Face(shape.all(FACE)(index + 1).Oriented(TopAbs_FORWARD));
    Ref<Geom_Surface> surface = new_surface(patch.faces[index], old);
    // An edge finds its curve on a face by the surface's address.
    if (!surfaces.insert(surface.get()).second)
      surface = Ref<Geom_Surface>::DownCast(surface->Copy());
    // For each edge, the curves of its forward use and of its reversed one. A plane needs none.
    std::map<int, std::array<Ref<Geom2d_Curve>, 2>> pcurves;
    const bool is_flat = surface->IsKind(STANDARD_TYPE(Geom_Plane));
    for (TopExp_Explorer each(old, TopAbs_EDGE); each.More(); each.Next(), ++next_coedge) {
      if (is_flat) continue;
      const TopoDS_Edge &edge = TopoDS::Edge(each.Current());
      const int number = shape.all(EDGE).FindIndex(edge) - 1;
      pcurves[number][edge.Orientation() == TopAbs_REVERSED] =
          pcurve(patch.coedges.at(next_coedge), edge, old, number);
    }
    for (const auto &[number, uses] : pcurves) {
      const TopoDS_Edge &edge = TopoDS::Edge(made[EDGE][number]);
      if (!uses[0].IsNull() && !uses[1].IsNull())
        builder.UpdateEdge(edge, uses[0], uses[1], surface, {}, 0);
      else
        builder.UpdateEdge(edge, uses[uses[0].IsNull()], surface, {}, 0);
      builder.Range(edge, surface, {}, ranges[number][0], ranges[number][1]);
    }
    TopoDS_Face face;
    builder.MakeFace(face, surface, BRep_Tool::Tolerance(old));
    fill(face, old);
    made[FACE].push_back(face);
  }
};

} // namespace

ShapeHandle apply_patch(const IndexedShape &shape, const PatchData &patch) {
  require(int(patch.vertices.size()) == 3 * shape.all(VERTEX).Extent() &&
              int(patch.edges.size()) == shape.all(EDGE).Extent() &&
              int(patch.faces.size()) == shape.all(FACE).Extent(),
          "the patch is for another shape");
  return share(Patcher(shape, patch).counterpart(shape.shape));
}

} // namespace tug
