#include "harness/text/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot(std::string_view verb, const fs::path& path, int error) {
  refuse("cannot {} {}: {}", verb, path.string(), std::strerror(error));
}

/// Writes everything and closes `file`. Returns 0 or the first errno.
int write_and_close(int file, std::string_view content, bool sync) {
  if (file < 0) return errno;
  int error = 0;
  while (error == 0 && !content.empty()) {
    const ssize_t written = ::write(file, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  if (error == 0 && sync && ::fsync(file) != 0) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

/// Holds signals back while it lives, so that none strands a temporary file.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

std::string read_text(const fs::path& path, std::size_t limit) {
  const bool piped = path == "-";
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      piped ? nullptr : std::fopen(path.c_str(), "rb"), [](std::FILE* f) { return fclose(f); });
  std::FILE* file = piped ? stdin : opened.get();
  if (file == nullptr) cannot("read", path, errno);
  const std::string name = piped ? "standard input" : path.string();
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), size);
    if (bytes.size() > limit) refuse("{}: larger than the limit of {} MiB", name, limit >> 20);
  }
  if (std::ferror(file) != 0) cannot("read", name, errno);
  return decode_text(bytes, name);
}

void write_file(const fs::path& path, std::string_view content) {
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {  // a device or a pipe cannot be replaced
    const int error = write_and_close(::open(path.c_str(), O_WRONLY | O_CLOEXEC), content, false);
    if (error != 0) cannot("write", path, error);
    return;
  }
  const fs::path target = exists ? fs::canonical(path) : path;  // a link stays a link
  const fs::path draft = target.parent_path() / fmt::format(".fibsqrt-{}.tmp", ::getpid());
  const SignalsHeld held;
  ::unlink(draft.c_str());
  int error = write_and_close(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666),
                              content, true);
  if (error == 0 && exists && ::chmod(draft.c_str(), old.st_mode & 07777U) != 0) error = errno;
  if (error == 0 && ::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    ::unlink(draft.c_str());
    cannot("write", path, error);
  }
}

void require_writable(const fs::path& path) {
  if (path.empty()) refuse("the name of the file to write is empty");
  if (fs::is_directory(path)) cannot("write", path, EISDIR);
  if (!fs::is_directory(fs::absolute(path).parent_path())) cannot("write", path, ENOENT);
}

void require_distinct(const fs::path& output, const fs::path& input) {
  if (!output.empty() && !input.empty() &&
      fs::weakly_canonical(fs::absolute(output)) == fs::weakly_canonical(fs::absolute(input))) {
    refuse("{} is named twice, and writing it would lose its contents", output.string());
  }
}

}  // namespace fibsqrt::detail
