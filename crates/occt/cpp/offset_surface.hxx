// The surface that stands off from a face, over a rectangle of its parameters.
#pragma once
#include "common.hxx"
#include <Geom_Surface.hxx>
#include <TopoDS_Face.hxx>

namespace tug {

using SurfaceHandle = opencascade::handle<Geom_Surface>;

// The face's surface where it stands, untrimmed.
SurfaceHandle basis_surface(const TopoDS_Face &face);

// A spline carried on past its open sides by `margin`, or any other surface as it is. The old
// parameters keep their points.
SurfaceHandle extended_surface(const SurfaceHandle &surface, double margin);

// `distance` is along Du x Dv. The result has the same parameters.
SurfaceHandle offset_surface(const SurfaceHandle &surface, double distance);

// A distance out of the solid, as one along Du x Dv.
inline double along_surface_normal(const TopoDS_Face &face, double distance) {
  return face.Orientation() == TopAbs_REVERSED ? -distance : distance;
}

} // namespace tug
