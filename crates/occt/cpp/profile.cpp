// Wires and planar faces from edges that are already in order.
#include "planar_curve.hxx"
#include <BRepClass_FaceClassifier.hxx>
#include <BRep_Builder.hxx>
#include <Geom_Plane.hxx>
#include <TopExp.hxx>

namespace tug {
namespace {

// The edges again, now sharing their vertices, in one wire for each chain.
struct Wires {
  std::vector<TopoDS_Edge> edges;
  Shapes wires;

  Wires(List<ShapeHandle> loose, List<ChainStep> steps) : edges(loose.size()) {
    BRep_Builder builder;
    TopoDS_Vertex opening, entry, exit;
    for (const ChainStep &step : steps) {
      const EdgeCurve curve(loose[step.curve]);
      const gp_Pnt from = curve.at(step.reversed), to = curve.at(!step.reversed);
      if (step.starts_chain) {
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        wires.push_back(wire);
        opening = exit = vertex(from);
      }
      entry = widened_to(exit, from);
      exit = step.closes_chain ? widened_to(opening, to) : vertex(to);
      TopoDS_Edge &edge = edges[step.curve];
      builder.MakeEdge(edge, curve.curve, CONFUSION);
      builder.Add(edge, (step.reversed ? exit : entry).Oriented(TopAbs_FORWARD));
      builder.Add(edge, (step.reversed ? entry : exit).Oriented(TopAbs_REVERSED));
      builder.Range(edge, curve.first, curve.last);
      builder.Add(wires.back(), edge.Oriented(step.reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
      wires.back().Closed(step.closes_chain);
    }
  }

  static TopoDS_Vertex vertex(const gp_Pnt &point) {
    TopoDS_Vertex made;
    BRep_Builder().MakeVertex(made, point, CONFUSION);
    return made;
  }

  static TopoDS_Vertex widened_to(const TopoDS_Vertex &vertex, const gp_Pnt &point) {
    BRep_Builder().UpdateVertex(vertex, 1.5 * BRep_Tool::Pnt(vertex).Distance(point));
    return vertex;
  }

  BuildResult finish(const TopoDS_Shape &result) const {
    HistoryRecorder recorder(result);
    for (size_t curve = 0; curve < edges.size(); ++curve) {
      TopoDS_Vertex start, end;
      TopExp::Vertices(edges[curve], start, end);
      recorder.link(edges[curve], curve, {EDGE, 0}, LinkKind::Kept);
      recorder.link(start, curve, {VERTEX, 0}, LinkKind::Kept);
      if (!end.IsSame(start)) recorder.link(end, curve, {VERTEX, 1}, LinkKind::Kept);
    }
    return recorder.finish();
  }
};

struct PlanarLoop {
  double area = 0;
  Bnd_Box2d box;
  std::vector<gp_Pnt2d> samples;
  TopoDS_Face face;
  std::vector<size_t> containers;

  bool contains(const PlanarLoop &other) const {
    if (std::abs(area) <= std::abs(other.area) || box.IsOut(other.box)) return false;
    for (const auto &sample : other.samples) {
      const TopAbs_State state = BRepClass_FaceClassifier(face, sample, CONFUSION).State();
      if (state != TopAbs_ON) return state == TopAbs_IN;
    }
    return false;
  }
};

std::vector<PlanarLoop> profile_loops_of(const std::vector<PlanarCurve> &curves,
                                         List<ChainStep> steps) {
  std::vector<PlanarLoop> loops;
  for (const ChainStep &step : steps) {
    const PlanarCurve &planar = curves[step.curve];
    if (step.starts_chain) loops.emplace_back().samples = {planar.at(0.371), planar.at(0.713)};
    PlanarLoop &loop = loops.back();
    loop.box.Add(planar.box);
    const int pieces = planar.curve.GetType() == GeomAbs_Line ? 1 : 64;
    for (int piece = 0; piece < pieces; ++piece) {
      const gp_Vec2d from(loop.samples[0], planar.at(double(piece) / pieces));
      const gp_Vec2d to(loop.samples[0], planar.at(double(piece + 1) / pieces));
      loop.area += from.Crossed(to) * (step.reversed ? -0.5 : 0.5);
    }
  }
  return loops;
}

} // namespace

BuildResult wire(List<ShapeHandle> edges, List<ChainStep> steps) {
  const Wires joined(edges, steps);
  return joined.finish(joined.wires.front());
}

BuildResult planar_faces(List<ShapeHandle> edges, List<ChainStep> steps, const Pose &plane) {
  const opencascade::handle<Geom_Plane> surface = new Geom_Plane(gp_Ax3(to_axes(plane)));
  const Wires joined(edges, steps);
  auto loops = profile_loops_of(project_to_plane(edges, steps, surface->Pln()), steps);
  const auto oriented = [&](size_t loop, bool left) {
    return (loops[loop].area > 0) == left ? joined.wires[loop] : joined.wires[loop].Reversed();
  };
  const auto face_within = [&](size_t loop) {
    TopoDS_Face face;
    BRep_Builder().MakeFace(face, surface, CONFUSION);
    BRep_Builder().Add(face, oriented(loop, true));
    return face;
  };
  for (size_t loop = 0; loop < loops.size(); ++loop) {
    require(std::abs(loops[loop].area) > 1e-12, "a loop encloses nothing");
    loops[loop].face = face_within(loop);
  }
  for (auto &loop : loops)
    for (size_t other = 0; other < loops.size(); ++other)
      if (loops[other].contains(loop)) loop.containers.push_back(other);
  Shapes regions(loops.size()), faces;
  for (size_t loop = 0; loop < loops.size(); ++loop)
    if (loops[loop].containers.size() % 2 == 0) faces.push_back(regions[loop] = face_within(loop));
  for (size_t hole = 0; hole < loops.size(); ++hole)
    for (const size_t outer : loops[hole].containers)
      if (!regions[outer].IsNull() &&
          loops[outer].containers.size() + 1 == loops[hole].containers.size())
        BRep_Builder().Add(regions[outer], oriented(hole, false));
  return joined.finish(single_or_compound(faces));
}

} // namespace tug
