// Boxes around shapes.
#include "calls.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <ElSLib.hxx>

namespace tug {
namespace {

bool contains_point(const Bnd_Box &box, const gp_Pnt &point) { return !box.IsOut(point); }

// Adds the points inside a face of a torus or a sphere where its normal runs along an axis.
template <typename Round>
void add_extreme_points(const TopoDS_Face &face, const Round &round, double radius, double tube,
                        Bnd_Box &box) {
  const gp_Ax1 axis = round.Position().Axis();
  for (const gp_Dir &along : {gp::DX(), gp::DY(), gp::DZ()}) {
    gp_XYZ out = along.XYZ() - axis.Direction().XYZ() * along.Dot(axis.Direction());
    // Then a whole circle is extreme, and that crosses an edge.
    if (radius > 0 && out.Modulus() < 1e-9) continue;
    out *= radius > 0 ? radius / out.Modulus() : 0;
    for (const double side : {-1, 1})
      for (const double sense : {-1, 1}) {
        const gp_Pnt point = axis.Location().XYZ() + out * side + along.XYZ() * (tube * sense);
        if (contains_point(box, point)) continue;
        double u, v;
        ElSLib::Parameters(round, point, u, v);
        if (BRepTopAdaptor_FClass2d(face, 1e-7).Perform({u, v}) != TopAbs_OUT) box.Add(point);
      }
  }
}

// `AddOptimal` runs a slow particle-swarm search on a curved face, so it is the last resort.
Bnd_Box tight_box(const IndexedShape &shape) {
  Bnd_Box box;
  for (const int kind : {VERTEX, EDGE})
    for (int index = 1; index <= shape.all(kind).Extent(); ++index)
      BRepBndLib::AddOptimal(shape.all(kind)(index), box, false, false);
  for (int index = 1; index <= shape.all(FACE).Extent(); ++index) {
    const TopoDS_Face &face = TopoDS::Face(shape.all(FACE)(index));
    const BRepAdaptor_Surface surface(face, false);
    const GeomAbs_SurfaceType type = surface.GetType();
    // These are made of straight lines that end on the boundary.
    if (type == GeomAbs_Plane || type == GeomAbs_Cylinder || type == GeomAbs_Cone ||
        type == GeomAbs_SurfaceOfExtrusion)
      continue;
    if (type == GeomAbs_Sphere) {
      add_extreme_points(face, surface.Sphere(), 0, surface.Sphere().Radius(), box);
    } else if (type == GeomAbs_Torus &&
               surface.Torus().MajorRadius() > surface.Torus().MinorRadius()) {
      add_extreme_points(face, surface.Torus(), surface.Torus().MajorRadius(),
                         surface.Torus().MinorRadius(), box);
    } else {
      Bnd_Box loose;
      BRepBndLib::Add(face, loose, false);
      if (!loose.IsVoid() &&
          !(contains_point(box, loose.CornerMin()) && contains_point(box, loose.CornerMax())))
        BRepBndLib::AddOptimal(face, box, false, false);
    }
  }
  box.SetGap(0);
  return box;
}

} // namespace

Extent bounds(const IndexedShape &shape, bool tight) {
  Bnd_Box box;
  if (tight)
    box = tight_box(shape);
  else
    for (const Bnd_Box &face : shape.index().face_boxes) box.Add(face);
  if (box.IsVoid()) BRepBndLib::Add(shape.shape, box, false);
  if (box.IsVoid()) return {{1, 1, 1}, {0, 0, 0}};
  return {to_xyz(box.CornerMin().XYZ()), to_xyz(box.CornerMax().XYZ())};
}

} // namespace tug
