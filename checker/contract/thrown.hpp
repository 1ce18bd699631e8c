#pragma once

#include <functional>
#include <string>

// The faults of a user's code that its process outlives.

namespace fibsqrt::detail {

/// Runs a user's code. Says what it threw, or that a DivisionTrap ended it, or else gives "".
std::string thrown_by(const std::function<void()>& code);

/// A shard counts every N at which a rule divides by zero, and a process for each would take too
/// long. So while this lives, such a trap leaves thrown_by() at once, without the code's
/// destructors. The shard has then failed, whatever the code does afterwards.
class DivisionTrap {
 public:
  DivisionTrap();
  DivisionTrap(const DivisionTrap&) = delete;
  DivisionTrap& operator=(const DivisionTrap&) = delete;
  ~DivisionTrap();
};

}  // namespace fibsqrt::detail
