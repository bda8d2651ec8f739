// Streams over bytes. The libraries may use another std::string than we do, so they only ever see
// these as std::istream and std::ostream.
#pragma once
#include "common.hxx"
#include <sstream>

namespace tug {

inline std::istringstream input_stream(List<uint8_t> text) {
  return std::istringstream(std::string(reinterpret_cast<const char *>(text.data()), text.size()) +
                            "\n\n");
}

inline rust::Vec<uint8_t> to_bytes(const std::ostringstream &stream) {
  const std::string text = stream.str();
  rust::Vec<uint8_t> bytes;
  bytes.reserve(text.size());
  for (const char letter : text) bytes.push_back(letter);
  return bytes;
}

} // namespace tug
