// A shape's surfaces, and points along its edges, as numbers for the direct edit solver.
#include "tugcad-occt/src/ffi/direct.rs.h"
#include <BRepAdaptor_Curve.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <algorithm>

namespace tug {
namespace {

using Spline = opencascade::handle<Geom_BSplineSurface>;

void push(rust::Vec<double> &numbers, const gp_XYZ &point) {
  for (int axis = 1; axis <= 3; ++axis) numbers.push_back(point.Coord(axis));
}

Spline extruded(const Geom_BSplineCurve &curve, const gp_Vec &along, double from, double to) {
  TColgp_Array2OfPnt poles(1, curve.NbPoles(), 1, 2);
  TColStd_Array2OfReal weights(1, curve.NbPoles(), 1, 2);
  TColStd_Array1OfReal knots(1, 2);
  TColStd_Array1OfInteger multiplicities(1, 2);
  knots(1) = from, knots(2) = to;
  multiplicities.Init(2);
  for (int row = 1; row <= curve.NbPoles(); ++row)
    for (int end = 1; end <= 2; ++end) {
      poles(row, end) = curve.Pole(row).Translated(along * knots(end));
      weights(row, end) = curve.Weight(row);
    }
  return new Geom_BSplineSurface(poles, weights, curve.Knots(), knots, curve.Multiplicities(),
                                 multiplicities, curve.Degree(), 1, curve.IsPeriodic(), false);
}

// A B-spline with the same parameters, which is the surface's own where it has one.
Spline as_spline(const GeomAdaptor_Surface &surface, const std::array<double, 4> &bounds) {
  if (surface.GetType() == GeomAbs_BSplineSurface) return surface.BSpline();
  if (surface.GetType() == GeomAbs_SurfaceOfExtrusion &&
      surface.BasisCurve()->GetType() == GeomAbs_BSplineCurve)
    return extruded(*surface.BasisCurve()->BSpline(), surface.Direction(), bounds[1], bounds[3]);
  const opencascade::handle<Geom_Surface> part = new Geom_RectangularTrimmedSurface(
      surface.Surface(), bounds[0], bounds[2], bounds[1], bounds[3]);
  const GeomConvert_ApproxSurface fit(part, 1e-6, GeomAbs_C1, GeomAbs_C1, 9, 9, 64, 1);
  require(fit.HasResult(), "a surface cannot be turned into a B-spline");
  return fit.Surface();
}

SplineData spline_data(Spline spline) {
  SplineData data{{size_t(spline->UDegree()), size_t(spline->VDegree())},
                  {spline->IsUPeriodic(), spline->IsVPeriodic()},
                  {},
                  {},
                  {}};
  const int loosest = std::min(
      {spline->UMultiplicity(1) - spline->UDegree(), spline->VMultiplicity(1) - spline->VDegree(),
       spline->UMultiplicity(spline->NbUKnots()) - spline->UDegree(),
       spline->VMultiplicity(spline->NbVKnots()) - spline->VDegree()});
  if (loosest < 1) {
    double left, right, bottom, top;
    spline->Bounds(left, right, bottom, top);
    spline = Spline::DownCast(spline->Copy());
    spline->SetUNotPeriodic(), spline->SetVNotPeriodic();
    spline->Segment(left, right, bottom, top);
  }
  for (const double knot : spline->UKnotSequence()) data.u_knots.push_back(knot);
  for (const double knot : spline->VKnotSequence()) data.v_knots.push_back(knot);
  for (int row = 1; row <= spline->NbUPoles(); ++row)
    for (int column = 1; column <= spline->NbVPoles(); ++column) {
      const double weight = spline->Weight(row, column);
      push(data.poles, spline->Pole(row, column).XYZ() * weight);
      data.poles.push_back(weight);
    }
  return data;
}

SurfaceData surface_data(const TopoDS_Face &face) {
  const GeomAdaptor_Surface surface(BRep_Tool::Surface(face));
  SurfaceData data{};
  data.flipped = face.Orientation() == TopAbs_REVERSED;
  auto &[left, bottom, right, top] = data.bounds;
  if (surface.GetType() != GeomAbs_Plane) BRepTools::UVBounds(face, left, right, bottom, top);
  gp_Pnt point;
  gp_Vec du, dv;
  surface.D1((left + right) / 2, (bottom + top) / 2, point, du, dv);
  data.sample = {to_xyz(point.XYZ()), to_xyz(du.Crossed(dv).XYZ())};
  const auto set = [&](GeometryKind kind, const gp_Ax3 &axes, double first, double second) {
    data.kind = kind;
    data.frame = {to_xyz(axes.Location().XYZ()), to_xyz(axes.XDirection().XYZ()),
                  to_xyz(axes.YDirection().XYZ()), to_xyz(axes.Direction().XYZ())};
    data.sizes = {first, second};
  };
  switch (surface.GetType()) {
  case GeomAbs_Plane: set(GeometryKind::Plane, surface.Plane().Position(), 0, 0); break;
  case GeomAbs_Cylinder:
    set(GeometryKind::Cone, surface.Cylinder().Position(), surface.Cylinder().Radius(), 0);
    break;
  case GeomAbs_Cone: {
    const gp_Cone cone = surface.Cone();
    set(GeometryKind::Cone, cone.Position(), cone.RefRadius(), cone.SemiAngle());
    break;
  }
  case GeomAbs_Sphere:
    set(GeometryKind::Sphere, surface.Sphere().Position(), 0, surface.Sphere().Radius());
    break;
  case GeomAbs_Torus: {
    const gp_Torus torus = surface.Torus();
    set(GeometryKind::Torus, torus.Position(), torus.MajorRadius(), torus.MinorRadius());
    break;
  }
  default:
    data.kind = GeometryKind::Spline;
    data.spline = spline_data(as_spline(surface, data.bounds));
  }
  return data;
}

// Enough for the chords to tell a tangent to a few degrees. The count is a multiple of four.
EdgeSamples edge_samples(const IndexedShape &shape, const TopoDS_Edge &edge) {
  EdgeSamples samples{};
  samples.tolerance = BRep_Tool::Tolerance(edge);
  const TopoDS_Vertex ends[2] = {TopExp::FirstVertex(edge), TopExp::LastVertex(edge)};
  for (int end = 0; end < 2; ++end) {
    require(!ends[end].IsNull(), "an edge has no end");
    samples.ends[end] = shape.all(VERTEX).FindIndex(ends[end]) - 1;
  }
  if (BRep_Tool::Degenerated(edge)) {
    samples.kind = GeometryKind::Degenerate;
    for (int step = 0; step <= 4; ++step) push(samples.points, BRep_Tool::Pnt(ends[0]).XYZ());
    return samples;
  }
  const BRepAdaptor_Curve curve(edge);
  const double first = curve.FirstParameter(), range = curve.LastParameter() - first;
  int quarters = std::max(2, int(std::ceil(range / 0.8)));
  switch (curve.GetType()) {
  case GeomAbs_Line: samples.kind = GeometryKind::Line, quarters = 1; break;
  case GeomAbs_Circle: samples.kind = GeometryKind::Circle; break;
  case GeomAbs_Ellipse: {
    const gp_Elips oval = curve.Ellipse();
    samples.kind = GeometryKind::Ellipse;
    samples.minor = to_xyz(oval.YAxis().Direction().XYZ() * oval.MinorRadius() / oval.MajorRadius());
    break;
  }
  default:
    samples.kind = GeometryKind::Spline;
    quarters = std::clamp(curve.NbIntervals(GeomAbs_CN) / 2, 4, 96);
  }
  for (int step = 0; step <= 4 * quarters; ++step)
    push(samples.points, curve.Value(first + range * step / (4 * quarters)).XYZ());
  return samples;
}

} // namespace

SurfaceData read_surface(const IndexedShape &shape, EntityRef face) {
  return surface_data(TopoDS::Face(at(shape, face)));
}

BoundaryData read_boundary(const IndexedShape &shape) {
  BoundaryData data;
  const auto &vertices = shape.all(VERTEX), &edges = shape.all(EDGE), &faces = shape.all(FACE);
  for (int index = 1; index <= vertices.Extent(); ++index)
    push(data.vertices, BRep_Tool::Pnt(TopoDS::Vertex(vertices(index))).XYZ());
  for (int index = 1; index <= edges.Extent(); ++index)
    data.edges.push_back(edge_samples(shape, TopoDS::Edge(edges(index).Oriented(TopAbs_FORWARD))));
  for (int index = 1; index <= faces.Extent(); ++index) {
    data.faces.push_back(surface_data(TopoDS::Face(faces(index))));
    const TopoDS_Face face = TopoDS::Face(faces(index).Oriented(TopAbs_FORWARD));
    for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
      const TopoDS_Edge &edge = TopoDS::Edge(each.Current());
      const bool reversed = (edge.Orientation() == TopAbs_REVERSED) != data.faces.back().flipped;
      CoedgeSamples coedge{size_t(index - 1), size_t(edges.FindIndex(edge) - 1), reversed, {}};
      if (data.faces.back().kind != GeometryKind::Plane) {
        double first, last;
        const auto trace = BRep_Tool::CurveOnSurface(edge, face, first, last);
        require(!trace.IsNull(), "an edge has no curve on its face");
        const size_t steps = data.edges[coedge.edge].points.size() / 3 - 1;
        for (size_t step = 0; step <= steps; ++step) {
          const gp_Pnt2d uv = trace->Value(first + (last - first) * step / steps);
          coedge.uv.push_back(uv.X()), coedge.uv.push_back(uv.Y());
        }
      }
      data.coedges.push_back(std::move(coedge));
    }
  }
  return data;
}

} // namespace tug
