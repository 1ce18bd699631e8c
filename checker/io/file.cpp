#include "checker/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <mutex>
#include <set>
#include <tuple>

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

namespace fs = std::filesystem;

bool guards_inputs = false;
std::mutex inputs_mutex;
std::multiset<fs::path> inputs;

void note_input(const fs::path& path) {
  const std::scoped_lock lock(inputs_mutex);
  if (guards_inputs) inputs.insert(fs::absolute(path));
}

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

/// Where a write to a path lands.
struct Destination {
  fs::path path;           ///< with every link followed, also one that dangles
  bool is_stream = false;  ///< something is there that cannot be replaced, only added to
  int descriptor = -1;     ///< the stream, if this process has it open
};

Destination destination_of(const fs::path& given) {
  constexpr int max_links = 40;
  fs::path path = fs::absolute(given);
  std::error_code error;
  for (int links = 0; links <= max_links; ++links) {
    const fs::path folder = fs::canonical(path.parent_path(), error);
    if (error) cannot("write", given, error.value());
    path = folder / path.filename();
    const fs::file_status status = fs::symlink_status(path, error);
    if (!is_symlink(status)) return {path, exists(status) && !is_regular_file(status)};
    // /dev/stdout and its like lead here, and on to a file that was not named.
    if (folder.string().starts_with("/proc/") && folder.filename() == "fd") {
      const bool ours = fs::equivalent(folder, "/proc/self/fd", error);
      return {path, true, ours ? std::stoi(path.filename()) : -1};
    }
    path = folder / fs::read_symlink(path);
  }
  cannot("write", given, ELOOP);
}

/// Opens a new file beside `target`, and sets `draft` to its name.
int open_draft(const fs::path& target, mode_t mode, fs::path& draft) {
  // Machines that share a folder can have the same process ID.
  for (unsigned attempt = 0;; ++attempt) {
    draft = target.parent_path() / fmt::format(".fibsqrt-{}-{}.tmp", ::getpid(), attempt);
    const int file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file >= 0 || errno != EEXIST) return file;
  }
}

/// Returns 0 or the first errno.
int replace_file(const fs::path& target, std::string_view content) {
  struct stat old {};
  const bool exists = ::stat(target.c_str(), &old) == 0;
  const SignalsHeld held;
  fs::path draft;
  const int file = open_draft(target, exists ? 0600 : 0666, draft);
  if (file < 0) return errno;
  // Only root may preserve another user as the owner, but a member of the group may preserve that.
  if (exists && ::fchown(file, old.st_uid, old.st_gid) != 0) {
    std::ignore = ::fchown(file, ::geteuid(), old.st_gid);
  }
  int error = write_and_close(file, content, true);
  if (error == 0 && exists && ::chmod(draft.c_str(), old.st_mode & 07777U) != 0) error = errno;
  if (error == 0 && ::rename(draft.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) ::unlink(draft.c_str());
  return error;
}

int add_to_stream(const Destination& stream, std::string_view content) {
  static_cast<void>(std::fflush(stdout));
  return write_and_close(stream.descriptor >= 0
                             ? ::fcntl(stream.descriptor, F_DUPFD_CLOEXEC, 0)
                             : ::open(stream.path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC),
                         content, false);
}

}  // namespace

std::string input_name(const fs::path& path) {
  return path == "-" ? "standard input" : path.string();
}

std::string read_bytes(const fs::path& path, std::size_t limit) {
  const bool piped = path == "-";
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      piped ? nullptr : std::fopen(path.c_str(), "rb"), [](std::FILE* f) { return fclose(f); });
  std::FILE* file = piped ? stdin : opened.get();
  if (file == nullptr) cannot("read", path, errno);
  note_input(piped ? "/dev/stdin" : path);
  const std::string name = input_name(path);
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), size);
    if (bytes.size() > limit) refuse("{}: larger than the limit of {} MiB", name, limit >> 20);
  }
  if (std::ferror(file) != 0) cannot("read", name, errno);
  return bytes;
}

std::string read_text(const fs::path& path, std::size_t limit) {
  std::string text = decode_text(read_bytes(path, limit), input_name(path));
  require_text_without(replacement_character, text, input_name(path));
  return text;
}

void guard_inputs() { guards_inputs = true; }

std::string read_for_update(const fs::path& path, std::size_t limit) {
  std::string text = read_text(path, limit);
  const std::scoped_lock lock(inputs_mutex);
  inputs.extract(fs::absolute(path));
  return text;
}

void write_file(const fs::path& path, std::string_view content) {
  require_writable(path);
  const Destination to = destination_of(path);
  const int error = to.is_stream ? add_to_stream(to, content) : replace_file(to.path, content);
  if (error != 0) cannot("write", path, error);
}

void require_writable(const fs::path& path) {
  if (path.empty()) refuse("the name of the file to write is empty");
  const Destination to = destination_of(path);
  struct stat old {};
  const bool exists = ::stat(to.path.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) cannot("write", path, errno);
  if (exists && S_ISDIR(old.st_mode)) cannot("write", path, EISDIR);
  if (const std::scoped_lock lock(inputs_mutex); fs::is_regular_file(to.path) && !to.is_stream) {
    for (const fs::path& input : inputs) {
      if (std::error_code gone; fs::equivalent(to.path, input, gone))
        refuse("{} is read by this command, and writing it would lose its contents", path.string());
    }
  }
  if (to.descriptor >= 0) {
    if ((::fcntl(to.descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) cannot("write", path, EBADF);
    return;
  }
  // Root could overwrite a read-only file, so the permission bits are checked too.
  if (exists && ((old.st_mode & 0222U) == 0 || ::access(to.path.c_str(), W_OK) != 0)) {
    refuse("cannot write {}: it is read-only", path.string());
  }
  if (!to.is_stream && ::access(to.path.parent_path().c_str(), W_OK | X_OK) != 0) {
    cannot("write", path, errno);
  }
}

void require_distinct(const fs::path& output, const fs::path& other) {
  if (destination_of(output).path == destination_of(other).path)
    refuse("{} is named twice, and writing it would lose its contents", output.string());
}

}  // namespace fibsqrt::detail
