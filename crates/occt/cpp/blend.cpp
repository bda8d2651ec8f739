// Fillets and chamfers.
#include "calls.hxx"
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepLib.hxx>

namespace tug {
namespace {

template <typename Builder, typename Add>
BuildResult blended(const IndexedShape &shape, List<Blend> blends, Add add) {
  const IndexedShape copy(copy_topology(shape.shape));
  // The builder asks for these hundreds of times, and each would be projected anew.
  for (const auto &face : explore(copy.shape, TopAbs_FACE))
    for (const auto &edge : explore(face, TopAbs_EDGE))
      BRepLib::BuildPCurveForEdgeOnPlane(TopoDS::Edge(edge), TopoDS::Face(face));
  const auto lock = lock_blends();
  Builder builder(copy.shape);
  for (const Blend &blend : blends)
    add(builder, blend, TopoDS::Edge(at(copy, blend.edge)), TopoDS::Face(at(copy, blend.face)));
  require(builder.NbContours() > 0, "none of its edges is a sharp corner");
  builder.Build();
  require(builder.IsDone(), "it does not fit between the faces around it");
  HistoryRecorder recorder(single_or_compound(explore(builder.Shape(), TopAbs_SOLID)));
  each_entity(copy, [&](const TopoDS_Shape &entity, EntityRef slot) {
    if (recorder.link(entity, 0, slot, LinkKind::Kept) && slot.kind == FACE) return;
    if (slot.kind == FACE)
      recorder.link(builder.Modified(entity), 0, slot, LinkKind::Kept);
    else
      recorder.link(builder.Generated(entity), 0, slot, LinkKind::Generated);
  });
  return recorder.finish();
}

} // namespace

BuildResult fillet(const IndexedShape &shape, List<Blend> blends) {
  return blended<BRepFilletAPI_MakeFillet>(
      shape, blends,
      [](auto &builder, auto &blend, auto &edge, auto &) { builder.Add(blend.size, edge); });
}

BuildResult chamfer(const IndexedShape &shape, List<Blend> blends) {
  return blended<BRepFilletAPI_MakeChamfer>(
      shape, blends, [](auto &builder, auto &blend, auto &edge, auto &face) {
        if (blend.angle > 0)
          builder.AddDA(blend.size, blend.angle, edge, face);
        else
          builder.Add(blend.size, blend.other > 0 ? blend.other : blend.size, edge, face);
      });
}

} // namespace tug
