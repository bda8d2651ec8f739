// A shape as FreeCAD stores it.
#include "storage.hxx"
#include "streams.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Tool.hxx>
#include <BinTools.hxx>
#include <BinTools_ShapeSet.hxx>
#include <ElCLib.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomLib.hxx>
#include <Geom_Circle.hxx>
#include <TopExp.hxx>
#include <TopoDS_Iterator.hxx>

namespace tug {
namespace {

// The same round edge, on a circle that has the directions of `axes`. It runs as `edge` does.
TopoDS_Shape reframed(const TopoDS_Edge &edge, const TopTools_ListOfShape &faces, gp_Ax2 axes) {
  const BRepAdaptor_Curve old(edge);
  axes.SetLocation(old.Circle().Location());
  const gp_Circ circle(axes, old.Circle().Radius());
  const bool is_flipped = axes.Direction().Dot(old.Circle().Axis().Direction()) < 0;
  const double from = old.FirstParameter(), to = old.LastParameter();
  double first = ElCLib::Parameter(circle, old.Value(is_flipped ? to : from));
  if (first > 2 * M_PI - 1e-9) first -= 2 * M_PI;
  const double last = first + to - from, tolerance = BRep_Tool::Tolerance(edge);

  BRep_Builder builder;
  TopoDS_Edge made;
  builder.MakeEdge(made, new Geom_Circle(circle), tolerance);
  for (const auto &each : faces) {
    const TopoDS_Face &face = TopoDS::Face(each);
    if (BRepAdaptor_Surface(face, false).GetType() == GeomAbs_Plane) continue;
    double start, end;
    opencascade::handle<Geom2d_Curve> shifted,
        pcurve = BRep_Tool::CurveOnSurface(edge, face, start, end);
    require(!pcurve.IsNull(), "an edge does not lie on its face");
    if (is_flipped) {
      start = pcurve->ReversedParameter(std::exchange(end, pcurve->ReversedParameter(start)));
      pcurve = pcurve->Reversed();
    }
    GeomLib::SameRange(Precision::PConfusion(), pcurve, start, end, first, last, shifted);
    builder.UpdateEdge(made, shifted, face, tolerance);
  }
  builder.Range(made, first, last);
  for (TopoDS_Iterator vertex(edge); vertex.More(); vertex.Next())
    builder.Add(made, is_flipped ? vertex.Value().Reversed() : vertex.Value());
  return is_flipped ? made.Reversed() : made;
}

} // namespace

// The shape stays where it is and keeps its numbers, but its outermost location becomes `location`.
rust::Vec<uint8_t> write_binary(const IndexedShape &shape, const Pose &location,
                                List<EntityRef> circles, List<Pose> frames) {
  const IndexedShape copy(copy_topology(shape.shape));
  TopTools_IndexedDataMapOfShapeListOfShape faces;
  TopExp::MapShapesAndUniqueAncestors(copy.shape, TopAbs_EDGE, TopAbs_FACE, faces);
  BRepTools_ReShape changes;
  for (size_t index = 0; index < circles.size(); ++index) {
    const TopoDS_Edge edge = TopoDS::Edge(at(copy, circles[index]).Oriented(TopAbs_FORWARD));
    changes.Replace(edge, reframed(edge, faces.FindFromKey(edge), to_axes(frames[index])));
  }
  const TopoDS_Shape placed = changes.Apply(copy.shape);
  const gp_Trsf outer = to_motion(location);
  const gp_Trsf inner = outer.Inverted() * placed.Location().Transformation();
  const TopoDS_Shape stored =
      BRepBuilderAPI_Transform(placed.Located({}), inner, true).Shape().Located(outer);

  // FreeCAD ends the file with three integers for the root, where OpenCASCADE has nine bytes.
  BinTools_ShapeSet all;
  // The reader of earlier versions seeks, which FreeCAD's stream out of the archive cannot do.
  all.SetFormatNb(BinTools_FormatVersion_VERSION_3);
  const int root = all.Add(stored);
  std::ostringstream stream;
  all.Write(stream);
  for (const int number : {root, all.Locations().Index(stored.Location()), int(stored.Orientation())})
    BinTools::PutInteger(stream, number);
  return to_bytes(stream);
}

} // namespace tug
