// A profile screwed along z, with surfaces written down directly. OpenCASCADE's pipe only
// approximates them, so a thread that lies on its rod would cross it everywhere.
#include "rebuild.hxx"
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepLib.hxx>
#include <BRepLib_MakeEdge.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRepLib_MakeSolid.hxx>
#include <BRepLib_MakeWire.hxx>
#include <BRep_Tool.hxx>
#include <GCE2d_MakeSegment.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopoDS_Solid.hxx>
#include <array>
#include <complex>

namespace tug {
namespace {

using Complex = std::complex<double>;

// A Hermite span of degree 7 over 30 degrees stays within (pi/12)^8 / 8! = 6e-10 of the unit
// circle.
constexpr int DEGREE = 7;
constexpr double MAX_SPAN = M_PI / 6;

// The first four Bezier poles of exp(i a) from `angle` over `span`. Their k-th difference is the
// k-th derivative times span^k (7 - k)! / 7!.
std::array<Complex, 4> hermite_poles(double angle, double span) {
  const Complex d0 = std::polar(1.0, angle), step(0, span);
  const Complex d1 = d0 * step / 7.0, d2 = d1 * step / 6.0, d3 = d2 * step / 5.0;
  return {d0, d0 + d1, d0 + 2.0 * d1 + d2, d0 + 3.0 * d1 + 3.0 * d2 + d3};
}

// The motion p -> Rz(sense a) p + (0, 0, rise a), for angles a from 0 up.
struct Screw {
  double sense, rise;

  gp_Trsf motion(double angle) const {
    gp_Trsf turn;
    turn.SetRotation(gp::OZ(), sense * angle);
    turn.SetTranslationPart(gp_Vec(0, 0, rise * angle));
    return turn;
  }

  // The motion is linear in p, so each pole of the curve moves along a spline helix of its own.
  TopoDS_Face helicoid(const Geom_BSplineCurve &curve, double from, double to) const {
    const int spans = std::max(1.0, std::ceil((to - from) / MAX_SPAN - 1e-9));
    const double span = (to - from) / spans;
    TColgp_Array2OfPnt poles(1, curve.NbPoles(), 1, DEGREE * spans + 1);
    TColStd_Array2OfReal weights(1, curve.NbPoles(), 1, DEGREE * spans + 1);
    TColStd_Array1OfReal knots(1, spans + 1);
    TColStd_Array1OfInteger multiplicities(1, spans + 1);
    for (int index = 0; index <= spans; ++index) {
      knots(index + 1) = from + span * index;
      multiplicities(index + 1) = DEGREE + (index == 0 || index == spans);
    }
    for (int index = 0; index < spans; ++index) {
      const auto head = hermite_poles(sense * knots(index + 1), sense * span);
      const auto tail = hermite_poles(sense * knots(index + 2), -sense * span);
      for (int k = 0; k <= DEGREE; ++k)
        for (int row = 1; row <= curve.NbPoles(); ++row) {
          const gp_Pnt &pole = curve.Pole(row);
          const Complex xy = Complex(pole.X(), pole.Y()) * (k < 4 ? head[k] : tail[DEGREE - k]);
          const double z = pole.Z() + rise * (knots(index + 1) + span * k / DEGREE);
          poles(row, DEGREE * index + k + 1) = gp_Pnt(xy.real(), xy.imag(), z);
          weights(row, DEGREE * index + k + 1) = curve.Weight(row);
        }
    }
    const opencascade::handle<Geom_BSplineSurface> surface =
        new Geom_BSplineSurface(poles, weights, curve.Knots(), knots, curve.Multiplicities(),
                                multiplicities, curve.Degree(), DEGREE, curve.IsPeriodic());
    // The spans join with three derivatives, which the knots must say.
    for (int index = 2; index <= spans; ++index) surface->RemoveVKnot(index, DEGREE - 3, 1e-7);
    return BRepLib_MakeFace(surface, 1e-7).Face();
  }

  // What a line parallel to the axis sweeps: a band of a true cylinder.
  TopoDS_Face band(const gp_Pnt &low, const gp_Pnt &high, double from, double to) const {
    const gp_Vec out(low.X(), low.Y(), 0);
    const opencascade::handle<Geom_Surface> cylinder =
        new Geom_CylindricalSurface(gp_Ax3(gp_Pnt(), gp::DZ(), out), out.Magnitude());
    const double left = sense > 0 ? from : to, right = sense > 0 ? to : from;
    const double turns = 2 * M_PI * std::floor(sense * left / (2 * M_PI) + 1e-9);
    const auto corner = [&](double angle, const gp_Pnt &end) {
      return gp_Pnt2d(sense * angle - turns, end.Z() + rise * angle);
    };
    const gp_Pnt2d corners[] = {corner(left, low), corner(right, low), corner(right, high),
                                corner(left, high)};
    BRepLib_MakeWire wire;
    for (int side = 0; side < 4; ++side) {
      const TopoDS_Edge edge = BRepLib_MakeEdge(
          GCE2d_MakeSegment(corners[side], corners[(side + 1) % 4]).Value(), cylinder);
      BRepLib::BuildCurve3d(edge, 1e-7, GeomAbs_C1, 14, 100);
      wire.Add(edge);
    }
    return BRepLib_MakeFace(cylinder, wire.Wire()).Face();
  }

  TopoDS_Face side(const Geom_BSplineCurve &curve, double from, double to) const {
    gp_Pnt start = curve.StartPoint(), end = curve.EndPoint();
    if (curve.NbPoles() > 2 || std::hypot(start.X() - end.X(), start.Y() - end.Y()) > 1e-7)
      return helicoid(curve, from, to);
    if (start.Z() > end.Z()) std::swap(start, end);
    return band(start, end, from, to);
  }
};

// An edge as a spline, with its heights scaled by `squeeze`.
opencascade::handle<Geom_BSplineCurve> spline_of(const TopoDS_Shape &edge, double squeeze) {
  double first, last;
  const auto basis = BRep_Tool::Curve(TopoDS::Edge(edge), first, last);
  const auto curve = GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(basis, first, last));
  for (int index = 1; index <= curve->NbPoles(); ++index) {
    const gp_Pnt pole = curve->Pole(index);
    curve->SetPole(index, gp_Pnt(pole.X(), pole.Y(), pole.Z() * squeeze));
  }
  return curve;
}

// A loop as a face, with its heights scaled by `squeeze`.
TopoDS_Face cap_of(const TopoDS_Shape &wire, double squeeze) {
  if (squeeze == 1) return BRepLib_MakeFace(TopoDS::Wire(copy_topology(wire)), true).Face();
  TopTools_ListOfShape edges;
  for (const auto &edge : explore(wire, TopAbs_EDGE)) {
    const auto curve = spline_of(edge, squeeze);
    edges.Append(curve->NbPoles() > 2
                     ? BRepLib_MakeEdge(curve).Shape()
                     : BRepLib_MakeEdge(curve->StartPoint(), curve->EndPoint()).Shape());
  }
  BRepLib_MakeWire joined;
  joined.Add(edges);
  return BRepLib_MakeFace(joined.Wire(), true).Face();
}

} // namespace

// One loop of the profile, with a face for each edge and turn. The profile's heights are first
// scaled by `squeeze`.
BuildResult screw(const IndexedShape &profile, size_t loop, double pitch, double turns,
                  bool left_handed, double squeeze) {
  const Screw screw{left_handed ? -1.0 : 1.0, pitch / (2 * M_PI)};
  const ProfileLoop outline = profile_loops(profile).at(loop);
  const TopoDS_Shape &wire = outline.wire.indexed->shape;
  struct Piece {
    TopoDS_Shape face;
    EntityRef source;
    LinkKind relation;
  };
  const TopoDS_Face cap = cap_of(wire, squeeze);
  BRepBuilderAPI_Transform last(cap, screw.motion(2 * M_PI * turns), true);
  std::vector<Piece> pieces{{cap, {FACE, outline.face}, LinkKind::First}};
  for (double done = 0; done < turns;) {
    const double next = turns - done < 1.01 ? turns : done + 1;
    for (const auto &edge : explore(wire, TopAbs_EDGE))
      pieces.push_back({screw.side(*spline_of(edge, squeeze), 2 * M_PI * done, 2 * M_PI * next),
                        {EDGE, uint32_t(profile.all(EDGE).FindIndex(edge) - 1)},
                        LinkKind::Generated});
    done = next;
  }
  pieces.push_back({last.Shape(), pieces[0].source, LinkKind::Last});
  BRepBuilderAPI_Sewing sewing(std::max(1e-6, 2 * tolerance(profile)), true, true, false);
  for (const Piece &piece : pieces) sewing.Add(piece.face);
  sewing.Perform();
  const Shapes shells = explore(sewing.SewedShape(), TopAbs_SHELL);
  require(shells.size() == 1 && sewing.NbFreeEdges() == 0, "its turns do not join");
  TopoDS_Solid solid = BRepLib_MakeSolid(TopoDS::Shell(shells[0])).Solid();
  if (volume(IndexedShape(solid)) < 0)
    solid = BRepLib_MakeSolid(TopoDS::Shell(shells[0].Reversed())).Solid();
  HistoryRecorder recorder(solid);
  for (const Piece &piece : pieces)
    recorder.link(sewing.Modified(piece.face), 0, piece.source, piece.relation);
  return recorder.finish();
}

} // namespace tug
