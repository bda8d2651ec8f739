// Whether one shape is another with its vertices shifted along one direction.
#include "shape_index.hxx"
#include "shortcuts.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>

namespace tug {
namespace {

// Directions are equal within this angle, which is 1e-8 mm over 100 mm.
constexpr double PARALLEL = 1e-10;

// Compares geometry with its image under one translation.
struct Comparison {
  gp_XYZ by;
  double noise;

  bool same(double old, double now) const { return std::abs(old - now) <= noise; }
  bool same(const gp_Pnt &old, const gp_Pnt &now) const {
    return (old.XYZ() + by - now.XYZ()).SquareModulus() <= noise * noise;
  }
  static bool parallel(const gp_Dir &old, const gp_Dir &now) {
    return old.XYZ().CrossMagnitude(now.XYZ()) <= PARALLEL;
  }
  bool same(const gp_Ax1 &old, const gp_Ax1 &now) const {
    const gp_XYZ apart = old.Location().XYZ() + by - now.Location().XYZ();
    return parallel(old.Direction(), now.Direction()) &&
           apart.CrossMagnitude(now.Direction().XYZ()) <= noise;
  }

  // Two curves of one kind that share as many points as they have freedoms are one.
  bool same(const BRepAdaptor_Curve &old, const BRepAdaptor_Curve &now) const {
    const GeomAbs_CurveType type = old.GetType();
    if (type != now.GetType()) return false;
    if (type == GeomAbs_Line) return true;
    const int count = type == GeomAbs_BSplineCurve ? 2 * old.NbPoles()
                      : type == GeomAbs_Circle     ? 2
                                                   : 8;
    const auto point = [&](const BRepAdaptor_Curve &curve, double share) {
      return curve.Value(curve.FirstParameter() * (1 - share) + curve.LastParameter() * share);
    };
    for (int step = 1; step <= count; ++step)
      if (!same(point(old, step / (count + 1.0)), point(now, step / (count + 1.0)))) return false;
    return true;
  }

  bool same(const Geom_BSplineSurface &old, const Geom_BSplineSurface &now) const {
    if (old.NbUPoles() != now.NbUPoles() || old.NbVPoles() != now.NbVPoles()) return false;
    for (int u = 1; u <= old.NbUPoles(); ++u)
      for (int v = 1; v <= old.NbVPoles(); ++v)
        if (!same(old.Pole(u, v), now.Pole(u, v)) || !same(old.Weight(u, v), now.Weight(u, v)))
          return false;
    const auto equal = [&](const TColStd_Array1OfReal &a, const TColStd_Array1OfReal &b) {
      return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                        [&](double x, double y) { return same(x, y); });
    };
    return equal(old.UKnotSequence(), now.UKnotSequence()) &&
           equal(old.VKnotSequence(), now.VKnotSequence());
  }

  // Their edges are known to match, which leaves only what those do not fix.
  bool same(const BRepAdaptor_Surface &old, const BRepAdaptor_Surface &now) const {
    if (old.GetType() != now.GetType() || old.Face().Orientation() != now.Face().Orientation())
      return false;
    switch (old.GetType()) {
    case GeomAbs_Plane: return (outward(old) - outward(now)).Modulus() <= PARALLEL;
    case GeomAbs_Cylinder: {
      const gp_Cylinder a = old.Cylinder(), b = now.Cylinder();
      return same(a.Axis(), b.Axis()) && same(a.Radius(), b.Radius()) && a.Direct() == b.Direct();
    }
    case GeomAbs_Cone: {
      const gp_Cone a = old.Cone(), b = now.Cone();
      return same(a.Axis(), b.Axis()) && same(a.Apex(), b.Apex()) && a.Direct() == b.Direct();
    }
    case GeomAbs_Sphere: return same(old.Sphere().Location(), now.Sphere().Location());
    case GeomAbs_Torus: {
      const gp_Torus a = old.Torus(), b = now.Torus();
      return same(a.Axis(), b.Axis()) && same(a.Location(), b.Location()) &&
             same(a.MajorRadius(), b.MajorRadius()) && same(a.MinorRadius(), b.MinorRadius());
    }
    case GeomAbs_SurfaceOfExtrusion: return parallel(old.Direction(), now.Direction());
    case GeomAbs_SurfaceOfRevolution: return same(old.AxeOfRevolution(), now.AxeOfRevolution());
    case GeomAbs_BSplineSurface: return same(*old.BSpline(), *now.BSpline());
    default: return false;
    }
  }
};

} // namespace

rust::Vec<double> leans(const IndexedShape &shape, Xyz direction) {
  const gp_XYZ along = to_gp(direction);
  rust::Vec<double> found;
  for (int index = 1; index <= shape.all(FACE).Extent(); ++index) {
    const BRepAdaptor_Surface surface(TopoDS::Face(shape.all(FACE)(index)), false);
    switch (surface.GetType()) {
    case GeomAbs_Plane: found.push_back(std::abs(outward(surface).Dot(along))); break;
    case GeomAbs_Cylinder:
      found.push_back(surface.Cylinder().Axis().Direction().XYZ().CrossMagnitude(along));
      break;
    case GeomAbs_SurfaceOfExtrusion:
      found.push_back(surface.Direction().XYZ().CrossMagnitude(along));
      break;
    default: found.push_back(1);
    }
  }
  return found;
}

rust::Vec<double> entity_boxes(const IndexedShape &shape) {
  rust::Vec<double> numbers;
  for (const auto *boxes : {&shape.index().edge_boxes, &shape.index().face_boxes})
    for (const Bnd_Box &box : *boxes) {
      double ends[6] = {1, 1, 1, 0, 0, 0};
      if (!box.IsVoid()) box.Get(ends[0], ends[1], ends[2], ends[3], ends[4], ends[5]);
      for (const double end : ends) numbers.push_back(end);
    }
  return numbers;
}

// The caller has seen to the topology and the vertices.
bool is_stretched(const IndexedShape &old, const IndexedShape &now, Xyz along, List<double> shifts,
                  double noise) {
  const auto shift = [&](const TopoDS_Shape &vertex) {
    return shifts[old.all(VERTEX).FindIndex(vertex) - 1];
  };
  for (int index = 1; index <= old.all(EDGE).Extent(); ++index) {
    const TopoDS_Edge &before = TopoDS::Edge(old.all(EDGE)(index)),
                      &after = TopoDS::Edge(now.all(EDGE)(index));
    if (before.IsSame(after) || BRep_Tool::Degenerated(before)) continue;
    if (BRep_Tool::Degenerated(after)) return false;
    const Comparison moved{to_gp(along) * shift(TopExp::FirstVertex(before)), noise};
    if (!moved.same(BRepAdaptor_Curve(before), BRepAdaptor_Curve(after))) return false;
  }
  for (int index = 1; index <= old.all(FACE).Extent(); ++index) {
    const TopoDS_Face &before = TopoDS::Face(old.all(FACE)(index)),
                      &after = TopoDS::Face(now.all(FACE)(index));
    if (before.IsEqual(after)) continue;
    const TopExp_Explorer corner(before, TopAbs_VERTEX);
    if (!corner.More()) return false;
    const Comparison moved{to_gp(along) * shift(corner.Current()), noise};
    if (!moved.same(BRepAdaptor_Surface(before, false), BRepAdaptor_Surface(after, false)))
      return false;
  }
  return true;
}

} // namespace tug
