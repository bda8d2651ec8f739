// Holes, pockets and bosses that stand clear of everything but the inside of planar faces.
//
// Such a tool needs no intersection. Its outline becomes one more loop of each face that it meets,
// and its own faces join the shell.
#include "calls.hxx"
#include "survey.hxx"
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

// Heights closer than the first are one. Those between the two are left to OpenCASCADE.
constexpr double FLUSH = 5e-8, APART = 1e-4;
constexpr double PARALLEL = 1e-11;

// A face of the base that runs right across a tool's box.
struct Level {
  int face;
  double height;
  bool faces_up;
};

struct Stack {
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
std::optional<Stack> stack_in(const Indexed &base, const Bnd_Box &box) {
  const Survey &survey = base.survey();
  Stack stack;
  for (size_t index = 0; index < survey.face_boxes.size(); ++index) {
    const TopoDS_Shape &face = base.all(FACE)(index + 1);
    if (survey.face_boxes[index].IsOut(box) || misses(face, box)) continue;
    if (!survey.is_planar[index]) return {};
    for (const Loop &loop : survey.loops[index])
      if (!loop.box.IsOut(box))
        for (const int edge : loop.edges)
          if (!survey.edge_boxes[edge].IsOut(box) && !misses(base.all(EDGE)(edge + 1), box))
            return {};
    const BRepAdaptor_Surface plane(TopoDS::Face(face), false);
    const gp_XYZ normal = outward(plane), origin = plane.Plane().Location().XYZ();
    if (!covers(face, survey.loops[index], point_within(box, normal, normal.Dot(origin)))) continue;
    if (stack.levels.empty()) stack.up = normal;
    if (normal.CrossMagnitude(stack.up) > PARALLEL) return {};
    stack.levels.push_back({int(index), stack.up.Dot(origin), normal.Dot(stack.up) > 0});
  }
  if (stack.levels.empty()) return {};
  std::sort(stack.levels.begin(), stack.levels.end(),
            [](auto &a, auto &b) { return a.height < b.height; });
  return stack;
}

// A tool seen along `up`. Index 0 is its bottom and 1 its top.
struct Column {
  double ends[2];
  // The face that is the whole of that end, if it is flat.
  TopoDS_Shape caps[2];
  bool is_prism;
};

std::optional<Column> column_of(const TopoDS_Shape &solid, const gp_XYZ &up) {
  if (solid.NbChildren() != 1) return {};
  const Shapes faces = explore(solid, TopAbs_FACE);
  Column column{{1e300, -1e300}, {}, true};
  std::vector<std::pair<double, TopoDS_Shape>> flats;
  for (const auto &face : faces) {
    const BRepAdaptor_Surface surface(TopoDS::Face(face), false);
    const GeomAbs_SurfaceType type = surface.GetType();
    if (type == GeomAbs_Plane && outward(surface).CrossMagnitude(up) < PARALLEL)
      flats.emplace_back(up.Dot(surface.Plane().Location().XYZ()), face);
    else if (type == GeomAbs_Plane)
      column.is_prism &= std::abs(outward(surface).Dot(up)) < PARALLEL;
    else if (type == GeomAbs_SurfaceOfExtrusion)
      column.is_prism &= surface.Direction().XYZ().CrossMagnitude(up) < PARALLEL;
    else
      column.is_prism &= type == GeomAbs_Cylinder &&
                         surface.Cylinder().Axis().Direction().XYZ().CrossMagnitude(up) < PARALLEL;
  }
  column.is_prism &= flats.size() == 2;
  if (column.is_prism) {
    std::tie(column.ends[0], column.ends[1]) = std::minmax(flats[0].first, flats[1].first);
  } else {
    gp_Trsf upright;
    upright.SetTransformation(gp_Ax3(gp_Pnt(), up));
    Bnd_Box box;
    BRepBndLib::Add(solid.Moved(upright, false), box, false);
    column.ends[0] = box.CornerMin().Z(), column.ends[1] = box.CornerMax().Z();
  }
  const Indexed whole(solid);
  for (int end = 0; end < 2; ++end)
    for (const auto &[height, face] : flats) {
      if (std::abs(height - column.ends[end]) > 1e-6) continue;
      size_t touching = 0;
      for (int vertex = 1; vertex <= whole.all(VERTEX).Extent(); ++vertex)
        touching +=
            std::abs(up.Dot(BRep_Tool::Pnt(TopoDS::Vertex(whole.all(VERTEX)(vertex))).XYZ()) -
                     height) < APART;
      const size_t corners = explore(face, TopAbs_EDGE).size();
      if (touching != corners) continue;
      column.ends[end] = height, column.caps[end] = face;
      column.is_prism &=
          faces.size() == corners + 2 && size_t(whole.all(VERTEX).Extent()) == 2 * corners;
    }
  column.is_prism &= !column.caps[0].IsNull() && !column.caps[1].IsNull();
  return column;
}

// The part of a tool that changes the base. An end is on a face of the base, or is the tool's own.
struct Stretch {
  double ends[2];
  int faces[2];
};

// The one stretch of a column that is in material, or in the open.
std::optional<Stretch> stretch_of(const Stack &stack, const Column &column, bool in_material) {
  Stretch stretch{{column.ends[0], column.ends[1]}, {-1, -1}};
  for (const Level &level : stack.levels) {
    const double above_bottom = level.height - column.ends[0],
                 below_top = column.ends[1] - level.height;
    const double inset = std::min(above_bottom, below_top);
    if (inset < -APART) continue;
    const int end = level.faces_up == in_material;
    if (stretch.faces[end] >= 0) return {};
    stretch.faces[end] = level.face;
    if (inset > APART)
      stretch.ends[end] = level.height;
    else if (std::abs(level.height - column.ends[end]) > FLUSH)
      return {};
  }
  if (std::max(stretch.faces[0], stretch.faces[1]) < 0 || stretch.ends[1] - stretch.ends[0] < APART)
    return {};
  return stretch;
}

struct Note {
  TopoDS_Shape entity;
  uint32_t input;
  Slot source;
  Tie tie;
};

struct Puncher {
  List<Shared> inputs;
  bool cuts;
  std::vector<Shapes> new_wires;
  Shapes new_faces;
  std::vector<Note> notes;

  bool apply(const Tool &tool) {
    const auto stack = stack_in(*inputs[0].indexed, tool.box);
    const auto column = stack ? column_of(tool.solid, stack->up) : std::nullopt;
    const auto stretch = column ? stretch_of(*stack, *column, cuts) : std::nullopt;
    if (!stretch) return false;
    // A tube that is open at both ends would cut its core loose, or seal it in.
    if (std::min(stretch->faces[0], stretch->faces[1]) >= 0)
      for (const auto &cap : column->caps)
        if (!cap.IsNull() && cap.NbChildren() > 1) return false;
    if (stretch->ends[0] != column->ends[0] || stretch->ends[1] != column->ends[1]) {
      if (column->is_prism) shorten(tool, *column, *stretch, stack->up);
      return column->is_prism;
    }
    for (int end = 0; end < 2; ++end)
      if (stretch->faces[end] >= 0 && column->caps[end].IsNull()) return false;
    join(tool.solid, column->caps, *stretch);
    return true;
  }

  void join(const TopoDS_Shape &piece, const TopoDS_Shape (&caps)[2], const Stretch &stretch) {
    for (auto &face : explore(cuts ? piece.Reversed() : piece, TopAbs_FACE)) {
      const int host = face.IsSame(caps[0])   ? stretch.faces[0]
                       : face.IsSame(caps[1]) ? stretch.faces[1]
                                              : -1;
      if (host < 0) {
        new_faces.push_back(face);
        continue;
      }
      const auto loops = face.NbChildren() == 1
                             ? std::vector<Loop>{{explore(face, TopAbs_WIRE).at(0), {}, {}}}
                             : loops_of(Indexed(face), face);
      new_wires[host].push_back(loops[0].wire);
      // Within each of the cap's holes, an island of the host remains.
      for (auto hole = loops.begin() + 1; hole != loops.end(); ++hole) {
        new_faces.push_back(with_wires(inputs[0].indexed->all(FACE)(host + 1), {hole->wire}));
        notes.push_back({new_faces.back(), 0, {FACE, uint32_t(host)}, Tie::Kept});
      }
    }
  }

  // Sweeps the tool's bottom again over just the stretch.
  void shorten(const Tool &tool, const Column &column, const Stretch &stretch, const gp_XYZ &up) {
    gp_Trsf lift;
    lift.SetTranslation(gp_Vec(up * (stretch.ends[0] - column.ends[0])));
    const Indexed bottom(column.caps[0]), top(column.caps[1]),
        scratch(scratch_copy(bottom.shape).Moved(lift));
    BRepSweep_Prism sweep(scratch.shape, gp_Vec(up * (stretch.ends[1] - stretch.ends[0])), true);
    join(sweep.Shape(), {sweep.FirstShape(), sweep.LastShape()}, stretch);
    TopTools_IndexedDataMapOfShapeListOfShape around;
    TopExp::MapShapesAndAncestors(tool.solid, TopAbs_VERTEX, TopAbs_EDGE, around);
    TopExp::MapShapesAndAncestors(tool.solid, TopAbs_EDGE, TopAbs_FACE, around);
    const auto note = [&](const TopoDS_Shape &entity, const TopoDS_Shape &source, uint8_t kind,
                          Tie tie) {
      const uint32_t index = inputs[tool.input].indexed->all(kind).FindIndex(source) - 1;
      notes.push_back({entity, tool.input, {kind, index}, tie});
    };
    each_entity(bottom, [&](const TopoDS_Shape &entity, Slot slot) {
      const TopoDS_Shape &copy = at(scratch, slot);
      TopoDS_Shape side, sources[2] = {entity, top.shape};
      if (slot.kind != FACE) {
        for (const auto &neighbour : around.FindFromKey(entity))
          if (!bottom.all(slot.kind + 1).Contains(neighbour)) side = neighbour;
        for (const auto &part : explore(side, entity.ShapeType()))
          if (top.all(slot.kind).Contains(part)) sources[1] = part;
        note(sweep.Shape(copy), side, slot.kind + 1, Tie::Kept);
      }
      for (int end = 0; end < 2; ++end) {
        const TopoDS_Shape made = end ? sweep.LastShape(copy) : sweep.FirstShape(copy);
        if (stretch.ends[end] == column.ends[end]) {
          note(made, sources[end], slot.kind, Tie::Kept);
        } else if (slot.kind != FACE) {
          note(made, side, slot.kind + 1, Tie::Generated);
          notes.push_back({made, 0, {FACE, uint32_t(stretch.faces[end])}, Tie::Generated});
        }
      }
    });
  }

  Outcome finish() {
    const Indexed &base = *inputs[0].indexed;
    Shapes faces;
    for (uint32_t index = 0; index < new_wires.size(); ++index) {
      faces.push_back(base.all(FACE)(index + 1));
      if (new_wires[index].empty()) continue;
      Shapes wires = explore(faces.back(), TopAbs_WIRE);
      wires.insert(wires.end(), new_wires[index].begin(), new_wires[index].end());
      faces.back() = with_wires(faces.back(), wires);
      notes.push_back({faces.back(), 0, {FACE, index}, Tie::Kept});
    }
    faces.insert(faces.end(), new_faces.begin(), new_faces.end());
    Recorder recorder(solid_of(faces));
    for (uint32_t input = 0; input < inputs.size(); ++input)
      recorder.link_shared(*inputs[input].indexed, input);
    for (const Note &note : notes) recorder.link(note.entity, note.input, note.source, note.tie);
    return recorder.finish();
  }
};

// For each tool, whether its box meets another's.
std::vector<bool> crowded(const std::vector<Tool> &tools) {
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

Punched punch(bool cuts, List<Shared> inputs) {
  const Indexed &base = *inputs[0].indexed;
  const auto tools = tools_of(inputs);
  const auto is_crowded = crowded(tools);
  const bool is_one_shell = explore(base.shape, TopAbs_SHELL).size() == 1;
  Puncher puncher{inputs, cuts, std::vector<Shapes>(base.all(FACE).Extent()), {}, {}};
  Punched punched;
  for (size_t tool = 0; tool < tools.size(); ++tool)
    punched.done.push_back(is_one_shell && !is_crowded[tool] && puncher.apply(tools[tool]));
  if (!puncher.new_faces.empty()) punched.outcome = puncher.finish();
  return punched;
}

} // namespace tug
