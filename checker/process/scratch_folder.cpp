#include "checker/process/scratch_folder.hpp"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

namespace fibsqrt::detail {
namespace {

std::atomic<const char*> newest_folder = nullptr;

/// A child that is being killed may still add a file, so emptying is tried up to this many times.
constexpr int most_tries = 100;

/// As the kernel lists a folder. readdir() is not safe in a signal handler, and not every C library
/// declares this call.
struct FolderEntry {
  std::uint64_t inode;
  std::int64_t next;
  std::uint16_t length;
  std::uint8_t type;
  char name;  ///< its first byte
};

}  // namespace

ScratchFolder::ScratchFolder() {
  std::string name = (std::filesystem::temp_directory_path() / "fibsqrt-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
  newest_folder = path_.c_str();
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  newest_folder = nullptr;
}

void remove_scratch_folder() noexcept {
  const char* const name = newest_folder;
  for (int i = 0; name != nullptr && i < most_tries && ::rmdir(name) != 0; ++i) {
    const int folder = ::open(name, O_RDONLY | O_DIRECTORY);
    alignas(FolderEntry) std::array<char, 4096> entries{};
    const ssize_t size = ::syscall(SYS_getdents64, folder, entries.data(), entries.size());
    for (ssize_t at = 0; at < size;) {
      const auto* const entry = reinterpret_cast<const FolderEntry*>(entries.data() + at);
      ::unlinkat(folder, entries.data() + at + offsetof(FolderEntry, name), 0);
      at += entry->length;
    }
    ::close(folder);
  }
}

}  // namespace fibsqrt::detail
