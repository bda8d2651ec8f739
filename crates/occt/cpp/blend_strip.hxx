// The face that replaces one edge in a fillet or chamfer whose surfaces have a closed form.
#pragma once
#include "common.hxx"
#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <optional>

namespace tug {

// One use of an edge: the face's number, and which way that face runs along it.
struct Side {
  int face;
  TopAbs_Orientation sense;
};

// The cross-section at one place of the edge. The ball's centre is only a fillet's.
struct Section {
  gp_XYZ corner, tangent, center, contacts[2];
};

// A straight edge between planes, or a circular one between a plane and a cylinder or cone. Either
// has the same cross-section all along. Its *rails* are the curves where the blend meets its sides,
// and have the edge's parameter.
class Strip {
public:
  // None if the edge is of another kind. `blend.face` is the side of its first distance.
  static std::optional<Strip> of(const IndexedShape &shape, const Blend &blend,
                                 const std::vector<Side> &sides, bool is_fillet);

  Blend blend;
  Side sides[2];
  bool is_fillet, is_straight;
  double range[2];
  opencascade::handle<Geom_Surface> surface;
  opencascade::handle<Geom_Curve> rails[2];

  Section section(double along) const;
  // Whether its parameters run along the edge and then across it, and not the other way round.
  bool is_direct() const { return !(is_fillet && is_straight); }
  // The parameters of the place on a rail.
  gp_XY uv(double along, int side) const;

private:
  opencascade::handle<Geom_Curve> spine;
  Section first;
  // The parameter across the strip at each rail.
  double across[2];

  bool make_straight();
  bool make_round();
  void swap_sides();
};

} // namespace tug
