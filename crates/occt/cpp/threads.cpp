// Starts OpenCASCADE's thread pool ahead of its first use.

#include <OSD_ThreadPool.hxx>

// The pool makes each thread when it first wakes it, and waits for ever if that fails.
extern "C" void tugcad_start_threads() noexcept {
  try {
    OSD_ThreadPool::Launcher launcher(*OSD_ThreadPool::DefaultPool());
    launcher.Perform(0, launcher.NbThreads(), [](int, int) {});
  } catch (...) {
    // Then they are made later, as they would have been.
  }
}
