// Written by `./dev tune`, for tables/thresholds.hpp, but for the dense limits and the tree's costs. Those are
// estimated from the avx2 tier, until `./dev tune` replaces them on a CPU with AVX-512.
#pragma once

namespace sunzi::avx512 {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .scalar_reduce_limbs = 4,
            .scalar_reconstruct_limbs = 5,
            .dense_reduce_one_limbs = 300,
            .dense_reduce_batch_limbs = 350,
            .dense_reconstruct_one_limbs = 250,
            .dense_reconstruct_batch_limbs = 350,
            .tree = {.butterfly = 170,
                     .point_product = 170,
                     .streamed_word = 600,
                     .leaf_limb_pair = 260,
                     .leaf_limb = 8000,
                     .full_product = 6000},
            .lanes = {280, 300, 500, 10000, 560, 320, 480, 1500, 3000, 550, 500, 700, 30, 60, 1500, 5000, 1000000},
        },
    .products =
        {
            .product = {.schoolbook = {24, 224}, .fftw = {0, 0}, .ntt_from = 175},
            .square = {.schoolbook = {0, 0}, .fftw = {0, 0}, .ntt_from = 190},
            .threads_from = 4000,
        },
};

} // namespace sunzi::avx512
