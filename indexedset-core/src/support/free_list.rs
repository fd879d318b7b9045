//! The unused numbers of a table, which are used again newest first.

use super::lazy::Lazy;
use super::vacancies::Vacancies;
use alloc::vec::Vec;

/// A walk over the table passes this many unused numbers in less time than it would take to mark them.
const FEW: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct FreeList {
    numbers: Vec<u32>,
    vacancies: Lazy<Vacancies>,
}

impl FreeList {
    #[inline]
    pub(crate) fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    #[inline]
    pub(crate) fn push(&mut self, number: u32) {
        self.numbers.push(number);
        self.vacancies.update(move |vacancies| vacancies.vacate(number));
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        let number = self.numbers.pop()?;
        self.vacancies.update(move |vacancies| vacancies.fill(number));
        Some(number)
    }

    /// Forgets the numbers from `len` on, and frees spare memory.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.numbers.retain(|&number| (number as usize) < len);
        self.numbers.shrink_to_fit();
        self.vacancies = Lazy::default();
    }

    /// The unused numbers, for a walk to skip, unless they are few.
    pub(crate) fn vacancies(&self) -> Option<&Vacancies> {
        (self.numbers.len() > FEW).then_some(&self.vacancies)?.get_or_build(|| {
            let mut vacancies = Vacancies::new();
            self.numbers.iter().for_each(|&number| vacancies.vacate(number));
            vacancies
        })
    }
}
