//! Sums of products of integers, without the allocation that each product would take.

use super::reals::{Int, is_negative};
use crate::big::{DoubleWord, UBig, Word};

/// Past this many words the library's own product is the faster.
const MAX_WORDS: usize = 24;

#[derive(Default)]
pub(super) struct Dot {
    /// The magnitudes of the positive and of the negative products, lowest word first.
    sums: [Vec<Word>; 2],
    large: Int,
}

impl Dot {
    pub fn add_product(&mut self, a: &Int, b: &Int) {
        let (left, right) = (a.as_sign_words().1, b.as_sign_words().1);
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        if short.len() > MAX_WORDS {
            self.large += a * b;
            return;
        }
        let sum = &mut self.sums[usize::from(is_negative(a) != is_negative(b))];
        // The spare word takes the carries of all the products.
        if sum.len() <= short.len() + long.len() {
            sum.resize(short.len() + long.len() + 1, 0);
        }
        for (i, &factor) in short.iter().enumerate() {
            let (row, above) = sum[i..].split_at_mut(long.len());
            let mut carry: Word = 0;
            for (word, &other) in row.iter_mut().zip(long) {
                let wide = DoubleWord::from(factor) * DoubleWord::from(other)
                    + DoubleWord::from(*word)
                    + DoubleWord::from(carry);
                (*word, carry) = (wide as Word, (wide >> Word::BITS) as Word);
            }
            for word in above {
                let overflow;
                (*word, overflow) = word.overflowing_add(carry);
                if !overflow {
                    break;
                }
                carry = 1;
            }
        }
    }

    /// The sum so far. The next one starts from 0.
    pub fn take(&mut self) -> Int {
        let [plus, minus] = self.sums.each_mut().map(|sum| {
            let value = Int::from(UBig::from_words(sum));
            sum.fill(0);
            value
        });
        plus - minus + std::mem::take(&mut self.large)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_agree_with_the_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut dot = Dot::default();
        for _ in 0..200 {
            let longest = rng.usize(1..2 * MAX_WORDS);
            let mut number = || {
                // Full words make carries run far.
                let words: Vec<Word> = (0..rng.usize(..=longest))
                    .map(|_| Word::MAX - Word::from(rng.u32(..) * u32::from(rng.u8(..4) == 0)))
                    .collect();
                Int::from(UBig::from_words(&words)) * if rng.bool() { 1 } else { -1 }
            };
            let pairs: Vec<(Int, Int)> = (0..20).map(|_| (number(), number())).collect();
            pairs.iter().for_each(|(a, b)| dot.add_product(a, b));
            assert_eq!(dot.take(), pairs.iter().map(|(a, b)| a * b).sum());
        }
    }
}
