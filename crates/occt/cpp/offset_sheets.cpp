// Each face's offset surface as an oversize sheet, for `make_cells` to trim.
#include "offset_surface.hxx"
#include "rebuild.hxx"
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepLib_MakeFace.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <ElSLib.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomLib.hxx>
#include <GeomLib_IsPlanarSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <algorithm>

namespace tug {

SurfaceHandle basis_surface(const TopoDS_Face &face) {
  const SurfaceHandle surface = BRep_Tool::Surface(face);
  const auto trimmed = opencascade::handle<Geom_RectangularTrimmedSurface>::DownCast(surface);
  return trimmed ? trimmed->BasisSurface() : surface;
}

SurfaceHandle extended_surface(const SurfaceHandle &surface, double margin) {
  if (!surface->IsKind(STANDARD_TYPE(Geom_BoundedSurface))) return surface;
  auto extended = opencascade::handle<Geom_BoundedSurface>::DownCast(surface->Copy());
  double bounds[4];
  surface->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
  for (const bool in_u : {true, false})
    for (const bool after : {false, true}) {
      const double at = bounds[(in_u ? 0 : 2) + after];
      const auto side = in_u ? surface->UIso(at) : surface->VIso(at);
      const double first = side->FirstParameter(), middle = (first + side->LastParameter()) / 2;
      const bool is_pole = side->Value(first).Distance(side->Value(middle)) < 1e-6;
      if (!is_pole && !(in_u ? surface->IsUClosed() : surface->IsVClosed()))
        GeomLib::ExtendSurfByLength(extended, margin, 1, in_u, after);
    }
  return extended;
}

SurfaceHandle offset_surface(const SurfaceHandle &surface, double distance) {
  if (distance == 0) return surface;
  // A rational circle is only C0 in its parameter, though its normal is continuous.
  const opencascade::handle<Geom_OffsetSurface> offset =
      new Geom_OffsetSurface(surface, distance, true);
  const SurfaceHandle analytic = offset->Surface();
  return analytic ? analytic : SurfaceHandle(offset);
}

namespace {

// A radius under this has shrunk to nothing. Millimetres.
constexpr double MIN_RADIUS = 1e-6;

// A rectangle of a surface's parameters: the lowest and highest u, then v.
struct Sheet {
  SurfaceHandle surface;
  double bounds[4];
  bool is_fixed[4] = {};

  void clamp_v(double low, double high) {
    bounds[2] = std::max(bounds[2], low), bounds[3] = std::min(bounds[3], high);
  }

  // A side that runs along a smooth edge stays where it is: carried on, it would graze the next
  // sheet, and such an intersection is not reliable.
  void fix_smooth_sides(const IndexedShape &shape, const TopoDS_Face &face, List<bool> smooth) {
    for (const auto &edge : explore(face, TopAbs_EDGE)) {
      if (!smooth[shape.all(EDGE).FindIndex(edge) - 1]) continue;
      const BRepAdaptor_Curve2d pcurve(TopoDS::Edge(edge), face);
      const double first = pcurve.FirstParameter(), span = pcurve.LastParameter() - first;
      for (int side = 0; side < 4; ++side) {
        const auto is_on = [&](double share) {
          return std::abs(pcurve.Value(first + span * share).Coord(1 + side / 2) - bounds[side]) <
                 1e-6;
        };
        is_fixed[side] |= is_on(0) && is_on(0.4) && is_on(1);
      }
    }
  }

  // Moves each free side out by about `margin` in space.
  void extend(double margin) {
    gp_Pnt point;
    gp_Vec speed[2];
    double limits[4];
    surface->D1((bounds[0] + bounds[1]) / 2, (bounds[2] + bounds[3]) / 2, point, speed[0],
                speed[1]);
    surface->Bounds(limits[0], limits[1], limits[2], limits[3]);
    for (const int axis : {0, 1}) {
      double &low = bounds[2 * axis], &high = bounds[2 * axis + 1];
      const double step = margin / std::max(speed[axis].Magnitude(), MIN_RADIUS);
      const bool is_periodic = axis ? surface->IsVPeriodic() : surface->IsUPeriodic();
      const double spare = limits[2 * axis + 1] - limits[2 * axis] - (high - low);
      const int free_sides = !is_fixed[2 * axis] + !is_fixed[2 * axis + 1];
      const double reach = is_periodic ? std::min(step, spare / std::max(free_sides, 1)) : step;
      if (!is_fixed[2 * axis]) low -= reach;
      if (!is_fixed[2 * axis + 1]) high += reach;
      if (!is_periodic)
        low = std::max(low, limits[2 * axis]), high = std::min(high, limits[2 * axis + 1]);
    }
  }

  // A cone's radius is R + v sin(a), and its offset's is larger by `growth` cos(a).
  void offset_cone(const gp_Cone &cone, double growth, double margin) {
    const double sine = std::sin(cone.SemiAngle()), cosine = std::cos(cone.SemiAngle());
    const double old_radius = cone.RefRadius() + (bounds[2] + bounds[3]) / 2 * sine;
    if (old_radius < 0) throw std::runtime_error("a cone lies beyond its own tip");
    const double apex = -(cone.RefRadius() + growth * cosine) / sine;
    gp_Ax3 axes = cone.Position();
    axes.Translate(gp_Vec(axes.Direction()) * (apex * cosine - growth * sine));
    surface = new Geom_ConicalSurface(axes, cone.SemiAngle(), 0);
    bounds[2] -= apex, bounds[3] -= apex;
    // A tip has no neighbour, but a grown cone must reach its own.
    if (std::abs(cone.RefRadius() + (bounds[sine > 0 ? 2 : 3] + apex) * sine) < 1e-5)
      bounds[sine > 0 ? 2 : 3] = 0;
    extend(margin);
    sine > 0 ? clamp_v(0, bounds[3]) : clamp_v(bounds[2], 0);
  }

  void offset_torus(const gp_Torus &torus, double growth, double margin) {
    const double ring = torus.MajorRadius(), tube = torus.MinorRadius() + growth;
    if (tube < MIN_RADIUS) return surface.Nullify();
    surface = new Geom_ToroidalSurface(torus.Position(), ring, tube);
    const double turn = 2 * M_PI * std::round((bounds[2] + bounds[3]) / (4 * M_PI));
    extend(margin);
    // Past this angle the tube would cross the axis.
    if (tube > ring) clamp_v(turn - std::acos(-ring / tube), turn + std::acos(-ring / tube));
  }

  // Leaves no surface where a radius is used up.
  void offset(double distance, double margin) {
    const GeomAdaptor_Surface old(surface);
    const auto growth = [&](const auto &round) { return round.Direct() ? distance : -distance; };
    switch (old.GetType()) {
    case GeomAbs_Cone: return offset_cone(old.Cone(), growth(old.Cone()), margin);
    case GeomAbs_Torus: return offset_torus(old.Torus(), growth(old.Torus()), margin);
    case GeomAbs_Cylinder:
      if (old.Cylinder().Radius() + growth(old.Cylinder()) < MIN_RADIUS) return surface.Nullify();
      break;
    case GeomAbs_Sphere:
      if (old.Sphere().Radius() + growth(old.Sphere()) < MIN_RADIUS) return surface.Nullify();
      break;
    default: break;
    }
    surface = offset_surface(extended_surface(surface, margin), distance);
    extend(margin);
  }

  // Lofts and sweeps make flat faces as splines, which would be slow to intersect.
  void use_plane_if_flat() {
    if (GeomAdaptor_Surface(surface).GetType() <= GeomAbs_Torus) return;
    const GeomLib_IsPlanarSurface test(surface, 1e-7);
    if (!test.IsPlanar()) return;
    gp_Pnt middle;
    gp_Vec du, dv;
    surface->D1((bounds[0] + bounds[1]) / 2, (bounds[2] + bounds[3]) / 2, middle, du, dv);
    const gp_Pln plane(gp_Ax3(middle, du.Crossed(dv), du));
    double flat[4] = {0, 0, 0, 0};
    constexpr int STEPS = 8;
    for (int i = 0; i <= STEPS; ++i)
      for (int j = 0; j <= STEPS; ++j) {
        double u = bounds[0] + (bounds[1] - bounds[0]) * i / STEPS;
        double v = bounds[2] + (bounds[3] - bounds[2]) * j / STEPS;
        ElSLib::Parameters(plane, surface->Value(u, v), u, v);
        flat[0] = std::min(flat[0], u), flat[1] = std::max(flat[1], u);
        flat[2] = std::min(flat[2], v), flat[3] = std::max(flat[3], v);
      }
    surface = new Geom_Plane(plane);
    std::copy_n(flat, 4, bounds);
    std::fill_n(is_fixed, 4, false);
  }
};

} // namespace

// `distances` has one for each face, out of the solid. `smooth` marks the edges whose two offset
// faces still meet there.
BuildResult offset_sheets(const IndexedShape &shape, List<double> distances, List<bool> smooth,
                          double margin) {
  Shapes faces;
  std::vector<uint32_t> sources;
  for (uint32_t index = 0; index < distances.size(); ++index) {
    const TopoDS_Face &face = TopoDS::Face(at(shape, {FACE, index}));
    Sheet sheet{basis_surface(face), {}};
    double *bounds = sheet.bounds;
    BRepTools::UVBounds(face, bounds[0], bounds[1], bounds[2], bounds[3]);
    sheet.fix_smooth_sides(shape, face, smooth);
    sheet.use_plane_if_flat();
    sheet.offset(along_surface_normal(face, distances[index]), margin);
    if (!sheet.surface || bounds[3] - bounds[2] < 1e-7) continue;
    faces.push_back(
        BRepLib_MakeFace(sheet.surface, bounds[0], bounds[1], bounds[2], bounds[3], 1e-7).Shape());
    sources.push_back(index);
  }
  HistoryRecorder recorder(compound_of(faces));
  for (size_t made = 0; made < faces.size(); ++made)
    recorder.link(faces[made], 0, {FACE, sources[made]}, LinkKind::Kept);
  return recorder.finish();
}

} // namespace tug
