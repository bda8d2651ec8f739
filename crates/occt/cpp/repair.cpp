// Merging faces, and healing shapes.
#include "calls.hxx"
#include "features.hxx"
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>

namespace tug {

// Features that are far from all of `focus` are left as they are.
Outcome unify(const Indexed &shape, List<Slot> keep, List<Slot> focus) {
  std::vector<Tool> places;
  for (const Slot &item : focus) BRepBndLib::Add(at(shape, item), places.emplace_back().box, false);
  FarFeatures far(shape, places);
  const Indexed near(far.empty() ? shape.shape : far.remainder), scratch(scratch_copy(near.shape));
  const auto copy_of = [&](const TopoDS_Shape &entity, uint8_t kind) -> const TopoDS_Shape & {
    const int index = near.all(kind).FindIndex(entity);
    return index ? scratch.all(kind)(index) : entity;
  };
  ShapeUpgrade_UnifySameDomain merger(scratch.shape, true, true, false);
  for (const Slot &item : keep) merger.KeepShape(copy_of(at(shape, item), item.kind));
  merger.Build();
  const auto pieces = [&](const TopoDS_Shape &entity, uint8_t kind) {
    const TopoDS_Shape &copy = copy_of(entity, kind);
    const TopTools_ListOfShape &merged = merger.History()->Modified(copy);
    return merged.IsEmpty() ? Shapes{copy} : Shapes(merged.begin(), merged.end());
  };
  const TopoDS_Shape result =
      far.empty() ? merger.Shape()
                  : far.restore(merger.Shape(), [&](auto &face) { return pieces(face, FACE); });
  Recorder recorder(result);
  each_entity(shape, [&](const TopoDS_Shape &, Slot slot) {
    for (const auto &piece : pieces(far.stand_in(slot), slot.kind))
      recorder.link(far.restored(piece), 0, slot, Tie::Kept);
  });
  return recorder.finish();
}

Outcome heal(const Indexed &shape) {
  const Indexed scratch(scratch_copy(shape.shape));
  ShapeFix_Shape healer(scratch.shape);
  healer.Perform();
  Recorder recorder(gathered(explore(healer.Shape(), TopAbs_SOLID)));
  each_entity(scratch, [&](const TopoDS_Shape &entity, Slot slot) {
    if (recorder.link(entity, 0, slot, Tie::Kept)) return;
    const TopoDS_Shape now = healer.Context()->Apply(entity);
    if (now.IsNull()) return;
    for (const auto &piece : explore(now, entity.ShapeType()))
      recorder.link(piece, 0, slot, Tie::Kept);
  });
  return recorder.finish();
}

bool share_surface(const Indexed &shape, Slot a, Slot b) {
  TopLoc_Location location;
  return BRep_Tool::Surface(TopoDS::Face(at(shape, a)), location) ==
         BRep_Tool::Surface(TopoDS::Face(at(shape, b)), location);
}

} // namespace tug
