// Builds a closed-form blend. Only the faces at its edges are made anew.
#include "blend_plan.hxx"
#include "shortcuts.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <ElCLib.hxx>
#include <ElSLib.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>

namespace tug {
namespace {

template <typename T> using Ref = opencascade::handle<T>;

// The tolerance of what is made, and the least that may be left of an edge. Millimetres.
constexpr double TOLERANCE = 1e-7, MIN_LENGTH = 1e-3;

struct Span {
  Ref<Geom_Curve> curve;
  double from, to;
};

// The edge across a joint, from its point 0 to its point 1.
Span curve_across(const Joint &joint, const Strip &strip) {
  const auto &[start, end] = joint.points;
  if (!strip.is_fillet) return {new Geom_Line(start, end - start), 0, (end - start).Modulus()};
  const Section section = strip.section(strip.range[joint.ends[0].end]);
  const double squareness = joint.normal.Dot(section.tangent), radius = strip.blend.size;
  const gp_XYZ center = section.center + section.tangent * (joint.normal.Dot(start - section.center) /
                                                            squareness);
  const gp_XYZ normal = (start - center).Crossed(end - center);
  const gp_XYZ minor = joint.normal.Crossed(section.tangent);
  if (minor.Modulus() < 1e-8)
    return {new Geom_Circle(gp_Ax2(center, normal, start - center), radius), 0,
            gp_Vec(start - center).Angle(end - center)};
  const gp_Elips ellipse(gp_Ax2(center, normal, minor.Crossed(normal)),
                         radius / std::abs(squareness), radius);
  const double from = ElCLib::Parameter(ellipse, start);
  return {new Geom_Ellipse(ellipse), from,
          ElCLib::InPeriod(ElCLib::Parameter(ellipse, end), from, from + 2 * M_PI)};
}

// The curve of a joint's edge on a strip, from `start` to `end`. An ellipse goes round a cylinder
// evenly and along it as a sine, which cubic Hermite pieces follow within amplitude * step^4 / 384.
Ref<Geom2d_Curve> pcurve_across(const Span &span, const Strip &strip, const gp_XY &start,
                                const gp_XY &end) {
  const auto ellipse = Ref<Geom_Ellipse>::DownCast(span.curve);
  if (ellipse.IsNull()) return new Geom2d_Line(start, end - start);
  const double length = span.to - span.from, turning = (end.X() - start.X()) / length;
  const int pieces =
      std::ceil(length / std::pow(384 * TOLERANCE / 4 / ellipse->MajorRadius(), 0.25));
  const gp_XYZ axis = strip.section(0).tangent, origin = span.curve->Value(span.from).XYZ();
  const double step = length / pieces;
  TColgp_Array1OfPnt2d poles(1, 2 * pieces + 2);
  TColStd_Array1OfReal knots(0, pieces);
  TColStd_Array1OfInteger multiplicities(0, pieces);
  int pole = 0;
  for (int knot = 0; knot <= pieces; ++knot) {
    gp_Pnt point;
    gp_Vec speed;
    span.curve->D1(knots(knot) = span.from + knot * step, point, speed);
    multiplicities(knot) = knot % pieces ? 2 : 4;
    const gp_XY at = start + gp_XY(turning * knot * step, axis.Dot(point.XYZ() - origin));
    const gp_XY third = gp_XY(turning, axis.Dot(speed.XYZ())) * (step / 3);
    poles(++pole) = knot == 0 ? at : at - third;
    poles(++pole) = knot == pieces ? at : at + third;
  }
  return new Geom2d_BSplineCurve(poles, knots, multiplicities, 3);
}

class Blender {
public:
  Blender(const IndexedShape &shape, const BlendPlan &plan)
      : shape(shape), plan(plan), made(plan.strips.size()) {
    for (const Joint &joint : plan.joints) add_joint(joint);
    for (const auto &[edge, ends] : spoke_ends) add_spoke(edge, ends);
    for (size_t strip = 0; strip < made.size(); ++strip) add_strip(plan.strips[strip], made[strip]);
    for (auto &[face, now] : faces) now = trimmed(face);
  }

  BuildResult finish() {
    HistoryRecorder recorder(single_or_compound(explore(whole(shape.shape), TopAbs_SOLID)));
    recorder.link_shared(shape, 0);
    for (const auto &[face, now] : faces) recorder.link(now, 0, {FACE, uint32_t(face)}, LinkKind::Kept);
    for (const auto &[edge, now] : spokes) recorder.link(now, 0, {EDGE, uint32_t(edge)}, LinkKind::Kept);
    for (size_t strip = 0; strip < made.size(); ++strip)
      recorder.link(made[strip].face, 0, plan.strips[strip].blend.edge, LinkKind::Generated);
    return recorder.finish();
  }

private:
  // One end of a strip. Its vertices are by the strip's sides.
  struct End {
    const Joint *joint;
    StripEnd place;
    TopoDS_Vertex vertices[2];
    TopoDS_Edge across;
    Span span;
  };
  struct StripShapes {
    End ends[2];
    TopoDS_Edge rails[2];
    TopoDS_Face face;
  };
  // An edge that closes a cap, and the spoke that it goes beside.
  struct Closing {
    int spoke;
    TopoDS_Shape edge;
  };

  const IndexedShape &shape;
  const BlendPlan &plan;
  BRep_Builder builder;
  std::vector<StripShapes> made;
  std::map<int, std::array<TopoDS_Vertex, 2>> spoke_ends;
  std::map<int, TopoDS_Shape> spokes, faces;
  std::multimap<int, Closing> closings;

  const TopoDS_Edge &edge_at(int edge) const { return TopoDS::Edge(shape.all(EDGE)(edge + 1)); }
  const TopoDS_Face &face_at(int face) const { return TopoDS::Face(shape.all(FACE)(face + 1)); }

  void bound(TopoDS_Edge &edge, double from, double to, const TopoDS_Vertex (&ends)[2]) const {
    require(to - from > MIN_LENGTH, "nothing is left of an edge");
    builder.Add(edge, ends[0].Oriented(TopAbs_FORWARD));
    builder.Add(edge, ends[1].Oriented(TopAbs_REVERSED));
    builder.Range(edge, from, to);
  }

  void add_joint(const Joint &joint) {
    const TopoDS_Vertex &old = TopoDS::Vertex(shape.all(VERTEX)(joint.vertex + 1));
    TopoDS_Vertex vertices[2];
    for (int side = 0; side < 2; ++side) {
      builder.MakeVertex(vertices[side], joint.points[side], BRep_Tool::Tolerance(old));
      if (const int spoke = joint.spokes[side]; spoke >= 0)
        spoke_ends[spoke][old.IsSame(TopExp::LastVertex(edge_at(spoke)))] = vertices[side];
    }
    const Span span = curve_across(joint, plan.strips[joint.ends[0].strip]);
    TopoDS_Edge across;
    builder.MakeEdge(across, span.curve, TOLERANCE);
    bound(across, span.from, span.to, vertices);
    for (const StripEnd &end : joint.ends)
      made[end.strip].ends[end.end] = {
          &joint, end, {vertices[end.is_swapped], vertices[!end.is_swapped]}, across, span};
  }

  void add_spoke(int number, const std::array<TopoDS_Vertex, 2> &moved) {
    const TopoDS_Edge old = TopoDS::Edge(edge_at(number).Oriented(TopAbs_FORWARD));
    const BRepAdaptor_Curve curve(old);
    TopoDS_Vertex ends[2] = {TopExp::FirstVertex(old), TopExp::LastVertex(old)};
    double range[2] = {curve.FirstParameter(), curve.LastParameter()};
    for (int end = 0; end < 2; ++end)
      if (!moved[end].IsNull())
        range[end] = ElCLib::Parameter(curve.Line(), BRep_Tool::Pnt(ends[end] = moved[end]));
    require(range[0] >= curve.FirstParameter() && range[1] <= curve.LastParameter(),
            "an edge would have to grow");
    TopoDS_Edge edge = TopoDS::Edge(old.EmptyCopied());
    bound(edge, range[0], range[1], ends);
    spokes[number] = edge;
  }

  void add_rail(const Strip &strip, StripShapes &shapes, int side) {
    const auto &[start, end] = shapes.ends;
    TopoDS_Edge &rail = shapes.rails[side];
    builder.MakeEdge(rail, strip.rails[side], TOLERANCE);
    if (strip.is_fillet || !strip.is_straight) {
      const gp_XY origin = strip.uv(0, side);
      builder.UpdateEdge(rail, new Geom2d_Line(origin, strip.uv(1, side) - origin), shapes.face, 0);
    }
    const TopoDS_Face &face = face_at(strip.sides[side].face);
    if (const BRepAdaptor_Surface surface(face, false); surface.GetType() != GeomAbs_Plane) {
      double from, to, u, v;
      const auto old = BRep_Tool::CurveOnSurface(edge_at(strip.blend.edge.index), face, from, to);
      const gp_Pnt contact = strip.rails[side]->Value(from);
      if (surface.GetType() == GeomAbs_Cone)
        ElSLib::Parameters(surface.Cone(), contact, u, v);
      else
        ElSLib::Parameters(surface.Cylinder(), contact, u, v);
      const double sense = old->Value(to).X() > old->Value(from).X() ? 1 : -1;
      const gp_Pnt2d origin(old->Value(from).X() - sense * from, v);
      builder.UpdateEdge(rail, new Geom2d_Line(origin, gp_Dir2d(sense, 0)), face, 0);
    }
    bound(rail, start.place.stops[side], end.place.stops[side],
          {start.vertices[side], end.vertices[side]});
    if (strip.is_fillet) builder.Continuity(rail, shapes.face, face, GeomAbs_G1);
    faces[strip.sides[side].face];
  }

  void add_strip(const Strip &strip, StripShapes &shapes) {
    builder.MakeFace(shapes.face, strip.surface, TOLERANCE);
    for (int side = 0; side < 2; ++side) add_rail(strip, shapes, side);
    // Counter-clockwise in the surface's parameters, a direct strip runs along its rail 0.
    const auto sense = [&](bool is_along) {
      return is_along == strip.is_direct() ? TopAbs_FORWARD : TopAbs_REVERSED;
    };
    TopoDS_Shape across[2];
    Ref<Geom2d_Curve> pcurves[2];
    for (int at = 0; at < 2; ++at) {
      const auto &[joint, place, vertices, edge, span] = shapes.ends[at];
      const int from = place.is_swapped, to = !from;
      across[at] = edge.Oriented(sense(at != from));
      pcurves[at] = pcurve_across(span, strip, strip.uv(place.stops[from], from),
                                  strip.uv(place.stops[to], to));
    }
    const int forward = across[1].Orientation() == TopAbs_FORWARD;
    if (across[0].IsSame(across[1]))
      builder.UpdateEdge(shapes.ends[0].across, pcurves[forward], pcurves[!forward], shapes.face, 0);
    else if (strip.is_fillet || !strip.is_straight)
      for (int at = 0; at < 2; ++at)
        builder.UpdateEdge(shapes.ends[at].across, pcurves[at], shapes.face, 0);

    Shapes loop{shapes.rails[0].Oriented(sense(true)), across[1],
                shapes.rails[1].Oriented(sense(false)), across[0]};
    if (!strip.is_direct()) std::reverse(loop.begin(), loop.end());
    TopoDS_Wire wire;
    builder.MakeWire(wire);
    for (const auto &edge : loop) builder.Add(wire, edge);
    wire.Closed(true);
    builder.Add(shapes.face, wire);
    // Neighbours run along an edge in opposite ways.
    const bool is_reversed = strip.sides[0].sense == sense(true);
    if (is_reversed) shapes.face.Reverse();
    for (int at = 0; at < 2; ++at)
      if (const Joint &joint = *shapes.ends[at].joint; joint.cap >= 0) {
        closings.emplace(joint.cap,
                         Closing{joint.spokes[0], is_reversed ? across[at] : across[at].Reversed()});
        faces[joint.cap];
      }
  }

  TopoDS_Shape trimmed(int number) const {
    const TopoDS_Face &old = face_at(number);
    std::multimap<int, TopoDS_Shape> beside;
    for (auto [it, end] = closings.equal_range(number); it != end; ++it)
      beside.emplace(it->second.spoke, it->second.edge);
    TopoDS_Shape face = old.EmptyCopied();
    for (TopoDS_Iterator loop(old); loop.More(); loop.Next()) {
      TopoDS_Wire wire;
      builder.MakeWire(wire);
      wire.Orientation(loop.Value().Orientation());
      bool is_changed = false;
      for (TopoDS_Iterator each(loop.Value()); each.More(); each.Next()) {
        const int edge = shape.all(EDGE).FindIndex(each.Value()) - 1;
        TopoDS_Shape now = each.Value();
        if (const auto strip = plan.strip_of.find(edge); strip != plan.strip_of.end())
          now = made[strip->second].rails[plan.strips[strip->second].sides[1].face == number];
        else if (const auto spoke = spokes.find(edge); spoke != spokes.end())
          now = spoke->second;
        is_changed |= !now.IsSame(each.Value());
        builder.Add(wire, now.Oriented(each.Value().Orientation()));
        for (auto [it, end] = beside.equal_range(edge); it != end; ++it) builder.Add(wire, it->second);
      }
      wire.Closed(true);
      builder.Add(face, is_changed ? wire : loop.Value());
    }
    return face;
  }

  // A compound, solid or shell with the new faces in it.
  TopoDS_Shape whole(const TopoDS_Shape &old) const {
    TopoDS_Shape now = old.EmptyCopied().Located({});
    for (TopoDS_Iterator child(old); child.More(); child.Next()) {
      if (child.Value().ShapeType() != TopAbs_FACE) {
        builder.Add(now, whole(child.Value()));
        continue;
      }
      const int face = shape.all(FACE).FindIndex(child.Value()) - 1;
      const auto found = faces.find(face);
      builder.Add(now, found == faces.end() ? child.Value() : found->second);
      if (found == faces.end()) continue;
      for (TopExp_Explorer each(child.Value(), TopAbs_EDGE); each.More(); each.Next()) {
        const auto strip = plan.strip_of.find(shape.all(EDGE).FindIndex(each.Current()) - 1);
        if (strip != plan.strip_of.end() && plan.strips[strip->second].sides[0].face == face)
          builder.Add(now, made[strip->second].face);
      }
    }
    now.Closed(old.Closed());
    return now;
  }
};

} // namespace

BuildResult closed_form_blend(const IndexedShape &shape, List<Blend> blends, bool is_fillet) {
  const auto plan = BlendPlan::of(shape, blends, is_fillet);
  require(plan.has_value(), "it has no closed form");
  return Blender(shape, *plan).finish();
}

} // namespace tug
