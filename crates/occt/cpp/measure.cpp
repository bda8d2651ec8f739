// Boxes, integrals and distances.
#include "common.hxx"
#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <BRepLib_MakeVertex.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>

namespace tug {

Extent bounds(const Indexed &shape, bool tight) {
  Bnd_Box box;
  if (tight)
    BRepBndLib::AddOptimal(shape.shape, box, false, false);
  else
    BRepBndLib::Add(shape.shape, box, false);
  if (box.IsVoid()) return {{1, 1, 1}, {0, 0, 0}};
  if (tight) box.SetGap(0);
  return {to_xyz(box.CornerMin().XYZ()), to_xyz(box.CornerMax().XYZ())};
}

double volume(const Indexed &shape) {
  double total = 0;
  for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(solid, properties);
    total += properties.Mass();
  }
  return total;
}

double face_volume(const Indexed &shape, Slot slot) {
  const TopoDS_Face &face = TopoDS::Face(at(shape, slot));
  BRepGProp_Face surface(face);
  BRepGProp_Domain domain(face);
  return BRepGProp_Vinert(surface, domain, gp_Pnt()).Mass();
}

Moments mass(const Indexed &shape, Slot item) {
  const TopoDS_Shape &entity = at(shape, item);
  GProp_GProps properties;
  if (item.kind == FACE) BRepGProp::SurfaceProperties(entity, properties);
  if (item.kind == EDGE) BRepGProp::LinearProperties(entity, properties);
  if (properties.Mass() != 0) return {properties.Mass(), to_xyz(properties.CentreOfMass().XYZ())};
  return {0, to_xyz(BRep_Tool::Pnt(TopoDS::Vertex(explore(entity, TopAbs_VERTEX).at(0))).XYZ())};
}

Xyz nearest_point(const Indexed &shape, Slot item, Xyz point) {
  const BRepExtrema_DistShapeShape search(at(shape, item), BRepLib_MakeVertex(to_gp(point)).Shape());
  require(search.IsDone() && search.NbSolution() > 0, "no nearest point was found");
  return to_xyz(search.PointOnShape1(1).XYZ());
}

bool contains(const Indexed &shape, Xyz point) {
  for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) {
    const TopAbs_State state = BRepClass3d_SolidClassifier(solid, to_gp(point), 1e-7).State();
    if (state == TopAbs_IN || state == TopAbs_ON) return true;
  }
  return false;
}

} // namespace tug
