// A shape with its vertices shifted along one direction. Every entity keeps its number, and those
// that stay are shared.
#include "shape_index.hxx"
#include "shortcuts.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_Line.hxx>
#include <Geom_Line.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <map>

namespace tug {
namespace {

template <typename T> using Ref = opencascade::handle<T>;

class Stretcher {
public:
  Stretcher(const IndexedShape &shape, const gp_XYZ &along, List<double> shifts, List<bool> walls)
      : shape(shape), along(along), shifts(shifts), first_faces(shape.all(EDGE).Extent(), -1) {
    for (int index = 0; index < shape.all(VERTEX).Extent(); ++index) add_vertex(index);
    for (int index = 0; index < shape.all(EDGE).Extent(); ++index) add_edge(index);
    for (int index = 0; index < shape.all(FACE).Extent(); ++index) add_face(index, walls[index]);
  }

  TopoDS_Shape counterpart(const TopoDS_Shape &old) const {
    const TopAbs_ShapeEnum type = old.ShapeType();
    const int kind = type == TopAbs_VERTEX ? VERTEX : type == TopAbs_EDGE ? EDGE : FACE;
    if (kind != FACE || type == TopAbs_FACE) {
      const TopoDS_Shape &found = made[kind][shape.all(kind).FindIndex(old) - 1];
      return found.IsNull() ? old : found.Oriented(old.Orientation());
    }
    TopoDS_Shape whole = old.EmptyCopied().Located({}).Oriented(TopAbs_FORWARD);
    fill(whole, old);
    return whole.Oriented(old.Orientation());
  }

private:
  // How far the two ends of an edge go.
  struct Ends {
    double first, last;
  };

  const IndexedShape &shape;
  const gp_XYZ along;
  const List<double> shifts;
  BRep_Builder builder;
  // Null for what stays.
  Shapes made[3];
  std::vector<Ends> ends;
  std::vector<int> first_faces;
  // Faces that shared a surface go on doing so, since that is how splines are known to be flush.
  std::map<std::tuple<const Geom_Surface *, size_t, double>, Ref<Geom_Surface>> surfaces;

  void fill(TopoDS_Shape &whole, const TopoDS_Shape &old) const {
    for (TopoDS_Iterator child(old, false); child.More(); child.Next())
      builder.Add(whole, counterpart(child.Value()));
    whole.Closed(old.Closed());
  }

  template <typename Geometry>
  Ref<Geometry> shifted(const Geometry &geometry, const TopLoc_Location &location,
                        double shift) const {
    gp_Trsf motion;
    motion.SetTranslation(gp_Vec(along * shift));
    return Ref<Geometry>::DownCast(geometry.Transformed(motion * location.Transformation()));
  }

  void add_vertex(int index) {
    const TopoDS_Vertex &old = TopoDS::Vertex(shape.all(VERTEX)(index + 1));
    TopoDS_Vertex vertex;
    if (shifts[index] != 0)
      builder.MakeVertex(vertex, BRep_Tool::Pnt(old).XYZ() + along * shifts[index],
                         BRep_Tool::Tolerance(old));
    made[VERTEX].push_back(vertex);
  }

  void add_edge(int index) {
    const TopoDS_Edge old = TopoDS::Edge(shape.all(EDGE)(index + 1).Oriented(TopAbs_FORWARD));
    const auto shift = [&](const TopoDS_Vertex &end) {
      require(!end.IsNull(), "an edge has no end");
      return shifts[shape.all(VERTEX).FindIndex(end) - 1];
    };
    const Ends by{shift(TopExp::FirstVertex(old)), shift(TopExp::LastVertex(old))};
    ends.push_back(by);
    TopoDS_Edge edge;
    if (by.first != 0 || by.last != 0) {
      require(BRep_Tool::SameRange(old) && BRep_Tool::SameParameter(old), "an edge is unsound");
      TopLoc_Location location;
      double from, to;
      Ref<Geom_Curve> curve = BRep_Tool::Curve(old, location, from, to);
      BRep_Tool::Range(old, from, to);
      if (by.first != by.last) {
        const gp_Lin line = BRepAdaptor_Curve(old).Line();
        const double sense = line.Direction().XYZ().Dot(along);
        curve = new Geom_Line(line), from += by.first * sense, to += by.last * sense;
      } else if (!curve.IsNull()) {
        curve = shifted(*curve, location, by.first);
      }
      builder.MakeEdge(edge);
      builder.UpdateEdge(edge, curve, BRep_Tool::Tolerance(old));
      builder.Degenerated(edge, BRep_Tool::Degenerated(old));
      builder.Range(edge, from, to);
      fill(edge, old);
    }
    made[EDGE].push_back(edge);
  }

  // `rate` is how the face's parameters change for a unit of the shift.
  Ref<Geom2d_Curve> pcurve(const TopoDS_Shape &edge, const TopoDS_Face &face, int number,
                           const gp_XY &rate) const {
    double from, to;
    const auto old = BRep_Tool::CurveOnSurface(TopoDS::Edge(edge), face, from, to);
    require(!old.IsNull(), "an edge has no curve on its face");
    if (ends[number].first != ends[number].last) {
      const gp_XY start = old->Value(from).XY(), way = (old->Value(to).XY() - start).Normalized();
      return new Geom2d_Line(start - way * from, way);
    }
    if (rate.SquareModulus() == 0) return old;
    return Ref<Geom2d_Curve>::DownCast(old->Translated(gp_Vec2d(rate * ends[number].first)));
  }

  void add_face(int index, bool is_wall) {
    const TopoDS_Face old = TopoDS::Face(shape.all(FACE)(index + 1).Oriented(TopAbs_FORWARD));
    std::vector<int> moved;
    for (TopExp_Explorer each(old, TopAbs_EDGE); each.More(); each.Next())
      if (const int edge = shape.all(EDGE).FindIndex(each.Current()) - 1; !made[EDGE][edge].IsNull())
        moved.push_back(edge);
    TopoDS_Face &face = TopoDS::Face(made[FACE].emplace_back());
    if (moved.empty()) return;

    TopLoc_Location location;
    const Ref<Geom_Surface> &surface = BRep_Tool::Surface(old, location);
    const BRepAdaptor_Surface kind(old, false);
    gp_XY rate(0, 0);
    if (is_wall) {
      require(!surface->IsKind(STANDARD_TYPE(Geom_RectangularTrimmedSurface)), "a wall has bounds");
      builder.MakeFace(face, surface, location, BRep_Tool::Tolerance(old));
      if (kind.GetType() == GeomAbs_Cylinder)
        rate.SetY(kind.Cylinder().Axis().Direction().XYZ().Dot(along));
      else if (kind.GetType() == GeomAbs_SurfaceOfExtrusion)
        rate.SetY(kind.Direction().XYZ().Dot(along));
    } else {
      const double shift = ends[moved[0]].first;
      Ref<Geom_Surface> &image = surfaces[{surface.get(), location.HashCode(), shift}];
      if (image.IsNull()) image = shifted(*surface, location, shift);
      builder.MakeFace(face, image, BRep_Tool::Tolerance(old));
    }
    fill(face, old);
    for (const int edge : moved) {
      if (kind.GetType() != GeomAbs_Plane) add_pcurves(edge, old, face, rate);
      copy_continuity(edge, index);
    }
  }

  void add_pcurves(int number, const TopoDS_Face &old, const TopoDS_Face &face, const gp_XY &rate) {
    const TopoDS_Edge before = TopoDS::Edge(shape.all(EDGE)(number + 1).Oriented(TopAbs_FORWARD));
    const TopoDS_Edge &edge = TopoDS::Edge(made[EDGE][number]);
    double from, to;
    BRep_Tool::Range(BRep_Tool::Degenerated(edge) ? before : edge, from, to);
    const auto forward = pcurve(before, old, number, rate);
    if (BRep_Tool::IsClosed(before, old))
      builder.UpdateEdge(edge, forward, pcurve(before.Reversed(), old, number, rate), face, 0);
    else
      builder.UpdateEdge(edge, forward, face, 0);
    builder.Range(edge, face, from, to);
  }

  // A later fillet goes by this to tell which edges are smooth.
  void copy_continuity(int number, int face) {
    const int other = std::exchange(first_faces[number], face);
    if (other < 0) return;
    const TopoDS_Edge &old = TopoDS::Edge(shape.all(EDGE)(number + 1));
    const auto &faces = shape.all(FACE);
    const GeomAbs_Shape order =
        BRep_Tool::Continuity(old, TopoDS::Face(faces(other + 1)), TopoDS::Face(faces(face + 1)));
    if (order != GeomAbs_C0)
      builder.Continuity(TopoDS::Edge(made[EDGE][number]), TopoDS::Face(made[FACE][other]),
                         TopoDS::Face(made[FACE][face]), order);
  }
};

} // namespace

ShapeHandle stretched(const IndexedShape &shape, Xyz along, List<double> shifts, List<bool> walls) {
  return share(Stretcher(shape, to_gp(along), shifts, walls).counterpart(shape.shape));
}

} // namespace tug
