#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

// The arguments of each command, as typed. Numbers stay text until parse_number reads them.

namespace fibsqrt::cli {

enum class Exit { done = 0, not_as_expected = 1, bad_input = 2, undecided = 3 };

using Text = std::optional<std::string>;

struct RootArguments {
  std::vector<std::string> numbers;
  Text file;
  Text column;
  Text rule;
  Text base;
  bool steps = false;
  bool json = false;
};

struct TableArguments {
  Text number;
  Text case_id;
  Text cases;
  Text book;
  Text upto;
  std::string format = "text";
  bool first_edition = false;
  bool json = false;
};

struct FractionArguments {
  std::string number;
  std::string iterations = "1";
  std::string start = "floor";
  std::string scale = "0";
  bool json = false;
};

struct ClaimsArguments {
  std::vector<std::string> ids;
  Text cases;
  Text find;
  Text line;
  Text case_id;
  Text ledger;
  Text tex;
  Text section;
  Text verdict;
  bool all = false;
  bool errata_page = false;
  bool json = false;
};

struct SolverArguments {
  Text timeout;
  bool both_solvers = false;
};

struct RuleArguments {
  std::string rule;
  std::map<std::string, std::string> contract;  ///< by the keys of contract_fields()
};

struct CheckArguments {
  RuleArguments subject;
  SolverArguments solvers;
  Text emit_smt;
  Text emit_coq;
  bool json = false;
};

struct ProveArguments {
  RuleArguments subject;  ///< its `rule` is the condition
  SolverArguments solvers;
  Text emit_smt;
  bool json = false;
};

struct RegressArguments {
  std::string rules;
  Text baseline;
  Text junit;
  Text only;
  SolverArguments solvers;
  bool update = false;
  bool list = false;
  bool json = false;
};

struct SweepArguments {
  RuleArguments subject;
  Text from;
  std::string below;
  Text threads;
  Text shard;
  Text output;
  bool every_n = false;
  bool json = false;
};

struct MergeArguments {
  std::vector<std::string> files;
  bool json = false;
};

struct TestRootArguments {
  std::vector<std::string> command;
  Text source;
  Text function;
  Text cflags;
  std::string max_over = "0";
  std::string max_under = "0";
  std::string from = "0";
  Text below;
  std::string scale = "1";
  std::string rounding = "down";
  Text significant_digits;
  Text significant_bits;
  Text emit_smt;
  bool json = false;
};

struct ReportArguments {
  std::string output;
  Text rules;
};

Exit run(const RootArguments& arguments);
Exit run(const TableArguments& arguments);
Exit run(const FractionArguments& arguments);
Exit run(const ClaimsArguments& arguments);
Exit run(const CheckArguments& arguments);
Exit run(const ProveArguments& arguments);
Exit run(const RegressArguments& arguments);
Exit run(const SweepArguments& arguments);
Exit run(const MergeArguments& arguments);
Exit run(const TestRootArguments& arguments);
Exit run(const ReportArguments& arguments);

}  // namespace fibsqrt::cli
