// Work that the first of any number of threads does, while the others wait.
#pragma once
#include <atomic>
#include <mutex>

namespace tug {

// std::call_once crashes under mingw. It hands its work to libstdc++ in thread-local storage, of which
// Rust links a second copy into the program.
class Once {
public:
  template <typename Work> void run(Work work) {
    if (is_done.load(std::memory_order_acquire)) return;
    const std::lock_guard<std::mutex> lock(mutex);
    if (is_done.load(std::memory_order_relaxed)) return;
    work();
    is_done.store(true, std::memory_order_release);
  }

private:
  std::atomic<bool> is_done{false};
  std::mutex mutex;
};

} // namespace tug
