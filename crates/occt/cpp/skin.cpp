// Sweeps along a path, lofts and helices. Each call skins one loop of its profiles.
#include "calls.hxx"
#include "shape_index.hxx"
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepLib.hxx>
#include <BRepLib_MakeEdge.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRepLib_MakeWire.hxx>
#include <BRepOffsetAPI_MakeOffset.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <TopExp.hxx>

namespace tug {
namespace {

// The loops of all a profile's faces, each face's outer loop first.
std::vector<std::pair<EntityRef, TopoDS_Shape>> wires_of(const IndexedShape &profile) {
  std::vector<std::pair<EntityRef, TopoDS_Shape>> wires;
  for (int face = 0; face < profile.all(FACE).Extent(); ++face)
    for (const Loop &loop : loops_of(profile, profile.all(FACE)(face + 1)))
      wires.emplace_back(EntityRef{FACE, uint32_t(face)}, loop.wire);
  return wires;
}

template <typename Builder>
void record_generated(HistoryRecorder &recorder, const IndexedShape &whole, uint32_t input,
                      const TopoDS_Shape &wire, Builder &builder) {
  const IndexedShape used(wire);
  each_entity(whole, [&](const TopoDS_Shape &entity, EntityRef slot) {
    if (slot.kind != EDGE || !used.all(EDGE).Contains(entity)) return;
    for (const auto &made : builder.Generated(entity))
      if (made.ShapeType() == TopAbs_FACE) recorder.link(made, input, slot, LinkKind::Generated);
  });
}

} // namespace

rust::Vec<ProfileLoop> profile_loops(const IndexedShape &profile) {
  rust::Vec<ProfileLoop> found;
  for (const auto &[face, wire] : wires_of(profile)) found.push_back({face.index, share(wire)});
  return found;
}

BuildResult pipe(const IndexedShape &profile, size_t loop, const IndexedShape &path,
                 const SweepOptions &options) {
  const IndexedShape section(copy_topology(profile.shape)), spine(copy_topology(path.shape));
  const auto [face, wire] = wires_of(section).at(loop);
  require(spine.shape.ShapeType() == TopAbs_WIRE, "the path is not a wire");
  const auto lock = lock_blends();
  BRepOffsetAPI_MakePipeShell builder(TopoDS::Wire(spine.shape));
  if (to_gp(options.binormal).Modulus() > 0)
    builder.SetMode(gp_Dir(to_gp(options.binormal)));
  else
    builder.SetMode(options.frenet);
  builder.SetTransitionMode(BRepBuilderAPI_TransitionMode(options.corner));
  TopoDS_Vertex start, end;
  TopExp::Vertices(TopoDS::Wire(spine.shape), start, end);
  const auto touches = [&, face = face](const TopoDS_Vertex &tip) {
    return BRepExtrema_DistShapeShape(tip, at(section, face)).Value() < 1e-6;
  };
  // A profile that both ends touch, as in one turn of a tight coil, stands at the start.
  if (!start.IsSame(end) && touches(start) && touches(end))
    builder.Add(wire, start, options.onto_path, options.onto_path);
  else
    builder.Add(wire, options.onto_path, options.onto_path);
  builder.Build();
  require(builder.IsDone() && builder.MakeSolid(), "the profile cannot follow the path");
  HistoryRecorder recorder(builder.Shape());
  record_generated(recorder, section, 0, wire, builder);
  record_generated(recorder, spine, 1, spine.shape, builder);
  recorder.link(builder.FirstShape(), 0, face, LinkKind::First);
  recorder.link(builder.LastShape(), 0, face, LinkKind::Last);
  return recorder.finish();
}

BuildResult loft(List<ShapeHandle> sections, List<size_t> loops, bool ruled, bool closed) {
  const auto lock = lock_blends();
  BRepOffsetAPI_ThruSections builder(true, ruled);
  std::vector<std::unique_ptr<IndexedShape>> copies;
  std::vector<std::pair<EntityRef, TopoDS_Shape>> outlines;
  for (size_t index = 0; index < sections.size(); ++index) {
    const IndexedShape &copy =
        *copies.emplace_back(new IndexedShape(copy_topology(sections[index].indexed->shape)));
    if (copy.shape.ShapeType() == TopAbs_VERTEX) {
      outlines.emplace_back(EntityRef{VERTEX, 0}, copy.shape);
      builder.AddVertex(TopoDS::Vertex(copy.shape));
    } else {
      builder.AddWire(TopoDS::Wire(outlines.emplace_back(wires_of(copy).at(loops[index])).second));
    }
  }
  if (closed) builder.AddWire(TopoDS::Wire(outlines[0].second));
  builder.Build();
  require(builder.IsDone(), "its sections cannot be matched");
  HistoryRecorder recorder(builder.Shape());
  for (uint32_t index = 0; index < sections.size(); ++index)
    record_generated(recorder, *copies[index], index, outlines[index].second, builder);
  recorder.link(builder.FirstShape(), 0, outlines.front().first, LinkKind::First);
  recorder.link(builder.LastShape(), sections.size() - 1, outlines.back().first, LinkKind::Last);
  return recorder.finish();
}

// A ruled skin from one loop to its outline `growth` further out and moved `by`.
BuildResult tapered_loft(const IndexedShape &profile, size_t loop, Xyz by, double growth) {
  const IndexedShape section(copy_topology(profile.shape));
  const auto [face, wire] = wires_of(section).at(loop);
  const auto lock = lock_blends();
  BRepOffsetAPI_MakeOffset offset(BRepLib_MakeFace(TopoDS::Wire(wire), true).Face(),
                                  GeomAbs_Intersection);
  offset.Perform(growth);
  const Shapes outlines = offset.IsDone() ? explore(offset.Shape(), TopAbs_WIRE) : Shapes();
  require(outlines.size() == 1, "the profile cannot grow or shrink that much");
  gp_Trsf lift;
  lift.SetTranslation(gp_Vec(to_gp(by)));
  BRepOffsetAPI_ThruSections builder(true, true);
  builder.AddWire(TopoDS::Wire(wire));
  builder.AddWire(TopoDS::Wire(outlines[0].Moved(lift)));
  builder.Build();
  require(builder.IsDone(), "its two ends cannot be matched");
  HistoryRecorder recorder(builder.Shape());
  record_generated(recorder, section, 0, wire, builder);
  recorder.link(builder.FirstShape(), 0, face, LinkKind::First);
  recorder.link(builder.LastShape(), 0, face, LinkKind::Last);
  return recorder.finish();
}

// One edge for each turn, as a single spline through many would lose precision.
ShapeHandle helix(double radius, double pitch, double turns, double half_angle, bool left_handed) {
  opencascade::handle<Geom_Surface> surface = new Geom_CylindricalSurface(gp_Ax3(), radius);
  if (half_angle != 0) surface = new Geom_ConicalSurface(gp_Ax3(), half_angle, radius);
  const gp_Vec2d turn(left_handed ? -2 * M_PI : 2 * M_PI, pitch / std::cos(half_angle));
  const opencascade::handle<Geom2d_Curve> line = new Geom2d_Line(gp_Pnt2d(), turn);
  BRepLib_MakeWire wire;
  for (double done = 0; done < turns;) {
    const double next = turns - done < 1.01 ? turns : done + 1;
    const TopoDS_Edge edge =
        BRepLib_MakeEdge(line, surface, done * turn.Magnitude(), next * turn.Magnitude());
    BRepLib::BuildCurve3d(edge, 1e-6);
    wire.Add(edge);
    done = next;
  }
  return share(wire.Shape());
}

} // namespace tug
