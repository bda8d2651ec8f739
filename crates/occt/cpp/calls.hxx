// What src/ffi/calls.rs declares, and the one place where exceptions become errors.
#pragma once
#include "common.hxx"
#include <Standard_Failure.hxx>

namespace tug {
// The cause of the exception that is being handled, in plain words.
const char *current_cause();
} // namespace tug

namespace rust::behavior {
template <typename Try, typename Fail> static void trycatch(Try &&run, Fail &&fail) noexcept try {
  run();
} catch (...) {
  fail(tug::current_cause());
}
} // namespace rust::behavior

namespace tug {

// shape.cpp
ShapeHandle adopt(const TopoDS_Shape &shape);
size_t count(const IndexedShape &shape, uint8_t kind);
Adjacency adjacency(const IndexedShape &shape);
ShapeHandle sub_shape(const IndexedShape &shape, EntityRef item);
rust::Vec<ShapeHandle> solids(const IndexedShape &shape);
BuildResult compound(List<ShapeHandle> shapes);
BuildResult find_shared(const IndexedShape &whole, const IndexedShape &part);
ShapeHandle moved(const IndexedShape &shape, const Pose &motion);
ShapeHandle mirrored(const IndexedShape &shape, Xyz origin, Xyz normal);

// keys.cpp
rust::Vec<uint64_t> keys(const IndexedShape &shape);

// primitives.cpp
ShapeHandle cuboid(Xyz size);
ShapeHandle cylinder(double radius, double height);
ShapeHandle cone(double radius, double top_radius, double height);
ShapeHandle sphere(double radius);
ShapeHandle torus(double radius, double tube_radius);
BuildResult prism(const IndexedShape &profile, Xyz by);
BuildResult revolve(const IndexedShape &profile, Xyz origin, Xyz axis, double angle);

// curves.cpp
ShapeHandle edge(const CurveData &curve);

// profile.cpp
BuildResult wire(List<ShapeHandle> edges, List<ChainStep> steps);
BuildResult planar_faces(List<ShapeHandle> edges, List<ChainStep> steps, const Pose &plane);
rust::Vec<Crossing> find_crossing(List<ShapeHandle> edges, List<ChainStep> steps,
                                  const Pose &plane);

// boolean.cpp
BuildResult boolean(uint8_t operation, List<ShapeHandle> inputs, List<bool> done, bool local,
                    const Cancel &cancel);

// planar_boolean.cpp
PlanarBooleanResult planar_boolean(bool cuts, List<ShapeHandle> inputs);

// offset.cpp
BuildResult offset(const IndexedShape &shape, List<EntityRef> openings, double distance,
                   bool round);
BuildResult draft(const IndexedShape &shape, List<EntityRef> faces, Xyz origin, Xyz normal,
                  Xyz pull, double angle);

// skin.cpp
rust::Vec<ProfileLoop> profile_loops(const IndexedShape &profile);
BuildResult pipe(const IndexedShape &profile, size_t loop, const IndexedShape &path,
                 const SweepOptions &options);
BuildResult loft(List<ShapeHandle> sections, List<size_t> loops, bool ruled, bool closed);
BuildResult tapered_loft(const IndexedShape &profile, size_t loop, Xyz by, double growth);
ShapeHandle helix(double radius, double pitch, double turns, double half_angle, bool left_handed);

// limit.cpp
ShapeHandle vertex(Xyz point);
rust::Vec<Hit> hits(const IndexedShape &shape, Xyz origin, Xyz direction);
ShapeHandle whole_surface(const IndexedShape &shape, EntityRef face, double reach);
BuildResult split(const IndexedShape &shape, const IndexedShape &tool);

// repair.cpp
BuildResult unify(const IndexedShape &shape, List<EntityRef> keep, List<EntityRef> focus);
BuildResult heal(const IndexedShape &shape);
bool share_surface(const IndexedShape &shape, EntityRef a, EntityRef b);

// check.cpp
bool is_valid(const IndexedShape &shape);
double tolerance(const IndexedShape &shape);
bool self_intersects(const IndexedShape &shape);
bool is_pierced(const IndexedShape &shape, List<EntityRef> faces);
bool is_face_valid(const IndexedShape &shape, EntityRef face, List<EntityRef> edges);

// blend.cpp
BuildResult fillet(const IndexedShape &shape, List<Blend> blends);
BuildResult chamfer(const IndexedShape &shape, List<Blend> blends);

// geometry.cpp
SurfaceInfo surface(const IndexedShape &shape, EntityRef face);
CurveInfo curve(const IndexedShape &shape, EntityRef edge);
Xyz vertex_point(const IndexedShape &shape, EntityRef vertex);
Xyz edge_point(const IndexedShape &shape, EntityRef edge, double share);
rust::Vec<CurveSample> sample_edge(const IndexedShape &shape, EntityRef edge, double distance,
                                   double angle);
Outline outline(const IndexedShape &shape, EntityRef face, List<double> parameters,
                List<size_t> ends);
rust::Vec<SurfaceSample> sample_surface(const IndexedShape &shape, EntityRef face, List<double> uv);
Xyz normal_at(const IndexedShape &shape, EntityRef face, Xyz point);

// bounds.cpp
Extent bounds(const IndexedShape &shape, bool tight);

// measure.cpp
double volume(const IndexedShape &shape);
Moments mass(const IndexedShape &shape, EntityRef item);
Xyz nearest_point(const IndexedShape &shape, EntityRef item, Xyz point);
bool contains(const IndexedShape &shape, Xyz point);

// brep.cpp
ShapeHandle read_brep(List<uint8_t> text);
rust::Vec<uint8_t> write_brep(const IndexedShape &shape);

// step.cpp
StepFile read_step(List<uint8_t> text);
rust::Vec<uint8_t> write_step(const StepFile &file);

} // namespace tug
