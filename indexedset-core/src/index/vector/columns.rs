//! A second copy of codes of bits, laid out so that one AVX2 instruction looks up four bits of 32 codes at once.
//!
//! A *block* has the first byte of each of its 32 codes, then the second of each, and so on.

use crate::support::grow;
use alloc::vec::Vec;

pub(super) const BLOCK: usize = 32;

/// Whether this target can have the instructions. Elsewhere the copy stays empty.
const IS_KEPT: bool = cfg!(any(target_arch = "x86", target_arch = "x86_64"));

/// For each four bits of a code, what each of their values adds to a sum. No entry is over [`MOST_IN_TABLE`].
pub(super) type Table = [u8; 16];
pub(super) const MOST_IN_TABLE: u8 = 31;

#[derive(Clone, Default)]
pub struct Columns(Vec<[u8; BLOCK]>);

impl Columns {
    /// Writes the code at a place, which may be the one after the last.
    pub(super) fn set(&mut self, place: usize, words: &[u64]) {
        let (width, end) = (size_of_val(words), size_of_val(words) * (place / BLOCK + 1));
        if IS_KEPT {
            if self.0.len() < end {
                grow(&mut self.0, width);
                self.0.resize(end, [0; BLOCK]);
            }
            let bytes = words.iter().flat_map(|word| word.to_le_bytes());
            self.0[end - width..end].iter_mut().zip(bytes).for_each(|(column, byte)| column[place % BLOCK] = byte);
        }
    }

    /// `words` is the length of each code.
    pub(super) fn shrink_to(&mut self, codes: usize, words: usize) {
        self.0.truncate(codes.div_ceil(BLOCK) * words * size_of::<u64>());
        self.0.shrink_to_fit();
    }

    /// The sum for each code of a block, if the processor has the instructions.
    #[inline(always)]
    pub(super) fn sums(&self, block: usize, tables: &[Table]) -> Option<[i32; BLOCK]> {
        let width = tables.len() / 2;
        let _columns = self.0.get(block * width..(block + 1) * width)?;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(simd) = super::kernels::avx2() {
            return Some(look_up(simd, _columns, tables));
        }
        None
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[inline(always)]
fn look_up(simd: pulp::x86::V3, columns: &[[u8; BLOCK]], tables: &[Table]) -> [i32; BLOCK] {
    use pulp::cast;
    // So many columns add up within a byte, and so many of those sums within 16 bits.
    const IN_BYTE: usize = u8::MAX as usize / (2 * MOST_IN_TABLE as usize);
    const IN_PAIR: usize = 256;
    let (avx2, low_bits, mut sums) = (simd.avx2, cast([0x0F_u8; BLOCK]), [0; BLOCK]);
    for (columns, tables) in
        columns.as_chunks::<IN_BYTE>().0.chunks(IN_PAIR).zip(tables.as_chunks::<{ 2 * IN_BYTE }>().0.chunks(IN_PAIR))
    {
        let mut halves = [cast([0_u16; BLOCK / 2]); 2];
        for (columns, tables) in columns.iter().zip(tables) {
            let mut bytes = cast([0_u8; BLOCK]);
            for (&column, tables) in columns.iter().zip(tables.as_chunks::<2>().0) {
                for (bits, &table) in [cast(column), avx2._mm256_srli_epi16::<4>(cast(column))].into_iter().zip(tables)
                {
                    let table = avx2._mm256_broadcastsi128_si256(cast(table));
                    bytes = avx2
                        ._mm256_add_epi8(bytes, avx2._mm256_shuffle_epi8(table, avx2._mm256_and_si256(bits, low_bits)));
                }
            }
            for (half, bytes) in halves.iter_mut().zip(cast::<_, [[u8; BLOCK / 2]; 2]>(bytes)) {
                *half = avx2._mm256_add_epi16(*half, avx2._mm256_cvtepu8_epi16(cast(bytes)));
            }
        }
        for (sum, part) in sums.iter_mut().zip(cast::<_, [u16; BLOCK]>(halves)) {
            *sum += i32::from(part);
        }
    }
    sums
}
