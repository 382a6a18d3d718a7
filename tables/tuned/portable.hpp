// Written by `./dev tune`, for tables/thresholds.hpp.
#pragma once

namespace sunzi::portable {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .narrow = {.reduce_limbs = 0, .reconstruct_limbs = 0},
            .wide = {.reduce_limbs = 0, .reconstruct_limbs = 0},
            .packed = {.reduce_limbs = 0, .reconstruct_limbs = 0},
            .dense_reduce_one_limbs = 698,
            .dense_reduce_batch_limbs = 698,
            .dense_reconstruct_one_limbs = 96,
            .dense_reconstruct_batch_limbs = 81,
            .tree =
                {
                    .butterfly = 853,
                    .point_product = 1609,
                    .streamed_word = 117,
                    .leaf_limb_pair = 1247,
                    .leaf_limb = 14416,
                    .full_product = 4643,
                },
            .lanes = {},
        },
    .products =
        {
            .product = {.schoolbook = {0, 0}, .fftw = {467, 207626}, .ntt_from = 23284},
            .square = {.schoolbook = {0, 0}, .fftw = {595, 173021}, .ntt_from = 23284},
            .threads_from = 4000,
        },
};

} // namespace sunzi::portable
