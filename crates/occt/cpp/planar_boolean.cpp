// Holes, pockets and bosses that stand clear of everything but the inside of planar faces.
//
// Such a tool needs no intersection. Its outline becomes one more loop of each face that it meets,
// and its own faces join the shell.
#include "calls.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepSweep_Prism.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <algorithm>
#include <optional>

namespace tug {
namespace {

// Two heights within FLUSH are equal, and two further than APART are distinct. Anything between
// is too close to call, and goes to the general boolean. Millimetres.
constexpr double FLUSH = 5e-8, APART = 1e-4;
constexpr double PARALLEL = 1e-11;

// A face of the base that runs right across a tool's box.
struct Level {
  int face;
  double height;
  bool faces_up;
};

struct FaceStack {
  gp_XYZ up;
  std::vector<Level> levels;
};

// A point that is on the plane and in the box.
gp_Pnt point_within(const Bnd_Box &box, const gp_XYZ &normal, double height) {
  gp_XYZ low = box.CornerMin().XYZ(), high = box.CornerMax().XYZ();
  for (int axis = 1; axis <= 3; ++axis)
    if (normal.Coord(axis) < 0) std::swap(low.ChangeCoord(axis), high.ChangeCoord(axis));
  return low + (high - low) * ((height - normal.Dot(low)) / normal.Dot(high - low));
}

// The base's faces in the box, from the bottom up, when they are parallel and nothing else is.
std::optional<FaceStack> stack_in(const IndexedShape &base, const Bnd_Box &box) {
  const ShapeIndex &shape_index = base.index();
  FaceStack stack;
  for (size_t index = 0; index < shape_index.face_boxes.size(); ++index) {
    const TopoDS_Shape &face = base.all(FACE)(index + 1);
    if (shape_index.face_boxes[index].IsOut(box) || misses(face, box)) continue;
    if (!shape_index.is_planar[index]) return {};
    for (const Loop &loop : shape_index.loops[index])
      if (!loop.box.IsOut(box))
        for (const int edge : loop.edges)
          if (!shape_index.edge_boxes[edge].IsOut(box) && !misses(base.all(EDGE)(edge + 1), box))
            return {};
    const BRepAdaptor_Surface plane(TopoDS::Face(face), false);
    const gp_XYZ normal = outward(plane), origin = plane.Plane().Location().XYZ();
    if (!face_contains(face, shape_index.loops[index],
                       point_within(box, normal, normal.Dot(origin))))
      continue;
    if (stack.levels.empty()) stack.up = normal;
    if (normal.CrossMagnitude(stack.up) > PARALLEL) return {};
    stack.levels.push_back({int(index), stack.up.Dot(origin), normal.Dot(stack.up) > 0});
  }
  if (stack.levels.empty()) return {};
  std::sort(stack.levels.begin(), stack.levels.end(),
            [](auto &a, auto &b) { return a.height < b.height; });
  return stack;
}

// The extent of a tool along `up`. Index 0 is its bottom and 1 its top.
struct ToolExtent {
  double ends[2];
  // The face that is the whole of that end, if it is flat.
  TopoDS_Shape caps[2];
  bool is_prism;
};

std::optional<ToolExtent> extent_of(const TopoDS_Shape &solid, const gp_XYZ &up) {
  if (solid.NbChildren() != 1) return {};
  const Shapes faces = explore(solid, TopAbs_FACE);
  ToolExtent extent{{1e300, -1e300}, {}, true};
  std::vector<std::pair<double, TopoDS_Shape>> planes;
  for (const auto &face : faces) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face), false);
    const GeomAbs_SurfaceType type = surface.GetType();
    if (type == GeomAbs_Plane && outward(surface).CrossMagnitude(up) < PARALLEL)
      planes.emplace_back(up.Dot(surface.Plane().Location().XYZ()), face);
    else if (type == GeomAbs_Plane)
      extent.is_prism &= std::abs(outward(surface).Dot(up)) < PARALLEL;
    else if (type == GeomAbs_SurfaceOfExtrusion)
      extent.is_prism &= surface.Direction().XYZ().CrossMagnitude(up) < PARALLEL;
    else
      extent.is_prism &= type == GeomAbs_Cylinder &&
                         surface.Cylinder().Axis().Direction().XYZ().CrossMagnitude(up) < PARALLEL;
  }
  extent.is_prism &= planes.size() == 2;
  if (extent.is_prism) {
    std::tie(extent.ends[0], extent.ends[1]) = std::minmax(planes[0].first, planes[1].first);
  } else {
    gp_Trsf upright;
    upright.SetTransformation(gp_Ax3(gp_Pnt(), up));
    Bnd_Box box;
    BRepBndLib::Add(solid.Moved(upright, false), box, false);
    extent.ends[0] = box.CornerMin().Z(), extent.ends[1] = box.CornerMax().Z();
  }
  const IndexedShape whole(solid);
  for (int end = 0; end < 2; ++end)
    for (const auto &[height, face] : planes) {
      if (std::abs(height - extent.ends[end]) > 1e-6) continue;
      size_t touching = 0;
      for (int vertex = 1; vertex <= whole.all(VERTEX).Extent(); ++vertex)
        touching +=
            std::abs(up.Dot(BRep_Tool::Pnt(TopoDS::Vertex(whole.all(VERTEX)(vertex))).XYZ()) -
                     height) < APART;
      const size_t corners = explore(face, TopAbs_EDGE).size();
      if (touching != corners) continue;
      extent.ends[end] = height, extent.caps[end] = face;
      extent.is_prism &=
          faces.size() == corners + 2 && size_t(whole.all(VERTEX).Extent()) == 2 * corners;
    }
  extent.is_prism &= !extent.caps[0].IsNull() && !extent.caps[1].IsNull();
  return extent;
}

// The part of a tool that changes the base. An end is on a face of the base, or is the tool's own.
struct ToolSpan {
  double ends[2];
  int faces[2];
};

// The span of a tool that lies in material (for a cut) or in air (for a fuse), if there is just
// one.
std::optional<ToolSpan> span_of(const FaceStack &stack, const ToolExtent &extent,
                                bool in_material) {
  ToolSpan span{{extent.ends[0], extent.ends[1]}, {-1, -1}};
  for (const Level &level : stack.levels) {
    const double above_bottom = level.height - extent.ends[0],
                 below_top = extent.ends[1] - level.height;
    const double inset = std::min(above_bottom, below_top);
    if (inset < -APART) continue;
    const int end = level.faces_up == in_material;
    if (span.faces[end] >= 0) return {};
    span.faces[end] = level.face;
    if (inset > APART)
      span.ends[end] = level.height;
    else if (std::abs(level.height - extent.ends[end]) > FLUSH)
      return {};
  }
  if (std::max(span.faces[0], span.faces[1]) < 0 || span.ends[1] - span.ends[0] < APART) return {};
  return span;
}

struct PendingLink {
  TopoDS_Shape entity;
  uint32_t input;
  EntityRef source;
  LinkKind relation;
};

struct PlanarBoolean {
  List<ShapeHandle> inputs;
  bool cuts;
  std::vector<Shapes> new_wires;
  Shapes new_faces;
  std::vector<PendingLink> links;

  bool apply(const Tool &tool) {
    const auto stack = stack_in(*inputs[0].indexed, tool.box);
    const auto extent = stack ? extent_of(tool.solid, stack->up) : std::nullopt;
    const auto span = extent ? span_of(*stack, *extent, cuts) : std::nullopt;
    if (!span) return false;
    // A tube that is open at both ends would cut its core loose, or seal it in.
    if (std::min(span->faces[0], span->faces[1]) >= 0)
      for (const auto &cap : extent->caps)
        if (!cap.IsNull() && cap.NbChildren() > 1) return false;
    if (span->ends[0] != extent->ends[0] || span->ends[1] != extent->ends[1]) {
      if (extent->is_prism) trim_to_span(tool, *extent, *span, stack->up);
      return extent->is_prism;
    }
    for (int end = 0; end < 2; ++end)
      if (span->faces[end] >= 0 && extent->caps[end].IsNull()) return false;
    join(tool.solid, extent->caps, *span);
    return true;
  }

  void join(const TopoDS_Shape &piece, const TopoDS_Shape (&caps)[2], const ToolSpan &span) {
    for (auto &face : explore(cuts ? piece.Reversed() : piece, TopAbs_FACE)) {
      const int host = face.IsSame(caps[0])   ? span.faces[0]
                       : face.IsSame(caps[1]) ? span.faces[1]
                                              : -1;
      if (host < 0) {
        new_faces.push_back(face);
        continue;
      }
      const auto loops = face.NbChildren() == 1
                             ? std::vector<Loop>{{explore(face, TopAbs_WIRE).at(0), {}, {}}}
                             : loops_of(IndexedShape(face), face);
      new_wires[host].push_back(loops[0].wire);
      // Within each of the cap's holes, an island of the host remains.
      for (auto hole = loops.begin() + 1; hole != loops.end(); ++hole) {
        new_faces.push_back(with_wires(inputs[0].indexed->all(FACE)(host + 1), {hole->wire}));
        links.push_back({new_faces.back(), 0, {FACE, uint32_t(host)}, LinkKind::Kept});
      }
    }
  }

  // Rebuilds a prismatic tool over just its span.
  void trim_to_span(const Tool &tool, const ToolExtent &extent, const ToolSpan &span,
                    const gp_XYZ &up) {
    gp_Trsf lift;
    lift.SetTranslation(gp_Vec(up * (span.ends[0] - extent.ends[0])));
    const IndexedShape bottom(extent.caps[0]), top(extent.caps[1]),
        copy(copy_topology(bottom.shape).Moved(lift));
    BRepSweep_Prism sweep(copy.shape, gp_Vec(up * (span.ends[1] - span.ends[0])), true);
    join(sweep.Shape(), {sweep.FirstShape(), sweep.LastShape()}, span);
    TopTools_IndexedDataMapOfShapeListOfShape around;
    TopExp::MapShapesAndAncestors(tool.solid, TopAbs_VERTEX, TopAbs_EDGE, around);
    TopExp::MapShapesAndAncestors(tool.solid, TopAbs_EDGE, TopAbs_FACE, around);
    const auto link = [&](const TopoDS_Shape &entity, const TopoDS_Shape &source, uint8_t kind,
                          LinkKind relation) {
      const uint32_t index = inputs[tool.input].indexed->all(kind).FindIndex(source) - 1;
      links.push_back({entity, tool.input, {kind, index}, relation});
    };
    each_entity(bottom, [&](const TopoDS_Shape &entity, EntityRef slot) {
      const TopoDS_Shape &copied = at(copy, slot);
      TopoDS_Shape side, sources[2] = {entity, top.shape};
      if (slot.kind != FACE) {
        for (const auto &neighbour : around.FindFromKey(entity))
          if (!bottom.all(slot.kind + 1).Contains(neighbour)) side = neighbour;
        for (const auto &part : explore(side, entity.ShapeType()))
          if (top.all(slot.kind).Contains(part)) sources[1] = part;
        link(sweep.Shape(copied), side, slot.kind + 1, LinkKind::Kept);
      }
      for (int end = 0; end < 2; ++end) {
        const TopoDS_Shape made = end ? sweep.LastShape(copied) : sweep.FirstShape(copied);
        if (span.ends[end] == extent.ends[end]) {
          link(made, sources[end], slot.kind, LinkKind::Kept);
        } else if (slot.kind != FACE) {
          link(made, side, slot.kind + 1, LinkKind::Generated);
          links.push_back({made, 0, {FACE, uint32_t(span.faces[end])}, LinkKind::Generated});
        }
      }
    });
  }

  BuildResult finish() {
    const IndexedShape &base = *inputs[0].indexed;
    Shapes faces;
    for (uint32_t index = 0; index < new_wires.size(); ++index) {
      faces.push_back(base.all(FACE)(index + 1));
      if (new_wires[index].empty()) continue;
      Shapes wires = explore(faces.back(), TopAbs_WIRE);
      wires.insert(wires.end(), new_wires[index].begin(), new_wires[index].end());
      faces.back() = with_wires(faces.back(), wires);
      links.push_back({faces.back(), 0, {FACE, index}, LinkKind::Kept});
    }
    faces.insert(faces.end(), new_faces.begin(), new_faces.end());
    HistoryRecorder recorder(solid_of(faces));
    for (uint32_t input = 0; input < inputs.size(); ++input)
      recorder.link_shared(*inputs[input].indexed, input);
    for (const PendingLink &link : links)
      recorder.link(link.entity, link.input, link.source, link.relation);
    return recorder.finish();
  }
};

// For each tool, whether its box meets another's.
std::vector<bool> overlapping_tools(const std::vector<Tool> &tools) {
  std::vector<std::pair<double, size_t>> order;
  for (size_t tool = 0; tool < tools.size(); ++tool)
    order.emplace_back(tools[tool].box.CornerMin().X(), tool);
  std::sort(order.begin(), order.end());
  std::vector<bool> found(tools.size());
  for (auto a = order.begin(); a != order.end(); ++a) {
    const Bnd_Box &box = tools[a->second].box;
    const double reach = box.CornerMax().X();
    for (auto b = a + 1; b != order.end() && b->first <= reach; ++b)
      if (!box.IsOut(tools[b->second].box)) found[a->second] = found[b->second] = true;
  }
  return found;
}

} // namespace

PlanarBooleanResult planar_boolean(bool cuts, List<ShapeHandle> inputs) {
  const IndexedShape &base = *inputs[0].indexed;
  const auto tools = tools_of(inputs);
  const auto overlaps = overlapping_tools(tools);
  const bool is_one_shell = explore(base.shape, TopAbs_SHELL).size() == 1;
  PlanarBoolean algorithm{inputs, cuts, std::vector<Shapes>(base.all(FACE).Extent()), {}, {}};
  PlanarBooleanResult result;
  for (size_t tool = 0; tool < tools.size(); ++tool)
    result.done.push_back(is_one_shell && !overlaps[tool] && algorithm.apply(tools[tool]));
  if (!algorithm.new_faces.empty()) result.built = algorithm.finish();
  return result;
}

} // namespace tug
