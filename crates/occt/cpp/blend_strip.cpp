#include "blend_strip.hxx"
#include "shape_index.hxx"
#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_ToroidalSurface.hxx>

namespace tug {
namespace {

// Faces that meet within this angle of flat or of folded are left to OpenCASCADE. Radians.
constexpr double MIN_ANGLE = 0.1;
// So is a circle with a smaller radius, or a cone that rises or widens by less. Millimetres.
constexpr double MIN_SIZE = 1e-3;

gp_XYZ normal_beside(const TopoDS_Edge &edge, const BRepAdaptor_Surface &surface, double along) {
  if (surface.GetType() == GeomAbs_Plane) return outward(surface);
  double from, to;
  const auto pcurve = BRep_Tool::CurveOnSurface(edge, surface.Face(), from, to);
  require(!pcurve.IsNull(), "an edge has no curve on its face");
  const gp_Pnt2d uv = pcurve->Value(along);
  gp_Pnt point;
  gp_Vec du, dv;
  surface.D1(uv.X(), uv.Y(), point, du, dv);
  return du.Crossed(dv).XYZ().Normalized() *
         (surface.Face().Orientation() == TopAbs_REVERSED ? -1 : 1);
}

} // namespace

std::optional<Strip> Strip::of(const IndexedShape &shape, const Blend &blend,
                               const std::vector<Side> &sides, bool is_fillet) {
  const TopoDS_Edge &edge = TopoDS::Edge(at(shape, blend.edge));
  if (sides.size() != 2 || sides[0].face == sides[1].face || !BRep_Tool::SameParameter(edge))
    return {};
  const BRepAdaptor_Curve curve(edge);
  Strip strip;
  strip.blend = blend, strip.is_fillet = is_fillet;
  strip.is_straight = curve.GetType() == GeomAbs_Line;
  if (!strip.is_straight && curve.GetType() != GeomAbs_Circle) return {};
  strip.spine = strip.is_straight ? Handle(Geom_Curve)(new Geom_Line(curve.Line()))
                                  : Handle(Geom_Curve)(new Geom_Circle(curve.Circle()));
  strip.range[0] = curve.FirstParameter(), strip.range[1] = curve.LastParameter();
  Section &first = strip.first;
  first.corner = strip.spine->Value(strip.range[0]).XYZ();
  first.tangent = strip.spine->DN(strip.range[0], 1).XYZ().Normalized();

  // Seen from outside, a face lies to the left of its edges.
  gp_XYZ inward[2];
  int planes = 0;
  for (int side = 0; side < 2; ++side) {
    const Side &use = strip.sides[side] = sides[side ^ (sides[0].face != int(blend.face.index))];
    const BRepAdaptor_Surface surface(TopoDS::Face(shape.all(FACE)(use.face + 1)), false);
    if (surface.GetType() > GeomAbs_Cone || use.sense > TopAbs_REVERSED) return {};
    planes += surface.GetType() == GeomAbs_Plane;
    inward[side] = normal_beside(edge, surface, strip.range[0]).Crossed(first.tangent) *
                   (use.sense == TopAbs_REVERSED ? -1 : 1);
  }
  const double angle = gp_Vec(inward[0]).Angle(inward[1]);
  if (planes < 1 + strip.is_straight || angle < MIN_ANGLE || angle > M_PI - MIN_ANGLE) return {};

  double setbacks[2] = {blend.size, blend.other > 0 ? blend.other : blend.size};
  if (is_fillet)
    setbacks[0] = setbacks[1] = blend.size / std::tan(angle / 2);
  else if (blend.angle > 0) // The law of sines.
    setbacks[1] = blend.size * std::sin(blend.angle) / std::sin(blend.angle + angle);
  if (!(setbacks[1] > 0)) return {};
  for (int side = 0; side < 2; ++side)
    first.contacts[side] = first.corner + inward[side] * setbacks[side];
  first.center =
      first.corner + (inward[0] + inward[1]).Normalized() * (blend.size / std::sin(angle / 2));
  if (strip.is_straight ? strip.make_straight() : strip.make_round()) return strip;
  return {};
}

void Strip::swap_sides() {
  std::swap(sides[0], sides[1]);
  std::swap(first.contacts[0], first.contacts[1]);
}

bool Strip::make_straight() {
  const auto &[corner, tangent, center, contacts] = first;
  if (tangent.DotCross(contacts[0] - center, contacts[1] - center) < 0) swap_sides();
  const gp_XYZ back = tangent * range[0];
  for (int side = 0; side < 2; ++side) rails[side] = new Geom_Line(contacts[side] - back, tangent);
  across[0] = 0;
  if (is_fillet) {
    across[1] = gp_Vec(contacts[0] - center).Angle(contacts[1] - center);
    surface =
        new Geom_CylindricalSurface(gp_Ax3(center - back, tangent, contacts[0] - center), blend.size);
  } else {
    const gp_XYZ width = contacts[1] - contacts[0];
    across[1] = width.Modulus();
    surface = new Geom_Plane(gp_Ax3(contacts[0] - back, tangent.Crossed(width), tangent));
  }
  return true;
}

bool Strip::make_round() {
  const gp_Ax2 axes = opencascade::handle<Geom_Circle>::DownCast(spine)->Position();
  const gp_XYZ origin = axes.Location().XYZ(), up = axes.Direction().XYZ();
  const gp_XYZ out = (first.corner - origin).Normalized();
  // A point's radius and height.
  const auto flat = [&](const gp_XYZ &point) {
    return gp_XY(out.Dot(point - origin), up.Dot(point - origin));
  };
  const auto raised = [&](double height) { return axes.Translated(gp_Vec(up * height)); };
  const gp_XY center = flat(first.center);
  const auto arm = [&](int side) { return flat(first.contacts[side]) - center; };
  if ((is_fillet ? arm(0).Crossed(arm(1)) : arm(1).Y() - arm(0).Y()) < 0) swap_sides();
  for (int side = 0; side < 2; ++side) {
    const gp_XY contact = flat(first.contacts[side]);
    if (contact.X() < MIN_SIZE) return false;
    rails[side] = new Geom_Circle(raised(contact.Y()), contact.X());
  }
  if (is_fillet) {
    if (center.X() < MIN_SIZE) return false;
    across[0] = std::atan2(arm(0).Y(), arm(0).X());
    if (across[0] < -1e-12) across[0] += 2 * M_PI;
    across[1] = across[0] + gp_Vec2d(arm(0)).Angle(arm(1));
    surface = new Geom_ToroidalSurface(raised(center.Y()), center.X(), blend.size);
  } else {
    const gp_XY start = flat(first.contacts[0]), slope = arm(1) - arm(0);
    if (std::min(std::abs(slope.X()), slope.Y()) < MIN_SIZE) return false;
    across[0] = 0, across[1] = slope.Modulus();
    surface =
        new Geom_ConicalSurface(raised(start.Y()), std::atan2(slope.X(), slope.Y()), start.X());
  }
  return true;
}

Section Strip::section(double along) const {
  gp_Trsf motion;
  if (is_straight)
    motion.SetTranslation(gp_Vec(first.tangent * (along - range[0])));
  else
    motion.SetRotation(opencascade::handle<Geom_Circle>::DownCast(spine)->Axis(), along - range[0]);
  Section moved = first;
  for (gp_XYZ *point : {&moved.corner, &moved.center, &moved.contacts[0], &moved.contacts[1]})
    motion.Transforms(*point);
  moved.tangent = gp_Vec(first.tangent).Transformed(motion).XYZ();
  return moved;
}

gp_XY Strip::uv(double along, int side) const {
  return is_direct() ? gp_XY(along, across[side]) : gp_XY(across[side], along);
}

} // namespace tug
