// The calls on a host's own buffers.
#include "tests/api/checks.hpp"
#include "tests/kernels/gpu/devices.hpp"

namespace sunzi::tests {
namespace {

using Flags = std::vector<unsigned char>;
constexpr uint64_t marker = 0xfeed;

TEST_CASE("there and back on a host's buffers, at offsets and in pieces") {
  Host host;
  Random random;
  const Device device = host.device().memory_limit(100'000);
  for (const size_t count : {0, 1, 7, 300}) {
    const Basis on_cpu(random.moduli(count, 30, 64)), basis(on_cpu.moduli(), Options().device(device));
    const size_t n = 19, stride = 21, limbs = basis.limbs() + 40;
    Moduli xs(1 + n * limbs), rows(2 + count * stride, marker), back(3 + n * limbs + 1, marker);
    Flags signs(4 + n), back_signs(5 + n + 1, 9);
    std::ranges::generate(xs, [&] { return random.between(0, SIZE_MAX); });
    std::ranges::generate(signs, [&] { return random.between(0, 2); });
    const sunzi_cl_array x = host.upload(xs, 1), sign = host.upload(signs, 4), row = host.upload(rows, 2);
    const sunzi_cl_array y = host.upload(back, 3), y_sign = host.upload(back_signs, 5);
    REQUIRE(host.then([&](auto *when) { return sunzi_cl_reduce(row, stride, x, limbs, sign, n, basis.get(), when); }) ==
            SUNZI_OK);
    REQUIRE(host.then([&](auto *when) {
      return sunzi_cl_reconstruct(y, limbs, y_sign, row, stride, n, SUNZI_SIGNED, basis.get(), when);
    }) == SUNZI_OK);
    sunzi_reduce_limbs(rows.data() + 2, stride, words_at(&xs[1]), limbs, &signs[4], n, on_cpu.get());
    sunzi_reconstruct_limbs(words_at(&back[3]), limbs, &back_signs[5], rows.data() + 2, stride, n, SUNZI_SIGNED,
                            on_cpu.get());
    CHECK(host.download<uint64_t>(row) == rows);
    CHECK(host.download<uint64_t>(y) == back);
    CHECK(host.download<unsigned char>(y_sign) == back_signs);
  }
}

TEST_CASE("a rational determinant stays on a host's buffers") {
  Host host;
  const Basis basis(Moduli{101, 5, 2}, Options().device(host.device()));
  // 1/3 7/5 and 2/1 1/9, whose determinant is -373/135.
  const sunzi_cl_array nums = host.upload(Moduli{1, 7, 2, 1}), dens = host.upload(Moduli{3, 5, 1, 9});
  const sunzi_cl_array matrices = host.upload(Moduli(12)), divisors = host.upload(Moduli(15)),
                       dets = host.upload(Moduli(4, marker), 1);
  const sunzi_cl_array bad = host.upload(std::vector<cl_uint>(4, 7), 1);
  REQUIRE(host.then([&](auto *when) { return sunzi_cl_reduce(matrices, 4, nums, 1, {}, 4, basis.get(), when); }) ==
          SUNZI_OK);
  REQUIRE(host.then([&](auto *when) { return sunzi_cl_reduce(divisors, 5, dens, 1, {}, 4, basis.get(), when); }) ==
          SUNZI_OK);
  REQUIRE(host.then([&](auto *when) { return sunzi_cl_divide(matrices, 4, bad, divisors, 5, 4, basis.get(), when); }) ==
          SUNZI_OK);
  REQUIRE(host.then([&](auto *when) { return sunzi_cl_determinants(dets, matrices, 4, 2, basis.get(), when); }) ==
          SUNZI_OK);
  const Moduli found = host.download<uint64_t>(dets);
  CHECK((found[0] == marker && (135 * found[1] + 373) % 101 == 0 && found[3] == 1));
  CHECK(host.download<cl_uint>(bad) == std::vector<cl_uint>{7, 0, 1, 0});
  REQUIRE(host.then([&](auto *when) { return sunzi_cl_determinants(dets, {}, 0, 0, basis.get(), when); }) == SUNZI_OK);
  CHECK(host.download<uint64_t>(dets) == Moduli{marker, 1, 1, 1});
}

TEST_CASE("calls on a host's buffers check them first") {
  Host host, stranger;
  const Basis basis(Moduli{7, 9}, Options().device(host.device())), on_cpu{7, 9};
  const sunzi_cl_array words = host.upload(Moduli(8)), foreign = stranger.upload(Moduli(8));
  const auto reduce = [&](Host &through, sunzi_cl_array residues, size_t stride, size_t limbs, const Basis &by) {
    return through.then(
        [&](auto *when) { return sunzi_cl_reduce(residues, stride, words, limbs, {}, 2, by.get(), when); });
  };
  CHECK(invalid(reduce(host, words, 7, 1, basis), "residues runs past the end of its buffer of 64 bytes"));
  CHECK(invalid(reduce(host, {words.buffer, SIZE_MAX}, 2, 1, basis), "runs past"));
  CHECK(invalid(reduce(host, words, 2, SIZE_MAX / 2 + 1, basis), "xs runs past"));
  CHECK(invalid(reduce(host, words, 1, 1, basis), "stride"));
  CHECK(invalid(reduce(host, {}, 2, 1, basis), "null buffer"));
  CHECK(invalid(reduce(host, foreign, 2, 1, basis), "another context"));
  CHECK(invalid(reduce(host, host.upload(Moduli(8), 0, CL_MEM_WRITE_ONLY), 2, 1, basis), "write-only"));
  CHECK(invalid(reduce(host, host.upload(Moduli(8), 0, CL_MEM_READ_ONLY), 2, 1, basis), "read-only"));
  CHECK(invalid(reduce(stranger, words, 2, 1, basis), "the queue is not"));
  CHECK(invalid(reduce(host, words, 2, 1, on_cpu), "without a device"));
  CHECK(host.then([&](auto *when) { return sunzi_cl_reduce({}, 0, {}, SIZE_MAX, {}, 0, basis.get(), when); }) ==
        SUNZI_OK);
  CHECK(invalid(host.then([&](auto *when) {
    return sunzi_cl_reconstruct(words, 1, {}, words, 1, 1, SUNZI_SIGNED, basis.get(), when);
  }),
                "the range is signed"));
  CHECK(invalid(host.then([&](auto *when) { return sunzi_cl_determinants(words, words, 1, 1, basis.get(), when); }),
                "modulus 1, 9, is not prime"));
}

} // namespace
} // namespace sunzi::tests
