// Primitive solids, prisms and revolutions.
#include "calls.hxx"
#include <BRepLib.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepSweep_Prism.hxx>
#include <BRepSweep_Revol.hxx>

namespace tug {
namespace {

// Asks the sweep itself, as the history of its public wrapper leaves out faces square to an axis.
template <typename Sweep>
BuildResult swept(Sweep &sweep, const IndexedShape &profile, bool has_end) {
  const TopoDS_Shape result = sweep.Shape();
  BRepLib::UpdateInnerTolerances(result);
  HistoryRecorder recorder(result);
  each_entity(profile, [&](const TopoDS_Shape &entity, EntityRef slot) {
    if (slot.kind != FACE) recorder.link(sweep.Shape(entity), 0, slot, LinkKind::Generated);
    const TopoDS_Shape first = sweep.FirstShape(entity);
    recorder.link(first, 0, slot, LinkKind::First);
    if (has_end) recorder.link(sweep.LastShape(entity), 0, slot, LinkKind::Last);
  });
  return recorder.finish();
}

} // namespace

ShapeHandle cuboid(Xyz size) { return share(BRepPrimAPI_MakeBox(size.x, size.y, size.z).Shape()); }

ShapeHandle cylinder(double radius, double height) {
  return share(BRepPrimAPI_MakeCylinder(radius, height).Shape());
}

ShapeHandle cone(double radius, double top_radius, double height) {
  return share(BRepPrimAPI_MakeCone(radius, top_radius, height).Shape());
}

ShapeHandle sphere(double radius) { return share(BRepPrimAPI_MakeSphere(radius).Shape()); }

ShapeHandle torus(double radius, double tube_radius) {
  return share(BRepPrimAPI_MakeTorus(radius, tube_radius).Shape());
}

BuildResult prism(const IndexedShape &profile, Xyz by) {
  const IndexedShape copy(copy_topology(profile.shape));
  BRepSweep_Prism sweep(copy.shape, gp_Vec(to_gp(by)), true);
  return swept(sweep, copy, true);
}

BuildResult revolve(const IndexedShape &profile, Xyz origin, Xyz axis, double angle) {
  const IndexedShape copy(copy_topology(profile.shape));
  BRepSweep_Revol sweep(copy.shape, gp_Ax1(to_gp(origin), to_gp(axis)), angle, true);
  return swept(sweep, copy, angle < 2 * M_PI);
}

} // namespace tug
