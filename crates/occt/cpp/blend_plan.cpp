#include "blend_plan.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <set>

namespace tug {
namespace {

// Points this close are one, in millimetres: half of OpenCASCADE's tolerance.
constexpr double SAME = 5e-8;
// OpenCASCADE runs a blend on over a bend of up to 0.1 radians, so a bend counts only from here.
constexpr double MIN_BEND = 0.15;
// The cosine of the most by which the plane of a joint may lean: about 70 degrees.
constexpr double MIN_SQUARENESS = 0.35;

bool same(const gp_XYZ &a, const gp_XYZ &b) { return (a - b).Modulus() <= SAME; }

// An edge at a vertex, and which of its ends is there.
struct EdgeEnd {
  int edge, end;
};

class Planner {
public:
  BlendPlan plan;

  Planner(const IndexedShape &shape, bool is_fillet)
      : shape(shape), is_fillet(is_fillet), sides(shape.all(EDGE).Extent()),
        around(shape.all(VERTEX).Extent()) {
    for (int face = 0; face < shape.all(FACE).Extent(); ++face)
      for (TopExp_Explorer each(shape.all(FACE)(face + 1), TopAbs_EDGE); each.More(); each.Next())
        sides[shape.all(EDGE).FindIndex(each.Current()) - 1].push_back(
            {face, each.Current().Orientation()});
    for (int edge = 0; edge < int(sides.size()); ++edge)
      for (int end = 0; end < 2; ++end)
        if (const int vertex = vertex_at({edge, end}); vertex >= 0)
          around[vertex].push_back({edge, end});
  }

  bool add(const Blend &blend) {
    const auto strip = Strip::of(shape, blend, sides[blend.edge.index], is_fillet);
    if (!strip || !plan.strip_of.emplace(blend.edge.index, plan.strips.size()).second) return false;
    plan.strips.push_back(*strip);
    return true;
  }

  bool finish() {
    std::set<int> vertices;
    for (size_t strip = 0; strip < plan.strips.size(); ++strip)
      for (int end = 0; end < 2; ++end) {
        const EdgeEnd own{int(plan.strips[strip].blend.edge.index), end};
        if (vertex_at(own) < 0 || !run_on(strip, own)) return false;
        vertices.insert(vertex_at(own));
      }
    return std::all_of(vertices.begin(), vertices.end(), [&](int it) { return add_joint(it); });
  }

private:
  const IndexedShape &shape;
  const bool is_fillet;
  std::vector<std::vector<Side>> sides;
  std::vector<std::vector<EdgeEnd>> around;

  const TopoDS_Edge &edge_at(int edge) const { return TopoDS::Edge(shape.all(EDGE)(edge + 1)); }

  int vertex_at(EdgeEnd at) const {
    const TopoDS_Edge &edge = edge_at(at.edge);
    const TopoDS_Vertex vertex = at.end ? TopExp::LastVertex(edge) : TopExp::FirstVertex(edge);
    return vertex.IsNull() ? -1 : shape.all(VERTEX).FindIndex(vertex) - 1;
  }

  // The unit vector in which an edge leaves a vertex.
  gp_XYZ leaving(EdgeEnd at) const {
    require(!BRep_Tool::Degenerated(edge_at(at.edge)), "an edge has no length");
    const BRepAdaptor_Curve curve(edge_at(at.edge));
    const double place = at.end ? curve.LastParameter() : curve.FirstParameter();
    return curve.DN(place, 1).XYZ().Normalized() * (at.end ? -1 : 1);
  }

  // Blends the edge that continues a strip, with its distances on the same sides.
  bool run_on(size_t strip, EdgeEnd own) {
    const Section here = plan.strips[strip].section(plan.strips[strip].range[own.end]);
    for (const EdgeEnd next : around[vertex_at(own)]) {
      if (plan.strip_of.count(next.edge) || leaving(own).Dot(leaving(next)) > -std::cos(MIN_BEND))
        continue;
      Blend blend = plan.strips[strip].blend;
      blend.edge.index = next.edge;
      const auto fits = [&](const Side &first) {
        blend.face.index = first.face;
        const auto other = Strip::of(shape, blend, sides[next.edge], is_fillet);
        if (!other) return false;
        const Section there = other->section(other->range[next.end]);
        return same(here.contacts[0], there.contacts[0]) || same(here.contacts[0], there.contacts[1]);
      };
      if (std::none_of(sides[next.edge].begin(), sides[next.edge].end(), fits) || !add(blend))
        return false;
    }
    return true;
  }

  bool touches(int edge, int face) const {
    return std::any_of(sides[edge].begin(), sides[edge].end(),
                       [&](const Side &side) { return side.face == face; });
  }

  bool add_joint(int vertex) {
    std::vector<EdgeEnd> blended, spokes;
    for (const EdgeEnd at : around[vertex])
      (plan.strip_of.count(at.edge) ? blended : spokes).push_back(at);
    if (blended.size() > 2 || spokes.empty() || spokes.size() > 2) return false;
    Joint joint{vertex};
    if (blended.size() == 2) {
      const gp_XYZ one = leaving(blended[0]), other = leaving(blended[1]);
      joint.normal = one - other;
      const bool is_smooth = (one + other).Modulus() < 1e-8;
      if (!is_smooth && (spokes.size() > 1 || one.Dot(other) < -std::cos(MIN_BEND))) return false;
    } else if (!find_cap(joint, spokes)) {
      return false;
    }
    if (joint.normal.Modulus() < MIN_SQUARENESS) return false;
    joint.normal.Normalize();
    for (const EdgeEnd at : blended)
      if (!add_end(joint, at)) return false;
    const Strip &first = plan.strips[joint.ends[0].strip];
    for (const EdgeEnd spoke : spokes) {
      const BRepAdaptor_Curve curve(edge_at(spoke.edge));
      if (curve.GetType() != GeomAbs_Line || !BRep_Tool::SameParameter(curve.Edge())) return false;
      const int side = touches(spoke.edge, first.sides[1].face);
      if (touches(spoke.edge, first.sides[0].face) == bool(side) || joint.spokes[side] >= 0 ||
          curve.Line().Distance(joint.points[side]) > SAME)
        return false;
      joint.spokes[side] = spoke.edge;
    }
    plan.joints.push_back(joint);
    return true;
  }

  bool find_cap(Joint &joint, const std::vector<EdgeEnd> &spokes) const {
    if (spokes.size() != 2) return false;
    for (const Side &side : sides[spokes[0].edge])
      if (touches(spokes[1].edge, side.face)) joint.cap = side.face;
    if (joint.cap < 0) return false;
    const BRepAdaptor_Surface surface(TopoDS::Face(shape.all(FACE)(joint.cap + 1)), false);
    if (surface.GetType() != GeomAbs_Plane) return false;
    joint.normal = outward(surface);
    return true;
  }

  // Runs a strip's rails to the joint's plane, where they must meet those of the strip before.
  bool add_end(Joint &joint, EdgeEnd at) const {
    StripEnd end{plan.strip_of.at(at.edge), at.end, {}, false};
    const Strip &strip = plan.strips[end.strip];
    const Section section = strip.section(strip.range[at.end]);
    const double squareness = joint.normal.Dot(section.tangent);
    const bool is_square = joint.normal.CrossMagnitude(section.tangent) < 1e-8;
    if (!is_square && (!strip.is_straight || std::abs(squareness) < MIN_SQUARENESS)) return false;
    gp_XYZ points[2];
    for (int side = 0; side < 2; ++side) {
      const double further =
          is_square ? 0 : joint.normal.Dot(section.corner - section.contacts[side]) / squareness;
      end.stops[side] = strip.range[at.end] + further;
      points[side] = section.contacts[side] + section.tangent * further;
    }
    if (joint.ends.empty()) {
      joint.points[0] = points[0], joint.points[1] = points[1];
    } else {
      end.is_swapped = same(points[0], joint.points[1]);
      if (plan.strips[joint.ends[0].strip].blend.size != strip.blend.size ||
          !same(points[0], joint.points[end.is_swapped]) ||
          !same(points[1], joint.points[!end.is_swapped]))
        return false;
    }
    joint.ends.push_back(end);
    return true;
  }
};

} // namespace

std::optional<BlendPlan> BlendPlan::of(const IndexedShape &shape, List<Blend> blends,
                                       bool is_fillet) {
  Planner planner(shape, is_fillet);
  for (const Blend &blend : blends)
    if (!planner.add(blend)) return {};
  if (!planner.finish()) return {};
  return std::move(planner.plan);
}

} // namespace tug
