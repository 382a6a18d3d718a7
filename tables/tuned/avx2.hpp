// Written by `./dev tune`, for tables/thresholds.hpp. The tree's costs and the products' thresholds are from another
// run on the same CPU, with the costs scaled to this one's pace.
#pragma once

namespace sunzi::avx2 {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .narrow = {.reduce_limbs = 8, .reconstruct_limbs = 3},
            .wide = {.reduce_limbs = 5, .reconstruct_limbs = 10},
            .packed = {.reduce_limbs = 5, .reconstruct_limbs = 9},
            .dense_reduce_one_limbs = 270,
            .dense_reduce_batch_limbs = 270,
            .dense_reconstruct_one_limbs = 193,
            .dense_reconstruct_batch_limbs = 292,
            .tree =
                {
                    .butterfly = 177,
                    .point_product = 255,
                    .streamed_word = 132,
                    .leaf_limb_pair = 249,
                    .leaf_limb = 14930,
                    .full_product = 3813,
                },
            .lanes =
                {
                    .point_level = 617,
                    .spilled_point = 1197,
                    .digit = 1674,
                    .call = 9199,
                    .point_product = 621,
                    .narrow_product = 434,
                    .wide_product = 630,
                    .narrow_word = 3506,
                    .wide_word = 7640,
                    .row_product = 838,
                    .split_row_digit = 1899,
                    .joined_row_digit = 3813,
                    .cached_word = 45,
                    .streamed_word = 28,
                    .far_word = 486,
                    .built_word = 2629,
                    .built_limb_product = 8269,
                    .built_row = 1255538,
                },
        },
    .products =
        {
            .product = {.schoolbook = {40, 136}, .fftw = {0, 0}, .ntt_from = 148},
            .square = {.schoolbook = {0, 0}, .fftw = {0, 0}, .ntt_from = 175},
            .threads_from = 4000,
        },
};

} // namespace sunzi::avx2
