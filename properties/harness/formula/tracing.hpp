#pragma once

#include "fibsqrt/detail/term.hpp"

namespace fibsqrt::detail {

/// While it lives, the operators on terms add to `record` what they compute and where that is
/// defined. With null, they record nothing.
class Tracing {
 public:
  explicit Tracing(Partial* record);
  Tracing(const Tracing&) = delete;
  Tracing& operator=(const Tracing&) = delete;
  ~Tracing();

  /// What the operators add to now, or null.
  static Partial* record();

 private:
  Partial* outer_;
};

/// Completes a record once its `value` is set: the variables that it reads come first, as they do
/// when it runs, and the value last.
void add_reads_and_value(Partial& record);

}  // namespace fibsqrt::detail
