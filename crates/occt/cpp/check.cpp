// Checking shapes.
#include "calls.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Check.hxx>
#include <BRepBndLib.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepCheck_Face.hxx>
#include <BRepCheck_Shell.hxx>
#include <BRepCheck_Solid.hxx>
#include <BRepCheck_Wire.hxx>
#include <BRep_Tool.hxx>
#include <IntCurvesFace_Intersector.hxx>
#include <TopExp.hxx>
#include <numeric>
#include <optional>

namespace tug {
namespace {

// The check is quadratic in a face's loops, so a flat face is given to it so many holes at a time.
constexpr size_t HOLES_AT_A_TIME = 8;
// It also looks for each edge and vertex among all of the face's, which costs too much from here on.
constexpr size_t MANY_EDGES = 200;

bool is_flat(const TopoDS_Shape &face) {
  return BRepAdaptor_Surface(TopoDS::Face(face), false).GetType() == GeomAbs_Plane;
}

bool has_many_holes(const TopoDS_Shape &face) {
  return size_t(face.NbChildren()) > HOLES_AT_A_TIME && is_flat(face);
}

bool has_many_edges(const TopoDS_Shape &face) {
  return is_flat(face) && explore(face, TopAbs_EDGE).size() > MANY_EDGES;
}

bool lies_in(const gp_Pln &plane, const TopoDS_Edge &edge) {
  const BRepAdaptor_Curve curve(edge);
  const double from = curve.FirstParameter(), step = (curve.LastParameter() - from) / 8;
  for (int sample = 0; sample <= 8; ++sample)
    if (plane.Distance(curve.Value(from + step * sample)) > 2 * BRep_Tool::Tolerance(edge))
      return false;
  return true;
}

// Of a flat face with many edges only the loops are checked, and that they lie in its plane. The
// edges and vertices themselves are checked with the faces on their other sides.
bool passes(const TopoDS_Shape &shape) {
  if (!has_many_edges(shape)) return BRepCheck_Analyzer(shape).IsValid();
  const TopoDS_Face face = TopoDS::Face(shape.Oriented(TopAbs_FORWARD));
  const gp_Pln plane = BRepAdaptor_Surface(face, false).Plane();
  for (const auto &edge : explore(face, TopAbs_EDGE))
    if (!lies_in(plane, TopoDS::Edge(edge))) return false;
  for (const auto &wire : explore(face, TopAbs_WIRE)) {
    BRepCheck_Wire check(TopoDS::Wire(wire));
    TopoDS_Edge one, other;
    if (check.Closed() != BRepCheck_NoError || check.Orientation(face) != BRepCheck_NoError ||
        check.SelfIntersect(face, one, other) != BRepCheck_NoError)
      return false;
  }
  return BRepCheck_Face(face).OrientationOfWires() == BRepCheck_NoError;
}

// Checks a flat face's outer loop and some of its holes, each with the holes that it could meet.
bool are_holes_valid(const TopoDS_Shape &face, const std::vector<Loop> &loops,
                     const std::vector<size_t> &holes) {
  for (size_t first = 0; first == 0 || first < holes.size(); first += HOLES_AT_A_TIME) {
    const auto from = holes.begin() + first,
               to = holes.begin() + std::min(first + HOLES_AT_A_TIME, holes.size());
    Shapes wires{loops[0].wire};
    for (size_t loop = 1; loop < loops.size(); ++loop)
      if (std::any_of(from, to, [&](size_t hole) {
            return hole == loop || !loops[hole].box.IsOut(loops[loop].box);
          }))
        wires.push_back(loops[loop].wire);
    if (!passes(with_wires(face, wires))) return false;
  }
  return true;
}

bool is_whole_face_valid(const IndexedShape &shape, const TopoDS_Shape &face) {
  if (!has_many_holes(face)) return passes(face);
  const auto loops = loops_of(shape, face);
  std::vector<size_t> holes(loops.size() - 1);
  std::iota(holes.begin(), holes.end(), 1);
  return are_holes_valid(face, loops, holes);
}

bool is_solid_valid(const TopoDS_Shape &solid) {
  for (const auto &shell : explore(solid, TopAbs_SHELL)) {
    BRepCheck_Shell check(TopoDS::Shell(shell));
    if (check.Closed() != BRepCheck_NoError || check.Orientation() != BRepCheck_NoError)
      return false;
  }
  return BRepCheck_Solid(TopoDS::Solid(solid)).Status().First() == BRepCheck_NoError;
}

} // namespace

bool is_valid(const IndexedShape &shape) {
  const Shapes faces = explore(shape.shape, TopAbs_FACE), solids = explore(shape.shape, TopAbs_SOLID);
  if (std::none_of(faces.begin(), faces.end(), has_many_holes) &&
      std::none_of(faces.begin(), faces.end(), has_many_edges))
    return BRepCheck_Analyzer(shape.shape).IsValid();
  return std::all_of(faces.begin(), faces.end(),
                     [&](const auto &face) { return is_whole_face_valid(shape, face); }) &&
         std::all_of(solids.begin(), solids.end(), is_solid_valid);
}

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

// The holes that are far from `edges` are left out.
bool is_face_valid(const IndexedShape &shape, EntityRef slot, List<EntityRef> edges) {
  const TopoDS_Shape &face = at(shape, slot);
  if (face.NbChildren() < 4 || !is_flat(face)) return passes(face);
  std::vector<Bnd_Box> boxes;
  for (const EntityRef &edge : edges) boxes.push_back(edge_box(at(shape, edge)));
  const auto loops = loops_of(shape, face);
  std::vector<size_t> holes;
  for (size_t loop = 1; loop < loops.size(); ++loop) {
    const auto is_near = [&](const Bnd_Box &box) { return !box.IsOut(loops[loop].box); };
    if (!is_near(loops[0].box) || std::any_of(boxes.begin(), boxes.end(), is_near))
      holes.push_back(loop);
  }
  return are_holes_valid(face, loops, holes);
}

} // namespace tug
