// Written by `./dev tune`, for tables/thresholds.hpp.
#pragma once

namespace sunzi::avx2 {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .scalar_reduce_limbs = 2,
            .scalar_reconstruct_limbs = 3,
            .dense_reduce_one_limbs = 269,
            .dense_reduce_batch_limbs = 292,
            .dense_reconstruct_one_limbs = 210,
            .dense_reconstruct_batch_limbs = 292,
            .tree =
                {
                    .butterfly = 281,
                    .point_product = 405,
                    .streamed_word = 210,
                    .leaf_limb_pair = 396,
                    .leaf_limb = 23698,
                    .full_product = 6052,
                },
            .lanes = {280, 300, 500, 10000, 560, 320, 480, 1500, 3000, 550, 500, 700, 30, 60, 1500, 5000, 1000000},
        },
    .products =
        {
            .product = {.schoolbook = {40, 136}, .fftw = {0, 0}, .ntt_from = 148},
            .square = {.schoolbook = {0, 0}, .fftw = {0, 0}, .ntt_from = 175},
            .threads_from = 4000,
        },
};

} // namespace sunzi::avx2
