//! Myers' bit-parallel edit distance: a column of the table is two words, of rises and of falls.

pub struct Pattern {
    /// For each char, a bit for each place where the pattern has it.
    ascii: [u64; 128],
    others: Vec<(char, u64)>,
    length: usize,
    /// Matches further away than this are not reported.
    limit: usize,
}

impl Pattern {
    pub fn new(query: &str, limit: usize) -> Self {
        let length = query.chars().count();
        assert!((1..=64).contains(&length), "a pattern must fit one word");
        let mut pattern = Self { ascii: [0; 128], others: Vec::new(), length, limit };
        for (place, char) in query.chars().enumerate() {
            match pattern.ascii.get_mut(char as usize) {
                Some(places) => *places |= 1 << place,
                None => pattern.others.push((char, 1 << place)),
            }
        }
        pattern
    }

    /// The distance to the nearest substring of `text`, if it is within the limit.
    #[inline]
    pub fn inside(&self, text: &str) -> Option<usize> {
        self.nearest::<false>(text)
    }

    /// The distance to the nearest prefix of `text`, if it is within the limit.
    #[inline]
    pub fn at_start(&self, text: &str) -> Option<usize> {
        self.nearest::<true>(text)
    }

    #[inline]
    fn places(&self, char: char) -> u64 {
        match self.ascii.get(char as usize) {
            Some(&places) => places,
            None => self.others.iter().filter(|other| other.0 == char).map(|other| other.1).sum(),
        }
    }

    #[inline]
    fn nearest<const ANCHORED: bool>(&self, text: &str) -> Option<usize> {
        if text.len() + self.limit < self.length {
            return None;
        }
        // A longer prefix is too far away by its length alone.
        let reach = if ANCHORED { self.length + self.limit } else { usize::MAX };
        let last = self.length - 1;
        let (mut rises, mut falls) = (u64::MAX, 0);
        let (mut distance, mut best) = (self.length, self.length);
        for char in text.chars().take(reach) {
            let equal = self.places(char);
            let level = ((equal & rises).wrapping_add(rises) ^ rises) | equal | falls;
            let (grew, shrank) = (falls | !(level | rises), level & rises);
            distance = distance + (grew >> last & 1) as usize - (shrank >> last & 1) as usize;
            best = best.min(distance);
            // Only an anchored match pays for the text before it.
            let grew = grew << 1 | u64::from(ANCHORED);
            rises = shrank << 1 | !(level | grew);
            falls = level & grew;
        }
        (best <= self.limit).then_some(best)
    }
}
