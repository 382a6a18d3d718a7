// Written by `./dev tune`, for tables/thresholds.hpp. The tree's costs and the products' thresholds are from another
// run on the same CPU, with the costs scaled to this one's pace.
#pragma once

namespace sunzi::avx2 {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .narrow = {.reduce_limbs = 9, .reconstruct_limbs = 4},
            .wide = {.reduce_limbs = 10, .reconstruct_limbs = 10},
            .packed = {.reduce_limbs = 6, .reconstruct_limbs = 3},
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
                    .point_level = 458,
                    .spilled_point = 0,
                    .digit = 2746,
                    .dense_digit = 326,
                    .call = 17669,
                    .point_product = 578,
                    .narrow_product = 454,
                    .wide_product = 676,
                    .narrow_word = 3884,
                    .wide_word = 7734,
                    .member = 3362,
                    .row_product = 793,
                    .split_row_digit = 1823,
                    .joined_row_digit = 3767,
                    .cached_word = 46,
                    .streamed_word = 40,
                    .far_word = 461,
                    .built_word = 2905,
                    .built_limb_product = 7156,
                    .built_row = 1406101,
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
