// Fillets and chamfers.
#include "calls.hxx"
#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepLib.hxx>
#include <BRep_Tool.hxx>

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

// OpenCASCADE may run a contour either way, so its ends are told apart by where they are.
void add_variable(BRepFilletAPI_MakeFillet &builder, const Blend &blend, const TopoDS_Edge &edge) {
  builder.Add(edge);
  const int contour = builder.Contour(edge);
  if (contour == 0) return;
  require(!builder.Closed(contour), "a closed run of edges has no two ends");
  TopoDS_Vertex start = builder.FirstVertex(contour), end = builder.LastVertex(contour);
  const gp_Vec span(BRep_Tool::Pnt(start), BRep_Tool::Pnt(end));
  int axis = 1;
  while (axis < 3 && std::abs(span.Coord(axis)) < 1e-6 * span.Magnitude()) ++axis;
  if (span.Coord(axis) < 0) std::swap(start, end);
  builder.SetRadius(blend.size, contour, start);
  builder.SetRadius(blend.other, contour, end);
}

} // namespace

BuildResult fillet(const IndexedShape &shape, List<Blend> blends) {
  return blended<BRepFilletAPI_MakeFillet>(
      shape, blends, [](auto &builder, auto &blend, auto &edge, auto &) {
        if (blend.other > 0 && blend.other != blend.size)
          add_variable(builder, blend, edge);
        else
          builder.Add(blend.size, edge);
      });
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
