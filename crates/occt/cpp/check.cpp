// Checking shapes.
#include "calls.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Check.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <TopExp.hxx>
#include <optional>

namespace tug {

bool is_valid(const IndexedShape &shape) { return BRepCheck_Analyzer(shape.shape).IsValid(); }

// The largest tolerance. A valid shape has it at a vertex.
double tolerance(const IndexedShape &shape) {
  double widest = 0;
  for (int index = 1; index <= shape.all(VERTEX).Extent(); ++index)
    widest = std::max(widest, BRep_Tool::Tolerance(TopoDS::Vertex(shape.all(VERTEX)(index))));
  return widest;
}

bool self_intersects(const IndexedShape &shape) {
  BRepAlgoAPI_Check check(copy_topology(shape.shape), false, true);
  return std::any_of(check.Result().begin(), check.Result().end(), [](const auto &fault) {
    return fault.GetCheckStatus() == BOPAlgo_SelfIntersect;
  });
}

// Whether an edge that does not touch one of `faces` goes through it, as the inner corner of a thin
// wall does through too large a fillet. Free-form faces and curved edges would be slow, and are
// left out.
bool is_pierced(const IndexedShape &shape, List<EntityRef> faces) {
  constexpr double MARGIN = 1e-3;
  const auto &edges = shape.all(EDGE);
  std::vector<Bnd_Box> boxes;
  for (int edge = 1; edge <= edges.Extent(); ++edge) boxes.push_back(edge_box(edges(edge)));
  for (const EntityRef &slot : faces) {
    const TopoDS_Face &face = TopoDS::Face(at(shape, slot));
    if (BRepAdaptor_Surface(face, false).GetType() > GeomAbs_Torus) continue;
    Bnd_Box box;
    BRepBndLib::Add(face, box, false);
    TopTools_IndexedMapOfShape corners;
    TopExp::MapShapes(face, TopAbs_VERTEX, corners);
    std::optional<IntCurvesFace_Intersector> search;
    for (int index = 1; index <= edges.Extent(); ++index) {
      const TopoDS_Edge &edge = TopoDS::Edge(edges(index));
      if (box.IsOut(boxes[index - 1]) || corners.Contains(TopExp::FirstVertex(edge)) ||
          corners.Contains(TopExp::LastVertex(edge)))
        continue;
      const BRepAdaptor_Curve curve(edge);
      if (curve.GetType() != GeomAbs_Line) continue;
      if (!search) search.emplace(face, Precision::Confusion());
      const double from = curve.FirstParameter() + MARGIN, to = curve.LastParameter() - MARGIN;
      search->Perform(curve.Line(), from, to);
      for (int hit = 1; search->IsDone() && hit <= search->NbPnt(); ++hit)
        if (search->Transition(hit) != IntCurveSurface_Tangent) return true;
    }
  }
  return false;
}

// The check is quadratic in the number of loops, so those far from `edges` are left out.
bool is_face_valid(const IndexedShape &shape, EntityRef slot, List<EntityRef> edges) {
  const TopoDS_Shape &face = at(shape, slot);
  if (face.NbChildren() < 4) return BRepCheck_Analyzer(face).IsValid();
  std::vector<Bnd_Box> boxes;
  for (const EntityRef &edge : edges) boxes.push_back(edge_box(at(shape, edge)));
  const auto loops = loops_of(shape, face);
  Shapes wires{loops[0].wire};
  for (auto loop = loops.begin() + 1; loop != loops.end(); ++loop) {
    bool is_near = BRepAdaptor_Surface(TopoDS::Face(face), false).GetType() != GeomAbs_Plane;
    for (size_t edge = 0; edge < boxes.size() && !is_near; ++edge)
      is_near = !boxes[edge].IsOut(loop->box);
    if (is_near || loops[0].box.IsOut(loop->box)) wires.push_back(loop->wire);
  }
  return BRepCheck_Analyzer(with_wires(face, wires)).IsValid();
}

} // namespace tug
