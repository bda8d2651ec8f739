// What src/ffi/storage.rs declares.
#pragma once
#include "calls.hxx"

namespace tug {

rust::Vec<uint8_t> write_binary(const IndexedShape &shape, const Pose &location,
                                List<EntityRef> circles, List<Pose> frames);

} // namespace tug
