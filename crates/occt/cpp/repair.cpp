// Merging faces, and healing shapes.
#include "calls.hxx"
#include "far_features.hxx"
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <ShapeBuild_ReShape.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>

namespace tug {

// Features that are far from all of `focus` are left as they are.
BuildResult unify(const IndexedShape &shape, List<EntityRef> keep, List<EntityRef> focus) {
  std::vector<Tool> regions;
  for (const EntityRef &item : focus)
    BRepBndLib::Add(at(shape, item), regions.emplace_back().box, false);
  FarFeatures far(shape, regions);
  const IndexedShape near(far.empty() ? shape.shape : far.remainder),
      copy(copy_topology(near.shape));
  const auto copy_of = [&](const TopoDS_Shape &entity, uint8_t kind) -> const TopoDS_Shape & {
    const int index = near.all(kind).FindIndex(entity);
    return index ? copy.all(kind)(index) : entity;
  };
  ShapeUpgrade_UnifySameDomain merger(copy.shape, true, true, false);
  for (const EntityRef &item : keep) merger.KeepShape(copy_of(at(shape, item), item.kind));
  merger.Build();
  const auto pieces = [&](const TopoDS_Shape &entity, uint8_t kind) {
    const TopoDS_Shape &copied = copy_of(entity, kind);
    const TopTools_ListOfShape &merged = merger.History()->Modified(copied);
    return merged.IsEmpty() ? Shapes{copied} : Shapes(merged.begin(), merged.end());
  };
  const TopoDS_Shape result =
      far.empty() ? merger.Shape()
                  : far.restore(merger.Shape(), [&](auto &face) { return pieces(face, FACE); });
  HistoryRecorder recorder(result);
  each_entity(shape, [&](const TopoDS_Shape &, EntityRef slot) {
    for (const auto &piece : pieces(far.counterpart(slot), slot.kind))
      recorder.link(far.restored(piece), 0, slot, LinkKind::Kept);
  });
  return recorder.finish();
}

BuildResult heal(const IndexedShape &shape) {
  const IndexedShape copy(copy_topology(shape.shape));
  ShapeFix_Shape healer(copy.shape);
  healer.Perform();
  HistoryRecorder recorder(single_or_compound(explore(healer.Shape(), TopAbs_SOLID)));
  each_entity(copy, [&](const TopoDS_Shape &entity, EntityRef slot) {
    if (recorder.link(entity, 0, slot, LinkKind::Kept)) return;
    const TopoDS_Shape now = healer.Context()->Apply(entity);
    if (now.IsNull()) return;
    for (const auto &piece : explore(now, entity.ShapeType()))
      recorder.link(piece, 0, slot, LinkKind::Kept);
  });
  return recorder.finish();
}

bool share_surface(const IndexedShape &shape, EntityRef a, EntityRef b) {
  TopLoc_Location location;
  return BRep_Tool::Surface(TopoDS::Face(at(shape, a)), location) ==
         BRep_Tool::Surface(TopoDS::Face(at(shape, b)), location);
}

} // namespace tug
