// Wires and planar faces from edges that are already in order.
#include "calls.hxx"
#include <BRepClass_FaceClassifier.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <BndLib_Add2dCurve.hxx>
#include <Bnd_Box2d.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2dInt_GInter.hxx>
#include <GeomAPI.hxx>
#include <Geom_Plane.hxx>
#include <IntRes2d_IntersectionPoint.hxx>
#include <IntRes2d_IntersectionSegment.hxx>
#include <TopExp.hxx>
#include <gp_Pln.hxx>

namespace tug {
namespace {

constexpr double CONFUSION = 1e-7;

struct Trimmed {
  opencascade::handle<Geom_Curve> curve;
  double first, last;

  explicit Trimmed(const Shared &edge) {
    curve = BRep_Tool::Curve(TopoDS::Edge(edge.indexed->shape), first, last);
    require(!curve.IsNull(), "an edge has no length");
  }
  gp_Pnt at(double share) const { return curve->Value(first + (last - first) * share); }
};

// The edges again, now sharing their vertices, in one wire for each chain.
struct Wires {
  std::vector<TopoDS_Edge> edges;
  Shapes wires;

  Wires(List<Shared> loose, List<ChainStep> steps) : edges(loose.size()) {
    BRep_Builder builder;
    TopoDS_Vertex opening, entry, exit;
    for (const ChainStep &step : steps) {
      const Trimmed curve(loose[step.curve]);
      const gp_Pnt from = curve.at(step.reversed), to = curve.at(!step.reversed);
      if (step.starts_chain) {
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        wires.push_back(wire);
        opening = exit = vertex(from);
      }
      entry = reaching(exit, from);
      exit = step.closes_chain ? reaching(opening, to) : vertex(to);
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

  static TopoDS_Vertex reaching(const TopoDS_Vertex &vertex, const gp_Pnt &point) {
    BRep_Builder().UpdateVertex(vertex, 1.5 * BRep_Tool::Pnt(vertex).Distance(point));
    return vertex;
  }

  Outcome finish(const TopoDS_Shape &result) const {
    Recorder recorder(result);
    for (size_t curve = 0; curve < edges.size(); ++curve) {
      TopoDS_Vertex start, end;
      TopExp::Vertices(edges[curve], start, end);
      recorder.link(edges[curve], curve, {EDGE, 0}, Tie::Kept);
      recorder.link(start, curve, {VERTEX, 0}, Tie::Kept);
      if (!end.IsSame(start)) recorder.link(end, curve, {VERTEX, 1}, Tie::Kept);
    }
    return recorder.finish();
  }
};

// One curve in the coordinates of the plane.
struct Flat {
  Geom2dAdaptor_Curve curve;
  Bnd_Box2d box;
  size_t chain;

  gp_Pnt2d at(double share) const {
    return curve.Value(curve.FirstParameter() * (1 - share) + curve.LastParameter() * share);
  }
  double size() const { return std::sqrt(box.SquareExtent()); }
};

std::vector<Flat> flatten(List<Shared> edges, List<ChainStep> steps, const gp_Pln &plane) {
  std::vector<Flat> flats(edges.size());
  size_t chains = 0;
  for (const ChainStep &step : steps) {
    const Trimmed curve(edges[step.curve]);
    for (const double share : {0.0, 0.3, 0.6, 1.0})
      require(plane.Distance(curve.at(share)) < 1e-5, "its curves are not in one plane");
    Flat &flat = flats[step.curve];
    flat.curve.Load(GeomAPI::To2d(curve.curve, plane), curve.first, curve.last);
    BndLib_Add2dCurve::Add(flat.curve, CONFUSION, flat.box);
    chains += step.starts_chain;
    flat.chain = chains - 1;
  }
  return flats;
}

// Where two curves cross or run together. Loops may touch, and neighbours meet at their ends.
bool cross(const Flat &a, const Flat &b, gp_Pnt2d &where) {
  const auto is_joint = [&](const gp_Pnt2d &point) {
    const double reach = 1e-4 + 1e-3 * std::min(a.size(), b.size());
    for (const double end : {0.0, 1.0})
      if (a.chain == b.chain && a.at(end).Distance(point) < reach &&
          std::min(a.at(end).Distance(b.at(0)), a.at(end).Distance(b.at(1))) < 2e-5)
        return true;
    return false;
  };
  where = a.at(0);
  // The intersector finds nothing between a closed curve and its twin.
  if (&a != &b && std::max({a.at(0).Distance(b.at(0)), a.at(0.4).Distance(b.at(0.4)),
                            a.at(1).Distance(b.at(1))}) < 1e-6)
    return true;
  const auto meeting = &a == &b ? Geom2dInt_GInter(a.curve, CONFUSION, CONFUSION)
                                : Geom2dInt_GInter(a.curve, b.curve, CONFUSION, CONFUSION);
  if (!meeting.IsDone()) return false;
  for (int index = 1; index <= meeting.NbPoints(); ++index) {
    const auto &point = meeting.Point(index);
    where = point.Value();
    if (point.TransitionOfFirst().TransitionType() != IntRes2d_Touch && !is_joint(where))
      return true;
  }
  for (int index = 1; index <= meeting.NbSegments(); ++index) {
    const auto &segment = meeting.Segment(index);
    where = a.at(0);
    if (!segment.HasFirstPoint() || !segment.HasLastPoint()) return true;
    const double from = segment.FirstPoint().ParamOnFirst(),
                 to = segment.LastPoint().ParamOnFirst();
    where = a.curve.Value((from + to) / 2);
    // A clean crossing can also come as a segment, as short as the tolerance.
    const bool is_long = where.Distance(a.curve.Value(from)) > 0.01 * std::min(a.size(), b.size());
    const double along_b =
        (segment.FirstPoint().ParamOnSecond() + segment.LastPoint().ParamOnSecond()) / 2;
    const bool is_steep = !a.curve.DN((from + to) / 2, 1).IsParallel(b.curve.DN(along_b, 1), 1e-2);
    if ((is_long || is_steep) && !is_joint(where)) return true;
  }
  return false;
}

struct Loop {
  double area = 0;
  Bnd_Box2d box;
  std::vector<gp_Pnt2d> spots;
  TopoDS_Face alone;
  std::vector<size_t> around;

  bool holds(const Loop &other) const {
    if (std::abs(area) <= std::abs(other.area) || box.IsOut(other.box)) return false;
    for (const auto &spot : other.spots) {
      const TopAbs_State state = BRepClass_FaceClassifier(alone, spot, CONFUSION).State();
      if (state != TopAbs_ON) return state == TopAbs_IN;
    }
    return false;
  }
};

std::vector<Loop> enclosures_of(const std::vector<Flat> &flats, List<ChainStep> steps) {
  std::vector<Loop> loops;
  for (const ChainStep &step : steps) {
    const Flat &flat = flats[step.curve];
    if (step.starts_chain) loops.emplace_back().spots = {flat.at(0.371), flat.at(0.713)};
    Loop &loop = loops.back();
    loop.box.Add(flat.box);
    const int pieces = flat.curve.GetType() == GeomAbs_Line ? 1 : 64;
    for (int piece = 0; piece < pieces; ++piece) {
      const gp_Vec2d from(loop.spots[0], flat.at(double(piece) / pieces));
      const gp_Vec2d to(loop.spots[0], flat.at(double(piece + 1) / pieces));
      loop.area += from.Crossed(to) * (step.reversed ? -0.5 : 0.5);
    }
  }
  return loops;
}

} // namespace

Outcome wire(List<Shared> edges, List<ChainStep> steps) {
  const Wires joined(edges, steps);
  return joined.finish(joined.wires.front());
}

rust::Vec<Crossing> find_crossing(List<Shared> edges, List<ChainStep> steps, const Pose &plane) {
  const auto flats = flatten(edges, steps, gp_Pln(to_axes(plane)));
  gp_Pnt2d where;
  for (size_t a = 0; a < flats.size(); ++a)
    for (size_t b = a + (flats[a].curve.GetType() != GeomAbs_BSplineCurve); b < flats.size(); ++b)
      if (!flats[a].box.IsOut(flats[b].box) && cross(flats[a], flats[b], where))
        return {
            {{a, b}, to_xyz(gp_Pnt(where.X(), where.Y(), 0).Transformed(to_motion(plane)).XYZ())}};
  return {};
}

Outcome planar_faces(List<Shared> edges, List<ChainStep> steps, const Pose &plane) {
  const opencascade::handle<Geom_Plane> surface = new Geom_Plane(gp_Ax3(to_axes(plane)));
  const Wires joined(edges, steps);
  auto loops = enclosures_of(flatten(edges, steps, surface->Pln()), steps);
  const auto turning = [&](size_t loop, bool left) {
    return (loops[loop].area > 0) == left ? joined.wires[loop] : joined.wires[loop].Reversed();
  };
  const auto face_within = [&](size_t loop) {
    TopoDS_Face face;
    BRep_Builder().MakeFace(face, surface, CONFUSION);
    BRep_Builder().Add(face, turning(loop, true));
    return face;
  };
  for (size_t loop = 0; loop < loops.size(); ++loop) {
    require(std::abs(loops[loop].area) > 1e-12, "a loop encloses nothing");
    loops[loop].alone = face_within(loop);
  }
  for (auto &loop : loops)
    for (size_t other = 0; other < loops.size(); ++other)
      if (loops[other].holds(loop)) loop.around.push_back(other);
  Shapes regions(loops.size()), faces;
  for (size_t loop = 0; loop < loops.size(); ++loop)
    if (loops[loop].around.size() % 2 == 0) faces.push_back(regions[loop] = face_within(loop));
  for (size_t hole = 0; hole < loops.size(); ++hole)
    for (const size_t outer : loops[hole].around)
      if (!regions[outer].IsNull() && loops[outer].around.size() + 1 == loops[hole].around.size())
        BRep_Builder().Add(regions[outer], turning(hole, false));
  return joined.finish(gathered(faces));
}

} // namespace tug
