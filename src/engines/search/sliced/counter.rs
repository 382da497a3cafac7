//! Counting in 512 lanes at once.

use crate::engines::search::vector::Lanes;

/// 512 counts in binary, one plane for each digit.
pub(in crate::engines::search) struct Counter {
    digits: [Lanes; 32],
    used: usize,
}

impl Counter {
    pub(in crate::engines::search) fn new() -> Self {
        Self { digits: [Lanes::NONE; 32], used: 0 }
    }

    #[inline(always)]
    pub(in crate::engines::search) fn count(&mut self, planes: impl Iterator<Item = Lanes>) {
        // The two low digits stay in registers, and carry into the others every fourth plane.
        let (mut ones, mut twos, mut fours) = (Lanes::NONE, Lanes::NONE, Lanes::NONE);
        let mut seen = 0_usize;
        self.used = 2;
        for plane in planes {
            let carry = ones & plane;
            ones ^= plane;
            fours |= twos & carry;
            twos ^= carry;
            seen += 1;
            if seen.is_multiple_of(4) {
                self.carry(std::mem::replace(&mut fours, Lanes::NONE), seen);
            }
        }
        if seen > 4 {
            self.carry(fours, seen);
        }
        (self.digits[0], self.digits[1]) = (ones, twos);
    }

    #[inline(always)]
    fn carry(&mut self, mut carry: Lanes, seen: usize) {
        if seen >> self.used != 0 {
            self.digits[self.used] = Lanes::NONE;
            self.used += 1;
        }
        for digit in &mut self.digits[2..self.used] {
            (*digit, carry) = (*digit ^ carry, *digit & carry);
        }
    }

    #[inline(always)]
    pub(in crate::engines::search) fn equals(&self, value: usize) -> Lanes {
        let mut equal = if value >> self.used == 0 { Lanes::ALL } else { Lanes::NONE };
        for (place, &digit) in self.digits[..self.used].iter().enumerate() {
            equal &= digit ^ Lanes([(value as u64 >> place & 1).wrapping_sub(1); 8]);
        }
        equal
    }

    #[inline(always)]
    pub(in crate::engines::search) fn at_most(&self, value: usize) -> Lanes {
        let mut at_most = Lanes::ALL;
        if value >> self.used == 0 {
            for (place, &digit) in self.digits[..self.used].iter().enumerate() {
                at_most = if value >> place & 1 == 1 { at_most | !digit } else { at_most & !digit };
            }
        }
        at_most
    }
}
