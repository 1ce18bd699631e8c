#include "checker/process/library.hpp"

#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <system_error>

namespace fibsqrt::detail {

Library::Library(std::string_view bytes)
    : file_(std::make_shared<const Descriptor>(::memfd_create("fibsqrt", MFD_CLOEXEC))) {
  if (::write(file_->number(), bytes.data(), bytes.size()) != std::ssize(bytes))
    throw std::system_error(errno, std::generic_category(), "cannot keep compiled code in memory");
}

void* Library::load(const std::string& symbol) const {
  const std::string path = "/proc/self/fd/" + std::to_string(file_->number());
  // A missing symbol is an error now, and not a crash in some later call.
  void* const handle = ::dlopen(path.c_str(), RTLD_NOW);
  void* const address = handle != nullptr ? ::dlsym(handle, symbol.c_str()) : nullptr;
  if (address != nullptr) return address;
  std::string_view error = ::dlerror();
  if (error.starts_with(path + ": ")) error.remove_prefix(path.size() + 2);
  throw std::runtime_error(std::string(error));
}

std::vector<std::filesystem::path> own_binaries() {
  using Paths = std::vector<std::filesystem::path>;
  const auto add = [](dl_phdr_info* loaded, std::size_t /*size*/, void* paths) {
    const std::string_view name = loaded->dlpi_name;
    if (!name.starts_with("/lib") && !name.starts_with("/usr/lib") &&
        std::filesystem::is_regular_file(name))
      static_cast<Paths*>(paths)->emplace_back(name);
    return 0;
  };
  Paths paths{"/proc/self/exe"};
  ::dl_iterate_phdr(add, &paths);
  return paths;
}

}  // namespace fibsqrt::detail
