// sunzi solve.
#include "tools/commands.hpp"
#include "tools/heading.hpp"
#include "tools/named_pair.hpp"

#include <sstream>

namespace sunzi::tools {
namespace {

constexpr char order_options[] =
    "; give --modulus-first if a line is a modulus and then its residue, or else --residue-first";

struct Congruences {
  std::vector<mpz_class> residues, moduli;
  std::vector<size_t> lines;
  // Of the rows whose order is the user's to say: all, those with a reduced residue, and those that have one if
  // swapped.
  size_t plain = 0, reduced = 0, reduced_if_swapped = 0;
};

// The last heading or comment above the data that names the columns.
std::pair<Columns, size_t> named_columns(const Lines &lines) {
  std::pair<Columns, size_t> last{Columns::unnamed, 0};
  const auto consider = [&](Columns columns, size_t line) {
    if (columns != Columns::unnamed && line > last.second)
      last = {columns, line};
  };
  std::istringstream comments(lines.preamble());
  size_t line = 0;
  for (std::string comment; std::getline(comments, comment);)
    consider(columns_named_by(comment), ++line);
  for (const Lines::Heading &heading : lines.headings())
    consider(columns_named_by(heading.text), heading.line);
  return last;
}

void require_residues_first(const Congruences &system, const Lines &lines) {
  const auto [columns, line] = named_columns(lines);
  if (system.plain != 0 && (columns == Columns::modulus_first ||
                            (columns == Columns::modulus_first_in_prose && system.reduced != system.plain)))
    lines.reject(std::string("the heading puts the modulus first, so the columns look swapped") + order_options, line);
  if (system.plain > 1 && system.reduced_if_swapped == system.plain)
    lines.warn(std::string("every residue is above its modulus, so the columns look swapped") + order_options,
               system.lines[0]);
}

Congruences read_congruences(Lines &lines, std::optional<bool> is_modulus_first) {
  Congruences system;
  for (Row row(lines, Dialect::congruences); row.next(); system.lines.push_back(row.line(0))) {
    const bool is_plain = row.name() != Token::Name::congruence;
    const size_t at = is_plain && is_modulus_first.value_or(false) ? 0 : 1; // the modulus
    mpz_class &residue = system.residues.emplace_back(), &modulus = system.moduli.emplace_back();
    row.read(at == 0 ? modulus : residue, 0);
    if (row.size() != 2)
      row.reject(0, "expected a residue and a modulus, found " + std::to_string(row.size()) +
                        (row.size() == 1 ? " field" : " fields"));
    row.read(at == 0 ? residue : modulus, 1);
    if (modulus <= 0)
      row.reject(at, "the modulus " + row.quoted(at) + " is not positive" +
                         (is_plain && !is_modulus_first && residue > 0
                              ? "; if the columns are swapped, give --modulus-first"
                              : ""));
    system.plain += is_plain ? 1 : 0;
    system.reduced += is_plain && residue < modulus ? 1 : 0;
    system.reduced_if_swapped += is_plain && modulus < residue ? 1 : 0;
  }
  if (system.moduli.empty())
    throw std::runtime_error(lines.name() + ": there are no congruences");
  if (!is_modulus_first)
    require_residues_first(system, lines);
  return system;
}

} // namespace

void solve_file(const Input &input, Range range, const Options &options) {
  Lines lines(input.path);
  const Congruences system = read_congruences(lines, input.is_modulus_first);
  try {
    const auto [x, lcm] = solve(system.residues, system.moduli, range, options);
    std::printf("%s %s\n", to_decimal(x, options).c_str(), to_decimal(lcm, options).c_str());
  } catch (const Conflict &conflict) {
    const NamedPair pair(conflict, system.lines);
    throw NoSolution(lines.place(pair.later_line()) + ": no solution: the congruences " + pair.text());
  } catch (const Error &error) {
    throw std::runtime_error(lines.name() + ": " + error.what());
  }
}

} // namespace sunzi::tools
