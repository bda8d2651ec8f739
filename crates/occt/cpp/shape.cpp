// Taking shapes apart, putting them together and moving them.
#include "calls.hxx"
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Vertex.hxx>

namespace tug {
namespace {

void add_pair(rust::Vec<uint32_t> &pairs, int first, int second) {
  pairs.push_back(first);
  pairs.push_back(second);
}

} // namespace

ShapeHandle adopt(const TopoDS_Shape &shape) {
  require(!shape.IsNull(), "there is no shape");
  return share(copy_topology(shape));
}

size_t count(const IndexedShape &shape, uint8_t kind) { return shape.all(kind).Extent(); }

Adjacency adjacency(const IndexedShape &shape) {
  const auto &vertices = shape.all(VERTEX), &edges = shape.all(EDGE), &faces = shape.all(FACE);
  Adjacency found;
  for (int index = 0; index < edges.Extent(); ++index) {
    const TopoDS_Edge &edge = TopoDS::Edge(edges(index + 1));
    TopoDS_Vertex first, last;
    TopExp::Vertices(edge, first, last);
    if (!first.IsNull()) add_pair(found.edge_vertices, index, vertices.FindIndex(first) - 1);
    if (!last.IsNull() && !last.IsSame(first))
      add_pair(found.edge_vertices, index, vertices.FindIndex(last) - 1);
    found.edges.push_back({0, false, BRep_Tool::Degenerated(edge)});
  }
  EdgeUse *uses = found.edges.data();
  std::vector<int> last_face(edges.Extent(), -1);
  for (int face = 0; face < faces.Extent(); ++face) {
    for (TopExp_Explorer each(faces(face + 1), TopAbs_EDGE); each.More(); each.Next()) {
      const int edge = edges.FindIndex(each.Current()) - 1;
      const TopAbs_Orientation sense = each.Current().Orientation();
      uses[edge].balance += (sense == TopAbs_FORWARD) - (sense == TopAbs_REVERSED);
      if (last_face[edge] == face)
        uses[edge].seam = true;
      else
        add_pair(found.face_edges, face, edge);
      last_face[edge] = face;
    }
  }
  return found;
}

ShapeHandle sub_shape(const IndexedShape &shape, EntityRef item) { return share(at(shape, item)); }

rust::Vec<ShapeHandle> solids(const IndexedShape &shape) {
  rust::Vec<ShapeHandle> found;
  for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) found.push_back(share(solid));
  return found;
}

BuildResult compound(List<ShapeHandle> shapes) {
  Shapes members;
  for (const auto &member : shapes) members.push_back(member.indexed->shape);
  HistoryRecorder recorder(compound_of(members));
  for (size_t input = 0; input < shapes.size(); ++input)
    recorder.link_shared(*shapes[input].indexed, input);
  return recorder.finish();
}

BuildResult find_shared(const IndexedShape &whole, const IndexedShape &part) {
  HistoryRecorder recorder(part.shape);
  recorder.link_shared(whole, 0);
  return recorder.finish();
}

ShapeHandle moved(const IndexedShape &shape, const Pose &motion) {
  // Locations that are multiplied form a list, which would grow with every move.
  return share(
      shape.shape.Located(to_motion(motion) * shape.shape.Location().Transformation(), false));
}

ShapeHandle mirrored(const IndexedShape &shape, Xyz origin, Xyz normal) {
  gp_Trsf mirror;
  mirror.SetMirror(gp_Ax2(to_gp(origin), to_gp(normal)));
  return share(BRepBuilderAPI_Transform(shape.shape, mirror, true).Shape());
}

} // namespace tug
