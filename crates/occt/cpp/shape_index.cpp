#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BndLib_Add3dCurve.hxx>
#include <ElSLib.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <algorithm>

namespace tug {
namespace {

// Whatever comes closer than this to a tool is left to OpenCASCADE.
constexpr double MARGIN = 1e-3;

template <typename BoxOf>
std::vector<Loop> loops_by(const IndexedShape &shape, const TopoDS_Shape &face, BoxOf box_of) {
  std::vector<Loop> loops;
  for (TopoDS_Iterator wire(face); wire.More(); wire.Next()) {
    Loop &loop = loops.emplace_back();
    loop.wire = wire.Value();
    if (loop.wire.ShapeType() != TopAbs_WIRE) continue;
    for (TopoDS_Iterator edge(loop.wire); edge.More(); edge.Next()) {
      loop.edges.push_back(shape.all(EDGE).FindIndex(edge.Value()) - 1);
      loop.box.Add(box_of(loop.edges.back()));
    }
  }
  const auto smaller = [](const Loop &a, const Loop &b) {
    return a.box.SquareExtent() < b.box.SquareExtent();
  };
  if (loops.size() > 1)
    std::iter_swap(loops.begin(), std::max_element(loops.begin(), loops.end(), smaller));
  return loops;
}

// Whether a box misses the zero set of `distance`. Bisects until each cell's centre is further
// away than half its diagonal.
template <typename Distance>
bool is_clear(gp_XYZ low, gp_XYZ high, const Distance &distance, int depth = 12) {
  const gp_XYZ size = high - low, middle = (low + high) / 2;
  if (distance(middle) > size.Modulus() / 2) return true;
  if (depth == 0) return false;
  const int axis = size.X() >= std::max(size.Y(), size.Z()) ? 1 : size.Y() >= size.Z() ? 2 : 3;
  gp_XYZ first_high = high, second_low = low;
  first_high.SetCoord(axis, middle.Coord(axis));
  second_low.SetCoord(axis, middle.Coord(axis));
  return is_clear(low, first_high, distance, depth - 1) &&
         is_clear(second_low, high, distance, depth - 1);
}

// The distance to a surface of revolution, from the distance to its outline in (radius, height).
template <typename Outline>
bool misses_revolved(const gp_Ax1 &axis, const Bnd_Box &box, Outline outline) {
  return is_clear(box.CornerMin().XYZ(), box.CornerMax().XYZ(), [&](const gp_XYZ &point) {
    const gp_XYZ offset = point - axis.Location().XYZ();
    return std::abs(
        outline(offset.CrossMagnitude(axis.Direction().XYZ()), offset.Dot(axis.Direction().XYZ())));
  });
}

bool misses_torus(const gp_Ax1 &axis, double radius, double tube, const Bnd_Box &box) {
  return misses_revolved(axis, box,
                         [&](double r, double z) { return std::hypot(r - radius, z) - tube; });
}

} // namespace

Bnd_Box edge_box(const TopoDS_Shape &shape) {
  const TopoDS_Edge &edge = TopoDS::Edge(shape);
  Bnd_Box box;
  if (!BRep_Tool::Degenerated(edge))
    BndLib_Add3dCurve::Add(BRepAdaptor_Curve(edge), BRep_Tool::Tolerance(edge), box);
  return box;
}

ShapeIndex::ShapeIndex(const IndexedShape &shape) {
  const auto &edges = shape.all(EDGE), &faces = shape.all(FACE);
  for (int edge = 1; edge <= edges.Extent(); ++edge) edge_boxes.push_back(edge_box(edges(edge)));
  for (int index = 1; index <= faces.Extent(); ++index) {
    const TopoDS_Face &face = TopoDS::Face(faces(index));
    TopLoc_Location location;
    const GeomAbs_SurfaceType type =
        GeomAdaptor_Surface(BRep_Tool::Surface(face, location)).GetType();
    loops.push_back(loops_by(shape, face, [&](int edge) { return edge_boxes[edge]; }));
    is_planar.push_back(type == GeomAbs_Plane && !loops.back().empty());
    Bnd_Box &box = face_boxes.emplace_back();
    // These are made of straight lines that end on the boundary.
    if (type == GeomAbs_Plane || type == GeomAbs_Cylinder || type == GeomAbs_SurfaceOfExtrusion)
      for (const Loop &loop : loops.back()) box.Add(loop.box);
    else
      BRepBndLib::Add(face, box, false);
  }
}

const ShapeIndex &IndexedShape::index() const {
  index_once.run([&] { cached_index = std::make_shared<ShapeIndex>(*this); });
  return *cached_index;
}

std::vector<Tool> tools_of(List<ShapeHandle> inputs) {
  std::vector<Tool> tools;
  for (uint32_t input = 1; input < inputs.size(); ++input) {
    const IndexedShape &shape = *inputs[input].indexed;
    for (const auto &solid : explore(shape.shape, TopAbs_SOLID)) {
      Bnd_Box box;
      for (TopExp_Explorer face(solid, TopAbs_FACE); face.More(); face.Next())
        box.Add(shape.index().face_boxes[shape.all(FACE).FindIndex(face.Current()) - 1]);
      if (box.IsVoid()) continue;
      box.SetGap(box.GetGap() + MARGIN);
      tools.push_back({input, solid, box});
    }
  }
  return tools;
}

std::vector<Loop> loops_of(const IndexedShape &shape, const TopoDS_Shape &face) {
  return loops_by(shape, face, [&](int edge) { return edge_box(shape.all(EDGE)(edge + 1)); });
}

TopoDS_Shape with_wires(const TopoDS_Shape &face, const Shapes &wires) {
  TopoDS_Shape made = face.EmptyCopied();
  for (const auto &wire : wires) BRep_Builder().Add(made, wire);
  return made;
}

bool face_contains(const TopoDS_Shape &face, const std::vector<Loop> &loops, const gp_Pnt &point) {
  double u, v;
  ElSLib::Parameters(BRepAdaptor_Surface(TopoDS::Face(face), false).Plane(), point, u, v);
  Bnd_Box near_point;
  near_point.Set(point);
  near_point.SetGap(MARGIN);
  if (loops[0].box.IsOut(near_point)) return false;
  Shapes around;
  for (const Loop &loop : loops)
    if (!loop.box.IsOut(near_point)) around.push_back(loop.wire);
  return BRepClass_FaceClassifier(TopoDS::Face(with_wires(face, around)), gp_Pnt2d(u, v), 1e-7)
             .State() == TopAbs_IN;
}

bool misses(const TopoDS_Shape &entity, const Bnd_Box &box) {
  if (entity.ShapeType() == TopAbs_EDGE) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(entity));
    if (curve.GetType() == GeomAbs_Line) return box.IsOut(curve.Line());
    return curve.GetType() == GeomAbs_Circle &&
           misses_torus(curve.Circle().Axis(), curve.Circle().Radius(), 0, box);
  }
  const BRepAdaptor_Surface surface(TopoDS::Face(entity), false);
  switch (surface.GetType()) {
  case GeomAbs_Plane: return box.IsOut(surface.Plane());
  case GeomAbs_Cylinder: {
    const gp_Cylinder tube = surface.Cylinder();
    return misses_revolved(tube.Axis(), box, [&](double r, double) { return r - tube.Radius(); });
  }
  case GeomAbs_Cone: {
    const gp_Cone cone = surface.Cone();
    const double slope = std::tan(cone.SemiAngle()), lean = std::cos(cone.SemiAngle());
    return misses_revolved(cone.Axis(), box, [&](double r, double z) {
      return (r - std::abs(cone.RefRadius() + z * slope)) * lean;
    });
  }
  case GeomAbs_Sphere:
    return misses_torus(surface.Sphere().Position().Axis(), 0, surface.Sphere().Radius(), box);
  case GeomAbs_Torus: {
    const gp_Torus ring = surface.Torus();
    return ring.MajorRadius() > ring.MinorRadius() &&
           misses_torus(ring.Axis(), ring.MajorRadius(), ring.MinorRadius(), box);
  }
  default: return false;
  }
}

gp_XYZ outward(const BRepAdaptor_Surface &plane) {
  const gp_Ax3 axes = plane.Plane().Position();
  return axes.Direction().XYZ() *
         (axes.Direct() == (plane.Face().Orientation() == TopAbs_FORWARD) ? 1 : -1);
}

TopoDS_Shape solid_of(const Shapes &faces) {
  BRep_Builder builder;
  TopoDS_Shell shell;
  builder.MakeShell(shell);
  for (const auto &face : faces) builder.Add(shell, face);
  shell.Closed(true);
  TopoDS_Solid solid;
  builder.MakeSolid(solid);
  builder.Add(solid, shell);
  return solid;
}

} // namespace tug
