// Written by `./dev tune`, for tables/thresholds.hpp, but for the conversions' limits and costs. Those are estimates,
// until `./dev tune` replaces them on a CPU with AVX-512.
#pragma once

namespace sunzi::avx512 {

inline constexpr Thresholds thresholds{
    .conversions =
        {
            .narrow = {.reduce_limbs = 4, .reconstruct_limbs = 5},
            .wide = {.reduce_limbs = 4, .reconstruct_limbs = 5},
            .packed = {.reduce_limbs = 4, .reconstruct_limbs = 5},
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
            .lanes =
                {
                    .point_level = 280,
                    .spilled_point = 300,
                    .digit = 500,
                    .dense_digit = 500,
                    .call = 10000,
                    .point_product = 560,
                    .narrow_product = 320,
                    .wide_product = 480,
                    .narrow_word = 1500,
                    .wide_word = 3000,
                    .member = 800,
                    .row_product = 550,
                    .split_row_digit = 500,
                    .joined_row_digit = 700,
                    .cached_word = 30,
                    .streamed_word = 60,
                    .far_word = 300,
                    .built_word = 1500,
                    .built_limb_product = 5000,
                    .built_row = 1000000,
                },
        },
    .products =
        {
            .product = {.schoolbook = {24, 224}, .fftw = {0, 0}, .ntt_from = 175},
            .square = {.schoolbook = {0, 0}, .fftw = {0, 0}, .ntt_from = 190},
            .threads_from = 4000,
        },
};

} // namespace sunzi::avx512
