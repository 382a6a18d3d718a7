// sunzi solve.
#include "tools/commands.hpp"
#include "tools/heading.hpp"
#include "tools/named_pair.hpp"
#include "tools/row.hpp"

namespace sunzi::tools {

void solve_file(const std::string &path, Range range, const Options &options) {
  Lines lines(path);
  std::vector<mpz_class> residues, moduli;
  std::vector<size_t> line_of;
  for (Row row(lines); row.next(); line_of.push_back(row.line(0))) {
    row.read(residues.emplace_back(), 0);
    if (row.size() != 2)
      row.reject(0, "expected a residue and a modulus, found " + std::to_string(row.size()) +
                        (row.size() == 1 ? " field" : " fields"));
    row.read(moduli.emplace_back(), 1);
    if (moduli.back() <= 0)
      row.reject(1, "the modulus " + row.quoted(1) + " is not positive");
  }
  if (puts_modulus_first(lines.heading().text))
    lines.reject("the heading puts the modulus first, but a line is a residue, then its modulus", lines.heading().line);
  if (moduli.empty())
    throw std::runtime_error(lines.name() + ": there are no congruences");
  try {
    const auto [x, lcm] = solve(residues, moduli, range, options);
    std::printf("%s %s\n", to_decimal(x, options).c_str(), to_decimal(lcm, options).c_str());
  } catch (const Conflict &conflict) {
    const NamedPair pair(conflict, line_of);
    throw NoSolution(lines.place(pair.later_line()) + ": no solution: the congruences " + pair.text());
  } catch (const Error &error) {
    throw std::runtime_error(lines.name() + ": " + error.what());
  }
}

} // namespace sunzi::tools
