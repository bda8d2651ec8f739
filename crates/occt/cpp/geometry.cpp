// Describing and sampling curves and surfaces.
#include "calls.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <Geom2d_Curve.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp_Explorer.hxx>

namespace tug {
namespace {

bool is_flipped(const TopoDS_Shape &face) { return face.Orientation() == TopAbs_REVERSED; }

// At a pole the normal is the one a little way towards `middle`.
SurfaceSample sample(const BRepAdaptor_Surface &surface, const gp_XY &uv, const gp_XY &middle) {
  gp_Pnt point, beside;
  gp_Vec du, dv;
  surface.D1(uv.X(), uv.Y(), point, du, dv);
  for (const double share : {1e-3, 3e-2}) {
    if (du.CrossMagnitude(dv) > 1e-6 * std::max(du.SquareMagnitude(), dv.SquareMagnitude())) break;
    const gp_XY near = uv + (middle - uv) * share;
    surface.D1(near.X(), near.Y(), beside, du, dv);
  }
  const gp_XYZ normal = du.Crossed(dv).XYZ();
  const double length = std::max(normal.Modulus(), 1e-300);
  return {to_xyz(point.XYZ()), to_xyz(normal / (is_flipped(surface.Face()) ? -length : length))};
}

} // namespace

SurfaceInfo surface(const IndexedShape &shape, EntityRef face) {
  const BRepAdaptor_Surface found(TopoDS::Face(at(shape, face)), false);
  const auto info = [&](SurfaceType type, const gp_Ax3 &axes, double radius = 0,
                        double second = 0) {
    const bool outward = axes.Direct() != is_flipped(found.Face());
    const gp_Dir z = type == SurfaceType::Plane && !outward ? -axes.Direction() : axes.Direction();
    return SurfaceInfo{type, to_pose(gp_Ax2(axes.Location(), z, axes.XDirection())), radius, second,
                       outward};
  };
  switch (found.GetType()) {
  case GeomAbs_Plane: return info(SurfaceType::Plane, found.Plane().Position());
  case GeomAbs_Cylinder: {
    const gp_Cylinder cylinder = found.Cylinder();
    return info(SurfaceType::Cylinder, cylinder.Position(), cylinder.Radius());
  }
  case GeomAbs_Cone: {
    const gp_Cone cone = found.Cone();
    return info(SurfaceType::Cone, cone.Position(), cone.RefRadius(), cone.SemiAngle());
  }
  case GeomAbs_Sphere:
    return info(SurfaceType::Sphere, found.Sphere().Position(), found.Sphere().Radius());
  case GeomAbs_Torus: {
    const gp_Torus torus = found.Torus();
    return info(SurfaceType::Torus, torus.Position(), torus.MajorRadius(), torus.MinorRadius());
  }
  case GeomAbs_SurfaceOfExtrusion:
    return info(SurfaceType::Extrusion, {gp_Pnt(), found.Direction()});
  case GeomAbs_SurfaceOfRevolution: {
    const gp_Ax1 axis = found.AxeOfRevolution();
    return info(SurfaceType::Revolution, {axis.Location(), axis.Direction()});
  }
  case GeomAbs_BezierSurface:
  case GeomAbs_BSplineSurface: return info(SurfaceType::Spline, {});
  default: return info(SurfaceType::Other, {});
  }
}

CurveInfo curve(const IndexedShape &shape, EntityRef slot) {
  const TopoDS_Edge &edge = TopoDS::Edge(at(shape, slot));
  CurveInfo info{CurveType::Other, {{}, {0, 0, 0, 1}}, {}, {}, {}, {}};
  if (BRep_Tool::Degenerated(edge)) return info;
  const BRepAdaptor_Curve found(edge);
  info.range = {found.FirstParameter(), found.LastParameter()};
  switch (found.GetType()) {
  case GeomAbs_Line:
    info.kind = CurveType::Line;
    info.from = to_xyz(found.Value(info.range[0]).XYZ());
    info.to = to_xyz(found.Value(info.range[1]).XYZ());
    break;
  case GeomAbs_Circle:
    info.kind = CurveType::Circle;
    info.frame = to_pose(found.Circle().Position());
    info.radii.fill(found.Circle().Radius());
    break;
  case GeomAbs_Ellipse:
    info.kind = CurveType::Ellipse;
    info.frame = to_pose(found.Ellipse().Position());
    info.radii = {found.Ellipse().MajorRadius(), found.Ellipse().MinorRadius()};
    break;
  case GeomAbs_BezierCurve:
  case GeomAbs_BSplineCurve: info.kind = CurveType::Spline; break;
  default: break;
  }
  return info;
}

Xyz vertex_point(const IndexedShape &shape, EntityRef vertex) {
  return to_xyz(BRep_Tool::Pnt(TopoDS::Vertex(at(shape, vertex))).XYZ());
}

Xyz edge_point(const IndexedShape &shape, EntityRef edge, double share) {
  const BRepAdaptor_Curve found(TopoDS::Edge(at(shape, edge)));
  return to_xyz(
      found.Value(found.FirstParameter() * (1 - share) + found.LastParameter() * share).XYZ());
}

rust::Vec<CurveSample> sample_edge(const IndexedShape &shape, EntityRef slot, double distance,
                                   double angle) {
  const TopoDS_Edge &edge = TopoDS::Edge(at(shape, slot));
  rust::Vec<CurveSample> samples;
  double first, last;
  BRep_Tool::Range(edge, first, last);
  if (BRep_Tool::Degenerated(edge)) {
    const gp_Pnt pole = BRep_Tool::Pnt(TopoDS::Vertex(explore(edge, TopAbs_VERTEX).at(0)));
    const int count = std::clamp(std::ceil((last - first) / std::min(angle, 0.5)), 1.0, 64.0);
    for (int step = 0; step <= count; ++step)
      samples.push_back({first + (last - first) * step / count, to_xyz(pole.XYZ())});
    return samples;
  }
  const BRepAdaptor_Curve found(edge);
  if (found.GetType() == GeomAbs_Line)
    return {{first, to_xyz(found.Value(first).XYZ())}, {last, to_xyz(found.Value(last).XYZ())}};
  const GCPnts_TangentialDeflection points(found, std::min(angle, 1.0), std::max(distance, 1e-6),
                                           3);
  for (int index = 1; index <= points.NbPoints(); ++index)
    samples.push_back({points.Parameter(index), to_xyz(points.Value(index).XYZ())});
  return samples;
}

// `ends` is the end of each edge's range in `parameters`. Without them, only the coedges are
// listed.
Outline outline(const IndexedShape &shape, EntityRef slot, List<double> parameters,
                List<size_t> ends) {
  const TopoDS_Face face = TopoDS::Face(at(shape, slot).Oriented(TopAbs_FORWARD));
  Outline found{{}, {}, is_flipped(at(shape, slot))};
  TopTools_IndexedMapOfShape edges;
  for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
    const TopoDS_Edge &edge = TopoDS::Edge(each.Current());
    const uint32_t place = edges.Add(edge) - 1;
    if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
    found.coedges.push_back({place, edge.Orientation() == TopAbs_REVERSED});
    if (ends.empty()) continue;
    double first, last;
    const auto pcurve = BRep_Tool::CurveOnSurface(edge, face, first, last);
    require(!pcurve.IsNull(), "an edge has no curve on its face");
    const size_t start = place ? ends.at(place - 1) : 0, end = ends.at(place);
    const double from = parameters[start], range = parameters[end - 1] - from;
    for (size_t index = start; index < end; ++index) {
      const gp_Pnt2d uv =
          pcurve->Value(first + (last - first) * (range ? (parameters[index] - from) / range : 0));
      found.uv.push_back(uv.X());
      found.uv.push_back(uv.Y());
    }
  }
  return found;
}

// The first pair of `uv` is the middle of the face, and is not sampled.
rust::Vec<SurfaceSample> sample_surface(const IndexedShape &shape, EntityRef face,
                                        List<double> uv) {
  const BRepAdaptor_Surface found(TopoDS::Face(at(shape, face)), false);
  rust::Vec<SurfaceSample> samples;
  samples.reserve(uv.size() / 2);
  const double *pairs = uv.data();
  for (size_t index = 2, end = uv.size(); index < end; index += 2)
    samples.push_back(sample(found, {pairs[index], pairs[index + 1]}, {pairs[0], pairs[1]}));
  return samples;
}

Xyz normal_at(const IndexedShape &shape, EntityRef slot, Xyz point) {
  const TopoDS_Face &face = TopoDS::Face(at(shape, slot));
  const gp_Pnt2d uv = ShapeAnalysis_Surface(BRep_Tool::Surface(face)).ValueOfUV(to_gp(point), 1e-7);
  double left, right, bottom, top;
  BRepTools::UVBounds(face, left, right, bottom, top);
  return sample(BRepAdaptor_Surface(face, false), uv.XY(), gp_XY(left + right, bottom + top) / 2)
      .normal;
}

} // namespace tug
