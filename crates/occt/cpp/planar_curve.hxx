// The curves of a profile, in space and in the coordinates of its plane.
#pragma once
#include "calls.hxx"
#include <BRep_Tool.hxx>
#include <BndLib_Add2dCurve.hxx>
#include <Bnd_Box2d.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <GeomAPI.hxx>
#include <gp_Pln.hxx>

namespace tug {

constexpr double CONFUSION = 1e-7;

struct EdgeCurve {
  opencascade::handle<Geom_Curve> curve;
  double first, last;

  explicit EdgeCurve(const ShapeHandle &edge) {
    curve = BRep_Tool::Curve(TopoDS::Edge(edge.indexed->shape), first, last);
    require(!curve.IsNull(), "an edge has no length");
  }
  gp_Pnt at(double share) const { return curve->Value(first + (last - first) * share); }
};

// One curve in the coordinates of the plane.
struct PlanarCurve {
  Geom2dAdaptor_Curve curve;
  Bnd_Box2d box;
  size_t chain;

  gp_Pnt2d at(double share) const {
    return curve.Value(curve.FirstParameter() * (1 - share) + curve.LastParameter() * share);
  }
  double size() const { return std::sqrt(box.SquareExtent()); }
};

inline std::vector<PlanarCurve> project_to_plane(List<ShapeHandle> edges, List<ChainStep> steps,
                                                 const gp_Pln &plane) {
  std::vector<PlanarCurve> curves(edges.size());
  size_t chains = 0;
  for (const ChainStep &step : steps) {
    const EdgeCurve curve(edges[step.curve]);
    for (const double share : {0.0, 0.3, 0.6, 1.0})
      require(plane.Distance(curve.at(share)) < 1e-5, "its curves are not in one plane");
    PlanarCurve &planar = curves[step.curve];
    planar.curve.Load(GeomAPI::To2d(curve.curve, plane), curve.first, curve.last);
    BndLib_Add2dCurve::Add(planar.curve, CONFUSION, planar.box);
    chains += step.starts_chain;
    planar.chain = chains - 1;
  }
  return curves;
}

} // namespace tug
