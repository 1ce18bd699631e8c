#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <functional>
#include <memory>
#include <stdexcept>

#include "checker/contract/contract.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::cli {
namespace {

/// Declares one subcommand, whose arguments land in an `Arguments`.
template <class Arguments>
class Command {
 public:
  Command(CLI::App& program, std::function<Exit()>& chosen, const std::string& name,
          const std::string& purpose, const std::string& example)
      : app_(program.add_subcommand(name, purpose)) {
    // One short line, which is the same whether or not CLI11 reflows it.
    app_->footer("Example: fibsqrt " + name + " " + example);
    app_->callback([&chosen, kept = arguments_] { chosen = [kept] { return run(*kept); }; });
  }

  Arguments* operator->() const { return arguments_.get(); }

  /// Takes the text as typed; CLI11's own conversions drop an empty value.
  template <class Target>
  CLI::Option* option(const std::string& name, Target& target, const std::string& value,
                      const std::string& help) const {
    const auto store = [&target](const CLI::results_t& words) {
      if constexpr (std::is_same_v<Target, std::vector<std::string>>) {
        target = words;
      } else {
        target = words.back();
      }
      return true;
    };
    CLI::Option* added = app_->add_option(name, store, help)->type_name(value);
    if constexpr (std::is_same_v<Target, std::vector<std::string>>) {
      added->expected(1, -1)->allow_extra_args();
    }
    return added;
  }

  void flag(const std::string& name, bool& target, const std::string& help) const {
    app_->add_flag(name, target, help);
  }

  void json() const { flag("--json", arguments_->json, "Print JSON"); }

  /// A flag for each field of a contract that is `wanted`.
  void contract(const std::function<bool(const detail::ContractField&)>& wanted) const {
    for (const detail::ContractField& field : detail::contract_fields()) {
      if (!wanted(field)) continue;
      const auto store = [&texts = arguments_->subject.contract, &field](const std::string& text) {
        texts[std::string(field.key)] = text;
        return true;
      };
      const std::string help(field.help);
      if (field.kind == detail::ContractField::Kind::flag) {
        app_->add_flag_function(
                field.flag() + ",!--capped",
                [=](std::int64_t count) { store(count > 0 ? "true" : "false"); }, help)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
      } else {
        app_->add_option(
                field.flag(), [=](const CLI::results_t& words) { return store(words.back()); },
                help)
            ->type_name(std::string(field.placeholder));
      }
    }
  }

  void rule() const {
    option("RULE", arguments_->subject.rule, "",
           "eq1, eq2, eq3, eq4, eq5, eq5-short, or a formula in a, r, b1, b0, c, B and N")
        ->required();
  }

  void solvers() const {
    option("--timeout", arguments_->solvers.timeout, "SECONDS",
           "Do SECONDS/10 times the default work, and end a question that takes longer");
    flag("--both-solvers", arguments_->solvers.both_solvers, "A proof needs both z3 and cvc5");
  }

 private:
  CLI::App* app_;
  std::shared_ptr<Arguments> arguments_ = std::make_shared<Arguments>();
};

void declare_paper_commands(CLI::App& program, std::function<Exit()>& chosen) {
  const Command<RootArguments> root(program, chosen, "root",
                                    "Compute integer square roots digit by digit",
                                    "72340000 --rule eq4 --steps");
  root.option("N", root->numbers, "", "Natural numbers, such as 743, 72,340,000, 0xFF or 2^64-1");
  root.option("--file", root->file, "F", "Read a list or a CSV file; - is standard input");
  root.option("--column", root->column, "C", "Its column of numbers, by header or by place from 1");
  root.option("--rule", root->rule, "RULE", "A built-in rule or a formula (default eq3)");
  root.option("--base", root->base, "B", "The base of the steps, from 2 to 2^64 (default 10)");
  root.flag("--steps", root->steps, "Show the work for each digit");
  root.json();

  const Command<TableArguments> table(program, chosen, "table",
                                      "Write Fibonacci's table for a root", "864 --book practica");
  table.option("N", table->number, "", "The radicand");
  table.option("--case", table->case_id, "ID", "A manuscript case, such as practica-864");
  table.option("--cases", table->cases, "DIR", "Take the case from the .toml files of DIR");
  table.option("--book", table->book, "BOOK", "liber-abaci (the default) or practica");
  table.option("--upto", table->upto, "STEP", "Stop after this subscript");
  table.option("--format", table->format, "FORMAT", "text (the default), latex or html");
  table.flag("--first-edition", table->first_edition, "Put what a product leaves in one cell");
  table.json();

  const Command<FractionArguments> fraction(
      program, chosen, "fraction", "Approximate a root in exact fractions", "10 --iterations 2");
  fraction.option("N", fraction->number, "", "The radicand")->required();
  fraction.option("--iterations", fraction->iterations, "K", "How many corrections (default 1)");
  fraction.option("--start", fraction->start, "START", "floor (the default) or ceiling");
  fraction.option("--scale", fraction->scale, "K", "Start from K decimals, the root of N·100^K");
  fraction.json();

  const Command<ClaimsArguments> claims(program, chosen, "claims", "Check the claims of the paper",
                                        "--section 4.11");
  claims.option("ID", claims->ids, "", "Show the evidence for these claims");
  claims.option("--cases", claims->cases, "DIR", "Check the cases of the .toml files of DIR");
  claims.option("--find", claims->find, "TEXT",
                "List the claims that mention a number or some words");
  claims.option("--line", claims->line, "TEXT", "Check one line, such as '4383 − 4 = 4379'");
  claims.option("--case", claims->case_id, "ID", "The example whose table that line refers to");
  claims.option("--ledger", claims->ledger, "FILE.toml",
                "Check the claims of this file, and no others");
  claims.option("--tex", claims->tex, "FILE.tex", "Check each relation in the TeX of a paper");
  claims.option("--section", claims->section, "S",
                "List the claims of a section, such as 3 or 4.11");
  claims.option(
      "--verdict", claims->verdict, "V",
      "List those that are holds, conditional, erratum, refuted, undecided or not-checkable");
  claims.flag("--all", claims->all, "List every claim, or with --tex every line");
  claims.flag("--errata-page", claims->errata_page, "Print the errata as Markdown");
  claims.json();

  const Command<ReportArguments> report(
      program, chosen, "report", "Write one HTML page from a run of every claim", "-o report.html");
  report.option("-o,--output", report->output, "FILE", "The page to write")->required();
  report.option("--rules", report->rules, "RULES.toml", "Compare these rules too");
}

void declare_rule_commands(CLI::App& program, std::function<Exit()>& chosen) {
  const Command<CheckArguments> check(
      program, chosen, "check", "Prove a rule for every N, or find the smallest N that breaks it",
      "'c / (20*a + 5)' --max-over 1 --max-under 1");
  check.rule();
  check.contract([](const auto& /*field*/) { return true; });
  check.option("--emit-smt", check->emit_smt, "DIR", "Write the solvers' queries into DIR");
  check.option("--emit-coq", check->emit_coq, "FILE.v", "Write a proof that coqc checks");
  check.solvers();
  check.json();

  const Command<ProveArguments> prove(
      program, chosen, "prove",
      "Prove a condition for every N, or find the smallest N where it fails",
      "'0 <= c - (20*a + d)*d <= 2*(10*a + d)'");
  prove
      .option("CONDITION", prove->subject.rule, "",
              "A formula on one step. It may name d, the true digit, and eq1 to eq5 and eq5short")
      ->required();
  prove.contract(&detail::ContractField::is_for_conditions);
  prove.option("--emit-smt", prove->emit_smt, "DIR", "Write the solvers' queries into DIR");
  prove.solvers();
  prove.json();

  const Command<RegressArguments> regress(program, chosen, "regress",
                                          "Hold a file of rules to their contracts and a baseline",
                                          "rules.toml --baseline baseline.toml --update");
  regress.option("RULES", regress->rules, "", "A TOML file of [[rule]] tables")->required();
  regress.option("--baseline", regress->baseline, "F",
                 "Fail if a rule is worse than in F, or gone");
  regress.flag("--update", regress->update, "Write the baseline");
  regress.option("--junit", regress->junit, "F", "Write JUnit XML to F");
  regress.option("--only", regress->only, "NAME", "Check one rule");
  regress.flag("--list", regress->list, "Print the names of the rules, and check nothing");
  regress.solvers();
  regress.json();

  const Command<SweepArguments> sweep(program, chosen, "sweep", "Run a rule on every N of a range",
                                      "eq5 --below 10^9");
  sweep.rule();
  sweep.contract([](const auto& field) { return field.key != "below"; });
  sweep.option("--below", sweep->below, "N", "The end of the range, such as 2^32")->required();
  sweep.option("--from", sweep->from, "N", "Its start (default: the base's square)");
  sweep.option("--threads", sweep->threads, "T", "How many threads (default: every core)");
  sweep.option("--shard", sweep->shard, "K/M", "Do share K of M, and print JSON for merge");
  sweep.option("-o,--output", sweep->output, "FILE", "Write the JSON to FILE once it is complete");
  sweep.flag("--every-n", sweep->every_n,
             "Visit each N and check its correction, also beyond 2^32 of them");
  sweep.json();

  const Command<MergeArguments> merge(program, chosen, "merge", "Join the shards of a sweep",
                                      "shard-1.json shard-2.json");
  merge.option("SHARD", merge->files, "", "The results of sweep --shard")->required();
  merge.json();
}

/// `command` is what follows the first "--", which CLI11 must not see: it would split "[1,2]".
void declare_test_root(CLI::App& program, std::function<Exit()>& chosen,
                       const std::vector<std::string>& command) {
  const Command<TestRootArguments> test(
      program, chosen, "test-root",
      "Test a whole root: a function of a C or C++ file, or the program after --",
      "--source sqrt.c --function isqrt32");
  test->command = command;
  test.option("--source", test->source, "FILE", "A C or C++ file, which is compiled and run");
  test.option("--function", test->function, "NAME", "Its function, from an integer to an integer");
  test.option("--cflags", test->cflags, "FLAGS", "Flags and further files for its compilers");
  test.option("--max-over", test->max_over, "K", "The result may be up to K too large");
  test.option("--max-under", test->max_under, "K", "The result may be up to K too small");
  test.option("--from", test->from, "X", "The start of the domain (default 0)");
  test.option("--below", test->below, "X",
              "Its end (default: that of the type; a program is tested up to 1,000 digits)");
  test.option("--scale", test->scale, "S",
              "The right result is sqrt(x·S), such as 2^16 for Q16.16");
  test.option("--rounding", test->rounding, "R", "down (the default), nearest or up");
  test.option("--significant-digits", test->significant_digits, "K",
              "The right result is rounded to K leading digits");
  test.option("--significant-bits", test->significant_bits, "K", "The same in bits");
  test.option("--emit-smt", test->emit_smt, "DIR", "Write the lemmas of a proof into DIR");
  test.json();
}

/// Whether `word` is an option and "=" with no value, as --cflags=$CFLAGS gives for an empty
/// variable.
bool lacks_its_value(const CLI::App& program, const std::string& word) {
  if (!word.starts_with("--") || word.find('=') != word.size() - 1) return false;
  return std::ranges::any_of(program.get_subcommands({}), [&](const CLI::App* command) {
    const CLI::Option* option = command->get_option_no_throw(word.substr(0, word.size() - 1));
    return option != nullptr && option->get_expected_min() > 0;
  });
}

/// The arguments in reverse, as CLI11 takes them. It would split "[1,234]" into two numbers, which
/// a space in front prevents. It would also take the next option for a value that is lacking.
std::vector<std::string> arguments_of(const CLI::App& program, int count, char** words) {
  std::vector<std::string> arguments;
  for (int i = count - 1; i > 0; --i) {
    std::string word = words[i];
    if ((arguments.empty() || arguments.back().starts_with("--")) &&
        lacks_its_value(program, word)) {
      arguments.emplace_back();
      word.pop_back();
    }
    const bool list =
        word.starts_with('[') && word.ends_with(']') && std::string_view(words[1]) == "root" &&
        std::string_view(words[i - 1]) != "--file" && std::string_view(words[i - 1]) != "--column";
    arguments.push_back(list ? " " + word : word);
  }
  return arguments;
}

}  // namespace

Exit run_command_line(int count, char** words) {
  CLI::App program("Verifies Fibonacci's square root method, and rules for its next digit.",
                   "fibsqrt");
  program.set_version_flag("--version", "fibsqrt " FIBSQRT_VERSION);
  program.require_subcommand(0, 1);
  program.footer(
      "Example: fibsqrt check eq4\nExit codes: 0 as expected, 1 refuted or regressed, 2 bad "
      "input, 3 undecided.");
  std::function<Exit()> chosen;
  declare_paper_commands(program, chosen);
  declare_rule_commands(program, chosen);
  char** const end = words + count;
  const bool tests_root = count > 1 && std::string_view(words[1]) == "test-root";
  char** const dashes = tests_root ? std::find(words, end, std::string_view("--")) : end;
  declare_test_root(program, chosen, {std::min(dashes + 1, end), end});
  try {
    program.parse(arguments_of(program, static_cast<int>(dashes - words), words));
  } catch (const CLI::Success& request) {
    program.exit(request);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    if (count > 1 && words[1][0] != '-' && program.get_subcommands().empty()) {
      std::vector<std::string> names;
      for (const CLI::App* command : program.get_subcommands({}))
        names.push_back(command->get_name());
      const std::string hint = detail::suggestion(words[1], names);
      throw std::invalid_argument("unknown command " + detail::quote(words[1]) +
                                  (hint.empty() ? "; see --help" : hint));
    }
    throw std::invalid_argument(std::string(error.what()) +
                                (tests_root && dashes == end ? "; the program follows --" : "") +
                                "; see --help");
  }
  if (!chosen) throw std::invalid_argument("no command is given\n" + program.help());
  return chosen();
}

}  // namespace fibsqrt::cli
