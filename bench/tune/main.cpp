// Prints the active tier's file of tables/tuned/, in a few minutes.
#include "bench/tune/contest.hpp"

#include <cstdio>
#include <cstdlib>

using namespace sunzi;

namespace {

void print_size(const char *name, size_t limbs) { std::printf("            .%s = %zu,\n", name, limbs); }

void print_limits(const char *name, const ScalarLimits &limits) {
  std::printf("            .%s = {.reduce_limbs = %zu, .reconstruct_limbs = %zu},\n", name, limits.reduce_limbs,
              limits.reconstruct_limbs);
}

void print_row(const char *name, const ProductThresholds::Row &row) {
  std::printf("            .%s = {.schoolbook = {%zu, %zu}, .fftw = {%zu, %zu}, .ntt_from = %zu},\n", name,
              row.schoolbook.from, row.schoolbook.to, row.fftw.from, row.fftw.to, row.ntt_from);
}

void print_costs(const TreeCosts &costs) {
  std::puts("            .tree =\n                {");
  for (const auto &[name, picoseconds] : {std::pair{"butterfly", costs.butterfly},
                                          {"point_product", costs.point_product},
                                          {"streamed_word", costs.streamed_word},
                                          {"leaf_limb_pair", costs.leaf_limb_pair},
                                          {"leaf_limb", costs.leaf_limb},
                                          {"full_product", costs.full_product}})
    std::printf("                    .%s = %zu,\n", name, picoseconds);
  std::puts("                },");
}

void print_costs(const LaneCosts &costs) {
  if (active_tier() == Tier::portable)
    return static_cast<void>(std::puts("            .lanes = {},"));
  std::puts("            .lanes =\n                {");
  for (const auto &[name, field] : lane_measures<size_t>)
    std::printf("                    .%s = %zu,\n", name, costs.*field);
  std::puts("                },");
}

void print(const char *tier, const Thresholds &t) {
  std::printf("// Written by `./dev tune`, for tables/thresholds.hpp.\n#pragma once\n\nnamespace sunzi::%s {\n\n",
              tier);
  std::puts("inline constexpr Thresholds thresholds{\n    .conversions =\n        {");
  print_limits("narrow", t.conversions.narrow);
  print_limits("wide", t.conversions.wide);
  print_limits("packed", t.conversions.packed);
  print_size("dense_reduce_one_limbs", t.conversions.dense_reduce_one_limbs);
  print_size("dense_reduce_batch_limbs", t.conversions.dense_reduce_batch_limbs);
  print_size("dense_reconstruct_one_limbs", t.conversions.dense_reconstruct_one_limbs);
  print_size("dense_reconstruct_batch_limbs", t.conversions.dense_reconstruct_batch_limbs);
  print_costs(t.conversions.tree);
  print_costs(t.conversions.lanes);
  std::puts("        },\n    .products =\n        {");
  print_row("product", t.products.product);
  print_row("square", t.products.square);
  print_size("threads_from", t.products.threads_from);
  std::printf("        },\n};\n\n} // namespace sunzi::%s\n", tier);
}

} // namespace

int main() {
  try {
    print(name_of(active_tier()), {bench::tune_conversions(), bench::tune_products()});
  } catch (const std::exception &error) {
    std::fprintf(stderr, "tune: %s\n", error.what());
    return EXIT_FAILURE;
  }
}
