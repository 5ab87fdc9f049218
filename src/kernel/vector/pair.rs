//! Two vectors as one. Their instructions alternate, so each hides the other's latency.

#[cfg(target_arch = "x86_64")]
use super::{Fma, Ifma};
use super::{Mul64, Vector};

#[derive(Clone, Copy)]
pub struct Pair<V>(V, V);

macro_rules! both {
    ($($name:ident($($operand:ident),*))*) => {$(
        #[inline(always)]
        fn $name(self $(, $operand: Self)*) -> Self {
            Pair(self.0.$name($($operand.0),*), self.1.$name($($operand.1),*))
        }
    )*};
}

impl<V: Vector> Pair<V> {
    /// The low half of every element, in a vector half as long.
    #[inline(always)]
    pub fn low_halves(self) -> V {
        self.0.pack_low(self.1)
    }
}

impl<V: Vector> Vector for Pair<V> {
    const LENGTH: usize = 2 * V::LENGTH;

    #[inline(always)]
    unsafe fn load(source: *const u64) -> Self {
        // SAFETY: the caller vouches for the CPU and for both halves.
        unsafe { Pair(V::load(source), V::load(source.add(V::LENGTH))) }
    }

    #[inline(always)]
    fn store(self, target: &mut [u64]) {
        self.0.store(target);
        self.1.store(&mut target[V::LENGTH..]);
    }

    #[inline(always)]
    fn write(self, target: &mut [u8]) {
        self.0.write(target);
        self.1.write(&mut target[8 * V::LENGTH..]);
    }

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        let half = self.0.splat(value);
        Pair(half, half)
    }

    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Pair(self.0.shr(bits), self.1.shr(bits))
    }

    #[inline(always)]
    fn pack_low(self, other: Self) -> Self {
        Pair(self.low_halves(), other.low_halves())
    }

    #[inline(always)]
    fn any_half_lacks(self, mask: u32) -> bool {
        self.0.any_half_lacks(mask) | self.1.any_half_lacks(mask)
    }

    both! {
        add(y) sub(y) and(y) join(y) mul32(y) add_where_less(y, left, right) reduce_once(y)
        to_f64() fdiv(y) fmin(y)
    }
}

impl<V: Mul64> Mul64 for Pair<V> {
    both! { mul_low(y) mul_high(y) }
}

#[cfg(target_arch = "x86_64")]
impl<V: Fma> Fma for Pair<V> {
    both! { fadd(y) fsub(y) fmul(y) fmadd(y, z) fmsub(y, z) fnmadd(y, z) }
}

#[cfg(target_arch = "x86_64")]
impl<V: Ifma> Ifma for Pair<V> {
    both! { shl52() add_low(x, y) add_high(x, y) }
}
