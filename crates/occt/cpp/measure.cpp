// Integrals and distances.
#include "calls.hxx"
#include "face_integral.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRepLib_MakeVertex.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp_Explorer.hxx>

namespace tug {
namespace {

// A planar face bounded by lines and arcs, as a sum of triangles and sectors. The general
// integration is a hundred times slower.
struct PlaneIntegral {
  gp_XYZ normal, apex, moment;
  double area = 0;

  bool integrate(const TopoDS_Face &face) {
    const BRepAdaptor_Surface surface(face, false);
    if (surface.GetType() != GeomAbs_Plane) return false;
    normal = outward(surface);
    bool is_first = true;
    for (const auto &edge : explore(face, TopAbs_EDGE)) {
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
      const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
      double from = curve.FirstParameter(), to = curve.LastParameter();
      if (edge.Orientation() == TopAbs_REVERSED) std::swap(from, to);
      const gp_XYZ start = curve.Value(from).XYZ(), end = curve.Value(to).XYZ();
      if (std::exchange(is_first, false)) apex = start;
      if (curve.GetType() == GeomAbs_Line)
        triangle(start, end);
      else if (curve.GetType() == GeomAbs_Circle)
        sector(curve.Circle(), to - from, start, end);
      else
        return false;
    }
    return area != 0;
  }

  void triangle(const gp_XYZ &from, const gp_XYZ &to) {
    const double size = normal.DotCross(from - apex, to - apex) / 2;
    area += size;
    moment += (apex + from + to) * (size / 3);
  }

  void sector(const gp_Circ &circle, double sweep, const gp_XYZ &from, const gp_XYZ &to) {
    const gp_XYZ center = circle.Location().XYZ();
    const double square = circle.Radius() * circle.Radius();
    const double size = normal.Dot(circle.Axis().Direction().XYZ()) * sweep * square / 2;
    triangle(from, center), triangle(center, to);
    area += size;
    moment += center * size + (to - from).Crossed(normal) * (square / 3);
  }
};

// A cylindrical face bounded by straight lines and circles, as a sum of strips.
struct CylinderIntegral {
  gp_XYZ moment;
  double area = 0;

  bool integrate(const TopoDS_Face &face) {
    const BRepAdaptor_Surface surface(face, false);
    if (surface.GetType() != GeomAbs_Cylinder) return false;
    const gp_Ax3 axes = surface.Cylinder().Position();
    const double radius = surface.Cylinder().Radius();
    const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
    gp_XYZ outward;
    double height = 0;
    for (const auto &edge : explore(forward, TopAbs_EDGE)) {
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
      const BRepAdaptor_Curve2d pcurve(TopoDS::Edge(edge), forward);
      if (pcurve.Curve().IsNull() || pcurve.GetType() != GeomAbs_Line) return false;
      gp_Pnt2d from = pcurve.Value(pcurve.FirstParameter()),
               to = pcurve.Value(pcurve.LastParameter());
      if (edge.Orientation() == TopAbs_REVERSED) std::swap(from, to);
      const double u = from.X(), strip = radius * (to.Y() - from.Y());
      if (std::abs(strip * (to.X() - u)) > 1e-10 * radius) return false;
      area += u * strip;
      height += u * strip * (from.Y() + to.Y()) / 2;
      outward +=
          (axes.XDirection().XYZ() * std::sin(u) - axes.YDirection().XYZ() * std::cos(u)) * strip;
    }
    const gp_XYZ origin = axes.Location().XYZ();
    moment = origin * area + outward * radius + axes.Direction().XYZ() * height;
    return area > 0;
  }
};

// The point to integrate about: one of the shape, since a far one would cost digits.
gp_XYZ apex_for(const TopoDS_Shape &shape) {
  const TopExp_Explorer vertex(shape, TopAbs_VERTEX);
  return vertex.More() ? BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current())).XYZ() : gp_XYZ();
}

} // namespace

// The divergence theorem: a third of the flux of (p - apex) through the faces.
double volume(const IndexedShape &shape) {
  double total = 0;
  for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) {
    const gp_XYZ apex = apex_for(solid);
    for (const auto &face : explore(solid, TopAbs_FACE)) {
      if (face.Orientation() != TopAbs_FORWARD && face.Orientation() != TopAbs_REVERSED) continue;
      if (PlaneIntegral plane; plane.integrate(TopoDS::Face(face)))
        total += plane.normal.Dot(plane.moment - apex * plane.area) / 3;
      else
        total += integrate_face(TopoDS::Face(face), apex).volume;
    }
  }
  return total;
}

Moments mass(const IndexedShape &shape, EntityRef item) {
  const TopoDS_Shape &entity = at(shape, item);
  if (PlaneIntegral plane; item.kind == FACE && plane.integrate(TopoDS::Face(entity)))
    return {plane.area, to_xyz(plane.moment / plane.area)};
  if (CylinderIntegral cylinder; item.kind == FACE && cylinder.integrate(TopoDS::Face(entity)))
    return {cylinder.area, to_xyz(cylinder.moment / cylinder.area)};
  if (item.kind == FACE) {
    const gp_XYZ apex = apex_for(entity);
    const FaceIntegral sum = integrate_face(TopoDS::Face(entity), apex);
    if (sum.area != 0) return {sum.area, to_xyz(apex + sum.moment / sum.area)};
  }
  GProp_GProps properties;
  if (item.kind == EDGE) BRepGProp::LinearProperties(entity, properties);
  if (properties.Mass() != 0) return {properties.Mass(), to_xyz(properties.CentreOfMass().XYZ())};
  return {0, to_xyz(BRep_Tool::Pnt(TopoDS::Vertex(explore(entity, TopAbs_VERTEX).at(0))).XYZ())};
}

Xyz nearest_point(const IndexedShape &shape, EntityRef item, Xyz point) {
  const BRepExtrema_DistShapeShape search(at(shape, item),
                                          BRepLib_MakeVertex(to_gp(point)).Shape());
  require(search.IsDone() && search.NbSolution() > 0, "no nearest point was found");
  return to_xyz(search.PointOnShape1(1).XYZ());
}

bool contains(const IndexedShape &shape, Xyz point) {
  for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) {
    const TopAbs_State state = BRepClass3d_SolidClassifier(solid, to_gp(point), 1e-7).State();
    if (state == TopAbs_IN || state == TopAbs_ON) return true;
  }
  return false;
}

} // namespace tug
