#include "checker/io/file.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "checker/process/environment.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

TEST(File, IsRefusedPastItsLimitWithoutBeingReadWhole) {
  EXPECT_TRUE(refuses([] { read_text("/dev/zero"); }, "limit of 1 MiB"));
  EXPECT_TRUE(refuses([] { read_text("/"); }, "directory"));
  EXPECT_TRUE(refuses([] { read_text("no-such-file"); }, "cannot read no-such-file"));
}

TEST(File, OfNamesIsRefusedInALegacyCodePage) {
  const Scratch scratch;
  EXPECT_TRUE(refuses([&] { read_text(scratch.write("f", "# é\nname = 'caf\xE9'\n")); },
                      "f:2: this is not UTF-8"));
}

TEST(File, StaysWholeWhenTheDiskFills) {
  const Scratch scratch;
  const std::string path = scratch.write("kept", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{10, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto refused = refuses([&] { write_file(path, std::string(100, 'x')); }, "cannot write");
  setrlimit(RLIMIT_FSIZE, &before);
  static_cast<void>(std::signal(SIGXFSZ, handler));
  EXPECT_TRUE(refused);
  EXPECT_EQ(read_text(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 1);
}

TEST(File, KeepsItsLinkAndItsPermissionsWhenReplaced) {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const std::string path = scratch.write("real", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(path, scratch.path() / "link");
  write_file(scratch.path() / "link", "new");
  EXPECT_EQ(read_text(path), "new");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST(File, IsWrittenThroughALinkThatDangles) {
  namespace fs = std::filesystem;
  const Scratch scratch;
  fs::create_directory(scratch.path() / "folder");
  fs::create_symlink("folder/next", scratch.path() / "link");
  fs::create_symlink("../real", scratch.path() / "folder/next");
  write_file(scratch.path() / "link", "new");
  EXPECT_EQ(read_text(scratch.path() / "real"), "new");
  EXPECT_TRUE(fs::is_symlink(scratch.path() / "link") &&
              fs::is_symlink(scratch.path() / "folder/next"));

  fs::create_symlink("loop", scratch.path() / "loop");
  EXPECT_TRUE(refuses([&] { write_file(scratch.path() / "loop", ""); }, "symbolic links"));
  fs::create_symlink("nowhere/file", scratch.path() / "astray");
  EXPECT_TRUE(refuses([&] { require_writable(scratch.path() / "astray"); }, "No such file"));
  fs::create_symlink("unborn", scratch.path() / "twin");
  EXPECT_TRUE(refuses([&] { require_distinct(scratch.path() / "twin", scratch.path() / "unborn"); },
                      "named twice"));
}

TEST(File, IsKeptIfItIsReadOnly) {
  const Scratch scratch;
  const std::string path = scratch.write("kept", "old");
  std::filesystem::permissions(path, std::filesystem::perms::owner_read);
  EXPECT_TRUE(refuses([&] { write_file(path, "new"); }, "kept: it is read-only"));
  EXPECT_EQ(read_text(path), "old");
}

TEST(File, LeavesTheDraftOfAnotherMachineAlone) {
  const Scratch scratch;
  const std::string theirs =
      scratch.write(".fibsqrt-" + std::to_string(::getpid()) + "-0.tmp", "theirs");
  write_file(scratch.path() / "ours", "ours");
  EXPECT_EQ(read_text(theirs) + read_text(scratch.path() / "ours"), "theirsours");
}

TEST(Cores, AreNoMoreThanTheQuotaOfAnyControlGroup) {
  const Scratch root;
  std::filesystem::create_directories(root.path() / "pod/job");
  std::filesystem::create_directories(root.path() / "cpu");
  const std::string groups = root.write("groups", "0::/pod/job\n");
  root.write("pod/job/cpu.max", "max 100000\n");
  EXPECT_EQ(cores_by_quota(groups, root.path()), std::nullopt);
  root.write("pod/cpu.max", "250000 100000\n");
  EXPECT_EQ(cores_by_quota(groups, root.path()), 3U);
  root.write("cpu/cpu.cfs_quota_us", "50000\n");
  root.write("cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cores_by_quota(root.write("groups", "4:cpu,cpuacct:/docker/x\n"), root.path()), 1U);
}

}  // namespace
}  // namespace fibsqrt::detail
