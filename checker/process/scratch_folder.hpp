#pragma once

#include <filesystem>

namespace fibsqrt::detail {

/// A new folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// Removes the newest ScratchFolder, if it holds only files. It is safe in a signal handler.
void remove_scratch_folder() noexcept;

}  // namespace fibsqrt::detail
