// Integrals over a trimmed face.
#pragma once
#include <TopoDS_Face.hxx>
#include <gp_XYZ.hxx>

namespace tug {

struct FaceIntegral {
  double area = 0;
  // Of the cone from the apex to the face: positive when the face looks away from it.
  double volume = 0;
  // The integral of (p - apex).
  gp_XYZ moment;

  void add(const FaceIntegral &other, double weight) {
    area += other.area * weight, volume += other.volume * weight, moment += other.moment * weight;
  }
};

// Good to about 1e-8. OpenCASCADE's own uses a fixed rule on each edge, and can be 1% off.
FaceIntegral integrate_face(const TopoDS_Face &face, const gp_XYZ &apex);

} // namespace tug
