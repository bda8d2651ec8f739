// An offset under the same topology, whose edges are fitted through points that lie on both of
// their offset surfaces. It needs no surface intersection, so it also serves an edge that fades
// from sharp to smooth, as in a loft from a rectangle to a circle.
#include "offset_surface.hxx"
#include "rebuild.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRepLib.hxx>
#include <BRepTools_Modification.hxx>
#include <BRepTools_Modifier.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAPI_Interpolate.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Geom_BSplineCurve.hxx>
#include <TopExp.hxx>
#include <TopoDS_Vertex.hxx>

namespace tug {
namespace {

// Spans of a fitted edge. A cubic through a quarter circle is then good to 1e-8 of its radius.
constexpr int SPANS = 48;
// How far a fitted point may stay from its surfaces. Millimetres.
constexpr double MAX_GAP = 1e-3;

// The foot of a point on one offset surface.
struct Foot {
  SurfaceHandle surface;
  gp_Pnt2d uv;
  gp_XYZ normal;
  double height = 0;

  // Gauss-Newton from the last foot, which keeps it on its own side of a seam.
  void project(const gp_XYZ &point) {
    for (int round = 0; round < 20; ++round) {
      gp_Pnt on;
      gp_Vec du, dv;
      surface->D1(uv.X(), uv.Y(), on, du, dv);
      const gp_Vec gap(on, point), cross = du.Crossed(dv);
      const double area = cross.SquareMagnitude();
      require(area > 1e-20, "a face has a point with no normal");
      normal = cross.XYZ() / std::sqrt(area), height = normal.Dot(gap.XYZ());
      if (gap.CrossMagnitude(normal) < 1e-10) return;
      uv.ChangeCoord() += gp_XY(gap.Crossed(dv).Dot(cross), du.Crossed(gap).Dot(cross)) / area;
    }
  }
};

// The nearest point on all the surfaces: (sum n n^T + damping I) step = -sum height n. The damping
// keeps the point still along the directions that tangent surfaces leave free.
gp_Pnt settle(gp_XYZ point, std::vector<Foot> &feet) {
  constexpr double DAMPING = 1e-7;
  for (int round = 0;; ++round) {
    gp_Mat matrix;
    matrix.SetDiagonal(DAMPING, DAMPING, DAMPING);
    gp_XYZ pull;
    double gap = 0;
    for (Foot &foot : feet) {
      foot.project(point);
      gp_Mat square;
      square.SetDot(foot.normal);
      matrix += square, pull -= foot.normal * foot.height;
      gap = std::max(gap, std::abs(foot.height));
    }
    if (gap < 1e-8 || round == 30) {
      require(gap < MAX_GAP, "its faces no longer meet");
      return point;
    }
    point += pull.Multiplied(matrix.Inverted());
  }
}

struct EdgeSide {
  int face;
  TopAbs_Orientation sense;
  opencascade::handle<Geom2d_Curve> pcurve;
};

struct Edge {
  std::vector<EdgeSide> coedges;
  opencascade::handle<Geom_Curve> curve;
};

class FittedOffset : public BRepTools_Modification {
public:
  FittedOffset(const IndexedShape &shape, List<double> distances)
      : shape(shape), edges(shape.all(EDGE).Extent()) {
    double margin = 0;
    for (const double distance : distances) margin = std::max(margin, 3 * std::abs(distance));
    for (int index = 0; index < int(distances.size()); ++index) {
      const TopoDS_Face &face = TopoDS::Face(shape.all(FACE)(index + 1));
      surfaces.push_back(offset_surface(extended_surface(basis_surface(face), margin),
                                        along_surface_normal(face, distances[index])));
      const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
      for (const auto &edge : explore(forward, TopAbs_EDGE)) {
        require(!BRep_Tool::Degenerated(TopoDS::Edge(edge)), "a face has a point with no normal");
        double first, last;
        edges[index_of(edge, EDGE)].coedges.push_back(
            {index, edge.Orientation(),
             BRep_Tool::CurveOnSurface(TopoDS::Edge(edge), forward, first, last)});
      }
    }
    move_vertices();
    for (int index = 0; index < int(edges.size()); ++index) fit_edge(index);
  }

  bool NewSurface(const TopoDS_Face &face, SurfaceHandle &surface, TopLoc_Location &location,
                  double &tolerance, bool &reverse_wires, bool &reverse_face) override {
    surface = surfaces[index_of(face, FACE)], location.Identity();
    tolerance = BRep_Tool::Tolerance(face), reverse_wires = reverse_face = false;
    return true;
  }
  bool NewCurve(const TopoDS_Edge &edge, opencascade::handle<Geom_Curve> &curve,
                TopLoc_Location &location, double &tolerance) override {
    curve = edges[index_of(edge, EDGE)].curve, location.Identity();
    tolerance = BRep_Tool::Tolerance(edge);
    return true;
  }
  bool NewPoint(const TopoDS_Vertex &vertex, gp_Pnt &point, double &tolerance) override {
    point = points[index_of(vertex, VERTEX)], tolerance = BRep_Tool::Tolerance(vertex);
    return true;
  }
  bool NewCurve2d(const TopoDS_Edge &edge, const TopoDS_Face &face, const TopoDS_Edge &,
                  const TopoDS_Face &, opencascade::handle<Geom2d_Curve> &pcurve,
                  double &tolerance) override {
    const bool flips = face.Orientation() == TopAbs_REVERSED;
    const auto sense = flips ? TopAbs::Reverse(edge.Orientation()) : edge.Orientation();
    pcurve.Nullify();
    for (const EdgeSide &coedge : edges[index_of(edge, EDGE)].coedges)
      if (coedge.face == index_of(face, FACE) && (!pcurve || coedge.sense == sense))
        pcurve = coedge.pcurve;
    tolerance = BRep_Tool::Tolerance(edge);
    return true;
  }
  bool NewParameter(const TopoDS_Vertex &, const TopoDS_Edge &, double &, double &) override {
    return false;
  }
  GeomAbs_Shape Continuity(const TopoDS_Edge &, const TopoDS_Face &, const TopoDS_Face &,
                           const TopoDS_Edge &, const TopoDS_Face &, const TopoDS_Face &) override {
    return GeomAbs_C0;
  }

private:
  const IndexedShape &shape;
  std::vector<SurfaceHandle> surfaces;
  std::vector<Edge> edges;
  std::vector<gp_Pnt> points;

  int index_of(const TopoDS_Shape &entity, int kind) const {
    return shape.all(kind).FindIndex(entity) - 1;
  }
  TopoDS_Edge edge_at(int index) const {
    return TopoDS::Edge(shape.all(EDGE)(index + 1).Oriented(TopAbs_FORWARD));
  }
  void add_feet(std::vector<Foot> &feet, int edge, double parameter) const {
    for (const EdgeSide &coedge : edges[edge].coedges)
      feet.push_back({surfaces[coedge.face], coedge.pcurve->Value(parameter), {}});
  }

  void move_vertices() {
    std::vector<std::vector<Foot>> feet(shape.all(VERTEX).Extent());
    for (int index = 0; index < int(edges.size()); ++index) {
      double first, last;
      BRep_Tool::Range(edge_at(index), first, last);
      add_feet(feet[index_of(TopExp::FirstVertex(edge_at(index)), VERTEX)], index, first);
      add_feet(feet[index_of(TopExp::LastVertex(edge_at(index)), VERTEX)], index, last);
    }
    for (size_t index = 0; index < feet.size(); ++index)
      points.push_back(
          settle(BRep_Tool::Pnt(TopoDS::Vertex(shape.all(VERTEX)(index + 1))).XYZ(), feet[index]));
  }

  gp_Pnt moved_point(int edge, const BRepAdaptor_Curve &old, double parameter,
                     std::vector<Foot> &feet) const {
    feet.clear();
    add_feet(feet, edge, parameter);
    return settle(old.Value(parameter).XYZ(), feet);
  }

  // Each sample moves square to the edge, and then along it by a blend of how its ends must.
  void fit_edge(int index) {
    const TopoDS_Edge edge = edge_at(index);
    const BRepAdaptor_Curve old(edge);
    const double first = old.FirstParameter(), last = old.LastParameter();
    std::vector<Foot> feet;
    const gp_XYZ slides[] = {points[index_of(TopExp::FirstVertex(edge), VERTEX)].XYZ() -
                                 moved_point(index, old, first, feet).XYZ(),
                             points[index_of(TopExp::LastVertex(edge), VERTEX)].XYZ() -
                                 moved_point(index, old, last, feet).XYZ()};
    const opencascade::handle<TColStd_HArray1OfReal> parameters =
        new TColStd_HArray1OfReal(1, SPANS + 1);
    const opencascade::handle<TColgp_HArray1OfPnt> samples = new TColgp_HArray1OfPnt(1, SPANS + 1);
    std::vector<opencascade::handle<TColgp_HArray1OfPnt2d>> uvs;
    for (size_t use = 0; use < feet.size(); ++use)
      uvs.push_back(new TColgp_HArray1OfPnt2d(1, SPANS + 1));
    for (int step = 0; step <= SPANS; ++step) {
      const double share = double(step) / SPANS, parameter = first + (last - first) * share;
      const gp_XYZ square = moved_point(index, old, parameter, feet).XYZ();
      parameters->SetValue(step + 1, parameter);
      samples->SetValue(step + 1,
                        settle(square + slides[0] * (1 - share) + slides[1] * share, feet));
      for (size_t use = 0; use < feet.size(); ++use) uvs[use]->SetValue(step + 1, feet[use].uv);
    }
    GeomAPI_Interpolate curve(samples, parameters, false, 1e-9);
    curve.Perform();
    edges[index].curve = curve.Curve();
    for (size_t use = 0; use < feet.size(); ++use) {
      Geom2dAPI_Interpolate pcurve(uvs[use], parameters, false, 1e-12);
      pcurve.Perform();
      edges[index].coedges[use].pcurve = pcurve.Curve();
    }
  }
};

} // namespace

// `distances` has one for each face, out of the solid.
BuildResult fit_offset(const IndexedShape &shape, List<double> distances) {
  const IndexedShape copy(copy_topology(shape.shape));
  const BRepTools_Modifier modifier(copy.shape, new FittedOffset(copy, distances));
  require(modifier.IsDone(), "its faces no longer meet");
  const TopoDS_Shape result = modifier.ModifiedShape(copy.shape);
  // This measures how far each fitted edge strays from its faces, and sets its tolerance to that.
  BRepLib::SameParameter(result, 1e-5, true);
  BRepLib::UpdateInnerTolerances(result);
  HistoryRecorder recorder(result);
  each_entity(copy, [&](const TopoDS_Shape &entity, EntityRef slot) {
    recorder.link(modifier.ModifiedShape(entity), 0, slot, LinkKind::Kept);
  });
  return recorder.finish();
}

} // namespace tug
