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
template <typename Sweep> Outcome swept(Sweep &sweep, const Indexed &profile, bool has_end) {
  const TopoDS_Shape result = sweep.Shape();
  BRepLib::UpdateInnerTolerances(result);
  Recorder recorder(result);
  each_entity(profile, [&](const TopoDS_Shape &entity, Slot slot) {
    if (slot.kind != FACE) recorder.link(sweep.Shape(entity), 0, slot, Tie::Generated);
    const TopoDS_Shape first = sweep.FirstShape(entity);
    recorder.link(first, 0, slot, Tie::First);
    if (has_end) recorder.link(sweep.LastShape(entity), 0, slot, Tie::Last);
  });
  return recorder.finish();
}

} // namespace

Shared cuboid(Xyz size) { return share(BRepPrimAPI_MakeBox(size.x, size.y, size.z).Shape()); }

Shared cylinder(double radius, double height) {
  return share(BRepPrimAPI_MakeCylinder(radius, height).Shape());
}

Shared cone(double radius, double top_radius, double height) {
  return share(BRepPrimAPI_MakeCone(radius, top_radius, height).Shape());
}

Shared sphere(double radius) { return share(BRepPrimAPI_MakeSphere(radius).Shape()); }

Shared torus(double radius, double tube_radius) {
  return share(BRepPrimAPI_MakeTorus(radius, tube_radius).Shape());
}

Outcome prism(const Indexed &profile, Xyz by) {
  const Indexed scratch(scratch_copy(profile.shape));
  BRepSweep_Prism sweep(scratch.shape, gp_Vec(to_gp(by)), true);
  return swept(sweep, scratch, true);
}

Outcome revolve(const Indexed &profile, Xyz origin, Xyz axis, double angle) {
  const Indexed scratch(scratch_copy(profile.shape));
  BRepSweep_Revol sweep(scratch.shape, gp_Ax1(to_gp(origin), to_gp(axis)), angle, true);
  return swept(sweep, scratch, angle < 2 * M_PI);
}

} // namespace tug
