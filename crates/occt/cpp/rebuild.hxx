// What src/ffi/rebuild.rs declares: our own constructions, for where OpenCASCADE's give up.
#pragma once
#include "calls.hxx"

namespace tug {

// cells.cpp
BuildResult make_cells(List<ShapeHandle> sheets, double fuzz);
rust::Vec<uint32_t> cell_faces(const IndexedShape &cells);
BuildResult join_cells(const IndexedShape &cells, List<bool> keep);

// offset_sheets.cpp
BuildResult offset_sheets(const IndexedShape &shape, List<double> distances, List<bool> smooth,
                          double margin);

// offset_fit.cpp
BuildResult fit_offset(const IndexedShape &shape, List<double> distances);

// screw.cpp
BuildResult screw(const IndexedShape &profile, size_t loop, double pitch, double turns,
                  bool left_handed, double squeeze);

// boolean.cpp
BuildResult boolean_with(uint8_t operation, List<ShapeHandle> inputs, List<bool> done, double fuzz,
                         bool glue, const Cancel &cancel);

// removal.cpp
BuildResult remove_features(const IndexedShape &shape, List<EntityRef> faces);
BuildResult remove_slivers(const IndexedShape &shape, List<EntityRef> faces, double width);
ShapeHandle limit_tolerance(const IndexedShape &shape, double limit);

} // namespace tug
