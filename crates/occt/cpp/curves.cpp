// One edge from plain data.
#include "calls.hxx"
#include <BRepLib_MakeEdge.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>

namespace tug {
namespace {

using Curve = opencascade::handle<Geom_Curve>;

TColgp_Array1OfPnt points_of(const CurveData &data) {
  require(data.points.size() >= 2, "it needs at least two points");
  TColgp_Array1OfPnt points(1, data.points.size());
  for (int index = 1; index <= points.Size(); ++index)
    points(index) = to_gp(data.points[index - 1]);
  return points;
}

template <typename T, typename From> NCollection_Array1<T> array_of(const rust::Vec<From> &values) {
  NCollection_Array1<T> array(1, values.size());
  for (int index = 1; index <= array.Size(); ++index) array(index) = values[index - 1];
  return array;
}

TopoDS_Shape line(const TColgp_Array1OfPnt &ends) {
  require(ends(1).Distance(ends(2)) > 1e-6, "it has no length");
  return BRepLib_MakeEdge(ends(1), ends(2)).Shape();
}

TopoDS_Shape arc(const TColgp_Array1OfPnt &points) {
  const gp_Vec a(points(2), points(1)), b(points(2), points(3));
  require(a.CrossMagnitude(b) > 1e-9 * a.Magnitude() * b.Magnitude() + 1e-14,
          "its three points are in line");
  const GC_MakeArcOfCircle made(points(1), points(2), points(3));
  require(made.IsDone(), "no circle passes through its three points");
  return BRepLib_MakeEdge(made.Value()).Shape();
}

TopoDS_Shape conic(const CurveData &data) {
  gp_Ax2 axes = to_axes(data.frame);
  double along_x = data.numbers[0], along_y = data.numbers[1];
  double start = data.closed ? 0 : data.numbers[2];
  double sweep = data.closed ? 0 : std::fmod(data.numbers[3] - start, 2 * M_PI);
  require(data.closed || std::abs(data.numbers[3] - start) > 1e-9, "it has no length");
  if (sweep < 1e-9) sweep += 2 * M_PI;
  if (along_x < along_y) {
    axes.SetXDirection(axes.YDirection());
    std::swap(along_x, along_y);
    start -= M_PI / 2;
  }
  const Curve curve = along_x == along_y ? Curve(new Geom_Circle(axes, along_x))
                                         : Curve(new Geom_Ellipse(axes, along_x, along_y));
  return BRepLib_MakeEdge(curve, start, start + std::min(sweep, 2 * M_PI)).Shape();
}

TopoDS_Shape nurbs(const CurveData &data) {
  const auto poles = points_of(data);
  require(data.numbers.size() >= 2 && data.numbers.size() == data.multiplicities.size(),
          "it needs at least two knots, and a multiplicity for each");
  require(data.weights.empty() || data.weights.size() == data.points.size(),
          "it needs a weight for each pole");
  const auto knots = array_of<double>(data.numbers);
  const auto repeats = array_of<int>(data.multiplicities);
  const Curve curve = data.weights.empty()
                          ? new Geom_BSplineCurve(poles, knots, repeats, data.degree, data.closed)
                          : new Geom_BSplineCurve(poles, array_of<double>(data.weights), knots,
                                                  repeats, data.degree, data.closed);
  return BRepLib_MakeEdge(curve).Shape();
}

} // namespace

ShapeHandle edge(const CurveData &curve) {
  switch (curve.kind) {
  case CurveType::Line: return share(line(points_of(curve)));
  case CurveType::Circle: return share(arc(points_of(curve)));
  case CurveType::Ellipse: return share(conic(curve));
  default: return share(nurbs(curve));
  }
}

} // namespace tug
