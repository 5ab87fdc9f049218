//! Four elements, with AVX2 and FMA.

use std::arch::x86_64::*;

use super::{Fma, Vector};

#[derive(Clone, Copy)]
pub struct Avx2(__m256i);

impl Vector for Avx2 {
    const LENGTH: usize = 4;

    #[inline(always)]
    unsafe fn load(source: *const u64) -> Self {
        // SAFETY: the caller vouches for the CPU and the elements.
        Self(unsafe { _mm256_loadu_si256(source.cast()) })
    }

    #[inline(always)]
    fn store(self, target: &mut [u64]) {
        self.write(bytemuck::cast_slice_mut(target));
    }

    #[inline(always)]
    fn write(self, target: &mut [u8]) {
        // SAFETY: `self` proves the instructions, and the slicing the room.
        unsafe { _mm256_storeu_si256(target[..32].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        // SAFETY: `self` proves the instructions.
        Self(unsafe { _mm256_set1_epi64x(value as i64) })
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: `self` proves the instructions.
        Self(unsafe { _mm256_srlv_epi64(self.0, self.splat(bits.into()).0) })
    }

    #[inline(always)]
    fn any_half_lacks(self, mask: u32) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let bits = _mm256_and_si256(self.0, _mm256_set1_epi32(mask as i32));
            _mm256_movemask_epi8(_mm256_cmpeq_epi32(bits, _mm256_setzero_si256())) != 0
        }
    }

    #[inline(always)]
    fn to_f64(self) -> Self {
        // Each half becomes a double exactly, so the sum is rounded once.
        let (high, low) = self.halves();
        high.fadd(low)
    }

    operations! {
        add(x, y) = _mm256_add_epi64(x, y);
        sub(x, y) = _mm256_sub_epi64(x, y);
        and(x, y) = _mm256_and_si256(x, y);
        join(x, low) = _mm256_blend_epi32::<0xAA>(low, _mm256_shuffle_epi32::<0xA0>(x));
        mul32(x, y) = _mm256_mul_epu32(x, y);
        add_where_less(x, addend, left, right) = {
            // The only comparison is signed.
            let sign = _mm256_set1_epi64x(i64::MIN);
            let less = _mm256_cmpgt_epi64(_mm256_xor_si256(right, sign), _mm256_xor_si256(left, sign));
            _mm256_add_epi64(x, _mm256_and_si256(less, addend))
        };
        reduce_once(x, modulus) = {
            let less = _mm256_castsi256_pd(_mm256_sub_epi64(x, modulus));
            _mm256_blendv_pd(less, _mm256_castsi256_pd(x), less)
        };
        pack_low(x, y) = _mm256_permute4x64_pd::<0xD8>(_mm256_castps_pd(_mm256_shuffle_ps::<0x88>(x, y)));
        fdiv(x, y) = _mm256_div_pd(x, y);
        fmin(x, y) = _mm256_min_pd(x, y);
    }
}

impl Fma for Avx2 {
    operations! {
        fadd(x, y) = _mm256_add_pd(x, y);
        fsub(x, y) = _mm256_sub_pd(x, y);
        fmul(x, y) = _mm256_mul_pd(x, y);
        fmadd(x, y, z) = _mm256_fmadd_pd(x, y, z);
        fmsub(x, y, z) = _mm256_fmsub_pd(x, y, z);
        fnmadd(x, y, z) = _mm256_fnmadd_pd(x, y, z);
    }
}
