// Fillets and chamfers.
#include "calls.hxx"
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepLib.hxx>

namespace tug {
namespace {

template <typename Builder, typename Add>
Outcome blended(const Indexed &shape, List<Blend> blends, Add add) {
  const Indexed scratch(scratch_copy(shape.shape));
  // The builder asks for these hundreds of times, and each would be projected anew.
  for (const auto &face : explore(scratch.shape, TopAbs_FACE))
    for (const auto &edge : explore(face, TopAbs_EDGE))
      BRepLib::BuildPCurveForEdgeOnPlane(TopoDS::Edge(edge), TopoDS::Face(face));
  const auto lock = lock_blends();
  Builder builder(scratch.shape);
  for (const Blend &blend : blends)
    add(builder, blend, TopoDS::Edge(at(scratch, blend.edge)),
        TopoDS::Face(at(scratch, blend.face)));
  require(builder.NbContours() > 0, "none of its edges is a sharp corner");
  builder.Build();
  require(builder.IsDone(), "it does not fit between the faces around it");
  Recorder recorder(gathered(explore(builder.Shape(), TopAbs_SOLID)));
  each_entity(scratch, [&](const TopoDS_Shape &entity, Slot slot) {
    if (recorder.link(entity, 0, slot, Tie::Kept) && slot.kind == FACE) return;
    if (slot.kind == FACE)
      recorder.link(builder.Modified(entity), 0, slot, Tie::Kept);
    else
      recorder.link(builder.Generated(entity), 0, slot, Tie::Generated);
  });
  return recorder.finish();
}

} // namespace

Outcome fillet(const Indexed &shape, List<Blend> blends) {
  return blended<BRepFilletAPI_MakeFillet>(
      shape, blends,
      [](auto &builder, auto &blend, auto &edge, auto &) { builder.Add(blend.size, edge); });
}

Outcome chamfer(const Indexed &shape, List<Blend> blends) {
  return blended<BRepFilletAPI_MakeChamfer>(
      shape, blends, [](auto &builder, auto &blend, auto &edge, auto &face) {
        if (blend.angle > 0)
          builder.AddDA(blend.size, blend.angle, edge, face);
        else
          builder.Add(blend.size, blend.other > 0 ? blend.other : blend.size, edge, face);
      });
}

} // namespace tug
