// Estimated from the avx512 tier by counts of instructions, not measured. `./dev tune` replaces it on a CPU with IFMA.
#pragma once

namespace sunzi::avx512ifma {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .narrow = {.reduce_limbs = 3, .reconstruct_limbs = 6},
            .wide = {.reduce_limbs = 3, .reconstruct_limbs = 6},
            .packed = {.reduce_limbs = 3, .reconstruct_limbs = 6},
            .dense_reduce_one_limbs = 350,
            .dense_reduce_batch_limbs = 450,
            .dense_reconstruct_one_limbs = 300,
            .dense_reconstruct_batch_limbs = 450,
            .tree = {.butterfly = 100,
                     .point_product = 80,
                     .streamed_word = 600,
                     .leaf_limb_pair = 100,
                     .leaf_limb = 5000,
                     .full_product = 3000},
            .lanes = avx512::thresholds.conversions.lanes,
        },
    .products =
        {
            .product = {.schoolbook = {20, 385}, .fftw = {0, 0}, .ntt_from = 250},
            .square = {.schoolbook = {32, 385}, .fftw = {0, 0}, .ntt_from = 180},
            .threads_from = 10000,
        },
};

} // namespace sunzi::avx512ifma
