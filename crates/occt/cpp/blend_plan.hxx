// How the strips of a closed-form blend end, and meet each other.
#pragma once
#include "blend_strip.hxx"
#include <map>

namespace tug {

// One end of a strip, with the parameter at which each of its rails stops.
struct StripEnd {
  int strip, end;
  double stops[2];
  // Whether its side 0 is the joint's point 1.
  bool is_swapped;
};

// What becomes of a vertex: two points, and an edge across the blend between them. That lies in a
// plane, and parts two strips or ends one in a flat face.
struct Joint {
  int vertex;
  std::vector<StripEnd> ends;
  gp_XYZ points[2], normal;
  // The edges that are cut short at each point, and the face that a lone strip ends in; or -1.
  int spokes[2] = {-1, -1}, cap = -1;
};

struct BlendPlan {
  // None unless every edge has a closed form and every vertex is a smooth joint, a mitre of two
  // straight strips or the end of one.
  static std::optional<BlendPlan> of(const IndexedShape &shape, List<Blend> blends, bool is_fillet);

  std::vector<Strip> strips;
  std::vector<Joint> joints;
  // The strip of each blended edge.
  std::map<int, int> strip_of;
};

} // namespace tug
