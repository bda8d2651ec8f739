// Taking features, slivers and needless tolerance out of a solid.
#include "rebuild.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Defeaturing.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib_MakeSolid.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TopoDS_Solid.hxx>

namespace tug {
namespace {

// Makes one vertex of those within `width` of each other, and drops the edges between them.
void collapse_short_edges(const IndexedShape &shape, double width, BRepTools_ReShape &change) {
  std::vector<TopoDS_Vertex> kept;
  for (int index = 1; index <= shape.all(VERTEX).Extent(); ++index) {
    const TopoDS_Vertex vertex = TopoDS::Vertex(shape.all(VERTEX)(index).Oriented(TopAbs_FORWARD));
    const auto gap_to = [&](const TopoDS_Vertex &other) {
      return BRep_Tool::Pnt(other).Distance(BRep_Tool::Pnt(vertex));
    };
    const auto twin = std::find_if(kept.begin(), kept.end(),
                                   [&](const auto &other) { return gap_to(other) < width; });
    if (twin == kept.end()) {
      kept.push_back(vertex);
    } else {
      BRep_Builder().UpdateVertex(*twin, 2 * gap_to(*twin));
      change.Replace(vertex, *twin);
    }
  }
  for (int index = 1; index <= shape.all(EDGE).Extent(); ++index) {
    const TopoDS_Edge &edge = TopoDS::Edge(shape.all(EDGE)(index));
    if (!BRep_Tool::Degenerated(edge) &&
        GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge)) < width)
      change.Remove(edge);
  }
}

} // namespace

// The neighbours of `faces` grow until they meet.
BuildResult remove_features(const IndexedShape &shape, List<EntityRef> faces) {
  const IndexedShape copy(copy_topology(shape.shape));
  BRepAlgoAPI_Defeaturing remover;
  remover.SetShape(copy.shape);
  for (const EntityRef &face : faces) remover.AddFaceToRemove(at(copy, face));
  remover.Build();
  // A feature that it cannot take out is only a warning, and stays.
  require(remover.IsDone() && !remover.HasWarnings(), "the faces around them do not close the gap");
  HistoryRecorder recorder(single_or_compound(explore(remover.Shape(), TopAbs_SOLID)));
  record(recorder, copy, 0, remover);
  return recorder.finish();
}

// Sews the solid without `faces`, which are no wider than `width`. Only faces have a history.
BuildResult remove_slivers(const IndexedShape &shape, List<EntityRef> faces, double width) {
  const IndexedShape copy(copy_topology(shape.shape));
  TopTools_IndexedMapOfShape slivers;
  for (const EntityRef &face : faces) slivers.Add(at(copy, face));
  BRepTools_ReShape collapse;
  collapse_short_edges(copy, width, collapse);
  BRepBuilderAPI_Sewing sewing(width, true, true, false);
  Shapes collapsed;
  for (int index = 1; index <= copy.all(FACE).Extent(); ++index) {
    const TopoDS_Shape &face = copy.all(FACE)(index);
    collapsed.push_back(slivers.Contains(face) ? TopoDS_Shape() : collapse.Apply(face));
    if (!collapsed.back().IsNull()) sewing.Add(collapsed.back());
  }
  sewing.Perform();
  const Shapes shells = explore(sewing.SewedShape(), TopAbs_SHELL);
  require(shells.size() == 1, "its faces do not join");
  HistoryRecorder recorder(BRepLib_MakeSolid(TopoDS::Shell(shells[0])).Solid());
  for (uint32_t face = 0; face < collapsed.size(); ++face)
    if (!collapsed[face].IsNull())
      recorder.link(sewing.Modified(collapsed[face]), 0, {FACE, face}, LinkKind::Kept);
  return recorder.finish();
}

// A copy with the same numbers, whose tolerances are at most `limit`.
ShapeHandle limit_tolerance(const IndexedShape &shape, double limit) {
  const TopoDS_Shape copy = copy_topology(shape.shape);
  ShapeFix_ShapeTolerance().LimitTolerance(copy, 0, limit);
  return share(copy);
}

} // namespace tug
