// What src/ffi/calls.rs declares, and the one place where exceptions become errors.
#pragma once
#include "common.hxx"
#include <Standard_Failure.hxx>

namespace rust::behavior {
template <typename Try, typename Fail> static void trycatch(Try &&run, Fail &&fail) noexcept try {
  run();
} catch (const Standard_Failure &failure) {
  const char *message = failure.GetMessageString();
  fail(message && *message ? message : failure.DynamicType()->Name());
} catch (const std::exception &failure) {
  fail(failure.what());
} catch (...) {
  fail("an unknown exception");
}
} // namespace rust::behavior

namespace tug {

// shape.cpp
Shared adopt(const TopoDS_Shape &shape);
size_t count(const Indexed &shape, uint8_t kind);
Adjacency adjacency(const Indexed &shape);
Shared sub_shape(const Indexed &shape, Slot item);
rust::Vec<Shared> solids(const Indexed &shape);
Outcome compound(List<Shared> shapes);
Outcome find_shared(const Indexed &whole, const Indexed &part);
Shared moved(const Indexed &shape, const Pose &motion);
Shared mirrored(const Indexed &shape, Xyz origin, Xyz normal);

// keys.cpp
rust::Vec<uint64_t> keys(const Indexed &shape);

// primitives.cpp
Shared cuboid(Xyz size);
Shared cylinder(double radius, double height);
Shared cone(double radius, double top_radius, double height);
Shared sphere(double radius);
Shared torus(double radius, double tube_radius);
Outcome prism(const Indexed &profile, Xyz by);
Outcome revolve(const Indexed &profile, Xyz origin, Xyz axis, double angle);

// curves.cpp
Shared edge(const CurveData &curve);

// profile.cpp
Outcome wire(List<Shared> edges, List<ChainStep> steps);
Outcome planar_faces(List<Shared> edges, List<ChainStep> steps, const Pose &plane);
rust::Vec<Crossing> find_crossing(List<Shared> edges, List<ChainStep> steps, const Pose &plane);

// boolean.cpp
Outcome boolean(uint8_t operation, List<Shared> inputs, List<bool> done, bool local,
                const Cancel &cancel);

// punch.cpp
Punched punch(bool cuts, List<Shared> inputs);

// offset.cpp
Outcome offset(const Indexed &shape, List<Slot> openings, double distance, bool round);
Outcome draft(const Indexed &shape, List<Slot> faces, Xyz origin, Xyz normal, Xyz pull,
              double angle);

// skin.cpp
rust::Vec<ProfileLoop> profile_loops(const Indexed &profile);
Outcome pipe(const Indexed &profile, size_t loop, const Indexed &path, const Guide &guide);
Outcome loft(List<Shared> sections, List<size_t> loops, bool ruled, bool closed);
Outcome flare(const Indexed &profile, size_t loop, Xyz by, double growth);
Shared helix(double radius, double pitch, double turns, double half_angle, bool left_handed);

// limit.cpp
Shared vertex(Xyz point);
rust::Vec<Hit> hits(const Indexed &shape, Xyz origin, Xyz direction);
Shared whole_surface(const Indexed &shape, Slot face, double reach);
Outcome split(const Indexed &shape, const Indexed &knife);

// repair.cpp
Outcome unify(const Indexed &shape, List<Slot> keep, List<Slot> focus);
Outcome heal(const Indexed &shape);
bool share_surface(const Indexed &shape, Slot a, Slot b);

// check.cpp
bool is_valid(const Indexed &shape);
double tolerance(const Indexed &shape);
bool cuts_itself(const Indexed &shape);
bool is_pierced(const Indexed &shape, List<Slot> faces);
bool is_face_valid(const Indexed &shape, Slot face, List<Slot> edges);

// blend.cpp
Outcome fillet(const Indexed &shape, List<Blend> blends);
Outcome chamfer(const Indexed &shape, List<Blend> blends);

// geometry.cpp
SurfaceFacts surface(const Indexed &shape, Slot face);
CurveFacts curve(const Indexed &shape, Slot edge);
Xyz vertex_point(const Indexed &shape, Slot vertex);
Xyz edge_point(const Indexed &shape, Slot edge, double share);
rust::Vec<CurveSample> sample_edge(const Indexed &shape, Slot edge, double distance, double angle);
Outline outline(const Indexed &shape, Slot face, List<double> parameters, List<size_t> ends);
rust::Vec<SurfaceSample> sample_surface(const Indexed &shape, Slot face, List<double> uv);
Xyz normal_at(const Indexed &shape, Slot face, Xyz point);

// bounds.cpp
Extent bounds(const Indexed &shape, bool tight);

// measure.cpp
double volume(const Indexed &shape);
Moments mass(const Indexed &shape, Slot item);
Xyz nearest_point(const Indexed &shape, Slot item, Xyz point);
bool contains(const Indexed &shape, Xyz point);

// brep.cpp
Shared read_brep(List<uint8_t> text);
rust::Vec<uint8_t> write_brep(const Indexed &shape);

// step.cpp
StepFile read_step(List<uint8_t> text);
rust::Vec<uint8_t> write_step(const StepFile &file);

} // namespace tug
