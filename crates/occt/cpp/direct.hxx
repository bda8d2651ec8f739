// What src/ffi/direct.rs declares.
#pragma once
#include "calls.hxx"

namespace tug {

struct BoundaryData;
struct PatchData;
struct SurfaceData;

// direct_read.cpp
BoundaryData read_boundary(const IndexedShape &shape);
SurfaceData read_surface(const IndexedShape &shape, EntityRef face);

// direct_patch.cpp
ShapeHandle apply_patch(const IndexedShape &shape, const PatchData &patch);

} // namespace tug
