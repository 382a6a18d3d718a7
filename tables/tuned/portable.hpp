// Written by `./dev tune`, for tables/thresholds.hpp.
#pragma once

namespace sunzi::portable {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .scalar_reduce_limbs = 0,
            .scalar_reconstruct_limbs = 0,
            .dense_reduce_one_limbs = 500,
            .dense_reduce_batch_limbs = 500,
            .dense_reconstruct_one_limbs = 105,
            .dense_reconstruct_batch_limbs = 96,
            .tree =
                {
                    .butterfly = 918,
                    .point_product = 1817,
                    .streamed_word = 196,
                    .leaf_limb_pair = 1285,
                    .leaf_limb = 16788,
                    .full_product = 4823,
                },
        },
    .products =
        {
            .product = {.schoolbook = {0, 0}, .fftw = {891, 173021}, .ntt_from = 23284},
            .square = {.schoolbook = {0, 0}, .fftw = {891, 298983}, .ntt_from = 23284},
            .threads_from = 4000,
        },
};

} // namespace sunzi::portable
