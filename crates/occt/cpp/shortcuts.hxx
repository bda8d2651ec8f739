// What src/ffi/rebuild.rs declares for results that need none of OpenCASCADE's algorithms.
#pragma once
#include "calls.hxx"

namespace tug {

// blend_build.cpp
BuildResult closed_form_blend(const IndexedShape &shape, List<Blend> blends, bool is_fillet);

// stretch_match.cpp
rust::Vec<double> leans(const IndexedShape &shape, Xyz along);
rust::Vec<double> entity_boxes(const IndexedShape &shape);
bool is_stretched(const IndexedShape &old, const IndexedShape &now, Xyz along, List<double> shifts,
                  double noise);

// stretch_build.cpp
ShapeHandle stretched(const IndexedShape &shape, Xyz along, List<double> shifts, List<bool> walls);

} // namespace tug
