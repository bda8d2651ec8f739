// What src/ffi/proximity.rs declares.
#pragma once
#include "calls.hxx"

namespace tug {

rust::Vec<double> nearest_points(const IndexedShape &first, const IndexedShape &second);

} // namespace tug
