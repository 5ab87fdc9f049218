//! Eight elements, with AVX-512 F and DQ, and with IFMA too where the parameter says so.

use std::arch::x86_64::*;

use super::{Fma, Ifma, Vector};

#[derive(Clone, Copy)]
pub struct Avx512<const IFMA: bool>(__m512i);

impl<const IFMA: bool> Vector for Avx512<IFMA> {
    const LENGTH: usize = 8;

    #[inline(always)]
    unsafe fn load(source: *const u64) -> Self {
        // SAFETY: the caller vouches for the CPU and the elements.
        Self(unsafe { _mm512_loadu_si512(source.cast()) })
    }

    #[inline(always)]
    fn store(self, target: &mut [u64]) {
        self.write(bytemuck::cast_slice_mut(target));
    }

    #[inline(always)]
    fn write(self, target: &mut [u8]) {
        // SAFETY: `self` proves the instructions, and the slicing the room.
        unsafe { _mm512_storeu_si512(target[..64].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        // SAFETY: `self` proves the instructions.
        Self(unsafe { _mm512_set1_epi64(value as i64) })
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        // SAFETY: `self` proves the instructions.
        Self(unsafe { _mm512_srlv_epi64(self.0, self.splat(bits.into()).0) })
    }

    #[inline(always)]
    fn any_half_lacks(self, mask: u32) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_testn_epi32_mask(self.0, _mm512_set1_epi32(mask as i32)) != 0 }
    }

    operations! {
        add(x, y) = _mm512_add_epi64(x, y);
        sub(x, y) = _mm512_sub_epi64(x, y);
        and(x, y) = _mm512_and_si512(x, y);
        join(x, low) = _mm512_mask_shuffle_epi32::<0xA0>(low, 0xAAAA, x);
        mul32(x, y) = _mm512_mul_epu32(x, y);
        add_where_less(x, addend, left, right) =
            _mm512_mask_add_epi64(x, _mm512_cmplt_epu64_mask(left, right), x, addend);
        reduce_once(x, modulus) = _mm512_min_epu64(x, _mm512_sub_epi64(x, modulus));
        pack_low(x, y) = {
            let even = _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
            _mm512_permutex2var_epi32(x, even, y)
        };
        to_f64(x) = _mm512_cvtepu64_pd(x);
        fdiv(x, y) = _mm512_div_pd(x, y);
        fmin(x, y) = _mm512_min_pd(x, y);
    }
}

impl Fma for Avx512<false> {
    operations! {
        fadd(x, y) = _mm512_add_pd(x, y);
        fsub(x, y) = _mm512_sub_pd(x, y);
        fmul(x, y) = _mm512_mul_pd(x, y);
        fmadd(x, y, z) = _mm512_fmadd_pd(x, y, z);
        fmsub(x, y, z) = _mm512_fmsub_pd(x, y, z);
        fnmadd(x, y, z) = _mm512_fnmadd_pd(x, y, z);
    }
}

impl Ifma for Avx512<true> {
    operations! {
        shl52(x) = _mm512_slli_epi64::<52>(x);
        add_low(sum, x, y) = _mm512_madd52lo_epu64(sum, x, y);
        add_high(sum, x, y) = _mm512_madd52hi_epu64(sum, x, y);
    }
}
