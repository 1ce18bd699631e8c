#include "checker/search/sweep/isa.hpp"

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/process/environment.hpp"

namespace fibsqrt::detail {

std::vector<Isa> available_isas() {
  std::vector<Isa> isas{Isa::portable};
#ifdef FIBSQRT_X86_DISPATCH
  if (__builtin_cpu_supports("avx2")) isas.push_back(Isa::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    isas.push_back(Isa::avx512);
  }
#endif
  return isas;
}

Isa default_isa() {
  const std::optional<std::string> wanted = environment("FIBSQRT_ISA");
  if (!wanted) return available_isas().back();
  std::vector<std::string_view> names;
  for (const Isa isa : available_isas()) {
    if (isa_name(isa) == lower_case(*wanted)) return isa;
    names.push_back(isa_name(isa));
  }
  refuse("FIBSQRT_ISA: {} is not available; this processor has {}", quote(*wanted),
         fmt::join(names, ", "));
}

std::string_view isa_name(Isa isa) {
  if (isa == Isa::portable) return "portable";
  return isa == Isa::avx2 ? "avx2" : "avx512";
}

}  // namespace fibsqrt::detail
