// Green's theorem turns an integral over a face's parameters into one around its boundary:
//   integral of f ds dt = loop integral of F dt,  F(s, t) = integral of f from s0 to s,
// where s is u or v. F takes Gauss's rule on each span of the surface, and the loop an adaptive
// Gauss-Kronrod rule.
#include "face_integral.hxx"
#include "common.hxx"
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <algorithm>
#include <array>
#include <math.hxx>
#include <math_Vector.hxx>

namespace tug {
namespace {

// Bounds the difference between the rules of 7 and 15 points, as a share of the whole. The error
// of the second, which is the one used, is far smaller.
constexpr double TOLERANCE = 1e-7;
// Bisections of one piece of an edge. Only a kink in a broken face takes this many.
constexpr int MAX_DEPTH = 9;

// The nodes from the outermost in, and their weights in the two rules.
constexpr double KRONROD[8][3] = {
    {0.991455371120812639, 0.022935322010529225, 0},
    {0.949107912342758525, 0.063092092629978553, 0.129484966168869693},
    {0.864864423359769073, 0.104790010322250184, 0},
    {0.741531185599394440, 0.140653259715525919, 0.279705391489276668},
    {0.586087235467691130, 0.169004726639267903, 0},
    {0.405845151377397167, 0.190350578064785410, 0.381830050505118945},
    {0.207784955007898468, 0.204432940075298892, 0},
    {0, 0.209482141084727828, 0.417959183673469388}};

// Where the surface's polynomial pieces meet, along u (0) or v (1).
std::vector<double> knots_of(const Adaptor3d_Surface &surface, int axis) {
  if (surface.GetType() <= GeomAbs_Torus) return {};
  if (surface.GetType() == GeomAbs_OffsetSurface) return knots_of(*surface.BasisSurface(), axis);
  const int count = axis ? surface.NbVIntervals(GeomAbs_CN) : surface.NbUIntervals(GeomAbs_CN);
  TColStd_Array1OfReal knots(1, count + 1);
  axis ? surface.VIntervals(knots, GeomAbs_CN) : surface.UIntervals(knots, GeomAbs_CN);
  return {&knots.First() + 1, &knots.Last()};
}

struct Piece {
  const BRepAdaptor_Curve2d *pcurve;
  double from, to;
  FaceIntegral fine, coarse;
};

class Integrator {
public:
  Integrator(const TopoDS_Face &face, const gp_XYZ &apex)
      : surface(face, BRepAdaptor_Surface(face, false).GetType() > GeomAbs_Torus), apex(apex) {
    const GeomAbs_SurfaceType type = surface.GetType();
    const bool is_ruled = type <= GeomAbs_Cone || type == GeomAbs_SurfaceOfExtrusion;
    const auto u_knots = knots_of(surface, 0), v_knots = knots_of(surface, 1);
    inner = is_ruled || v_knots.size() <= u_knots.size();
    knots = inner ? v_knots : u_knots;
    outer_spans = 1 + (inner ? u_knots : v_knots).size();
    // Along a ruling the integrand is a quadratic. Many spans are short, and need fewer points.
    const int order = is_ruled ? 2 : knots.size() > 7 ? 5 : knots.size() > 1 ? 10 : 20;
    math_Vector points(1, order), weights(1, order);
    math::GaussPoints(order, points), math::GaussWeights(order, weights);
    for (int index = 1; index <= order; ++index) rule.push_back({points(index), weights(index)});
  }

  FaceIntegral around(const std::vector<TopoDS_Edge> &edges) {
    std::vector<BRepAdaptor_Curve2d> pcurves;
    for (const auto &edge : edges) pcurves.emplace_back(edge, surface.Face());
    std::vector<Piece> pieces;
    for (size_t index = 0; index < edges.size(); ++index) {
      const BRepAdaptor_Curve2d &pcurve = pcurves[index];
      if (pcurve.Curve().IsNull()) continue;
      double from = pcurve.FirstParameter(), to = pcurve.LastParameter();
      if (pieces.empty()) start = pcurve.Value(from).Coord(1 + inner);
      if (edges[index].Orientation() == TopAbs_REVERSED) std::swap(from, to);
      // One rule over a long, wavy edge could agree with the other by chance.
      const int count = std::min<int>(1 + outer_spans / 4, 64);
      for (int piece = 0; piece < count; ++piece)
        pieces.push_back(measured(pcurve, from + (to - from) * piece / count,
                                  from + (to - from) * (piece + 1) / count));
    }
    for (const Piece &piece : pieces) area_scale += std::abs(piece.fine.area);
    FaceIntegral sum;
    for (const Piece &piece : pieces) refine(piece, MAX_DEPTH, sum);
    return sum;
  }

private:
  const BRepAdaptor_Surface surface;
  const gp_XYZ apex;
  // Whether s is v.
  bool inner;
  size_t outer_spans;
  std::vector<double> knots;
  std::vector<std::array<double, 2>> rule;
  double start = 0, area_scale = 0, reach = 0;

  void add_span(double from, double to, double t, double weight, FaceIntegral &sum) {
    for (const auto &[node, node_weight] : rule) {
      const double s = (from + to) / 2 + (to - from) / 2 * node;
      gp_Pnt point;
      gp_Vec du, dv;
      surface.D1(inner ? t : s, inner ? s : t, point, du, dv);
      const gp_XYZ normal = du.Crossed(dv).XYZ(), arm = point.XYZ() - apex;
      const double area = normal.Modulus();
      reach = std::max(reach, arm.SquareModulus());
      sum.add({area, arm.Dot(normal) / 3, arm * area}, weight * node_weight * (to - from) / 2);
    }
  }

  // F times dt, at one parameter of an edge.
  FaceIntegral integrand(const BRepAdaptor_Curve2d &pcurve, double parameter) {
    gp_Pnt2d uv;
    gp_Vec2d heading;
    pcurve.D1(parameter, uv, heading);
    const double s = uv.Coord(1 + inner), t = uv.Coord(2 - inner);
    const double weight = (inner ? -heading.X() : heading.Y()) * (s < start ? -1 : 1);
    FaceIntegral sum;
    if (weight == 0 || s == start) return sum;
    double from = std::min(s, start);
    const double to = std::max(s, start);
    for (auto knot = std::upper_bound(knots.begin(), knots.end(), from);
         knot != knots.end() && *knot < to; ++knot)
      add_span(std::exchange(from, *knot), *knot, t, weight, sum);
    add_span(from, to, t, weight, sum);
    return sum;
  }

  Piece measured(const BRepAdaptor_Curve2d &pcurve, double from, double to) {
    Piece piece{&pcurve, from, to, {}, {}};
    const double middle = (from + to) / 2, half = (to - from) / 2;
    for (const auto &[node, fine, coarse] : KRONROD)
      for (const double side : {-1, 1}) {
        if (node == 0 && side > 0) continue;
        const FaceIntegral value = integrand(pcurve, middle + half * node * side);
        piece.fine.add(value, fine * half), piece.coarse.add(value, coarse * half);
      }
    return piece;
  }

  void refine(const Piece &piece, int depth, FaceIntegral &sum) {
    FaceIntegral error = piece.fine;
    error.add(piece.coarse, -1);
    const double allowed = TOLERANCE * area_scale, length = std::sqrt(reach);
    const bool is_rough =
        std::abs(error.area) > allowed ||
        std::max(std::abs(error.volume), error.moment.Modulus()) > allowed * length;
    if (depth == 0 || !is_rough) return sum.add(piece.fine, 1);
    const double middle = (piece.from + piece.to) / 2;
    refine(measured(*piece.pcurve, piece.from, middle), depth - 1, sum);
    refine(measured(*piece.pcurve, middle, piece.to), depth - 1, sum);
  }
};

} // namespace

FaceIntegral integrate_face(const TopoDS_Face &face, const gp_XYZ &apex) {
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  std::vector<TopoDS_Edge> edges;
  for (const auto &edge : explore(forward, TopAbs_EDGE))
    if (edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED)
      edges.push_back(TopoDS::Edge(edge));
  if (edges.empty()) return {};
  FaceIntegral sum = Integrator(forward, apex).around(edges);
  if (face.Orientation() == TopAbs_REVERSED) sum.volume = -sum.volume;
  return sum;
}

} // namespace tug
