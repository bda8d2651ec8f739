// Hashes each entity by value: two words each for the vertices, then the edges, then the faces.
#include "calls.hxx"
#include <BRep_Tool.hxx>
#include <GeomTools.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <cstring>
#include <sstream>

namespace tug {
namespace {

template <typename T> const T *as(const Standard_Transient &object) {
  return object.DynamicType() == T::get_type_descriptor() ? static_cast<const T *>(&object)
                                                          : nullptr;
}

struct Hash {
  uint64_t low = 0x243f6a8885a308d3, high = 0x13198a2e03707344;

  void word(uint64_t value) {
    low = (low ^ value) * 0x9e3779b97f4a7c15;
    low ^= low >> 32;
    high = (high + value + low) * 0xd6e8feb86659fd93;
    high ^= high >> 29;
  }
  void add(double value) {
    uint64_t bits;
    value += 0.0; // Turns -0.0 into 0.0.
    std::memcpy(&bits, &value, sizeof bits);
    word(bits);
  }
  void add(const Hash &other) { word(other.low), word(other.high); }
  void add(const gp_XYZ &p) { add(p.X()), add(p.Y()), add(p.Z()); }
  void add(const gp_Pnt &p) { add(p.XYZ()); }
  void add(const gp_Ax1 &axis) { add(axis.Location()), add(axis.Direction().XYZ()); }
  void add(const gp_Ax3 &axes) {
    add(axes.Axis()), add(axes.XDirection().XYZ()), word(axes.Direct());
  }
  void add(const TopLoc_Location &location) {
    if (location.IsIdentity()) return;
    const gp_Trsf &motion = location.Transformation();
    for (int row = 1; row <= 3; ++row)
      for (int column = 1; column <= 4; ++column) add(motion.Value(row, column));
  }
  template <typename Array> void each(const Array *values) {
    if (values)
      for (const auto &value : *values) add(value);
  }
  template <typename... Values> void tagged(int tag, const Values &...values) {
    word(tag), (add(values), ...);
  }
  // The slow way, for the rare types.
  template <typename Geometry> void text(const Geometry &geometry) {
    std::ostringstream out;
    out.precision(17);
    GeomTools::Write(geometry, out);
    for (const char letter : out.str()) word(letter);
  }

  void add(const opencascade::handle<Geom_Curve> &curve) {
    if (curve.IsNull()) return;
    if (auto line = as<Geom_Line>(*curve)) return tagged(1, line->Position());
    if (auto circle = as<Geom_Circle>(*curve))
      return tagged(2, gp_Ax3(circle->Position()), circle->Radius());
    if (auto ellipse = as<Geom_Ellipse>(*curve))
      return tagged(3, gp_Ax3(ellipse->Position()), ellipse->MajorRadius(), ellipse->MinorRadius());
    if (auto trimmed = as<Geom_TrimmedCurve>(*curve)) return add(trimmed->BasisCurve());
    auto spline = as<Geom_BSplineCurve>(*curve);
    if (!spline) return text(curve);
    word(spline->Degree()), each(&spline->Poles()), each(spline->Weights()),
        each(&spline->KnotSequence());
  }

  void add(const opencascade::handle<Geom_Surface> &surface) {
    if (surface.IsNull()) return;
    if (auto plane = as<Geom_Plane>(*surface)) return tagged(4, plane->Position());
    if (auto cylinder = as<Geom_CylindricalSurface>(*surface))
      return tagged(5, cylinder->Position(), cylinder->Radius());
    if (auto cone = as<Geom_ConicalSurface>(*surface))
      return tagged(6, cone->Position(), cone->RefRadius(), cone->SemiAngle());
    if (auto sphere = as<Geom_SphericalSurface>(*surface))
      return tagged(7, sphere->Position(), sphere->Radius());
    if (auto torus = as<Geom_ToroidalSurface>(*surface))
      return tagged(8, torus->Position(), torus->MajorRadius(), torus->MinorRadius());
    if (auto swept = as<Geom_SurfaceOfLinearExtrusion>(*surface))
      return tagged(9, swept->BasisCurve(), swept->Direction().XYZ());
    if (auto revolved = as<Geom_SurfaceOfRevolution>(*surface))
      return tagged(10, revolved->BasisCurve(), revolved->Axis());
    if (auto trimmed = as<Geom_RectangularTrimmedSurface>(*surface))
      return add(trimmed->BasisSurface());
    auto spline = as<Geom_BSplineSurface>(*surface);
    if (!spline) return text(surface);
    word(spline->UDegree()), word(spline->VDegree()), each(&spline->Poles()),
        each(spline->Weights());
    each(&spline->UKnotSequence()), each(&spline->VKnotSequence());
  }
};

} // namespace

rust::Vec<uint64_t> keys(const IndexedShape &shape) {
  std::vector<Hash> hashes[3];
  rust::Vec<uint64_t> words;
  each_entity(shape, [&](const TopoDS_Shape &entity, EntityRef slot) {
    Hash hash;
    TopLoc_Location location;
    const auto add_boundary = [&](const TopoDS_Shape &part) {
      hash.add(hashes[slot.kind - 1][shape.all(slot.kind - 1).FindIndex(part) - 1]);
      hash.word(part.Orientation());
    };
    hash.word(slot.kind);
    if (slot.kind == VERTEX) {
      hash.add(BRep_Tool::Pnt(TopoDS::Vertex(entity)));
    } else if (slot.kind == EDGE) {
      double first, last;
      hash.add(BRep_Tool::Curve(TopoDS::Edge(entity), location, first, last));
      BRep_Tool::Range(TopoDS::Edge(entity), first, last);
      hash.add(first), hash.add(last);
      for (TopoDS_Iterator end(entity, false); end.More(); end.Next()) add_boundary(end.Value());
    } else {
      hash.add(BRep_Tool::Surface(TopoDS::Face(entity), location));
      hash.word(entity.Orientation());
      for (TopExp_Explorer edge(entity, TopAbs_EDGE); edge.More(); edge.Next())
        add_boundary(edge.Current());
    }
    hash.add(location);
    hashes[slot.kind].push_back(hash);
    words.push_back(hash.low);
    words.push_back(hash.high);
  });
  return words;
}

} // namespace tug
